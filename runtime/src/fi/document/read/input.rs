//! Octets from a slice or a stream.

use alloc::borrow::Cow;
#[cfg(feature = "std")]
use alloc::boxed::Box;

use crate::fi::document::forms::Form;
use crate::{Error, ErrorKind, Result};

pub(super) struct Input<'a> {
    /// All of a slice, or the part of a stream that has arrived and is still needed.
    window: Cow<'a, [u8]>,
    position: usize,
    /// How many octets came before the window.
    dropped: usize,
    #[cfg(feature = "std")]
    stream: Option<Stream<'a>>,
}

#[cfg(feature = "std")]
struct Stream<'a> {
    source: Box<dyn std::io::Read + 'a>,
    block: Box<[u8]>,
    max_string: usize,
}

impl<'a> Input<'a> {
    pub(super) fn new(slice: &'a [u8]) -> Self {
        Self {
            window: Cow::Borrowed(slice),
            position: 0,
            dropped: 0,
            #[cfg(feature = "std")]
            stream: None,
        }
    }

    #[cfg(feature = "std")]
    pub(super) fn from_io(source: Box<dyn std::io::Read + 'a>, max_string: usize) -> Self {
        let block = alloc::vec![0; 32 << 10].into();
        Self { stream: Some(Stream { source, block, max_string }), ..Self::new(&[]) }
    }

    #[inline(always)]
    pub(super) fn offset(&self) -> usize {
        self.dropped.wrapping_add(self.position)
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
            let error =
                Error::new(ErrorKind::Incomplete, "the Fast Infoset document is not finished");
            return Err(error.at(self.dropped.wrapping_add(self.window.len())));
        }
        self.position += count;
        Ok(&self.window[self.position - count..self.position])
    }

    /// Reads an index or a count that starts in `first`.
    #[inline(always)]
    pub(super) fn index(&mut self, form: &Form, first: u8) -> Result<u32> {
        form.read(first, || self.octet()).map(|index| index as u32)
    }

    /// Reads a length that starts in `first`, and gives the offset of the octets and the octets.
    #[inline(always)]
    pub(super) fn string(&mut self, form: &Form, first: u8) -> Result<(usize, &[u8])> {
        let length = form.read(first, || self.octet())?;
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
    #[cfg(feature = "std")]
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
            match stream.source.read(&mut stream.block) {
                Ok(0) => return Ok(false),
                Ok(length) => window.extend_from_slice(&stream.block[..length]),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let offset = self.dropped.wrapping_add(window.len());
                    return Err(crate::fi::document::io_error(error).at(offset));
                }
            }
        }
        Ok(true)
    }

    #[cfg(not(feature = "std"))]
    fn fill(&mut self, _: usize) -> Result<bool> {
        Ok(false)
    }
}
