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
pub(crate) use self::options::Options;
use self::options::Style;
use self::plan::Plan;
use self::plan::boxing::Boxes;
use self::plan::extras::{self, Extras};
use self::plan::layout::{self, Layout, Tie};
use self::plan::names;
use crate::Error;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{ModuleId, Schema, TypeId};
use crate::source::Source;

/// What the generator makes of a schema.
#[derive(Default)]
pub(crate) struct Output {
    pub(crate) rust: String,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The Rust for `schema`, which has no errors and was resolved from `sources`.
pub(crate) fn rust(
    schema: &Schema,
    sources: &[Source],
    options: &Options,
) -> Result<Output, Error> {
    let ids = (0..schema.modules.len()).map(ModuleId).filter(|&id| id != ModuleId::BUILT_IN);
    modules(schema, sources, options, ids)
}

/// Each type that `schema` has a name for, with its path in the output of [`rust`] in `style`.
#[cfg(feature = "workbench")]
pub(crate) fn named_types(
    schema: &Schema,
    style: u32,
) -> Result<Vec<(ModuleId, TypeId, String)>, Error> {
    let options = Options { style: Some(style), ..Options::default() };
    let (Plan { layout, .. }, _) = Plan::new(schema, &[], &options)?;
    let modules = schema.modules.iter().enumerate().skip(1);
    let ids =
        modules.flat_map(|(at, module)| module.types.iter().map(move |&id| (ModuleId(at), id)));
    let named = ids.filter_map(|(module, id)| {
        let item = layout.item(id).filter(|item| !item.is_bare)?;
        let [home, name] =
            [&layout.modules[item.module.0].name, &item.name].map(|it| names::ident(it));
        Some((module, id, format!("{home}::{name}")))
    });
    Ok(named.collect())
}

fn modules(
    schema: &Schema,
    sources: &[Source],
    options: &Options,
    ids: impl Iterator<Item = ModuleId>,
) -> Result<Output, Error> {
    let (Plan { schema, layout, boxes }, extras) = &Plan::new(schema, sources, options)?;
    let file = module::File { schema, sources, layout, boxes, extras };
    // Style 1 was released without this warning, which would fail a build that denies warnings.
    let ties = layout.ties.iter().filter(|tie| {
        layout.spelling.style == Style::Two && tie.item.is_none_or(|id| extras.prints(layout, id))
    });
    Ok(Output { rust: file.print(ids), warnings: ties.map(warning).collect() })
}

fn warning(Tie { path, wanted, given, span, .. }: &Tie) -> Diagnostic {
    let message = format!("`{path}` is `{given}` in Rust, since `{wanted}` is taken");
    Diagnostic::new(Code::NameTie, message, *span, "its name depends on its neighbours").help(
        format!("Choose its name with `--rename '{path}=NAME'`, or `rename` in a build script."),
    )
}

/// The module that is being printed, and all that has been decided.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    schema: &'a Schema,
    sources: &'a [Source],
    layout: &'a Layout,
    boxes: &'a Boxes,
    extras: &'a Extras,
    xml: &'a XmlConstants,
    module: ModuleId,
    /// While a value is printed: the enums of open types, each with the variant that is selected.
    selections: &'a [(TypeId, usize)],
}

#[cfg(test)]
mod style_tests;
#[cfg(test)]
mod tests;
