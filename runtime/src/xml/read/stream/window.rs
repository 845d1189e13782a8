//! The part of a stream that is being read, as UTF-8, and where in the stream it lies.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::Read;

use super::super::encoding::{Decoded, Encoding};
use super::BLOCK;
use crate::{Error, ErrorKind, Result};

pub(super) struct Window<'s> {
    source: &'s mut dyn Read,
    encoding: Encoding,
    /// Octets that are not decoded yet.
    octets: Vec<u8>,
    text: String,
    /// How much of `text` has been passed.
    passed: usize,
    /// The offset, line and column of the start of `text`.
    origin: (usize, usize, usize),
    is_drained: bool,
    /// Whether `octets` starts with what is no character.
    is_stuck: bool,
}

impl<'s> Window<'s> {
    pub(super) fn open(source: &'s mut dyn Read) -> Result<Self> {
        let mut window = Self {
            source,
            encoding: Encoding::Utf8,
            octets: Vec::new(),
            text: String::new(),
            passed: 0,
            origin: (0, 1, 1),
            is_drained: false,
            is_stuck: false,
        };
        (window.encoding, window.origin.0) = loop {
            window.read(BLOCK.max(window.octets.len()))?;
            match Encoding::detect(&window.octets) {
                Err(error) if error.kind() == ErrorKind::Incomplete && !window.is_drained => {}
                found => break found.map_err(|error| error.at(0).in_text(&window.octets))?,
            }
        };
        window.octets.drain(..window.origin.0);
        window.decode();
        Ok(window)
    }

    /// What has been read and not passed.
    pub(super) fn rest(&self) -> &str {
        self.text.get(self.passed..).unwrap_or_default()
    }

    /// Passes `length` bytes of [`Self::rest`], which do not end inside a line end.
    pub(super) fn pass(&mut self, length: usize) {
        self.passed += length;
    }

    /// Makes [`Self::rest`] longer, unless the stream is over. It is doubled, so that to try a long
    /// piece again and again takes linear time.
    pub(super) fn grow(&mut self) -> Result<bool> {
        if self.is_stuck || (self.is_drained && !self.octets.is_empty()) {
            return Err(self.locate(self.encoding.fault().at(self.rest().len())));
        }
        if self.is_drained {
            return Ok(false);
        }
        self.origin = self.place(self.passed);
        self.text.drain(..self.passed);
        self.encoding.forget(self.passed);
        self.passed = 0;
        self.read(BLOCK.max(self.text.len()))?;
        self.decode();
        Ok(true)
    }

    /// Gives an error whose offset is in [`Self::rest`] its place in the stream.
    #[cold]
    pub(super) fn locate(&self, error: Error) -> Error {
        let (offset, line, column) = self.place(self.passed + error.offset().unwrap_or(0));
        error.placed(offset, line, column)
    }

    fn place(&self, end: usize) -> (usize, usize, usize) {
        let before = self.text.get(..self.text.floor_char_boundary(end)).unwrap_or_default();
        let (offset, line, column) = self.origin;
        let (down, across) = crate::error::line_and_column(before.as_bytes());
        (
            offset.saturating_add(self.encoding.length_of(before)),
            line.saturating_add(down - 1),
            if down > 1 { across } else { column.saturating_add(across - 1) },
        )
    }

    fn read(&mut self, length: usize) -> Result<()> {
        let read = self.source.take(length as u64).read_to_end(&mut self.octets);
        self.is_drained = read.map_err(Error::io)? < length;
        Ok(())
    }

    fn decode(&mut self) {
        let Decoded { text, length, is_stuck } = self.encoding.decode(&self.octets);
        self.octets.drain(..length);
        self.text.push_str(&text);
        self.is_stuck = is_stuck;
    }
}
