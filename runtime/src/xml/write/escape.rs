//! Text as character data or as an attribute's value.

use super::ForeignCharacter;
use super::buffer::Buffer;

/// Where text stands. The values are bits of [`SPECIAL`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Content = 1,
    Attribute = 2,
}

/// The first octet of U+FFFE and U+FFFF, among other characters.
const HIGH_LEAD: u8 = 0xEF;

/// For each octet, the places where it needs a closer look.
static SPECIAL: [u8; 256] = {
    let mut table = [0; 256];
    let mut octet = 0;
    while octet < table.len() {
        table[octet] = match octet as u8 {
            b'"' | b'\t' | b'\n' => Place::Attribute as u8,
            ..b' ' | b'<' | b'>' | b'&' | HIGH_LEAD => {
                Place::Content as u8 | Place::Attribute as u8
            }
            _ => 0,
        };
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
    let mut seen = 0;
    for (copy, &octet) in output.room(utf8.len()).iter_mut().zip(utf8) {
        *copy = octet;
        seen |= SPECIAL[usize::from(octet)];
    }
    if seen & place as u8 == 0 { Ok(()) } else { rewrite(output, utf8, place) }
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
