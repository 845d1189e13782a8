//! Tags whose name is the expected one, ahead of the general path.
//!
//! Each method writes its tag if it can tell at once that the tag is sound. If not, it changes
//! nothing, and the general path writes the same octets or says what is wrong.

use super::{State, Writer};
use crate::fi::document::tables::Role;
use crate::fi::document::{Name, forms};

impl<S> Writer<'_, S> {
    #[inline(always)]
    pub(super) fn quick_start(&mut self, name: &Name<'_>) -> Option<()> {
        if !self.state.is_inside() || self.out.len() >= self.block {
            return None;
        }
        let index = self.guesses[Role::Element as usize].successor();
        let known = self.names.get(Role::Element, index.into())?;
        if !known.is(name) {
            return None;
        }
        self.scope.try_enter(&known.surrogate)?;
        self.begin_start_tag();
        self.follow(Role::Element, index);
        Some(())
    }

    /// Gets ready for the name of an element inside another.
    #[inline(always)]
    pub(super) fn begin_start_tag(&mut self) {
        let state = self.state;
        (self.state, self.is_half_ended) = (State::Started, false);
        if state == State::Attributes {
            self.out.push(forms::END);
        }
        self.element_start = self.out.len();
    }

    /// Writes the name of an attribute.
    #[inline(always)]
    pub(super) fn quick_attribute(&mut self, name: &Name<'_>) -> Option<()> {
        if !matches!(self.state, State::Started | State::Attributes) {
            return None;
        }
        let index = self.guesses[Role::Attribute as usize].successor();
        let known = self.names.get(Role::Attribute, index.into())?;
        if !known.is(name) {
            return None;
        }
        self.scope.try_attribute(&known.surrogate)?;
        self.announce_attribute();
        self.follow(Role::Attribute, index);
        Some(())
    }

    /// Ends the innermost element, which must have `name` if that is given.
    #[inline(always)]
    pub(super) fn quick_end(&mut self, name: Option<&Name<'_>>) -> Option<()> {
        let open = self.scope.plain_innermost().filter(|_| self.state.is_inside())?;
        if let Some(name) = name
            && !self.names.get(Role::Element, open.index)?.is(name)
        {
            return None;
        }
        self.scope.leave_plain();
        self.terminate_element();
        self.state = State::Content;
        Some(())
    }

    #[inline(always)]
    fn follow(&mut self, role: Role, index: u8) {
        self.guesses[role as usize].latest = index;
        role.index_form().write_small(&mut self.out, index);
    }
}
