//! Encodings whose type is not known: open types and unknown extensions.
//!
//! Tags and lengths can still be checked and rewritten, and so can the universal types whose form
//! clauses 9 to 11 fix without reference to a schema.

use alloc::vec::Vec;

use super::decoder::{read_bits, read_boolean};
use super::header::Header;
use super::reader::Reader;
use super::writer::Writer;
use super::{Ber, Der, Variant};
use crate::codec::{Context, trailing_data};
use crate::descriptor::{Class, Kind, Tag};
use crate::{Any, Result, Rules};

/// What a universal tag says about the form of its encoding.
#[inline(always)]
fn known_kind(tag: Tag) -> Option<Kind> {
    match (tag.class(), tag.number()) {
        (Class::Universal, 1) => Some(Kind::Boolean),
        (Class::Universal, 3) => Some(Kind::BitString),
        (Class::Universal, 4 | 7 | 12 | 18..=28 | 30) => Some(Kind::OctetString),
        _ => None,
    }
}

impl<V: Variant> Reader<'_, V> {
    /// Checks the next encoding, and keeps it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn untyped(&mut self) -> Result<Any> {
        let start = self.rest;
        match start {
            // A short primitive encoding, other than those that `pass_over` has more to say about.
            [identifier @ (0x02 | 0x04..0x1F), length @ ..0x80, rest @ ..]
                if !V::IS_CER && identifier & 0x20 == 0 && usize::from(*length) <= rest.len() =>
            {
                self.rest = &rest[usize::from(*length)..];
            }
            _ => self.pass_over()?,
        }
        let encoding = &start[..start.len() - self.rest.len()];
        if V::IS_CER {
            // So that a value is equal to itself after a trip through CER.
            let mut definite = Vec::new();
            Writer::<Der>::append(&mut definite, self.context, |writer| writer.rewrite(encoding))?;
            return Ok(Any::decoded(Rules::Der, definite.into()));
        }
        Ok(Any::decoded(V::RULES, self.keep(encoding)))
    }

    fn next_header(&mut self) -> Result<Header> {
        if self.peek().is_some() { self.header() } else { Err(self.unexpected("a value")) }
    }

    #[inline(never)]
    fn pass_over(&mut self) -> Result<()> {
        let start = self.offset_of(self.rest);
        let header = self.next_header()?;
        let checked = match known_kind(header.tag) {
            Some(Kind::Boolean) if !header.constructed => {
                read_boolean::<V>(self.contents(header)?).map(drop)
            }
            Some(kind @ Kind::BitString) => {
                self.string_after(header, kind).and_then(|bits| read_bits::<V>(&bits)).map(drop)
            }
            Some(kind @ Kind::OctetString) => self.string_after(header, kind).map(drop),
            _ if header.constructed => self.pass_over_components(header),
            _ => self.contents(header).map(drop),
        };
        checked.map_err(|error| error.at(start))
    }

    fn pass_over_components(&mut self, header: Header) -> Result<()> {
        self.context.descend()?;
        let frame = self.frame(header)?;
        while !self.is_done(frame) {
            self.pass_over()?;
        }
        self.context.ascend();
        self.leave(frame)
    }
}

impl<V: Variant> Writer<'_, V> {
    /// Writes an encoding that was read with any of the three sets of rules.
    #[inline]
    pub(super) fn untyped(&mut self, value: &Any) -> Result<()> {
        if value.is_verified_for(V::RULES) {
            value.octets().append_to(&mut self.output);
            return Ok(());
        }
        value.require_family_of(V::RULES)?;
        self.rewrite(value.as_bytes())
    }

    #[inline(never)]
    fn rewrite(&mut self, encoding: &[u8]) -> Result<()> {
        let mut context = Context::new(&self.context.options);
        let mut reader = Reader::<Ber>::new(encoding, &mut context);
        let result = self.copy(&mut reader).and_then(|()| match reader.rest {
            [] => Ok(()),
            rest => Err(trailing_data(encoding, encoding.len() - rest.len())),
        });
        result.map_err(|error| error.in_whole_input().relocated(None))
    }

    fn copy(&mut self, reader: &mut Reader<'_, Ber>) -> Result<()> {
        let header = reader.next_header()?;
        match known_kind(header.tag) {
            Some(Kind::Boolean) if !header.constructed => {
                let value = read_boolean::<Ber>(reader.contents(header)?)?;
                self.primitive(header.tag, &[if value { 0xFF } else { 0 }]);
            }
            Some(kind @ Kind::BitString) => {
                let bits = read_bits::<Ber>(&reader.string_after(header, kind)?)?;
                self.bits(header.tag, &bits, bits.len());
            }
            Some(kind @ Kind::OctetString) => {
                self.string(header.tag, &reader.string_after(header, kind)?);
            }
            _ if header.constructed => {
                reader.context.descend()?;
                let (frame, start) = (reader.frame(header)?, self.enter(header.tag));
                while !reader.is_done(frame) {
                    self.copy(reader)?;
                }
                reader.context.ascend();
                reader.leave(frame)?;
                self.leave(start);
            }
            _ => self.primitive(header.tag, reader.contents(header)?),
        }
        Ok(())
    }
}
