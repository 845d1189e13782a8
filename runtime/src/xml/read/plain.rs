//! Finds where character data stops standing for itself.

use crate::xml::scan::has_any;

const BLOCK: usize = 32;

/// Whether `octet` may start markup, a reference, `]]>`, a line end to change, or a character that
/// XML lacks.
#[inline(always)]
const fn needs_care(octet: u8) -> bool {
    let is_control = (octet < b' ') & (octet.wrapping_sub(b'\t') > 1);
    is_control | (octet == b'<') | (octet == b'&') | (octet == b']') | (octet == 0xEF)
}

/// How many octets at the start of `input` stand for themselves in character data. The search may
/// stop after `most`.
#[inline(always)]
pub(super) fn plain_length(input: &[u8], most: usize) -> usize {
    // Most values are short, and end at a tag.
    if let [first, second, ..] = input.as_chunks().0 {
        let length = match first_unusual(first) {
            8 => 8 + first_unusual(second),
            length => length,
        };
        if input.get(length) == Some(&b'<') {
            return length;
        }
    } else if input.is_empty() {
        return 0;
    }
    long_plain_length(input, most)
}

/// The index of the first octet that needs care or is a tab or line feed; 8 if there is none.
#[inline(always)]
fn first_unusual(chunk: &[u8; 8]) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    // Exact up to the first octet that it flags, which is all that is used.
    let below = |word: u64, bound: u64| word.wrapping_sub(ONES * bound) & !word & (ONES << 7);
    let word = u64::from_le_bytes(*chunk);
    let equal = |octet: u8| below(word ^ (ONES * u64::from(octet)), 1);
    let flags = below(word, 0x20) | equal(b'<') | equal(b'&') | equal(b']') | equal(0xEF);
    flags.trailing_zeros() as usize / 8
}

#[inline(never)]
fn long_plain_length(input: &[u8], most: usize) -> usize {
    let input = input.get(..most).unwrap_or(input);
    let blocks = input.as_chunks::<BLOCK>().0.iter();
    let mut length = BLOCK * blocks.take_while(|block| !has_any(*block, needs_care)).count();
    while let Some(chunk) = input.get(length..).and_then(<[u8]>::first_chunk) {
        let usual = first_unusual(chunk);
        length += usual;
        match chunk.get(usual) {
            None => {}
            Some(b'\t' | b'\n') => length += 1,
            Some(_) => return length,
        }
    }
    length + input.iter().skip(length).take_while(|&&octet| !needs_care(octet)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stops_at_the_first_octet_that_needs_care() {
        let places = [0, 7, 8, 15, 16, BLOCK - 1, BLOCK, 3 * BLOCK, 3 * BLOCK + 11];
        for (octet, place) in (0..=u8::MAX).flat_map(|octet| places.map(|place| (octet, place))) {
            let mut text = b"ab\n".repeat(BLOCK + 4);
            text[place] = octet;
            let expected = if needs_care(octet) { place } else { text.len() };
            assert_eq!(plain_length(&text, usize::MAX), expected, "{octet:#04X} at {place}");
        }
    }
}
