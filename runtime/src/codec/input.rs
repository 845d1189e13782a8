//! The input of a decoder that works on whole octets, and so walks it by slices.

use crate::OctetString;

/// A whole input. Each `part` is a slice of it.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a>(pub(crate) &'a [u8]);

impl<'a> Input<'a> {
    /// Where `part` starts.
    #[inline(always)]
    pub(crate) fn offset_of(self, part: &[u8]) -> usize {
        part.as_ptr().addr().wrapping_sub(self.0.as_ptr().addr())
    }

    /// All from the start of `part`, so that a copy of fixed size can run past its end.
    #[inline(always)]
    pub(crate) fn starting_at(self, part: &'a [u8]) -> &'a [u8] {
        self.0.get(self.offset_of(part)..).unwrap_or(part)
    }

    /// A copy of `part`.
    #[inline(always)]
    pub(crate) fn keep(self, part: &'a [u8]) -> OctetString {
        OctetString::from_prefix(self.starting_at(part), part.len())
    }
}
