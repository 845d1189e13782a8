//! The [`Encoder`]: each type's XML value (X.680), as X.693 restricts or extends it.

use alloc::vec::Vec;

use super::{Target, Writer};
use crate::codec::{Codec, Coded, Components, Context, Encoder};
use crate::descriptor::{Field, Items, Kind, Role, Shape, Ty};
use crate::value::{Text, TextKind};
use crate::x693::lexical::{
    is_emptiable_group, is_full, is_null_list, is_value_list, lacks_groups, may_vanish,
};
use crate::xml::write::Sink;
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Unknown};

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    /// Writes a list whose items are not elements.
    #[inline(never)]
    fn words<T: Coded>(&mut self, ty: Ty, items: &[T]) -> Result<()> {
        let each = |writer: &mut Self| {
            items.iter().enumerate().try_for_each(|(index, value)| {
                writer.word(ty, index, value).map_err(|error| error.in_item(index))
            })
        };
        self.write_words(ty, items.len(), &each)
    }

    fn write_words(
        &mut self,
        ty: Ty,
        count: usize,
        each: &dyn Fn(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if !self.is_in_content() {
            return each(self);
        }
        self.note_trimmed();
        if matches!(ty.kind, Kind::Integer | Kind::Boolean)
            && ty.xml.texts.is_empty()
            && let Target::Numbers(numbers) = self.diverted(Target::Numbers(Vec::new()), each)?
            && numbers.len() == count
        {
            if !self.begin_content(count)? {
                return Ok(());
            }
            match ty.kind {
                Kind::Integer => self.sink.integers(&numbers),
                _ => self.sink.booleans(&numbers.iter().map(|&n| n != 0).collect::<Vec<_>>()),
            }
            return Ok(());
        }
        // Nothing is written before the last item, which may declare a namespace.
        match self.diverted(Target::Characters(Vec::new()), each)? {
            Target::Characters(characters) => self.characters(&characters),
            _ => Ok(()),
        }
    }

    /// Fails where the contents of a string or an open type must be an element (X.693 32.3.5).
    #[inline(always)]
    pub(super) fn require_octets_allowed(&self, ty: Ty) -> Result<()> {
        let xml = Self::xml(ty);
        if matches!(xml.role, Role::Untagged { .. })
            && !xml.is_text
            && !(self.state.is_string_document && self.state.depth == 1)
        {
            return Err(Error::inexpressible(
                "UNTAGGED has no form for a value that is not decoded",
            ));
        }
        Ok(())
    }
}

impl<C: Codec, S: Sink> Encoder for Writer<'_, C, S> {
    type Codec = C;

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    #[inline]
    fn boolean(&mut self, ty: Ty, value: bool) -> Result<()> {
        self.write_boolean(ty, value)
    }

    #[inline]
    fn null(&mut self, _: Ty) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn integer(&mut self, ty: Ty, value: &Integer) -> Result<()> {
        match value.to_i64() {
            Some(small) => self.small_integer(ty, small),
            None => self.write_integer(ty, value),
        }
    }

    #[inline]
    fn small_integer(&mut self, ty: Ty, value: i64) -> Result<()> {
        if Self::xml(ty).texts.is_empty() {
            self.number(value)
        } else {
            self.write_integer(ty, &value.into())
        }
    }

    #[inline]
    fn enumerated(&mut self, ty: Ty, items: &'static Items, index: usize) -> Result<()> {
        self.write_item(ty, items.items[index])
    }

    fn unknown_item(&mut self, ty: Ty, items: &'static Items, item: &Unknown) -> Result<()> {
        self.relay_item(ty, items, item)
    }

    #[inline]
    fn real(&mut self, ty: Ty, value: &Real) -> Result<()> {
        self.write_real(ty, value)
    }

    #[inline]
    fn bit_string(&mut self, ty: Ty, value: &BitString) -> Result<()> {
        self.require_octets_allowed(ty)?;
        self.write_bits(ty, value)
    }

    #[inline]
    fn octet_string(&mut self, ty: Ty, value: &OctetString) -> Result<()> {
        self.require_octets_allowed(ty)?;
        self.write_octets(ty, value)
    }

    #[inline]
    fn oid(&mut self, ty: Ty, contents: &OctetString) -> Result<()> {
        self.write_oid(ty, contents)
    }

    #[inline]
    fn text(&mut self, ty: Ty, _: TextKind, value: &Text) -> Result<()> {
        self.write_text(ty, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        self.write_record(ty, shape, components, unknown)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<T: Coded>(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        if const { Self::IS_EXTENDED } && (ty.xml.use_union || ty.xml.use_type) {
            return self.nameless_alternative(ty, shape, index, value);
        }
        let before = self.state.elements;
        self.field(shape, index, false, value)?;
        self.end_alternative(shape, index, before)
    }

    fn unknown_alternative(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        value: &Unknown,
    ) -> Result<()> {
        self.relay_alternative(ty, shape, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(&mut self, ty: Ty, item: &'static Field, items: &[T]) -> Result<()> {
        if const { Self::IS_EXTENDED } && (ty.xml.list || !self.is_in_content()) {
            return self.words(item.ty, items);
        }
        let is_bare = is_value_list(item, Self::xml(ty), Self::xml(item.ty));
        let is_sorted = Self::IS_CANONICAL && ty.kind == Kind::SetOf && items.len() > 1;
        let is_group = is_emptiable_group(Self::xml(item.ty));
        let (mut starts, mut first_empty) = (Vec::new(), None);
        for (index, value) in items.iter().enumerate() {
            if is_sorted && let Some(text) = self.sink.as_text() {
                starts.push(text.position());
            }
            let (before, was_between) = (self.state.elements, self.state.is_between_items);
            if is_group && index > 0 {
                self.state.is_between_items = true;
            }
            let result = if is_bare {
                self.bare_item(item.ty, value)
            } else if is_null_list(item, Self::xml(ty), Self::xml(item.ty)) {
                self.null_item(item, value)
            } else {
                self.item(item, value)
            };
            result.map_err(|error| error.in_item(index))?;
            if Self::IS_EXTENDED
                && may_vanish(item, ty.xml, item.ty.xml)
                && self.state.elements == before
            {
                self.state.is_between_items = was_between;
                first_empty.get_or_insert(index);
            }
            // A decoder puts empty items only at the end, and only as many as the size asks for.
            if let Some(empty) = first_empty
                && (self.state.elements != before || !lacks_groups(ty, item.ty.xml, index))
            {
                return Err(
                    Error::inexpressible("UNTAGGED leaves nothing of this item").in_item(empty)
                );
            }
        }
        if matches!(Self::xml(ty).role, Role::Untagged { .. }) && !is_full(ty, items.len()) {
            self.pass_over([item]);
        }
        // X.693 9.7.
        if is_sorted && let Some(text) = self.sink.as_text() {
            text.sort(&starts);
        }
        Ok(())
    }

    #[inline]
    fn open<T: Coded>(
        &mut self,
        ty: Ty,
        variants: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        self.contained(ty, &variants.fields[index], value)
    }

    fn any(&mut self, ty: Ty, value: &Any) -> Result<()> {
        self.relay_any(ty, value)
    }

    #[inline]
    fn contained<T: Coded>(&mut self, ty: Ty, contained: &'static Field, value: &T) -> Result<()> {
        if const { Self::IS_EXTENDED } && !self.is_in_content() {
            // Where there can be no tags, it is the octets of a document of its own (X.693 16.10).
            let mut document = Vec::new();
            C::encode(value, contained.ty, self.context, &mut document)?;
            return match ty.kind {
                Kind::BitString => self.write_bits(ty, &BitString::from_bytes(document)),
                _ => self.write_octets(ty, &document),
            };
        }
        self.typed_value(contained.ty, value)
    }
}
