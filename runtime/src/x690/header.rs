//! Identifier and length octets (X.690 8.1.2, 8.1.3).

use alloc::vec::Vec;
use core::fmt::Display;

use crate::descriptor::Tag;
use crate::message::Plain;
use crate::{Error, ErrorKind, Result};

pub(super) const CONSTRUCTED: u8 = 0x20;
pub(super) const INDEFINITE: u8 = 0x80;
pub(super) const END_OF_CONTENTS: [u8; 2] = [0, 0];
const HIGH_TAG: u8 = 0x1F;
/// No tag number takes more, even if it is padded.
const MAX_TAG_OCTETS: usize = 8;

/// The start of an encoding.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// The class and the number.
    pub tag: Tag,
    /// Whether the contents are encodings.
    pub constructed: bool,
    /// `None` is the indefinite form.
    pub length: Option<usize>,
    /// Whether the length is in the fewest octets.
    pub minimal: bool,
    /// Whether the tag takes more octets than it needs, which X.690 8.1.2 does not allow.
    pub has_padded_tag: bool,
}

/// The identifier octet of a primitive encoding, if the tag needs only one.
#[inline(always)]
pub(super) fn short_identifier(tag: Tag) -> Option<u8> {
    (tag.number() < HIGH_TAG.into()).then(|| tag.class_bits() << 6 | tag.number() as u8)
}

/// The tag at the start of `input`, if there is a valid one.
#[inline(always)]
pub(super) fn peek_tag(input: &[u8]) -> Option<Tag> {
    match *input {
        [first, ..] if first & HIGH_TAG != HIGH_TAG => Some(low_tag(first)),
        [] => None,
        _ => read_high_tag(input).ok().map(|(tag, _)| tag),
    }
}

#[inline(always)]
fn low_tag(identifier: u8) -> Tag {
    Tag::from_class_bits(identifier >> 6, (identifier & HIGH_TAG).into())
}

fn read_high_tag(input: &[u8]) -> Result<(Tag, &[u8])> {
    let [first, after_first @ ..] = input else { return Err(ended("a tag")) };
    let mut rest = after_first;
    let mut number = 0u32;
    loop {
        let [octet, after @ ..] = rest else { return Err(ended("the rest of a tag")) };
        if input.len() - rest.len() > MAX_TAG_OCTETS {
            return Err(Error::malformed("a tag number starts with zero octets (X.690 8.1.2.4.2)"));
        }
        if number.leading_zeros() < 7 {
            return Err(Error::wide_tag());
        }
        number = number << 7 | u32::from(octet & 0x7F);
        rest = after;
        if octet & 0x80 == 0 {
            break;
        }
    }
    match Tag::from_class_bits(first >> 6, number) {
        // It must not be taken for an end-of-contents.
        Tag::NONE => Err(padded_tag()),
        tag => Ok((tag, rest)),
    }
}

#[cold]
pub(super) fn padded_tag() -> Error {
    Error::malformed("a tag is not in the fewest octets (X.690 8.1.2.2, 8.1.2.4.2)")
}

/// Reads a header, and gives what follows it. A definite length may be more than that.
#[inline]
pub fn read(input: &[u8]) -> Result<(Header, &[u8])> {
    let [first, after_first @ ..] = input else { return Err(ended("a tag")) };
    let ((tag, rest), has_padded_tag) = match first & HIGH_TAG {
        HIGH_TAG => (read_high_tag(input)?, matches!(after_first, [..HIGH_TAG | 0x80, ..])),
        _ => ((low_tag(*first), after_first), false),
    };
    let constructed = first & CONSTRUCTED != 0;
    let (length, minimal, rest) = match rest {
        [short @ ..0x80, rest @ ..] => (Some(usize::from(*short)), true, rest),
        [0x81, only, rest @ ..] => (Some(usize::from(*only)), *only >= 0x80, rest),
        [0x82, high, low, rest @ ..] => {
            (Some(u16::from_be_bytes([*high, *low]).into()), *high != 0, rest)
        }
        [INDEFINITE, rest @ ..] if constructed => (None, true, rest),
        _ => read_long_length(rest)?,
    };
    Ok((Header { tag, constructed, length, minimal, has_padded_tag }, rest))
}

fn read_long_length(input: &[u8]) -> Result<(Option<usize>, bool, &[u8])> {
    let (count, rest) = match input {
        [] => return Err(ended("a length")),
        [INDEFINITE, ..] => {
            return Err(Error::malformed("a primitive encoding has no length (X.690 8.1.3.2)"));
        }
        [0xFF, ..] => {
            return Err(Error::malformed("the length octet FF is reserved (X.690 8.1.3.5)"));
        }
        [count, rest @ ..] => (usize::from(count & 0x7F), rest),
    };
    let (octets, rest) =
        rest.split_at_checked(count).ok_or_else(|| ended("the rest of a length"))?;
    let length = octets
        .iter()
        .try_fold(0usize, |length, &octet| Some(length.checked_mul(256)? | usize::from(octet)))
        .filter(|&length| isize::try_from(length).is_ok())
        .ok_or_else(|| Error::malformed("a length is more than memory could hold"))?;
    Ok((Some(length), octets.first() != Some(&0), rest))
}

/// The input, or the contents of an enclosing value, ended before `expected`.
#[cold]
pub(super) fn ended(expected: &str) -> Error {
    ended_before(&Plain(expected))
}

#[cold]
pub(super) fn ended_before(expected: &dyn Display) -> Error {
    Error::of(ErrorKind::Incomplete, format_args!("expected {expected}, found the end"))
}

/// Splits off `length` contents octets.
#[inline(always)]
pub(super) fn split_contents(input: &[u8], length: usize) -> Result<(&[u8], &[u8])> {
    match input.split_at_checked(length) {
        Some(parts) => Ok(parts),
        None => Err(overrun(length, input.len())),
    }
}

#[cold]
fn overrun(length: usize, available: usize) -> Error {
    let (length, available) = (Plain(length), Plain(available));
    let message = format_args!("expected {length} octets of contents, found {available}");
    Error::of(ErrorKind::Incomplete, message)
}

/// What follows the encoding at the start of `input`, if it is whole and has a definite length.
#[inline]
pub(super) fn skip_definite(input: &[u8]) -> Option<&[u8]> {
    let (header, contents) = read(input).ok()?;
    contents.get(header.length?..)
}

/// What follows the encoding at the start of `input`. Definite contents are not looked into.
#[inline]
pub(super) fn skip(mut input: &[u8]) -> Result<&[u8]> {
    let mut open = 0usize;
    loop {
        input = skip_header(input, &mut open)?;
        if open == 0 {
            return Ok(input);
        }
    }
}

/// What follows one header and its definite contents. `open` counts the indefinite lengths that
/// await their end.
#[inline(always)]
pub(crate) fn skip_header<'a>(input: &'a [u8], open: &mut usize) -> Result<&'a [u8]> {
    let (header, rest) = read(input)?;
    let (_, rest) = split_contents(rest, header.length.unwrap_or(0))?;
    match header.length {
        None => *open += 1,
        Some(0) if header.tag == Tag::NONE => *open = open.saturating_sub(1),
        Some(_) => {}
    }
    Ok(rest)
}

/// Appends identifier octets; `form` is [`CONSTRUCTED`] or 0.
pub(super) fn write_identifier(output: &mut Vec<u8>, tag: Tag, form: u8) {
    if let Some(identifier) = short_identifier(tag) {
        return output.push(identifier | form);
    }
    output.push(tag.class_bits() << 6 | form | HIGH_TAG);
    for group in (0..=tag.number().ilog2() / 7).rev() {
        let more = if group == 0 { 0 } else { 0x80 };
        output.push(more | (tag.number() >> (7 * group)) as u8 & 0x7F);
    }
}

/// Appends a definite length in the fewest octets.
pub(super) fn write_length(output: &mut Vec<u8>, length: usize) {
    if length < 0x80 {
        return output.push(length as u8);
    }
    let count = long_length_octets(length);
    output.push(0x80 | count as u8);
    output.extend_from_slice(&length.to_be_bytes()[size_of::<usize>() - count..]);
}

/// How many octets follow the first in the long form of `length`, which is not zero.
#[inline]
pub(super) fn long_length_octets(length: usize) -> usize {
    length.ilog2() as usize / 8 + 1
}
