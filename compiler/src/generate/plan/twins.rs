//! Equal enumerations that are written in place, which style 2 makes one type.
//!
//! The first that is printed has the definition, and the others are names for it. Each place keeps
//! its own name, so it does not matter which is first.

use std::collections::HashMap;

use super::extras::Extras;
use super::layout::Layout;
use crate::model::{Kind, Schema, TypeId};

/// For each enumeration that has no definition of its own, the one that has it.
pub(super) fn find(schema: &Schema, layout: &Layout, extras: &Extras) -> HashMap<TypeId, TypeId> {
    let mut twins = HashMap::new();
    for module in &layout.modules {
        let mut firsts = HashMap::new();
        for &id in module.items.iter().filter(|&&id| extras.prints(layout, id)) {
            let (Kind::Enumerated(enumeration), Some(item)) = (&schema[id].kind, layout.item(id))
            else {
                continue;
            };
            if !item.is_bare {
                continue;
            }
            let items = enumeration.items.iter().enumerate().map(|(at, item)| {
                let attributes = extras.member_attributes.get(&(id, at));
                (&item.name, &item.number, &item.doc, layout.member_name(id, at), attributes)
            });
            let all = (
                items.collect::<Vec<_>>(),
                enumeration.extension_start,
                extras.attributes.get(&id),
            );
            // Those that are named after their one item have nothing else to differ in.
            let key = if item.is_flag { Err(&item.name) } else { Ok(all) };
            let first = *firsts.entry(key).or_insert(id);
            twins.extend((first != id).then_some((id, first)));
        }
    }
    twins
}
