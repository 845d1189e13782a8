//! Walks tags, lengths and contents, refusing the forms that the rules do not allow.

use alloc::vec::Vec;
use core::fmt::Display;
use core::marker::PhantomData;

use super::Variant;
use super::disorder::{self, Pending, PutInOrder};
use super::header::{self, CONSTRUCTED, END_OF_CONTENTS, Header, short_identifier};
use crate::codec::{Coded, Context, Input, outermost, trailing_data};
use crate::descriptor::{Tag, Ty};
use crate::message::Plain;
use crate::options::Leniency;
use crate::{Error, ErrorKind, Result, Unknown};

/// A place in an encoding.
pub(super) struct Reader<'a, V> {
    pub(super) input: Input<'a>,
    /// From here to the end of the innermost definite length.
    pub(super) rest: &'a [u8],
    /// The unknown additions of the records being read, innermost last.
    pub(super) unknown: Vec<Unknown>,
    /// The components yet to be read of the records that are in disorder, the next one last.
    pub(super) pending: Vec<Pending<'a>>,
    /// Present if the options let any record be so.
    pub(super) put_in_order: Option<PutInOrder<'a, V>>,
    pub(super) context: &'a mut Context,
    variant: PhantomData<V>,
}

/// A constructed encoding that is being read: what follows it, if its length is definite.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a>(pub(super) Option<&'a [u8]>);

impl<'a, V: Variant> Reader<'a, V> {
    #[inline]
    pub(super) fn new(input: &'a [u8], context: &'a mut Context) -> Self {
        Self {
            input: Input(input),
            rest: input,
            unknown: Vec::new(),
            pending: Vec::new(),
            put_in_order: disorder::is_allowed(&context.options).then_some(Self::put_in_order),
            context,
            variant: PhantomData,
        }
    }

    /// Reads an outermost value, and gives its length too.
    #[inline]
    pub(super) fn whole<T: Coded>(&mut self, ty: Ty) -> Result<(T, usize)> {
        match self.value(ty) {
            Ok(value) => Ok((value, self.input.offset_of(self.rest))),
            Err(error) => Err(self.classify(error)),
        }
    }

    /// Reads an outermost value that fills the input, and leaves it where it was built.
    #[inline]
    pub(super) fn only<T: Coded>(&mut self, ty: Ty) -> Result<T> {
        let mut value = if ty.wrappers.is_empty() { T::decode(self, ty) } else { self.value(ty) };
        if value.is_err() || !self.rest.is_empty() {
            self.fail(&mut value, ty);
        }
        value
    }

    #[cold]
    #[inline(never)]
    fn fail<T>(&self, value: &mut Result<T>, ty: Ty) {
        // A stand-in takes less code than a clone of the error.
        let error = match core::mem::replace(value, Err(Error::malformed(""))) {
            Ok(_) => trailing_data(self.input.0, self.input.offset_of(self.rest)),
            Err(error) => self.classify(error),
        };
        *value = Err(outermost(error, ty));
    }

    /// Contents that end too soon look like input that does. Only the second can be completed.
    #[cold]
    fn classify(&self, error: Error) -> Error {
        match header::skip(self.input.0) {
            Err(cut) if cut.kind() == ErrorKind::Incomplete => error,
            _ => error.in_whole_input(),
        }
    }

    #[cold]
    pub(super) fn here(&self, error: Error) -> Error {
        error.at(self.input.offset_of(self.rest))
    }

    /// Reads a value with its explicit tags (X.690 8.14).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value<T: Coded>(&mut self, ty: Ty) -> Result<T> {
        let start = self.rest;
        let value = match ty.wrappers {
            [] => T::decode(self, ty),
            [tag] => self.wrapped(*tag, ty),
            tags => self.wrapped_in_all(tags, ty),
        };
        value.map_err(|error| error.at(self.input.offset_of(start)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrapped<T: Coded>(&mut self, tag: Tag, ty: Ty) -> Result<T> {
        let frame = self.enter(tag)?;
        let value = T::decode(self, ty)?;
        self.leave(frame)?;
        Ok(value)
    }

    #[inline(never)]
    fn wrapped_in_all<T: Coded>(&mut self, tags: &[Tag], ty: Ty) -> Result<T> {
        let frames = tags.iter().map(|&tag| self.enter(tag)).collect::<Result<Vec<_>>>()?;
        let value = T::decode(self, ty)?;
        frames.into_iter().rev().try_for_each(|frame| self.leave(frame))?;
        Ok(value)
    }

    /// The tag of the next encoding; `None` at the end of contents, and where it is malformed.
    #[inline(always)]
    pub(super) fn peek(&self) -> Option<Tag> {
        header::peek_tag(self.rest).filter(|&tag| tag != Tag::NONE)
    }

    /// Whether the next encoding can be one of `ty`.
    #[inline(always)]
    pub(super) fn is_at(&self, ty: Ty) -> bool {
        match (ty.outer_tag(), short_identifier(ty.outer_tag())) {
            (Tag::NONE, _) | (_, None) => self.peek().is_some_and(|tag| ty.starts_with(tag)),
            (_, Some(wanted)) => self.rest.first().is_some_and(|&id| id & !CONSTRUCTED == wanted),
        }
    }

    /// The usual encoding: one identifier octet, and a length under 128.
    #[inline(always)]
    pub(super) fn short(&mut self, tag: Tag, form: u8) -> Option<&'a [u8]> {
        let [identifier, length @ ..0x80, rest @ ..] = self.rest else { return None };
        if *identifier != short_identifier(tag)? | form {
            return None;
        }
        let (contents, after) = rest.split_at_checked((*length).into())?;
        self.rest = after;
        Some(contents)
    }

    /// As [`Self::short`], for the next most usual lengths: one or two octets, in the fewest.
    #[inline]
    pub(super) fn medium(&mut self, tag: Tag, form: u8) -> Option<&'a [u8]> {
        let (identifier, length, rest) = match *self.rest {
            [identifier, 0x81, low @ 0x80..=0xFF, ref rest @ ..] => (identifier, [0, low], rest),
            [identifier, 0x82, high @ 1..=0xFF, low, ref rest @ ..] => {
                (identifier, [high, low], rest)
            }
            _ => return None,
        };
        if V::IS_CER || identifier != short_identifier(tag)? | form {
            return None;
        }
        let (contents, after) = rest.split_at_checked(u16::from_be_bytes(length).into())?;
        self.rest = after;
        Some(contents)
    }

    /// Reads the header of the next encoding, whatever its tag.
    #[inline]
    pub(super) fn header(&mut self) -> Result<Header> {
        let (header, rest) = header::read(self.rest).map_err(|error| self.here(error))?;
        if header.has_padded_tag {
            let fault = self.here(header::padded_tag());
            self.context.tolerate(Leniency::PaddedTags, fault)?;
        }
        let refusal = match header.length {
            Some(_) if V::IS_CANONICAL && !header.minimal => "a length is not in the fewest octets",
            Some(_) if V::IS_CER && header.constructed => "CER needs an indefinite length here",
            None if V::IS_DER => "DER has no indefinite lengths",
            length => {
                header::split_contents(rest, length.unwrap_or(0)).map_err(|e| self.here(e))?;
                self.rest = rest;
                return Ok(header);
            }
        };
        Err(self.here(Error::not_canonical(refusal)))
    }

    #[inline]
    pub(super) fn header_of(&mut self, tag: Tag) -> Result<Header> {
        if self.peek() == Some(tag) { self.header() } else { Err(self.other_than(&tag.name())) }
    }

    /// The error for finding something other than `expected` here.
    #[cold]
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        self.other_than(&Plain(expected))
    }

    #[cold]
    fn other_than(&self, expected: &dyn Display) -> Error {
        self.here(match header::read(self.rest) {
            _ if self.rest.is_empty() => header::ended_before(expected),
            Ok((Header { tag: Tag::NONE, .. }, _)) => {
                Error::malformed(format_args!("expected {expected}, found the end of the contents"))
            }
            Ok((Header { tag, .. }, _)) => {
                Error::malformed(format_args!("expected {expected}, found {}", tag.name()))
            }
            Err(error) => error,
        })
    }

    /// Takes the contents of a primitive encoding, whose header has been read.
    #[inline]
    pub(super) fn contents(&mut self, header: Header) -> Result<&'a [u8]> {
        let (contents, after) = header::split_contents(self.rest, header.length.unwrap_or(0))?;
        self.rest = after;
        Ok(contents)
    }

    /// Goes into a constructed encoding, whose header has been read.
    #[inline]
    pub(super) fn frame(&mut self, header: Header) -> Result<Frame<'a>> {
        let Some(length) = header.length else { return Ok(Frame(None)) };
        let (contents, after) = header::split_contents(self.rest, length)?;
        self.rest = contents;
        Ok(Frame(Some(after)))
    }

    /// Reads a primitive encoding with `tag`.
    #[inline(always)]
    pub(super) fn primitive(&mut self, tag: Tag) -> Result<&'a [u8]> {
        match self.short(tag, 0) {
            Some(contents) => Ok(contents),
            None => self.long_primitive(tag),
        }
    }

    #[inline(never)]
    fn long_primitive(&mut self, tag: Tag) -> Result<&'a [u8]> {
        match self.header_of(tag)? {
            Header { constructed: true, .. } => Err(wrong_form(tag, "primitive")),
            header => self.contents(header),
        }
    }

    /// Goes into a constructed encoding with `tag`.
    #[inline(always)]
    pub(super) fn enter(&mut self, tag: Tag) -> Result<Frame<'a>> {
        if !V::IS_CER
            && let Some(contents) = self.short(tag, CONSTRUCTED)
        {
            return Ok(Frame(Some(core::mem::replace(&mut self.rest, contents))));
        }
        self.enter_long(tag)
    }

    #[inline(never)]
    fn enter_long(&mut self, tag: Tag) -> Result<Frame<'a>> {
        if let Some(contents) = self.medium(tag, CONSTRUCTED) {
            return Ok(Frame(Some(core::mem::replace(&mut self.rest, contents))));
        }
        match self.header_of(tag)? {
            Header { constructed: false, .. } => Err(wrong_form(tag, "constructed")),
            header => self.frame(header),
        }
    }

    /// Whether all that is in `frame` has been read.
    #[inline(always)]
    pub(super) fn is_done(&self, frame: Frame<'a>) -> bool {
        match frame.0 {
            None if !V::IS_DER => self.rest.starts_with(&END_OF_CONTENTS),
            _ => self.rest.is_empty(),
        }
    }

    /// Comes out of a constructed encoding.
    #[inline(always)]
    pub(super) fn leave(&mut self, frame: Frame<'a>) -> Result<()> {
        self.rest = match (frame.0, self.rest) {
            (Some(after), []) => after,
            (None, [0, 0, after @ ..]) if !V::IS_DER => after,
            _ => return Err(self.unexpected("no more components")),
        };
        Ok(())
    }

    /// How many encodings `frame` has left, as far as that is cheap to tell.
    #[inline]
    pub(super) fn count(&self, frame: Frame<'a>) -> usize {
        let mut rest = if frame.0.is_some() { self.rest } else { &[] };
        let mut count = 0;
        while !rest.is_empty() {
            let after = match rest {
                [identifier, length @ ..0x80, contents @ ..] if identifier & 0x1F != 0x1F => {
                    contents.get(usize::from(*length)..)
                }
                _ => header::skip_definite(rest),
            };
            rest = after.unwrap_or_default();
            count += 1;
        }
        count
    }
}

#[cold]
pub(super) fn wrong_form(tag: Tag, form: &str) -> Error {
    Error::malformed(format_args!("expected a {} encoding of {}", Plain(form), tag.name()))
}
