//! What the schema does not describe: raw open types and unknown extensions.

use alloc::format;

use super::{Target, Writer, parse};
use crate::codec::{Codec, PLACEHOLDER, Untyped};
use crate::descriptor::{Field, Items, Role, Shape, Ty};
use crate::x693::decode::check_untyped;
use crate::x693::lexical::synthesized;
use crate::xml::read::{is_blank, is_ncname, trim, with_line_feeds};
use crate::xml::write::Sink;
use crate::{Any, Error, Extensions, Result, Rules, Unknown};

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    /// Writes an element that has been checked.
    pub(super) fn relay(&mut self, xml: &str, root: parse::Root) -> Result<()> {
        if !self.is_in_content() {
            return Err(Error::inexpressible("there can be no element in this text"));
        }
        self.before_child()?;
        self.note_element();
        self.state.undeclared.extend(root.undeclared);
        self.sink.relay(xml);
        Ok(())
    }

    /// Writes the element that `value` holds, unless it has the name of one of `rivals`.
    fn relay_element(&mut self, value: &Any, rivals: &'static [Field]) -> Result<()> {
        let xml = utf8(value.as_bytes())?;
        let root = parse::element(xml, &self.context.options)?;
        Self::require_no_rival(&root, rivals.iter())?;
        if Self::IS_CANONICAL {
            require_canonical(xml, value.rules())?;
        }
        // A carriage return is itself in canonical XER, and a line end in any other XML.
        match (value.rules() == Some(Rules::Cxer), Self::IS_CANONICAL) {
            (true, false) => self.relay(&xml.replace('\r', "&#13;"), root),
            (false, true) => self.relay(&with_line_feeds(xml), root),
            _ => self.relay(xml, root),
        }
    }

    /// Writes a raw open type: XML as it is, and other encodings as octets (X.693 8.5).
    #[inline(never)]
    pub(super) fn relay_any(&mut self, ty: Ty, value: &Any) -> Result<()> {
        let is_text = value.rules().is_some_and(Rules::is_textual);
        let expressible = if is_text {
            value.require_family_of(C::RULES)
        } else if Self::IS_CANONICAL {
            Err(Error::inexpressible(
                "canonical XER has no form for a value of unknown type (X.693 9.12)",
            ))
        } else {
            self.require_octets_allowed(ty)
        };
        match expressible {
            Err(refusal) => self.placeholder(ty, Untyped::Value(value), refusal),
            Ok(()) if is_text => self.relay_element(value, &[]),
            Ok(()) => self.write_octets(ty, value.as_bytes()),
        }
    }

    /// A placeholder is an element: in an attribute or other plain text, it could be a real value.
    #[cold]
    fn placeholder(&mut self, ty: Ty, value: Untyped<'_>, refusal: Error) -> Result<()> {
        if !self.is_in_content() {
            return Err(refusal);
        }
        self.context.allow_placeholder(ty, refusal)?;
        let text = value.describe().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.relay(&format!("<{PLACEHOLDER}>{text}</{PLACEHOLDER}>"), parse::Root::default())
    }

    /// Writes the unknown additions that are attributes.
    #[inline(never)]
    pub(super) fn relay_attributes(&mut self, shape: &Shape, unknown: &Extensions) -> Result<()> {
        let is_wild = |field: &Field, uri: Option<&str>| matches!(field.ty.xml.role, Role::AnyAttributes(wildcard) if wildcard.allows(uri));
        let check = |uri: Option<&str>| match shape.fields.iter().any(|field| is_wild(field, uri)) {
            true => Err(Error::inexpressible("ANY-ATTRIBUTES would take this unknown attribute")),
            false => Ok(()),
        };
        let mut taken = Self::attribute_names(shape);
        for attribute in unknown.as_slice().iter().filter(|it| is_attribute(it, C::RULES)) {
            // Without an element of its own, the record cannot have been given an attribute.
            if !self.sink.is_empty() || !self.is_in_content() {
                return Err(Error::inexpressible("there is no start tag for an unknown attribute"));
            }
            self.spelled_attribute(utf8(attribute.as_bytes())?, &mut taken, &check)?;
        }
        Ok(())
    }

    /// Writes the unknown additions that are elements.
    #[inline(never)]
    pub(super) fn relay_additions(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        unknown: &Extensions,
    ) -> Result<()> {
        for addition in unknown.as_slice().iter().filter(|it| !is_attribute(it, C::RULES)) {
            if self.context.keeps(addition, ty, C::RULES)? {
                let rivals = shape.fields.get(synthesized(Self::xml(ty))..).unwrap_or_default();
                self.relay_element(addition.encoding(), rivals)?;
            }
        }
        Ok(())
    }

    /// Deals with the unknown additions of a USE-NIL, whose content is all one component's.
    pub(super) fn additions_without_place(&mut self, ty: Ty, unknown: &Extensions) -> Result<()> {
        for addition in unknown.as_slice().iter().filter(|it| !is_attribute(it, C::RULES)) {
            if self.context.keeps(addition, ty, C::RULES)? {
                return Err(Error::inexpressible("USE-NIL has no place for an unknown extension"));
            }
        }
        Ok(())
    }

    pub(super) fn relay_alternative(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        value: &Unknown,
    ) -> Result<()> {
        if let Err(refusal) = value.require_family_of(C::RULES) {
            return self.placeholder(ty, Untyped::Alternative(value), refusal);
        }
        let xml = Self::xml(ty);
        if xml.use_union {
            let text = utf8(value.as_bytes())?;
            self.state.chosen = None;
            self.state
                .undeclared
                .extend(trim(text).split_once(':').map(|(prefix, _)| prefix.into()));
            return self.characters(text.as_bytes());
        }
        if xml.use_type {
            return Err(Error::inexpressible("USE-TYPE has no form for an unknown alternative"));
        }
        self.relay_element(value.encoding(), shape.fields)
    }

    pub(super) fn relay_item(&mut self, ty: Ty, items: &Items, item: &Unknown) -> Result<()> {
        if let Some(number) = item.given_number()
            && Self::xml(ty).use_number
            && !matches!(self.state.target, Target::Strings(_))
        {
            return self.number(number);
        }
        if let Err(refusal) = item.require_family_of(C::RULES) {
            return self.placeholder(ty, Untyped::Item(item), refusal);
        }
        let (xml, name) = (Self::xml(ty), utf8(item.as_bytes())?);
        if let Target::Strings(_) = self.state.target {
            return Err(Error::inexpressible("USE-ORDER has no component for an unknown item"));
        }
        let is_text = xml.modified || xml.use_number || !self.is_in_content();
        let is_known = |changes: &[(&str, &str)]| {
            items.items.iter().any(|&(identifier, number)| {
                let change = changes.iter().find(|change| change.0 == identifier);
                match xml.use_number {
                    true => name.parse() == Ok(number),
                    false => trim(change.map_or(identifier, |change| change.1)) == name,
                }
            })
        };
        if (is_text || !xml.texts.is_empty()) && !is_known(xml.texts) {
            self.characters(name.as_bytes())
        } else if is_text || is_known(xml.value_names) {
            Err(Error::inexpressible("this unknown item has the name of a known one"))
        } else if is_ncname(name) {
            self.value_element(name)
        } else {
            Err(Error::inexpressible("the name of this unknown item is not an XML name"))
        }
    }
}

fn utf8(octets: &[u8]) -> Result<&str> {
    str::from_utf8(octets).map_err(|_| Error::inexpressible("the XML to pass on is not UTF-8"))
}

/// Whether an unknown addition is an attribute, as the decoder of `rules` keeps one.
fn is_attribute(addition: &Unknown, rules: Rules) -> bool {
    addition.require_family_of(rules).is_ok() && !addition.as_bytes().ends_with(b">")
}

/// Fails unless `xml`, which was read with `rules`, is canonical as far as shows without its type.
fn require_canonical(xml: &str, rules: Option<Rules>) -> Result<()> {
    check_untyped(xml).map_err(|error| Error::inexpressible(error.message()))?;
    let mut texts = xml.split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
    if rules != Some(Rules::Cxer) && texts.any(|text| !text.is_empty() && is_blank(text)) {
        return Err(Error::inexpressible(
            "a value of unknown type has white space that may be layout, which canonical XER lacks",
        ));
    }
    Ok(())
}
