//! Copies of the first names of a table, each in one place.
//!
//! Most events of most documents have one of a few names. Spelling a [`Surrogate`] from the tables
//! takes three look-ups through two layers, and this takes one.

use alloc::boxed::Box;
use core::cell::OnceCell;

use super::Name;
use super::surrogate::Surrogate;
use super::tables::{Role, Tables};
use crate::xml::scan::is_equal;

/// Names with a lower index are copied, if they have at most `MAX_LENGTH` bytes. So the copies take
/// under 256 KiB, whatever the document.
const COUNT: usize = 256;
const MAX_LENGTH: usize = 256;

pub(super) struct Spelled {
    prefix: Box<str>,
    namespace: Box<str>,
    local: Box<str>,
    pub(super) surrogate: Surrogate,
    /// [`Name::length`].
    pub(super) length: usize,
}

impl Spelled {
    #[inline(always)]
    pub(super) fn name(&self) -> Name<'_> {
        Name::new(&self.prefix, &self.namespace, &self.local)
    }

    #[inline(always)]
    pub(super) fn is(&self, name: &Name<'_>) -> bool {
        #[inline(always)]
        fn is_same_or_absent(own: &str, other: &str) -> bool {
            if own.is_empty() {
                other.is_empty()
            } else {
                is_equal(own.as_bytes(), other.as_bytes())
            }
        }
        is_equal(self.local.as_bytes(), name.local.as_bytes())
            && is_same_or_absent(&self.prefix, name.prefix)
            && is_same_or_absent(&self.namespace, name.namespace)
    }
}

/// By role and index. Cells let a name be added while another is lent.
pub(super) struct SpelledNames([Box<[OnceCell<Box<Spelled>>]>; 2]);

impl SpelledNames {
    pub(super) fn new() -> Self {
        Self(Role::ALL.map(|_| Box::new([const { OnceCell::new() }; COUNT]) as Box<[_]>))
    }

    /// Has no room for any name, and so costs nothing to make or drop.
    pub(super) fn none() -> Self {
        Self(Default::default())
    }

    #[inline(always)]
    pub(super) fn get(&self, role: Role, index: u32) -> Option<&Spelled> {
        self.0[role as usize].get(index as usize)?.get().map(Box::as_ref)
    }

    /// Copies a name that has been used by its index, and so is likely to come again.
    pub(super) fn add(&self, tables: &Tables, role: Role, surrogate: Surrogate) {
        let cell = self.0[role as usize].get(surrogate.index as usize);
        let Some(cell) = cell.filter(|cell| surrogate.index != 0 && cell.get().is_none()) else {
            return;
        };
        let name = tables.spell(surrogate);
        let length = name.length();
        if length <= MAX_LENGTH {
            let [prefix, namespace, local] =
                [name.prefix, name.namespace, name.local].map(Box::from);
            cell.get_or_init(|| Box::new(Spelled { prefix, namespace, local, surrogate, length }));
        }
    }
}
