//! How far the documents of one run have expanded. A string may hold a document of its own, and
//! one input any number of such strings, so a limit for each document would be no limit.

use crate::{Error, Options, Result};

/// A namespace name is often several times as long as an element that uses it.
pub(super) const COPIES_PER_BYTE: usize = 16;

/// What has been spent of [`Options::max_expansion`], and what the input has earned on top of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    /// The bytes that DTDs have added.
    pub(crate) added: usize,
    /// The bytes of namespace names that have been copied or compared.
    pub(crate) copied: usize,
    /// The bytes of text that Fast Infoset documents have stood for.
    pub(super) recorded: usize,
    earned_copies: usize,
    /// The length of the outermost documents.
    input: usize,
    /// Whether a document is being read. One inside it earns nothing: it may be an expansion itself.
    pub(crate) is_in_document: bool,
}

impl Budget {
    /// The budget once a document of `length` bytes begins.
    #[inline]
    pub(super) fn earn(mut self, length: usize, copies_per_byte: usize) -> Self {
        if !self.is_in_document {
            self.input = self.input.saturating_add(length);
            self.earned_copies =
                self.earned_copies.saturating_add(length.saturating_mul(copies_per_byte));
        }
        self
    }

    /// Counts `length` bytes of work on namespace names.
    #[inline]
    pub(crate) fn copy(&mut self, length: usize, options: &Options) -> Result<()> {
        self.copied = self.copied.saturating_add(length);
        match self.copied > options.max_expansion.saturating_add(self.earned_copies) {
            true => Err(Error::limit(
                "the text that namespace names expand to",
                "max_expansion",
                options.max_expansion,
            )),
            false => Ok(()),
        }
    }

    /// How many more bytes of text Fast Infoset may stand for.
    pub(super) fn room_to_record(&self, options: &Options) -> usize {
        let earned = self.input.saturating_mul(options.max_index_expansion);
        earned.saturating_add(options.max_expansion).saturating_sub(self.recorded)
    }
}
