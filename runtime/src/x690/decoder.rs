//! Reads each type from its contents octets (X.690 8), and checks clauses 9 to 11.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::contents::{
    no_contents, read_bits, read_boolean, read_integer, read_negative, read_null, read_real,
    read_unsigned,
};
use super::disorder::NO_FIELD;
use super::reader::Reader;
use super::record::{Record, has_tag, takes_any_tag};
use super::{Variant, header, text};
use crate::codec::{Coded, Context, Decoder, Pick, Sink, octets_out_of_range};
use crate::descriptor::{Bound, Field, Items, Kind, Presence, Shape, Tag, Ty};
use crate::raw::ItemBy;
use crate::value::{Text, TextKind};
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Unknown};

impl<V: Variant> Reader<'_, V> {
    #[cold]
    fn no_alternative(&self, shape: &Shape) -> Error {
        let tags = shape.fields.iter().flat_map(|field| match field.ty.outer_tag() {
            Tag::NONE => field.ty.alternatives.to_vec(),
            tag => alloc::vec![tag],
        });
        let tags: Vec<String> = tags.map(|tag| tag.name().to_string()).collect();
        match tags.len() {
            1..=8 => self.unexpected(&tags.join(" or ")),
            _ => self.unexpected("the tag of an alternative"),
        }
    }
}

/// The number in up to eight contents octets.
#[inline(always)]
fn small(contents: &[u8]) -> Option<i64> {
    let (first, rest) = contents.split_first().filter(|_| contents.len() <= 8)?;
    Some(rest.iter().fold((*first as i8).into(), |value, &octet| value << 8 | i64::from(octet)))
}

#[inline(always)]
pub(super) fn integer(contents: &[u8]) -> Integer {
    small(contents).map_or_else(|| Integer::from_signed_bytes_be(contents), Integer::from)
}

/// The place of a value, and how much the reader then held for the records around it.
pub(super) struct Mark<'a> {
    rest: &'a [u8],
    unknown: usize,
    pending: usize,
}

impl<'a, V: Variant> Decoder for Reader<'a, V> {
    type Codec = V;
    type Record = Record<'a>;
    type Mark = Mark<'a>;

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
        match self.primitive(ty.tag)? {
            contents @ [0x80..=0xFF, ..] if ty.constraints.permitted.min != Bound::None => {
                read_negative(contents, ty, self.context)
            }
            contents => read_integer(contents, self.context).map(integer),
        }
    }

    #[inline]
    fn small_integer(&mut self, ty: Ty) -> Result<i64> {
        let contents = self.primitive(ty.tag)?;
        if let [0x80..=0xFF, ..] = contents
            && !ty.constraints.permitted.contains(-1)
            && let Some(unsigned) = read_unsigned(contents, ty, self.context)?
        {
            return Ok(unsigned);
        }
        let contents = read_integer(contents, self.context)?;
        small(contents).ok_or_else(|| octets_out_of_range(contents, ty))
    }

    #[inline]
    fn enumerated(&mut self, ty: Ty, items: &'static Items) -> Result<Pick> {
        let contents = match self.primitive(ty.tag)? {
            // No item is evidently meant, as 0 is for a number.
            [] => return Err(no_contents()),
            contents => read_integer(contents, self.context)?,
        };
        if let Some(index) = small(contents).and_then(|number| items.position_of(number)) {
            return Ok(Pick::Known(index));
        } else if !items.extensible {
            self.context.undeclared_item(items, no_item(small(contents)))?;
        }
        Ok(Pick::Unknown(
            Unknown::new(0, Any::decoded(V::RULES, contents.into())).into_item(ItemBy::Number),
        ))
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
        self.context.oid(self.input.starting_at(contents), contents.len())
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
            false => text::read(kind.checker(), &input[..length], self.context),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&mut self, ty: Ty, shape: &'static Shape) -> Result<Record<'a>> {
        let (start, outer_unknown) = (self.rest.as_ptr().addr(), self.unknown.len());
        let mut frame = self.enter(ty.tag)?;
        if !shape.is_set
            && let Some(put_in_order) = self.put_in_order
        {
            frame = put_in_order(self, start, frame, shape)?;
        }
        Ok(Record { frame, start, next: 0, settled: 0, last: Tag::NONE, outer_unknown })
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
    fn component<T: Coded>(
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
        let is_present = shape.is_set
            || self.is_at(field.ty)
            || (self.may_have_pending() && self.take_pending(record.start, index))
            || field.is_mandatory()
            || (field.ty.later_tags && self.is_at_later_alternative(shape, index));
        if !is_present {
            return Ok(None);
        }
        if field.presence == Presence::Required && field.addition.is_some() {
            record.settled = index + 1;
        }
        let start = record.start;
        self.value(field.ty).map(Some).map_err(|error| self.with_hint(error, start, shape, index))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mandatory<T: Coded>(
        &mut self,
        record: &mut Record<'a>,
        shape: &'static Shape,
        index: usize,
    ) -> Result<T> {
        self.pass_insertion_point(*record, shape, index)?;
        let start = record.start;
        if self.may_have_pending() {
            self.take_pending(start, index);
        }
        let value = self.value(shape.fields[index].ty);
        value.map_err(|error| self.with_hint(error, start, shape, index))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, record: Record<'a>, shape: &'static Shape) -> Result<Extensions> {
        self.pass_insertion_point(record, shape, shape.fields.len())?;
        self.leave(record.frame).map_err(|it| self.with_hint(it, record.start, shape, NO_FIELD))?;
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
    fn alternative<T: Coded>(&mut self, shape: &'static Shape, index: usize) -> Result<T> {
        let field = &shape.fields[index];
        self.value(field.ty).map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(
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
            self.context.count_memory(size_of::<T>())?;
            let value = self.value(item.ty).map_err(|error| error.in_item(index))?;
            if let (true, 0, Some(after), []) = (items.spares_one(), index, frame.0, self.rest) {
                self.rest = after;
                items.add_only(value);
                return Ok(());
            }
            items.add(value);
            if sorted {
                let encoding = &start[..start.len() - self.rest.len()];
                if index > 0 && encoding < previous {
                    return Err(unsorted().at(self.input.offset_of(start)).in_item(index));
                }
                previous = encoding;
            }
            index += 1;
        }
        self.leave(frame)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<T: Coded>(&mut self, _: Ty, variants: &'static Shape, index: usize) -> Result<T> {
        self.value(variants.fields[index].ty)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(&mut self, _: Ty) -> Result<Any> {
        self.untyped()
    }

    fn unchecked_any(&mut self, _: Ty) -> Result<Any> {
        let start = self.rest;
        self.peek().ok_or_else(|| self.unexpected("a value"))?;
        self.rest = header::skip(start)?;
        Ok(Any::decoded(V::RULES, self.input.keep(&start[..start.len() - self.rest.len()])))
    }

    #[inline]
    fn mark(&mut self) -> Mark<'a> {
        Mark { rest: self.rest, unknown: self.unknown.len(), pending: self.pending.len() }
    }

    fn read_since(&self, mark: Mark<'a>) -> Option<&[u8]> {
        mark.rest.get(..mark.rest.len().checked_sub(self.rest.len())?)
    }

    fn rewind(&mut self, mark: Mark<'a>) {
        self.rest = mark.rest;
        self.unknown.truncate(mark.unknown);
        self.pending.truncate(mark.pending);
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
