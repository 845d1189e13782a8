//! Changes to the parts of a value.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use asn1c_rs_runtime::__private::TextKind;
use asn1c_rs_runtime::{GeneralizedTime, UtcTime};

use crate::model::{Kind, Presence, Schema, TypeId, Value};

type Visitor<'a> = &'a mut dyn FnMut(TypeId, &mut Value);

/// Calls `visitor` on each part that is directly in `value`.
fn children(schema: &Schema, id: TypeId, value: &mut Value, visitor: Visitor) {
    match (schema.base_kind(id), value) {
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, _)) => {
            for (component, slot) in record.components.iter().zip(slots) {
                slot.iter_mut().for_each(|value| visitor(component.ty, value));
            }
        }
        (Kind::Choice(record), Value::Choice(index, chosen)) => {
            visitor(record.components[*index].ty, chosen);
        }
        (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
            items.iter_mut().for_each(|item| visitor(list.item, item));
        }
        (_, Value::Open(actual, inner)) => visitor(*actual, inner),
        (Kind::Containing(string), Value::Containing(contents)) => {
            if let Ok(inner) = contents.value_mut() {
                visitor(string.contained, inner);
            }
        }
        _ => {}
    }
}

/// Calls `visitor` on each part of `value`, inner ones first, and then on `value`.
pub(super) fn visit(schema: &Schema, id: TypeId, value: &mut Value, visitor: Visitor) {
    children(schema, id, value, &mut |id, child| visit(schema, id, child, visitor));
    visitor(id, value);
}

/// Puts the items of each SET OF in an order that depends on them alone.
pub(super) fn sort(schema: &Schema, id: TypeId, value: &mut Value) {
    visit(schema, id, value, &mut |id, part| {
        if let (Kind::SetOf(_), Value::List(items)) = (schema.base_kind(id), part) {
            items.sort_by_cached_key(|it| BuildHasherDefault::<DefaultHasher>::new().hash_one(it));
        }
    });
}

/// Fills in defaults, and gives each time and REAL one spelling.
pub(super) fn normalise(schema: &Schema, id: TypeId, value: &mut Value) {
    match (schema.base_kind(id), &mut *value) {
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, _)) => {
            for (component, slot) in record.components.iter().zip(slots) {
                if let Presence::Default(default) = &component.presence {
                    slot.get_or_insert_with(|| default.value.clone());
                }
            }
        }
        (Kind::Text(kind), Value::Text(text)) => {
            if let Some(instant) = instant(*kind, text.as_str()) {
                *text = format!("{instant:?}").into();
            }
        }
        (_, Value::Real(real)) => {
            if let Some(binary) = real.to_base_2() {
                *real = binary;
            }
        }
        _ => {}
    }
    children(schema, id, value, &mut |id, child| normalise(schema, id, child));
}

/// The seconds and nanoseconds of a time that is not local.
fn instant(kind: TextKind, text: &str) -> Option<(i64, u32)> {
    match kind {
        TextKind::UtcTime => Some((text.parse::<UtcTime>().ok()?.unix_timestamp(), 0)),
        TextKind::GeneralizedTime => {
            let time: GeneralizedTime = text.parse().ok()?;
            Some((time.unix_timestamp()?, time.nanosecond()))
        }
        _ => None,
    }
}

/// Changes one part: a component comes, goes or takes its default, an item of a list is moved,
/// repeated or dropped, or the part is drawn anew by `sample`.
pub(super) fn splice(
    schema: &Schema,
    id: TypeId,
    value: &mut Value,
    mut seed: u64,
    sample: &mut dyn FnMut(TypeId) -> Option<Value>,
) {
    let mut below = |count: usize| {
        let digit = seed % count as u64;
        seed /= count as u64;
        digit as usize
    };
    let mut count = 0;
    visit(schema, id, value, &mut |_, _| count += 1);
    let (chosen, mut places) = (below(count), 0..);
    visit(schema, id, value, &mut |id, part| {
        if places.next() != Some(chosen) {
            return;
        }
        match (schema.base_kind(id), part, below(4)) {
            (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, _), way @ 1..)
                if !slots.is_empty() =>
            {
                let at = below(slots.len());
                let component = &record.components[at];
                slots[at] = match (&component.presence, way) {
                    (Presence::Default(default), 1) => Some(default.value.clone()),
                    (Presence::Default(_) | Presence::Optional, 2) => None,
                    _ => sample(component.ty).or(slots[at].take()),
                };
            }
            (_, Value::List(items), way @ 1..) if !items.is_empty() => {
                let at = below(items.len());
                match way {
                    1 => items.swap(0, at),
                    2 => items.push(items[at].clone()),
                    _ => drop(items.remove(at)),
                }
            }
            // Only the record around an open type knows which type it may hold.
            (Kind::Open(_), ..) => {}
            (_, part, _) => {
                if let Some(fresh) = sample(id) {
                    *part = fresh;
                }
            }
        }
    });
}
