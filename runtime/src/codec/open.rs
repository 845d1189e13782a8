//! Open types, and the identifiers that select what they hold (X.682 10).
//!
//! The record that has both tells the [`Context`] which variant its identifier selects. The open
//! type, however deep inside, asks. So the types between the two need know nothing of it.

use core::any::TypeId;

use super::{Coded, Context, Decoder, Encoder};
use crate::descriptor::{Kind, Shape, Ty, Type};
use crate::{Any, Error, Result};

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

impl Context {
    /// Says which variant the identifier of `site` selects, if it is in the table.
    #[inline]
    pub fn select(&mut self, site: Site, variant: Option<usize>) {
        self.selections.push((site, variant));
    }

    /// `None` if the open type is used apart from its identifier.
    #[inline]
    fn selection(&self, site: Site) -> Option<Option<usize>> {
        self.selections.iter().rev().find(|(other, _)| *other == site).map(|(_, variant)| *variant)
    }

    /// Whether the identifier of `site` is outside the table, or its row has no type.
    pub fn selects_no_type(&self, site: Site) -> bool {
        self.selection(site) == Some(None)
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
    #[inline]
    pub fn check_raw(&self, site: Site, variants: &Shape, value: &Any) -> Result<()> {
        match self.selection(site) {
            Some(selected @ Some(_)) if value.rules().is_some() || self.hex_is_ambiguous => {
                Err(disagreement(variants, selected, "left encoded"))
            }
            _ => Ok(()),
        }
    }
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
