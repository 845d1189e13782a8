//! The namespace of the latest element. The next one is nearly always in it too.

use alloc::vec::Vec;

use super::buffer::Buffer;
use crate::xml::scan::is_same;

/// The octets that a prefix and its colon may take. A copy of fixed size needs no call.
const WIDTH: usize = 16;

/// A namespace that is in scope, with its prefix ready to be copied; or none.
#[derive(Debug, Default)]
pub(super) struct Recent {
    /// Empty for none, which no namespace name is.
    uri: Vec<u8>,
    /// The prefix, a colon, and filler.
    prefix: [u8; WIDTH],
    prefix_len: usize,
}

impl Recent {
    /// Becomes this namespace, unless its prefix is too long.
    pub(super) fn set(&mut self, uri: &str, prefix: &str) {
        self.clear();
        if let Some([copy @ .., colon]) = self.prefix.get_mut(..=prefix.len()) {
            copy.copy_from_slice(prefix.as_bytes());
            *colon = b':';
            self.prefix_len = prefix.len() + 1;
            self.uri.extend_from_slice(uri.as_bytes());
        }
    }

    pub(super) fn clear(&mut self) {
        self.uri.clear();
    }

    /// Whether this is the namespace `uri`.
    #[inline(always)]
    pub(super) fn is(&self, uri: &str) -> bool {
        !uri.is_empty() && is_same(&self.uri, uri.as_bytes())
    }

    /// Appends a tag that starts with `open`, for the name `local` in this namespace.
    #[inline(always)]
    pub(super) fn write_tag(&self, output: &mut Buffer, open: &[u8], local: &str) {
        let prefix_len = self.prefix_len.min(WIDTH);
        let end = output.len() + open.len() + prefix_len + local.len() + 1;
        let (first, name) =
            output.room(open.len() + WIDTH + local.len() + 1).split_at_mut(open.len());
        first.copy_from_slice(open);
        name[..WIDTH].copy_from_slice(&self.prefix);
        name[prefix_len..][..local.len()].copy_from_slice(local.as_bytes());
        name[prefix_len + local.len()] = b'>';
        output.truncate(end);
    }
}
