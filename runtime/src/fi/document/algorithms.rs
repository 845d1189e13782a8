//! The built-in encoding algorithms (X.891 10).

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{UpperExp, Write};

use crate::digits::{Radix, decimal};
use crate::{Error, Result};

pub(super) const HEX: u32 = 1;
pub(super) const BASE64: u32 = 2;
pub(super) const SHORT: u32 = 3;
pub(super) const INT: u32 = 4;
pub(super) const LONG: u32 = 5;
pub(super) const BOOLEAN: u32 = 6;
pub(super) const FLOAT: u32 = 7;
pub(super) const DOUBLE: u32 = 8;
pub(super) const UUID: u32 = 9;
pub(super) const CDATA: u32 = 10;

/// Appends the text for `octets`, for an algorithm before [`CDATA`].
pub(super) fn decode(index: u32, octets: &[u8], text: &mut String) -> Result<()> {
    match index {
        HEX | BASE64 => {
            let radix = if index == HEX { Radix::Hex } else { Radix::Base64 };
            radix.spell(octets, |digits| ascii(digits, text));
            Ok(())
        }
        SHORT => words(octets, text, |it, text| integer(i16::from_be_bytes(it).into(), text)),
        INT => words(octets, text, |it, text| integer(i32::from_be_bytes(it).into(), text)),
        LONG => words(octets, text, |it, text| integer(i64::from_be_bytes(it), text)),
        BOOLEAN => booleans(octets, text),
        FLOAT => words(octets, text, |it, text| float(f32::from_be_bytes(it), text)),
        DOUBLE => words(octets, text, |it, text| float(f64::from_be_bytes(it), text)),
        _ => words(octets, text, uuid),
    }
}

fn ascii(digits: &[u8], text: &mut String) {
    text.push_str(str::from_utf8(digits).unwrap_or_default());
}

fn words<const N: usize>(
    octets: &[u8],
    text: &mut String,
    spell: fn([u8; N], &mut String),
) -> Result<()> {
    let (words, []) = octets.as_chunks() else {
        return Err(Error::malformed(format_args!("{} octets are not words of {N}", octets.len())));
    };
    for &word in words {
        spell(word, text);
        text.push(' ');
    }
    text.pop();
    Ok(())
}

fn integer(number: i64, text: &mut String) {
    ascii(decimal(number, &mut [0; 20]), text);
}

/// The canonical form of XML Schema (10.8), with the fewest digits that give the same value.
fn float<F: UpperExp + Into<f64> + Copy>(number: F, text: &mut String) {
    match number.into() {
        f64::INFINITY => text.push_str("INF"),
        f64::NEG_INFINITY => text.push_str("-INF"),
        _ => {
            let start = text.len();
            // Writing to a `String` cannot fail.
            let _ = write!(text, "{number:E}");
            if let Some(exponent) = text[start..].find('E')
                && !text[start..].contains('.')
            {
                text.insert_str(start + exponent, ".0");
            }
        }
    }
}

fn uuid(octets: [u8; 16], text: &mut String) {
    for (at, octet) in octets.into_iter().enumerate() {
        if matches!(at, 4 | 6 | 8 | 10) {
            text.push('-');
        }
        text.extend(
            [octet >> 4, octet & 15].into_iter().filter_map(|it| char::from_digit(it.into(), 16)),
        );
    }
}

/// The first four bits count those at the end that are unused (10.7).
fn booleans(octets: &[u8], text: &mut String) -> Result<()> {
    let unused = octets.first().map_or(0, |first| first >> 4);
    let count = octets.len().saturating_mul(8).saturating_sub(4 + usize::from(unused));
    if unused > 7 || count == 0 || octets.last().is_some_and(|last| last & ((1 << unused) - 1) != 0)
    {
        return Err(Error::malformed("a list of booleans is padded with at most seven 0 bits"));
    }
    let bits = octets.iter().flat_map(|octet| (0..8).map(move |at| octet << at & 0x80 != 0));
    text.extend(bits.skip(4).take(count).map(|bit| if bit { "true " } else { "false " }));
    text.pop();
    Ok(())
}

/// Appends the octets for `values`, of which there is at least one.
pub(super) fn encode_booleans(values: &[bool], out: &mut Vec<u8>) {
    let (start, bits) = (out.len(), values.len() + 4);
    out.resize(start + bits.div_ceil(8), 0);
    out[start] = ((bits.next_multiple_of(8) - bits) as u8) << 4;
    for (at, &value) in (4..).zip(values) {
        out[start + at / 8] |= u8::from(value) << (7 - at % 8);
    }
}
