//! Strings whose octets are not all characters.

use alloc::vec::Vec;

/// The octets of such a string, and what can be read of them. No code page is guessed.
#[derive(Clone)]
pub(crate) struct Undecodable {
    /// The text in UTF-8, and then the octets. With one buffer, dropping any text stays one test.
    both: Vec<u8>,
    text_length: usize,
}

impl Undecodable {
    /// `text` is what `octets` say in UTF-8, with U+FFFD for each unit that is no character.
    pub(crate) fn new(mut text: Vec<u8>, octets: &[u8]) -> Self {
        let text_length = text.len();
        text.extend_from_slice(octets);
        Self { both: text, text_length }
    }

    pub(super) const fn text(&self) -> &[u8] {
        self.both.as_slice().split_at(self.text_length).0
    }

    pub(super) fn octets(&self) -> &[u8] {
        self.both.split_at(self.text_length).1
    }

    /// Each octet that is not UTF-8 counts as a character, as its sender meant it to.
    pub(crate) fn in_utf8(octets: &[u8]) -> Self {
        let (mut text, mut rest) = (Vec::new(), octets);
        while let Err(fault) = str::from_utf8(rest) {
            let (valid, invalid) = rest.split_at(fault.valid_up_to());
            text.extend_from_slice(valid);
            text.extend_from_slice("\u{FFFD}".as_bytes());
            rest = invalid.get(1..).unwrap_or_default();
        }
        text.extend_from_slice(rest);
        Self::new(text, octets)
    }
}
