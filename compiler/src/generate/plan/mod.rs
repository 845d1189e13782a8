//! All that is decided about the Rust before any of it is written.
//!
//! The model is first rewritten: [`selection`] drops the rows that no root names, and in style 2
//! [`tables`] and [`instances`] say which types those have. [`layout`] and [`boxing`] then decide
//! which nodes become Rust items, what they are called and where a `Box` goes. [`foreign`],
//! [`renames`] and [`extras`] apply the options, and [`twins`] finds the equal enumerations.

pub(super) mod boxing;
pub(super) mod extras;
mod foreign;
mod instances;
pub(super) mod layout;
pub(super) mod members;
pub(super) mod namer;
pub(super) mod names;
mod needs;
mod paths;
mod renames;
mod selection;
pub(super) mod tables;
mod twins;
mod words;

use std::borrow::Cow;

use self::boxing::Boxes;
use self::extras::Extras;
use self::layout::Layout;
use self::names::Spelling;
use self::renames::Renames;
use self::tables::Tables;
use super::options::{Options, Style};
use crate::Error;
use crate::model::Schema;
use crate::source::Source;

/// A model as one style has it, and its items.
pub(crate) struct Plan<'a> {
    pub(crate) schema: Cow<'a, Schema>,
    pub(crate) layout: Layout,
    pub(crate) boxes: Boxes,
}

impl<'a> Plan<'a> {
    /// The plan for `schema`, which was resolved from `sources`, and what the options add to it.
    pub(crate) fn new(
        schema: &'a Schema,
        sources: &[Source],
        options: &Options,
    ) -> Result<(Self, Extras), Error> {
        let mut schema = Cow::Borrowed(schema);
        let row_roots = selection::keep_named_rows(&mut schema, &options.roots)?;
        let mut plan = Self::of_own_items(schema, options, Renames::find_all)?;
        foreign::map_modules(&mut plan, sources, options)?;
        let extras = Extras::new(&plan.schema, &plan.layout, options, row_roots)?;
        Ok((plan, extras))
    }

    /// The plan as if no other crate had any of the items.
    fn of_own_items(
        mut schema: Cow<'a, Schema>,
        options: &Options,
        find_renames: fn(&Schema, &Layout, &Options) -> Result<Renames, Error>,
    ) -> Result<Self, Error> {
        let spelling = Spelling { style: options.style()?, words: renames::words(options)? };
        let mut tables = Tables::default();
        if spelling.style == Style::Two {
            instances::rename(schema.to_mut(), &spelling);
            tables = Tables::rewrite(schema.to_mut());
        }
        let mut layout = namer::lay_out(&schema, spelling, tables, &Renames::default());
        // A path finds its type through a layout, so chosen names take a second one.
        if !options.renames.is_empty() {
            let renames = find_renames(&schema, &layout, options)?;
            layout = namer::lay_out(&schema, layout.spelling, layout.tables, &renames);
            renames::require_granted(&layout)?;
        }
        let boxes = Boxes::new(&schema, &layout);
        Ok(Self { schema, layout, boxes })
    }
}
