//! Finding the CONTAINING strings whose octets are no encoding of their type.

use asn1c_rs_runtime::__private::{Field, Ty};
use asn1c_rs_runtime::Error;

use super::link::{Body, Node};
use crate::model::Value;

/// Gives `report` the path and the fault of each such string in `value`, which is at `path`.
pub(super) fn find(value: &Value, ty: Ty, path: &mut String, report: &mut dyn FnMut(&str, Error)) {
    let mut visit = |step: &str, field: &Field, inner: &Value| {
        let length = path.len();
        path.push_str(step);
        find(inner, field.ty, path, report);
        path.truncate(length);
    };
    let mut visit_field = |field: &Field, inner| visit(&format!(".{}", field.name), field, inner);
    match (Node::of(ty).body(), value) {
        (Body::Record(record), Value::Record(slots, _)) => {
            for (field, slot) in record.shape.fields.iter().zip(slots) {
                slot.iter().for_each(|inner| visit_field(field, inner));
            }
        }
        (Body::Choice(shape), Value::Choice(index, inner)) => {
            shape.fields.get(*index).into_iter().for_each(|field| visit_field(field, inner));
        }
        (Body::Open { variants, types, .. }, Value::Open(id, inner)) => {
            let variant = types.iter().zip(variants.fields).find(|(other, _)| *other == id);
            variant.into_iter().for_each(|(_, field)| visit("", field, inner));
        }
        (Body::List(item), Value::List(items)) => {
            for (index, inner) in items.iter().enumerate() {
                visit(&format!("[{index}]"), item, inner);
            }
        }
        (Body::Containing(field, _), Value::Containing(string)) => match string.value() {
            Ok(inner) => visit("", field, inner),
            // Without an offset, the octets came as text that names no rules, and were not decoded.
            Err(fault) if fault.offset().is_some() => report(path, fault),
            Err(_) => {}
        },
        _ => {}
    }
}
