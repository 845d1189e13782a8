//! How entries are stored: the strings of a table in one arena, with their offsets.

use alloc::string::String;
use alloc::vec::Vec;

use super::alphabet::Alphabet;
use super::index::{Index, Key};
use super::surrogate::Surrogate;
use super::tables::{CAP, Role, Table};
use crate::xml::scan::is_equal;

/// Where a string is in its arena.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Span {
    #[inline(always)]
    pub(super) const fn length(self) -> usize {
        (self.end - self.start) as usize
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) span: Span,
    /// The lowest index that is known to have this string.
    pub(super) lowest: u32,
    /// For a local name, the first element name of this layer that has it, or 0. A writer finds that
    /// one here, and only the others in [`Names::index`].
    pub(super) element: u32,
}

#[derive(Default)]
pub(super) struct Strings {
    /// The index of `entries[0]`.
    pub(super) first: u32,
    pub(super) arena: String,
    pub(super) entries: Vec<Entry>,
    pub(super) index: Index,
    /// The length of the longest string that can be found, here or in the layer below.
    pub(super) longest: usize,
}

impl Strings {
    #[inline(always)]
    pub(super) fn entry(&self, index: u32) -> Option<&Entry> {
        self.entries.get(index.wrapping_sub(self.first) as usize)
    }

    pub(super) fn entry_mut(&mut self, index: u32) -> Option<&mut Entry> {
        self.entries.get_mut(index.wrapping_sub(self.first) as usize)
    }

    #[inline(always)]
    pub(super) fn get(&self, index: u32) -> Option<&str> {
        self.entry(index).map(|entry| self.at(entry.span))
    }

    /// The string of an entry.
    #[inline(always)]
    pub(super) fn at(&self, span: Span) -> &str {
        // Unlike one range, these two are inlined.
        &self.arena[..span.end as usize][span.start as usize..]
    }

    #[inline(always)]
    pub(super) fn find(&self, key: Key<'_>) -> Option<u32> {
        self.index.find(
            key,
            #[inline(always)]
            move |index| {
                let range =
                    self.entry(index).map(|it| it.span.start as usize..it.span.end as usize);
                let octets = range.and_then(|range| self.arena.as_bytes().get(range));
                octets.is_some_and(|octets| is_equal(octets, key.octets))
            },
        )
    }

    #[inline]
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

    fn find(&self, name: Surrogate) -> Option<u32> {
        let is_it = |index| self.get(index).is_some_and(|it| it.parts() == name.parts());
        self.index.find(Key::new(name.key().as_flattened()), is_it)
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

    /// The lowest index of a name.
    #[inline(always)]
    pub(super) fn find_name(&self, role: Role, name: Surrogate) -> Option<u32> {
        let names = &self.names[role as usize];
        if role == Role::Element
            && let Some(entry) = self.of(Table::LocalName).entry(name.local)
            && names.get(entry.element)?.parts() == name.parts()
        {
            return Some(entry.element);
        }
        names.find(name)
    }

    pub(super) fn alphabet(&self, index: u32) -> Option<&Alphabet> {
        self.alphabets.get(index.wrapping_sub(self.of(Table::Alphabet).first) as usize)
    }
}
