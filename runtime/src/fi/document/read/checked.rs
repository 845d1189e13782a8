//! From the octets of a literal in UTF-8 to its text.

use alloc::string::String;

use crate::fi::document::legal;
use crate::{Error, Result};

/// Up to this length, copying ASCII a character at a time is faster than making a `str` of it.
const SHORT: usize = 12;

/// Characters that XML allows.
#[derive(Clone, Copy)]
pub(super) enum Checked<'a> {
    ShortAscii(&'a [u8]),
    Text(&'a str),
}

impl<'a> Checked<'a> {
    /// Checks `octets`, which are at `start`.
    #[inline(always)]
    pub(super) fn new(octets: &'a [u8], start: usize, allows_controls: bool) -> Result<Self> {
        let is_plain = legal::is_plain(octets);
        if is_plain && octets.len() <= SHORT {
            return Ok(Self::ShortAscii(octets));
        }
        let text = utf8(octets, start)?;
        if !is_plain {
            legal::characters(text, allows_controls)?;
        }
        Ok(Self::Text(text))
    }

    #[inline(always)]
    pub(super) fn append_to(self, out: &mut String) {
        match self {
            Self::ShortAscii(octets) => {
                for octet in octets {
                    // The mask lets the compiler see that each character is one octet.
                    out.push(char::from(octet & 0x7F));
                }
            }
            Self::Text(text) => out.push_str(text),
        }
    }
}

/// `octets`, which are at `start`, as text.
#[inline(always)]
pub(super) fn utf8(octets: &[u8], start: usize) -> Result<&str> {
    str::from_utf8(octets).map_err(|error| {
        Error::malformed("the text is not UTF-8").at(start.wrapping_add(error.valid_up_to()))
    })
}
