//! The names of the sets of encoding rules.

use core::fmt;
use core::str::FromStr;

use crate::InvalidValue;

/// A set of encoding rules. Each has a module of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rules {
    /// Basic Encoding Rules (X.690).
    Ber,
    /// Canonical Encoding Rules (X.690).
    Cer,
    /// Distinguished Encoding Rules (X.690).
    Der,
    /// BASIC-XER (X.693).
    Xer,
    /// Canonical XER (X.693).
    Cxer,
    /// EXTENDED-XER (X.693).
    Exer,
    /// The EXTENDED-XER infoset in Fast Infoset (X.891).
    Fi,
    /// Unaligned Packed Encoding Rules (X.691).
    Uper,
    /// Aligned Packed Encoding Rules (X.691).
    Aper,
    /// Octet Encoding Rules (X.696).
    Oer,
    /// Canonical Octet Encoding Rules (X.696).
    Coer,
    /// JSON Encoding Rules (X.697).
    Jer,
}

impl Rules {
    /// Every set of rules.
    pub const ALL: &'static [Self] = &[
        Self::Ber,
        Self::Cer,
        Self::Der,
        Self::Xer,
        Self::Cxer,
        Self::Exer,
        Self::Fi,
        Self::Uper,
        Self::Aper,
        Self::Oer,
        Self::Coer,
        Self::Jer,
    ];

    /// The name of the module for these rules, such as `der`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ber => "ber",
            Self::Cer => "cer",
            Self::Der => "der",
            Self::Xer => "xer",
            Self::Cxer => "cxer",
            Self::Exer => "exer",
            Self::Fi => "fi",
            Self::Uper => "uper",
            Self::Aper => "aper",
            Self::Oer => "oer",
            Self::Coer => "coer",
            Self::Jer => "jer",
        }
    }

    /// The rules that these are a canonical form or another carrier of; otherwise themselves.
    pub(crate) const fn family(self) -> Self {
        match self {
            Self::Cer | Self::Der => Self::Ber,
            Self::Cxer => Self::Xer,
            Self::Fi => Self::Exer,
            Self::Coer => Self::Oer,
            other => other,
        }
    }

    /// Whether each value has one encoding, and a decoder refuses any other.
    pub(crate) const fn is_canonical(self) -> bool {
        matches!(self, Self::Cer | Self::Der | Self::Cxer | Self::Coer)
    }

    /// Whether the value in a CONTAINING string is written as part of the enclosing document.
    #[doc(hidden)]
    pub const fn is_textual(self) -> bool {
        matches!(self, Self::Xer | Self::Cxer | Self::Exer | Self::Fi | Self::Jer)
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Rules {
    type Err = InvalidValue;

    fn from_str(name: &str) -> Result<Self, InvalidValue> {
        let found = Self::ALL.iter().find(|rules| rules.name().eq_ignore_ascii_case(name));
        found.copied().ok_or(InvalidValue::new("no set of encoding rules has this name"))
    }
}
