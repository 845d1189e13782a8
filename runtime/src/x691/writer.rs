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
    pub(super) context: &'a mut Context,
    variant: PhantomData<V>,
}

/// The bits that are not yet in the output: the `count` lowest of `word`.
#[derive(Clone, Copy, Default)]
struct Pending {
    word: u64,
    count: u32,
}

/// An open type field that is being written: the place of the bits that are kept for its length.
#[derive(Clone, Copy)]
pub(super) struct Window(usize);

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
            context,
            variant: PhantomData,
        };
        let result = write(&mut writer);
        let is_empty = writer.output.len() == start && writer.pending.count == 0;
        let padding = if is_empty { 7 } else { writer.pending.count.wrapping_neg() % 8 };
        // A complete encoding is whole octets, and at least one (X.691 11.1).
        writer.bits(0, is_empty.into());
        writer.flush();
        *output = writer.output;
        result.map(|()| padding as usize)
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
        self.bits(u64::from(octets) - 1, width(u64::from(most_octets) - 1));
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
            let mut whole = whole;
            while let Some(octets) = whole.first_chunk() {
                self.bits(u64::from_be_bytes(*octets) >> 8, WORD);
                whole = &whole[STEP..];
            }
            let word = whole.iter().fold(0, |word, &octet| word << 8 | u64::from(octet));
            self.bits(word, whole.len() as u32 * 8);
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

    /// How many bits have been written.
    #[inline]
    fn position(&self) -> usize {
        self.output.len() * 8 + self.pending.count as usize
    }

    /// Starts an open type field (X.691 11.2), with room for a length under 128.
    #[inline]
    pub(super) fn open_window(&mut self) -> Window {
        self.bits(0, 8 + if V::IS_ALIGNED { self.pending.count.wrapping_neg() % 8 } else { 0 });
        Window(self.position() - 8)
    }

    /// Pads an open type field to whole octets, and at least one, and fills in its length.
    #[inline(never)]
    pub(super) fn close_window(&mut self, Window(place): Window) {
        let used = self.position() - place - 8;
        let length = used.div_ceil(8).max(1);
        self.bits(0, (length * 8 - used) as u32);
        match length {
            ..0x80 => self.fill_in(place, length as u8),
            _ => self.close_long_window(place, length),
        }
    }

    /// Puts `octet` in the eight zero bits at `place`, which eight more bits follow.
    #[inline]
    fn fill_in(&mut self, place: usize, octet: u8) {
        let parts = (u16::from(octet) << (8 - place % 8)).to_be_bytes();
        for (at, part) in (place / 8..).zip(parts).take(if V::IS_ALIGNED { 1 } else { 2 }) {
            let position = self.position();
            match self.output.get_mut(at) {
                Some(written) => *written |= part,
                None => self.pending.word |= u64::from(part) << (position - 8 * (at + 1)),
            }
        }
    }

    #[inline(never)]
    fn close_long_window(&mut self, place: usize, length: usize) {
        let (first, offset) = (place / 8, (place % 8) as u32);
        if length < FRAGMENT {
            // The new octet falls among the zeros, however they are aligned.
            self.output.insert(first + 1, 0);
            self.fill_in(place, 0x80 | (length >> 8) as u8);
            return self.fill_in(place + 8, length as u8);
        }
        // The field is taken out, and written again in fragments.
        self.flush();
        self.output.push(0);
        let realigned =
            |pair: &[u8]| (u16::from_be_bytes([pair[0], pair[1]]) >> (8 - offset)) as u8;
        let field: Vec<u8> =
            self.output[first + 1..].windows(2).take(length).map(realigned).collect();
        self.pending =
            Pending { word: u64::from(self.output[first]) >> (8 - offset), count: offset };
        self.output.truncate(first);
        self.octets(&field);
    }
}

#[cfg(test)]
mod tests {
    use super::super::reader::Reader;
    use super::super::{Aper, Uper};
    use super::*;
    use crate::Options;

    /// What `write` makes after `offset` bits and before three more.
    fn written<V: Variant>(offset: u32, write: impl FnOnce(&mut Writer<'_, V>)) -> Vec<u8> {
        let mut output = Vec::new();
        let around = |writer: &mut Writer<'_, V>| {
            (0..offset).for_each(|_| writer.bit(true));
            write(writer);
            writer.bits(0b101, 3);
            Ok(())
        };
        Writer::append(&mut output, &mut Context::new(&Options::new()), around).unwrap();
        output
    }

    fn check_fields<V: Variant>(offset: u32, length: usize) {
        let octets: Vec<u8> = (0..length).map(|at| (at * 37 + 0x81) as u8).collect();
        let inner = written::<V>(0, |writer| writer.octets(&octets));
        let nested = written::<V>(offset, |writer| {
            let (outer, inner) = (writer.open_window(), writer.open_window());
            writer.leading_bits(&octets, length * 8);
            writer.close_window(inner);
            writer.bits(0b101, 3);
            writer.close_window(outer);
        });
        assert!(nested == written::<V>(offset, |writer| writer.octets(&inner)), "{length}");

        let mut context = Context::new(&Options::new());
        let mut reader = Reader::<V>::new(&nested, &mut context);
        reader.skip(offset as usize).unwrap();
        let (outer, inner) = (reader.open_window().unwrap(), reader.open_window().unwrap());
        let run = Run { count: length, is_fragment: false };
        assert!(*reader.string(run, 8).unwrap().0 == *octets, "{length}");
        for window in [inner, outer] {
            reader.close_window(window).unwrap();
            assert_eq!(reader.bits(3).unwrap(), 0b101);
        }
    }

    #[test]
    fn open_type_fields_are_their_octets_at_any_place_and_length() {
        let short = (1..10).chain([32, 33, 125, 126, 127, 128, 300]);
        short.for_each(|length| (0..70).for_each(|offset| check_both(offset, length)));
        for length in [FRAGMENT - 4, FRAGMENT - 3, FRAGMENT - 1, FRAGMENT, 4 * FRAGMENT + 5] {
            [0, 3, 61].into_iter().for_each(|offset| check_both(offset, length));
        }
    }

    fn check_both(offset: u32, length: usize) {
        check_fields::<Uper>(offset, length);
        check_fields::<Aper>(offset, length);
    }
}
