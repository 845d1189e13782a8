//! Strings whose octets are not all characters.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::char::REPLACEMENT_CHARACTER;
use core::iter;

/// The octets of such a string, and what can be read of them. No code page is guessed.
#[derive(Clone)]
pub(crate) struct Undecodable {
    /// The text in UTF-8, and then the octets. With one buffer, dropping any text stays one test.
    both: Vec<u8>,
    text_length: usize,
}

impl Undecodable {
    /// `text` is what `octets` say, with U+FFFD for each unit that is no character.
    pub(crate) fn new(text: &str, octets: &[u8]) -> Box<Self> {
        Box::new(Self { both: [text.as_bytes(), octets].concat(), text_length: text.len() })
    }

    pub(super) const fn text(&self) -> &[u8] {
        self.both.as_slice().split_at(self.text_length).0
    }

    pub(super) fn octets(&self) -> &[u8] {
        self.both.split_at(self.text_length).1
    }

    /// Each octet that is not UTF-8 counts as a character, as its sender meant it to.
    pub(crate) fn in_utf8(octets: &[u8]) -> Box<Self> {
        let characters = octets.utf8_chunks().flat_map(|chunk| {
            let replacements = iter::repeat_n(REPLACEMENT_CHARACTER, chunk.invalid().len());
            chunk.valid().chars().chain(replacements)
        });
        Self::new(&characters.collect::<String>(), octets)
    }
}
