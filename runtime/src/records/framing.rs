//! The headers that a file has around its records.

use std::io::Read;

use super::window::Window;
use crate::{Error, ErrorKind, Result};

/// The headers that a file has before its first record, and before each one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// Headers of fixed sizes, which are skipped unread.
    Fixed {
        /// How many octets start the file.
        file_header: usize,
        /// How many octets precede each record.
        record_header: usize,
    },
    /// A 3GPP file of charging data records (TS 32.297 6.1), or several in a row. Its headers give
    /// the length of the file and of each record.
    Ts32297,
}

/// What precedes the value in a record.
#[derive(Clone, Copy, Default)]
pub(super) struct RecordHeader {
    pub(super) size: usize,
    /// That of the value, if the header gives it.
    pub(super) length: Option<usize>,
}

/// The sizes of a TS 32.297 file header: its fixed fields, and those with two parts of up to 64 KiB.
const FILE_HEADER_SIZES: core::ops::RangeInclusive<u32> = 50..=54 + 2 * 0xFFFF;
/// The release identifier that has an extension octet, which is any after release 9.
const EXTENDED_RELEASE: u8 = 7;

impl Framing {
    pub(super) const NONE: Self = Self::Fixed { file_header: 0, record_header: 0 };

    /// The framing that a file which begins with `start` seems to have.
    #[doc(hidden)]
    pub fn suggested_by(start: &[u8]) -> Option<Self> {
        let (file, header) = lengths(start)?;
        // The last of the fixed fields is the length of the routeing filter, which follows it.
        let filter = u16::from_be_bytes(*start.get(48..)?.first_chunk()?);
        (header <= file && 50 + u32::from(filter) <= header).then_some(Self::Ts32297)
    }

    pub(super) fn has_record_headers(self) -> bool {
        !matches!(self, Self::Fixed { record_header: 0, .. })
    }

    /// Passes the file header, and gives the offset at which the file ends if that says so.
    pub(super) fn skip_file_header(
        self,
        window: &mut Window,
        reader: &mut dyn Read,
    ) -> Result<Option<u64>> {
        let (size, end) = match self {
            Self::Fixed { file_header, .. } => (file_header, None),
            Self::Ts32297 => {
                window.fill(reader, 8)?;
                let (file, header) = lengths(window.bytes())
                    .ok_or_else(|| Error::malformed("expected the file header of TS 32.297"))?;
                // A writer that does not know the length sets all of its bits, or none.
                let is_known = (header..u32::MAX).contains(&file);
                (header as usize, is_known.then(|| window.offset() + u64::from(file)))
            }
        };
        if !window.skip(reader, size)? {
            return Err(cut_short(format_args!("a file header of {size} octets")));
        }
        Ok(end)
    }

    /// The header of the record that starts `at` bytes into the window, which then holds it.
    pub(super) fn record_header(
        self,
        window: &mut Window,
        reader: &mut dyn Read,
        at: usize,
        limit: usize,
    ) -> Result<RecordHeader> {
        let header = match self {
            Self::Fixed { record_header: size, .. } if size > limit => {
                return Err(too_large(limit));
            }
            Self::Fixed { record_header: size, .. } => RecordHeader { size, length: None },
            Self::Ts32297 => {
                window.fill(reader, at + 3)?;
                let Some(&[high, low, release, ..]) = window.bytes().get(at..) else {
                    return Err(cut_short("a record header"));
                };
                let size = 4 + usize::from(release >> 5 == EXTENDED_RELEASE);
                RecordHeader { size, length: Some(u16::from_be_bytes([high, low]).into()) }
            }
        };
        if !window.fill(reader, at.saturating_add(header.size))? {
            return Err(cut_short(format_args!("a record header of {} octets", header.size)));
        }
        Ok(header)
    }
}

/// The lengths of the file and of its header, if `start` can be that of a TS 32.297 file.
fn lengths(start: &[u8]) -> Option<(u32, u32)> {
    let (file, rest) = start.split_first_chunk()?;
    let header = u32::from_be_bytes(*rest.first_chunk()?);
    FILE_HEADER_SIZES.contains(&header).then_some((u32::from_be_bytes(*file), header))
}

#[cold]
pub(super) fn cut_short(expected: impl core::fmt::Display) -> Error {
    Error::new(ErrorKind::Incomplete, format_args!("expected {expected}, found the end"))
}

#[cold]
pub(super) fn too_large(limit: usize) -> Error {
    Error::limit("the size of a record", "max_record_size", limit)
}
