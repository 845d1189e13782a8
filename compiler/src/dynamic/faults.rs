//! Finding the parts of a value that a conversion cannot pass on as they should be.

use std::fmt::Write;

use asn1c_rs_runtime::__private::{Field, Kind, Text, Ty};
use asn1c_rs_runtime::{BitString, Error, InvalidValue, Options, Rules};

use super::Codec;
use super::link::{Body, Node};
use crate::model::Value;

/// Which CONTAINING strings an output shows as their values, and not as their octets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    None,
    /// Those without ENCODED BY, as in XML and JSON.
    Enclosed,
    All,
}

impl Codec {
    /// Gives `report` the path and the fault of each CONTAINING string in `value` that has one.
    pub(crate) fn contained_faults(&self, value: &Value, report: &mut dyn FnMut(&str, Error)) {
        // Without an offset, the octets were not decoded: their type or their rules are not known.
        let fault = |part: &Value| match part {
            Value::Containing(string) => string.value().err().filter(|it| it.offset().is_some()),
            _ => None,
        };
        if value.any_part(&|part| fault(part).is_some()) {
            self.walk(value, &mut |path, _, part| {
                fault(part).into_iter().for_each(|it| report(path, it));
            });
        }
    }

    /// Gives `report` the path of each CONTAINING string that is spelled out, and whose octets do
    /// not come back when its value is encoded; and the rules in which they do not.
    pub(crate) fn lost_octets(
        &self,
        value: &Value,
        spelling: Spelling,
        options: &Options,
        report: &mut dyn FnMut(&str, Rules),
    ) {
        if spelling == Spelling::None || !value.any_part(&|it| matches!(it, Value::Containing(_))) {
            return;
        }
        self.walk(value, &mut |path, ty, part| {
            if let (Body::Containing(field, encoded_by), Value::Containing(string)) =
                (Node::of(ty).body(), part)
                && (encoded_by.is_none() || spelling == Spelling::All)
                && let (Ok(inner), Some((bits, Some(rules)))) = (string.value(), string.source())
                && !matches!(inner, Value::Encoded(_))
            {
                let differs = |rules: &Rules| {
                    let again = Self { ty: field.ty }.encode(*rules, inner, options);
                    !again.is_ok_and(|it| BitString::from_bytes(it.bytes) == *bits)
                };
                // What is signed is often read as BER and written as DER.
                let canonical = (rules == Rules::Ber && encoded_by.is_none()).then_some(Rules::Der);
                if let Some(rules) = [rules].into_iter().chain(canonical).find(differs) {
                    report(path, rules);
                }
            }
        });
    }

    /// Gives `report` each string or time that is no value of its built-in type: its path, whether
    /// it is a time, and its fault.
    pub(crate) fn invalid_texts(
        &self,
        value: &Value,
        report: &mut dyn FnMut(&str, bool, InvalidValue),
    ) {
        self.walk(value, &mut |path, ty, part| {
            if let (Kind::Text(kind), Value::Text(text)) = (ty.kind, part)
                && let Err(fault) = Text::checked(kind, text.as_str().as_bytes())
            {
                report(path, kind.is_time(), fault);
            }
        });
    }

    fn walk(&self, value: &Value, visit: Visit) {
        walk(value, self.ty, &mut self.ty.name.to_owned(), visit);
    }
}

type Visit<'a> = &'a mut dyn FnMut(&str, Ty, &Value);

/// Gives `visit` the path and the type of `value`, which is at `path`, and of each value within it.
fn walk(value: &Value, ty: Ty, path: &mut String, visit: Visit) {
    visit(path, ty, value);
    let mut enter = |step: std::fmt::Arguments, field: &Field, inner: &Value| {
        let length = path.len();
        let _ = path.write_fmt(step);
        walk(inner, field.ty, path, visit);
        path.truncate(length);
    };
    let mut enter_field = |field: &Field, it| enter(format_args!(".{}", field.name), field, it);
    match (Node::of(ty).body(), value) {
        (Body::Record(record), Value::Record(slots, _)) => {
            for (field, slot) in record.shape.fields.iter().zip(slots) {
                slot.iter().for_each(|inner| enter_field(field, inner));
            }
        }
        (Body::Choice(shape), Value::Choice(index, inner)) => {
            shape.fields.get(*index).into_iter().for_each(|field| enter_field(field, inner));
        }
        (Body::Open { variants, types, .. }, Value::Open(id, inner)) => {
            let variant = types.iter().zip(variants.fields).find(|(other, _)| *other == id);
            variant.into_iter().for_each(|(_, field)| enter(format_args!(""), field, inner));
        }
        (Body::List(item), Value::List(items)) => {
            for (index, inner) in items.iter().enumerate() {
                enter(format_args!("[{index}]"), item, inner);
            }
        }
        (Body::Containing(field, _), Value::Containing(string)) => {
            string.identity().into_iter().for_each(|inner| enter(format_args!(""), field, inner));
        }
        _ => {}
    }
}
