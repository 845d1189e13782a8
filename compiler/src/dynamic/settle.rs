//! Brings a written value to the form that decoding its encoding would give.

use asn1c_rs_runtime::{Any, Containing, Options, Rules};

use super::Codec;
use crate::model::{Kind, Presence, Schema, TypeId, Value};

/// `value` with each component that equals its default left out, and with each value of an open
/// type that has no variant encoded in DER.
pub(crate) fn settle(schema: &Schema, ty: TypeId, value: &Value) -> Value {
    match (schema.base_kind(ty), value) {
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, unknown)) => {
            let slots = record.components.iter().zip(slots).map(|(component, slot)| {
                let written = slot.as_ref()?;
                let is_default = matches!(&component.presence, Presence::Default(default)
                    if default.value == *written);
                (!is_default).then(|| settle(schema, component.ty, written))
            });
            Value::Record(slots.collect(), unknown.clone())
        }
        (Kind::Choice(record), Value::Choice(index, chosen)) => {
            Value::Choice(*index, Box::new(settle(schema, record.components[*index].ty, chosen)))
        }
        (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
            Value::List(items.iter().map(|item| settle(schema, list.item, item)).collect())
        }
        (Kind::Open(open), Value::Open(actual, inner)) => {
            let inner = settle(schema, *actual, inner);
            if open.variants.iter().any(|variant| variant.ty == *actual) {
                return Value::Open(*actual, Box::new(inner));
            }
            encoded(schema, *actual, &inner).map_or(Value::Error, Value::Encoded)
        }
        (Kind::Containing(string), Value::Containing(contents)) => match contents.value() {
            Ok(inner) => {
                Value::Containing(Containing::new(settle(schema, string.contained, inner)))
            }
            Err(_) => value.clone(),
        },
        _ => value.clone(),
    }
}

/// DER has no form for a local time, so BER is the second choice.
fn encoded(schema: &Schema, ty: TypeId, value: &Value) -> Option<Any> {
    let codec = Codec::new(schema, ty);
    [Rules::Der, Rules::Ber].into_iter().find_map(|rules| {
        Some(Any::new(rules, codec.encode(rules, value, &Options::new()).ok()?.bytes))
    })
}
