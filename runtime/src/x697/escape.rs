//! Escapes in JSON strings (RFC 8259 7).

use alloc::vec::Vec;

use crate::digits::Radix;

/// The letters of the short escapes, and the characters that they stand for. `/` needs none.
const SHORT: [(u8, u8); 8] = [
    (b'"', b'"'),
    (b'\\', b'\\'),
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b't', b'\t'),
    (b'b', 0x08),
    (b'f', 0x0C),
    (b'/', b'/'),
];

/// Whether `octet` cannot stand for itself in a string.
#[inline(always)]
pub(super) const fn is_needed(octet: u8) -> bool {
    (octet < 0x20) | (octet == b'"') | (octet == b'\\')
}

/// Appends `utf8` with the escapes that it needs.
pub(super) fn write(utf8: &[u8], output: &mut Vec<u8>) {
    for piece in utf8.split_inclusive(|&octet| is_needed(octet)) {
        let Some((&last, plain)) = piece.split_last().filter(|(last, _)| is_needed(**last)) else {
            return output.extend_from_slice(piece);
        };
        output.extend_from_slice(plain);
        if let Some(&(letter, _)) = SHORT.iter().find(|short| short.1 == last) {
            output.extend_from_slice(&[b'\\', letter]);
        } else {
            output.extend_from_slice(b"\\u00");
            Radix::Hex.spell(&[last], |digits| output.extend_from_slice(digits));
        }
    }
}

/// Why there is no escape.
pub(super) enum Fault {
    CutOff,
    Invalid(&'static str),
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
pub(super) fn read(text: &[u8]) -> Result<(char, usize), Fault> {
    const LONE: Fault = Fault::Invalid("a surrogate is not one of a pair");
    let letter = *text.get(1).ok_or(Fault::CutOff)?;
    if letter != b'u' {
        let short = SHORT.iter().find(|short| short.0 == letter);
        return Ok((short.ok_or(Fault::Invalid("JSON has no such escape"))?.1.into(), 2));
    }
    let first = code_unit(text, 2)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((character, 6));
    }
    match text.get(6..).unwrap_or_default() {
        _ if first >= 0xDC00 => Err(LONE),
        [] | [b'\\'] => Err(Fault::CutOff),
        [b'\\', b'u', ..] => match char::decode_utf16([first, code_unit(text, 8)?]).next() {
            Some(Ok(character)) => Ok((character, 12)),
            _ => Err(LONE),
        },
        _ => Err(LONE),
    }
}

fn code_unit(text: &[u8], start: usize) -> Result<u16, Fault> {
    (start..start + 4).try_fold(0, |unit, at| {
        let digit = char::from(*text.get(at).ok_or(Fault::CutOff)?).to_digit(16);
        Ok(unit << 4 | digit.ok_or(Fault::Invalid("`\\u` needs four hexadecimal digits"))? as u16)
    })
}

/// The inside of a string that the parser has checked, with each escape replaced.
pub(super) fn resolve(mut text: &[u8]) -> Vec<u8> {
    let mut utf8 = Vec::with_capacity(text.len());
    while let Some(at) = text.iter().position(|&octet| octet == b'\\')
        && let (plain, rest) = text.split_at(at)
        && let Ok((character, length)) = read(rest)
    {
        utf8.extend_from_slice(plain);
        utf8.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        text = rest.get(length..).unwrap_or_default();
    }
    utf8.extend_from_slice(text);
    utf8
}
