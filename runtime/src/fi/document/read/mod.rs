//! The pull reader.

mod checked;
mod header;
mod input;
mod item;
mod lent;
mod parser;
mod quick;
mod skim;
mod spaces;
mod strings;

use core::fmt;

use self::input::Input;
use self::parser::Parser;
pub(crate) use self::skim::skim;
use super::spelled::SpelledNames;
use super::tables::Tables;
use super::{Event, Header};
#[cfg(doc)]
use crate::ErrorKind;
use crate::{Options, Result};

/// Reads one document, an event at a time.
///
/// Its memory is that of the tables, the open elements and the longest string. Text in an alphabet
/// or from an algorithm is given as its characters.
///
/// Every error has an offset. Input that stops early is [`ErrorKind::Incomplete`]. After an error,
/// every call gives that error again.
///
/// `S` is the stream, if it reads from one. The reader is [`Send`] unless that is not.
pub struct Reader<'a, S = ()> {
    parser: Parser<'a, S>,
    names: SpelledNames,
}

impl<'a> Reader<'a> {
    /// Reads the header of the document in `input`.
    ///
    /// # Errors
    /// If the header is bad, or names an external vocabulary that `options` lacks.
    pub fn new(input: &'a [u8], options: &Options) -> Result<Self> {
        Self::open(Input::new(input), options)
    }
}

#[cfg(feature = "std")]
impl<S: std::io::Read> Reader<'_, S> {
    /// Reads the header of the document in `input`, which needs no buffering.
    ///
    /// # Errors
    /// As for [`new`](Self::new). A failure of `input`, now or later, is [`ErrorKind::Io`].
    pub fn from_reader(input: S, options: &Options) -> Result<Self> {
        Self::open(Input::from_reader(input, options.max_table_memory), options)
    }
}

impl<'a, S> Reader<'a, S> {
    fn open(input: Input<'a, S>, options: &Options) -> Result<Self> {
        Ok(Self { parser: Parser::open(input, options)?, names: SpelledNames::new() })
    }

    /// Makes bytes after the document no error. A stream may have been read past its end.
    pub fn allow_trailing_data(&mut self) {
        self.parser.allows_trailing_data = true;
    }

    /// The properties of the document.
    pub fn header(&self) -> &Header {
        &self.parser.header
    }

    /// Where the latest event starts. After the last, the length of the document.
    pub fn offset(&self) -> usize {
        self.parser.start
    }

    pub(super) fn tables(&self) -> &Tables {
        &self.parser.tables
    }

    /// The next event, or `None` after the last.
    ///
    /// # Errors
    /// If the document is bad, is cut off, passes a limit or has bytes after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>> {
        self.parser.step(&self.names, |_, event| event)
    }

    /// [`next_event`](Self::next_event), with the offset where the event starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_with_offset(&mut self) -> Result<Option<(usize, Event<'_>)>> {
        self.parser.step(&self.names, |offset, event| (offset, event))
    }
}

impl<S> fmt::Debug for Reader<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.parser.start).finish_non_exhaustive()
    }
}
