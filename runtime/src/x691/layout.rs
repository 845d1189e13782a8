//! What the PER-visible constraints make of a field, for reading and writing alike. With a
//! constant descriptor all of this is worked out at compile time.

use crate::descriptor::{Bound, Bounds, Shape, Ty};
use crate::{Error, Integer, Result};

/// The most bits that are read or written at once.
pub(super) const WORD: u32 = 56;

/// The unit in which long fields are fragmented (X.691 11.9.3.8).
pub(super) const FRAGMENT: usize = 1 << 14;

/// From this bound on, a length is encoded as if it had none (X.691 11.9.3.3).
const UNBOUNDED: usize = 1 << 16;

/// How many bits hold every number up to `most`.
#[inline(always)]
pub(super) const fn width(most: u64) -> u32 {
    u64::BITS - most.leading_zeros()
}

/// How many bits the field for the numbers up to `span` can hold (X.691 11.5).
pub(super) const fn room(span: u64, is_aligned: bool) -> u32 {
    if is_aligned && span >= 0xFF { width(span).next_multiple_of(8) } else { width(span) }
}

/// The lower bound, and the distance to the upper, if machine words are enough for both.
#[inline(always)]
pub(super) fn narrow_range(bounds: &Bounds) -> Option<(i64, u64)> {
    let (Bound::At(min), Bound::At(max)) = (bounds.min, bounds.max) else { return None };
    let (min, max) = (i64::try_from(min).ok()?, i64::try_from(max).ok()?);
    Some((min, max.abs_diff(min))).filter(|&(_, span)| width(span) <= WORD)
}

/// The forms of an INTEGER whose range is not narrow (X.691 13.2).
pub(super) enum WideRange {
    Unconstrained,
    SemiConstrained(Integer),
    /// A lower bound beyond a word, and the short distance to the upper.
    Distant(Integer, u64),
    /// The lower bound, and how many bits hold the distance to the upper.
    Constrained(Integer, usize),
}

impl WideRange {
    pub(super) fn of(bounds: &Bounds) -> Self {
        match (bounds.min.to_integer(), bounds.max.to_integer()) {
            (None, _) => Self::Unconstrained,
            (Some(min), None) => Self::SemiConstrained(min),
            (Some(min), Some(max)) => {
                let span = &max - &min;
                if let Some(span) = u64::try_from(&span).ok().filter(|&span| width(span) <= WORD) {
                    return Self::Distant(min, span);
                }
                let span = span.to_unsigned_bytes_be().unwrap_or_default();
                let unused = span.first().map_or(0, |first| first.leading_zeros() as usize);
                Self::Constrained(min, span.len() * 8 - unused)
            }
        }
    }

    /// Whether the field can hold `value`, which may be above the upper bound (X.691 11.5).
    pub(super) fn has_room_for(&self, value: &Integer, is_aligned: bool) -> bool {
        let (min, room) = match self {
            Self::Unconstrained => return true,
            Self::SemiConstrained(min) => return value >= min,
            Self::Distant(min, span) => (min, room(*span, is_aligned) as usize),
            Self::Constrained(min, bits) if is_aligned => (min, bits.next_multiple_of(8)),
            Self::Constrained(min, bits) => (min, *bits),
        };
        value >= min && (value - min).bit_length() <= room
    }
}

/// The effective size constraint of a string or list.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) min: usize,
    pub(super) max: usize,
    pub(super) extensible: bool,
}

impl Size {
    pub(super) const ANY: Self = Self { min: 0, max: usize::MAX, extensible: false };

    #[inline(always)]
    pub(super) fn of(ty: Ty) -> Self {
        let bounds = &ty.constraints.per;
        Self {
            min: bounds.min_size(),
            max: bounds.max_size().unwrap_or(usize::MAX),
            extensible: ty.constraints.per_extensible,
        }
    }

    #[inline(always)]
    pub(super) fn contains(self, count: usize) -> bool {
        (self.min..=self.max).contains(&count)
    }

    /// The distance between the bounds, if a length in the root is a constrained whole number.
    #[inline(always)]
    pub(super) fn span(self) -> Option<u64> {
        (self.max < UNBOUNDED).then(|| self.max.saturating_sub(self.min) as u64)
    }

    /// Whether a BIT STRING or OCTET STRING with a constrained length starts on an octet in the
    /// aligned variant (X.691 16.9 to 16.11, 17.6 to 17.8).
    #[inline(always)]
    pub(super) fn aligns_string(self, unit: usize) -> bool {
        self.min != self.max || self.max.saturating_mul(unit) > 16
    }

    /// The same for a known-multiplier character string (X.691 30.5.6, 30.5.7).
    #[inline(always)]
    pub(super) fn aligns_characters(self, unit: usize) -> bool {
        self.max.saturating_mul(unit) >= if self.min == self.max { 17 } else { 16 }
    }
}

/// Fails if the presence bits of a SEQUENCE or SET would have to be fragmented (X.691 19.3).
#[inline(always)]
pub(super) fn check_preamble(shape: &Shape) -> Result<()> {
    if shape.root_optionals >= UNBOUNDED {
        return Err(Error::inexpressible("a type has 64K optional components or more"));
    }
    Ok(())
}

/// The items that follow one length determinant.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) count: usize,
    /// Whether another length determinant follows them.
    pub(super) is_fragment: bool,
}
