//! Written values that have an open type in them (X.682 10).
//!
//! Generated code holds such a value as the variant that its identifier selects, or else as an
//! encoding, so it must be one or have the other.

use std::collections::HashMap;

use asn1c_rs_grammar::FileId;
use asn1c_rs_runtime::{Options, Rules};

use crate::diagnostic::{Code, Diagnostic};
use crate::dynamic::Linker;
use crate::model::{Kind, Schema, TypeId, Value, WrittenValue};

/// Gives the values their variants, and reports those that cannot be encoded.
///
/// The values in `fresh_file` are data, for the rules that they are written in to judge.
pub(super) fn apply(
    schema: &mut Schema,
    fresh_file: Option<FileId>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if diagnostics.iter().any(|it| it.is_fatal()) {
        return;
    }
    schema.change_written_values(|schema, ty, value| {
        adopt_variants(schema, ty, value, &mut HashMap::new());
    });
    let mut linker = Linker::new(schema);
    for (ty, written) in schema.written_values().filter(|it| Some(it.1.span.file) != fresh_file) {
        if written.value.any_part(&|part| matches!(part, Value::Open(..))) {
            diagnostics.extend(fault(&mut linker, ty, written));
        }
    }
}

fn fault(linker: &mut Linker, ty: TypeId, written: &WrittenValue) -> Option<Diagnostic> {
    let value = linker.settle(ty, &written.value);
    let (code, message) = if value.any_part(&|part| *part == Value::Error) {
        (Code::ValueOutsideConstraint, "a value of an open type in here has no encoding".to_owned())
    } else {
        let error = linker.codec(ty).encode(Rules::Ber, &value, &Options::new()).err()?;
        (Code::UnencodableValue, format!("this value cannot be encoded: {error}"))
    };
    Some(Diagnostic::new(code, message, written.span, "not a value of its type"))
}

/// Replaces the type in `Type : value` with the selected one, where it is another name for that.
fn adopt_variants(
    schema: &Schema,
    ty: TypeId,
    value: &mut Value,
    selected: &mut HashMap<TypeId, TypeId>,
) {
    let base = schema.base(ty);
    if let Kind::Sequence(record) | Kind::Set(record) = &schema[base].kind {
        for relation in &record.relations {
            let row = schema.selected_row(base, value, relation);
            match row.and_then(|row| schema.type_of_row(relation, row)) {
                Some(variant) => selected.insert(relation.open, variant),
                None => selected.remove(&relation.open),
            };
        }
    }
    match (&schema[base].kind, value) {
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, _)) => {
            for (component, slot) in record.components.iter().zip(slots) {
                slot.iter_mut().for_each(|it| adopt_variants(schema, component.ty, it, selected));
            }
        }
        (Kind::Choice(record), Value::Choice(index, chosen)) => {
            if let Some(alternative) = record.components.get(*index) {
                adopt_variants(schema, alternative.ty, chosen, selected);
            }
        }
        (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
            items.iter_mut().for_each(|item| adopt_variants(schema, list.item, item, selected));
        }
        (_, Value::Open(actual, inner)) => {
            if let Some(&variant) = selected.get(&base).filter(|it| is_alike(schema, **it, *actual))
            {
                *actual = variant;
            }
            adopt_variants(schema, *actual, inner, &mut HashMap::new());
        }
        _ => {}
    }
}

/// Whether a value of one type is a value of the other, with the same tags.
fn is_alike(schema: &Schema, a: TypeId, b: TypeId) -> bool {
    let has_same_values = match (schema.base_kind(a), schema.base_kind(b)) {
        (Kind::Null, Kind::Null)
        | (Kind::Boolean, Kind::Boolean)
        | (Kind::Integer(_), Kind::Integer(_))
        | (Kind::Real, Kind::Real)
        | (Kind::BitString(_), Kind::BitString(_))
        | (Kind::OctetString, Kind::OctetString)
        | (Kind::ObjectIdentifier, Kind::ObjectIdentifier)
        | (Kind::RelativeOid, Kind::RelativeOid) => true,
        (Kind::Text(a), Kind::Text(b)) => a == b,
        (Kind::Containing(_), _) | (_, Kind::Containing(_)) => a == b,
        _ => schema.base(a) == schema.base(b),
    };
    has_same_values && schema[a].tags == schema[b].tags
}
