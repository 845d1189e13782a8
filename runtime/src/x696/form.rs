//! What a type's descriptor decides about its encoding. With constants, all of it folds away.

use crate::descriptor::{Bound, Field, Presence, Shape, Tag, Ty};
use crate::value::TextKind;

/// The low bits of a tag's first octet when its number follows (X.696 8.7).
pub(super) const LONG_TAG: u8 = 0x3F;

/// The place of an unknown alternative, which is its tag.
pub(super) fn place_of(tag: Tag) -> u64 {
    u64::from(tag.class_bits()) << 32 | u64::from(tag.number())
}

/// Undoes [`place_of`].
pub(super) fn tag_at(place: u64) -> Tag {
    Tag::from_class_bits((place >> 32) as u8, place as u32)
}

/// How an INTEGER is written (X.696 10).
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub(super) signed: bool,
    /// The number of octets, unless a length determinant gives it.
    pub(super) width: Option<usize>,
}

impl Word {
    #[inline(always)]
    pub(super) fn of(ty: Ty) -> Self {
        let bounds = &ty.constraints.oer;
        let signed = !matches!(bounds.min, Bound::At(0..) | Bound::Wide([..0x80, ..]));
        let (Bound::At(min), Bound::At(max)) = (bounds.min, bounds.max) else {
            return Self { signed, width: None };
        };
        let greatest = if signed { max.max(!min).saturating_mul(2) } else { max };
        let width = match greatest {
            ..=0xFF => Some(1),
            0x100..=0xFFFF => Some(2),
            0x1_0000..=0xFFFF_FFFF => Some(4),
            0x1_0000_0000..=0xFFFF_FFFF_FFFF_FFFF => Some(8),
            _ => None,
        };
        Self { signed, width }
    }

    /// Whether there is room for `number`, which may break the constraints.
    #[cold]
    pub(super) fn holds(self, number: i64) -> bool {
        let bits = self.width.map_or(64, |width| width * 8) - usize::from(self.signed);
        let least = if self.signed { -(1_i128 << bits) } else { 0 };
        (least..1 << bits).contains(&number.into())
    }
}

/// The only size that the OER-visible constraints allow, if there is just one.
#[inline(always)]
pub(super) fn fixed_size(ty: Ty) -> Option<usize> {
    let bounds = &ty.constraints.oer;
    bounds.max_size().filter(|&max| max == bounds.min_size())
}

/// How many bits CANONICAL-OER gives a value with named bits, whose last 1 ends `trimmed` bits.
#[inline(always)]
pub(super) fn named_bits_size(ty: Ty, trimmed: usize) -> usize {
    trimmed.max(ty.constraints.oer.min_size())
}

/// The octets in each character of a known-multiplier string type (X.696 27).
#[inline(always)]
pub(super) const fn multiplier(kind: TextKind) -> Option<usize> {
    match kind {
        TextKind::Numeric | TextKind::Printable | TextKind::Ia5 | TextKind::Visible => Some(1),
        TextKind::Bmp => Some(2),
        TextKind::Universal => Some(4),
        _ => None,
    }
}

/// The octets in a character string that has no length determinant.
#[inline(always)]
pub(super) fn fixed_text_length(ty: Ty, kind: TextKind) -> Option<usize> {
    Some(multiplier(kind)?.saturating_mul(fixed_size(ty)?))
}

/// Whether the type is one of those of X.696 29, and not a string.
#[inline(always)]
pub(super) const fn is_time_type(kind: TextKind) -> bool {
    kind.is_time() && !matches!(kind, TextKind::UtcTime | TextKind::GeneralizedTime)
}

/// The bits in the preamble of a SEQUENCE or SET, before padding (X.696 16.2).
#[inline(always)]
pub(super) fn preamble_bits(shape: &Shape) -> usize {
    usize::from(shape.insertion_point.is_some()) + shape.root_optionals
}

/// Whether a component of the root or of a group has a bit in the preamble.
#[inline(always)]
pub(super) fn has_presence_bit(field: &Field) -> bool {
    field.presence != Presence::Required
}

/// How many presence bits the group in `slot` has for the run of its members that `fields` starts
/// with.
pub(super) fn group_bits<'f>(fields: impl Iterator<Item = &'f Field>, slot: usize) -> usize {
    fields
        .take_while(|field| field.addition.is_some_and(|addition| addition.slot == slot))
        .filter(|field| has_presence_bit(field))
        .count()
}
