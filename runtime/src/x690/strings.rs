//! Reads the contents of strings, which may come in segments (X.690 8.6, 8.7 and 9.2).

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::header::{self, END_OF_CONTENTS, Header};
use super::reader::Reader;
use super::{CER_SEGMENT, Variant};
use crate::descriptor::{Kind, Tag};
use crate::{Error, Result};

impl<'a, V: Variant> Reader<'a, V> {
    /// Reads an OCTET STRING or the like, and gives octets that start with its contents, and the
    /// length of those. Contents that were in segments are kept in `joined`.
    #[inline(always)]
    pub(super) fn string_prefix<'j>(
        &mut self,
        tag: Tag,
        joined: &'j mut Option<Vec<u8>>,
    ) -> Result<(&'j [u8], usize)>
    where
        'a: 'j,
    {
        let contents = match self.short(tag, 0) {
            Some(contents) => contents,
            None => match self.string(tag, Kind::OctetString)? {
                Cow::Borrowed(contents) => contents,
                Cow::Owned(contents) => {
                    let length = contents.len();
                    return Ok((joined.insert(contents), length));
                }
            },
        };
        Ok((self.input.starting_at(contents), contents.len()))
    }

    /// Reads the contents of a string with `tag`, joining its segments. For a BIT STRING they start
    /// with the count of unused bits.
    #[inline(never)]
    pub(super) fn string(&mut self, tag: Tag, kind: Kind) -> Result<Cow<'a, [u8]>> {
        if let Some(contents) = self.medium(tag, 0) {
            return Ok(Cow::Borrowed(contents));
        }
        let header = self.header_of(tag)?;
        self.string_after(header, kind)
    }

    /// As [`Self::string`], once the header has been read.
    #[inline]
    pub(super) fn string_after(&mut self, header: Header, kind: Kind) -> Result<Cow<'a, [u8]>> {
        if header.constructed {
            return self.segmented(header, kind == Kind::BitString).map(Cow::Owned);
        }
        let contents = self.contents(header)?;
        if V::IS_CER && contents.len() > CER_SEGMENT {
            return Err(wrong_segments());
        }
        Ok(Cow::Borrowed(contents))
    }

    fn segmented(&mut self, header: Header, bits: bool) -> Result<Vec<u8>> {
        if V::IS_DER {
            return Err(Error::not_canonical("DER has no constructed strings (X.690 10.2)"));
        }
        let mut joined = if bits { alloc::vec![0] } else { Vec::new() };
        self.segments(header, bits, &mut joined)?;
        if V::IS_CER && joined.len() <= CER_SEGMENT {
            return Err(wrong_segments());
        }
        Ok(joined)
    }

    /// X.690 8.6.4, 8.7.3 and 8.23.6.
    fn segments(&mut self, header: Header, bits: bool, joined: &mut Vec<u8>) -> Result<()> {
        self.context.descend()?;
        let frame = self.frame(header)?;
        let tag = if bits { Kind::BitString.tag() } else { Kind::OctetString.tag() };
        while !self.is_done(frame) {
            let start = self.input.offset_of(self.rest);
            let segment = self.header_of(tag)?;
            if segment.constructed && !V::IS_CER {
                self.segments(segment, bits, joined)?;
                continue;
            }
            let contents = self.contents(segment)?;
            let least = if self.is_done(frame) { 1 + usize::from(bits) } else { CER_SEGMENT };
            if V::IS_CER && !(least..=CER_SEGMENT).contains(&contents.len()) {
                let cut = self.rest.len() < END_OF_CONTENTS.len() && !segment.constructed;
                return Err(
                    if cut { header::ended("a segment") } else { wrong_segments() }.at(start)
                );
            }
            join(joined, contents, bits).map_err(|error| error.at(start))?;
        }
        self.context.ascend();
        self.leave(frame)
    }
}

fn join(joined: &mut Vec<u8>, segment: &[u8], bits: bool) -> Result<()> {
    let mut octets = segment;
    if bits && let Some(unused_so_far) = joined.first_mut() {
        if *unused_so_far != 0 {
            return Err(Error::malformed(
                "only the last segment may have unused bits (X.690 8.6.4)",
            ));
        }
        (*unused_so_far, octets) = split_unused_bits(segment)?;
    }
    joined.extend_from_slice(octets);
    Ok(())
}

/// Splits the contents of a BIT STRING into the count of unused bits and the bits (X.690 8.6.2).
#[inline(always)]
pub(super) fn split_unused_bits(contents: &[u8]) -> Result<(u8, &[u8])> {
    match contents {
        [unused @ ..8, octets @ ..] if *unused == 0 || !octets.is_empty() => Ok((*unused, octets)),
        _ => {
            Err(Error::malformed("the count of unused bits is missing or too large (X.690 8.6.2)"))
        }
    }
}

#[cold]
fn wrong_segments() -> Error {
    Error::not_canonical("CER splits a string at, and only at, 1000 octets (X.690 9.2)")
}
