//! Brings a written value to the form that decoding its encoding would give.

use asn1c_rs_runtime::{Any, Containing, Options, Rules};

use super::Linker;
use crate::model::{Kind, Schema, TypeId, Value};

impl Linker<'_> {
    /// `value` with each component that equals its default left out, and with each value of an open
    /// type that has no variant encoded in DER. That has no form for a local time, so BER is the
    /// second choice.
    pub(crate) fn settle(&mut self, ty: TypeId, value: &Value) -> Value {
        settle_for(self.schema, ty, value, Rules::Der, &mut |ty, value, _| {
            let codec = self.codec(ty);
            [Rules::Der, Rules::Ber].into_iter().find_map(|rules| {
                Some(Any::new(rules, codec.encode(rules, value, &Options::new()).ok()?.bytes))
            })
        })
    }
}

/// As [`Linker::settle`], for a value that is settled once. What this links is leaked.
pub(crate) fn settle(schema: &Schema, ty: TypeId, value: &Value) -> Value {
    Linker::new(schema).settle(ty, value)
}

/// As [`settle`], for a value that is to be written in `rules`. `encode` is given each value of an
/// open type that has no variant, with the rules around it.
pub(crate) fn settle_for(
    schema: &Schema,
    ty: TypeId,
    value: &Value,
    rules: Rules,
    encode: &mut dyn FnMut(TypeId, &Value, Rules) -> Option<Any>,
) -> Value {
    let mut settle = |ty, value| settle_for(schema, ty, value, rules, encode);
    match (schema.base_kind(ty), value) {
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, unknown)) => {
            let slots = record.components.iter().zip(slots).map(|(component, slot)| {
                let written = slot.as_ref()?;
                (!schema.is_default(component, written)).then(|| settle(component.ty, written))
            });
            Value::Record(slots.collect(), unknown.clone())
        }
        (Kind::Choice(record), Value::Choice(index, chosen)) => {
            Value::Choice(*index, Box::new(settle(record.components[*index].ty, chosen)))
        }
        (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
            Value::List(items.iter().map(|item| settle(list.item, item)).collect())
        }
        (Kind::Open(open), Value::Open(actual, inner)) => {
            let inner = settle(*actual, inner);
            if open.variants.iter().any(|variant| variant.ty == *actual) {
                return Value::Open(*actual, Box::new(inner));
            }
            encode(*actual, &inner, rules).map_or(Value::Error, Value::Encoded)
        }
        (Kind::Containing(string), Value::Containing(contents)) => match contents.value() {
            Ok(inner) => {
                let rules = string.encoded_by.unwrap_or(rules);
                Value::Containing(Containing::new(settle_for(
                    schema,
                    string.contained,
                    inner,
                    rules,
                    encode,
                )))
            }
            Err(_) => value.clone(),
        },
        // Notation does not say which of the XML rules made an element.
        (_, Value::Encoded(raw))
            if raw.rules() == Some(Rules::Xer) && matches!(rules, Rules::Exer | Rules::Fi) =>
        {
            Value::Encoded(Any::new(Rules::Exer, raw.as_bytes()))
        }
        _ => value.clone(),
    }
}
