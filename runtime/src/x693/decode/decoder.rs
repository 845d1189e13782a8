//! The [`Decoder`] itself. What is generic over the type stays small here, and calls the rest.

use super::record::Record;
use super::{Given, Parser, spelling};
use crate::codec::{Codec, Coded, Context, Decoder, Pick, Sink};
use crate::descriptor::{Field, Items, Role, Shape, Ty};
use crate::value::{Text, TextKind};
use crate::x693::lexical::{lacks_groups, may_vanish};
use crate::xml::read::{Next, Position};
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result};

impl<'a, C: Codec> Decoder for Parser<'a, '_, C> {
    type Codec = C;
    type Record = Record;
    type Mark = Mark<'a>;

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    #[inline]
    fn boolean(&mut self, ty: Ty) -> Result<bool> {
        self.read_boolean(ty)
    }

    #[inline]
    fn null(&mut self, _: Ty) -> Result<()> {
        self.read_null()
    }

    #[inline]
    fn integer(&mut self, ty: Ty) -> Result<Integer> {
        self.literal_number(ty).map_or_else(|| self.read_integer(ty), |number| Ok(number.into()))
    }

    #[inline]
    fn small_integer(&mut self, ty: Ty) -> Result<i64> {
        match self.literal_number(ty) {
            Some(number) => Ok(number),
            None => self.read_integer(ty).and_then(|value| crate::codec::narrow(&value, ty)),
        }
    }

    #[inline]
    fn enumerated(&mut self, ty: Ty, items: &'static Items) -> Result<Pick> {
        self.read_enumerated(ty, items)
    }

    #[inline]
    fn real(&mut self, ty: Ty) -> Result<Real> {
        self.read_real(ty)
    }

    #[inline]
    fn bit_string(&mut self, ty: Ty) -> Result<BitString> {
        self.read_bits(ty)
    }

    #[inline]
    fn octet_string(&mut self, ty: Ty) -> Result<OctetString> {
        self.read_octets(ty)
    }

    #[inline(never)]
    fn oid(&mut self, ty: Ty) -> Result<OctetString> {
        let text = self.characters()?;
        spelling::oid(self.numerals(&text)?, ty.kind)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, ty: Ty, kind: TextKind) -> Result<Text> {
        self.read_text(ty, kind)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&mut self, ty: Ty, shape: &'static Shape) -> Result<Record> {
        self.begin_record(ty, shape)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_component(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
    ) -> Result<Option<usize>> {
        self.next_index(record, shape)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn component<T: Coded>(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<T>> {
        let field = &shape.fields[index];
        match self.enter_component(record, shape, index)? {
            Some(place) => self.value(place, field).map(Some),
            None if field.is_mandatory() => Err(self.not_found(field.ty, Self::name(field))),
            None => Ok(None),
        }
        .map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mandatory<T: Coded>(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<T> {
        let field = &shape.fields[index];
        match self.enter_component(record, shape, index)? {
            Some(place) => self.value(place, field),
            None => Err(self.not_found(field.ty, Self::name(field))),
        }
        .map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, record: Record, shape: &'static Shape) -> Result<Extensions> {
        self.end_record(record, shape)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<V>(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        mut read: impl FnMut(&mut Self, Pick) -> Result<V>,
    ) -> Result<V> {
        if const { Self::IS_EXTENDED } && (ty.xml.use_type || ty.xml.use_union) {
            let mut value = None;
            let mut attempt =
                |parser: &mut Self, pick| read(parser, pick).map(|it| value = Some(it));
            match ty.xml.use_type {
                true => self.use_type(shape, &mut attempt)?,
                false => self.use_union(ty, shape, &mut attempt)?,
            }
            return value.ok_or_else(|| Error::malformed("the type has no alternative"));
        }
        let pick = match self.find_field_literally(shape.fields) {
            Some(index) => Pick::Known(index),
            None => self.pick(shape)?,
        };
        read(self, pick)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn alternative<T: Coded>(&mut self, shape: &'static Shape, index: usize) -> Result<T> {
        let field = &shape.fields[index];
        match self.enter_alternative(field) {
            Ok(place) => self.value(place, field),
            Err(error) => Err(error),
        }
        .map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(
        &mut self,
        ty: Ty,
        item: &'static Field,
        items: &mut impl Sink<T>,
    ) -> Result<()> {
        let start = self.reader.offset();
        let is_given = Self::xml(ty).list || !self.is_in_content();
        let mut given = if is_given { Some(self.begin_items()?) } else { None };
        for index in 0.. {
            let is_lacking = lacks_groups(ty, Self::xml(item.ty), index);
            let place = match &mut given {
                Some(given) => self.give_item(given, start),
                None if is_lacking => self.enter(item, core::slice::from_ref(item))?,
                None if Self::is_complete(ty, index) => None,
                None => self.enter_item(ty, item).map_err(|error| error.in_item(index))?,
            };
            let Some(place) = place else { break };
            let before = self.reader.offset();
            self.context.count_memory(size_of::<T>())?;
            items.add(self.value(place, item).map_err(|error| error.in_item(index))?);
            // An item that has taken nothing would be followed by endless others.
            if Self::IS_EXTENDED
                && may_vanish(item, ty.xml, item.ty.xml)
                && !is_given
                && !is_lacking
                && self.reader.offset() == before
            {
                return Err(self.no_item(item).in_item(index));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn is_opaque(&mut self, ty: Ty) -> Result<bool> {
        // X.693 32.3.5.
        let is_untagged = matches!(Self::xml(ty).role, Role::Untagged { .. });
        let is_element = is_untagged && !ty.xml.is_text && self.reader.depth() > 1;
        Ok(!self.is_in_content() || self.reader.peek()? != Next::Start && !is_element)
    }

    #[inline]
    fn open<T: Coded>(&mut self, _: Ty, variants: &'static Shape, index: usize) -> Result<T> {
        self.typed_value(variants.fields[index].ty)
    }

    #[inline(never)]
    fn any(&mut self, ty: Ty) -> Result<Any> {
        if self.is_opaque(ty)? {
            return self.read_octets(ty).map(Any::unspecified);
        }
        match self.reader.peek()? {
            Next::Start => self.keep_element(),
            _ => Err(self.reader.unexpected(&"an element")),
        }
    }

    #[inline]
    fn contained<T: Coded>(&mut self, _: Ty, contained: &'static Field) -> Result<T> {
        self.typed_value(contained.ty)
    }

    fn mark(&mut self) -> Mark<'a> {
        Mark {
            position: self.reader.position(),
            is_claimed: self.reader.is_claimed(),
            given: self.given.clone(),
            depth: self.reader.depth(),
            layouts: self.layouts.len(),
            unknown: self.unknown.len(),
            seen: self.seen.len(),
            followers: self.followers.len(),
        }
    }

    fn rewind(&mut self, mark: Mark<'a>) {
        self.reader.leave_elements_below(mark.depth);
        self.reader.seek(mark.position);
        self.reader.set_claimed(mark.is_claimed);
        self.layouts.truncate(mark.layouts);
        self.unknown.truncate(mark.unknown);
        self.seen.truncate(mark.seen);
        self.followers.truncate(mark.followers);
        self.given = mark.given;
    }
}

/// The place of a value, and how much the parser then held for what is around it.
pub(super) struct Mark<'a> {
    position: Position,
    is_claimed: bool,
    given: Given<'a>,
    depth: usize,
    layouts: usize,
    unknown: usize,
    seen: usize,
    followers: usize,
}
