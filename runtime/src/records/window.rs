//! The part of a stream that has been read and not yet used.

use alloc::vec::Vec;
use std::io::{self, Read};

use crate::error::line_and_column;
use crate::{Error, ErrorKind, Result};

/// The least room that a read is offered.
const BLOCK: usize = 1 << 16;

#[derive(Debug, Default)]
pub(super) struct Window {
    buffer: Vec<u8>,
    /// The unused bytes are `buffer[start..end]`.
    start: usize,
    end: usize,
    /// Where the latest record starts, whose bytes are kept although they have been used.
    mark: Option<usize>,
    /// How many bytes of the stream precede `buffer`.
    dropped: u64,
    /// Where `buffer` starts, if the stream is text.
    place: Option<Place>,
    is_drained: bool,
}

impl Window {
    pub(super) fn new(is_text: bool) -> Self {
        Self { place: is_text.then(Place::default), ..Self::default() }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Where [`Self::bytes`] starts in the stream.
    pub(super) fn offset(&self) -> u64 {
        self.dropped + self.start as u64
    }

    /// Whether the stream has ended.
    pub(super) fn is_drained(&self) -> bool {
        self.is_drained
    }

    pub(super) fn consume(&mut self, count: usize) {
        self.start += count.min(self.bytes().len());
    }

    /// Keeps the bytes from here on, until [`Self::unmark`].
    pub(super) fn mark(&mut self) {
        self.mark = Some(self.start);
    }

    pub(super) fn unmark(&mut self) {
        self.mark = None;
    }

    /// Goes back to the mark.
    pub(super) fn rewind(&mut self) {
        self.start = self.mark.unwrap_or(self.start);
    }

    /// Where the mark is in the stream, and all that has been read since.
    pub(super) fn marked(&self) -> Option<(u64, &[u8])> {
        self.mark.map(|mark| (self.dropped + mark as u64, &self.buffer[mark..self.end]))
    }

    /// Reads until there are `count` bytes, and tells whether the stream has so many.
    pub(super) fn fill(&mut self, reader: &mut dyn Read, count: usize) -> Result<bool> {
        while self.bytes().len() < count && self.grow(reader)? {}
        Ok(self.bytes().len() >= count)
    }

    /// Passes `count` bytes without holding them, and tells whether the stream has so many.
    pub(super) fn skip(&mut self, reader: &mut dyn Read, mut count: usize) -> Result<bool> {
        while count != 0 && self.fill(reader, 1)? {
            let step = count.min(self.bytes().len());
            self.consume(step);
            count -= step;
        }
        Ok(count == 0)
    }

    /// Reads once, and tells whether there are more bytes.
    pub(super) fn grow(&mut self, reader: &mut dyn Read) -> Result<bool> {
        if self.is_drained {
            return Ok(false);
        }
        self.make_room();
        loop {
            match reader.read(&mut self.buffer[self.end..]) {
                Ok(count) => {
                    self.end += count;
                    self.is_drained = count == 0;
                    return Ok(count != 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io(error).at(self.bytes().len())),
            }
        }
    }

    /// Passes a comment or processing instruction, whose code units take `unit` bytes.
    pub(super) fn skip_markup(
        &mut self,
        reader: &mut dyn Read,
        start: &[u8],
        end: &[u8],
        unit: usize,
    ) -> Result<()> {
        self.consume(start.len());
        while !self.bytes().starts_with(end) {
            if self.bytes().len() >= end.len() {
                self.consume(unit);
            } else if !self.grow(reader)? {
                let message = "a comment or processing instruction is not finished";
                return Err(Error::new(ErrorKind::Incomplete, message));
            }
        }
        self.consume(end.len());
        Ok(())
    }

    fn make_room(&mut self) {
        if let used @ 1.. = self.mark.unwrap_or(self.start) {
            self.place = self.place.map(|place| place.after(&self.buffer[..used]));
            self.buffer.copy_within(used..self.end, 0);
            self.dropped += used as u64;
            (self.start, self.end) = (self.start - used, self.end - used);
            self.mark = self.mark.and(Some(0));
        }
        self.buffer.resize(self.buffer.len().max(self.end + BLOCK), 0);
    }

    /// Moves an error from its place in [`Self::bytes`] to its place in the stream.
    #[cold]
    pub(super) fn locate(&self, error: Error) -> Error {
        let offset = self.offset().saturating_add(error.offset().unwrap_or(0) as u64);
        let offset = usize::try_from(offset).ok();
        match (offset, self.place, error.line().zip(error.column())) {
            (Some(offset), Some(place), Some(within)) => {
                let place = place.after(&self.buffer[..self.start]).plus(within);
                error.placed(offset, place.lines + 1, place.columns + 1)
            }
            _ => error.relocated(offset),
        }
    }
}

/// How many lines precede a point in a text, and how many characters on its line.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    lines: usize,
    columns: usize,
    follows_return: bool,
}

impl Place {
    fn after(self, text: &[u8]) -> Self {
        let Some(&last) = text.last() else { return self };
        let text = text.strip_prefix(b"\n").filter(|_| self.follows_return).unwrap_or(text);
        Self { follows_return: last == b'\r', ..self.plus(line_and_column(text)) }
    }

    /// The place of a line and a column that count from 1 here.
    fn plus(self, (line, column): (usize, usize)) -> Self {
        let columns = if line == 1 { self.columns.saturating_add(column) } else { column };
        Self { lines: self.lines.saturating_add(line - 1), columns: columns - 1, ..self }
    }
}
