//! Open types, and the identifiers that select what they hold (X.682 10).
//!
//! The record that has both tells the [`Context`] which variant its identifier selects. The open
//! type, however deep inside, asks. So the types between the two need know nothing of it.

use alloc::vec::Vec;
use core::any::TypeId;

use super::context::Checkpoint;
use super::{Coded, Context, Decoder, Encoder, limits};
use crate::descriptor::{Kind, Shape, Ty, Type};
use crate::options::Leniency;
use crate::{Any, Error, ErrorKind, Result};

/// Stands for one open type in a schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// The enum that was generated for it.
    Generated(TypeId),
    /// Its index in a schema.
    Index(usize),
}

impl Site {
    /// The site of a generated enum.
    #[inline]
    pub fn of<T: 'static>() -> Self {
        Self::Generated(TypeId::of::<T>())
    }
}

/// The row of a table that an identifier selects.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    variant: usize,
    /// For errors, as in `id is 59`. Code of revision 1 leaves it empty.
    identifier: &'static str,
}

impl Row {
    /// A row with the type at `variant`, and what a message says of its identifier.
    pub const fn new(variant: usize, identifier: &'static str) -> Self {
        Self { variant, identifier }
    }
}

/// An open type, and the row that its identifier selects.
type Selection = (Site, Option<Row>);

/// A stack of selections. The few that most messages nest need no allocation.
#[derive(Debug)]
pub(super) struct Selections {
    /// How many are in force. Any after those are stale.
    pub(super) len: usize,
    first: [Option<Selection>; Self::INLINE],
    others: Vec<Selection>,
}

impl Selections {
    const INLINE: usize = 4;

    #[inline]
    pub(super) const fn new() -> Self {
        Self { len: 0, first: [const { None }; Self::INLINE], others: Vec::new() }
    }

    #[inline]
    fn push(&mut self, selection: Selection) {
        match self.first.get_mut(self.len) {
            Some(place) => *place = Some(selection),
            None => self.spill(selection.0, selection.1),
        }
        self.len += 1;
    }

    #[cold]
    fn spill(&mut self, site: Site, row: Option<Row>) {
        self.others.truncate(self.len - Self::INLINE);
        self.others.push((site, row));
    }

    /// The innermost for `site`, which is nearly always the last of all.
    #[inline]
    fn find(&self, site: Site) -> Option<&Selection> {
        match self.first.get(self.len.wrapping_sub(1)) {
            Some(Some(last)) if last.0 == site => Some(last),
            _ => self.search(site),
        }
    }

    #[inline(never)]
    fn search(&self, site: Site) -> Option<&Selection> {
        let first = self.first.iter().take(self.len).rev().flatten();
        let others = self.others.iter().take(self.len.saturating_sub(Self::INLINE)).rev();
        others.chain(first).find(|selection| selection.0 == site)
    }
}

impl Context {
    /// Says which row the identifier of `site` selects, if it is in the table.
    #[inline]
    pub fn select_row(&mut self, site: Site, row: Option<Row>) {
        self.selections.push((site, row));
    }

    /// [`Self::select_row`] for code of revision 1.
    #[inline]
    pub fn select(&mut self, site: Site, variant: Option<usize>) {
        self.select_row(site, variant.map(|variant| Row::new(variant, "")));
    }

    /// `None` if the open type is used apart from its identifier.
    #[inline]
    fn row(&self, site: Site) -> Option<Option<Row>> {
        self.selections.find(site).map(|(_, row)| *row)
    }

    /// The variant of [`Self::row`].
    #[inline]
    fn selection(&self, site: Site) -> Option<Option<usize>> {
        self.row(site).map(|row| row.map(|row| row.variant))
    }

    /// Whether the identifier of `site` is outside the table, or its row has no type.
    pub fn selects_no_type(&self, site: Site) -> bool {
        self.selection(site) == Some(None)
    }

    /// Fails unless the identifier of `site` suits a value that has this [`Variants::place`].
    #[inline]
    pub fn check_place(
        &self,
        site: Site,
        variants: &Shape,
        place: Result<usize, &Any>,
    ) -> Result<()> {
        match place {
            Ok(index) => self.check_variant(site, variants, index),
            Err(value) => self.check_raw(site, variants, value),
        }
    }

    /// Fails unless the identifier of `site` selects the variant at `index`.
    #[inline]
    pub fn check_variant(&self, site: Site, variants: &Shape, index: usize) -> Result<()> {
        match self.selection(site) {
            Some(selected) if selected != Some(index) => {
                Err(disagreement(variants, selected, variants.fields[index].name))
            }
            _ => Ok(()),
        }
    }

    /// Fails if the identifier of `site` selects a variant, so that its value should not be raw.
    /// Hexadecimal from a text encoding is exempt: without its rules, it could not be decoded.
    /// So is a value that has been found not to suit its row.
    #[inline]
    pub fn check_raw(&self, site: Site, variants: &Shape, value: &Any) -> Result<()> {
        match self.selection(site) {
            _ if value.fault().is_some() || self.options.accept_mismatched_open_types => Ok(()),
            Some(selected @ Some(_)) if value.rules().is_some() || self.hex_is_ambiguous => {
                Err(disagreement(variants, selected, "left encoded"))
            }
            _ => Ok(()),
        }
    }
}

/// The enum of an open type.
pub trait Variants {
    /// The index of the variant, or else the value that is left encoded.
    fn place(&self) -> Result<usize, &Any>;
}

#[cold]
fn disagreement(variants: &Shape, selected: Option<usize>, found: &str) -> Error {
    let selected = selected.and_then(|index| variants.fields.get(index));
    let expected = selected.map_or("no type", |variant| variant.name);
    Error::constraint(format_args!("the identifier selects {expected}, but the value is {found}"))
}

/// Reads an open type. `read` gets the selected variant, if the value can be read as that, and
/// calls [`Decoder::open`] or else [`Decoder::any`]. A type constraint has no `site`: it always
/// selects the first variant.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_open<D: Decoder, T>(
    decoder: &mut D,
    ty: Ty,
    site: Option<Site>,
    read: impl FnOnce(&mut D, Option<usize>) -> Result<T>,
) -> Result<T> {
    let mut variant = site.map_or(Some(0), |site| decoder.context().selection(site).flatten());
    if decoder.is_opaque(ty)? {
        variant = None;
    }
    decoder.context().descend()?;
    let value = read(decoder, variant);
    decoder.context().ascend();
    value
}

/// As [`decode_open`]. A value that does not suit its row may be given to `raw` instead.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_open_or_raw<D: Decoder, T>(
    decoder: &mut D,
    ty: Ty,
    site: Option<Site>,
    variants: &'static Shape,
    raw: impl FnOnce(Any) -> T,
    read: impl FnOnce(&mut D, Option<usize>) -> Result<T>,
) -> Result<T> {
    let context = decoder.context();
    let (checkpoint, faults) = (context.checkpoint(), context.fault_count());
    let start = Start { mark: decoder.mark(), checkpoint, faults };
    decode_open(decoder, ty, site, read)
        .or_else(|error| keep_mismatched(decoder, ty, site, variants, start, error).map(raw))
}

/// The state of a decoder before an open type.
struct Start<D: Decoder> {
    mark: D::Mark,
    checkpoint: Checkpoint,
    faults: usize,
}

/// Goes back to the `start` of an open type whose value has `fault`, and keeps it raw if it may.
#[cold]
#[inline(never)]
fn keep_mismatched<D: Decoder>(
    decoder: &mut D,
    ty: Ty,
    site: Option<Site>,
    variants: &Shape,
    start: Start<D>,
    mut fault: Error,
) -> Result<Any> {
    let context = decoder.context();
    context.restore(start.checkpoint);
    let row = site.map_or(Some(Row::new(0, "")), |site| context.row(site).flatten());
    let Some(row) = row else { return Err(fault) };
    if let Some(variant) = variants.fields.get(row.variant).filter(|_| !row.identifier.is_empty()) {
        fault = fault.in_open_type(row.identifier, variant.name);
    }
    // A string keeps faulty contents as its octets, which survive a trip through text.
    if context.contents_depth == Some(context.depth) {
        return Err(fault);
    }
    let has_its_hint = fault.option().is_some() || fault.kind() == ErrorKind::Limit;
    if has_its_hint && !context.accepts(Leniency::MismatchedOpenTypes)
        || limits::ends_the_run(&fault)
    {
        return Err(fault);
    }
    context.forget_faults_after(start.faults);
    decoder.rewind(start.mark);
    // If not even the end of the value can be found, no option helps.
    let Ok(value) = decoder.unchecked_any(ty) else { return Err(fault) };
    let fault = fault.in_whole_input();
    decoder.context().tolerate(Leniency::MismatchedOpenTypes, fault.clone())?;
    Ok(value.with_fault(fault))
}

/// Reads the next value with `read` and goes back before it, for a record whose identifiers may
/// come after their open types. Within a preview there is none, so the cost stays polynomial.
pub fn preview<D: Decoder, T>(
    decoder: &mut D,
    read: impl FnOnce(&mut D) -> Result<T>,
) -> Result<Option<T>> {
    if decoder.context().previewing {
        return Ok(None);
    }
    let mark = decoder.mark();
    decoder.context().previewing = true;
    let draft = read(decoder)?;
    decoder.context().previewing = false;
    decoder.rewind(mark);
    Ok(Some(draft))
}

impl Coded for Any {
    const TYPE: Type = Type::new(Kind::Open);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        encoder.any(ty, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self> {
        decoder.any(ty)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    #[test]
    fn the_innermost_selection_counts_at_any_depth() {
        let mut context = Context::new(&Options::new());
        let mut checkpoints = Vec::new();
        for depth in 0..10 {
            checkpoints.push(context.checkpoint());
            context.select(Site::Index(depth % 2), Some(depth));
        }
        for (depth, checkpoint) in checkpoints.into_iter().enumerate().rev() {
            assert_eq!(context.selection(Site::Index(depth % 2)), Some(Some(depth)));
            let outer = depth.checked_sub(1).map(Some);
            assert_eq!(context.selection(Site::Index(1 - depth % 2)), outer);
            context.restore(checkpoint);
            context.select(Site::Index(2), None);
            assert!(context.selects_no_type(Site::Index(2)));
            context.restore(checkpoint);
            assert_eq!(context.selection(Site::Index(2)), None);
        }
    }
}
