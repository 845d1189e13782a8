//! The buffer in which short strings live without an allocation.

use alloc::vec::Vec;

/// With a length and an enum's tag, this fills 32 bytes.
pub(super) const CAPACITY: usize = 30;

/// Up to [`CAPACITY`] octets. Those past the length are arbitrary, and never shown.
#[derive(Clone, Copy)]
pub(super) struct Inline {
    len: u8,
    buffer: [u8; CAPACITY],
}

impl Inline {
    pub(super) const EMPTY: Self = Self { len: 0, buffer: [0; CAPACITY] };

    /// Copies `octets`, if they fit.
    #[inline]
    pub(super) fn new(octets: &[u8]) -> Option<Self> {
        let mut buffer = [0; CAPACITY];
        buffer.get_mut(..octets.len())?.copy_from_slice(octets);
        Some(Self { len: octets.len() as u8, buffer })
    }

    /// Copies the first `len` octets, if they fit and `input` could fill the whole buffer: a copy
    /// of fixed size is two moves, where one of variable size is a call.
    #[inline]
    pub(super) fn from_prefix(input: &[u8], len: usize) -> Option<Self> {
        match input.first_chunk() {
            Some(buffer) if len <= CAPACITY => Some(Self { len: len as u8, buffer: *buffer }),
            _ => None,
        }
    }

    #[inline]
    const fn len(&self) -> usize {
        // The clamp spares callers a bounds check and its panic path.
        if (self.len as usize) < CAPACITY { self.len as usize } else { CAPACITY }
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
        let has_room = self.len() < CAPACITY;
        if has_room {
            self.buffer[self.len()] = octet;
            self.len += 1;
        }
        has_room
    }

    /// Appends the octets with a copy of fixed size.
    #[inline]
    pub(super) fn append_to(&self, out: &mut Vec<u8>) {
        let end = out.len() + self.len();
        out.extend_from_slice(&self.buffer);
        out.truncate(end);
    }
}
