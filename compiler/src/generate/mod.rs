//! Prints the resolved model as Rust.
//!
//! [`layout`] and [`boxing`] decide which nodes become Rust items, what they are called and where a
//! `Box` goes. The other files each print one kind of thing, through a [`Scope`].

mod boxing;
mod choice;
mod constraints;
mod descriptor;
mod docs;
mod enumerated;
mod item;
mod layout;
mod module;
mod names;
mod newtype;
mod print;
mod record;
mod relation;
mod rust_type;
mod value;
mod xml;

use self::boxing::Boxes;
use self::layout::Layout;
use self::xml::XmlConstants;
use crate::model::{ModuleId, Schema, TypeId};

/// What the user has asked of the output.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {}

/// The Rust for every module of `schema`, which has no errors.
pub(crate) fn rust(schema: &Schema, _: &Options) -> String {
    modules(schema, (0..schema.modules.len()).map(ModuleId).filter(|&id| id != ModuleId::BUILT_IN))
}

/// Each type that has a name, with its module and its path in the output of [`rust`].
pub(crate) fn named_types(schema: &Schema) -> Vec<(ModuleId, TypeId, String)> {
    let layout = Layout::new(schema);
    let ids = schema.modules.iter().skip(1).flat_map(|module| &module.types);
    ids.filter_map(|&id| {
        let item = layout.item(id)?;
        let [module, name] =
            [&layout.modules[item.module.0].name, &item.name].map(|it| names::ident(it));
        Some((item.module, id, format!("{module}::{name}")))
    })
    .collect()
}

fn modules(schema: &Schema, ids: impl Iterator<Item = ModuleId>) -> String {
    let layout = Layout::new(schema);
    let boxes = Boxes::new(schema, &layout);
    let mut output = print::HEADER.to_owned();
    for module in ids {
        let xml = &XmlConstants::default();
        Scope { schema, layout: &layout, boxes: &boxes, xml, module }.print_module(&mut output);
    }
    output
}

/// The module that is being printed, and all that has been decided.
#[derive(Clone, Copy)]
struct Scope<'a> {
    schema: &'a Schema,
    layout: &'a Layout,
    boxes: &'a Boxes,
    xml: &'a XmlConstants,
    module: ModuleId,
}

#[cfg(test)]
mod tests;
