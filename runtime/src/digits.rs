//! Numbers and octets as characters, for XML and JSON.

use alloc::vec::Vec;

use crate::Error;

/// How octets are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radix {
    /// Two upper-case digits for each.
    Hex,
    /// RFC 2045 6.8, without line ends.
    #[cfg_attr(not(feature = "xer"), expect(dead_code))]
    Base64,
}

impl Radix {
    /// Gives `write` the digits, a piece at a time.
    pub(crate) fn spell(self, octets: &[u8], mut write: impl FnMut(&[u8])) {
        let mut digits = [0; 96];
        for piece in octets.chunks(48) {
            let length = match self {
                Self::Hex => hex(piece, &mut digits),
                Self::Base64 => base64(piece, &mut digits),
            };
            write(&digits[..length]);
        }
    }
}

#[inline]
fn hex(octets: &[u8], digits: &mut [u8]) -> usize {
    let digit = |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'A' - 10 };
    for (pair, &octet) in digits.as_chunks_mut().0.iter_mut().zip(octets) {
        *pair = [digit(octet >> 4), digit(octet & 15)];
    }
    octets.len() * 2
}

#[inline]
fn base64(octets: &[u8], digits: &mut [u8]) -> usize {
    const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (quad, group) in digits.as_chunks_mut::<4>().0.iter_mut().zip(octets.chunks(3)) {
        let octet = |index: usize| usize::from(group.get(index).copied().unwrap_or(0));
        let bits = octet(0) << 16 | octet(1) << 8 | octet(2);
        *quad = core::array::from_fn(|place| {
            if place <= group.len() { ALPHABET[bits >> (18 - 6 * place) & 63] } else { b'=' }
        });
    }
    octets.len().div_ceil(3) * 4
}

/// Spells `number` at the end of `room`, and gives that part.
#[inline]
pub(crate) fn decimal(number: i64, room: &mut [u8; 20]) -> &[u8] {
    let (mut rest, mut start) = (number.unsigned_abs(), room.len());
    loop {
        start -= 1;
        room[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            break;
        }
    }
    if number < 0 {
        start -= 1;
        room[start] = b'-';
    }
    &room[start..]
}

/// The octets that hexadecimal digits spell, and the high half of another if a digit is left over.
#[inline]
pub(crate) fn read_hex(digits: impl Iterator<Item = u8>) -> Option<(Vec<u8>, Option<u8>)> {
    let (mut octets, mut high) = (Vec::with_capacity(digits.size_hint().1.unwrap_or(0) / 2), None);
    for digit in digits {
        let digit = char::from(digit).to_digit(16)? as u8;
        match high.take() {
            Some(high) => octets.push(high | digit),
            None => high = Some(digit << 4),
        }
    }
    Some((octets, high))
}

/// The error for a numeral that has no value in the form of its REAL type.
#[cold]
pub(crate) fn real_too_large() -> Error {
    Error::constraint("the REAL is too large for its type")
}
