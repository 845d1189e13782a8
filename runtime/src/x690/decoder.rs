//! Reads each type from its contents octets (X.690 8), and checks clauses 9 to 11.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::contents::{read_bits, read_boolean, read_integer, read_null, read_real};
use super::header::peek_tag;
use super::reader::{Frame, Reader};
use super::{Variant, text};
use crate::codec::{Asn1Type, Context, Decoder, Pick, Sink, narrow};
use crate::descriptor::{Field, Items, Kind, Presence, Shape, Tag, Ty};
use crate::value::{Text, TextKind, checked_oid_prefix};
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Unknown};

/// How far a SEQUENCE or SET has been read.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    frame: Frame<'a>,
    /// In a SEQUENCE, the next index; in a SET, the rank where the search for a tag starts.
    next: usize,
    /// In a SEQUENCE, the index after the last addition that is required and present.
    settled: usize,
    /// In a SET, the tag that put the last component in its place.
    last: Tag,
    /// How many of the reader's unknown additions belong to enclosing records.
    outer_unknown: usize,
}

impl<'a, V: Variant> Reader<'a, V> {
    #[inline(always)]
    fn integer_contents(&mut self, tag: Tag) -> Result<&'a [u8]> {
        read_integer(self.primitive(tag)?, self.context)
    }

    /// Keeps the next encoding as an unknown addition.
    #[inline(never)]
    fn keep_addition(&mut self) -> Result<()> {
        let encoding = self.untyped()?;
        self.unknown.push(Unknown::new(0, encoding));
        Ok(())
    }

    /// Keeps what stands at the insertion point of a SEQUENCE, up to one of the `later` fields.
    #[inline(never)]
    fn keep_additions(&mut self, shape: &Shape, point: usize, settled: usize) -> Result<()> {
        let (earlier, later) = shape.fields.split_at(point);
        let reachable = later.iter().position(Field::is_mandatory).map_or(later.len(), |at| at + 1);
        let is_later = |tag| later[..reachable].iter().any(|field| field.ty.starts_with(tag));
        // No first addition has the tag of an optional component just before it (X.680 25.6). A
        // required addition that is absent does not stand between them.
        let mut optional = earlier.iter().skip(settled).rev().take_while(|f| !f.is_mandatory());
        if let Some(tag) = self.peek().filter(|&tag| !is_later(tag))
            && let Some(field) = optional.find(|field| has_tag(field.ty, tag))
        {
            let error = Error::malformed("this component is repeated or out of order");
            return Err(self.here(error).in_field(field.name));
        }
        while self.peek().is_some_and(|tag| !is_later(tag)) {
            self.keep_addition()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn pass_insertion_point(
        &mut self,
        record: Record<'a>,
        shape: &Shape,
        index: usize,
    ) -> Result<()> {
        if !shape.is_set && shape.insertion_point == Some(index) && self.peek().is_some() {
            self.keep_additions(shape, index, record.settled)?;
        }
        Ok(())
    }

    /// Gives the additions that were kept from `first` on. The sender's order in a SET is no part of
    /// the value (X.690 8.11).
    #[inline(never)]
    fn take_additions(&mut self, first: usize, is_set: bool) -> Result<Extensions> {
        let mut additions = self.unknown.split_off(first);
        if is_set {
            let tag = |addition: &Unknown| peek_tag(addition.as_bytes());
            additions.sort_unstable_by_key(tag);
            if !additions.is_sorted_by(|earlier, later| tag(earlier) < tag(later)) {
                return Err(Error::malformed("two components of a SET have one tag"));
            }
        }
        Ok(Extensions::from_vec(additions))
    }

    /// Whether the next tag can only be that of a later alternative of the optional CHOICE at `index`.
    #[inline(never)]
    fn is_at_later_alternative(&self, shape: &Shape, index: usize) -> bool {
        let rest = &shape.fields[index..];
        let last = rest.iter().position(Field::is_mandatory).unwrap_or(rest.len());
        let is_claimed = |tag| rest.iter().take(last + 1).any(|field| field.ty.starts_with(tag));
        rest[0].ty.outer_tag() == Tag::NONE
            && !shape.insertion_point.is_some_and(|point| point > index && point <= index + last)
            && self.peek().is_some_and(|tag| !is_claimed(tag))
    }

    /// The field of a SET that follows the last in canonical order, if that is what comes next.
    #[inline(always)]
    fn next_in_order(&self, record: &mut Record<'a>, shape: &Shape) -> Option<usize> {
        let index = shape.index_at(record.next);
        let tag = shape.fields.get(index)?.ty.outer_tag();
        if self.peek() != Some(tag) || (V::IS_CANONICAL && tag <= record.last) {
            return None;
        }
        record.last = tag;
        Some(index)
    }

    /// Finds the field of a SET that comes next, keeping unknown additions on the way.
    #[inline(never)]
    fn next_in_set(&mut self, record: &mut Record<'a>, shape: &Shape) -> Result<Option<usize>> {
        while let Some(tag) = self.peek() {
            let matches = |&rank: &usize| has_tag(shape.fields[shape.index_at(rank)].ty, tag);
            let rank = (record.next..shape.fields.len()).chain(0..record.next).find(matches);
            let index = rank.map(|rank| shape.index_at(rank)).or_else(|| takes_any_tag(shape));
            if V::IS_CANONICAL {
                let place = match index.map(|index| shape.fields[index].ty.smallest_tag()) {
                    Some(smallest) if V::IS_CER && smallest != Tag::NONE => smallest,
                    _ => tag,
                };
                if place <= core::mem::replace(&mut record.last, place) {
                    return Err(self.here(Error::not_canonical(
                        "the components of a SET are not in order of tag (X.690 9.3, 10.3)",
                    )));
                }
            }
            if index.is_some() {
                return Ok(index);
            }
            if shape.insertion_point.is_none() {
                return Err(self.unexpected("a component of the SET"));
            }
            self.keep_addition()?;
        }
        if self.is_done(record.frame) { Ok(None) } else { Err(self.unexpected("a component")) }
    }

    #[cold]
    fn no_alternative(&self, shape: &Shape) -> Error {
        let tags = shape.fields.iter().flat_map(|field| match field.ty.outer_tag() {
            Tag::NONE => field.ty.alternatives.to_vec(),
            tag => alloc::vec![tag],
        });
        let tags: Vec<String> = tags.map(|tag| tag.to_string()).collect();
        match tags.len() {
            1..=8 => self.unexpected(tags.join(" or ")),
            _ => self.unexpected("the tag of an alternative"),
        }
    }
}

/// Whether `ty` starts with `tag`, and not merely with any tag.
#[inline(always)]
pub(crate) fn has_tag(ty: Ty, tag: Tag) -> bool {
    match ty.outer_tag() {
        Tag::NONE => ty.alternatives.contains(&tag),
        outer => outer == tag,
    }
}

/// The field that takes the tags that no other has: an untagged open type or extensible CHOICE.
#[inline]
fn takes_any_tag(shape: &Shape) -> Option<usize> {
    let open = shape.fields.iter().position(|field| field.ty.smallest_tag() == Tag::NONE);
    open.or_else(|| shape.fields.iter().position(|field| shape.has_later_tags_in(field)))
}

/// The number in up to eight contents octets.
#[inline(always)]
fn small(contents: &[u8]) -> Option<i64> {
    let (first, rest) = contents.split_first().filter(|_| contents.len() <= 8)?;
    Some(rest.iter().fold((*first as i8).into(), |value, &octet| value << 8 | i64::from(octet)))
}

impl<'a, V: Variant> Decoder for Reader<'a, V> {
    type Codec = V;
    type Record = Record<'a>;
    type Mark = &'a [u8];

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    #[inline]
    fn boolean(&mut self, ty: Ty) -> Result<bool> {
        read_boolean::<V>(self.primitive(ty.tag)?)
    }

    #[inline]
    fn null(&mut self, ty: Ty) -> Result<()> {
        read_null(self.primitive(ty.tag)?)
    }

    #[inline]
    fn integer(&mut self, ty: Ty) -> Result<Integer> {
        let contents = self.integer_contents(ty.tag)?;
        Ok(small(contents).map_or_else(|| Integer::from_signed_bytes_be(contents), Integer::from))
    }

    #[inline]
    fn small_integer(&mut self, ty: Ty) -> Result<i64> {
        let contents = self.integer_contents(ty.tag)?;
        small(contents).map_or_else(|| narrow(&Integer::from_signed_bytes_be(contents), ty), Ok)
    }

    #[inline]
    fn enumerated(&mut self, ty: Ty, items: &'static Items) -> Result<Pick> {
        let contents = self.integer_contents(ty.tag)?;
        match small(contents).and_then(|number| items.position_of(number)) {
            Some(index) => Ok(Pick::Known(index)),
            None if items.extensible => {
                Ok(Pick::Unknown(Unknown::new(0, Any::decoded(V::RULES, contents.into()))))
            }
            None => Err(no_item(small(contents))),
        }
    }

    fn real(&mut self, ty: Ty) -> Result<Real> {
        read_real(self.primitive(ty.tag)?, V::IS_CANONICAL)
    }

    #[inline]
    fn bit_string(&mut self, ty: Ty) -> Result<BitString> {
        let contents = match self.short(ty.tag, 0) {
            Some(contents) => Cow::Borrowed(contents),
            None => self.string(ty.tag, Kind::BitString)?,
        };
        let bits = read_bits::<V>(&contents)?;
        if V::IS_CANONICAL && !ty.names.is_empty() && bits.trimmed_len() != bits.len() {
            return Err(Error::not_canonical("named bits have trailing zeros (X.690 11.2.2)"));
        }
        Ok(bits)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn octet_string(&mut self, ty: Ty) -> Result<OctetString> {
        let mut joined = None;
        let (input, length) = self.string_prefix(ty.tag, &mut joined)?;
        Ok(OctetString::from_prefix(input, length))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn oid(&mut self, ty: Ty) -> Result<OctetString> {
        let contents = self.primitive(ty.tag)?;
        Ok(checked_oid_prefix(self.input_from(contents), contents.len())?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, ty: Ty, kind: TextKind) -> Result<Text> {
        let mut joined = None;
        let (input, length) = match text::may_be_segmented(kind) {
            true => self.string_prefix(ty.tag, &mut joined)?,
            false => self.primitive(ty.tag).map(|contents| (contents, contents.len()))?,
        };
        match text::is_verbatim(kind) {
            true => self.context.text(kind, input, length),
            false => text::read(kind, &input[..length]),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&mut self, ty: Ty, _: &'static Shape) -> Result<Record<'a>> {
        let frame = self.enter(ty.tag)?;
        Ok(Record {
            frame,
            next: 0,
            settled: 0,
            last: Tag::NONE,
            outer_unknown: self.unknown.len(),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_component(
        &mut self,
        record: &mut Record<'a>,
        shape: &'static Shape,
    ) -> Result<Option<usize>> {
        if shape.is_set {
            if let Some(index) = self.next_in_order(record, shape) {
                return Ok(Some(index));
            } else if self.is_done(record.frame) {
                return Ok(None);
            }
            let mut searched = *record;
            let index = self.next_in_set(&mut searched, shape);
            *record = searched;
            return index;
        }
        let index = record.next;
        record.next += 1;
        Ok((index < shape.fields.len()).then_some(index))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn component<T: Asn1Type>(
        &mut self,
        record: &mut Record<'a>,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<T>> {
        if shape.is_set {
            record.next = shape.rank_of(index) + 1;
        }
        self.pass_insertion_point(*record, shape, index)?;
        let field = &shape.fields[index];
        if !shape.is_set
            && !field.is_mandatory()
            && !self.is_at(field.ty)
            && !(field.ty.later_tags && self.is_at_later_alternative(shape, index))
        {
            return Ok(None);
        }
        if field.presence == Presence::Required && field.addition.is_some() {
            record.settled = index + 1;
        }
        self.value(field.ty).map(Some).map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mandatory<T: Asn1Type>(
        &mut self,
        record: &mut Record<'a>,
        shape: &'static Shape,
        index: usize,
    ) -> Result<T> {
        self.pass_insertion_point(*record, shape, index)?;
        self.alternative(shape, index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, record: Record<'a>, shape: &'static Shape) -> Result<Extensions> {
        self.pass_insertion_point(record, shape, shape.fields.len())?;
        self.leave(record.frame)?;
        if shape.insertion_point.is_none() || self.unknown.len() == record.outer_unknown {
            return Ok(Extensions::new());
        }
        self.take_additions(record.outer_unknown, shape.is_set)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<C>(
        &mut self,
        _: Ty,
        shape: &'static Shape,
        mut read: impl FnMut(&mut Self, Pick) -> Result<C>,
    ) -> Result<C> {
        let Some(tag) = self.peek() else { return Err(self.no_alternative(shape)) };
        let index = shape.fields.iter().position(|field| has_tag(field.ty, tag));
        let pick = match index.or_else(|| takes_any_tag(shape)) {
            Some(index) => Pick::Known(index),
            None if shape.insertion_point.is_some() => {
                Pick::Unknown(Unknown::new(0, self.untyped()?))
            }
            None => return Err(self.no_alternative(shape)),
        };
        read(self, pick)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn alternative<T: Asn1Type>(&mut self, shape: &'static Shape, index: usize) -> Result<T> {
        let field = &shape.fields[index];
        self.value(field.ty).map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Asn1Type>(
        &mut self,
        ty: Ty,
        item: &'static Field,
        items: &mut impl Sink<T>,
    ) -> Result<()> {
        let frame = self.enter(ty.tag)?;
        let sorted = V::IS_CANONICAL && ty.kind == Kind::SetOf;
        if ty.kind == Kind::SequenceOf {
            items.expect(self.count(frame), self.rest.len());
        }
        let mut previous: &[u8] = &[];
        let mut index = 0;
        while !self.is_done(frame) {
            let start = self.rest;
            items.add(self.value(item.ty).map_err(|error| error.in_item(index))?);
            if sorted {
                let encoding = &start[..start.len() - self.rest.len()];
                if index > 0 && encoding < previous {
                    return Err(unsorted().at(self.offset_of(start)).in_item(index));
                }
                previous = encoding;
            }
            index += 1;
        }
        self.leave(frame)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<T: Asn1Type>(&mut self, _: Ty, variants: &'static Shape, index: usize) -> Result<T> {
        self.value(variants.fields[index].ty)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(&mut self, _: Ty) -> Result<Any> {
        self.untyped()
    }

    fn mark(&mut self) -> &'a [u8] {
        self.rest
    }

    fn read_since(&self, mark: &'a [u8]) -> Option<&[u8]> {
        mark.get(..mark.len().checked_sub(self.rest.len())?)
    }

    fn rewind(&mut self, mark: &'a [u8]) {
        self.rest = mark;
    }
}

#[cold]
pub(crate) fn no_item(number: Option<i64>) -> Error {
    match number {
        Some(number) => Error::constraint(format_args!("the enumeration has no item {number}")),
        None => Error::constraint("the enumeration has no item with so large a number"),
    }
}

#[cold]
fn unsorted() -> Error {
    Error::not_canonical("the items of a SET OF are not in order (X.690 11.6)")
}
