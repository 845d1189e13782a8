//! The resolver on small modules.

mod clauses;
mod departures;
mod faults;
mod instructions;
mod notation;
mod objects;
mod repairs;

use super::resolve_text;
use crate::diagnostic::Level;
use crate::model::{Kind, Record, Schema, TypeId, Value};

/// The schema of `text`, which has no errors.
#[track_caller]
fn valid(text: &str) -> Schema {
    let (schema, diagnostics) = resolve_text(text);
    assert!(diagnostics.iter().all(|it| it.code.level() != Level::Error), "{diagnostics:#?}");
    schema
}

/// The codes of the diagnostics of `text`.
fn codes(text: &str) -> String {
    let names: Vec<_> = resolve_text(text).1.iter().map(|it| it.code.name()).collect();
    names.join(" ")
}

/// The named types outside the built-in module.
fn named_types(schema: &Schema) -> impl Iterator<Item = (&str, TypeId)> {
    let ids = schema.modules.iter().skip(1).flat_map(|module| &module.types);
    ids.map(|&id| (schema[id].definition.as_ref().unwrap().name.as_str(), id))
}

fn type_names(schema: &Schema) -> String {
    named_types(schema).map(|(name, _)| name).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn ty(schema: &Schema, name: &str) -> TypeId {
    named_types(schema).find(|it| it.0 == name).unwrap().1
}

#[track_caller]
fn record(schema: &Schema, id: TypeId) -> &Record {
    match schema.base_kind(id) {
        Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => record,
        other => panic!("{other:?}"),
    }
}

/// The value that is called `v`, in brief.
#[track_caller]
fn value_of(text: &str) -> String {
    let schema = valid(text);
    let mut values = schema.modules.iter().flat_map(|module| &module.values);
    show(&values.find(|it| it.name == "v").unwrap().value.value)
}

fn show(value: &Value) -> String {
    let list = |items: Vec<String>| format!("{{{}}}", items.join(", "));
    match value {
        Value::Boolean(it) => it.to_string(),
        Value::Integer(it) => it.to_string(),
        Value::Real(it) => it.to_string(),
        Value::Enumerated(index) => format!("#{index}"),
        Value::Bits(bits) => bits.iter().map(|bit| if bit { '1' } else { '0' }).collect(),
        Value::Octets(it) => format!("{:02x?}", it.as_slice()),
        Value::ObjectIdentifier(it) => it.to_string(),
        Value::RelativeOid(it) => it.to_string(),
        Value::Text(it) => format!("{:?}", it.as_str()),
        Value::Record(places, _) => {
            list(places.iter().map(|it| it.as_ref().map_or("-".into(), show)).collect())
        }
        Value::Choice(index, inner) => format!("#{index}: {}", show(inner)),
        Value::List(items) => list(items.iter().map(show).collect()),
        Value::Open(_, inner) => format!("open {}", show(inner)),
        Value::Containing(it) => format!("containing {}", it.value().map_or("octets".into(), show)),
        other => format!("{other:?}"),
    }
}
