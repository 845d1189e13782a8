//! From the bytes of a file to characters, in the encodings that editors save.
//!
//! Two short tables do here what `encoding_rs` would, at no cost to a build script.

/// The characters of a file.
pub(super) struct Decoded {
    pub(super) text: String,
    /// Whether the bytes were well-formed Unicode. If not, only the ASCII is certain.
    pub(super) is_exact: bool,
}

/// Reads UTF-8, UTF-16 or UTF-32, with a byte-order mark or without, or else a Windows code page.
pub(super) fn decode(bytes: Vec<u8>) -> Decoded {
    match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0xFF, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0xFF, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes, u16::from_be_bytes),
        _ if has_wide(&bytes, b"DEFINITIONS") => {
            // ASCII has its zero second in little-endian order, and first in big-endian.
            let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&it| it == 0).count();
            utf16(&bytes, if zeros(1) > zeros(0) { u16::from_le_bytes } else { u16::from_be_bytes })
        }
        _ => match String::from_utf8(bytes) {
            Ok(text) => Decoded { text, is_exact: true },
            Err(error) => Decoded { text: code_page(error.as_bytes()), is_exact: false },
        },
    }
}

/// Whether `word` occurs with a zero between its letters, as in UTF-16 of either order.
fn has_wide(bytes: &[u8], word: &[u8]) -> bool {
    let mut wide: Vec<u8> = word.iter().flat_map(|&letter| [letter, 0]).collect();
    wide.pop();
    bytes.contains(&0) && bytes.windows(wide.len()).any(|window| window == wide)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

/// Puts U+FFFD for what is no character, and for a `rest` that is less than one.
fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> Decoded {
    let mut is_exact = true;
    let text = (characters.chain(rest.first().map(|_| None)))
        .inspect(|character| is_exact &= character.is_some())
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect();
    Decoded { text, is_exact }
}

/// windows-1252 from 0x80 to 0x9F. From there on it is ISO 8859-1.
const WESTERN: &str = "€\u{FFFD}‚ƒ„…†‡ˆ‰Š‹Œ\u{FFFD}Ž\u{FFFD}\u{FFFD}‘’“”•–—˜™š›œ\u{FFFD}žŸ";
/// windows-1251 from 0x80 on.
const CYRILLIC: &str = "ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\u{FFFD}™љ›њќћџ\u{A0}ЎўЈ¤Ґ¦§Ё©Є«¬\u{AD}®Ї\
    °±Ііґµ¶·ё№є»јЅѕїАБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмнопрстуфхцчшщъыьэюя";

/// Reads the lines that are not UTF-8 in the likelier of windows-1252 and windows-1251.
///
/// The two agree on spaces, quotes and dashes, so the choice shows only in the words of comments.
fn code_page(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let lines = || bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));

    // A Cyrillic word is all high bytes; a Western one has a few among ASCII letters.
    let pairs = || lines().filter(|it| str::from_utf8(it).is_err()).flat_map(|it| it.windows(2));
    let is_high = |byte: &u8| *byte >= 0xC0;
    let high = pairs().filter(|it| it.iter().all(is_high)).count();
    let mixed = pairs()
        .filter(|it| it.iter().any(is_high) && it.iter().any(u8::is_ascii_alphabetic))
        .count();
    let table: Vec<char> = if high > mixed { CYRILLIC } else { WESTERN }.chars().collect();
    let character = |&byte: &u8| {
        let listed = byte.checked_sub(0x80).and_then(|index| table.get(usize::from(index)));
        listed.copied().unwrap_or(char::from(byte))
    };

    let mut text = String::with_capacity(bytes.len());
    for line in lines() {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.extend(line.iter().map(character)),
        }
    }
    text
}
