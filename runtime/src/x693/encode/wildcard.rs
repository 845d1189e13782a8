//! The instructions that take XML names from data: ANY-ELEMENT, ANY-ATTRIBUTES and USE-QNAME.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::Writer;
use super::parse::{self, Root};
use super::place::Value;
use super::simple::foreign_character;
use crate::codec::Codec;
use crate::descriptor::{Field, Role, Shape, Start, Ty, Wildcard};
use crate::x693::lexical::former_name;
use crate::xml::read::is_ncname;
use crate::xml::write::{Name, Namespace, Sink, is_character};
use crate::{Error, Result};

/// The namespace of declarations, in which nothing else can be.
const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

/// Expanded names.
type Names<'t> = BTreeSet<(Option<&'t str>, &'t str)>;

/// A component or alternative whose elements stand where those of any neighbour could.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) shape: &'static Shape,
    pub(super) index: usize,
    /// The depth of the element that they are all in.
    pub(super) depth: usize,
}

impl Slot {
    /// The fields that a decoder may be ready for when it meets an element of this one.
    fn rivals(self) -> impl Iterator<Item = &'static Field> {
        let within = self.shape.fields.iter().enumerate();
        within.filter(move |(index, _)| *index != self.index).map(|(_, field)| field)
    }
}

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    /// The first of `fields` that can start with the element of this expanded name.
    pub(super) fn rival_for(
        name: (Option<&str>, &str),
        mut fields: impl Iterator<Item = &'static Field>,
    ) -> Option<&'static Field> {
        fields.find(|field| match Self::xml(field.ty).role {
            Role::Element => {
                (Self::name(field).uri(), Self::name(field).local) == name
                    || former_name(field, Self::xml(field.ty)).is_some_and(|it| (None, it) == name)
            }
            Role::Untagged { starts, .. } => starts
                .iter()
                .any(|start| matches!(*start, Start::Name(uri, local) if (uri, local) == name)),
            _ => false,
        })
    }

    /// Fails if a decoder could take the element `root` for one of `fields`.
    pub(super) fn require_no_rival(
        root: &Root,
        fields: impl Iterator<Item = &'static Field>,
    ) -> Result<()> {
        let rival = Self::rival_for((root.namespace.as_deref(), &root.local), fields);
        rival.map_or(Ok(()), |rival| {
            Err(Error::inexpressible(format_args!(
                "the element <{}> would be read as {}",
                root.local,
                if rival.name.is_empty() { "an item of the list before it" } else { rival.name }
            )))
        })
    }

    /// Notes that a decoder will look for `fields` here, though they have no element.
    #[inline(always)]
    pub(super) fn pass_over(&mut self, fields: impl IntoIterator<Item = &'static Field>) {
        if Self::IS_EXTENDED {
            self.state.passed.extend(fields);
        }
    }

    /// Writes the element that a string holds (X.693 19.3).
    pub(super) fn any_element(
        &mut self,
        ty: Ty,
        wildcard: Wildcard,
        value: &dyn Value<Self>,
    ) -> Result<()> {
        let text = self.strings_of(ty, value)?.pop().unwrap_or_default();
        let root = parse::element(text.as_str(), &self.context.options)?;
        require_allowed(wildcard, root.namespace.as_deref(), "ANY-ELEMENT")?;
        let slots = self.state.slots.iter().rev().take_while(|slot| slot.depth == self.state.depth);
        let passed = self.state.passed.iter().copied();
        Self::require_no_rival(&root, passed.chain(slots.flat_map(|slot| slot.rivals())))?;
        self.relay(text.as_str(), root)
    }

    /// Writes the attributes that a list of strings holds (X.693 18.3). `shape` has the others.
    pub(super) fn any_attributes(
        &mut self,
        shape: &Shape,
        ty: Ty,
        wildcard: Wildcard,
        value: &dyn Value<Self>,
    ) -> Result<()> {
        let strings = self.strings_of(ty, value)?;
        let mut taken = Self::attribute_names(shape);
        strings.iter().enumerate().try_for_each(|(index, string)| {
            let is_allowed = &|uri: Option<&str>| require_allowed(wildcard, uri, "ANY-ATTRIBUTES");
            self.spelled_attribute(string.as_str(), &mut taken, is_allowed)
                .map_err(|error| error.in_item(index))
        })
    }

    /// The names of the ATTRIBUTE components.
    pub(super) fn attribute_names<'t>(shape: &Shape) -> Names<'t> {
        let declared = shape.fields.iter().filter(|it| matches!(it.ty.xml.role, Role::Attribute));
        declared.map(Self::name).map(|name| (name.uri(), name.local)).collect()
    }

    /// Writes the attribute that `text` spells, if its name is not `taken` and its namespace passes
    /// `check`.
    pub(super) fn spelled_attribute<'t>(
        &mut self,
        text: &'t str,
        taken: &mut Names<'t>,
        check: &dyn Fn(Option<&str>) -> Result<()>,
    ) -> Result<()> {
        let (uri, local, quoted) = split_attribute(text).ok_or_else(|| {
            Error::constraint("expected an attribute as in `urn:example name=\"value\"`")
        })?;
        let name = checked_name(uri, local)?;
        check(uri)?;
        if uri == self.state.control.map(|control| control.uri) || (uri, local) == (None, "xmlns") {
            return Err(Error::inexpressible("this attribute would not be read as data"));
        }
        if !taken.insert((uri, local)) {
            return Err(Error::inexpressible("another attribute has this name"));
        }
        let value = parse::attribute_value(quoted, &self.context.options)?;
        self.attribute_text(name, value.as_bytes())
    }

    /// Writes a USE-QNAME value (X.693 36.3).
    pub(super) fn qualified_name(&mut self, uri: Option<&str>, local: &str) -> Result<()> {
        let mut name = Vec::new();
        if let Some(namespace) = checked_name(uri, local)?.namespace {
            name.extend_from_slice(self.sink.prefix(namespace).as_bytes());
            name.push(b':');
        }
        name.extend_from_slice(local.as_bytes());
        self.characters(&name)
    }
}

fn require_allowed(wildcard: Wildcard, uri: Option<&str>, instruction: &str) -> Result<()> {
    match uri {
        _ if wildcard.allows(uri) => Ok(()),
        Some(uri) => {
            Err(Error::constraint(format_args!("{instruction} excludes the namespace {uri:?}")))
        }
        None => Err(Error::constraint(format_args!("{instruction} requires a namespace"))),
    }
}

/// The name with these parts, if XML can have it.
fn checked_name<'a>(uri: Option<&'a str>, local: &'a str) -> Result<Name<'a>> {
    match uri {
        _ if !is_ncname(local) => Err(Error::constraint("expected an XML name without a colon")),
        Some("" | XMLNS) => Err(Error::constraint("no name can be in this namespace")),
        Some(uri) if !uri.chars().all(is_character) => Err(foreign_character(uri.as_bytes())),
        _ => Ok(Name { namespace: uri.map(|uri| Namespace { uri, prefix: None }), local }),
    }
}

/// The namespace name, local name and quoted value in an AnyAttributeFormat (X.693 18.2.6). It is
/// taken from the end, since a URI can have `=` and quotes.
fn split_attribute(text: &str) -> Option<(Option<&str>, &str, &str)> {
    let text = text.trim_ascii();
    let quote = text.chars().next_back().filter(|quote| matches!(quote, '"' | '\''))?;
    let (before, quoted) = text.split_at(text.strip_suffix(quote)?.rfind(quote)?);
    let name = before.trim_ascii_end().strip_suffix('=')?.trim_ascii_end();
    Some(match name.rsplit_once(|c: char| c.is_ascii_whitespace()) {
        Some((uri, local)) => (Some(uri.trim_ascii_end()), local, quoted),
        None => (None, name, quoted),
    })
}
