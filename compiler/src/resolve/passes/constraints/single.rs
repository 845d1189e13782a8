//! The rule that admits one value (X.680 51.2).

use std::collections::HashMap;

use asn1c_rs_runtime::__private::Comparison;

use super::Pass;
use super::algebra::Estimate;
use super::strings::{Family, family};
use crate::model::{Component, Kind, Presence, Ranges, Rule, TypeId, Value};

impl Pass<'_> {
    pub(super) fn equal_to(&self, ty: TypeId, value: &Value) -> Estimate {
        match (self.kind(ty), value) {
            (Kind::Sequence(record) | Kind::Set(record), Value::Record(values, _)) => {
                let places = record.components.iter().zip(values).enumerate();
                Estimate::all(places.map(|(index, (component, value))| {
                    self.component_equal_to(index, component, value.as_ref())
                }))
            }
            (Kind::Choice(record), Value::Choice(index, value)) => {
                let Some(chosen) = record.components.get(*index) else { return Estimate::UNKNOWN };
                self.equal_to(chosen.ty, value).map(|rule| present_with(*index, rule))
            }
            (Kind::SequenceOf(list), Value::List(items)) => {
                let each = items.iter().enumerate().map(|(index, item)| {
                    self.equal_to(list.item, item).map(|rule| Rule::Item(index, Box::new(rule)))
                });
                Estimate::all(each.chain([length(items)]))
            }
            (Kind::SetOf(list), Value::List(items)) => {
                let mut counts = HashMap::<_, usize>::new();
                items.iter().for_each(|item| *counts.entry(item).or_default() += 1);
                let each = items.iter().filter_map(|item| {
                    let count = counts.remove(item)?;
                    let equal = self.equal_to(list.item, item);
                    Some(equal.map(|rule| Rule::Count(count, Box::new(rule))))
                });
                Estimate::all(each.chain([length(items)]))
            }
            (kind, value) => simple(kind, value).map_or(Estimate::UNKNOWN, Estimate::exact),
        }
    }

    fn component_equal_to(
        &self,
        index: usize,
        component: &Component,
        value: Option<&Value>,
    ) -> Estimate {
        let Some(value) = value.filter(|&value| !self.schema.is_default(component, value)) else {
            return Estimate::exact(Rule::Present(index).negated());
        };
        self.equal_to(component.ty, value).map(|rule| {
            match (&component.presence, component.addition) {
                (Presence::Required, None) => Rule::component(index, rule),
                _ => present_with(index, rule),
            }
        })
    }
}

fn present_with(index: usize, rule: Rule) -> Rule {
    Rule::all([Rule::Present(index), Rule::component(index, rule)])
}

fn length(items: &[Value]) -> Estimate {
    Estimate::exact(Rule::size(&Ranges::only(items.len() as u64)))
}

/// `None` where a codec cannot compare: the same value of an open type has many encodings.
fn simple(kind: &Kind, value: &Value) -> Option<Rule> {
    Some(match (kind, value) {
        (Kind::Null, Value::Null) => Rule::ALWAYS,
        (Kind::Boolean, Value::Boolean(value)) => Rule::Boolean(*value),
        (Kind::Integer(_), Value::Integer(value)) => Rule::integer(Ranges::only(value.clone())),
        (Kind::Enumerated(enumeration), Value::Enumerated(index)) => {
            let item = enumeration.items.get(*index)?;
            Rule::Enumerated(item.name.clone(), item.number.to_i64()?)
        }
        (Kind::Real, Value::Real(value)) => Rule::Real(Comparison::Equal, value.clone()),
        (Kind::BitString(_), Value::Bits(bits)) => Rule::Bits(bits.clone()),
        (Kind::OctetString, Value::Octets(octets)) => Rule::Octets(octets[..].into()),
        (Kind::ObjectIdentifier, Value::ObjectIdentifier(oid)) => {
            Rule::Identifier(oid.to_string().into(), oid.contents().into())
        }
        (Kind::RelativeOid, Value::RelativeOid(oid)) => {
            Rule::Identifier(oid.to_string().into(), oid.contents().into())
        }
        (Kind::Text(kind), Value::Text(text)) if family(*kind) == Family::Time => {
            Rule::Time(Comparison::Equal, text.as_str().into())
        }
        (Kind::Text(_), Value::Text(text)) => Rule::Text(text.as_str().into()),
        _ => return None,
    })
}
