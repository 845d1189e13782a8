//! The passes over the model, in their order.
//!
//! The last ones need a value's encoding, so they run the runtime's codecs on the model, through
//! [`crate::dynamic`]. They wait for a model that has no errors, as every back end does.

mod constraints;
mod defaults;
mod legality;
mod open_values;
mod tags;
mod unheld;
mod value_sizes;
mod xer;
mod xml_values;

use asn1c_rs_grammar::{FileId, Span};

pub(super) use self::xer::check_namespace;
pub(super) use self::xml_values::read as read_xml_values;
use super::Input;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Schema;

type Pass<'a> = &'a dyn Fn(&mut Schema, &mut Vec<Diagnostic>);

/// Completes and checks a model. The values in `fresh_file` are data, and no part of a module.
/// If `is_lenient`, they may break their constraints.
pub(super) fn apply(
    schema: &mut Schema,
    inputs: &[Input],
    fresh_file: Option<FileId>,
    is_lenient: bool,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let sizes = |schema: &mut _, found: &mut _| value_sizes::check(schema, fresh_file, found);
    let text_at = |span: Span| inputs.get(span.file.0 as usize).map_or("", |it| span.text(it.text));
    let passes: [Pass; 10] = [
        &|schema, _| unheld::drop_relations(schema),
        &sizes,
        &|schema, found| {
            constraints::apply(schema, fresh_file, found);
            found.retain(|it| !(is_lenient && it.code == Code::ValueOutsideConstraint));
        },
        &tags::apply,
        &|schema, found| legality::check(schema, found),
        &xer::check,
        &|schema, found| xml_values::read(schema, &text_at, found),
        // XML values are among the values only now.
        &sizes,
        &|schema, found| open_values::apply(schema, fresh_file, found),
        &|schema, found| defaults::apply(schema, found),
    ];
    run(&passes, schema, diagnostics);
}

/// Only the passes that can judge a parameterized type without its actual parameters.
pub(super) fn check_types(schema: &mut Schema, diagnostics: &mut Vec<Diagnostic>) {
    let legality = |schema: &mut _, found: &mut _| legality::check(schema, found);
    let constraints = |schema: &mut _, found: &mut _| constraints::apply(schema, None, found);
    run(&[&constraints, &tags::apply, &legality], schema, diagnostics);
}

/// Runs `passes` until a limit is passed. What is left then is neither complete nor bounded.
fn run(passes: &[Pass], schema: &mut Schema, diagnostics: &mut Vec<Diagnostic>) {
    for pass in passes {
        if diagnostics.iter().all(|found| found.code != Code::Limit) {
            pass(schema, diagnostics);
        }
    }
}
