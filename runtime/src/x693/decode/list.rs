//! SEQUENCE OF and SET OF (X.680 26, X.693 17.7, 27).

use alloc::borrow::Cow;
use alloc::vec::IntoIter;
use core::{mem, slice};

use super::place::Place;
use super::{Given, Parser};
use crate::codec::Codec;
use crate::descriptor::{Field, Role, Ty};
use crate::x693::lexical::{NULL, is_full, is_null_list, is_value_list};
use crate::xml::read::{Name, Next, is_space};
use crate::{Error, Result};

/// Where the items of a list are, unless they are among elements.
pub(super) enum Items<'a> {
    /// In this text, from this index on.
    Words(Cow<'a, str>, usize),
    Given(IntoIter<Given<'a>>),
}

impl<'a, C: Codec> Parser<'a, '_, C> {
    /// Starts on a LIST, or on a list that is given.
    #[inline(never)]
    pub(super) fn begin_items(&mut self) -> Result<Items<'a>> {
        Ok(match mem::take(&mut self.given) {
            Given::Items(items) => Items::Given(items.into_iter()),
            Given::Characters(text) => Items::Words(text, 0),
            _ => Items::Words(self.reader.characters()?, 0),
        })
    }

    /// Gives the next of `items`, which were found at `offset`.
    #[inline(never)]
    pub(super) fn give_item(&mut self, items: &mut Items<'a>, offset: usize) -> Option<Place<'a>> {
        let item = match items {
            Items::Given(items) => items.next()?,
            Items::Words(text, next) => {
                let octets = text.as_bytes();
                let start = *next + octets.get(*next..)?.iter().position(|&it| !is_space(it))?;
                *next =
                    start + octets.get(start..)?.iter().take_while(|&&it| !is_space(it)).count();
                Given::Characters(match text {
                    Cow::Borrowed(text) => Cow::Borrowed(text.get(start..*next)?),
                    Cow::Owned(text) => Cow::Owned(text.get(start..*next)?.into()),
                })
            }
        };
        Some(self.give(item, offset))
    }

    /// Whether a list without an end tag ends after `count` items, whatever follows (X.693 B.2.4).
    #[inline(always)]
    pub(super) fn is_complete(ty: Ty, count: usize) -> bool {
        matches!(Self::xml(ty).role, Role::Untagged { .. }) && is_full(ty, count)
    }

    /// Goes to the next item among the elements, if there is one.
    #[inline(always)]
    pub(super) fn enter_item(&mut self, ty: Ty, item: &'static Field) -> Result<Option<Place<'a>>> {
        let (list, xml) = (Self::xml(ty), Self::xml(item.ty));
        if self.reader.is_literally_at_end() {
            Ok(None)
        } else if is_value_list(item, list, xml) || matches!(xml.role, Role::Untagged { .. }) {
            self.enter_bare_item(ty, item)
        } else if is_null_list(item, list, xml) {
            self.enter_null_item(item)
        } else {
            match self.enter(item, &[])? {
                None if !matches!(list.role, Role::Untagged { .. }) => {
                    self.end_items(item, Self::name(item))
                }
                place => Ok(place),
            }
        }
    }

    /// The error for an element that no item without tags can start with.
    #[cold]
    pub(super) fn no_item(&mut self, item: &Field) -> Error {
        match item.ty.xml.role {
            Role::Untagged { .. } => self.not_found(item.ty, Self::name(item)),
            _ => self.reader.unexpected(&"the element of an alternative"),
        }
    }

    /// Fails unless the element of the list ends here.
    #[inline(never)]
    fn end_items(&mut self, item: &Field, name: Name<'_>) -> Result<Option<Place<'a>>> {
        match self.reader.peek()? {
            Next::End => Ok(None),
            _ => Err(self.not_found(item.ty, name)),
        }
    }

    /// Beside `<NULL/>`, takes the name of the item's type, which X.680 26.3 allows, and its
    /// identifier, which release 0.1.0 wrote.
    #[inline(never)]
    fn enter_null_item(&mut self, item: &Field) -> Result<Option<Place<'a>>> {
        let named = |local| Name::new(Self::name(item).namespace, local);
        for name in [named(NULL), named(item.ty.element)] {
            if let Some(place) = self.enter_named(item, name)? {
                return Ok(Some(place));
            }
        }
        match self.enter(item, &[])? {
            None if item.name.is_empty() => self.end_items(item, Self::name(item)),
            None => self.end_items(item, named(NULL)),
            place => Ok(place),
        }
    }

    #[inline(never)]
    fn enter_bare_item(&mut self, ty: Ty, item: &'static Field) -> Result<Option<Place<'a>>> {
        let is_tagged = !matches!(Self::xml(ty).role, Role::Untagged { .. });
        if !matches!(Self::xml(item.ty).role, Role::Untagged { .. }) {
            let is_there = self.reader.peek()? == Next::Start;
            return Ok(is_there.then(|| Place::Bare(self.reader.offset())));
        }
        // Only where the list has tags can an element that no item starts with be an extension.
        match self.is_at(item)? || is_tagged && self.reader.peek()? == Next::Start {
            true => self.enter(item, slice::from_ref(item)),
            false => Ok(None),
        }
    }
}
