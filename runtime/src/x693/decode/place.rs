//! What is around a value where it stands: an element, an attribute, or nothing.

use alloc::borrow::Cow;

use super::{Given, Parser};
use crate::codec::{Codec, Coded};
use crate::descriptor::{Field, Kind, Role, Start, Ty};
use crate::xml::read::{Element, Name, Next};
use crate::{Error, Result};

/// Where a value is, once the decoder is at it.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    /// In an element of its own.
    Element(Element<'a>),
    /// In the current element from this offset on, or in what is given and was found there.
    Bare(usize),
    /// As `Bare`, with an entry in `Parser::followers`.
    Followed(usize),
}

/// How well the name of an element fits a field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    None,
    Wildcard,
    Name,
}

impl<'a, C: Codec> Parser<'a, '_, C> {
    /// Reads the value of `field` at `place`, and leaves that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value<T: Coded>(&mut self, place: Place<'a>, field: &Field) -> Result<T> {
        let value = match T::decode(self, field.ty) {
            Ok(value) => value,
            Err(error) => return Err(self.locate(error, place)),
        };
        match place {
            // An item of NULL may have another name than its field.
            Place::Element(element)
                if field.ty.kind != Kind::Null
                    && self.reader.close_literally(element, Self::name(field)) => {}
            Place::Element(element) => self.close(element)?,
            Place::Bare(_) => {}
            Place::Followed(_) => drop(self.followers.pop()),
        }
        Ok(value)
    }

    #[cold]
    fn locate(&self, error: Error, place: Place<'a>) -> Error {
        error.at(match place {
            Place::Element(element) => self.reader.offset_of(element),
            Place::Bare(offset) | Place::Followed(offset) => offset,
        })
    }

    #[inline(never)]
    pub(super) fn close(&mut self, element: Element<'a>) -> Result<()> {
        if self.reader.close_recorded().is_some() {
            return Ok(());
        }
        if self.reader.claim_attributes() {
            self.check_attributes(None)?;
        }
        self.reader.close(element)
    }

    /// Reads an element named after its type: a document, or the value of an open type or a
    /// CONTAINING string (X.693 17.1).
    #[inline]
    pub(super) fn typed_value<T: Coded>(&mut self, ty: Ty) -> Result<T> {
        let field = &Field::new("", ty);
        let place = match Self::xml(ty).role {
            Role::AnyElement(_) => self.enter_instructed(field, &[])?,
            Role::Untagged { .. } if ty.xml.use_union => {
                // Here it has an element all the same (X.693 32.3.1), and so may have a type attribute.
                self.given = Given::Content;
                self.enter_element(field)?
            }
            _ => self.enter_element(field)?,
        };
        match place {
            Some(place) => self.value(place, field),
            None => Err(self.not_found(ty, Self::name(field))),
        }
    }

    /// Goes to the value of `field`, if that comes next. `followers` may come after it.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        field: &Field,
        followers: &'static [Field],
    ) -> Result<Option<Place<'a>>> {
        match Self::xml(field.ty).role {
            Role::Element => self.enter_element(field),
            _ => self.enter_instructed(field, followers),
        }
    }

    #[inline(always)]
    fn enter_element(&mut self, field: &Field) -> Result<Option<Place<'a>>> {
        match (self.enter_named(field, Self::name(field))?, Self::former_name(field)) {
            (None, Some(former)) => self.enter_named(field, former),
            (place, _) => Ok(place),
        }
    }

    /// Goes to the value of `field`, if an element with this name comes next.
    #[inline(always)]
    pub(super) fn enter_named(
        &mut self,
        field: &Field,
        name: Name<'static>,
    ) -> Result<Option<Place<'a>>> {
        let element = match self.reader.open_literally(name) {
            None => self.reader.open(name)?,
            literal => literal,
        };
        let Some(element) = element else { return Ok(None) };
        if Self::xml(field.ty).default_for_empty.is_some() {
            self.start_content(field.ty)?;
        }
        Ok(Some(Place::Element(element)))
    }

    /// Applies DEFAULT-FOR-EMPTY to all the content of an element, unless a component is to get it.
    #[inline(never)]
    pub(super) fn start_content(&mut self, ty: Ty) -> Result<()> {
        match ty.kind == Kind::Sequence && !ty.xml.use_qname {
            true => Ok(()),
            false => self.give_default(ty),
        }
    }

    /// Gives the default of `ty` to the next value, if the element is empty (X.693 23.3).
    pub(super) fn give_default(&mut self, ty: Ty) -> Result<()> {
        if let Some(default) = ty.xml.default_for_empty
            && self.reader.is_exhausted()?
        {
            self.given = match ty.xml.default_alternative {
                Some(index) => Given::Alternative(index, default),
                None => Given::Characters(Cow::Borrowed(default)),
            };
        }
        Ok(())
    }

    #[inline(never)]
    fn enter_instructed(
        &mut self,
        field: &Field,
        followers: &'static [Field],
    ) -> Result<Option<Place<'a>>> {
        let xml = field.ty.xml;
        let is_there = match xml.role {
            Role::Untagged { .. } if xml.is_text => true,
            Role::Untagged { may_be_empty: true, .. } if field.is_mandatory() => true,
            Role::Untagged { .. } if field.is_mandatory() && self.reader.peek()? == Next::Start => {
                // It knows best what is wrong with the element, or that it is an unknown extension.
                true
            }
            Role::Untagged { .. } | Role::AnyElement(_) => self.is_at(field)?,
            // Only a component can be an attribute (X.693 20.2).
            _ => return self.enter_element(field),
        };
        if !is_there {
            return Ok(None);
        }
        let offset = self.reader.offset();
        if let Role::AnyElement(_) = xml.role {
            self.given = Given::Characters(self.reader.capture()?.into());
        } else if !xml.is_text && !followers.is_empty() {
            self.followers.push((self.reader.depth(), followers));
            return Ok(Some(Place::Followed(offset)));
        }
        Ok(Some(Place::Bare(offset)))
    }

    /// Gives `given` to the next value.
    pub(super) fn give(&mut self, given: Given<'a>, offset: usize) -> Place<'a> {
        self.given = given;
        Place::Bare(offset)
    }

    /// Whether an element that `field` can start with comes next.
    #[inline]
    pub(super) fn is_at(&mut self, field: &Field) -> Result<bool> {
        Ok(self.reader.next_name()?.is_some_and(|name| Self::fit(field, name) != Fit::None))
    }

    #[inline]
    pub(super) fn fit(field: &Field, name: Name<'_>) -> Fit {
        let fit = |start: &Start| match *start {
            Start::Name(namespace, local) if name == Name::new(namespace, local) => Fit::Name,
            Start::Any(wildcard) if wildcard.allows(name.namespace) => Fit::Wildcard,
            _ => Fit::None,
        };
        match Self::xml(field.ty).role {
            Role::Element
                if name == Self::name(field) || Some(name) == Self::former_name(field) =>
            {
                Fit::Name
            }
            Role::AnyElement(wildcard) => fit(&Start::Any(wildcard)),
            Role::Untagged { starts, .. } => starts.iter().map(fit).max().unwrap_or(Fit::None),
            _ => Fit::None,
        }
    }

    /// The index of the field that the next element belongs to.
    #[inline(never)]
    pub(super) fn find_field(&mut self, fields: &[Field]) -> Result<Option<usize>> {
        let Some(name) = self.reader.next_name()? else { return Ok(None) };
        let find = |fit| fields.iter().position(|field| Self::fit(field, name) == fit);
        Ok(find(Fit::Name).or_else(|| find(Fit::Wildcard)))
    }

    /// The index of the field whose start tag is the very next thing, with no attribute or prefix.
    #[inline(always)]
    pub(super) fn find_field_literally(&self, fields: &[Field]) -> Option<usize> {
        fields.iter().position(|field| {
            matches!(Self::xml(field.ty).role, Role::Element)
                && self.reader.is_literally_at(Self::name(field))
        })
    }

    /// Whether an element comes next that is neither of `later` nor of what may follow the
    /// UNTAGGED types around here: an extension of a later version (X.693 8.6).
    pub(super) fn is_at_unknown(&mut self, later: &[Field]) -> Result<bool> {
        let depth = self.reader.depth();
        let Some(name) = self.reader.next_name()? else { return Ok(false) };
        let outer = self.followers.iter().rev().take_while(|followers| followers.0 == depth);
        let mut known = later.iter().chain(outer.flat_map(|followers| followers.1));
        Ok(known.all(|field| Self::fit(field, name) == Fit::None))
    }

    /// The error for a value of `ty` that should come next, as `name`.
    #[cold]
    pub(super) fn not_found(&mut self, ty: Ty, name: Name<'_>) -> Error {
        match Self::xml(ty).role {
            Role::AnyElement(_) => self.reader.unexpected(&"an element that ANY-ELEMENT allows"),
            Role::Untagged { starts: [Start::Name(namespace, local)], .. } => {
                self.reader.unexpected(&Name::new(*namespace, local))
            }
            Role::Untagged { .. } if self.reader.depth() > 0 => {
                self.reader.unexpected(&"an element")
            }
            _ => self.reader.unexpected(&name),
        }
    }
}

/// Those of `fields` whose elements can come first.
pub(super) fn reachable(fields: &[Field]) -> &[Field] {
    let is_fixed = |field: &Field| {
        field.is_mandatory()
            && matches!(
                field.ty.xml.role,
                Role::Element | Role::AnyElement(_) | Role::Untagged { may_be_empty: false, .. }
            )
    };
    fields.split_inclusive(is_fixed).next().unwrap_or_default()
}
