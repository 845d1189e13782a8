//! Sets of encoding rules.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use asn1c_rs_runtime::Rules;

/// Any number of sets of encoding rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RuleSet(u32);

impl RuleSet {
    pub(super) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self::of(Rules::ALL);
    pub(super) const X690: Self = Self::of(&[Rules::Ber, Rules::Cer, Rules::Der]);
    pub(super) const PER: Self = Self::of(&[Rules::Uper, Rules::Aper]);
    pub(super) const OER: Self = Self::of(&[Rules::Oer, Rules::Coer]);
    /// The XML rules that ignore encoding instructions.
    pub(super) const BASIC_XML: Self = Self::of(&[Rules::Xer, Rules::Cxer]);
    /// The XML rules that obey them.
    pub(super) const EXTENDED_XML: Self = Self::of(&[Rules::Exer, Rules::Fi]);
    pub(super) const XML: Self = Self(Self::BASIC_XML.0 | Self::EXTENDED_XML.0);
    pub(super) const CER: Self = Self::of(&[Rules::Cer]);
    pub(super) const XER: Self = Self::of(&[Rules::Xer]);
    pub(super) const CXER: Self = Self::of(&[Rules::Cxer]);
    pub(super) const COER: Self = Self::of(&[Rules::Coer]);
    pub(super) const JER: Self = Self::of(&[Rules::Jer]);

    pub(crate) const fn of(mut rules: &[Rules]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = rules {
            bits |= 1 << *first as u32;
            rules = rest;
        }
        Self(bits)
    }

    /// These rules if `condition` holds, and otherwise none.
    pub(super) fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    pub(super) fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub(super) fn contains(self, rules: Rules) -> bool {
        !(self & Self::of(&[rules])).is_empty()
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Rules> {
        Rules::ALL.iter().copied().filter(move |&rules| self.contains(rules))
    }
}

impl std::fmt::Display for RuleSet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if *self == Self::ALL {
            return f.write_str("all rules");
        }
        f.write_str(&self.iter().map(Rules::name).collect::<Vec<_>>().join(", "))
    }
}

impl BitOr for RuleSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for RuleSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for RuleSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for RuleSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
