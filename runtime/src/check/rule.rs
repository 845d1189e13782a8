//! Conditions on values.

use core::cmp::Ordering;

use super::{Alphabet, Pattern};
use crate::Real;
use crate::descriptor::Bounds;

/// A condition on a value. One that is meant for another kind of value does not hold.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    /// Each of these holds.
    All(&'static [Rule]),
    /// One of these holds.
    Any(&'static [Rule]),
    /// This does not hold.
    Not(&'static Rule),
    /// This holds of every item of a list.
    Each(&'static Rule),
    /// The component at this index is absent or at its default, or else the rule holds of it. The
    /// components of a time are numbered by [`TimePart`](super::TimePart).
    Component(usize, &'static Rule),
    /// The component at this index is neither absent nor at its default; or it is the alternative.
    Present(usize),
    /// A list has an item at this index, and the rule holds of it.
    Item(usize, &'static Rule),
    /// The rule holds of at least this many items of a list.
    Count(usize, &'static Rule),
    /// The value is this one.
    Boolean(bool),
    /// The value is the enumeration item of this name and number.
    Enumerated(&'static str, i64),
    /// The value is in one of these ascending ranges.
    Integer(&'static [Bounds]),
    /// The size is in one of these ascending ranges. Named bits may take trailing zeros to get there.
    Size(&'static [Bounds]),
    /// Every character is one of these.
    Alphabet(&'static Alphabet),
    /// The value has these octets, and this many bits.
    Bits(&'static [u8], usize),
    /// The value is this one.
    Octets(&'static [u8]),
    /// The value is the identifier with this dotted form and these X.690 contents octets.
    Identifier(&'static str, &'static [u8]),
    /// The value is this one.
    Text(&'static str),
    /// The whole string matches.
    Pattern(&'static Pattern<'static>),
    /// The value compares so with this one, by [`compare_reals`](super::compare_reals).
    Real(Comparison, &'static Real),
    /// The value can be written with a base, and a mantissa and an exponent within bounds; or it is
    /// a special value.
    RealParts(u8, &'static [Bounds; 2]),
    /// The value compares so with this one, by [`compare_times`](super::compare_times).
    Time(Comparison, &'static str),
    /// A time has each of these settings, or else lacks its property.
    Settings(&'static str),
    /// A time has the property of this name.
    Property(&'static str),
}

/// How a value must compare with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `MIN..<other`
    Below,
    /// `MIN..other`
    AtMost,
    /// `other`
    Equal,
    /// `other..MAX`
    AtLeast,
    /// `other<..MAX`
    Above,
}

impl Comparison {
    /// Whether a value passes that has this order to the other.
    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Below => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::AtLeast => order.is_ge(),
            Self::Above => order.is_gt(),
        }
    }
}
