//! XER encoding instructions (X.693 13 to 39).
//!
//! Assignment runs on the resolver and leaves final instructions in the model. It reports what
//! only the syntax shows: targets, qualifying information (where it is forbidden or required, and
//! on which types), GLOBAL-DEFAULTS, and the prefixes that ELEMENT may not stand beside.
//! [`check`] has the rules about final instructions.

mod assignment;
mod determinism;
mod empty_values;
mod operands;
mod qualifiers;
mod restrictions;
mod sections;
mod targets;

use crate::diagnostic::Diagnostic;
use crate::model::Schema;

/// Checks the final instructions, and notes what untagged content starts with. Constraints and
/// tags are in effect by now.
pub(crate) fn check(schema: &mut Schema, diagnostics: &mut Vec<Diagnostic>) {
    if schema.types.iter().all(|ty| ty.xer.instructions.is_empty()) {
        return;
    }
    let faulty = restrictions::check(schema, diagnostics);
    determinism::apply(schema, &faulty, diagnostics);
}
