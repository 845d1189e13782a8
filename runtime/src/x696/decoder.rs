//! Reads each type (X.696 9 to 30), and checks clause 31.

use super::form::{self, Word};
use super::record::Record;
use super::{Reader, Variant, time};
use crate::codec::{Coded, Context, Decoder, Pick, Sink, narrow};
use crate::descriptor::{Field, Items, Kind, Shape, Tag, Ty};
use crate::raw::ItemBy;
use crate::value::{Text, TextKind};
use crate::x690::{has_tag, no_item, text};
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Unknown};

impl<V: Variant> Reader<'_, V> {
    /// Reads the long form of an enumeration's number (X.696 11.4).
    #[inline(never)]
    fn long_item(&mut self, first: u8, items: &Items) -> Result<Pick> {
        let octets = Self::check_number(self.take((first & 0x7F).into())?, true)?;
        if V::IS_CANONICAL && matches!(octets, [..0x80]) {
            return Err(Error::not_canonical("an item from 0 to 127 must be in the short form"));
        }
        self.item(&Integer::from_signed_bytes_be(octets), items)
    }

    #[inline(never)]
    fn item(&mut self, number: &Integer, items: &Items) -> Result<Pick> {
        if let Some(index) = number.to_i64().and_then(|number| items.position_of(number)) {
            return Ok(Pick::Known(index));
        } else if !items.extensible {
            self.context.undeclared_item(items, no_item(number.to_i64()))?;
        }
        Ok(Pick::Unknown(
            Unknown::new(0, Any::decoded(V::RULES, number.to_signed_bytes_be()))
                .into_item(ItemBy::Number),
        ))
    }

    /// Picks an alternative that is an untagged CHOICE, or else one of a later version.
    #[inline(never)]
    fn other_alternative(&mut self, shape: &Shape, tag: Tag) -> Result<Pick> {
        let takes_any_tag = |ty: Ty| ty.kind == Kind::Choice && ty.smallest_tag() == Tag::NONE;
        let mut fields = shape.fields.iter().enumerate();
        let found = fields.clone().find(|(_, field)| has_tag(field.ty, tag));
        let takes_it = |field: &Field| takes_any_tag(field.ty) || shape.has_later_tags_in(field);
        match found.or_else(|| fields.find(|(_, field)| takes_it(field))) {
            Some((index, field)) => {
                self.check_repeated(tag, field).map_err(|error| error.in_field(field.name))?;
                Ok(Pick::Known(index))
            }
            None if shape.insertion_point.is_some() && tag != Tag::NONE => {
                Ok(Pick::Unknown(Unknown::new(form::place_of(tag), self.untyped()?)))
            }
            None => {
                Err(Error::malformed(format_args!("no alternative has the tag {}", tag.name())))
            }
        }
    }

    /// An untagged CHOICE lends its parent the tag that it then starts with itself (X.696 20.1).
    fn check_repeated(&mut self, outer: Tag, field: &Field) -> Result<()> {
        let start = self.rest;
        let frame = field.addition.map(|_| self.enter()).transpose()?;
        self.located(|reader| match reader.tag()? {
            inner if inner == outer => Ok(()),
            inner => Err(Error::malformed(format_args!("expected {outer} again, found {inner}"))),
        })?;
        if let Some(frame) = frame {
            self.rest = &[];
            self.leave(frame)?;
        }
        self.rest = start;
        Ok(())
    }

    /// Reads a value in an open type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enclosed<T: Coded>(&mut self, ty: Ty) -> Result<T> {
        let frame = self.enter()?;
        let value = self.value(ty)?;
        self.leave(frame)?;
        Ok(value)
    }
}

/// The number in `octets`, unless it might not fit.
#[inline(always)]
fn small(octets: &[u8], signed: bool) -> Option<i64> {
    let (&first, rest) = octets.split_first().filter(|_| octets.len() <= 8)?;
    let first = if signed { (first as i8).into() } else { first.into() };
    let number = rest.iter().fold(first, |number: i64, &octet| number << 8 | i64::from(octet));
    (signed || number >= 0).then_some(number)
}

#[inline(never)]
fn large(octets: &[u8], signed: bool) -> Integer {
    match signed {
        true => Integer::from_signed_bytes_be(octets),
        false => Integer::from_unsigned_bytes_be(octets),
    }
}

impl<'a, V: Variant> Decoder for Reader<'a, V> {
    type Codec = V;
    type Record = Record<'a>;
    /// What is left to read, and how many open types are around it.
    type Mark = (&'a [u8], usize);

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    #[inline]
    fn boolean(&mut self, _: Ty) -> Result<bool> {
        match self.octet()? {
            0x01..=0xFE if V::IS_CANONICAL => {
                Err(Error::not_canonical("TRUE must be FF (X.696 31)"))
            }
            octet => Ok(octet != 0),
        }
    }

    #[inline(always)]
    fn null(&mut self, _: Ty) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(&mut self, ty: Ty) -> Result<Integer> {
        let word = Word::of(ty);
        let octets = self.word(word)?;
        Ok(small(octets, word.signed).map_or_else(|| large(octets, word.signed), Integer::from))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn small_integer(&mut self, ty: Ty) -> Result<i64> {
        let word = Word::of(ty);
        let octets = self.word(word)?;
        small(octets, word.signed).map_or_else(|| narrow(&large(octets, word.signed), ty), Ok)
    }

    #[inline]
    fn enumerated(&mut self, _: Ty, items: &'static Items) -> Result<Pick> {
        match self.octet()? {
            number @ ..0x80 => match items.position_of(number.into()) {
                Some(index) => Ok(Pick::Known(index)),
                None => self.item(&number.into(), items),
            },
            first => self.long_item(first, items),
        }
    }

    fn real(&mut self, ty: Ty) -> Result<Real> {
        self.real_in(ty.constraints.real)
    }

    #[inline]
    fn bit_string(&mut self, ty: Ty) -> Result<BitString> {
        let (octets, count) = match form::fixed_size(ty) {
            Some(count) => (self.bits(count)?, count),
            None => {
                let most = ty.constraints.permitted.max_size().filter(|_| ty.names.is_empty());
                Self::split_bits(self.string(ty, most.map(|bits| bits.div_ceil(8) + 1))?)?
            }
        };
        let bits = BitString::from_bytes_with_len(self.input.keep(octets), count)?;
        let is_named = !ty.names.is_empty();
        if V::IS_CANONICAL && is_named && count != form::named_bits_size(ty, bits.trimmed_len()) {
            return Err(Error::not_canonical(
                "named bits must have trailing zeros just to reach their least size (X.696 31.6)",
            ));
        }
        Ok(bits)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn octet_string(&mut self, ty: Ty) -> Result<OctetString> {
        let octets = match form::fixed_size(ty) {
            Some(length) => self.take(length)?,
            None => self.string(ty, ty.constraints.permitted.max_size())?,
        };
        Ok(self.input.keep(octets))
    }

    #[inline]
    fn oid(&mut self, _: Ty) -> Result<OctetString> {
        let contents = self.counted()?;
        self.context.oid(self.input.starting_at(contents), contents.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, ty: Ty, kind: TextKind) -> Result<Text> {
        if form::is_time_type(kind) {
            return time::decode(self, ty, kind);
        }
        let octets = match form::fixed_text_length(ty, kind) {
            Some(length) => self.take(length)?,
            None => {
                // No character takes more than four octets.
                let width = form::multiplier(kind).unwrap_or(4);
                let most = ty.constraints.permitted.max_size();
                self.string(ty, most.map(|characters| characters.saturating_mul(width)))?
            }
        };
        match text::is_verbatim(kind) {
            true => self.context.text(kind, self.input.starting_at(octets), octets.len()),
            false => text::read(kind.checker(), octets, self.context),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&mut self, _: Ty, shape: &'static Shape) -> Result<Record<'a>> {
        self.begin_record(shape)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_component(
        &mut self,
        record: &mut Record<'a>,
        shape: &'static Shape,
    ) -> Result<Option<usize>> {
        let rank = record.rank;
        record.rank += 1;
        Ok((rank < shape.fields.len()).then(|| shape.index_at(rank)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn component<T: Coded>(
        &mut self,
        record: &mut Record<'a>,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<T>> {
        match self.find_component(record, shape, index)? {
            true => self.mandatory(record, shape, index).map(Some),
            false => Ok(None),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mandatory<T: Coded>(
        &mut self,
        _: &mut Record<'a>,
        shape: &'static Shape,
        index: usize,
    ) -> Result<T> {
        let field = &shape.fields[index];
        self.value(field.ty).map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, record: Record<'a>, shape: &'static Shape) -> Result<Extensions> {
        self.end_record(record, shape)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<C>(
        &mut self,
        _: Ty,
        shape: &'static Shape,
        mut read: impl FnMut(&mut Self, Pick) -> Result<C>,
    ) -> Result<C> {
        let tag = self.tag()?;
        let pick = match tagged_alternative(shape, tag) {
            Some(index) => Pick::Known(index),
            None => self.other_alternative(shape, tag)?,
        };
        read(self, pick)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn alternative<T: Coded>(&mut self, shape: &'static Shape, index: usize) -> Result<T> {
        let field = &shape.fields[index];
        let value = match field.addition {
            Some(_) => self.enclosed(field.ty),
            None => self.value(field.ty),
        };
        value.map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(
        &mut self,
        ty: Ty,
        item: &'static Field,
        items: &mut impl Sink<T>,
    ) -> Result<()> {
        let count = self.quantity(ty)?;
        items.expect(count.min(self.rest.len()), 0);
        let mut previous: &[u8] = &[];
        for index in 0..count {
            let start = self.rest;
            self.context.count_memory(size_of::<T>())?;
            items.add(self.value(item.ty).map_err(|error| error.in_item(index))?);
            let length = start.len() - self.rest.len();
            // If one item takes no input, none does.
            if length == 0 && index == 0 {
                self.context.count_empty_items(count)?;
            }
            if V::IS_CANONICAL && ty.kind == Kind::SetOf {
                let encoding = &start[..length];
                if encoding < previous {
                    return Err(unsorted().at(self.input.offset_of(start)).in_item(index));
                }
                previous = encoding;
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<T: Coded>(&mut self, _: Ty, variants: &'static Shape, index: usize) -> Result<T> {
        self.enclosed(variants.fields[index].ty)
    }

    fn any(&mut self, _: Ty) -> Result<Any> {
        self.untyped()
    }

    #[inline]
    fn mark(&mut self) -> Self::Mark {
        (self.rest, self.open_types)
    }

    fn read_since(&self, (start, _): Self::Mark) -> Option<&[u8]> {
        start.get(..start.len().checked_sub(self.rest.len())?)
    }

    fn rewind(&mut self, mark: Self::Mark) {
        (self.rest, self.open_types) = mark;
    }
}

/// The index of the alternative whose own tag is `tag`.
#[inline(always)]
fn tagged_alternative(shape: &Shape, tag: Tag) -> Option<usize> {
    let is_it = |field: &Field| field.ty.outer_tag() == tag && tag != Tag::NONE;
    // Automatic tags count up from 0.
    let guess = usize::try_from(tag.number()).ok();
    guess
        .filter(|&index| shape.fields.get(index).is_some_and(is_it))
        .or_else(|| shape.fields.iter().position(is_it))
}

#[cold]
fn unsorted() -> Error {
    Error::not_canonical("the items of a SET OF are not in order (X.696 31.8)")
}
