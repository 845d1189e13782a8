//! ATTRIBUTE, ANY-ATTRIBUTES and the attributes of the control namespace (X.693 10.2.10, 18, 20).

use alloc::string::String;
use alloc::vec::Vec;

use super::place::Place;
use super::{Given, Parser};
use crate::codec::Codec;
use crate::descriptor::{Field, Role, Shape};
use crate::xml::read::{Attribute, Excerpt, Name, escape_attribute, trim};
use crate::{Error, Result};

/// Whether a component with this role is in the start tag.
#[inline(always)]
pub(super) fn is_attribute(role: Role) -> bool {
    matches!(role, Role::Attribute | Role::AnyAttributes(_))
}

impl<'a, C: Codec> Parser<'a, '_, C> {
    /// Whether `name` is that of an ATTRIBUTE component, or is in the control namespace.
    fn is_accounted_for(&self, name: Name<'_>, fields: &[Field]) -> bool {
        let has_name = |field: &Field| {
            matches!(field.ty.xml.role, Role::Attribute) && Self::name(field) == name
        };
        Self::IS_EXTENDED && (name.namespace == Some(self.control) || fields.iter().any(has_name))
    }

    /// Fails if the current element has an attribute that nothing will read. Those of
    /// an extensible record are kept as unknown additions.
    #[inline(never)]
    pub(super) fn check_attributes(&mut self, shape: Option<&Shape>) -> Result<()> {
        let fields = shape.map_or(&[][..], |shape| shape.fields);
        let is_extensible = shape.is_some_and(|shape| shape.insertion_point.is_some());
        for index in 0..self.reader.attributes().len() {
            let Some(attribute) = self.reader.attributes().get(index) else { break };
            let name = self.reader.name_of(attribute);
            let is_taken = |field: &Field| match Self::xml(field.ty).role {
                Role::AnyAttributes(wildcard) => wildcard.allows(name.namespace),
                _ => false,
            };
            if self.is_accounted_for(name, fields) || fields.iter().any(is_taken) {
                continue;
            }
            if !(Self::IS_EXTENDED && is_extensible) {
                let message = format_args!("the type has no attribute {}", Excerpt(name.local));
                return Err(Error::malformed(message).at(attribute.offset));
            }
            let (text, copied) = self.spell_attribute(attribute)?;
            self.reader.spend(copied)?;
            self.unknown.push(self.keep_text(&text));
        }
        Ok(())
    }

    /// The attribute in the format of X.693 18.2.6, and the length of its namespace name.
    fn spell_attribute(&self, attribute: &Attribute<'a>) -> Result<(String, usize)> {
        let uri = self.reader.name_of(attribute).namespace.unwrap_or_default();
        // The format could not tell this from the white space that ends the name.
        if trim(uri) != uri {
            let message = "the namespace name of this attribute has white space around it";
            return Err(Error::malformed(message).at(attribute.offset));
        }
        let mut text = [uri, if uri.is_empty() { "" } else { " " }, attribute.local].concat();
        escape_attribute(&mut text, &attribute.value);
        Ok((text, uri.len()))
    }

    /// Goes to the value of `field`, one of `fields`, in the attributes of the element.
    #[inline(never)]
    pub(super) fn enter_attribute(
        &mut self,
        fields: &[Field],
        field: &Field,
    ) -> Result<Option<Place<'a>>> {
        let Role::AnyAttributes(wildcard) = field.ty.xml.role else {
            return match self.reader.attribute(Self::name(field)) {
                Some(Attribute { value, offset, .. }) => {
                    Ok(Some(self.give(Given::Characters(value.clone()), *offset)))
                }
                None if field.is_mandatory() => Err(Error::malformed(format_args!(
                    "the attribute {} is missing",
                    Excerpt(Self::name(field).local)
                ))),
                None => Ok(None),
            };
        };
        let (mut items, mut first) = (Vec::new(), None);
        for index in 0..self.reader.attributes().len() {
            let Some(attribute) = self.reader.attributes().get(index) else { break };
            let name = self.reader.name_of(attribute);
            if wildcard.allows(name.namespace) && !self.is_accounted_for(name, fields) {
                first.get_or_insert(attribute.offset);
                let (text, copied) = self.spell_attribute(attribute)?;
                self.reader.spend(copied)?;
                items.push(Given::Characters(text.into()));
            }
        }
        let offset = first.or(field.is_mandatory().then(|| self.reader.offset()));
        Ok(offset.map(|offset| self.give(Given::Items(items), offset)))
    }

    /// The attribute `local` of the control namespace.
    pub(super) fn control(&self, local: &str) -> Option<&Attribute<'a>> {
        self.reader.attribute(Name::new(Some(self.control), local))
    }

    /// Whether the element says that it has no content (X.693 33.3).
    pub(super) fn is_nil(&self) -> Result<bool> {
        let Some(attribute) = self.control("nil") else { return Ok(false) };
        match trim(&attribute.value) {
            "true" | "1" => Ok(true),
            "false" | "0" => Ok(false),
            _ => Err(Error::malformed("nil must be true, false, 1 or 0").at(attribute.offset)),
        }
    }
}
