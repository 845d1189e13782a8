//! What goes around a value where it stands: an element, an attribute, or nothing.

use super::wildcard::Slot;
use super::{Target, Writer};
use crate::codec::{Codec, Coded, Context};
use crate::descriptor::{Field, Kind, Role, Shape, Ty, Xml};
use crate::x693::Exer;
use crate::x693::lexical::{NULL, former_name};
use crate::xml::read::is_space;
use crate::xml::write::{Name, Sink};
use crate::{Error, Result};

/// A value of any type, for the encoder `W`.
pub(super) trait Value<W> {
    fn write(&self, writer: &mut W, ty: Ty) -> Result<()>;

    /// For a CHOICE: if `document` decodes as this type, shows `then` the value.
    fn read_back(
        &self,
        document: &[u8],
        ty: Ty,
        context: &mut Context,
        then: &mut dyn FnMut(&dyn Value<W>),
    );
}

impl<'a, C: Codec, S: Sink, T: Coded> Value<Writer<'a, C, S>> for T {
    fn write(&self, writer: &mut Writer<'a, C, S>, ty: Ty) -> Result<()> {
        self.encode(writer, ty)
    }

    fn read_back(
        &self,
        document: &[u8],
        ty: Ty,
        context: &mut Context,
        then: &mut dyn FnMut(&dyn Value<Writer<'a, C, S>>),
    ) {
        // No other type brings in its decoder. A schema-driven value calls itself an open type.
        if const { matches!(T::TYPE.kind, Kind::Choice | Kind::Open) }
            && let Ok((value, _)) = Exer::decode::<T>(document, ty, context)
        {
            then(&value);
        }
    }
}

/// Whether the element of a type is just its tags around what the type writes.
#[inline(always)]
fn is_plain(xml: &Xml) -> bool {
    let [a, b, c, d] = xml.markup;
    matches!(xml.role, Role::Element)
        && a.len() | b.len() | c.len() | d.len() == 0
        && xml.default_for_empty.is_none()
        && !xml.use_union
}

/// Whether a type is just what it writes, as is each repeated element of an XML schema.
#[inline(always)]
fn is_only_untagged(xml: &Xml) -> bool {
    matches!(xml.role, Role::Untagged { .. }) && !xml.use_union
}

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    /// Writes an element named after its type: a document, or the value of an open type or a
    /// CONTAINING string (X.693 17.1).
    #[inline]
    pub(super) fn typed_value<T: Coded>(&mut self, ty: Ty, value: &T) -> Result<()> {
        if Self::IS_EXTENDED {
            self.state.control.get_or_insert(ty.xml.control);
        }
        if const { Self::IS_EXTENDED } && !is_plain(ty.xml) {
            return self.instructed_typed_value(ty, value);
        }
        self.plain_element(self.element_name(&Field::new("", ty)), ty, value)
    }

    #[inline(never)]
    fn instructed_typed_value(&mut self, ty: Ty, value: &dyn Value<Self>) -> Result<()> {
        self.state.is_string_document |= self.state.depth == 0
            && matches!(ty.kind, Kind::BitString | Kind::OctetString | Kind::Open);
        match ty.xml.role {
            Role::AnyElement(wildcard) => self.any_element(ty, wildcard, value),
            _ => self.element(Self::name(&Field::new("", ty)), ty, value),
        }
    }

    /// Writes a component or alternative, unless it is an attribute.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn field<T: Coded>(
        &mut self,
        shape: &'static Shape,
        index: usize,
        is_ordered: bool,
        value: &T,
    ) -> Result<()> {
        let field = &shape.fields[index];
        let xml = field.ty.xml;
        let result = if const { Self::IS_EXTENDED } && is_ordered && is_only_untagged(xml) {
            let before = self.state.elements;
            value.encode(self, field.ty).and_then(|()| self.end_component(field, before))
        } else if const { Self::IS_EXTENDED } && !is_plain(xml) {
            self.instructed_field(shape, index, is_ordered, value)
        } else {
            self.plain_element(Self::name(field), field.ty, value)
        };
        result.map_err(|error| error.in_field(field.name))
    }

    /// Writes an item of a list that gives each an element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn item<T: Coded>(&mut self, item: &'static Field, value: &T) -> Result<()> {
        if const { Self::IS_EXTENDED } && !is_plain(item.ty.xml) {
            return self.instructed(item, value);
        }
        self.plain_element(self.element_name(item), item.ty, value)
    }

    /// Writes an item of NULL, whatever its identifier.
    #[inline(never)]
    pub(super) fn null_item<T: Coded>(&mut self, item: &'static Field, value: &T) -> Result<()> {
        if item.name.is_empty() || self.has_former_names {
            return self.item(item, value);
        }
        let name = Name { local: NULL, ..Self::name(item) };
        if const { Self::IS_EXTENDED } && !is_plain(item.ty.xml) {
            return self.element(name, item.ty, value);
        }
        self.plain_element(name, item.ty, value)
    }

    /// As [`Self::name`], for an element that may be named after its type.
    #[inline(always)]
    fn element_name(&self, field: &Field) -> Name<'static> {
        match former_name(field, Self::xml(field.ty)) {
            Some(local) if self.has_former_names => Name::unqualified(local),
            _ => Self::name(field),
        }
    }

    /// Writes an item of a value list, whose value is all the element that it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn bare_item<T: Coded>(&mut self, ty: Ty, value: &T) -> Result<()> {
        if const { Self::IS_EXTENDED } && !is_plain(ty.xml) {
            return self.marked_up(ty, value);
        }
        value.encode(self, ty)
    }

    #[inline(never)]
    fn marked_up(&mut self, ty: Ty, value: &dyn Value<Self>) -> Result<()> {
        let (before, after) = ty.xml.markup.split_at(2);
        self.write_due_markup()?;
        before.iter().try_for_each(|markup| self.markup(markup))?;
        value.write(self, ty)?;
        after.iter().try_for_each(|markup| self.markup(markup))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_element<T: Coded>(&mut self, name: Name<'static>, ty: Ty, value: &T) -> Result<()> {
        self.start(name)?;
        value.encode(self, ty)?;
        self.end(name);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(&mut self, name: Name<'static>) -> Result<()> {
        if Self::IS_EXTENDED {
            self.require_new_item(name)?;
            self.before_child()?;
            self.state.depth += 1;
            self.note_element();
        }
        self.sink.start(name);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, name: Name<'_>) {
        if Self::IS_EXTENDED {
            self.state.depth -= 1;
            self.state.passed.clear();
        }
        self.sink.end(name);
    }

    /// Writes what is due before a child element.
    #[inline(always)]
    pub(super) fn before_child(&mut self) -> Result<()> {
        if self.state.depth == self.state.watched { self.write_due() } else { Ok(()) }
    }

    #[inline(never)]
    fn write_due(&mut self) -> Result<()> {
        self.write_due_markup()?;
        self.write_embedded()
    }

    #[inline(never)]
    pub(super) fn instructed_field(
        &mut self,
        shape: &'static Shape,
        index: usize,
        is_ordered: bool,
        value: &dyn Value<Self>,
    ) -> Result<()> {
        let field = &shape.fields[index];
        if is_ordered || !matches!(field.ty.xml.role, Role::AnyElement(_) | Role::Untagged { .. }) {
            return self.instructed(field, value);
        }
        self.state.slots.push(Slot { shape, index, depth: self.state.depth });
        self.instructed(field, value)?;
        self.state.slots.pop();
        Ok(())
    }

    #[inline(never)]
    fn instructed(&mut self, field: &'static Field, value: &dyn Value<Self>) -> Result<()> {
        let ty = field.ty;
        match ty.xml.role {
            Role::AnyElement(wildcard) => self.any_element(ty, wildcard, value),
            Role::Untagged { .. } if ty.xml.use_union => {
                let characters = self.bare_characters(ty, value)?;
                self.characters(&characters)
            }
            Role::Untagged { .. } => {
                let before = self.state.elements;
                value.write(self, ty)?;
                self.end_component(field, before)
            }
            _ => self.element(Self::name(field), ty, value),
        }
    }

    fn element(&mut self, name: Name<'static>, ty: Ty, value: &dyn Value<Self>) -> Result<()> {
        let [before, _, _, after] = ty.xml.markup;
        self.require_new_item(name)?;
        self.before_child()?;
        self.markup(before)?;
        self.state.depth += 1;
        self.note_element();
        self.sink.start(name);
        self.content(ty, value, Self::typed_union)?;
        self.end(name);
        self.markup(after)
    }

    /// Writes all the content of the element just started. `union` does that for a USE-UNION.
    pub(super) fn content(
        &mut self,
        ty: Ty,
        value: &dyn Value<Self>,
        union: impl FnOnce(&mut Self, Ty, &dyn Value<Self>) -> Result<()>,
    ) -> Result<()> {
        let [_, before, after, _] = ty.xml.markup;
        let watched = self.state.watched;
        if !before.is_empty() {
            self.state.markup.push(before);
            self.state.watched = self.state.depth;
        }
        (self.state.is_nil, self.state.is_trimmed) = (false, false);
        if ty.xml.use_union {
            union(self, ty, value)?;
        } else {
            value.write(self, ty)?;
        }
        if let Some(default) = ty.xml.default_for_empty
            && !default.is_empty()
            && !self.state.is_nil
            && self.sink.is_empty()
        {
            if !self.state.is_trimmed {
                return Err(Error::inexpressible(format_args!(
                    "empty content would be read as {default:?} (DEFAULT-FOR-EMPTY)"
                )));
            }
            // The other encoding that X.693 23.3.3 asks for.
            self.characters(b" ")?;
        }
        self.state.watched = watched;
        self.write_due_markup()?;
        self.markup(after)
    }

    /// Writes a component as attributes of the element just started (X.693 18.3, 20.3).
    #[inline(never)]
    pub(super) fn attribute(
        &mut self,
        shape: &Shape,
        index: usize,
        value: &dyn Value<Self>,
    ) -> Result<()> {
        let field = &shape.fields[index];
        let result = match field.ty.xml.role {
            Role::AnyAttributes(wildcard) => self.any_attributes(shape, field.ty, wildcard, value),
            _ => self
                .bare_characters(field.ty, value)
                .and_then(|characters| self.attribute_text(Self::name(field), &characters)),
        };
        result.map_err(|error| error.in_field(field.name))
    }

    pub(super) fn attribute_text(&mut self, name: Name<'_>, utf8: &[u8]) -> Result<()> {
        self.sink.attribute(name, utf8).map_err(|_| super::simple::foreign_character(utf8))
    }

    /// Writes the item at `index` of a LIST (X.693 27.3), or hands it to a target that takes items.
    #[inline(never)]
    pub(super) fn word(&mut self, ty: Ty, index: usize, value: &dyn Value<Self>) -> Result<()> {
        if matches!(self.state.target, Target::Numbers(_) | Target::Strings(_)) {
            return value.write(self, ty);
        }
        let word = self.bare_characters(ty, value)?;
        if word.is_empty() || word.iter().copied().any(is_space) {
            return Err(Error::inexpressible(
                "an item of a LIST can neither be empty nor have white space",
            ));
        }
        self.characters(if index == 0 { b"" } else { b" " })?;
        self.characters(&word)
    }
}
