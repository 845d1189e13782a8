//! Which nodes a node's Rust depends on.

use std::collections::HashSet;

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
