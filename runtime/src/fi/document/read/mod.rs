//! The pull reader.
#![allow(unused_variables, dead_code)]
use super::vocabulary::pending;
use super::{Event, Header};
use crate::{Options, Result};

/// Reads one document, an event at a time. After an error, every call fails.
#[derive(Debug)]
pub struct Reader<'a>(&'a [u8], Header);

impl<'a> Reader<'a> {
    /// Reads the header of the document in `input`.
    pub fn new(input: &'a [u8], options: &Options) -> Result<Self> {
        pending()
    }
    /// Reads the header of the document in `input`, which needs no buffering.
    #[cfg(feature = "std")]
    pub fn from_io(input: impl std::io::Read + 'a, options: &Options) -> Result<Self> {
        pending()
    }
    /// Makes bytes after the document no error.
    pub fn allow_trailing_data(&mut self) {}
    /// The properties of the document.
    pub fn header(&self) -> &Header {
        &self.1
    }
    /// The next event, or `None` after the last.
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>> {
        pending()
    }
    /// The next event with its offset, or `None` after the last.
    pub fn next_with_offset(&mut self) -> Result<Option<(usize, Event<'_>)>> {
        pending()
    }
    /// Where the latest event starts. After the last, the length of the document.
    pub fn offset(&self) -> usize {
        0
    }
}
