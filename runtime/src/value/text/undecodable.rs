//! Strings whose octets are not all characters.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::char::REPLACEMENT_CHARACTER;
use core::iter;

/// The octets of such a string, and what can be read of them. No code page is guessed.
#[derive(Clone)]
pub(crate) struct Undecodable {
    pub(super) text: String,
    pub(super) octets: Vec<u8>,
}

impl Undecodable {
    /// `text` is what `octets` say, with U+FFFD for each unit that is no character.
    pub(crate) fn new(text: String, octets: &[u8]) -> Box<Self> {
        Box::new(Self { text, octets: octets.into() })
    }

    /// Each octet that is not UTF-8 counts as a character, as its sender meant it to.
    pub(crate) fn in_utf8(octets: &[u8]) -> Box<Self> {
        let characters = octets.utf8_chunks().flat_map(|chunk| {
            let replacements = iter::repeat_n(REPLACEMENT_CHARACTER, chunk.invalid().len());
            chunk.valid().chars().chain(replacements)
        });
        Self::new(characters.collect(), octets)
    }
}
