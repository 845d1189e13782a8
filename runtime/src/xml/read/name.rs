//! Expanded names, and how errors show them and other input.

use core::fmt::{self, Display};

/// An expanded name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Name<'r> {
    pub(crate) local: &'r [u8],
    pub(crate) namespace: Option<&'r str>,
}

impl<'r> Name<'r> {
    /// The name `local` in `namespace`.
    #[inline(always)]
    pub(crate) const fn new(namespace: Option<&'r str>, local: &'r str) -> Self {
        Self { local: local.as_bytes(), namespace }
    }
}

/// Prints as a start tag.
impl Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", Excerpt(self.local))?;
        self.namespace.map_or(Ok(()), |uri| write!(f, " in namespace {}", Excerpt(uri.as_bytes())))
    }
}

/// Input as an error shows it: short, and with no control characters.
pub(crate) struct Excerpt<'t>(pub(crate) &'t [u8]);

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_BYTES: usize = 80;
        let (shown, hidden) = self.0.split_at(self.0.len().min(MOST_BYTES));
        let text = shown.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        write!(f, "{}{}", text.escape_debug(), if hidden.is_empty() { "" } else { "..." })
    }
}
