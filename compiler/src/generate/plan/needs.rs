//! Which nodes a node's Rust depends on.

use std::collections::HashSet;

use super::layout::Layout;
use crate::model::{Kind, Schema, TypeId};

/// The nodes that `id` holds or refers to, in the model's order.
pub(crate) fn children(schema: &Schema, id: TypeId) -> Vec<TypeId> {
    match &schema[id].kind {
        Kind::Reference(target) => vec![*target],
        Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => {
            record.components.iter().map(|component| component.ty).collect()
        }
        Kind::SequenceOf(list) | Kind::SetOf(list) => vec![list.item],
        Kind::Open(open) => open.variants.iter().map(|variant| variant.ty).collect(),
        Kind::Containing(string) => vec![string.contained],
        _ => Vec::new(),
    }
}

/// `roots` and all that they lead to, without looking into the nodes that `enters` refuses.
pub(crate) fn reachable(
    schema: &Schema,
    roots: impl IntoIterator<Item = TypeId>,
    enters: impl Fn(TypeId) -> bool,
) -> HashSet<TypeId> {
    let mut pending = Vec::from_iter(roots);
    let mut seen = HashSet::new();
    while let Some(id) = pending.pop() {
        if seen.insert(id) && enters(id) {
            pending.extend(children(schema, id));
        }
    }
    seen
}

/// All that `roots` need: the nodes that they lead to, and for their tables the structs of the rows
/// and the types of the constants that the rows are written with.
pub(super) fn needed_by(schema: &Schema, layout: &Layout, roots: Vec<TypeId>) -> HashSet<TypeId> {
    let mut needed = reachable(schema, roots, |_| true);
    let records = needed.iter().filter_map(|&id| schema[id].kind.record());
    let relations = records.flat_map(|it| it.relations.iter().chain(&it.typeless_relations));
    let cells = relations.flat_map(|it| &it.rows).flat_map(|row| row.object.cells.iter().flatten());
    let names: HashSet<_> = cells.filter_map(|cell| cell.notation.rsplit('.').next()).collect();
    let values = schema.modules.iter().flat_map(|module| &module.values);
    let constants = values.filter(|value| names.contains(value.name.as_str())).map(|it| it.ty);
    let structs = needed.iter().filter_map(|&id| layout.tables.row_enum(id)?.row_struct);
    let more = reachable(schema, constants.chain(structs), |_| true);
    needed.extend(more);
    needed
}
