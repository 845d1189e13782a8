//! Reads lengths, tags, numbers and open types, refusing the forms that the rules do not allow.

use core::marker::PhantomData;

use super::Variant;
use super::form::{LONG_TAG, Word};
use crate::codec::{Coded, Context, Input};
use crate::descriptor::{Tag, Ty};
use crate::message::Plain;
use crate::options::Leniency;
use crate::{Any, Error, ErrorKind, Result};

/// A place in an encoding.
pub(super) struct Reader<'a, V> {
    pub(super) input: Input<'a>,
    /// From here to the end of the innermost open type.
    pub(super) rest: &'a [u8],
    /// How many open types are being read. More input cannot lengthen one.
    pub(super) open_types: usize,
    pub(super) context: &'a mut Context,
    variant: PhantomData<V>,
}

/// An open type that is being read: what follows it.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a>(&'a [u8]);

impl<'a, V: Variant> Reader<'a, V> {
    #[inline]
    pub(super) fn new(input: &'a [u8], context: &'a mut Context) -> Self {
        Self { input: Input(input), rest: input, open_types: 0, context, variant: PhantomData }
    }

    /// Reads a value, and gives an error its offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value<T: Coded>(&mut self, ty: Ty) -> Result<T> {
        let start = self.rest;
        T::decode(self, ty).map_err(|error| error.at(self.input.offset_of(start)))
    }

    #[inline(always)]
    pub(super) fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let Some((part, rest)) = self.rest.split_at_checked(length) else {
            return Err(self.cut_short(length));
        };
        self.rest = rest;
        Ok(part)
    }

    #[inline(always)]
    pub(super) fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some((part, rest)) = self.rest.split_first_chunk() else {
            return Err(self.cut_short(N));
        };
        self.rest = rest;
        Ok(*part)
    }

    #[inline(always)]
    pub(super) fn octet(&mut self) -> Result<u8> {
        self.array().map(|[octet]| octet)
    }

    #[cold]
    #[inline(never)]
    fn cut_short(&self, needed: usize) -> Error {
        let (kind, whole) = match self.open_types {
            0 if isize::try_from(needed).is_ok() => (ErrorKind::Incomplete, "input"),
            0 => (ErrorKind::Malformed, "input"),
            _ => (ErrorKind::Malformed, "open type"),
        };
        let plural = Plain(if needed == 1 { "" } else { "s" });
        let (needed, whole, left) = (Plain(needed), Plain(whole), Plain(self.rest.len()));
        Error::of(
            kind,
            format_args!("expected {needed} octet{plural}, but the {whole} has {left} left"),
        )
    }

    /// Reads a length determinant (X.696 8.6).
    #[inline(always)]
    pub(super) fn length(&mut self) -> Result<usize> {
        match self.octet()? {
            short @ ..0x80 => Ok(short.into()),
            first => self.long_length(first),
        }
    }

    #[inline(never)]
    fn long_length(&mut self, first: u8) -> Result<usize> {
        let octets = self.take((first & 0x7F).into())?;
        match octets {
            [] => Err(Error::malformed("a length in the long form has no octets (X.696 8.6)")),
            [..0x80] | [0, ..] if V::IS_CANONICAL => {
                Err(Error::not_canonical("a length is not in the fewest octets (X.696 31)"))
            }
            _ => size(octets),
        }
    }

    /// Reads a length determinant and as many octets.
    #[inline(always)]
    pub(super) fn counted(&mut self) -> Result<&'a [u8]> {
        let length = self.length()?;
        self.take(length)
    }

    /// As [`Self::counted`], for a string of `ty` whose longest value takes `most` octets.
    #[inline(always)]
    pub(super) fn string(&mut self, ty: Ty, most: Option<usize>) -> Result<&'a [u8]> {
        let length = self.length()?;
        if length > self.rest.len() && most.is_some_and(|most| length > most) {
            return Err(too_long(ty, length, "octets"));
        }
        self.take(length)
    }

    /// Reads `count` bits, and the padding that fills their last octet.
    #[inline(always)]
    pub(super) fn bits(&mut self, count: usize) -> Result<&'a [u8]> {
        Self::check_padding(self.take(count.div_ceil(8))?, count)
    }

    /// The octets and the count of the bits that follow a count of unused bits (X.696 13.3).
    #[inline]
    pub(super) fn split_bits(contents: &[u8]) -> Result<(&[u8], usize)> {
        let [unused @ ..8, octets @ ..] = contents else {
            return Err(Error::malformed("expected a count of unused bits, from 0 to 7"));
        };
        match octets.len().checked_mul(8).and_then(|bits| bits.checked_sub((*unused).into())) {
            Some(count) => Ok((Self::check_padding(octets, count)?, count)),
            None => Err(Error::malformed("the count of unused bits does not fit the length")),
        }
    }

    #[inline(always)]
    fn check_padding(octets: &[u8], count: usize) -> Result<&[u8]> {
        let padding = !(0xFF << (count.wrapping_neg() % 8));
        if V::IS_CANONICAL && octets.last().is_some_and(|last| last & padding != 0) {
            return Err(Error::not_canonical("padding bits must be zero"));
        }
        Ok(octets)
    }

    /// Reads the octets of an integer (X.696 10).
    #[inline(always)]
    pub(super) fn word(&mut self, word: Word) -> Result<&'a [u8]> {
        match word.width {
            Some(width) => self.take(width),
            None => Self::check_number(self.counted()?, word.signed),
        }
    }

    /// Checks the octets of a number of variable size.
    #[inline(always)]
    pub(super) fn check_number(octets: &[u8], signed: bool) -> Result<&[u8]> {
        match (octets, signed) {
            ([], _) => Err(Error::malformed("a number has no octets")),
            ([0, _, ..], false) | ([0, ..0x80, ..] | [0xFF, 0x80..=0xFF, ..], true)
                if V::IS_CANONICAL =>
            {
                Err(Error::not_canonical("a number is not in the fewest octets (X.696 31)"))
            }
            _ => Ok(octets),
        }
    }

    /// Reads how many items a list of `ty` has (X.696 17).
    #[inline(always)]
    pub(super) fn quantity(&mut self, ty: Ty) -> Result<usize> {
        let count = match self.word(Word { signed: false, width: None })? {
            [count] => usize::from(*count),
            octets => size(octets)?,
        };
        if ty.constraints.permitted.max_size().is_some_and(|most| count > most) {
            return Err(too_long(ty, count, "items"));
        }
        Ok(count)
    }

    /// Reads the tag of an alternative (X.696 8.7).
    #[inline(always)]
    pub(super) fn tag(&mut self) -> Result<Tag> {
        let first = self.octet()?;
        let number = match first & LONG_TAG {
            LONG_TAG => self.long_tag_number()?,
            short => short.into(),
        };
        Ok(Tag::from_class_bits(first >> 6, number))
    }

    #[inline(never)]
    fn long_tag_number(&mut self) -> Result<u32> {
        let mut number = 0_u32;
        loop {
            let octet = self.octet()?;
            let Some(shifted) = number.checked_mul(0x80) else {
                return Err(Error::wide_tag());
            };
            number = shifted | u32::from(octet & 0x7F);
            let is_last = octet < 0x80;
            if number == 0 || is_last && number < LONG_TAG.into() {
                return Err(Error::malformed("a tag is not in the fewest octets (X.696 8.7)"));
            } else if is_last {
                return Ok(number);
            }
        }
    }

    /// Runs `read`, and gives its error the offset at which it started.
    #[inline(always)]
    pub(super) fn located<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let start = self.rest;
        read(self).map_err(|error| error.at(self.input.offset_of(start)))
    }

    /// Starts on an open type (X.696 30).
    #[inline]
    pub(super) fn enter(&mut self) -> Result<Frame<'a>> {
        let contents = self.located(Self::counted)?;
        self.open_types += 1;
        Ok(Frame(core::mem::replace(&mut self.rest, contents)))
    }

    /// Finishes an open type, which its value must fill.
    #[inline]
    pub(super) fn leave(&mut self, frame: Frame<'a>) -> Result<()> {
        if !self.rest.is_empty() {
            let error = Error::malformed("the value ends here, but its open type goes on");
            let error = error.at(self.input.offset_of(self.rest));
            self.context.tolerate(Leniency::LongOpenTypes, error)?;
        }
        self.open_types -= 1;
        self.rest = frame.0;
        Ok(())
    }

    /// Reads an open type without knowing what it holds.
    pub(super) fn untyped(&mut self) -> Result<Any> {
        let contents = self.located(Self::counted)?;
        Ok(Any::decoded(V::RULES, self.input.keep(contents)))
    }
}

/// The unsigned number in `octets`, as a length or a count.
fn size(octets: &[u8]) -> Result<usize> {
    octets
        .iter()
        .try_fold(0_usize, |size, &octet| Some(size.checked_mul(0x100)? | usize::from(octet)))
        .ok_or_else(|| Error::malformed("a length or count is more than memory can hold"))
}

#[cold]
fn too_long(ty: Ty, count: usize, units: &str) -> Error {
    let (sizes, count, units) = (&ty.constraints.permitted, Plain(count), Plain(units));
    Error::constraint(format_args!("expected SIZE ({sizes}), found {count} {units}"))
}
