//! Writes each type (X.696 9 to 30), in the forms of clause 31 where they apply.

use alloc::vec::Vec;

use super::form::{self, LONG_TAG, Word};
use super::{Variant, Writer, time};
use crate::codec::{Coded, Components, Context, Encoder};
use crate::descriptor::{Field, Items, Kind, Shape, Tag, Ty};
use crate::value::{Text, TextKind};
use crate::x690::text;
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Unknown};

impl<V: Variant> Writer<'_, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn field<T: Coded>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        value.encode(self, field.ty).map_err(|error| error.in_field(field.name))
    }

    #[inline(never)]
    fn large_integer(&mut self, ty: Ty, value: &Integer) -> Result<()> {
        let word = Word::of(ty);
        let octets = match word.signed {
            true => Some(value.to_signed_bytes_be()),
            false => value.to_unsigned_bytes_be(),
        };
        let octets = octets.ok_or_else(|| beyond_visible_bounds(ty))?;
        self.length_unless(word.width, octets.len(), ty)?;
        octets.append_to(&mut self.output);
        Ok(())
    }

    /// Writes a length determinant, unless `ty` has a `fixed` length.
    #[inline(always)]
    fn length_unless(&mut self, fixed: Option<usize>, length: usize, ty: Ty) -> Result<()> {
        match fixed {
            None => self.length(length),
            Some(fixed) if fixed != length => return Err(beyond_visible_bounds(ty)),
            Some(_) => {}
        }
        Ok(())
    }

    /// Writes the number of an enumeration item from its two's complement (X.696 11).
    #[inline(never)]
    fn item(&mut self, number: &[u8]) -> Result<()> {
        match (number, u8::try_from(number.len())) {
            ([..0x80], _) => {}
            (_, Ok(length @ 1..0x80)) => self.output.push(0x80 | length),
            _ => return Err(Error::inexpressible("this is not the number of an enumeration item")),
        }
        self.output.extend_from_slice(number);
        Ok(())
    }

    /// Finishes an alternative without a tag, which was written from `start` on. A CHOICE lends its
    /// parent the tag that it starts with (X.696 20.1); an open type has none to lend.
    #[inline(never)]
    fn lend_tag(&mut self, field: &Field, start: usize) -> Result<()> {
        let encoding = self.output.split_off(start);
        let length = match encoding.as_slice() {
            _ if field.ty.kind != Kind::Choice => {
                let error = Error::inexpressible("an open type needs a tag to be an alternative");
                return Err(error.in_field(field.name));
            }
            [first, number @ ..] if first & LONG_TAG == LONG_TAG => {
                2 + number.iter().take_while(|&&octet| octet >= 0x80).count()
            }
            _ => 1,
        };
        self.output.extend(encoding.iter().take(length));
        if field.addition.is_some() {
            self.length(encoding.len());
        }
        self.output.extend_from_slice(&encoding);
        Ok(())
    }
}

#[cold]
fn beyond_visible_bounds(ty: Ty) -> Error {
    let bounds = &ty.constraints.oer;
    Error::inexpressible(format_args!("OER has room only for a value or size of {bounds}"))
}

impl<V: Variant> Encoder for Writer<'_, V> {
    type Codec = V;

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    fn verbatim(&mut self, encoding: &[u8]) -> bool {
        self.output.extend_from_slice(encoding);
        true
    }

    #[inline]
    fn boolean(&mut self, _: Ty, value: bool) -> Result<()> {
        self.output.push(if value { 0xFF } else { 0 });
        Ok(())
    }

    #[inline(always)]
    fn null(&mut self, _: Ty) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(&mut self, ty: Ty, value: &Integer) -> Result<()> {
        match value.to_i64() {
            Some(small) => self.small_integer(ty, small),
            None => self.large_integer(ty, value),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn small_integer(&mut self, ty: Ty, value: i64) -> Result<()> {
        if !ty.constraints.oer.contains(value.into()) && !Word::of(ty).holds(value) {
            return Err(beyond_visible_bounds(ty));
        }
        self.word(Word::of(ty), value);
        Ok(())
    }

    #[inline]
    fn enumerated(&mut self, _: Ty, items: &'static Items, index: usize) -> Result<()> {
        match items.items[index].1 {
            number @ 0..0x80 => self.output.push(number as u8),
            number => self.item(&Integer::from_i64(number).to_signed_bytes_be())?,
        }
        Ok(())
    }

    fn unknown_item(&mut self, _: Ty, _: &'static Items, item: &Unknown) -> Result<()> {
        self.item(item.number_in(V::RULES)?)
    }

    fn real(&mut self, ty: Ty, value: &Real) -> Result<()> {
        self.real_in(ty.constraints.real, value)
    }

    #[inline]
    fn bit_string(&mut self, ty: Ty, value: &BitString) -> Result<()> {
        let fixed = form::fixed_size(ty);
        let count = match !ty.names.is_empty() && (V::IS_CANONICAL || fixed.is_some()) {
            true => form::named_bits_size(ty, value.trimmed_len()),
            false => value.len(),
        };
        match fixed {
            Some(_) => self.length_unless(fixed, count, ty)?,
            None => self.bits_header(count),
        }
        let end = self.output.len() + count.div_ceil(8);
        value.octets().append_to(&mut self.output);
        self.output.resize(end, 0);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn octet_string(&mut self, ty: Ty, value: &OctetString) -> Result<()> {
        self.length_unless(form::fixed_size(ty), value.len(), ty)?;
        value.append_to(&mut self.output);
        Ok(())
    }

    #[inline]
    fn oid(&mut self, _: Ty, contents: &OctetString) -> Result<()> {
        self.length(contents.len());
        contents.append_to(&mut self.output);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, ty: Ty, kind: TextKind, value: &Text) -> Result<()> {
        if form::is_time_type(kind) {
            return time::encode(self, ty, kind, value);
        }
        let fixed = form::fixed_text_length(ty, kind);
        if text::is_verbatim(kind) {
            self.length_unless(fixed, value.octets().len(), ty)?;
            value.append_octets_to(&mut self.output);
        } else {
            let octets = text::contents(kind, value);
            self.length_unless(fixed, octets.len(), ty)?;
            self.output.extend_from_slice(&octets);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        self.components(ty, shape, components, unknown)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<T: Coded>(
        &mut self,
        _: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let field = &shape.fields[index];
        let (tag, start) = (field.ty.outer_tag(), self.output.len());
        if tag == Tag::NONE {
            self.field(field, value)?;
            return self.lend_tag(field, start);
        }
        self.tag(tag);
        let contents = field.addition.map(|_| self.enter());
        self.field(field, value)?;
        if let Some(start) = contents {
            self.leave(start);
        }
        Ok(())
    }

    fn unknown_alternative(&mut self, _: Ty, _: &'static Shape, value: &Unknown) -> Result<()> {
        value.require_family_of(V::RULES)?;
        self.tag(form::tag_at(value.place()));
        self.counted(value.as_bytes());
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(&mut self, ty: Ty, item: &'static Field, items: &[T]) -> Result<()> {
        self.quantity(items.len() as u64);
        let sorts = V::IS_CANONICAL && ty.kind == Kind::SetOf && items.len() > 1;
        let mut starts = Vec::new();
        for (index, value) in items.iter().enumerate() {
            if sorts {
                starts.push(self.output.len());
            }
            value.encode(self, item.ty).map_err(|error| error.in_item(index))?;
        }
        if sorts {
            self.sort_items(&starts);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<T: Coded>(
        &mut self,
        _: Ty,
        variants: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let start = self.enter();
        value.encode(self, variants.fields[index].ty)?;
        self.leave(start);
        Ok(())
    }

    fn any(&mut self, _: Ty, value: &Any) -> Result<()> {
        value.require_family_of(V::RULES)?;
        self.counted(value.as_bytes());
        Ok(())
    }
}
