//! Permitted alphabets (X.680 51.7).

use core::fmt;

use crate::value::Text;

/// A set of characters.
#[derive(Clone, Copy, Debug)]
pub struct Alphabet {
    ranges: &'static [(u32, u32)],
    /// The first and last of the longest run of ASCII members; the first is greater if none is.
    run: (u8, u8),
    /// A bit for each ASCII member.
    ascii: u128,
}

impl Alphabet {
    /// The characters in these sorted inclusive ranges.
    pub const fn new(ranges: &'static [(u32, u32)]) -> Self {
        let (mut run, mut longest, mut ascii) = ((1, 0), 0, 0);
        let mut rest = ranges;
        while let [(first @ 0..=127, last), tail @ ..] = rest {
            let (first, last) = (*first as u8, if *last < 127 { *last as u8 } else { 127 });
            ascii |= u128::MAX << first & u128::MAX >> (127 - last);
            if last >= first + longest {
                (run, longest) = ((first, last), last - first);
            }
            rest = tail;
        }
        Self { ranges, run, ascii }
    }

    /// Whether the longest run of ASCII members has every octet but for line feeds, which settles
    /// most strings.
    #[inline]
    pub(super) fn spans(&self, text: &Text) -> bool {
        let (first, last) = self.run;
        let has_lines = self.contains(b'\n'.into());
        // As in the alphabet of XML, whose strings may be whole files.
        if has_lines && self.run == (b' ', 0x7F) {
            return text.is_plain_ascii();
        }
        // Without an early exit, this loop takes many octets at a step.
        let is_member = |octet| (first <= octet) & (octet <= last) | has_lines & (octet == b'\n');
        text.as_bytes().iter().fold(true, |all, &octet| all & is_member(octet))
    }

    /// The first character of `text` that is no member.
    pub(super) fn stranger(&self, text: &str) -> Option<char> {
        text.chars().find(|&character| !self.contains(character.into()))
    }

    #[inline]
    fn contains(&self, code: u32) -> bool {
        if code < 128 {
            return self.ascii >> code & 1 == 1;
        }
        let place = self.ranges.partition_point(|&(_, last)| last < code);
        self.ranges.get(place).is_some_and(|&(first, _)| first <= code)
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::notation::list(f, self.ranges, " | ", |f, &(first, last)| {
            write!(f, "{}", Character(first))?;
            if first == last { Ok(()) } else { write!(f, "..{}", Character(last)) }
        })
    }
}

/// A character in value notation: a quadruple unless it is safe to show anywhere.
pub(super) struct Character(pub(super) u32);

impl fmt::Display for Character {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.to_be_bytes() {
            [0, 0, 0, b'"'] => f.write_str("\"\"\"\""),
            [0, 0, 0, cell @ b' '..=b'~'] => write!(f, "\"{}\"", char::from(cell)),
            [group, plane, row, cell] => write!(f, "{{{group}, {plane}, {row}, {cell}}}"),
        }
    }
}
