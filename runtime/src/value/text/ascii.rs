//! Plain ASCII, the commonest text: line feeds, and the characters from the space on.

use super::{Known, Storage, Text};

impl Text {
    /// Whether each character is a line feed, or ASCII from the space on.
    #[inline]
    pub(crate) fn is_plain_ascii(&self) -> bool {
        matches!(self.0, Storage::Heap(_, Known::PlainAscii)) || is_plain_ascii(self.as_bytes())
    }

    /// Copies a long text, if it is plain ASCII and a value of the type `kind`.
    #[cfg(feature = "xer")]
    pub(crate) fn from_plain_ascii(kind: super::TextKind, octets: &[u8]) -> Option<Self> {
        // Each piece stays in the nearest cache from its first pass to its last.
        const PIECE: usize = 8192;
        let mut text = alloc::string::String::with_capacity(octets.len());
        for piece in octets.chunks(PIECE) {
            text.push_str(super::from_utf8(piece).ok().filter(|_| is_plain_ascii(piece))?);
        }
        kind.check_str(&text).ok().map(|()| Self(Storage::Heap(text, Known::PlainAscii)))
    }
}

#[inline]
fn is_plain_ascii(octets: &[u8]) -> bool {
    let least = match octets.len() {
        ..8 => octets.iter().copied().map(rank).fold(u8::MAX, u8::min),
        8..16 => least_rank::<8>(octets),
        16..256 => least_rank::<16>(octets),
        256.. => least_rank_of_many(octets),
    };
    least >= rank(b'\n')
}

/// An order in which the plain octets come last. Flipping the top bit puts ASCII last, and flipping
/// the low ones puts the line feed last among its control characters.
#[inline(always)]
const fn rank(octet: u8) -> u8 {
    octet ^ 0x80 ^ (b'\n' ^ 0x1F)
}

/// Takes several vectors at a step, so that the loop itself costs little.
#[inline(never)]
fn least_rank_of_many(octets: &[u8]) -> u8 {
    least_rank::<128>(octets)
}

/// For `N` octets or more. The last block overlaps the others, so that none is left over.
#[inline(always)]
fn least_rank<const N: usize>(octets: &[u8]) -> u8 {
    let mut least = octets.last_chunk::<N>().map_or([0; N], |last| last.map(rank));
    for block in octets.as_chunks::<N>().0 {
        for (least, &octet) in least.iter_mut().zip(block) {
            *least = rank(octet).min(*least);
        }
    }
    least.into_iter().fold(u8::MAX, u8::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sees_each_octet() {
        assert!(is_plain_ascii(b""));
        for length in [1, 7, 8, 15, 16, 33, 255, 256, 300] {
            for (octet, place) in
                (0..=u8::MAX).flat_map(|it| [0, length / 2, length - 1].map(|at| (it, at)))
            {
                let mut text = alloc::vec![b'a'; length];
                text[place] = octet;
                let expected = matches!(octet, b'\n' | b' '..=0x7F);
                assert_eq!(is_plain_ascii(&text), expected, "{octet:#04X} at {place} of {length}");
            }
        }
    }
}
