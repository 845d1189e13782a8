//! What comes before the children of a document (X.891 7.2, 12).

use alloc::string::String;
use alloc::vec::Vec;

use super::Vocabulary;

/// The properties of a document. By default it has none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Header {
    /// The XML declaration in front of the binary form.
    pub declaration: Option<Declaration>,
    /// Data for other processors.
    pub additional_data: Vec<AdditionalData>,
    /// The external vocabulary, and the URI that names it. If this is `None`, a writer takes the
    /// one chosen with [`Settings::encode_with`](super::Settings::encode_with).
    pub external_vocabulary: Option<(String, Vocabulary)>,
    /// Entries that a writer puts in the document, after those of the external vocabulary. A reader
    /// adds them to its tables and leaves this `None`.
    pub initial_vocabulary: Option<Vocabulary>,
    /// The notations of the DTD.
    pub notations: Vec<Notation>,
    /// The unparsed entities of the DTD.
    pub unparsed_entities: Vec<UnparsedEntity>,
    /// The name of the character encoding that the XML document had.
    pub encoding: Option<String>,
    /// Whether the XML document was declared to stand alone.
    pub standalone: Option<bool>,
    /// The XML version: `1.` and digits. `1.1` allows `xmlns:p=""`, and control characters in text
    /// and attribute values.
    pub version: Option<String>,
}

/// One of the nine XML declarations with `encoding='finf'` (X.891 12.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Declaration {
    /// The value of `version`.
    pub version: Option<XmlVersion>,
    /// The value of `standalone`.
    pub standalone: Option<bool>,
}

impl Header {
    pub(super) fn is_xml_1_1(&self) -> bool {
        match &self.version {
            Some(version) => version == "1.1",
            None => self.declaration.is_some_and(|it| it.version == Some(XmlVersion::V1_1)),
        }
    }
}

impl Declaration {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        [None, Some(XmlVersion::V1_0), Some(XmlVersion::V1_1)].into_iter().flat_map(|version| {
            [None, Some(false), Some(true)].map(|standalone| Self { version, standalone })
        })
    }

    pub(super) fn text(self) -> String {
        let version = match self.version {
            None => "",
            Some(XmlVersion::V1_0) => " version='1.0'",
            Some(XmlVersion::V1_1) => " version='1.1'",
        };
        let standalone = match self.standalone {
            None => "",
            Some(false) => " standalone='no'",
            Some(true) => " standalone='yes'",
        };
        ["<?xml", version, " encoding='finf'", standalone, "?>"].concat()
    }
}

/// A version that a [`Declaration`] can state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum XmlVersion {
    /// XML 1.0.
    V1_0,
    /// XML 1.1.
    V1_1,
}

/// Octets that are no part of the infoset (X.891 7.2.8).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AdditionalData {
    /// Names the specification of the octets. It is not empty.
    pub uri: String,
    /// At least one octet.
    pub octets: Vec<u8>,
}

/// A notation declaration (X.891 7.11).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notation {
    /// Its name.
    pub name: String,
    /// Its system identifier, or empty.
    pub system: String,
    /// Its public identifier, or empty.
    pub public: String,
}

/// The declaration of an unparsed entity (X.891 7.10).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnparsedEntity {
    /// Its name.
    pub name: String,
    /// Its system identifier, which is not empty.
    pub system: String,
    /// Its public identifier, or empty.
    pub public: String,
    /// The name of its notation.
    pub notation: String,
}
