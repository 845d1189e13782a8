//! Reads bits, whole numbers, lengths and open type fields (X.691 11).

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem;

use super::Variant;
use super::layout::{FRAGMENT, Run, Size, WORD, width};
use crate::codec::{Coded, Context};
use crate::descriptor::Ty;
use crate::message::Plain;
use crate::options::Leniency;
use crate::{BitString, Error, ErrorKind, OctetString, Result};

/// A place in an encoding. Places count bits.
pub(super) struct Reader<'a, V> {
    /// The input, or the joined fragments of the open type field that is being read.
    input: Cow<'a, [u8]>,
    pub(super) position: usize,
    /// The end of the innermost open type field, or else of the input.
    end: usize,
    /// How many open type fields are being read.
    windows: usize,
    /// What is around each fragmented field that is being read.
    outer: Vec<Outer<'a>>,
    pub(super) context: &'a mut Context,
    variant: PhantomData<V>,
}

/// The input outside a fragmented field.
struct Outer<'a> {
    input: Cow<'a, [u8]>,
    /// The offset of the field.
    offset: usize,
    /// The place after it.
    resume: usize,
    /// How many fields are around it.
    windows: usize,
}

/// An open type field that is being read, and the end to go back to after it.
#[derive(Clone, Copy)]
pub(super) struct Window {
    start: usize,
    outer_end: usize,
}

/// The place of a value, and the open type fields around it.
pub(super) struct Mark {
    position: usize,
    end: usize,
    windows: usize,
    joined: usize,
}

impl<'a, V: Variant> Reader<'a, V> {
    #[inline]
    pub(super) fn new(input: &'a [u8], context: &'a mut Context) -> Self {
        Self {
            input: Cow::Borrowed(input),
            position: 0,
            end: input.len().saturating_mul(8),
            windows: 0,
            outer: Vec::new(),
            context,
            variant: PhantomData,
        }
    }

    /// Reads the contents of a BIT STRING, which the unaligned variant need not pad.
    pub(super) fn of_bits(bits: &'a BitString, context: &'a mut Context) -> Self {
        let reader = Self::new(bits.as_bytes(), context);
        if V::IS_ALIGNED { reader } else { Self { end: bits.len(), ..reader } }
    }

    /// How many octets the complete encoding reaches into. None is empty (X.691 11.1.3, 11.1.4).
    #[inline]
    pub(super) fn finish(&mut self) -> Result<usize> {
        if self.position == 0 {
            self.skip(1)?;
        }
        Ok(self.position.div_ceil(8))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value<T: Coded>(&mut self, ty: Ty) -> Result<T> {
        let start = self.position;
        T::decode(self, ty).map_err(|error| self.locate(error, start))
    }

    /// Within joined fragments, an error has the offset of the first.
    #[cold]
    pub(super) fn locate(&self, error: Error, position: usize) -> Error {
        error.at(self.outer.first().map_or(position / 8, |outer| outer.offset))
    }

    #[inline(always)]
    pub(super) fn remaining(&self) -> usize {
        self.end.saturating_sub(self.position)
    }

    /// Passes `count` bits, and gives the place of the first.
    #[inline(always)]
    pub(super) fn skip(&mut self, count: usize) -> Result<usize> {
        if count > self.end - self.position {
            return Err(self.ended(count));
        }
        self.position += count;
        Ok(self.position - count)
    }

    #[cold]
    fn ended(&self, count: usize) -> Error {
        let kind = if self.windows == 0 { ErrorKind::Incomplete } else { ErrorKind::Malformed };
        let (count, left) = (Plain(count), Plain(self.remaining()));
        let error = Error::new(kind, format_args!("expected {count} bits, found {left}"));
        self.locate(error, self.position)
    }

    /// The `count` bits at `position`, which has been passed; from 1 to [`WORD`] of them.
    #[inline(always)]
    pub(super) fn peek(&self, position: usize, count: u32) -> u64 {
        // Near the end, the last eight octets are read and shifted further.
        let word = match self.input.len().checked_sub(8) {
            Some(last) => {
                let offset = last.min(position / 8);
                let octets = self.input[offset..].first_chunk().copied().unwrap_or_default();
                u64::from_be_bytes(octets).wrapping_shl((position - 8 * offset) as u32)
            }
            None => short_word(&self.input, position),
        };
        word >> (u64::BITS - count)
    }

    #[inline(always)]
    pub(super) fn is_set(&self, position: usize) -> bool {
        self.input.get(position / 8).is_some_and(|octet| octet << (position % 8) >= 0x80)
    }

    /// Reads up to [`WORD`] bits.
    #[inline(always)]
    pub(super) fn bits(&mut self, count: u32) -> Result<u64> {
        if count == 0 {
            return Ok(0);
        }
        let position = self.skip(count as usize)?;
        Ok(self.peek(position, count))
    }

    #[inline(always)]
    pub(super) fn bit(&mut self) -> Result<bool> {
        self.skip(1).map(|position| self.is_set(position))
    }

    /// Passes the padding before an octet-aligned field. Every end is aligned in this variant.
    #[inline(always)]
    pub(super) fn align(&mut self) {
        if V::IS_ALIGNED {
            self.position = (self.position + 7) & !7;
        }
    }

    /// Reads a constrained whole number from 0 to `span` (X.691 11.5). The bits may hold more.
    #[inline(always)]
    pub(super) fn whole_number(&mut self, span: u64) -> Result<u64> {
        match span {
            _ if !V::IS_ALIGNED || span < 0xFF => self.bits(width(span)),
            ..=0xFFFF => {
                self.align();
                self.bits(width(span).next_multiple_of(8))
            }
            _ => self.counted_number(width(span).div_ceil(8)),
        }
    }

    #[inline(never)]
    fn counted_number(&mut self, most_octets: u32) -> Result<u64> {
        let octets = self.bits(width(u64::from(most_octets) - 1))? as u32 + 1;
        if octets > most_octets {
            return Err(out_of_range("the length of a number"));
        }
        self.align();
        self.bits(octets * 8)
    }

    /// Reads a constrained whole number under `count`.
    #[inline(always)]
    pub(super) fn index(&mut self, count: usize, what: &'static str) -> Result<usize> {
        let index = self.whole_number(count.saturating_sub(1) as u64)? as usize;
        if index < count { Ok(index) } else { Err(out_of_range(what)) }
    }

    /// Reads a normally small non-negative whole number (X.691 11.6).
    pub(super) fn small_number(&mut self) -> Result<u64> {
        if !self.bit()? {
            return self.bits(6);
        }
        match self.run()? {
            Run { count: count @ 1..=7, .. } => self.bits(count as u32 * 8),
            _ => Err(out_of_range("the index of an extension")),
        }
    }

    /// Reads a length determinant without an upper bound (X.691 11.9.3.5 to 11.9.3.8).
    #[inline]
    pub(super) fn run(&mut self) -> Result<Run> {
        self.align();
        match self.bits(8)? as usize {
            count @ ..0x80 => Ok(Run { count, is_fragment: false }),
            first => self.long_run(first),
        }
    }

    #[inline(never)]
    fn long_run(&mut self, first: usize) -> Result<Run> {
        match first {
            ..=0xBF => {
                Ok(Run { count: (first & 0x3F) << 8 | self.bits(8)? as usize, is_fragment: false })
            }
            0xC1..=0xC4 => Ok(Run { count: (first & 7) * FRAGMENT, is_fragment: true }),
            _ => Err(Error::malformed("a fragment must have 16K, 32K, 48K or 64K items")),
        }
    }

    /// Reads the extension bit and first length of a string or list. If the length is constrained
    /// and `aligns`, so are the items.
    #[inline(always)]
    pub(super) fn first_run(&mut self, size: Size, aligns: bool) -> Result<Run> {
        let is_extended = size.extensible && self.bit()?;
        let Some(span) = size.span().filter(|_| !is_extended) else { return self.run() };
        let count = size.min + self.index(span as usize + 1, "a length")?;
        if aligns && count > 0 {
            self.align();
        }
        Ok(Run { count, is_fragment: false })
    }

    /// Appends `count` bits to `octets`, with zeros to fill the last.
    pub(super) fn append_bits(&mut self, count: usize, octets: &mut Vec<u8>) -> Result<()> {
        let (start, kept) = (self.skip(count)?, octets.len());
        octets.resize(kept + count.div_ceil(8), 0);
        self.copy_bits(start, count, &mut octets[kept..]);
        Ok(())
    }

    #[inline]
    fn copy_bits(&self, start: usize, count: usize, octets: &mut [u8]) {
        const STEP: usize = WORD as usize / 8;
        if start.is_multiple_of(8) {
            octets.copy_from_slice(&self.input[start / 8..][..octets.len()]);
        } else {
            let (whole, rest) = octets.as_chunks_mut::<STEP>();
            let mut at = start;
            for chunk in whole {
                chunk.copy_from_slice(&self.peek(at, WORD).to_be_bytes()[1..]);
                at += STEP * 8;
            }
            rest.copy_from_slice(&self.peek(at, WORD).to_be_bytes()[1..=rest.len()]);
        }
        if let Some(last) = octets.last_mut() {
            *last &= 0xFF << (count.wrapping_neg() % 8);
        }
    }

    /// Reads the items of `run` and of the runs after it, each of `unit` bits, and counts them.
    #[inline]
    pub(super) fn string(&mut self, run: Run, unit: usize) -> Result<(OctetString, usize)> {
        match run.is_fragment {
            true => self.fragments(run, unit),
            false => Ok((self.unfragmented(run.count * unit)?, run.count)),
        }
    }

    /// Reads `count` bits, with zeros to fill the last octet.
    #[inline(never)]
    fn unfragmented(&mut self, count: usize) -> Result<OctetString> {
        let (start, length) = (self.skip(count)?, count.div_ceil(8));
        if let 1..=WORD = count as u32 {
            let word = self.peek(start, count as u32) << (u64::BITS - count as u32);
            let words = [word.to_be_bytes(), [0; 8], [0; 8], [0; 8]];
            return Ok(OctetString::from_prefix(words.as_flattened(), length));
        } else if (start | count).is_multiple_of(8) {
            return Ok(OctetString::from_prefix(&self.input[start / 8..], length));
        }
        Ok(self.realigned(start, count))
    }

    #[inline(never)]
    fn realigned(&self, start: usize, count: usize) -> OctetString {
        let (mut short, length) = ([0; 32], count.div_ceil(8));
        if let Some(octets) = short.get_mut(..length) {
            self.copy_bits(start, count, octets);
            return OctetString::from_prefix(&short, length);
        }
        let mut octets = alloc::vec![0; length];
        self.copy_bits(start, count, &mut octets);
        octets.into()
    }

    #[cold]
    fn fragments(&mut self, mut run: Run, unit: usize) -> Result<(OctetString, usize)> {
        let (mut octets, mut count) = (Vec::new(), 0);
        loop {
            self.append_bits(run.count * unit, &mut octets)?;
            count += run.count;
            if !run.is_fragment {
                return Ok((octets.into(), count));
            }
            run = self.run()?;
        }
    }

    /// Reads octets whose length has no bound.
    #[inline]
    pub(super) fn octets(&mut self) -> Result<OctetString> {
        let run = self.run()?;
        Ok(self.string(run, 8)?.0)
    }

    #[inline]
    pub(super) fn place(&self) -> Mark {
        let Self { position, end, windows, .. } = *self;
        Mark { position, end, windows, joined: self.outer.len() }
    }

    /// Goes back to `mark`, and out of the fields that were entered since.
    pub(super) fn go_back(&mut self, mark: Mark) {
        if let Some(outer) = self.outer.drain(mark.joined..).next() {
            self.input = outer.input;
        }
        (self.position, self.end, self.windows) = (mark.position, mark.end, mark.windows);
    }

    /// Goes into an open type field (X.691 11.2). Only a fragmented one is copied.
    #[inline]
    pub(super) fn open_window(&mut self) -> Result<Window> {
        let outer_end = self.end;
        self.enter_field()?;
        Ok(Window { start: self.position, outer_end })
    }

    #[inline(never)]
    fn enter_field(&mut self) -> Result<()> {
        // The usual field starts on an octet, with a length under 128.
        let offset = self.position.div_ceil(8);
        if (V::IS_ALIGNED || self.position.is_multiple_of(8))
            && let Some(&length @ ..0x80) = self.input.get(offset)
            && let end = (offset + 1 + usize::from(length)) * 8
            && end <= self.end
        {
            (self.position, self.end) = ((offset + 1) * 8, end);
            self.windows += 1;
            return Ok(());
        }
        self.enter_any_field()
    }

    #[inline(never)]
    fn enter_any_field(&mut self) -> Result<()> {
        let offset = self.position / 8;
        let run = self.run()?;
        (self.position, self.end) = if run.is_fragment {
            let joined = self.fragments(run, 8)?.0.into_vec();
            let end = joined.len() * 8;
            let input = mem::replace(&mut self.input, Cow::Owned(joined));
            self.outer.push(Outer { input, offset, resume: self.position, windows: self.windows });
            (0, end)
        } else {
            (self.skip(run.count * 8)?, self.position)
        };
        self.windows += 1;
        Ok(())
    }

    /// Comes out of an open type field, in which only padding may be left.
    #[inline(never)]
    pub(super) fn close_window(&mut self, window: Window) -> Result<()> {
        if self.remaining() > 7 || !self.outer.is_empty() {
            return self.close_any_window(window);
        }
        (self.position, self.end) = (self.end, window.outer_end);
        self.windows -= 1;
        Ok(())
    }

    #[inline(never)]
    fn close_any_window(&mut self, window: Window) -> Result<()> {
        let padding = if self.position == window.start { 8 } else { 7 };
        if self.remaining() > padding {
            let error = Error::malformed("an open type field is longer than its value");
            self.context.tolerate(Leniency::LongOpenTypes, self.locate(error, self.position))?;
        }
        (self.position, self.end) = (self.end, window.outer_end);
        self.windows -= 1;
        if let Some(outer) = self.outer.pop_if(|outer| outer.windows == self.windows) {
            (self.input, self.position) = (outer.input, outer.resume);
        }
        Ok(())
    }
}

/// The bits from `position` on of an input of fewer than eight octets, at the top of a word.
#[cold]
fn short_word(input: &[u8], position: usize) -> u64 {
    let word = input.iter().rfold(0, |word, &octet| word >> 8 | u64::from(octet) << 56);
    word.wrapping_shl(position as u32)
}

#[cold]
pub(super) fn out_of_range(what: &str) -> Error {
    Error::constraint(format_args!("{} is outside its range", Plain(what)))
}
