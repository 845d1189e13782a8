//! Bounds the written values as generated code has them, with each default in its place.

use asn1c_rs_grammar::FileId;

use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::model::{Kind, Presence, Schema, TypeId, Value};
use crate::resolve::lower::MAX_DEPTH;

/// How many items the values may have, besides one for each byte of their text.
const MAX_ITEMS: usize = 250_000;

enum Excess {
    Depth,
    Items,
}

/// Reports the first value that passes a limit. Those in `fresh_file` are data, and become no code.
pub(super) fn check(
    schema: &Schema,
    fresh_file: Option<FileId>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let budget = Budget::new(MAX_ITEMS);
    let mut values = schema.written_values().filter(|it| Some(it.1.span.file) != fresh_file);
    diagnostics.extend(values.find_map(|(ty, written)| {
        budget.grant(written.span.range().len());
        let message = match measure(schema, ty, &written.value, 0, &budget).err()? {
            Excess::Depth => {
                format!("with its defaults, this value nests more than {MAX_DEPTH} deep")
            }
            Excess::Items => {
                format!("with their defaults, the values expand to more than {MAX_ITEMS} items")
            }
        };
        Some(Diagnostic::limit(message, written.span).help(
            "Make some of the components that it leaves out OPTIONAL, in place of their DEFAULT.",
        ))
    }));
}

fn measure(
    schema: &Schema,
    ty: TypeId,
    value: &Value,
    depth: usize,
    budget: &Budget,
) -> Result<(), Excess> {
    if depth > MAX_DEPTH {
        return Err(Excess::Depth);
    }
    // A deep part is printed with a long indentation.
    budget.spend(value.own_size() + depth / 8).ok_or(Excess::Items)?;
    let part = |ty, value| measure(schema, ty, value, depth + 1, budget);
    match (schema.base_kind(ty), value) {
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(places, _)) => {
            record.components.iter().zip(places).try_for_each(|(component, place)| {
                match (place, &component.presence) {
                    (Some(value), _) => part(component.ty, value),
                    (None, Presence::Default(default)) => part(component.ty, &default.value),
                    (None, _) => Ok(()),
                }
            })
        }
        (Kind::Choice(record), Value::Choice(index, chosen)) => {
            record.components.get(*index).map_or(Ok(()), |it| part(it.ty, chosen))
        }
        (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
            items.iter().try_for_each(|item| part(list.item, item))
        }
        (Kind::Containing(string), Value::Containing(contents)) => {
            contents.value().map_or(Ok(()), |value| part(string.contained, value))
        }
        (_, Value::Open(actual, inner)) => part(*actual, inner),
        // Its constant is sought among those of all the named numbers.
        (Kind::Integer(names), _) => budget.spend(names.len() / 8).ok_or(Excess::Items),
        _ => Ok(()),
    }
}
