//! Reads each type from a tape (X.697 20 to 41).

use super::reader::{Reader, Record};
use super::tape::Sort;
use super::{CONTAINING, Jer, is_hexadecimal};
use crate::codec::{Coded, Context, Decoder, Pick, Sink};
use crate::descriptor::{Field, Items, Kind, Shape, Ty};
use crate::raw::ItemBy;
use crate::value::{Text, TextKind};
use crate::{Any, BitString, Error, Extensions, Integer, ObjectIdentifier, OctetString};
use crate::{Real, RelativeOid, Result, Rules, Unknown, x690};

impl Reader<'_, '_> {
    /// How many items the next array has.
    fn count(&self) -> Result<usize> {
        self.require(self.at, Sort::Array, "an array")?;
        Ok(self.tape.items(self.at).count())
    }
}

impl Decoder for Reader<'_, '_> {
    type Codec = Jer;
    type Record = Record;
    /// The index of a value, and how many slots the records around it have.
    type Mark = (usize, usize);

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    fn boolean(&mut self, _: Ty) -> Result<bool> {
        match self.tape.token(self.at).sort {
            Sort::True => Ok(true),
            Sort::False => Ok(false),
            _ => Err(self.tape.expected(&"true or false", self.at)),
        }
    }

    fn null(&mut self, _: Ty) -> Result<()> {
        self.require(self.at, Sort::Null, "null").map(drop)
    }

    #[inline]
    fn integer(&mut self, _: Ty) -> Result<Integer> {
        self.integer_at(self.at)
    }

    fn enumerated(&mut self, _: Ty, items: &'static Items) -> Result<Pick> {
        let name = self.tape.string(self.require(self.at, Sort::String, "a string")?);
        if let Some(index) = items.items.iter().position(|item| item.0.as_bytes() == &*name) {
            return Ok(Pick::Known(index));
        } else if !items.extensible {
            let found = self.tape.describe(self.at);
            let fault = Error::constraint(format_args!("the enumeration has no item {found}"));
            self.context.undeclared_item(items, fault)?;
        }
        Ok(Pick::Unknown(
            Unknown::new(0, Any::decoded(Rules::Jer, (*name).into())).into_item(ItemBy::Name),
        ))
    }

    fn real(&mut self, ty: Ty) -> Result<Real> {
        self.real_of(ty)
    }

    fn bit_string(&mut self, ty: Ty) -> Result<BitString> {
        self.bits(ty)
    }

    fn octet_string(&mut self, _: Ty) -> Result<OctetString> {
        self.hex_at(self.at).map(OctetString::from)
    }

    fn oid(&mut self, ty: Ty) -> Result<OctetString> {
        Ok(match ty.kind {
            Kind::RelativeOid => self.parsed::<RelativeOid>()?.octets().clone(),
            _ => self.parsed::<ObjectIdentifier>()?.octets().clone(),
        })
    }

    #[inline]
    fn text(&mut self, _: Ty, kind: TextKind) -> Result<Text> {
        match is_hexadecimal(kind) {
            true => x690::text::read(kind.checker(), &self.hex_at(self.at)?, self.context),
            false => self.characters(kind),
        }
    }

    #[inline]
    fn begin(&mut self, _: Ty, shape: &'static Shape) -> Result<Record> {
        self.enter(shape)
    }

    #[inline]
    fn next_component(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
    ) -> Result<Option<usize>> {
        Ok(self.next_member(record, shape))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn component<T: Coded>(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<T>> {
        let field = &shape.fields[index];
        let Some(at) = self.member(record, field, index) else { return Ok(None) };
        self.value(at, field.ty).map(Some).map_err(|error| error.in_field(field.name))
    }

    #[inline]
    fn end(&mut self, record: Record, shape: &'static Shape) -> Result<Extensions> {
        self.leave(record, shape)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<C>(
        &mut self,
        _: Ty,
        shape: &'static Shape,
        mut read: impl FnMut(&mut Self, Pick) -> Result<C>,
    ) -> Result<C> {
        let pick = self.pick(shape)?;
        read(self, pick)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn alternative<T: Coded>(&mut self, shape: &'static Shape, index: usize) -> Result<T> {
        let field = &shape.fields[index];
        self.value(self.at, field.ty).map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(
        &mut self,
        _: Ty,
        item: &'static Field,
        items: &mut impl Sink<T>,
    ) -> Result<()> {
        let (count, mut at) = (self.count()?, self.at + 1);
        items.expect(count, 0);
        for index in 0..count {
            self.context.count_memory(size_of::<T>())?;
            items.add(self.value(at, item.ty).map_err(|error| error.in_item(index))?);
            at = self.tape.after(at);
        }
        Ok(())
    }

    /// An open type is never opaque: a string there may just as well be the value of its variant.
    fn is_opaque(&mut self, ty: Ty) -> Result<bool> {
        let first = self.tape.token(self.at + 1);
        let is_spelled_out = self.tape.token(self.at).sort == Sort::Object
            && first.sort == Sort::Name
            && *self.tape.string(first) == *CONTAINING.as_bytes();
        Ok(ty.kind != Kind::Open && !is_spelled_out)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<T: Coded>(&mut self, _: Ty, variants: &'static Shape, index: usize) -> Result<T> {
        T::decode(self, variants.fields[index].ty)
    }

    /// A string is taken for octets only if they are written back as the very same string.
    fn any(&mut self, _: Ty) -> Result<Any> {
        let token = self.tape.token(self.at);
        if token.sort == Sort::String
            && let [b'"', digits @ .., b'"'] = self.tape.source(token)
            && !digits.is_empty()
            && digits.len().is_multiple_of(2)
            && digits.iter().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'))
        {
            return Ok(Any::unspecified(self.hex_at(self.at)?.into()));
        }
        self.keep_value()
    }

    fn contained<T: Coded>(&mut self, _: Ty, contained: &'static Field) -> Result<T> {
        let [at] = self.members([CONTAINING])?;
        self.value(at, contained.ty)
    }

    fn mark(&mut self) -> Self::Mark {
        (self.at, self.slots.len())
    }

    fn rewind(&mut self, (at, slots): Self::Mark) {
        self.at = at;
        self.slots.truncate(slots);
    }
}
