//! The rules about final XER encoding instructions (X.693 10.2.11 and 18 to 39).

mod determinism;
mod restrictions;

pub(crate) use self::restrictions::check_namespace;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::model::Schema;

/// How many components the types that have instructions may have in all. Each is read once for each
/// such type that leads to it.
const MAX_COMPONENTS: usize = 2_000_000;

/// Checks the final instructions, and notes what untagged content starts with. Constraints and
/// tags are in effect by now.
pub(crate) fn check(schema: &mut Schema, diagnostics: &mut Vec<Diagnostic>) {
    if schema.types.iter().all(|ty| ty.xer.instructions.is_empty()) {
        return;
    }
    let budget = Budget::new(MAX_COMPONENTS);
    let mut instructed = schema.type_ids().filter(|&id| !schema[id].xer.instructions.is_empty());
    let count =
        |id| super::tags::record_of(schema.base_kind(id)).map_or(0, |it| it.components.len());
    if let Some(id) = instructed.find(|&id| budget.spend(count(id)).is_none()) {
        let message = format!("XER instructions apply to more than {MAX_COMPONENTS} components");
        return diagnostics.push(Diagnostic::limit(message, schema[id].span));
    }
    let faulty = restrictions::check(schema, diagnostics);
    determinism::apply(schema, &faulty, diagnostics);
}
