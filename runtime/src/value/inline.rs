//! The buffer in which short strings live without an allocation.

use alloc::vec::Vec;

/// Enough for a SHA-256 digest, and for nearly every name and object identifier.
pub(super) const CAPACITY: usize = 32;

macro_rules! lengths {
    ($($name:ident)*) => {
        /// A length up to [`CAPACITY`], in a whole word whose other values are the tags of the
        /// enums around it. So a string moves as aligned words; with a length of one byte the
        /// processor stalls on each move.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(usize)]
        enum Length { $($name),* }

        impl Length {
            #[inline(always)]
            const fn new(length: usize) -> Option<Self> {
                $(if length == Self::$name as usize {
                    return Some(Self::$name);
                })*
                None
            }
        }
    };
}

lengths!(
    L0 L1 L2 L3 L4 L5 L6 L7 L8 L9 L10 L11 L12 L13 L14 L15 L16 L17 L18 L19 L20 L21 L22 L23 L24 L25
    L26 L27 L28 L29 L30 L31 L32
);

/// Up to [`CAPACITY`] octets. Those past the length are zero, so equal strings are equal
/// throughout, and none holds a part of what followed it in the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Inline {
    len: Length,
    buffer: [u8; CAPACITY],
}

/// Ones and then zeros. The part from `CAPACITY - len` on is the mask for `len` octets.
static MASKS: [[u8; CAPACITY]; 2] = [[0xFF; CAPACITY], [0; CAPACITY]];

/// A word with `octet` in each place.
pub(super) const fn each(octet: u8) -> u64 {
    u64::from_ne_bytes([octet; 8])
}

/// `short`, and then anything. It stores whole words, since a load waits for narrower stores.
#[inline(never)]
fn padded(short: &[u8]) -> [u8; CAPACITY] {
    let (whole, rest) = short.as_chunks();
    let partial = match short.last_chunk() {
        Some(last) => u64::from_le_bytes(*last).wrapping_shr(8 * (8 - rest.len() as u32)),
        None => rest.iter().rfold(0, |word, &octet| word << 8 | u64::from(octet)),
    };
    let mut buffer = [0; CAPACITY];
    for (at, word) in buffer.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        *word = whole.get(at).copied().unwrap_or(partial.to_le_bytes());
    }
    buffer
}

impl Inline {
    pub(super) const EMPTY: Self = Self { len: Length::L0, buffer: [0; CAPACITY] };

    /// Copies `octets`, if they fit.
    #[inline]
    pub(super) const fn new(octets: &[u8]) -> Option<Self> {
        let Some(len) = Length::new(octets.len()) else { return None };
        let mut buffer = [0; CAPACITY];
        buffer.split_at_mut(octets.len()).0.copy_from_slice(octets);
        Some(Self { len, buffer })
    }

    /// Copies the first `len` octets, if they fit. It masks a whole buffer's worth, which is a few
    /// moves where a copy of variable size is a call. No call gets the address of the result, so
    /// that can stay in registers.
    #[inline(always)]
    pub(super) fn from_prefix(input: &[u8], len: usize) -> Option<Self> {
        let len = Length::new(len)?;
        let copy;
        let source: &[u8; CAPACITY] = match input.first_chunk() {
            Some(whole) => whole,
            None => {
                copy = padded(input);
                &copy
            }
        };
        let mask: &[u8; CAPACITY] =
            MASKS.as_flattened()[CAPACITY - len as usize..].first_chunk()?;
        let (source, mask) = (source.as_chunks().0, mask.as_chunks().0);
        let mut buffer = [0; CAPACITY];
        for (at, word) in buffer.as_chunks_mut().0.iter_mut().enumerate() {
            *word = (u64::from_ne_bytes(source[at]) & u64::from_ne_bytes(mask[at])).to_ne_bytes();
        }
        Some(Self { len, buffer })
    }

    /// Whether `marks` gives no bit for any of the octets. It sees eight at a time, the first
    /// lowest, and may give false bits above a true one.
    #[inline(always)]
    pub(super) fn has_none(&self, marks: impl Fn(u64) -> u64) -> bool {
        let mut bits_left = 8 * self.len() as u32;
        for word in self.buffer.as_chunks().0 {
            let marked = marks(u64::from_le_bytes(*word));
            if bits_left <= u64::BITS {
                return marked.trailing_zeros() >= bits_left;
            } else if marked != 0 {
                break;
            }
            bits_left -= u64::BITS;
        }
        false
    }

    #[inline]
    const fn len(&self) -> usize {
        self.len as usize
    }

    #[inline]
    pub(super) const fn as_slice(&self) -> &[u8] {
        self.buffer.split_at(self.len()).0
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [u8] {
        let len = self.len();
        &mut self.buffer[..len]
    }

    /// Adds an octet, and tells whether there was room.
    pub(super) const fn push(&mut self, octet: u8) -> bool {
        let Some(longer) = Length::new(self.len() + 1) else { return false };
        self.buffer[self.len()] = octet;
        self.len = longer;
        true
    }

    /// Appends the octets with a copy of fixed size.
    #[inline]
    pub(super) fn append_to(&self, out: &mut Vec<u8>) {
        let end = out.len() + self.len();
        out.extend_from_slice(&self.buffer);
        out.truncate(end);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prefix_keeps_nothing_of_what_follows() {
        let input: Vec<u8> = (0x81..0xB0).collect();
        for available in 0..input.len() {
            for len in 0..=available.min(CAPACITY) {
                let prefix = Inline::from_prefix(&input[..available], len).unwrap();
                assert_eq!(prefix.as_slice(), &input[..len]);
                assert!(prefix.buffer[len..].iter().all(|&octet| octet == 0));
            }
        }
    }
}
