//! Prints the resolved model as Rust.
//!
//! [`plan`] decides on items, names and boxes; [`emit`] makes the tokens of each item; [`module`]
//! gathers them; and [`mod@print`] lays them out as text.

mod emit;
mod module;
mod options;
mod plan;
mod print;

use self::emit::xml::XmlConstants;
use self::emit::{docs, value};
use self::module::Batch;
pub(crate) use self::options::Options;
use self::plan::boxing::Boxes;
use self::plan::extras::{self, Extras};
use self::plan::layout::{self, Layout};
use self::plan::{foreign, names};
use crate::model::{ModuleId, Schema};
use crate::source::Source;
use crate::{Error, threads};

/// The Rust for `schema`, which has no errors and was resolved from `sources`.
pub(crate) fn rust(
    schema: &Schema,
    sources: &[Source],
    options: &Options,
) -> Result<String, Error> {
    let ids = (0..schema.modules.len()).map(ModuleId).filter(|&id| id != ModuleId::BUILT_IN);
    modules(schema, sources, options, ids)
}

/// Each type that has a name, with its module and its path in the output of [`rust`].
#[cfg(feature = "workbench")]
pub(crate) fn named_types(schema: &Schema) -> Vec<(ModuleId, crate::model::TypeId, String)> {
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

fn modules(
    schema: &Schema,
    sources: &[Source],
    options: &Options,
    ids: impl Iterator<Item = ModuleId>,
) -> Result<String, Error> {
    let (layout, boxes) = &foreign::lay_out(schema, sources, &options.extern_modules)?;
    let extras = &Extras::new(schema, layout, options)?;
    let batches: Vec<_> = ids.flat_map(|module| Batch::all(module, layout, extras)).collect();
    let parts = threads::map(batches.len(), |at| {
        let batch = &batches[at];
        let xml = &XmlConstants::new(batch.number);
        Scope { schema, layout, boxes, extras, xml, module: batch.module }.print_batch(batch)
    });
    let mut output = print::HEADER.to_owned();
    output.extend(parts);
    Ok(output)
}

/// The module that is being printed, and all that has been decided.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    schema: &'a Schema,
    layout: &'a Layout,
    boxes: &'a Boxes,
    extras: &'a Extras,
    xml: &'a XmlConstants,
    module: ModuleId,
}

#[cfg(test)]
mod tests;
