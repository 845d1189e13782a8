//! What follows an XML document in UTF-16. The decoder takes as much of it as has arrived, and the
//! rest is in the same encoding.

use alloc::vec::Vec;
use std::io::Read;

use super::window::Window;
use crate::Result;

const SPACES: [&str; 4] = [" ", "\t", "\r", "\n"];

/// A byte order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Utf16(fn(u16) -> [u8; 2]);

impl Utf16 {
    /// That of `document`, if it is in UTF-16 (XML 1.0 annex F).
    pub(super) fn of(document: &[u8]) -> Option<Self> {
        match document {
            [0xFE, 0xFF, ..] | [0, b'<', ..] => Some(Self(u16::to_be_bytes)),
            [0xFF, 0xFE, ..] | [b'<', 0, ..] => Some(Self(u16::to_le_bytes)),
            _ => None,
        }
    }

    /// Passes white space, comments and processing instructions.
    pub(super) fn skip_gap(self, window: &mut Window, reader: &mut dyn Read) -> Result<()> {
        let spell = |text: &str| text.encode_utf16().flat_map(self.0).collect::<Vec<_>>();
        let spaces = SPACES.map(spell);
        let declarations = SPACES.map(|space| [spell("<?xml"), spell(space)].concat());
        let [comment, instruction] = [["<!--", "-->"], ["<?", "?>"]].map(|ends| ends.map(spell));
        loop {
            if is_at(window, reader, &spaces)? {
                window.consume(2);
                continue;
            }
            let [start, end] = match () {
                () if is_at(window, reader, &declarations)? => return Ok(()),
                () if is_at(window, reader, &comment[..1])? => &comment,
                () if is_at(window, reader, &instruction[..1])? => &instruction,
                () => return Ok(()),
            };
            window.skip_markup(reader, start, end, 2)?;
        }
    }
}

/// Whether one of `texts` comes next. It reads no more than it takes to tell.
fn is_at(window: &mut Window, reader: &mut dyn Read, texts: &[Vec<u8>]) -> Result<bool> {
    loop {
        if texts.iter().any(|text| window.bytes().starts_with(text)) {
            return Ok(true);
        }
        if !texts.iter().any(|text| text.starts_with(window.bytes())) || !window.grow(reader)? {
            return Ok(false);
        }
    }
}
