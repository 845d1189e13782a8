//! Writes tags, lengths and contents forwards into one buffer, patching each length afterwards.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::header::{self, CONSTRUCTED, END_OF_CONTENTS, INDEFINITE, short_identifier};
use super::{CER_SEGMENT, Variant};
use crate::codec::{Coded, Context};
use crate::descriptor::{Kind, Tag, Ty};
use crate::{BitString, Result};

/// The end of an encoding.
pub(super) struct Writer<'a, V> {
    pub(super) output: Vec<u8>,
    pub(super) context: &'a mut Context,
    variant: PhantomData<V>,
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

    /// Writes a value with its explicit tags (X.690 8.14).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value<T: Coded>(&mut self, ty: Ty, value: &T) -> Result<()> {
        match ty.wrappers {
            [] => value.encode(self, ty),
            [tag] => {
                let start = self.enter(*tag);
                value.encode(self, ty)?;
                self.leave(start);
                Ok(())
            }
            tags => self.wrapped_in_all(tags, ty, value),
        }
    }

    #[inline(never)]
    fn wrapped_in_all<T: Coded>(&mut self, tags: &[Tag], ty: Ty, value: &T) -> Result<()> {
        let starts: Vec<usize> = tags.iter().map(|&tag| self.enter(tag)).collect();
        value.encode(self, ty)?;
        starts.into_iter().rev().for_each(|start| self.leave(start));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn header(&mut self, tag: Tag, form: u8, length: usize) {
        match short_identifier(tag) {
            Some(identifier) if length < 0x80 => {
                self.output.extend_from_slice(&[identifier | form, length as u8]);
            }
            _ => self.long_header(tag, form, length),
        }
    }

    #[inline(never)]
    fn long_header(&mut self, tag: Tag, form: u8, length: usize) {
        header::write_identifier(&mut self.output, tag, form);
        header::write_length(&mut self.output, length);
    }

    /// Starts a constructed encoding, and gives the offset of its contents.
    #[inline(always)]
    pub(super) fn enter(&mut self, tag: Tag) -> usize {
        self.header(tag, CONSTRUCTED, 0);
        self.output.len()
    }

    /// Finishes the constructed encoding whose contents began at `start`.
    #[inline(always)]
    pub(super) fn leave(&mut self, start: usize) {
        let length = self.output.len() - start;
        if V::IS_CER {
            self.output[start - 1] = INDEFINITE;
            self.output.extend_from_slice(&END_OF_CONTENTS);
        } else if length < 0x80 {
            self.output[start - 1] = length as u8;
        } else {
            self.insert_long_length(start, length);
        }
    }

    #[inline(never)]
    fn insert_long_length(&mut self, start: usize, length: usize) {
        let count = header::long_length_octets(length);
        let octets = length.to_be_bytes();
        self.output.extend_from_slice(&octets);
        self.output.truncate(start + count + length);
        self.output.copy_within(start..start + length, start + count);
        self.output[start - 1] = 0x80 | count as u8;
        let mut rest = length;
        for place in (start..start + count).rev() {
            (self.output[place], rest) = (rest as u8, rest >> 8);
        }
    }

    #[inline(always)]
    pub(super) fn primitive(&mut self, tag: Tag, contents: &[u8]) {
        self.header(tag, 0, contents.len());
        self.output.extend_from_slice(contents);
    }

    /// Whether a string with `length` contents octets is one primitive encoding (X.690 9.2).
    #[inline(always)]
    pub(super) fn is_unsegmented(length: usize) -> bool {
        !V::IS_CER || length <= CER_SEGMENT
    }

    /// Writes an OCTET STRING, or a type that is encoded as one.
    pub(super) fn string(&mut self, tag: Tag, contents: &[u8]) {
        if Self::is_unsegmented(contents.len()) {
            return self.primitive(tag, contents);
        }
        let start = self.enter(tag);
        for segment in contents.chunks(CER_SEGMENT) {
            self.primitive(Kind::OctetString.tag(), segment);
        }
        self.leave(start);
    }

    /// Writes the first `length` bits of `bits`; the others are zero.
    pub(super) fn bits(&mut self, tag: Tag, bits: &BitString, length: usize) {
        let octets = &bits.as_bytes()[..length.div_ceil(8)];
        let unused = (length.wrapping_neg() % 8) as u8;
        if Self::is_unsegmented(octets.len() + 1) {
            return self.bit_segment(tag, octets, unused);
        }
        let start = self.enter(tag);
        let mut segments = octets.chunks(CER_SEGMENT - 1).peekable();
        while let Some(segment) = segments.next() {
            let unused = if segments.peek().is_none() { unused } else { 0 };
            self.bit_segment(Kind::BitString.tag(), segment, unused);
        }
        self.leave(start);
    }

    #[inline]
    fn bit_segment(&mut self, tag: Tag, octets: &[u8], unused: u8) {
        self.header(tag, 0, octets.len() + 1);
        self.output.push(unused);
        self.output.extend_from_slice(octets);
    }

    /// Puts the encodings from `start` on into the order of `key`, and then of their octets.
    pub(super) fn sort_from<K: Ord>(
        &mut self,
        start: usize,
        key: impl Fn(&[u8]) -> K,
    ) -> Result<()> {
        let written = self.output.split_off(start);
        let mut parts = Vec::new();
        let mut rest = written.as_slice();
        while !rest.is_empty() {
            let after = header::skip(rest)?;
            let part = &rest[..rest.len() - after.len()];
            parts.push((key(part), part));
            rest = after;
        }
        parts.sort_unstable();
        parts.iter().for_each(|(_, part)| self.output.extend_from_slice(part));
        Ok(())
    }

    /// Puts the items of a SET OF, written from `start` on, into order (X.690 11.6).
    #[inline(never)]
    pub(super) fn sort_items(&mut self, start: usize) -> Result<()> {
        self.sort_from(start, |_| ())
    }
}
