//! Numbers, bits, octets and object identifiers from their text (X.680 12, X.693 17.8, 17.9, 21).

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::descriptor::{Kind, RealForm, Whitespace, Xml};
use crate::digits;
use crate::value::well_known_arc;
use crate::xml::read::{Excerpt, is_space, trim};
use crate::{BitString, Error, Integer, ObjectIdentifier, OctetString, Real, RelativeOid, Result};

#[cold]
pub(super) fn expected(what: &str, text: &str) -> Error {
    Error::malformed(format_args!("expected {what}, found \"{}\"", Excerpt(text.as_bytes())))
}

/// Only MODIFIED-ENCODINGS allows a plus sign, leading zeros and minus zero.
pub(super) fn integer(text: &str, is_modified: bool) -> Result<Integer> {
    let is_padded = matches!(text.as_bytes(), [b'+', ..] | [b'0', _, ..] | [b'-', b'0', ..]);
    let number = text.parse().ok().filter(|_| is_modified || !is_padded);
    number.ok_or_else(|| expected("an INTEGER", text))
}

pub(super) fn real(text: &str, allows_words: bool, xml: &Xml, form: RealForm) -> Result<Real> {
    let is_allowed = match text.strip_prefix('-').unwrap_or(text).as_bytes() {
        _ if xml.decimal => !text.bytes().any(|octet| octet.is_ascii_alphabetic()),
        b"INF" | b"NaN" => allows_words,
        _ if xml.modified => true,
        unsigned => unsigned.first().is_some_and(u8::is_ascii_digit) && !has_padded_exponent(text),
    };
    let what = if xml.decimal { "a decimal number without an exponent" } else { "a REAL" };
    let value = text.parse::<Real>().ok().filter(|_| is_allowed);
    let value = value.ok_or_else(|| expected(what, text))?;
    if xml.decimal && value == Real::MINUS_ZERO {
        return Ok(Real::ZERO);
    }
    value.in_form(form).ok_or_else(digits::real_too_large)
}

/// X.680 12.9 forbids this, and MODIFIED-ENCODINGS allows it (X.693 17.9.3).
fn has_padded_exponent(text: &str) -> bool {
    let exponent = text.split_once(['e', 'E']).map_or("", |(_, exponent)| exponent);
    matches!(exponent.trim_start_matches(['+', '-']).as_bytes(), [b'0', _, ..])
}

pub(super) fn bits(text: &str) -> Result<BitString> {
    let bit = |digit| matches!(digit, b'0' | b'1').then_some(digit == b'1');
    let bits: Option<_> = text.bytes().filter(|&octet| !is_space(octet)).map(bit).collect();
    bits.ok_or_else(|| expected("binary digits", text))
}

/// Without MODIFIED-ENCODINGS, a last digit of 0 may be left out (X.680 23), and there may be white
/// space between digits (X.693 10.2.7 h).
pub(super) fn hex(text: &str, is_modified: bool) -> Result<Vec<u8>> {
    let read =
        digits::read_hex(trim(text).bytes().filter(|&octet| is_modified || !is_space(octet)));
    let (mut octets, high) = read.ok_or_else(|| expected("hexadecimal digits", text))?;
    if high.is_some() && is_modified {
        return Err(expected("an even number of hexadecimal digits", text));
    }
    octets.extend(high);
    Ok(octets)
}

/// RFC 2045 6.8, with white space anywhere.
pub(super) fn base64(text: &str) -> Result<Vec<u8>> {
    let mut octets = Vec::with_capacity(text.len() / 4 * 3);
    let (mut group, mut digits, mut padding) = (0u32, 0, 0);
    for character in text.bytes().filter(|&octet| !is_space(octet)) {
        let digit = match character {
            b'=' if digits >= 2 => {
                padding += 1;
                0
            }
            _ if padding > 0 => return Err(expected("base64", text)),
            b'A'..=b'Z' => character - b'A',
            b'a'..=b'z' => character - b'a' + 26,
            b'0'..=b'9' => character - b'0' + 52,
            b'+' => 62,
            b'/' => 63,
            _ => return Err(expected("base64", text)),
        };
        (group, digits) = (group << 6 | u32::from(digit), (digits + 1) % 4);
        if digits == 0 {
            octets.extend(group.to_be_bytes().iter().skip(1).take(3 - padding));
        }
    }
    if digits == 0 { Ok(octets) } else { Err(expected("base64 in groups of four", text)) }
}

/// The contents octets of an object identifier of this kind, in any form of X.680 32.3 and 33.3.
pub(super) fn oid(text: &str, kind: Kind) -> Result<OctetString> {
    let is_relative = kind == Kind::RelativeOid;
    let dotted = match text.contains(char::is_alphabetic) {
        true => Cow::Owned(arc_numbers(text, is_relative).ok_or_else(|| expected("arcs", text))?),
        false => Cow::Borrowed(text),
    };
    Ok(match is_relative {
        true => dotted.parse::<RelativeOid>()?.octets().clone(),
        false => dotted.parse::<ObjectIdentifier>()?.octets().clone(),
    })
}

fn arc_numbers(text: &str, is_relative: bool) -> Option<String> {
    let is_identifier = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_lowercase())
            && name.split('-').all(|word| !word.is_empty())
            && name.bytes().all(|octet| octet.is_ascii_alphanumeric() || octet == b'-')
    };
    let (mut numbers, mut parent) = (Vec::new(), Vec::new());
    for arc in text.split('.') {
        let number = match arc.strip_suffix(')').and_then(|arc| arc.split_once('(')) {
            Some((name, number)) => is_identifier(name).then(|| number.to_string())?,
            None if is_identifier(arc) && !is_relative => well_known_arc(&parent, arc)?.to_string(),
            None => arc.to_string(),
        };
        parent.push(number.parse().unwrap_or(i64::MAX));
        numbers.push(number);
    }
    Some(numbers.join("."))
}

/// X.693 39.3.
pub(super) fn apply_whitespace(utf8: &[u8], whitespace: Whitespace) -> Cow<'_, [u8]> {
    match whitespace {
        Whitespace::Replace if utf8.iter().any(|&octet| octet != b' ' && is_space(octet)) => {
            utf8.iter().map(|&octet| if is_space(octet) { b' ' } else { octet }).collect()
        }
        Whitespace::Collapse if utf8.iter().fold(false, |any, &octet| any | (octet <= b' ')) => {
            let words = utf8.split(|&octet| is_space(octet)).filter(|word| !word.is_empty());
            Cow::Owned(words.collect::<Vec<_>>().join(&b' '))
        }
        _ => Cow::Borrowed(utf8),
    }
}
