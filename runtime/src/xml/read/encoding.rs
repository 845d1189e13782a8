//! Character encodings, and the XML declaration that names one (XML 1.0 2.8, 4.3.3, annex F).

use alloc::string::String;

use xmlparser::{Token, Tokenizer};

#[cfg(feature = "code-pages")]
use super::code_page::CodePage;
use super::markup::{self, Markup};
use super::{Excerpt, is_space};
use crate::{Error, Result};

/// The encodings that can be read.
pub(super) enum Encoding {
    Utf8,
    Utf16Be,
    Utf16Le,
    Latin1,
    Windows1252,
    Ascii,
    #[cfg(feature = "code-pages")]
    CodePage(alloc::boxed::Box<CodePage>),
    /// One with this name, of which only the part that is ASCII can be read.
    Unknown(String),
}

/// The text at the start of some input.
pub(super) struct Decoded {
    pub(super) text: String,
    /// How many octets it takes.
    pub(super) length: usize,
    /// Whether octets that are no character stopped it.
    pub(super) is_stuck: bool,
}

const NAMES: [(Encoding, &[&str]); 4] = [
    (Encoding::Utf8, &["UTF-8", "UTF8"]),
    (Encoding::Latin1, &["ISO-8859-1", "ISO_8859-1", "ISO8859-1", "latin1"]),
    (Encoding::Windows1252, &["windows-1252", "cp1252"]),
    (Encoding::Ascii, &["US-ASCII", "ASCII", "ANSI_X3.4-1968"]),
];

/// Parts of the names of encodings in which the octets of ASCII mean something else.
const UNLIKE_ASCII: [&str; 8] =
    ["UTF16", "UTF32", "UTF7", "UCS", "UNICODE", "EBCDIC", "HZGB", "ISO646"];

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
        if let Some((encoding, _)) = NAMES.into_iter().find(|(_, names)| has_name(names)) {
            return Ok(encoding);
        }
        let letters = name.replace(['-', '_'], "").to_ascii_uppercase();
        if UNLIKE_ASCII.iter().any(|part| letters.contains(part)) {
            return Err(Error::malformed(format_args!(
                "the document is declared as {}, but starts as ASCII, and that encoding cannot be \
                 read as such",
                Excerpt(name.as_bytes())
            )));
        }
        #[cfg(feature = "code-pages")]
        if let Some(page) = CodePage::named(name) {
            return Ok(Self::CodePage(page.into()));
        }
        Ok(Self::Unknown(name.into()))
    }

    /// The error for octets that stop the decoding.
    #[cold]
    pub(super) fn fault(&self) -> Error {
        let Self::Unknown(name) = self else {
            return Error::malformed("these octets are no character in the document's encoding");
        };
        let remedy = match cfg!(feature = "code-pages") {
            true => "that encoding is not known, so convert the document to UTF-8",
            false => "to read code pages, turn on the feature `code-pages` of asn1c-rs-runtime",
        };
        let name = Excerpt(name.as_bytes());
        Error::malformed(format_args!(
            "the document is declared as {name}, and these octets are not ASCII; {remedy}"
        ))
    }

    /// Decodes the start of `input`, which follows the octets that have become text.
    pub(super) fn decode(&mut self, input: &[u8]) -> Decoded {
        let from_windows = |octet: u8| {
            let special = WINDOWS_1252.get(usize::from(octet.wrapping_sub(0x80)));
            special.copied().unwrap_or(octet.into())
        };
        let (text, is_stuck) = match self {
            Self::Utf8 => {
                let valid = input.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                (valid.into(), str::from_utf8(input).is_err_and(|it| it.error_len().is_some()))
            }
            Self::Utf16Be => decode_utf16(input, u16::from_be_bytes),
            Self::Utf16Le => decode_utf16(input, u16::from_le_bytes),
            Self::Latin1 => (decode_octets(input, char::from), false),
            Self::Windows1252 => (decode_octets(input, from_windows), false),
            #[cfg(feature = "code-pages")]
            Self::CodePage(page) => return page.decode(input),
            Self::Ascii | Self::Unknown(_) => {
                let ascii = input.iter().copied().take_while(u8::is_ascii);
                (ascii.map(char::from).collect(), !input.is_ascii())
            }
        };
        Decoded { length: self.length_of(&text), text, is_stuck }
    }

    /// Says that the first `length` bytes of the decoded text are no longer held.
    #[cfg(all(feature = "fi", feature = "std"))]
    #[cfg_attr(not(feature = "code-pages"), allow(unused_variables))]
    pub(super) fn forget(&mut self, length: usize) {
        #[cfg(feature = "code-pages")]
        if let Self::CodePage(page) = self {
            page.forget(length);
        }
    }

    /// How many octets `text` came from, which is a start of the decoded text.
    pub(super) fn length_of(&self, text: &str) -> usize {
        match self {
            Self::Utf8 | Self::Ascii | Self::Unknown(_) => text.len(),
            #[cfg(feature = "code-pages")]
            Self::CodePage(page) => page.length_of(text.len()),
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
