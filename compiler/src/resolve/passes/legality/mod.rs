//! The legality pass: the rules of X.680 on structure that hold once tags are known.

mod distinct_tags;
mod finite;
mod set_aside;
mod tagging;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use super::tags::{Nesting, record_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Record, Schema};

/// Reports what is wrong with the structure of `schema`, after the tag and constraint passes.
pub(super) fn check(schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
    let nesting = Nesting::new(schema);
    let mut found = Vec::new();
    for node in &schema.types {
        tagging::check_implicit(schema, &nesting, node, &mut found);
        if let Some(record) = record_of(&node.kind) {
            check_names(record, &mut found);
            set_aside::check(schema, &node.kind, record, &mut found);
            tagging::check_additions(schema, node, record, &mut found);
            distinct_tags::check(schema, &nesting, &node.kind, record, &mut found);
        }
    }
    tagging::check_nesting(schema, &nesting, &mut found);
    finite::check(schema, &nesting, &mut found);

    // The instances of a parameterized type share its text, and so its faults.
    let mut places = HashSet::new();
    diagnostics.extend(found.into_iter().filter(|it| places.insert((it.code, it.primary.span))));
}

/// The identifiers of a type are distinct (X.680 25.14, 27.4, 29.10).
fn check_names(record: &Record, found: &mut Vec<Diagnostic>) {
    let mut spans = HashMap::new();
    for component in &record.components {
        let first = *spans.entry(component.name.as_str()).or_insert(component.span);
        // Two that one COMPONENTS OF brings in are reported where they are written.
        if first != component.span {
            let message = format!("two components are named `{}`", component.name);
            found.push(
                Diagnostic::new(Code::DuplicateComponent, message, component.span, "used again")
                    .related(first, "first used here"),
            );
        }
    }
}
