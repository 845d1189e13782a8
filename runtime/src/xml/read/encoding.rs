//! Character encodings, and the XML declaration that names one (XML 1.0 2.8, 4.3.3, annex F).

use alloc::string::String;

use xmlparser::{Token, Tokenizer};

use super::markup::{self, Markup};
use super::{Excerpt, is_space};
use crate::{Error, Result};

/// The encodings that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf16Be,
    Utf16Le,
    Latin1,
    Windows1252,
    Ascii,
}

const NAMES: [(Encoding, &[&str]); 4] = [
    (Encoding::Utf8, &["UTF-8", "UTF8"]),
    (Encoding::Latin1, &["ISO-8859-1", "ISO_8859-1", "ISO8859-1", "latin1"]),
    (Encoding::Windows1252, &["windows-1252", "cp1252"]),
    (Encoding::Ascii, &["US-ASCII", "ASCII"]),
];

const BYTE_ORDER_MARKS: [(Encoding, &[u8]); 3] = [
    (Encoding::Utf8, b"\xEF\xBB\xBF"),
    (Encoding::Utf16Be, b"\xFE\xFF"),
    (Encoding::Utf16Le, b"\xFF\xFE"),
];

/// What windows-1252 has at 0x80 to 0x9F. Its five gaps read as the C1 controls, as on Windows.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

impl Encoding {
    /// The encoding of `input`, and the length of its byte-order mark. A mark overrules the
    /// declaration (RFC 7303 3.2).
    pub(super) fn detect(input: &[u8]) -> Result<(Self, usize)> {
        for (encoding, mark) in BYTE_ORDER_MARKS {
            if input.starts_with(mark) {
                return Ok((encoding, mark.len()));
            } else if mark.starts_with(input) {
                return Err(markup::incomplete(input));
            }
        }
        let encoding = match input {
            [0] => return Err(markup::incomplete(input)),
            [0, b'<', ..] => Self::Utf16Be,
            [b'<', 0, ..] => Self::Utf16Le,
            _ => declaration(input)?.0.map_or(Ok(Self::Utf8), |name| Self::named(&name))?,
        };
        Ok((encoding, 0))
    }

    fn named(name: &str) -> Result<Self> {
        let has_name = |names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(name));
        let found = NAMES.iter().find(|(_, names)| has_name(names));
        found.map(|(encoding, _)| *encoding).ok_or_else(|| {
            Error::malformed(format_args!(
                "the document is declared as {}, but is not in UTF-16, and the other encodings \
                 that can be read are UTF-8, ISO-8859-1, windows-1252 and US-ASCII",
                Excerpt(name.as_bytes())
            ))
        })
    }

    /// The text at the start of `input`, and whether octets that are no character stopped it.
    pub(super) fn decode(self, input: &[u8]) -> (String, bool) {
        let from_windows = |octet: u8| {
            let special = WINDOWS_1252.get(usize::from(octet.wrapping_sub(0x80)));
            special.copied().unwrap_or(octet.into())
        };
        match self {
            Self::Utf8 => {
                let valid = input.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                (valid.into(), str::from_utf8(input).is_err_and(|it| it.error_len().is_some()))
            }
            Self::Utf16Be => decode_utf16(input, u16::from_be_bytes),
            Self::Utf16Le => decode_utf16(input, u16::from_le_bytes),
            Self::Latin1 => (decode_octets(input, char::from), false),
            Self::Windows1252 => (decode_octets(input, from_windows), false),
            Self::Ascii => {
                let ascii = input.iter().copied().take_while(u8::is_ascii);
                (ascii.map(char::from).collect(), !input.is_ascii())
            }
        }
    }

    /// How many octets `text` takes in this encoding.
    pub(super) fn length_of(self, text: &str) -> usize {
        match self {
            Self::Utf8 | Self::Ascii => text.len(),
            Self::Utf16Be | Self::Utf16Le => 2 * text.encode_utf16().count(),
            Self::Latin1 | Self::Windows1252 => text.chars().count(),
        }
    }
}

/// For an encoding that has an octet for each character, and agrees with ASCII.
fn decode_octets(input: &[u8], character: impl Fn(u8) -> char) -> String {
    let mut text = String::with_capacity(input.len());
    for block in input.chunks(64) {
        match str::from_utf8(block) {
            Ok(ascii) if ascii.is_ascii() => text.push_str(ascii),
            _ => text.extend(block.iter().map(|&octet| character(octet))),
        }
    }
    text
}

fn decode_utf16(input: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let mut units = input.as_chunks().0;
    if let [whole @ .., last] = units
        && (0xD800..0xDC00).contains(&unit(*last))
    {
        units = whole;
    }
    let mut text = String::with_capacity(units.len());
    let mut characters = char::decode_utf16(units.iter().copied().map(unit));
    let is_invalid = characters.any(|character| character.map(|it| text.push(it)).is_err());
    (text, is_invalid)
}

/// The encoding that the XML declaration at the start of `input` names, unless it is absent or
/// plainly UTF-8, and the declaration's length.
pub(super) fn declaration(input: &[u8]) -> Result<(Option<String>, usize)> {
    const USUAL: [&[u8]; 4] = [
        br#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#,
        br#"<?xml version="1.0" encoding="UTF-8"?>"#,
        br#"<?xml version="1.0" encoding="utf-8"?>"#,
        br#"<?xml version="1.0"?>"#,
    ];
    if let Some(usual) = USUAL.iter().find(|usual| input.starts_with(usual)) {
        return Ok((None, usual.len()));
    }
    Declaration::read(input).map(|declaration| (declaration.encoding, declaration.length))
}

/// What an XML declaration says.
#[derive(Default)]
#[cfg_attr(not(all(feature = "fi", feature = "std")), allow(dead_code))]
pub(super) struct Declaration {
    pub(super) version: Option<String>,
    encoding: Option<String>,
    pub(super) standalone: Option<bool>,
    pub(super) length: usize,
}

impl Declaration {
    /// Reads the one at the start of `input`. Where there is none, it is empty.
    pub(super) fn read(input: &[u8]) -> Result<Self> {
        if !matches!(input.strip_prefix(b"<?xml"), Some(&[next, ..]) if is_space(next)) {
            return Ok(Self::default());
        }
        let markup = Markup::at(input, 0)?;
        // The tokenizer knows a declaration only by a space after its name.
        let text = ["<?xml ", markup.text.get("<?xml ".len()..).unwrap_or_default()].concat();
        match Tokenizer::from(text.as_str()).next() {
            Some(Ok(Token::Declaration { version, encoding, standalone, .. }))
                if version.as_str() != "1."
                    && encoding.is_none_or(|name| name.starts_with(char::is_alphabetic)) =>
            {
                Ok(Self {
                    version: Some(version.as_str().into()),
                    encoding: encoding.map(|name| name.as_str().into()),
                    standalone,
                    length: markup.end(),
                })
            }
            _ => Err(Error::malformed("the XML declaration is not well-formed").at(0)),
        }
    }
}
