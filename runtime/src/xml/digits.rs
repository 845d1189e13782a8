//! Numbers and octets as characters.

/// How octets are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radix {
    /// Two upper-case digits for each.
    Hex,
    /// RFC 2045 6.8, without line ends.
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
