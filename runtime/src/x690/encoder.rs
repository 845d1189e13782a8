//! Writes each type's contents octets (X.690 8), in the forms of clauses 9 to 11 where they apply.

use alloc::vec::Vec;

use super::writer::Writer;
use super::{Variant, header, text};
use crate::codec::{Coded, Components, Context, Encoder, Visitor, defaults_as_in};
use crate::descriptor::{Field, Items, Kind, Shape, Tag, Ty};
use crate::value::{Text, TextKind};
use crate::{Any, BitString, Extensions, Integer, OctetString, Real, Result, Unknown};

impl<V: Variant> Writer<'_, V> {
    #[inline(always)]
    fn number(&mut self, tag: Tag, value: i64) {
        if let Ok(octet) = i8::try_from(value) {
            return self.primitive(tag, &[octet as u8]);
        }
        let redundant = ((value ^ (value >> 63)).leading_zeros() as usize - 1) / 8;
        self.header(tag, 0, 8 - redundant);
        let end = self.output.len() + 8 - redundant;
        self.output.extend_from_slice(&(value << (8 * redundant)).to_be_bytes());
        self.output.truncate(end);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Coded>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        self.value(field.ty, value).map_err(|error| error.in_field(field.name))
    }

    #[inline(never)]
    fn additions(&mut self, ty: Ty, unknown: &Extensions) -> Result<()> {
        for addition in unknown.as_slice() {
            if self.context.keeps(addition, ty, V::RULES)? {
                self.untyped(addition.encoding())?;
            }
        }
        Ok(())
    }

    /// Puts the components of a SET, written from `start` on, into order (X.690 9.3, 10.3).
    #[inline(never)]
    fn sort_set(&mut self, start: usize, shape: &Shape) -> Result<()> {
        self.sort_from(start, |encoding| {
            let tag = header::peek_tag(encoding).unwrap_or(Tag::NONE);
            let known = shape.fields.iter().find(|field| super::record::has_tag(field.ty, tag));
            let later = || shape.fields.iter().find(|field| shape.has_later_tags_in(field));
            // In CER an untagged CHOICE has one place, whichever alternative it holds.
            match known.or_else(later).map(|field| field.ty.smallest_tag()) {
                Some(smallest) if V::IS_CER && smallest != Tag::NONE => smallest,
                _ => tag,
            }
        })
    }
}

/// Writes each component in turn.
struct Pass<'w, 'a, V> {
    writer: &'w mut Writer<'a, V>,
    ty: Ty,
    unknown: &'w Extensions,
    /// In a SET, the greatest tag so far, and whether all were in order.
    last: Tag,
    sorted: bool,
}

impl<V: Variant> Pass<'_, '_, V> {
    #[inline(always)]
    fn pass_insertion_point(&mut self, shape: &Shape, index: usize) -> Result<()> {
        let point = if shape.is_set { Some(shape.fields.len()) } else { shape.insertion_point };
        if point == Some(index) && !self.unknown.is_empty() {
            self.sorted = false;
            self.writer.additions(self.ty, self.unknown)?;
        }
        Ok(())
    }
}

impl<V: Variant> Visitor for Pass<'_, '_, V> {
    defaults_as_in!(V);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        self.pass_insertion_point(shape, index)?;
        let field = &shape.fields[index];
        if V::IS_CANONICAL && shape.is_set {
            let tag = field.ty.outer_tag();
            self.sorted &= self.last < tag;
            self.last = tag;
        }
        self.writer.field(field, value)
    }

    #[inline(always)]
    fn absent(&mut self, shape: &'static Shape, index: usize) -> Result<()> {
        self.pass_insertion_point(shape, index)
    }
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
    fn boolean(&mut self, ty: Ty, value: bool) -> Result<()> {
        self.primitive(ty.tag, &[if value { 0xFF } else { 0 }]);
        Ok(())
    }

    #[inline]
    fn null(&mut self, ty: Ty) -> Result<()> {
        self.header(ty.tag, 0, 0);
        Ok(())
    }

    #[inline]
    fn integer(&mut self, ty: Ty, value: &Integer) -> Result<()> {
        match value.to_i64() {
            Some(small) => self.number(ty.tag, small),
            None => self.primitive(ty.tag, &value.to_signed_bytes_be()),
        }
        Ok(())
    }

    #[inline]
    fn small_integer(&mut self, ty: Ty, value: i64) -> Result<()> {
        self.number(ty.tag, value);
        Ok(())
    }

    #[inline]
    fn enumerated(&mut self, ty: Ty, items: &'static Items, index: usize) -> Result<()> {
        self.small_integer(ty, items.items[index].1)
    }

    fn unknown_item(&mut self, ty: Ty, _: &'static Items, item: &Unknown) -> Result<()> {
        self.primitive(ty.tag, item.number_in(V::RULES)?);
        Ok(())
    }

    fn real(&mut self, ty: Ty, value: &Real) -> Result<()> {
        let mut contents = Vec::new();
        value.write_contents(&mut contents);
        self.primitive(ty.tag, &contents);
        Ok(())
    }

    #[inline]
    fn bit_string(&mut self, ty: Ty, value: &BitString) -> Result<()> {
        let trim = V::IS_CANONICAL && !ty.names.is_empty();
        self.bits(ty.tag, value, if trim { value.trimmed_len() } else { value.len() });
        Ok(())
    }

    #[inline]
    fn octet_string(&mut self, ty: Ty, value: &OctetString) -> Result<()> {
        if Self::is_unsegmented(value.len()) {
            self.header(ty.tag, 0, value.len());
            value.append_to(&mut self.output);
        } else {
            self.string(ty.tag, value);
        }
        Ok(())
    }

    #[inline]
    fn oid(&mut self, ty: Ty, contents: &OctetString) -> Result<()> {
        self.header(ty.tag, 0, contents.len());
        contents.append_to(&mut self.output);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, ty: Ty, kind: TextKind, value: &Text) -> Result<()> {
        let length = value.octets().len();
        if text::is_verbatim(kind) && Self::is_unsegmented(length) {
            self.header(ty.tag, 0, length);
            value.append_octets_to(&mut self.output);
        } else if text::may_be_segmented(kind) {
            self.string(ty.tag, &text::contents(kind, value));
        } else {
            self.primitive(ty.tag, &text::contents(kind, value));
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
        let start = self.enter(ty.tag);
        let mut pass = Pass { writer: self, ty, unknown, last: Tag::NONE, sorted: true };
        components.visit(&mut pass)?;
        pass.pass_insertion_point(shape, shape.fields.len())?;
        if V::IS_CANONICAL && shape.is_set && !pass.sorted {
            self.sort_set(start, shape)?;
        }
        self.leave(start);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<T: Coded>(
        &mut self,
        _: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        self.field(&shape.fields[index], value)
    }

    fn unknown_alternative(&mut self, _: Ty, _: &'static Shape, value: &Unknown) -> Result<()> {
        value.require_family_of(V::RULES)?;
        self.untyped(value.encoding())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(&mut self, ty: Ty, item: &'static Field, items: &[T]) -> Result<()> {
        let start = self.enter(ty.tag);
        for (index, value) in items.iter().enumerate() {
            self.value(item.ty, value).map_err(|error| error.in_item(index))?;
        }
        if V::IS_CANONICAL && ty.kind == Kind::SetOf && items.len() > 1 {
            self.sort_items(start)?;
        }
        self.leave(start);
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
        self.value(variants.fields[index].ty, value)
    }

    #[inline]
    fn any(&mut self, _: Ty, value: &Any) -> Result<()> {
        self.untyped(value)
    }
}
