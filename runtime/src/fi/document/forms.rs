//! The forms of integers, and the octets that start each item (X.891 Annex C).

use alloc::vec::Vec;

use crate::{Error, Result};

/// The identification and the version (12.6, 12.9).
pub(super) const MAGIC: [u8; 4] = [0xE0, 0, 0, 1];

/// A terminator and padding.
pub(super) const END: u8 = 0xF0;
/// Two terminators.
pub(super) const TWO_ENDS: u8 = 0xFF;
/// The empty string, where a non-identifying string is due.
pub(super) const EMPTY: u8 = 0xFF;
pub(super) const INSTRUCTION: u8 = 0xE1;
pub(super) const COMMENT: u8 = 0xE2;
/// In the first octet of an element.
pub(super) const HAS_ATTRIBUTES: u8 = 0x40;
/// The bits for the format in the first octet of a literal chunk. They are 0 for UTF-8.
pub(super) const CHUNK_FORMAT: u8 = 0x0C;
/// The rest of the first octet of an element that declares namespaces.
pub(super) const HAS_NAMESPACES: u8 = 0x38;

// The last two bits of each of these tell which of two optional strings follow.
pub(super) const NOTATION: u8 = 0xC0;
pub(super) const DOCTYPE: u8 = 0xC4;
pub(super) const ENTITY_REFERENCE: u8 = 0xC8;
pub(super) const NAMESPACE: u8 = 0xCC;
pub(super) const ELEMENT_NAME: u8 = 0x3C;
pub(super) const ATTRIBUTE_NAME: u8 = 0x78;
/// The last bit tells whether there is a public identifier.
pub(super) const UNPARSED_ENTITY: u8 = 0xD0;

/// How the characters of a string are encoded (C.19, C.20).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Utf8,
    Utf16,
    Alphabet(u32),
    Algorithm(u32),
}

/// An integer that starts within an octet and ends on an octet boundary.
pub(super) struct Form {
    /// The bits of the first octet that belong to it.
    mask: u8,
    rows: &'static [Row],
    max: u64,
}

/// The encoding of the values from `least` up to the next row.
struct Row {
    tag: u8,
    /// The bits of the first octet that belong to the value.
    field: u8,
    more_octets: usize,
    least: u64,
}

const fn row(tag: u8, field: u8, more_octets: usize, least: u64) -> Row {
    Row { tag, field, more_octets, least }
}

/// The number of items in a list (C.21).
pub(super) const COUNT: Form =
    Form { mask: 0xFF, rows: &[row(0, 0x7F, 0, 1), row(0x80, 0x0F, 2, 129)], max: 1 << 20 };
/// A length from the second bit (C.22).
pub(super) const LENGTH_2: Form = Form {
    mask: 0x7F,
    rows: &[row(0, 0x3F, 0, 1), row(0x40, 0, 1, 65), row(0x60, 0, 4, 321)],
    max: 1 << 32,
};
/// A length from the fifth bit (C.23).
pub(super) const LENGTH_5: Form = Form {
    mask: 0x0F,
    rows: &[row(0, 7, 0, 1), row(8, 0, 1, 9), row(0x0C, 0, 4, 265)],
    max: 1 << 32,
};
/// A length from the seventh bit (C.24).
pub(super) const LENGTH_7: Form =
    Form { mask: 0x03, rows: &[row(0, 1, 0, 1), row(2, 0, 1, 3), row(3, 0, 4, 259)], max: 1 << 32 };
/// An index from the second bit (C.25).
pub(super) const INDEX_2: Form = Form {
    mask: 0x7F,
    rows: &[row(0, 0x3F, 0, 1), row(0x40, 0x1F, 1, 65), row(0x60, 0x0F, 2, 8257)],
    max: 1 << 20,
};
/// An index from the third bit (C.27).
pub(super) const INDEX_3: Form = Form {
    mask: 0x3F,
    rows: &[
        row(0, 0x1F, 0, 1),
        row(0x20, 7, 1, 33),
        row(0x28, 7, 2, 2081),
        row(0x30, 0, 3, 526_369),
    ],
    max: 1 << 20,
};
/// An index from the fourth bit (C.28).
pub(super) const INDEX_4: Form = Form {
    mask: 0x1F,
    rows: &[
        row(0, 0x0F, 0, 1),
        row(0x10, 3, 1, 17),
        row(0x14, 3, 2, 1041),
        row(0x18, 0, 3, 263_185),
    ],
    max: 1 << 20,
};

/// The first `Some` that `$try_row` gives for a row. Unlike a loop, this folds each row into its code.
macro_rules! first_row {
    (|$at:ident| $try_row:expr) => {
        'found: {
            first_row!('found, $at, $try_row, 0 1 2 3);
            None
        }
    };
    ($found:lifetime, $at:ident, $try_row:expr, $($number:literal)*) => {$(
        let $at = $number;
        if let Some(found) = $try_row {
            break $found Some(found);
        }
    )*};
}

impl Form {
    /// The integer that starts in `first`, and how many more octets it has. `None` if it is bad, or
    /// if `more` lacks one of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decode(
        &self,
        first: u8,
        more: impl Fn(usize) -> Option<u8> + Copy,
    ) -> Option<(u64, usize)> {
        first_row!(|at| self.decode_row(at, first, more)).filter(|&(value, _)| value <= self.max)
    }

    #[inline(always)]
    fn decode_row(
        &self,
        at: usize,
        first: u8,
        more: impl Fn(usize) -> Option<u8>,
    ) -> Option<(u64, usize)> {
        let row = self.rows.get(at).filter(|row| self.starts(row, first))?;
        let mut field = u64::from(first & row.field);
        for octet in 0..row.more_octets {
            field = field << 8 | u64::from(more(octet)?);
        }
        Some((field + row.least, row.more_octets))
    }

    #[inline(always)]
    fn starts(&self, row: &Row, first: u8) -> bool {
        first & self.mask & !row.field == row.tag
    }

    /// Reads the integer that starts in `first`, waiting for octets and explaining faults.
    pub(super) fn read(&self, first: u8, mut next: impl FnMut() -> Result<u8>) -> Result<u64> {
        let Some(row) = self.rows.iter().find(|row| self.starts(row, first)) else {
            return Err(Error::malformed(format_args!("{first:02X} starts no length or index")));
        };
        let mut value = u64::from(first & row.field);
        for _ in 0..row.more_octets {
            value = value << 8 | u64::from(next()?);
        }
        value += row.least;
        if value <= self.max { Ok(value) } else { Err(self.too_large(value)) }
    }

    /// Writes `value`, which is not 0, after the bits of `lead`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write(&self, out: &mut Vec<u8>, lead: u8, value: u64) -> Result<()> {
        first_row!(|at| self.write_row(at, out, lead, value)).ok_or_else(|| self.too_large(value))
    }

    /// [`write`](Self::write) for a value that every form has room for, after bits that are 0.
    #[inline(always)]
    pub(super) fn write_small(&self, out: &mut Vec<u8>, value: u8) {
        first_row!(|at| self.write_row(at, out, 0, value.into()));
    }

    #[inline(always)]
    fn write_row(&self, at: usize, out: &mut Vec<u8>, lead: u8, value: u64) -> Option<()> {
        let end = self.rows.get(at + 1).map_or(self.max + 1, |next| next.least);
        let row = self.rows.get(at).filter(|_| value < end)?;
        let word = u64::from(lead | row.tag) << (8 * row.more_octets) | (value - row.least);
        match row.more_octets {
            0 => out.push(word as u8),
            more => out.extend_from_slice(&word.to_be_bytes()[7 - more..]),
        }
        Some(())
    }

    #[cold]
    fn too_large(&self, value: u64) -> Error {
        Error::malformed(format_args!("the length or index {value} is over {}", self.max))
    }
}
