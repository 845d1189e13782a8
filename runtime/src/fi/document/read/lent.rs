//! The tables of a document that is [skimmed](super::skim). Their strings stay where they are, in
//! the input or the external vocabulary.
//!
//! Their memory, and the text that indexes stand for, never count for less than they do in the
//! general reader.

use alloc::vec::Vec;

use super::spaces::Spaces;
use crate::Options;
use crate::fi::document::forms::{self, Form};
use crate::fi::document::layer::Layer;
use crate::fi::document::legal;
use crate::fi::document::tables::{CAP, ENTRY_COST, Role, Table};
use crate::xml::read::{Lent, is_ascii_ncname};

/// The entries that a table starts with room for.
const USUAL: usize = 40;

/// A place in the input.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a [u8],
    length: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(input: &'a [u8]) -> Self {
        Self { rest: input, length: input.len() }
    }

    #[inline(always)]
    pub(super) fn offset(&self) -> usize {
        self.length - self.rest.len()
    }

    #[inline(always)]
    pub(super) fn is_at_terminator(&self) -> bool {
        self.rest.first().is_some_and(|&first| first >= forms::END)
    }

    #[inline(always)]
    pub(super) fn octet(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    #[inline(always)]
    fn integer(&mut self, form: &Form, first: u8) -> Option<u64> {
        let rest = self.rest;
        let (value, more) = form.decode(first, |at| rest.get(at).copied())?;
        self.rest = rest.get(more..)?;
        Some(value)
    }

    #[inline(always)]
    fn index(&mut self, form: &Form, first: u8) -> Option<u32> {
        self.integer(form, first).map(|index| index as u32)
    }

    /// Reads a length that starts in `first`, and that many octets.
    #[inline(always)]
    pub(super) fn string(&mut self, form: &Form, first: u8) -> Option<Lent<'a>> {
        let length = self.integer(form, first)?.try_into().ok()?;
        let from = self.rest;
        self.rest = from.get(length..)?;
        Some(Lent { from, length })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub(super) local: Lent<'a>,
    pub(super) space: u8,
    /// With the prefix and its colon.
    pub(super) qualified_length: usize,
    /// With the prefix and the namespace name.
    length: usize,
}

/// What a document adds to a table.
struct Own<T> {
    /// The index of `entries[0]`.
    first: u32,
    entries: Vec<T>,
}

impl<T: Copy> Own<T> {
    fn new(first: u32) -> Self {
        Self { first, entries: Vec::new() }
    }

    #[inline(always)]
    fn get(&self, index: u32) -> Option<T> {
        self.entries.get(index.wrapping_sub(self.first) as usize).copied()
    }

    /// Appends an entry and gives its index, unless the table is full.
    #[inline(always)]
    fn push(&mut self, entry: T) -> Option<u32> {
        let index = self.first + self.entries.len() as u32;
        (index <= CAP).then_some(())?;
        if self.entries.len() == self.entries.capacity() {
            self.entries.reserve(USUAL);
        }
        self.entries.push(entry);
        Some(index)
    }
}

pub(super) struct LentTables<'a> {
    base: Option<&'a Layer>,
    /// Those up to [`Table::Chunk`].
    strings: [Own<Lent<'a>>; 7],
    names: [Own<Name<'a>>; 2],
    /// The latest indexes of a prefix and a namespace name, and a name that has only those parts.
    latest: ([u32; 2], Name<'a>),
    memory: usize,
    /// The bytes that names, declarations and indexes have stood for, and how many they may
    /// before another look.
    expanded: usize,
    allowance: usize,
    options: &'a Options,
}

impl<'a> LentTables<'a> {
    #[inline(always)]
    pub(super) fn new(base: Option<&'a Layer>, options: &'a Options) -> Self {
        use Table::*;
        let own =
            |table| Own::new(base.map_or(Table::range(table).0, |base| base.of(table).next()));
        let own_names = |role| Own::new(base.map_or(1, |base| base.names[role as usize].next()));
        let nothing =
            Name { local: Lent::EMPTY, space: Spaces::NONE, qualified_length: 0, length: 0 };
        Self {
            base,
            strings: [
                Prefix,
                NamespaceName,
                LocalName,
                OtherNcName,
                OtherUri,
                AttributeValue,
                Chunk,
            ]
            .map(own),
            names: Role::ALL.map(own_names),
            latest: ([0; 2], nothing),
            memory: 0,
            expanded: 0,
            allowance: options.max_expansion,
            options,
        }
    }

    pub(super) fn is_within_memory(&self) -> bool {
        self.memory <= self.options.max_table_memory.min(u32::MAX as usize)
    }

    /// Counts a declaration whose parts have `length` bytes.
    pub(super) fn count_declaration(&mut self, input: &Cursor<'a>, length: usize) -> Option<()> {
        self.memory = self.memory.saturating_add(ENTRY_COST);
        self.expand(input, length)
    }

    #[inline(always)]
    fn expand(&mut self, input: &Cursor<'a>, length: usize) -> Option<()> {
        self.expanded = self.expanded.checked_add(length)?;
        if self.expanded <= self.allowance { Some(()) } else { self.renew(input.offset(), length) }
    }

    /// Credits what came before the item of `length` bytes, which ends at `offset`.
    #[cold]
    fn renew(&mut self, offset: usize, length: usize) -> Option<()> {
        // The item takes at most a few octets more than it stands for.
        let before = offset.saturating_sub(length.saturating_add(32));
        let earned = before.saturating_mul(self.options.max_index_expansion);
        self.allowance = earned.saturating_add(self.options.max_expansion);
        (self.expanded <= self.allowance).then_some(())
    }

    #[inline(always)]
    fn get(&self, table: Table, index: u32) -> Option<Lent<'a>> {
        if let Some(text) = self.strings[table as usize].get(index) {
            return Some(text);
        }
        match table.built_in() {
            Some(text) if index == 1 => Some(text.into()),
            _ => inherited(self.base?, table, index),
        }
    }

    #[inline(always)]
    fn push(&mut self, table: Table, text: Lent<'a>) -> Option<u32> {
        self.memory = self.memory.saturating_add(text.length + ENTRY_COST);
        self.is_within_memory().then_some(())?;
        self.strings[table as usize].push(text)
    }

    /// Reads the index of a non-identifying string.
    #[inline(always)]
    pub(super) fn indexed(
        &mut self,
        table: Table,
        input: &mut Cursor<'a>,
        form: &Form,
        first: u8,
    ) -> Option<Lent<'a>> {
        let text = self.get(table, input.index(form, first)?)?;
        self.expand(input, text.length).map(|()| text)
    }

    /// Takes a non-identifying string.
    #[inline(always)]
    pub(super) fn literal(
        &mut self,
        table: Table,
        text: Lent<'a>,
        is_added: bool,
    ) -> Option<Lent<'a>> {
        if is_added {
            self.push(table, text)?;
        }
        Some(text)
    }

    /// Reads an identifying string (C.13), and gives an index that may not be in the table.
    #[inline(always)]
    fn identifier(&mut self, table: Table, input: &mut Cursor<'a>) -> Option<u32> {
        let first = input.octet()?;
        if first >= 0x80 {
            return input.index(&forms::INDEX_2, first);
        }
        let text = input.string(&forms::LENGTH_2, first)?;
        (table == Table::LocalName && is_ascii_ncname(text.octets()) || is_legal(table, text))
            .then_some(())?;
        self.push(table, text)
    }

    /// Reads the two strings that the last bits of `first` announce.
    #[inline(always)]
    pub(super) fn prefix_and_namespace(
        &mut self,
        input: &mut Cursor<'a>,
        first: u8,
    ) -> Option<[u32; 2]> {
        let prefix = if first & 2 == 0 { 0 } else { self.identifier(Table::Prefix, input)? };
        let uri = if first & 1 == 0 { 0 } else { self.identifier(Table::NamespaceName, input)? };
        Some([prefix, uri])
    }

    /// The space for the indexes of a prefix and a namespace name, which become the latest.
    #[inline(never)]
    pub(super) fn space(&mut self, parts: [u32; 2], spaces: &mut Spaces<'a>) -> Option<u8> {
        let text = |table, index| match index {
            0 => Some(""),
            _ => str::from_utf8(self.get(table, index)?.octets()).ok(),
        };
        let (prefix, uri) = (text(Table::Prefix, parts[0])?, text(Table::NamespaceName, parts[1])?);
        let name = Name {
            local: Lent::EMPTY,
            space: spaces.number((prefix, uri))?,
            qualified_length: prefix.len() + usize::from(!prefix.is_empty()),
            length: prefix.len() + uri.len(),
        };
        self.latest = (parts, name);
        Some(name.space)
    }

    #[inline(always)]
    fn spell(
        &mut self,
        parts: [u32; 2],
        local: Lent<'a>,
        spaces: &mut Spaces<'a>,
    ) -> Option<Name<'a>> {
        if self.latest.0 != parts {
            self.space(parts, spaces)?;
        }
        let Name { space, qualified_length, length, .. } = self.latest.1;
        let (qualified_length, length) = (qualified_length + local.length, length + local.length);
        Some(Name { local, space, qualified_length, length })
    }

    /// Reads the name that starts in `first` (C.17, C.18).
    #[inline(always)]
    pub(super) fn name(
        &mut self,
        role: Role,
        input: &mut Cursor<'a>,
        first: u8,
        spaces: &mut Spaces<'a>,
    ) -> Option<Name<'a>> {
        let name = if role.is_literal(first) {
            let parts = self.prefix_and_namespace(input, first)?;
            let local = self.identifier(Table::LocalName, input)?;
            let name = self.spell(parts, self.get(Table::LocalName, local)?, spaces)?;
            self.memory = self.memory.saturating_add(ENTRY_COST);
            self.names[role as usize].push(name)?;
            name
        } else {
            let index = input.index(role.index_form(), first)?;
            match self.names[role as usize].get(index) {
                Some(name) => name,
                None => {
                    let base = self.base?;
                    let name = base.names[role as usize].get(index)?;
                    let local = inherited(base, Table::LocalName, name.local)?;
                    self.spell([name.prefix, name.namespace], local, spaces)?
                }
            }
        };
        self.expand(input, name.length).map(|()| name)
    }
}

#[inline(always)]
fn inherited(base: &Layer, table: Table, index: u32) -> Option<Lent<'_>> {
    let strings = base.of(table);
    let span = strings.entry(index)?.span;
    Some(Lent { from: strings.arena.as_bytes().get(span.start as usize..)?, length: span.length() })
}

#[inline(never)]
fn is_legal(table: Table, text: Lent<'_>) -> bool {
    str::from_utf8(text.octets()).is_ok_and(|text| legal::entry(table, text).is_ok())
}
