//! ENUMERATED.

use super::{Decoder, Encoder, Pick};
use crate::check::{self, Subject};
use crate::descriptor::{Items, Ty};
use crate::{InvalidValue, Result, Unknown};

/// The names and numbers of a generated ENUMERATED type. Do not implement it by hand.
pub trait Enumerated: Clone + 'static {
    /// Every item of this version: the root in order of number, then the additions.
    const ALL: &'static [Self];

    /// The names and numbers of [`Self::ALL`].
    #[doc(hidden)]
    const ITEMS: &'static Items;

    /// Where this item is in [`Self::ALL`], or else what was kept of it.
    #[doc(hidden)]
    fn place(&self) -> Result<usize, &Unknown>;

    /// An item of a later version, if the type is extensible.
    #[doc(hidden)]
    fn from_unknown(item: Unknown) -> Result<Self> {
        Pick::Unknown(item).refuse()
    }

    /// The item's identifier in the module; `None` for an item of a later version.
    fn name(&self) -> Option<&'static str> {
        self.place().ok().map(|place| Self::ITEMS.items[place].0)
    }

    /// The item's number; `None` for an item of a later version.
    fn number(&self) -> Option<i64> {
        self.place().ok().map(|place| Self::ITEMS.items[place].1)
    }

    /// The item with this identifier.
    fn from_name(name: &str) -> Option<Self> {
        let place = Self::ITEMS.items.iter().position(|item| item.0 == name)?;
        Self::ALL.get(place).cloned()
    }

    /// The item with this number.
    fn from_number(number: i64) -> Option<Self> {
        Self::ALL.get(Self::ITEMS.position_of(number)?).cloned()
    }
}

/// The item with this number, for `TryFrom`.
pub fn item_numbered<T: Enumerated>(number: i64) -> Result<T, InvalidValue> {
    T::from_number(number).ok_or(InvalidValue::new("the enumeration has no item with this number"))
}

/// Reads a value of a generated enumeration.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_item<T: Enumerated>(decoder: &mut impl Decoder, ty: Ty) -> Result<T> {
    match decode_enumerated(decoder, ty, T::ITEMS)? {
        Pick::Known(place) => Ok(T::ALL[place].clone()),
        Pick::Unknown(item) => T::from_unknown(item),
    }
}

/// Writes a value of a generated enumeration.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encode_item<T: Enumerated>(encoder: &mut impl Encoder, ty: Ty, item: &T) -> Result<()> {
    match item.place() {
        Ok(place) => encode_enumerated(encoder, ty, T::ITEMS, place),
        Err(unknown) => encoder.unknown_item(ty, T::ITEMS, unknown),
    }
}

/// Reads an ENUMERATED value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_enumerated(
    decoder: &mut impl Decoder,
    ty: Ty,
    items: &'static Items,
) -> Result<Pick> {
    let pick = decoder.enumerated(ty, items)?;
    if let (Some(_), Pick::Known(index)) = (ty.constraints.rule, &pick) {
        let number = Subject::Enumerated(items.items[*index].1);
        check::simple(number, ty, decoder.context())?;
    }
    Ok(pick)
}

/// Writes the enumeration item at `index`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encode_enumerated(
    encoder: &mut impl Encoder,
    ty: Ty,
    items: &'static Items,
    index: usize,
) -> Result<()> {
    if ty.constraints.rule.is_some() {
        let number = Subject::Enumerated(items.items[index].1);
        check::simple(number, ty, encoder.context())?;
    }
    encoder.enumerated(ty, items, index)
}
