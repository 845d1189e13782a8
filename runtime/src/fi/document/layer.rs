//! How entries are stored: the strings of a table in one arena, with their offsets.

use alloc::string::String;
use alloc::vec::Vec;

use super::alphabet::Alphabet;
use super::index::{Index, is_same};
use super::surrogate::Surrogate;
use super::tables::{CAP, Role, Table};

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) start: u32,
    pub(super) end: u32,
    /// The lowest index that is known to have this string.
    pub(super) lowest: u32,
}

#[derive(Default)]
pub(super) struct Strings {
    /// The index of `entries[0]`.
    pub(super) first: u32,
    pub(super) arena: String,
    pub(super) entries: Vec<Entry>,
    pub(super) index: Index,
    pub(super) longest: usize,
}

impl Strings {
    #[inline(always)]
    pub(super) fn entry(&self, index: u32) -> Option<&Entry> {
        self.entries.get(index.wrapping_sub(self.first) as usize)
    }

    #[inline(always)]
    pub(super) fn get(&self, index: u32) -> Option<&str> {
        self.entry(index).and_then(|entry| self.arena.get(entry.start as usize..entry.end as usize))
    }

    #[inline(always)]
    pub(super) fn find(&self, text: &str) -> Option<u32> {
        if text.len() > self.longest {
            return None;
        }
        self.index
            .find(text.as_bytes(), |index| self.get(index).is_some_and(|it| is_same(it, text)))
    }

    pub(super) fn next(&self) -> u32 {
        self.first + self.entries.len() as u32
    }
}

#[derive(Default)]
pub(super) struct Names {
    /// The index of `entries[0]`.
    pub(super) first: u32,
    pub(super) entries: Vec<Surrogate>,
    pub(super) index: Index,
}

impl Names {
    #[inline(always)]
    pub(super) fn get(&self, index: u32) -> Option<Surrogate> {
        self.entries.get(index.wrapping_sub(self.first) as usize).copied()
    }

    pub(super) fn find(&self, name: Surrogate) -> Option<u32> {
        let is_it = |index| self.get(index).is_some_and(|it| it.parts() == name.parts());
        self.index.find(name.key().as_flattened(), is_it)
    }

    pub(super) fn next(&self) -> u32 {
        self.first + self.entries.len() as u32
    }
}

/// The entries that one document or vocabulary adds.
#[derive(Default)]
pub(super) struct Layer {
    pub(super) strings: [Strings; Table::ALL.len()],
    pub(super) names: [Names; 2],
    /// One for each entry of [`Table::Alphabet`].
    pub(super) alphabets: Vec<Alphabet>,
}

impl Layer {
    #[inline(always)]
    pub(super) fn of(&self, table: Table) -> &Strings {
        &self.strings[table as usize]
    }

    pub(super) fn strings(&self, table: Table) -> impl ExactSizeIterator<Item = &str> {
        let strings = self.of(table);
        (strings.first..strings.next().min(CAP + 1)).map(|at| strings.get(at).unwrap_or_default())
    }

    pub(super) fn names(&self, role: Role) -> &[Surrogate] {
        &self.names[role as usize].entries
    }

    pub(super) fn alphabet(&self, index: u32) -> Option<&Alphabet> {
        self.alphabets.get(index.wrapping_sub(self.of(Table::Alphabet).first) as usize)
    }
}
