//! Text as character data or as an attribute's value.

use super::ForeignCharacter;
use super::buffer::Buffer;
use crate::xml::scan::has_any;

/// Where text stands. The values are bits of [`SPECIAL`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Content = 1,
    Attribute = 2,
}

/// How many octets are scanned at once.
const BLOCK: usize = 16;

/// The first octet of U+FFFE and U+FFFF, among other characters.
const HIGH_LEAD: u8 = 0xEF;

impl Place {
    /// Whether `octet` needs a closer look here.
    #[inline(always)]
    const fn is_special(self, octet: u8) -> bool {
        let is_markup = (octet == b'<') | (octet == b'>') | (octet == b'&');
        let is_changed = match self {
            Self::Content => (octet < b' ') & (octet.wrapping_sub(b'\t') > 1),
            Self::Attribute => (octet < b' ') | (octet == b'"'),
        };
        is_markup | is_changed | (octet == HIGH_LEAD)
    }
}

/// For each octet, the places where it is special.
static SPECIAL: [u8; 256] = {
    let mut table = [0; 256];
    let mut octet = 0;
    while octet < table.len() {
        if Place::Content.is_special(octet as u8) {
            table[octet] |= Place::Content as u8;
        }
        if Place::Attribute.is_special(octet as u8) {
            table[octet] |= Place::Attribute as u8;
        }
        octet += 1;
    }
    table
};

/// Appends text so that a parser gives it back exactly. Most is copied while it is scanned.
#[inline]
pub(super) fn write(
    output: &mut Buffer,
    utf8: &[u8],
    place: Place,
) -> Result<(), ForeignCharacter> {
    let room = output.room(utf8.len());
    let has_special = match place {
        Place::Content if utf8.len() >= BLOCK => copy_blocks(room, utf8),
        _ => copy_octets(room, utf8) & place as u8 != 0,
    };
    if has_special { rewrite(output, utf8, place) } else { Ok(()) }
}

/// Fills `room` with `utf8`, and gives the places where any of that is special.
#[inline(always)]
fn copy_octets(room: &mut [u8], utf8: &[u8]) -> u8 {
    room.iter_mut().zip(utf8).fold(0, |places, (copy, &octet)| {
        *copy = octet;
        places | SPECIAL[usize::from(octet)]
    })
}

/// Fills `room` with `utf8`, which has a block or more, and tells whether any is special in content.
/// The last block overlaps the one before it, so that no octets are left to take one by one.
#[inline(never)]
fn copy_blocks(room: &mut [u8], utf8: &[u8]) -> bool {
    for (room, block) in room.as_chunks_mut().0.iter_mut().zip(utf8.as_chunks().0) {
        // What has anything special is written again, so the copy may stop there.
        if copy_block(room, block) {
            return true;
        }
    }
    match (room.last_chunk_mut(), utf8.last_chunk()) {
        (Some(room), Some(last)) => copy_block(room, last),
        _ => true,
    }
}

#[inline(always)]
fn copy_block(room: &mut [u8; BLOCK], block: &[u8; BLOCK]) -> bool {
    *room = *block;
    has_any(block, |octet| Place::Content.is_special(octet))
}

/// Replaces the copy of `utf8` at the end of `output` with its escaped form.
#[inline(never)]
fn rewrite(output: &mut Buffer, utf8: &[u8], place: Place) -> Result<(), ForeignCharacter> {
    let start = output.len() - utf8.len();
    output.truncate(start);
    let mut rest = utf8;
    let is_special = |&octet: &u8| SPECIAL[usize::from(octet)] & place as u8 != 0;
    while let Some(at) = rest.iter().position(is_special) {
        let (plain, special) = rest.split_at(at);
        output.put(plain);
        output.put(match special {
            [b'<', ..] => b"&lt;",
            [b'>', ..] => b"&gt;",
            [b'&', ..] => b"&amp;",
            [b'"', ..] => b"&quot;",
            // A parser would normalize these (XML 1.0, 2.11 and 3.3.3).
            [b'\t', ..] => b"&#9;",
            [b'\n', ..] => b"&#10;",
            [b'\r', ..] => b"&#13;",
            [..b' ', ..] | [HIGH_LEAD, 0xBF, 0xBE | 0xBF, ..] => {
                output.truncate(start);
                return Err(ForeignCharacter);
            }
            _ => &[HIGH_LEAD],
        });
        rest = &special[1..];
    }
    output.put(rest);
    Ok(())
}
