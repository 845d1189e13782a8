//! Octets from a slice or a stream.

use alloc::borrow::Cow;
use alloc::boxed::Box;

use crate::fi::document::forms::Form;
use crate::{Error, ErrorKind, Result};

pub(super) struct Input<'a, S> {
    /// All of a slice, or the part of a stream that has arrived and is still needed.
    window: Cow<'a, [u8]>,
    position: usize,
    /// How many octets came before the window.
    dropped: usize,
    stream: Option<Stream<S>>,
}

struct Stream<S> {
    source: S,
    /// Stands in for a bound on `S`, since there is no `Read` without `std`.
    read: fn(&mut S, &mut [u8]) -> Result<usize>,
    block: Box<[u8]>,
    max_string: usize,
}

#[cfg(feature = "std")]
impl<S: std::io::Read> Input<'_, S> {
    pub(super) fn from_reader(source: S, max_string: usize) -> Self {
        let read = |source: &mut S, block: &mut [u8]| loop {
            match source.read(block) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                result => return result.map_err(crate::Error::io),
            }
        };
        let block = alloc::vec![0; 32 << 10].into();
        Self { stream: Some(Stream { source, read, block, max_string }), ..Self::new(&[]) }
    }
}

impl<'a, S> Input<'a, S> {
    pub(super) fn new(slice: &'a [u8]) -> Self {
        Self { window: Cow::Borrowed(slice), position: 0, dropped: 0, stream: None }
    }

    #[inline(always)]
    pub(super) fn offset(&self) -> usize {
        self.dropped.wrapping_add(self.position)
    }

    /// An octet that is `ahead` of the next, if it has arrived.
    #[inline(always)]
    pub(super) fn peek(&self, ahead: usize) -> Option<u8> {
        self.window.get(self.position + ahead).copied()
    }

    /// The index that starts in the next octet, which is `first`, and its size.
    #[inline(always)]
    pub(super) fn peek_index(&self, form: &Form, first: u8) -> Option<(u32, usize)> {
        let (index, more) = form.decode(first, |at| self.peek(1 + at))?;
        Some((index as u32, 1 + more))
    }

    /// Passes octets that have been peeked at.
    #[inline(always)]
    pub(super) fn skip(&mut self, count: usize) {
        self.position += count;
    }

    #[inline(always)]
    pub(super) fn octet(&mut self) -> Result<u8> {
        match self.window.get(self.position) {
            Some(&octet) => {
                self.position += 1;
                Ok(octet)
            }
            None => self.awaited_octet(),
        }
    }

    #[cold]
    fn awaited_octet(&mut self) -> Result<u8> {
        self.take(1).map(|octets| octets[0])
    }

    #[inline(always)]
    pub(super) fn take(&mut self, count: usize) -> Result<&[u8]> {
        if self.window.len() - self.position < count && !self.fill(count)? {
            return Err(self.incomplete());
        }
        self.position += count;
        Ok(&self.window[self.position - count..self.position])
    }

    #[cold]
    fn incomplete(&self) -> Error {
        let error = Error::new(ErrorKind::Incomplete, "the Fast Infoset document is not finished");
        error.at(self.dropped.wrapping_add(self.window.len()))
    }

    #[inline(always)]
    fn integer(&mut self, form: &Form, first: u8) -> Result<u64> {
        let Some((value, more)) = form.decode(first, |at| self.peek(at)) else {
            return self.awaited_integer(form, first);
        };
        self.skip(more);
        Ok(value)
    }

    #[cold]
    fn awaited_integer(&mut self, form: &Form, first: u8) -> Result<u64> {
        form.read(first, || self.octet())
    }

    /// Reads an index or a count that starts in `first`.
    #[inline(always)]
    pub(super) fn index(&mut self, form: &Form, first: u8) -> Result<u32> {
        self.integer(form, first).map(|index| index as u32)
    }

    /// Reads a length that starts in `first`, and gives the offset of the octets and the octets.
    #[inline(always)]
    pub(super) fn string(&mut self, form: &Form, first: u8) -> Result<(usize, &[u8])> {
        let length = self.integer(form, first)?;
        Ok((self.offset(), self.take(length.try_into().unwrap_or(usize::MAX))?))
    }

    /// Reads an octet whose bits in `padding` must be 0.
    pub(super) fn padded(&mut self, padding: u8) -> Result<u8> {
        match (self.offset(), self.octet()?) {
            (_, octet) if octet & padding == 0 => Ok(octet),
            (at, octet) => {
                Err(Error::malformed(format_args!("the padding in {octet:02X} is not 0")).at(at))
            }
        }
    }

    pub(super) fn is_exhausted(&mut self) -> Result<bool> {
        Ok(self.position == self.window.len() && !self.fill(1)?)
    }

    /// Tries to have `count` octets ahead. The window grows only as they arrive.
    #[cold]
    fn fill(&mut self, count: usize) -> Result<bool> {
        let Some(stream) = &mut self.stream else { return Ok(false) };
        let window = self.window.to_mut();
        window.drain(..self.position);
        self.dropped = self.dropped.wrapping_add(core::mem::take(&mut self.position));
        while window.len() < count {
            if window.len() > stream.max_string {
                return Err(Error::limit(
                    "the length of a string",
                    "max_table_memory",
                    stream.max_string,
                ));
            }
            match (stream.read)(&mut stream.source, &mut stream.block) {
                Ok(0) => return Ok(false),
                Ok(length) => window.extend_from_slice(&stream.block[..length]),
                Err(error) => return Err(error.at(self.dropped.wrapping_add(window.len()))),
            }
        }
        Ok(true)
    }
}
