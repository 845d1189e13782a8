//! Reading one value after another from a stream.

mod boundary;
mod framing;
mod splitter;
mod utf16;
mod window;

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;
use std::io::Read;

pub use self::framing::Framing;
pub use self::splitter::{RawRecord, Splitter};
use crate::codec::{Codec, Context};
use crate::descriptor::Ty;
use crate::{Asn1Type, Faults, Options, Result};

/// The values that follow each other in a stream, such as a file of call records. Every rules
/// module makes one with `records`.
///
/// ```
/// use asn1c_rs_runtime::der;
///
/// let file: &[u8] = &[0x02, 0x01, 7, 0xFF, 0xFF, 0x02, 0x01, 8];
/// let numbers: Vec<u8> = der::records(file).collect::<Result<_, _>>()?;
/// assert_eq!(numbers, [7, 8]);
/// # Ok::<(), asn1c_rs_runtime::Error>(())
/// ```
///
/// It buffers its input, in memory that is bounded by the largest record and so by
/// [`Options::max_record_size`]. An error has the [number of its record](crate::Error::record) and
/// an offset from the start of the stream, and is the last item unless [`Self::keep_going`] is set.
///
/// A record is delivered as soon as its last byte has been read, with two exceptions. A JSON number
/// on its own needs the byte after it. And only decoding finds the end of a record in PER, OER,
/// Fast Infoset, and XML that has a DTD or is in UTF-16: once 32 MiB have been decoded in vain for
/// one such record, the next attempt waits until the record has doubled or the stream has ended.
pub struct Records<R, T> {
    reader: R,
    splitter: Splitter,
    decode: Decode<T>,
    keeps_going: bool,
}

/// [`Codec::decode`] of some rules.
type Decode<T> = fn(&[u8], Ty, &mut Context) -> Result<(T, usize)>;

impl<R: Read, T: Asn1Type> Records<R, T> {
    pub(crate) fn new<C: Codec>(reader: R, options: &Options) -> Self {
        let splitter = Splitter::new(C::RULES, &T::TYPE, options);
        Self { reader, splitter, decode: C::decode, keeps_going: false }
    }

    /// Skips any of `octets` before and after each record. No record may start with one of them.
    ///
    /// In BER, CER and DER the default is 0x00, and 0xFF too unless the type is an open type or
    /// starts with a PRIVATE tag over 30. In other rules it is none, since any octet can start a
    /// record, and so it is with record headers. White space between XML or JSON documents is always
    /// skipped. With [`Framing::Ts32297`], filler may follow a value within its record, or a file.
    #[must_use]
    pub fn with_filler(mut self, octets: &[u8]) -> Self {
        self.splitter.set_filler(octets);
        self
    }

    /// Skips the headers of the file and of its records. Offsets still count from the start.
    #[must_use]
    pub fn with_framing(mut self, framing: Framing) -> Self {
        self.splitter.set_framing(framing);
        self
    }

    /// Goes on after the error for a damaged record, if the end of that record is known.
    ///
    /// [`Self::range`] tells whether it is. If not, the error is the last item, and the rest of the
    /// stream has not been read. An end is known if a header, the lengths of BER or the brackets of
    /// JSON or XML mark it, and either the fault is plainly elsewhere or what follows bears it out.
    /// For that it may read a few records ahead. Without [`Framing::Ts32297`], it is never known in
    /// PER, OER, Fast Infoset, and XML that has a DTD or is in UTF-16.
    ///
    /// ```
    /// let file: &[u8] = &[0x02, 0x01, 7, 0x01, 0x01, 0xFF, 0x02, 0x01, 8];
    /// let mut records = asn1c_rs_runtime::der::records::<u8, _>(file).keep_going();
    /// assert_eq!(records.next(), Some(Ok(7)));
    /// assert!(records.next().is_some_and(|record| record.is_err()));
    /// assert_eq!((records.range(), records.bytes()), (Some(3..6), Some(&file[3..6])));
    /// assert_eq!(records.next(), Some(Ok(8)));
    /// ```
    #[must_use]
    pub fn keep_going(mut self) -> Self {
        self.keeps_going = true;
        self
    }

    /// Where the latest record is in the stream, with its header, if its end is known.
    pub fn range(&self) -> Option<Range<u64>> {
        let record = self.splitter.latest().filter(|record| record.is_whole)?;
        Some(record.offset..self.splitter.offset())
    }

    /// The bytes in [`Self::range`], as they were read.
    pub fn bytes(&self) -> Option<&[u8]> {
        self.splitter.latest().filter(|record| record.is_whole).map(|record| record.bytes)
    }

    /// The faults that the options have let pass in the latest record. Their offsets count from the
    /// start of the stream. It costs nothing if there are none.
    pub fn faults(&self) -> Faults {
        self.splitter.faults(None, self.decode)
    }

    /// How many bytes of the stream lie before the end of the last record delivered.
    pub fn offset(&self) -> u64 {
        self.splitter.offset()
    }
}

impl<R: Read, T> Iterator for Records<R, T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        let record = self.splitter.next_record(&mut self.reader, self.decode)?;
        if self.keeps_going && record.is_err() {
            self.splitter.pass_damaged(&mut self.reader, self.decode);
        }
        Some(record)
    }
}

impl<R: Read, T> FusedIterator for Records<R, T> {}

impl<R, T> fmt::Debug for Records<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("offset", &self.splitter.offset()).finish_non_exhaustive()
    }
}
