//! Where the octets go.

use alloc::vec::Vec;

use crate::Result;

/// How much is gathered before it goes to a stream.
const BLOCK: usize = 32 << 10;

pub(super) enum Sink<'a, S> {
    Vec(&'a mut Vec<u8>),
    /// The functions stand in for a bound on `S`, since there is no `Write` without `std`.
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    Stream {
        stream: S,
        write: fn(&mut S, &[u8]) -> Result<()>,
        flush: fn(&mut S) -> Result<()>,
    },
}

#[cfg(feature = "std")]
impl<S: std::io::Write> Sink<'_, S> {
    pub(super) fn stream(stream: S) -> Self {
        Self::Stream {
            stream,
            write: |stream, octets| stream.write_all(octets).map_err(crate::Error::io),
            flush: |stream| stream.flush().map_err(crate::Error::io),
        }
    }
}

impl<S> Sink<'_, S> {
    /// How many octets are worth a call of [`drain`](Self::drain).
    pub(super) fn block(&self) -> usize {
        if matches!(self, Self::Vec(_)) { usize::MAX } else { BLOCK }
    }

    /// Moves `octets` to a stream. A vector gets nothing before the end.
    #[cold]
    pub(super) fn drain(&mut self, octets: &mut Vec<u8>) -> Result<()> {
        if let Self::Stream { stream, write, .. } = self {
            write(stream, octets)?;
            octets.clear();
        }
        Ok(())
    }

    /// Takes the last octets.
    pub(super) fn finish(self, octets: Vec<u8>) -> Result<()> {
        match self {
            Self::Vec(output) if output.is_empty() => *output = octets,
            Self::Vec(output) => output.extend_from_slice(&octets),
            Self::Stream { mut stream, write, flush } => {
                write(&mut stream, &octets)?;
                flush(&mut stream)?;
            }
        }
        Ok(())
    }
}
