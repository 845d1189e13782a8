//! Brings each DEFAULT to its normal form, and notes those that equality alone cannot recognise.
//!
//! A time keeps its spelling, which BER and XER carry and a constraint may depend on.

use asn1c_rs_runtime::__private::TextKind;
use asn1c_rs_runtime::{Containing, Options, Rules};

use crate::diagnostic::Diagnostic;
use crate::dynamic::Linker;
use crate::model::{Component, Kind, Presence, Schema, TypeId, Value};

pub(super) fn apply(schema: &mut Schema, diagnostics: &[Diagnostic]) {
    if diagnostics.iter().any(|it| it.is_fatal()) {
        return;
    }
    // One default in its normal form can show that a part of another is at that default.
    loop {
        let mut linker = Linker::new(schema);
        let changes = defaults(schema).filter_map(|(record, index, ty, default)| {
            let normal = normal_form(schema, &mut linker, ty, default, Rules::Der);
            (normal != *default).then_some((record, index, normal))
        });
        let changes: Vec<_> = changes.collect();
        if changes.is_empty() {
            break;
        }
        for (id, index, normal) in changes {
            if let Kind::Sequence(record) | Kind::Set(record) = &mut schema[id].kind
                && let Presence::Default(default) = &mut record.components[index].presence
            {
                default.value = normal;
            }
        }
    }
    schema.defaults_with_forms = defaults(schema)
        .filter(|&(_, _, ty, default)| any_part(schema, ty, default, &has_forms))
        .map(|(_, _, ty, _)| ty)
        .collect();
}

fn components(kind: &Kind) -> &[Component] {
    match kind {
        Kind::Sequence(record) | Kind::Set(record) => &record.components,
        _ => &[],
    }
}

/// Each default, after its record, its index there, and its type.
fn defaults(schema: &Schema) -> impl Iterator<Item = (TypeId, usize, TypeId, &Value)> {
    schema.type_ids().flat_map(|id| {
        let components = components(&schema[id].kind).iter().enumerate();
        components.filter_map(move |(index, it)| Some((id, index, it.ty, it.default()?)))
    })
}

/// `value` without the components that are at their defaults, and with the value of each CONTAINING
/// string in place of octets that encode it. Those are in `rules`, unless ENCODED BY names others.
fn normal_form(
    schema: &Schema,
    linker: &mut Linker,
    ty: TypeId,
    value: &Value,
    rules: Rules,
) -> Value {
    let mut normal = |ty, value| normal_form(schema, linker, ty, value, rules);
    match (schema.base_kind(ty), value) {
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, unknown)) => {
            let slots = record.components.iter().zip(slots).map(|(component, slot)| {
                let value = normal(component.ty, slot.as_ref()?);
                (!schema.is_default(component, &value)).then_some(value)
            });
            Value::Record(slots.collect(), unknown.clone())
        }
        (Kind::Choice(record), Value::Choice(index, chosen)) => {
            Value::Choice(*index, Box::new(normal(record.components[*index].ty, chosen)))
        }
        (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
            Value::List(items.iter().map(|item| normal(list.item, item)).collect())
        }
        (_, Value::Open(actual, inner)) => Value::Open(*actual, Box::new(normal(*actual, inner))),
        (Kind::Containing(string), Value::Containing(contents)) => {
            let (ty, rules) = (string.contained, string.encoded_by.unwrap_or(rules));
            let inner = match contents.identity() {
                Ok(inner) => Some(normal_form(schema, linker, ty, inner, rules)),
                Err(bits) => contained_value(schema, linker, ty, bits.as_bytes(), rules),
            };
            inner.map_or_else(|| value.clone(), |it| Value::Containing(Containing::new(it)))
        }
        _ => value.clone(),
    }
}

/// The value that `rules` write as just these octets, if a module could have written all of it.
fn contained_value(
    schema: &Schema,
    linker: &mut Linker,
    ty: TypeId,
    octets: &[u8],
    rules: Rules,
) -> Option<Value> {
    let (codec, options) = (linker.codec(ty), Options::new());
    let value = codec.decode(rules, octets, &options).ok()?;
    let is_opaque = |_: &Kind, part: &Value| match part {
        Value::Unknown(_) | Value::Encoded(_) => true,
        Value::Record(_, unknown) => !unknown.is_empty(),
        // This is also true of the default that is being read, so that it cannot come to hold itself.
        Value::Containing(contents) => contents.identity().is_err(),
        _ => false,
    };
    let is_exact = codec.encode(rules, &value, &options).ok()?.bytes == octets;
    (is_exact && !any_part(schema, ty, &value, &is_opaque)).then_some(value)
}

/// Whether a value that is not equal to this part can have its canonical encoding.
fn has_forms(kind: &Kind, _: &Value) -> bool {
    use TextKind::{Duration, GeneralizedTime, Time, UtcTime};
    match kind {
        Kind::Text(UtcTime | GeneralizedTime | Time | Duration) => true,
        Kind::Open(_) | Kind::Containing(_) => true,
        // An encoder may be told to drop the additions of a later version.
        Kind::Sequence(record) | Kind::Set(record) => record.insertion_point.is_some(),
        _ => false,
    }
}

/// As [`Value::any_part`], with the type of each part, and with the defaults that are left out.
fn any_part(
    schema: &Schema,
    ty: TypeId,
    value: &Value,
    test: &impl Fn(&Kind, &Value) -> bool,
) -> bool {
    let kind = schema.base_kind(ty);
    let within = |index, part| {
        schema.inner_type(ty, index).is_some_and(|ty| any_part(schema, ty, part, test))
    };
    test(kind, value)
        || match value {
            Value::Record(slots, _) => {
                components(kind).iter().zip(slots).enumerate().any(|(index, (component, slot))| {
                    slot.as_ref().or(component.default()).is_some_and(|part| within(index, part))
                })
            }
            Value::Choice(index, chosen) => within(*index, chosen),
            Value::List(items) => items.iter().any(|item| within(0, item)),
            Value::Open(actual, inner) => any_part(schema, *actual, inner, test),
            Value::Containing(contents) => contents.identity().is_ok_and(|inner| within(0, inner)),
            _ => false,
        }
}
