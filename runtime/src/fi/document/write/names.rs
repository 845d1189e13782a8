//! The names of elements and attributes (X.891 C.17, C.18).
//!
//! Names tend to come in the same order again, so most are found by one comparison and no hash.

use super::Writer;
use super::strings::flags;
use crate::Result;
use crate::fi::document::Name;
use crate::fi::document::forms;
use crate::fi::document::index::Key;
use crate::fi::document::surrogate::Surrogate;
use crate::fi::document::tables::{Role, Table};

const RECENT: usize = 128;

/// Guesses at the index of the next name of one role. Each is checked before it is used.
pub(super) struct Guesses {
    /// The low octet of the index of the latest name.
    pub(super) latest: u8,
    /// By that octet, the low octet of what came next the last time.
    successors: [u8; 256],
    /// By the hash of a local name, the index that it had the last time.
    recent: [u32; RECENT],
}

impl Guesses {
    pub(super) const NONE: Self = Self { latest: 0, successors: [0; _], recent: [0; _] };

    /// What followed the latest name the last time.
    #[inline(always)]
    pub(super) fn successor(&self) -> u8 {
        self.successors[usize::from(self.latest)]
    }
}

impl<S> Writer<'_, S> {
    /// Writes a name. Enters its element, or adds its attribute to the latest element.
    pub(super) fn name(&mut self, role: Role, name: &Name<'_>) -> Result<()> {
        let slot = Key::new(name.local.as_bytes()).hash as usize % RECENT;
        let recent = self.tables.name(role, self.guesses[role as usize].recent[slot]);
        let known = recent.filter(|&recent| self.is_named(role, recent, name));
        let name = match known.or_else(|| self.tables.find_name(role, *name)) {
            Some(known) => {
                let guesses = &mut self.guesses[role as usize];
                guesses.recent[slot] = known.index;
                guesses.successors[usize::from(guesses.latest)] = known.index as u8;
                guesses.latest = known.index as u8;
                role.index_form().write(&mut self.out, 0, known.index.into())?;
                known
            }
            None => self.literal_name(role, *name)?,
        };
        match role {
            Role::Element => self.scope.enter(&self.tables, name)?,
            Role::Attribute => self.scope.attribute(&self.tables, name)?,
        }
        self.names.add(&self.tables, role, name);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn is_named(&self, role: Role, known: Surrogate, name: &Name<'_>) -> bool {
        match self.names.get(role, known.index) {
            Some(spelled) => spelled.is(name),
            None => self.tables.spell(known) == *name,
        }
    }

    fn literal_name(&mut self, role: Role, name: Name<'_>) -> Result<Surrogate> {
        let tag = if role == Role::Element { forms::ELEMENT_NAME } else { forms::ATTRIBUTE_NAME };
        self.out.push(tag | flags(name.prefix, name.namespace));
        let prefix = self.optional(Table::Prefix, name.prefix)?;
        let namespace = self.optional(Table::NamespaceName, name.namespace)?;
        let local = self.identifier(Table::LocalName, name.local)?;
        let name = self.tables.surrogate([prefix, namespace, local])?;
        self.tables.push_name(role, name)?;
        Ok(name)
    }
}
