//! Which tables there are (X.891 8).

use super::forms::{self, Form};
use super::tables::CAP;

/// A table of strings (X.891 8).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// Prefixes, from index 2.
    Prefix,
    /// Namespace names, from index 2.
    NamespaceName,
    /// The local names of elements and attributes.
    LocalName,
    /// The targets of processing instructions, and the names of entities and notations.
    OtherNcName,
    /// System and public identifiers.
    OtherUri,
    /// Attribute values.
    AttributeValue,
    /// Chunks of text.
    Chunk,
    /// Comments, the content of processing instructions, and the XML version.
    OtherString,
    /// Restricted alphabets, each as its characters in order, from index 16.
    Alphabet,
    /// The URIs of encoding algorithms, from index 32.
    Algorithm,
}

impl Table {
    /// In the order of an initial vocabulary (C.2.5).
    pub(super) const ALL: [Self; 10] = [
        Self::Alphabet,
        Self::Algorithm,
        Self::Prefix,
        Self::NamespaceName,
        Self::LocalName,
        Self::OtherNcName,
        Self::OtherUri,
        Self::AttributeValue,
        Self::Chunk,
        Self::OtherString,
    ];

    /// Whether its strings are the non-identifying ones (7.14).
    pub(super) const fn holds_values(self) -> bool {
        matches!(self, Self::AttributeValue | Self::Chunk | Self::OtherString)
    }

    /// The entry with index 1, if it is built in (7.2.21, 7.2.22).
    pub(super) const fn built_in(self) -> Option<&'static str> {
        match self {
            Self::Prefix => Some("xml"),
            Self::NamespaceName => Some("http://www.w3.org/XML/1998/namespace"),
            _ => None,
        }
    }

    /// The first index that is free, and the last (7.2.15, 7.2.18).
    pub(super) const fn range(self) -> (u32, u32) {
        match self {
            Self::Prefix | Self::NamespaceName => (2, CAP),
            Self::Alphabet => (16, 256),
            Self::Algorithm => (32, 256),
            _ => (1, CAP),
        }
    }

    pub(super) const fn title(self) -> &'static str {
        match self {
            Self::Prefix => "PREFIX",
            Self::NamespaceName => "NAMESPACE NAME",
            Self::LocalName => "LOCAL NAME",
            Self::OtherNcName => "OTHER NCNAME",
            Self::OtherUri => "OTHER URI",
            Self::AttributeValue => "ATTRIBUTE VALUE",
            Self::Chunk => "CONTENT CHARACTER CHUNK",
            Self::OtherString => "OTHER STRING",
            Self::Alphabet => "RESTRICTED ALPHABET",
            Self::Algorithm => "ENCODING ALGORITHM",
        }
    }
}

/// A table of names (8.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Element,
    Attribute,
}

impl Role {
    pub(super) const ALL: [Self; 2] = [Self::Element, Self::Attribute];

    /// Whether the name that starts in `first` is spelled out (C.17, C.18).
    #[inline(always)]
    pub(super) const fn is_literal(self, first: u8) -> bool {
        match self {
            Self::Element => first & 0x3C == forms::ELEMENT_NAME,
            Self::Attribute => first & 0x7C == forms::ATTRIBUTE_NAME,
        }
    }

    #[inline(always)]
    pub(super) const fn index_form(self) -> &'static Form {
        match self {
            Self::Element => &forms::INDEX_3,
            Self::Attribute => &forms::INDEX_2,
        }
    }

    pub(super) const fn title(self) -> &'static str {
        match self {
            Self::Element => "ELEMENT NAME",
            Self::Attribute => "ATTRIBUTE NAME",
        }
    }
}
