//! Writes bits, whole numbers, lengths and open type fields (X.691 11).

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem;

use super::Variant;
use super::layout::{FRAGMENT, Run, Size, WORD, width};
use crate::Result;
use crate::codec::Context;

/// The end of an encoding.
pub(super) struct Writer<'a, V> {
    output: Vec<u8>,
    pending: Pending,
    /// Holds an open type field while its length is written.
    spare: Vec<u8>,
    pub(super) context: &'a mut Context,
    variant: PhantomData<V>,
}

/// The bits that are not yet in the output: the `count` lowest of `word`.
#[derive(Clone, Copy, Default)]
struct Pending {
    word: u64,
    count: u32,
}

/// An open type field that is being written, and what came before it.
#[derive(Clone, Copy)]
pub(super) struct Window {
    start: usize,
    outer: Pending,
}

impl<'a, V: Variant> Writer<'a, V> {
    /// Appends the complete encoding that `write` makes to `output`, and tells how many of its
    /// bits are padding. The first bit of an otherwise empty one is not.
    #[inline(always)]
    pub(super) fn append(
        output: &mut Vec<u8>,
        context: &'a mut Context,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<usize> {
        let start = output.len();
        let mut writer = Self {
            output: mem::take(output),
            pending: Pending::default(),
            spare: Vec::new(),
            context,
            variant: PhantomData,
        };
        let result = write(&mut writer);
        let is_empty = writer.output.len() == start && writer.pending.count == 0;
        let padding = if is_empty { 7 } else { writer.pending.count.wrapping_neg() % 8 };
        writer.complete(start);
        *output = writer.output;
        result.map(|()| padding as usize)
    }

    /// Pads what was written from `start` on to whole octets, and at least one (X.691 11.1).
    #[inline]
    fn complete(&mut self, start: usize) {
        self.flush();
        if self.output.len() == start {
            self.output.push(0);
        }
    }

    /// Moves the pending bits to the output, with zeros to fill the last octet.
    #[inline]
    fn flush(&mut self) {
        let Pending { word, count } = mem::take(&mut self.pending);
        let end = self.output.len() + count.div_ceil(8) as usize;
        self.output.extend_from_slice(&word.unbounded_shl(u64::BITS - count).to_be_bytes());
        self.output.truncate(end);
    }

    /// Writes `value` in `count` bits, at most [`WORD`].
    #[inline(always)]
    pub(super) fn bits(&mut self, value: u64, count: u32) {
        if self.pending.count + count < u64::BITS {
            self.pending.word = self.pending.word << count | value;
            self.pending.count += count;
        } else {
            self.spill(value, count);
        }
    }

    #[inline(never)]
    fn spill(&mut self, value: u64, count: u32) {
        let fitting = u64::BITS - self.pending.count;
        let word = self.pending.word << fitting | value >> (count - fitting);
        self.output.extend_from_slice(&word.to_be_bytes());
        self.pending = Pending { word: value, count: count - fitting };
    }

    #[inline(always)]
    pub(super) fn bit(&mut self, bit: bool) {
        self.bits(bit.into(), 1);
    }

    /// Writes the padding before an octet-aligned field.
    #[inline(always)]
    pub(super) fn align(&mut self) {
        if V::IS_ALIGNED {
            self.bits(0, self.pending.count.wrapping_neg() % 8);
        }
    }

    /// Writes a constrained whole number from 0 to `span` (X.691 11.5).
    #[inline(always)]
    pub(super) fn whole_number(&mut self, value: u64, span: u64) {
        match span {
            _ if !V::IS_ALIGNED || span < 0xFF => self.bits(value, width(span)),
            ..=0xFFFF => {
                self.align();
                self.bits(value, width(span).next_multiple_of(8));
            }
            _ => self.counted_number(value, width(span).div_ceil(8)),
        }
    }

    #[inline(never)]
    fn counted_number(&mut self, value: u64, most_octets: u32) {
        let octets = width(value).div_ceil(8).max(1);
        self.index(octets as usize - 1, most_octets as usize);
        self.align();
        self.bits(value, octets * 8);
    }

    /// Writes a constrained whole number under `count`.
    #[inline(always)]
    pub(super) fn index(&mut self, index: usize, count: usize) {
        self.whole_number(index as u64, count.saturating_sub(1) as u64);
    }

    /// Writes a normally small non-negative whole number (X.691 11.6).
    pub(super) fn small_number(&mut self, value: u64) {
        if value < 64 {
            return self.bits(value, 7);
        }
        self.bit(true);
        self.octets(&value.to_be_bytes()[value.leading_zeros() as usize / 8..]);
    }

    /// Writes a length determinant without an upper bound, when `left` items remain
    /// (X.691 11.9.3.5 to 11.9.3.8).
    #[inline]
    pub(super) fn run(&mut self, left: usize) -> Run {
        self.align();
        let fragments = (left / FRAGMENT).min(4);
        match left {
            ..0x80 => self.bits(left as u64, 8),
            0x80..FRAGMENT => self.bits(0x8000 | left as u64, 16),
            _ => self.bits(0xC0 | fragments as u64, 8),
        }
        let is_fragment = fragments > 0;
        Run { count: if is_fragment { fragments * FRAGMENT } else { left }, is_fragment }
    }

    /// Writes the extension bit and first length of a string or list of `count` items. If the
    /// length is constrained and `aligns`, so are the items.
    #[inline(always)]
    pub(super) fn first_run(&mut self, count: usize, size: Size, aligns: bool) -> Result<Run> {
        let in_root = self.extension_bit(size.extensible, size.contains(count), "a length")?;
        let Some(span) = size.span().filter(|_| in_root) else { return Ok(self.run(count)) };
        self.whole_number((count - size.min) as u64, span);
        if aligns && count > 0 {
            self.align();
        }
        Ok(Run { count, is_fragment: false })
    }

    /// Writes the bit that says whether a value is outside the root, if the type has one.
    #[inline(always)]
    pub(super) fn extension_bit(
        &mut self,
        extensible: bool,
        in_root: bool,
        what: &'static str,
    ) -> Result<bool> {
        if extensible {
            self.bit(!in_root);
        } else if !in_root {
            return Err(super::reader::out_of_range(what));
        }
        Ok(in_root)
    }

    /// Writes the first `count` bits of `octets`.
    pub(super) fn leading_bits(&mut self, octets: &[u8], count: usize) {
        const STEP: usize = WORD as usize / 8;
        let (whole, rest) = octets.split_at(count / 8);
        if whole.len() > STEP && self.pending.count.is_multiple_of(8) {
            self.flush();
            self.output.extend_from_slice(whole);
        } else {
            for chunk in whole.chunks(STEP) {
                let word = chunk.iter().fold(0, |word, &octet| word << 8 | u64::from(octet));
                self.bits(word, chunk.len() as u32 * 8);
            }
        }
        let odd = (count % 8) as u32;
        self.bits(rest.first().map_or(0, |&octet| u64::from(octet) >> (8 - odd)), odd);
    }

    /// Writes `count` items of `unit` bits from `octets`, whose first length was `run`.
    #[inline(never)]
    pub(super) fn string(
        &mut self,
        mut run: Run,
        mut octets: &[u8],
        mut count: usize,
        unit: usize,
    ) {
        loop {
            self.leading_bits(octets, run.count * unit);
            if !run.is_fragment {
                return;
            }
            octets = &octets[run.count * unit / 8..];
            count -= run.count;
            run = self.run(count);
        }
    }

    /// Writes octets whose length has no bound.
    pub(super) fn octets(&mut self, octets: &[u8]) {
        let run = self.run(octets.len());
        self.string(run, octets, octets.len(), 8);
    }

    /// Starts an open type field (X.691 11.2), for now at the end of the output.
    #[inline]
    pub(super) fn open_window(&mut self) -> Window {
        Window { start: self.output.len(), outer: mem::take(&mut self.pending) }
    }

    /// Finishes an open type field, and writes it again after its length.
    #[inline(never)]
    pub(super) fn close_window(&mut self, window: Window) {
        self.complete(window.start);
        let mut field = mem::take(&mut self.spare);
        field.clear();
        field.extend_from_slice(&self.output[window.start..]);
        self.output.truncate(window.start);
        self.pending = window.outer;
        self.octets(&field);
        self.spare = field;
    }
}
