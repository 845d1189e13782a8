//! What a tag is called, and what the contents of a primitive encoding mean.

use asn1c_rs_runtime::__private::{Class, Tag, TextKind, read_text_contents};
use asn1c_rs_runtime::{Integer, ObjectIdentifier, Real, RelativeOid, ber};

use crate::notation::{self, is_unsafe_to_show};

const BOOLEAN: u32 = 1;
const INTEGER: u32 = 2;
pub(super) const BIT_STRING: u32 = 3;
pub(super) const OCTET_STRING: u32 = 4;
const NULL: u32 = 5;
const OBJECT_IDENTIFIER: u32 = 6;
const REAL: u32 = 9;
const ENUMERATED: u32 = 10;
const RELATIVE_OID: u32 = 13;

/// How much of a long value is shown.
const SHORT_OCTETS: usize = 32;
const SHORT_CHARACTERS: usize = 80;

/// A longer INTEGER is a key or a serial number, which people know in hexadecimal.
const DECIMAL_OCTETS: usize = 8;
/// A longer object identifier or REAL is not worth its conversion to decimal.
const NUMERIC_OCTETS: usize = 127;
/// More bits than this are shown in hexadecimal.
const BINARY_OCTETS: usize = 4;

fn universal(tag: Tag) -> Option<u32> {
    (tag.class() == Class::Universal).then(|| tag.number())
}

/// Whether `tag` is that of a built-in type, and `contents` are a value of it.
pub(super) fn is_sound(tag: Tag, contents: &[u8]) -> bool {
    universal(tag) == Some(OCTET_STRING)
        || matches!(Style { full: false }.decoded(tag, contents), Some(Ok(_)))
}

/// How values are shown.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Whether long ones are shown whole.
    pub(super) full: bool,
}

impl Style {
    pub(super) fn value(self, tag: Tag, contents: &[u8]) -> String {
        match self.decoded(tag, contents) {
            Some(Ok(value)) => value,
            Some(Err(reason)) => {
                format!("{} (invalid: {reason})", self.guess(contents)).trim_start().to_owned()
            }
            None => self.guess(contents),
        }
    }

    /// `None` if the tag does not say how to read the contents.
    fn decoded(self, tag: Tag, contents: &[u8]) -> Option<Result<String, String>> {
        let is_short = contents.len() <= NUMERIC_OCTETS;
        Some(match (universal(tag)?, contents) {
            (BOOLEAN, [0]) => Ok("FALSE".into()),
            (BOOLEAN, [_]) => Ok("TRUE".into()),
            (BOOLEAN, _) => Err("expected one octet".into()),
            (NULL, []) => Ok(String::new()),
            (NULL, _) => Err("expected no octets".into()),
            (INTEGER | ENUMERATED, []) => Err("expected an octet or more".into()),
            (INTEGER | ENUMERATED, [0, ..0x80, ..] | [0xFF, 0x80..=0xFF, ..]) => {
                Err("the first octet is padding".into())
            }
            (INTEGER | ENUMERATED, _) if contents.len() <= DECIMAL_OCTETS => {
                Ok(Integer::from_signed_bytes_be(contents).to_string())
            }
            (INTEGER | ENUMERATED, _) => Ok(self.hex(contents)),
            (BIT_STRING, [0]) => Ok("''B".into()),
            (BIT_STRING, [unused @ ..8, octets @ ..]) if !octets.is_empty() => {
                Ok(self.bits(octets, *unused))
            }
            (BIT_STRING, _) => Err("the count of unused bits is missing or too large".into()),
            (OBJECT_IDENTIFIER, _) if is_short => shown(ObjectIdentifier::from_contents(contents)),
            (RELATIVE_OID, _) if is_short => shown(RelativeOid::from_contents(contents)),
            (REAL, _) if is_short => {
                let encoding = [&[REAL as u8, contents.len() as u8], contents].concat();
                let real = ber::from_slice::<Real>(&encoding);
                real.map(|it| number(&it)).map_err(|error| error.message().to_owned())
            }
            (number, _) => read_text_contents(TextKind::from_tag_number(number)?, contents)
                .map(|text| self.quoted(text.as_str()))
                .map_err(|error| error.message().to_owned()),
        })
    }

    /// Text if the octets look like it. One or two may as well be a number, so both are shown.
    fn guess(self, contents: &[u8]) -> String {
        match str::from_utf8(contents) {
            Ok("") => String::new(),
            Ok(text) if !text.contains(is_unsafe_to_show) => match contents.len() {
                ..3 => format!("{} {}", self.hex(contents), self.quoted(text)),
                _ => self.quoted(text),
            },
            _ => self.hex(contents),
        }
    }

    fn bits(self, octets: &[u8], unused: u8) -> String {
        if octets.len() <= BINARY_OCTETS {
            let mut digits: String = octets.iter().map(|octet| format!("{octet:08b}")).collect();
            digits.truncate(digits.len() - usize::from(unused));
            return format!("'{digits}'B");
        }
        match unused {
            0 => self.hex(octets),
            _ => format!("{} (unused bits: {unused})", self.hex(octets)),
        }
    }

    fn hex(self, octets: &[u8]) -> String {
        let count = if self.full { usize::MAX } else { SHORT_OCTETS };
        let digits: String = octets.iter().take(count).map(|it| format!("{it:02X}")).collect();
        format!("'{digits}'H{}", if octets.len() > count { "..." } else { "" })
    }

    fn quoted(self, text: &str) -> String {
        let (mut characters, mut shown) = (text.chars(), String::from('"'));
        for character in
            characters.by_ref().take(if self.full { usize::MAX } else { SHORT_CHARACTERS })
        {
            match character {
                '"' | '\\' => shown.extend(['\\', character]),
                _ if is_unsafe_to_show(character) => shown.extend(character.escape_default()),
                _ => shown.push(character),
            }
        }
        shown + if characters.next().is_some() { "\"..." } else { "\"" }
    }
}

fn shown(result: Result<impl ToString, impl ToString>) -> Result<String, String> {
    result.map(|value| value.to_string()).map_err(|invalid| invalid.to_string())
}

/// A number in base 2 is given in decimal where that is short.
fn number(real: &Real) -> String {
    match real.parts() {
        Some((_, 2, -32..=32)) => real.to_string(),
        _ => notation::real(real),
    }
}
