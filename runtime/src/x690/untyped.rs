//! Encodings whose type is not known: open types and unknown extensions.
//!
//! Tags and lengths can still be checked and rewritten, and so can the universal types whose form
//! clauses 8 to 11 fix without reference to a schema. The characters of a string are left alone. So
//! is the order in a SET, which cannot be told from a SET OF.

use alloc::vec::Vec;

use super::contents::{read_bits, read_boolean, read_integer, read_null, read_real};
use super::header::Header;
use super::reader::{Reader, wrong_form};
use super::writer::Writer;
use super::{Ber, Der, Variant, text};
use crate::codec::{Context, trailing_data};
use crate::descriptor::{Class, Kind, Tag};
use crate::options::Leniency;
use crate::value::TextKind;
use crate::{Any, Error, ErrorKind, Result, Rules};

/// How much of an encoding is checked, and brought into the form that some rules need.
#[derive(Clone, Copy, PartialEq)]
enum Scrutiny {
    /// All that can be without a schema.
    Contents,
    TagsAndLengths,
}

/// For each identifier octet, the length under which there is nothing more to check: in a NULL, or
/// a short string of octets or characters.
static PLAIN_LENGTHS: [u8; 256] = {
    let (mut lengths, mut identifier) = ([0; 256], 0);
    while identifier < lengths.len() {
        lengths[identifier] = match identifier {
            0x05 => 1,
            0x04 | 0x0C | 0x12..=0x16 | 0x19..=0x1C | 0x1E => 0x80,
            _ => 0,
        };
        identifier += 1;
    }
    lengths
};

/// The type that a universal tag names, or one that is encoded alike. Fails if that type never has
/// the form that `header` gives it.
fn known_kind(header: Header, scrutiny: Scrutiny) -> Result<Option<Kind>> {
    let kind = match (header.tag.class(), header.tag.number()) {
        _ if scrutiny == Scrutiny::TagsAndLengths => return Ok(None),
        (Class::Universal, 1) => Kind::Boolean,
        (Class::Universal, 2 | 10) => Kind::Integer,
        (Class::Universal, 3) => Kind::BitString,
        (Class::Universal, 4) => Kind::OctetString,
        (Class::Universal, 5) => Kind::Null,
        (Class::Universal, 6 | 13) => Kind::ObjectIdentifier,
        (Class::Universal, 9) => Kind::Real,
        (Class::Universal, 8 | 11 | 16 | 17 | 29) => Kind::Sequence,
        (Class::Universal, number) if let Some(kind) = TextKind::from_tag_number(number) => {
            Kind::Text(kind)
        }
        _ => return Ok(None),
    };
    match (kind, header.constructed) {
        (Kind::Sequence, false) => Err(wrong_form(header.tag, "constructed")),
        (Kind::Sequence, true) | (_, false) => Ok(Some(kind)),
        (_, true) if is_string(kind) => Ok(Some(kind)),
        (_, true) => Err(wrong_form(header.tag, "primitive")),
    }
}

/// Whether the contents may come in segments.
fn is_string(kind: Kind) -> bool {
    match kind {
        Kind::Text(kind) => text::may_be_segmented(kind),
        _ => matches!(kind, Kind::BitString | Kind::OctetString),
    }
}

impl<V: Variant> Reader<'_, V> {
    /// Checks the next encoding, and keeps it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn untyped(&mut self) -> Result<Any> {
        let start = self.rest;
        let encoding;
        (encoding, self.rest) = match *start {
            [identifier, length, ..]
                if !V::IS_CER
                    && length < PLAIN_LENGTHS[usize::from(identifier)]
                    && let Some(parts) = start.split_at_checked(2 + usize::from(length)) =>
            {
                parts
            }
            _ => {
                self.pass_over_value()?;
                start.split_at(start.len() - self.rest.len())
            }
        };
        if V::IS_CER {
            // So that a value is equal to itself after a trip through CER.
            let mut definite = Vec::new();
            Writer::<Der>::append(&mut definite, self.context, |writer| writer.rewrite(encoding))?;
            return Ok(Any::decoded(Rules::Der, definite.into()));
        }
        Ok(Any::decoded(V::RULES, self.input.keep(encoding)))
    }

    fn next_header(&mut self) -> Result<Header> {
        if self.peek().is_some() { self.header() } else { Err(self.unexpected("a value")) }
    }

    #[inline(never)]
    fn pass_over_value(&mut self) -> Result<()> {
        let (start, depth) = (self.rest, self.context.checkpoint());
        let faults = self.context.fault_count();
        let fault = match self.pass_over(Scrutiny::Contents) {
            Err(fault) if fault.kind() != ErrorKind::Limit => fault,
            outcome => return outcome,
        };
        self.rest = start;
        self.context.restore(depth);
        self.context.forget_faults_after(faults);
        match self.pass_over(Scrutiny::TagsAndLengths) {
            Ok(()) => self.context.tolerate(Leniency::MalformedRawValues, fault.in_whole_input()),
            Err(limit) if limit.kind() == ErrorKind::Limit => Err(limit),
            Err(_) => Err(fault),
        }
    }

    fn pass_over(&mut self, scrutiny: Scrutiny) -> Result<()> {
        let start = self.input.offset_of(self.rest);
        let header = self.next_header()?;
        self.pass_over_contents(header, scrutiny).map_err(|error| error.at(start))
    }

    fn pass_over_contents(&mut self, header: Header, scrutiny: Scrutiny) -> Result<()> {
        match known_kind(header, scrutiny)? {
            None | Some(Kind::Sequence) if header.constructed => {
                self.pass_over_components(header, scrutiny)
            }
            Some(kind) if is_string(kind) => {
                let contents = self.string_after(header, kind)?;
                self.check_contents(kind, &contents)
            }
            kind => {
                let contents = self.contents(header)?;
                kind.map_or(Ok(()), |kind| self.check_contents(kind, contents))
            }
        }
    }

    #[inline(never)]
    fn check_contents(&mut self, kind: Kind, contents: &[u8]) -> Result<()> {
        match kind {
            Kind::Boolean => read_boolean::<V>(contents).map(drop),
            Kind::Integer => read_integer(contents, self.context).map(drop),
            Kind::BitString => read_bits::<V>(contents).map(drop),
            Kind::Null => read_null(contents),
            Kind::ObjectIdentifier => self.context.oid(contents, contents.len()).map(drop),
            Kind::Real => read_real(contents, V::IS_CANONICAL).map(drop),
            Kind::Text(kind) if V::IS_CANONICAL && kind.is_time() => {
                // The option for malformed times does not reach into a raw value.
                let time = text::read_strictly(kind, contents).map_err(Error::without_option)?;
                kind.is_canonical(&time).then_some(()).ok_or_else(|| {
                    Error::not_canonical("the time is not in the form of X.690 11.7 to 11.9")
                })
            }
            _ => Ok(()),
        }
    }

    fn pass_over_components(&mut self, header: Header, scrutiny: Scrutiny) -> Result<()> {
        self.context.descend()?;
        let frame = self.frame(header)?;
        while !self.is_done(frame) {
            self.pass_over(scrutiny)?;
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
        if value.fault().is_some() {
            self.mismatched(value.as_bytes());
            return Ok(());
        }
        self.rewrite(value.as_bytes())
    }

    /// Writes `encoding` in the form that these rules need.
    #[inline(never)]
    fn rewrite(&mut self, encoding: &[u8]) -> Result<()> {
        let start = self.output.len();
        let Err(fault) = self.copy_value(encoding, Scrutiny::Contents) else { return Ok(()) };
        self.output.truncate(start);
        match self.copy_value(encoding, Scrutiny::TagsAndLengths) {
            // The options are asked directly, since a CER decoder has counted the fault already.
            Ok(()) if self.context.options.accept_malformed_raw_values => Ok(()),
            Ok(()) => Err(fault.accepted_by(Leniency::MalformedRawValues.option())),
            Err(_) => Err(fault),
        }
    }

    /// Writes a value that does not suit its row. Only its lengths take the form of these rules,
    /// and not even those if they are unsound.
    #[inline(never)]
    fn mismatched(&mut self, encoding: &[u8]) {
        let start = self.output.len();
        if self.copy_value(encoding, Scrutiny::TagsAndLengths).is_err() {
            self.output.truncate(start);
            self.output.extend_from_slice(encoding);
        }
    }

    fn copy_value(&mut self, encoding: &[u8], scrutiny: Scrutiny) -> Result<()> {
        let mut context = Context::new(&self.context.options);
        // These options are about input, and the decoder that made the value may have had them.
        context.options.accept_padded_integers = true;
        context.options.accept_padded_tags = true;
        let mut reader = Reader::<Ber>::new(encoding, &mut context);
        let result = self.copy(&mut reader, scrutiny).and_then(|()| match reader.rest {
            [] => Ok(()),
            rest => Err(trailing_data(encoding, encoding.len() - rest.len())),
        });
        result.map_err(|error| error.in_whole_input().relocated(None))
    }

    fn copy(&mut self, reader: &mut Reader<'_, Ber>, scrutiny: Scrutiny) -> Result<()> {
        let header = reader.next_header()?;
        match known_kind(header, scrutiny)? {
            None | Some(Kind::Sequence) if header.constructed => {
                reader.context.descend()?;
                let (frame, start) = (reader.frame(header)?, self.enter(header.tag));
                while !reader.is_done(frame) {
                    self.copy(reader, scrutiny)?;
                }
                reader.context.ascend();
                reader.leave(frame)?;
                self.leave(start);
            }
            None => self.primitive(header.tag, reader.contents(header)?),
            Some(kind) => {
                let contents = reader.string_after(header, kind)?;
                reader.check_contents(kind, &contents)?;
                self.copy_contents(header.tag, kind, &contents, reader.context)?;
            }
        }
        Ok(())
    }

    /// Writes what BER allows as the contents of `kind` in the form that these rules need.
    #[inline(never)]
    fn copy_contents(
        &mut self,
        tag: Tag,
        kind: Kind,
        contents: &[u8],
        context: &mut Context,
    ) -> Result<()> {
        let mut rewritten = Vec::new();
        let contents = match kind {
            Kind::Boolean if read_boolean::<Ber>(contents)? => &[0xFF],
            Kind::Integer => read_integer(contents, context)?,
            Kind::ObjectIdentifier => {
                rewritten = context.oid(contents, contents.len())?.into_vec();
                &rewritten
            }
            Kind::BitString => {
                let bits = read_bits::<Ber>(contents)?;
                self.bits(tag, &bits, bits.len());
                return Ok(());
            }
            Kind::Real if V::IS_CANONICAL => {
                read_real(contents, false)?.write_contents(&mut rewritten);
                &rewritten
            }
            Kind::Text(kind) if V::IS_CANONICAL && kind.is_time() => {
                let time = kind.canonical(&text::read_strictly(kind, contents)?);
                let time = time.map_err(|invalid| Error::inexpressible(invalid.reason()))?;
                rewritten = text::contents(kind, &time);
                &rewritten
            }
            _ => contents,
        };
        match is_string(kind) {
            true => self.string(tag, contents),
            false => self.primitive(tag, contents),
        }
        Ok(())
    }
}
