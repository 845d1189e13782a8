//! Writes lengths, tags, numbers and open types forwards into one buffer.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::Variant;
use super::form::{LONG_TAG, Word};
use crate::Result;
use crate::codec::Context;
use crate::descriptor::Tag;

/// The end of an encoding.
pub(super) struct Writer<'a, V> {
    pub(super) output: Vec<u8>,
    pub(super) context: &'a mut Context,
    variant: PhantomData<V>,
}

/// How many octets an unsigned number needs.
#[inline(always)]
fn unsigned_width(number: u64) -> usize {
    8 - (number | 1).leading_zeros() as usize / 8
}

impl<'a, V: Variant> Writer<'a, V> {
    /// Runs `write` on the end of `output`. Owning the buffer meanwhile saves an indirection.
    #[inline(always)]
    pub(super) fn append(
        output: &mut Vec<u8>,
        context: &'a mut Context,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut writer = Self { output: core::mem::take(output), context, variant: PhantomData };
        let result = write(&mut writer);
        *output = writer.output;
        result
    }

    /// Writes the last `width` octets of `number`, from one to eight, with a copy of fixed size.
    #[inline(always)]
    fn last_octets(&mut self, number: u64, width: usize) {
        let end = self.output.len() + width;
        self.output.extend_from_slice(&(number << (64 - 8 * width)).to_be_bytes());
        self.output.truncate(end);
    }

    /// Writes a length determinant (X.696 8.6).
    #[inline(always)]
    pub(super) fn length(&mut self, length: usize) {
        match length {
            ..0x80 => self.output.push(length as u8),
            _ => self.long_length(length as u64),
        }
    }

    #[inline(never)]
    fn long_length(&mut self, length: u64) {
        let width = unsigned_width(length);
        self.output.push(0x80 | width as u8);
        self.last_octets(length, width);
    }

    /// Writes a length determinant and `contents`.
    #[inline]
    pub(super) fn counted(&mut self, contents: &[u8]) {
        self.length(contents.len());
        self.output.extend_from_slice(contents);
    }

    /// Writes an integer that `word` can hold (X.696 10).
    #[inline(always)]
    pub(super) fn word(&mut self, word: Word, number: i64) {
        match word.width {
            Some(width) => self.output.extend_from_slice(&number.to_be_bytes()[8 - width..]),
            None if word.signed => {
                let magnitude = (number ^ (number >> 63)) as u64;
                self.variable(number as u64, unsigned_width(magnitude << 1));
            }
            None => self.quantity(number as u64),
        }
    }

    /// Writes an unsigned number of variable size, such as the count of a list (X.696 17).
    #[inline(always)]
    pub(super) fn quantity(&mut self, number: u64) {
        self.variable(number, unsigned_width(number));
    }

    #[inline(always)]
    fn variable(&mut self, number: u64, width: usize) {
        if width == 1 {
            return self.output.extend_from_slice(&[1, number as u8]);
        }
        self.output.push(width as u8);
        self.last_octets(number, width);
    }

    /// Writes the tag of an alternative (X.696 8.7).
    #[inline(always)]
    pub(super) fn tag(&mut self, tag: Tag) {
        let class = tag.class_bits() << 6;
        match u8::try_from(tag.number()) {
            Ok(number @ ..LONG_TAG) => self.output.push(class | number),
            _ => self.long_tag(class, tag.number()),
        }
    }

    #[inline(never)]
    fn long_tag(&mut self, class: u8, number: u32) {
        self.output.push(class | LONG_TAG);
        let leading = (1..=number.ilog2() / 7).rev();
        self.output.extend(leading.map(|digit| 0x80 | (number >> (7 * digit)) as u8));
        self.output.push(number as u8 & 0x7F);
    }

    /// Writes what precedes `count` bits of a variable number (X.696 13.3, 16.4).
    #[inline]
    pub(super) fn bits_header(&mut self, count: usize) {
        self.length(count.div_ceil(8) + 1);
        self.output.push((count.wrapping_neg() % 8) as u8);
    }

    /// Writes `count` zero bits with their padding, and gives the offset of the first.
    #[inline(always)]
    pub(super) fn clear_bits(&mut self, count: usize) -> usize {
        let start = self.output.len();
        match count {
            0 => {}
            1..=8 => self.output.push(0),
            _ => self.output.resize(start + count.div_ceil(8), 0),
        }
        start
    }

    /// Sets one of the bits that [`Self::clear_bits`] wrote at `start`.
    #[inline(always)]
    pub(super) fn set_bit(&mut self, start: usize, bit: usize) {
        self.output[start + bit / 8] |= 0x80 >> (bit % 8);
    }

    /// Starts an open type (X.696 30), and gives the offset of its contents.
    #[inline(always)]
    pub(super) fn enter(&mut self) -> usize {
        self.output.push(0);
        self.output.len()
    }

    /// Finishes the open type whose contents began at `start`.
    #[inline(always)]
    pub(super) fn leave(&mut self, start: usize) {
        match self.output.len() - start {
            length @ ..0x80 => self.output[start - 1] = length as u8,
            length => self.insert_long_length(start, length as u64),
        }
    }

    #[inline(never)]
    fn insert_long_length(&mut self, start: usize, length: u64) {
        let width = unsigned_width(length);
        self.output[start - 1] = 0x80 | width as u8;
        self.last_octets(length, width);
        self.output[start..].rotate_right(width);
    }

    /// Puts the items of a SET OF, which begin at `starts`, into order (X.696 31.8).
    #[inline(never)]
    pub(super) fn sort_items(&mut self, starts: &[usize]) {
        let Some(&first) = starts.first() else { return };
        let ends = starts.iter().copied().skip(1).chain([self.output.len()]);
        let written = self.output.split_off(first);
        let item = |(start, end): (&usize, usize)| &written[start - first..end - first];
        let mut items: Vec<&[u8]> = starts.iter().zip(ends).map(item).collect();
        items.sort_unstable();
        items.iter().for_each(|item| self.output.extend_from_slice(item));
    }
}
