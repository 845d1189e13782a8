//! The end of the output, kept filled ahead so that several pieces cost one check for room.

use alloc::vec::Vec;

/// Octets being appended to a `Vec`.
#[derive(Debug)]
pub(super) struct Buffer {
    /// What has been written, then filler.
    octets: Vec<u8>,
    len: usize,
    /// How long the `Vec` was to begin with.
    origin: usize,
}

impl Buffer {
    /// The least filler that is added at a time.
    const STEP: usize = 1024;

    #[inline]
    pub(super) fn new(mut octets: Vec<u8>) -> Self {
        let len = octets.len();
        octets.resize(octets.capacity().min(len + Self::STEP), 0);
        Self { octets, len, origin: len }
    }

    #[inline]
    pub(super) fn into_vec(mut self) -> Vec<u8> {
        self.octets.truncate(self.len);
        self.octets
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Whether anything has been appended.
    pub(super) fn has_grown(&self) -> bool {
        self.len > self.origin
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, len: usize) {
        self.len = len;
    }

    /// What was written from `start` on.
    pub(super) fn since(&self, start: usize) -> &[u8] {
        &self.octets[start..self.len]
    }

    /// Appends `count` octets, which the caller fills in.
    #[inline(always)]
    pub(super) fn room(&mut self, count: usize) -> &mut [u8] {
        let (start, end) = (self.len, self.len + count);
        self.len = end;
        if end > self.octets.len() {
            self.grow();
        }
        &mut self.octets[start..end]
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let filler = (self.len - self.origin).clamp(Self::STEP, 64 * Self::STEP);
        self.octets.resize(self.len + filler, 0);
    }

    #[inline(always)]
    pub(super) fn put(&mut self, octets: &[u8]) {
        self.room(octets.len()).copy_from_slice(octets);
    }

    /// Appends a name with what goes around it. With a constant name this is a few stores.
    #[inline(always)]
    pub(super) fn enclose(&mut self, before: &[u8], name: &str, after: &[u8]) {
        let room = self.room(before.len() + name.len() + after.len());
        let (first, rest) = room.split_at_mut(before.len());
        let (middle, last) = rest.split_at_mut(name.len());
        first.copy_from_slice(before);
        middle.copy_from_slice(name.as_bytes());
        last.copy_from_slice(after);
    }
}
