//! The constraints in effect on a type, after the compiler's set arithmetic.

use core::cmp::Ordering;
use core::fmt;

use super::TimeForm;
use crate::Integer;
use crate::check::Rule;
use crate::message::Signed;

/// The constraints on a type. Bounds are on the value of an INTEGER, and on the size of a string
/// or list.
#[derive(Clone, Copy, Debug)]
pub struct Constraints {
    /// No value lies outside these, in this version or a later one.
    pub permitted: Bounds,
    /// The root of the effective PER-visible constraint (X.691 10.3).
    pub per: Bounds,
    /// Whether that constraint is extensible.
    pub per_extensible: bool,
    /// The effective OER-visible constraint (X.696 8.2).
    pub oer: Bounds,
    /// The effective permitted alphabet of PER as sorted inclusive ranges, if it is constrained.
    pub per_alphabet: Option<&'static [(u32, u32)]>,
    /// Which REAL values there are.
    pub real: RealForm,
    /// How PER and OER encode a subtype of TIME.
    pub time: &'static TimeForm,
    /// The `identification` of an EMBEDDED PDV or CHARACTER STRING, if PER and OER leave it out.
    pub predefined: Option<&'static Predefined>,
    /// What `permitted` leaves unsaid about a value without components or items.
    pub rule: Option<&'static Rule>,
}

/// An `identification` that visible constraints fix (X.691 28.1, 31.1).
#[derive(Clone, Copy, Debug)]
pub enum Predefined {
    /// The alternative `fixed`.
    Fixed,
    /// The alternative `syntaxes`, with the X.690 contents octets of `abstract` and `transfer`.
    Syntaxes(&'static [u8], &'static [u8]),
}

/// Which values a REAL type has, as far as an encoding depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RealForm {
    /// Those of either base.
    #[default]
    Any,
    /// Those of base 10.
    Decimal,
    /// Those of base 2.
    Binary,
    /// Those of IEEE 754 binary32 (X.696 12.2).
    Binary32,
    /// Those of IEEE 754 binary64 (X.696 12.3).
    Binary64,
    /// Those of base 2 with the mantissas of binary64, but other exponents, as X.694's `Double`.
    /// Text is rounded as for `Binary64`, and OER is as for `Binary`. Since revision 2.
    Binary53,
}

impl Constraints {
    /// No constraint.
    pub const NONE: Self = Self::within(Bounds::ALL);

    /// One range that every set of rules sees.
    pub const fn within(bounds: Bounds) -> Self {
        Self {
            permitted: bounds,
            per: bounds,
            per_extensible: false,
            oer: bounds,
            per_alphabet: None,
            real: RealForm::Any,
            time: &TimeForm::ANY,
            predefined: None,
            rule: None,
        }
    }

    /// `(min..max)` or `(SIZE (min..max))`
    pub const fn range(min: i128, max: i128) -> Self {
        Self::within(Bounds::new(min, max))
    }

    /// `(min..MAX)` or `(SIZE (min..MAX))`
    pub const fn at_least(min: i128) -> Self {
        Self::within(Bounds { min: Bound::At(min), max: Bound::None })
    }

    /// `(min..max, ...)` or `(SIZE (min..max, ...))`
    pub const fn extensible(min: i128, max: i128) -> Self {
        Self { per: Bounds::new(min, max), per_extensible: true, ..Self::NONE }
    }
}

/// An inclusive range of integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The lower end.
    pub min: Bound,
    /// The upper end.
    pub max: Bound,
}

/// One end of a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// MIN or MAX.
    None,
    /// A number.
    At(i128),
    /// A number beyond `i128`, in minimal big-endian two's complement.
    Wide(&'static [u8]),
}

impl Bound {
    /// The number, if there is one.
    pub fn to_integer(self) -> Option<Integer> {
        match self {
            Self::None => None,
            Self::At(number) => Some(number.into()),
            Self::Wide(octets) => Some(Integer::from_static(octets)),
        }
    }

    /// Writes the number, or else `unbounded`.
    fn write(&self, f: &mut fmt::Formatter<'_>, unbounded: &str) -> fmt::Result {
        match self {
            Self::None => f.write_str(unbounded),
            Self::At(number) => fmt::Display::fmt(&Signed(&number.to_be_bytes()), f),
            Self::Wide(octets) => fmt::Display::fmt(&Signed(octets), f),
        }
    }

    /// Whether this bound lies on `side` of `number`, and so shuts it out.
    #[inline(always)]
    fn lies(self, side: Ordering, number: i128) -> bool {
        match self {
            Self::None => false,
            Self::At(bound) => bound.cmp(&number) == side,
            Self::Wide(octets) => matches!(octets, [0x80..=0xFF, ..]) == side.is_lt(),
        }
    }
}

impl Bounds {
    /// Every integer.
    pub const ALL: Self = Self { min: Bound::None, max: Bound::None };

    /// `min..max`
    pub const fn new(min: i128, max: i128) -> Self {
        Self { min: Bound::At(min), max: Bound::At(max) }
    }

    /// Whether `number` is in the range.
    #[inline(always)]
    pub fn contains(&self, number: i128) -> bool {
        !self.min.lies(Ordering::Greater, number) && !self.max.lies(Ordering::Less, number)
    }

    /// Whether `number` is in the range.
    #[inline]
    pub fn contains_integer(&self, number: &Integer) -> bool {
        match number.to_i64() {
            Some(small) => self.contains(small.into()),
            None => *self == Self::ALL || self.contains_large(number),
        }
    }

    fn contains_large(&self, number: &Integer) -> bool {
        self.min.to_integer().is_none_or(|min| min <= *number)
            && self.max.to_integer().is_none_or(|max| *number <= max)
    }

    /// The least size in the range.
    #[inline(always)]
    pub fn min_size(&self) -> usize {
        match self.min {
            Bound::None => 0,
            Bound::At(min) => usize::try_from(min.max(0)).unwrap_or(usize::MAX),
            Bound::Wide(_) => usize::MAX,
        }
    }

    /// The greatest size in the range, if memory could hold more.
    #[inline(always)]
    pub fn max_size(&self) -> Option<usize> {
        match self.max {
            Bound::At(max) => usize::try_from(max).ok(),
            Bound::None | Bound::Wide(_) => None,
        }
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.min.write(f, "MIN")?;
        if self.min == self.max && !matches!(self.min, Bound::None) {
            return Ok(());
        }
        f.write_str("..")?;
        self.max.write(f, "MAX")
    }
}
