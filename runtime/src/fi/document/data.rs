//! Characters in a form other than Unicode (X.891 8.2, 8.3).

use alloc::string::String;
use alloc::vec::Vec;

/// Text or an attribute value, in a compact form. A reader gives the characters that it stands for.
///
/// The words of a list are read with single spaces between them. An empty list is empty text.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Data<'a> {
    /// Read as upper-case hexadecimal digits.
    Hex(&'a [u8]),
    /// Read as base64 with padding and no white space.
    Base64(&'a [u8]),
    /// Read as decimal numbers.
    Shorts(&'a [i16]),
    /// Read as decimal numbers.
    Ints(&'a [i32]),
    /// Read as decimal numbers.
    Longs(&'a [i64]),
    /// Read as `true` and `false`.
    Booleans(&'a [bool]),
    /// Read in the canonical form of XML Schema: `1.0E0`, `-1.5E-3`, `INF`, `NaN`.
    Floats(&'a [f32]),
    /// Read as [`Floats`](Self::Floats) are.
    Doubles(&'a [f64]),
    /// Read as lower-case hexadecimal digits in groups of 8, 4, 4, 4 and 12.
    Uuids(&'a [[u8; 16]]),
    /// Four bits for each of `0123456789-+.` and space. Other text is written as Unicode, even for
    /// an exponent, since implementations disagree on whether the alphabet has `e` or `E`.
    Numeric(&'a str),
    /// Four bits for each of `0123456789-:TZ` and space. Other text is written as Unicode.
    DateTime(&'a str),
    /// Text in an alphabet of the vocabulary. Text with other characters is written as Unicode.
    Alphabet {
        /// The characters of the alphabet, as in the vocabulary.
        alphabet: &'a str,
        /// The text.
        text: &'a str,
    },
    /// Text for an [`Algorithm`] that is both registered and in the vocabulary.
    Application {
        /// The URI of the algorithm.
        uri: &'a str,
        /// The text.
        text: &'a str,
    },
}

impl Data<'_> {
    pub(super) fn is_empty(self) -> bool {
        match self {
            Self::Hex(octets) | Self::Base64(octets) => octets.is_empty(),
            Self::Shorts(list) => list.is_empty(),
            Self::Ints(list) => list.is_empty(),
            Self::Longs(list) => list.is_empty(),
            Self::Booleans(list) => list.is_empty(),
            Self::Floats(list) => list.is_empty(),
            Self::Doubles(list) => list.is_empty(),
            Self::Uuids(list) => list.is_empty(),
            Self::Numeric(text)
            | Self::DateTime(text)
            | Self::Alphabet { text, .. }
            | Self::Application { text, .. } => text.is_empty(),
        }
    }
}

/// An application's reversible mapping between text and octets (X.891 8.3).
///
/// Register it with [`Settings::register_algorithm`](super::Settings::register_algorithm).
pub trait Algorithm: Send + Sync {
    /// Appends the octets for `text`, at least one.
    ///
    /// # Errors
    /// The reason, if the algorithm has no octets for this text.
    fn encode(&self, text: &str, octets: &mut Vec<u8>) -> Result<(), String>;

    /// Appends the text for `octets`, which come from the input unchecked.
    ///
    /// # Errors
    /// The reason, if these are not octets of the algorithm.
    fn decode(&self, octets: &[u8], text: &mut String) -> Result<(), String>;
}
