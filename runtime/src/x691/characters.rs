//! Known-multiplier character strings (X.691 30.5).

use alloc::vec::Vec;

use super::Variant;
use super::layout::{Run, Size, WORD, width};
use super::reader::Reader;
use super::writer::Writer;
use crate::codec::{Context, check_text};
use crate::descriptor::Ty;
use crate::value::{Checker, Text, TextKind};
use crate::{Error, Options, Result};

/// Whether each character takes the same number of bits. The two old time types count as
/// VisibleString (X.691 10.6.5).
#[inline(always)]
pub(super) const fn has_known_multiplier(kind: TextKind) -> bool {
    use TextKind::*;
    matches!(
        kind,
        Numeric | Printable | Visible | Ia5 | Bmp | Universal | UtcTime | GeneralizedTime
    )
}

/// How the characters of one type become numbers (X.691 30.5.2 to 30.5.4).
#[derive(Clone, Copy)]
struct Alphabet {
    ranges: &'static [(u32, u32)],
    bits: u32,
    /// Whether a character's number is its index in the alphabet, because its code would not fit.
    is_indexed: bool,
    /// Whether each number is the character's one octet of UTF-8.
    is_ascii: bool,
}

impl Alphabet {
    #[inline(always)]
    fn of<V: Variant>(ty: Ty, kind: TextKind) -> (Self, Size) {
        let (ranges, size) = match ty.constraints.per_alphabet {
            _ if kind.is_time() => (kind.alphabet(), Size::ANY),
            permitted => (permitted.unwrap_or(kind.alphabet()), Size::of(ty)),
        };
        let count: u64 = ranges.iter().map(|&(first, last)| u64::from(last - first) + 1).sum();
        let least = width(count.saturating_sub(1));
        let bits = if V::IS_ALIGNED { least.next_power_of_two() } else { least };
        let greatest = ranges.last().map_or(0, |range| range.1);
        let is_indexed = width(greatest.into()) > bits;
        let is_ascii = !is_indexed && greatest < 0x80 && bits >= 7;
        (Self { ranges, bits, is_indexed, is_ascii }, size)
    }

    fn character(self, mut number: u32) -> Option<char> {
        if !self.is_indexed {
            return char::from_u32(number);
        }
        for &(first, last) in self.ranges {
            if number <= last - first {
                return char::from_u32(first + number);
            }
            number -= last - first + 1;
        }
        None
    }

    fn number(self, character: char) -> Option<u32> {
        let (code, mut before) = (u32::from(character), 0);
        for &(first, last) in self.ranges {
            if (first..=last).contains(&code) {
                return Some(if self.is_indexed { before + code - first } else { code });
            }
            before += last - first + 1;
        }
        None
    }
}

impl<V: Variant> Reader<'_, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn characters(&mut self, ty: Ty, kind: TextKind) -> Result<Text> {
        let (alphabet, size) = Alphabet::of::<V>(ty, kind);
        let run = self.first_run(size, size.aligns_characters(alphabet.bits as usize))?;
        if alphabet.is_ascii && run.count <= 32 {
            self.short_ascii(run.count, alphabet.bits, kind.checker())
        } else {
            self.any_characters(run, alphabet, kind.checker())
        }
    }

    /// Reads up to 32 characters of seven or eight bits, eight of them at a step.
    #[inline]
    fn short_ascii(&mut self, count: usize, bits: u32, checker: Checker) -> Result<Text> {
        let start = self.skip(count * bits as usize)?;
        let mut words = [[0; 8]; 4];
        for (word, at) in words.iter_mut().zip((0..count).step_by(8)) {
            let position = start + at * bits as usize;
            *word = match bits {
                7 => spread(self.peek(position, WORD)),
                _ => self.peek(position, 32) << 32 | self.peek(position + 32, 32),
            }
            .to_be_bytes();
        }
        self.context.checked_text(checker, words.as_flattened(), count)
    }

    #[inline(never)]
    fn any_characters(
        &mut self,
        mut run: Run,
        alphabet: Alphabet,
        checker: Checker,
    ) -> Result<Text> {
        if alphabet.is_ascii && alphabet.bits == 8 {
            let (octets, length) = self.string(run, 8)?;
            return self.context.checked_text(checker, &octets, length);
        }
        let mut text = Vec::with_capacity(run.count.min(self.remaining()));
        loop {
            if alphabet.bits == 0 {
                self.context.count_empty_items(run.count)?;
            }
            for _ in 0..run.count {
                let number = self.bits(alphabet.bits)? as u32;
                if alphabet.is_ascii {
                    text.push(number as u8);
                } else {
                    let character = alphabet.character(number).ok_or_else(foreign_character)?;
                    text.extend(character.encode_utf8(&mut [0; 4]).bytes());
                }
            }
            if !run.is_fragment {
                return self.context.checked_text(checker, &text, text.len());
            }
            run = self.run()?;
        }
    }
}

/// Gives each of eight groups of seven bits an octet.
#[inline(always)]
fn spread(packed: u64) -> u64 {
    let halves = (packed & 0x00FF_FFFF_F000_0000) << 4 | packed & 0x0FFF_FFFF;
    let quarters = (halves & 0x0FFF_C000_0FFF_C000) << 2 | halves & 0x0000_3FFF_0000_3FFF;
    (quarters & 0x3F80_3F80_3F80_3F80) << 1 | quarters & 0x007F_007F_007F_007F
}

impl<V: Variant> Writer<'_, V> {
    /// Writes a UTCTime or GeneralizedTime in the form of X.690 11.7 and 11.8 (X.691 10.6.5). One
    /// that has no such form, or whose constraints refuse that form, goes as it is.
    #[inline(never)]
    pub(super) fn timestamp(&mut self, ty: Ty, kind: TextKind, text: &Text) -> Result<()> {
        let is_permitted =
            |form: &Text| check_text(ty, form, &mut Context::new(&Options::new())).is_ok();
        let canonical = match kind.is_canonical(text) {
            true => None,
            false => kind.canonical(text).ok().filter(is_permitted),
        };
        self.characters(ty, kind, canonical.as_ref().unwrap_or(text))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn characters(&mut self, ty: Ty, kind: TextKind, text: &Text) -> Result<()> {
        let (alphabet, size) = Alphabet::of::<V>(ty, kind);
        let octets = text.octets();
        // Eight bits hold any octet that a lenient decoder has read from them.
        let is_ascii = alphabet.is_ascii && (alphabet.bits == 8 || octets.is_ascii());
        let count = if is_ascii { octets.len() } else { text.char_count() };
        let run = self.first_run(count, size, size.aligns_characters(alphabet.bits as usize))?;
        if is_ascii && !run.is_fragment {
            self.ascii(octets, alphabet.bits);
            return Ok(());
        }
        self.any_characters(run, count, alphabet, text)
    }

    #[inline]
    fn ascii(&mut self, octets: &[u8], bits: u32) {
        if bits == 8 {
            return self.leading_bits(octets, octets.len() * 8);
        }
        for chunk in octets.chunks((WORD / bits) as usize) {
            let word = chunk.iter().fold(0, |word, &octet| word << bits | u64::from(octet));
            self.bits(word, chunk.len() as u32 * bits);
        }
    }

    #[inline(never)]
    fn any_characters(
        &mut self,
        mut run: Run,
        mut left: usize,
        alphabet: Alphabet,
        text: &Text,
    ) -> Result<()> {
        if text.undecodable_octets().is_some() {
            return Err(Error::inexpressible("the string has octets that are no characters"));
        }
        let mut characters = text.as_str().chars();
        loop {
            for character in characters.by_ref().take(run.count) {
                let number = alphabet.number(character).ok_or_else(foreign_character)?;
                self.bits(number.into(), alphabet.bits);
            }
            if !run.is_fragment {
                return Ok(());
            }
            left -= run.count;
            run = self.run(left);
        }
    }
}

#[cold]
fn foreign_character() -> Error {
    Error::constraint("a character is outside the permitted alphabet")
}
