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

impl Form {
    /// Reads the integer that starts in `first`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&self, first: u8, mut next: impl FnMut() -> Result<u8>) -> Result<u64> {
        for row in self.rows {
            if first & self.mask & !row.field == row.tag {
                let mut value = u64::from(first & row.field);
                for _ in 0..row.more_octets {
                    value = value << 8 | u64::from(next()?);
                }
                value += row.least;
                return if value <= self.max { Ok(value) } else { Err(self.too_large(value)) };
            }
        }
        Err(Error::malformed(format_args!("{first:02X} starts no length or index")))
    }

    /// Writes `value`, which is not 0, after the bits of `lead`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write(&self, out: &mut Vec<u8>, lead: u8, value: u64) -> Result<()> {
        for (at, row) in self.rows.iter().enumerate() {
            if value < self.rows.get(at + 1).map_or(self.max + 1, |next| next.least) {
                let field = value - row.least;
                out.push(lead | row.tag | (field >> (8 * row.more_octets)) as u8);
                out.extend_from_slice(&field.to_be_bytes()[8 - row.more_octets..]);
                return Ok(());
            }
        }
        Err(self.too_large(value))
    }

    #[cold]
    fn too_large(&self, value: u64) -> Error {
        Error::malformed(format_args!("the length or index {value} is over {}", self.max))
    }
}
