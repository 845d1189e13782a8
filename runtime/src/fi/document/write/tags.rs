//! The general path for tags: any name, and every fault (X.891 C.3, C.4).

use super::{State, Writer};
use crate::fi::document::tables::Role;
use crate::fi::document::{Name, forms, legal};
use crate::{Error, Result};

impl<S> Writer<'_, S> {
    #[inline(never)]
    pub(super) fn general_start(&mut self, name: Name<'_>) -> Result<()> {
        self.attempt(|it| {
            if it.state == State::Namespaces {
                it.out.push(forms::END);
            } else {
                it.begin_element("an element")?;
            }
            it.state = State::Started;
            it.name(Role::Element, &name)
        })
    }

    #[inline(always)]
    pub(super) fn begin_element(&mut self, what: &str) -> Result<()> {
        self.begin_child(what, &[State::Prolog])?;
        self.element_start = self.out.len();
        Ok(())
    }

    /// Writes the name of an attribute.
    #[inline(never)]
    pub(super) fn general_attribute(&mut self, name: Name<'_>) -> Result<()> {
        self.attempt(|it| {
            if !matches!(it.state, State::Started | State::Attributes) {
                return Err(it.misplaced("an attribute"));
            }
            it.announce_attribute();
            it.name(Role::Attribute, &name)
        })
    }

    #[inline(always)]
    pub(super) fn announce_attribute(&mut self) {
        self.out[self.element_start] |= forms::HAS_ATTRIBUTES;
        self.state = State::Attributes;
    }

    /// Ends the innermost element, which must have `name` if that is given.
    #[inline(never)]
    pub(super) fn general_end(&mut self, name: Option<Name<'_>>) -> Result<()> {
        self.attempt(|it| {
            let open = if it.state.is_inside() { it.scope.leave() } else { None };
            let open = open.ok_or_else(|| it.misplaced("the end of an element"))?;
            if let Some(name) = name.filter(|name| !it.is_named(Role::Element, open, name)) {
                return Err(wrong_end(it.tables.spell(open), name));
            }
            it.terminate_element();
            it.state = if it.scope.is_outside() { State::Epilog } else { State::Content };
            Ok(())
        })
    }

    #[inline(always)]
    pub(super) fn terminate_element(&mut self) {
        if self.state == State::Attributes {
            self.out.push(forms::TWO_ENDS);
        } else {
            self.terminate();
        }
    }
}

#[cold]
fn wrong_end(open: Name<'_>, ended: Name<'_>) -> Error {
    let [open, ended] = [open, ended].map(legal::excerpt);
    Error::inexpressible(format_args!("the end of {ended} does not match the open element {open}"))
}
