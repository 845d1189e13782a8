//! The vocabulary tables of one document (X.891 8).
//!
//! A document's entries are a layer over those of its external vocabulary, which is never copied.
//! Index 0 stands for the empty string or an absent part.

use alloc::string::String;
use alloc::sync::Arc;

use super::alphabet::Alphabet;
use super::index::Key;
pub(super) use super::kinds::{Role, Table};
use super::layer::{Entry, Layer, Span};
use super::surrogate::Surrogate;
use super::{Name, legal};
use crate::{Error, Result};

/// The highest index on the wire. Identifying strings go on being stored past it, unreachable, so
/// that every prefix and name has a number to be compared by.
pub(super) const CAP: u32 = 1 << 20;

/// What an entry counts for, on top of its text.
pub(super) const ENTRY_COST: usize = 32;

/// Whether values and names must be found by their content, which a reader has no need of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Reading,
    Writing,
}

/// All the tables.
pub(super) struct Tables {
    base: Option<Arc<Layer>>,
    own: Layer,
    purpose: Purpose,
    memory: usize,
    /// At most `u32::MAX`, so that offsets and counts fit in a `u32`.
    limit: usize,
}

impl Tables {
    pub(super) fn new(base: Option<Arc<Layer>>, purpose: Purpose, limit: usize) -> Self {
        let mut own = Layer::default();
        for table in Table::ALL {
            let strings = &mut own.strings[table as usize];
            (strings.first, strings.longest) = match &base {
                Some(base) => (base.of(table).next(), base.of(table).longest),
                None => (table.range().0, 0),
            };
        }
        for role in Role::ALL {
            own.names[role as usize].first =
                base.as_ref().map_or(1, |base| base.names[role as usize].next());
        }
        Self { base, own, purpose, memory: 0, limit: limit.min(u32::MAX as usize) }
    }

    /// The tables of a vocabulary, to look at.
    pub(super) fn over(layer: &Arc<Layer>) -> Self {
        Self::new(Some(Arc::clone(layer)), Purpose::Reading, 0)
    }

    #[inline(always)]
    pub(super) fn own(&self) -> &Layer {
        &self.own
    }

    pub(super) fn into_own(self) -> Layer {
        self.own
    }

    pub(super) fn memory(&self) -> usize {
        self.memory
    }

    /// Counts `bytes` against the limit.
    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Result<()> {
        self.check_room(bytes)?;
        self.memory += bytes;
        Ok(())
    }

    /// Fails if `bytes` more would pass the limit.
    #[inline]
    pub(super) fn check_room(&self, bytes: usize) -> Result<()> {
        if bytes > self.limit - self.memory {
            return Err(Error::limit("the memory of the tables", "max_table_memory", self.limit));
        }
        Ok(())
    }

    /// Whether a value may be added and still leave half of the memory for names.
    #[inline]
    pub(super) fn can_spare(&self, table: Table, text: &str) -> bool {
        !self.is_full(table) && self.has_spare(text.len())
    }

    /// The same for a value of `length` bytes, whatever its table.
    #[inline]
    pub(super) fn has_spare(&self, length: usize) -> bool {
        length + ENTRY_COST <= (self.limit / 2).saturating_sub(self.memory)
    }

    #[inline]
    pub(super) fn is_full(&self, table: Table) -> bool {
        self.own.of(table).next() > table.range().1
    }

    #[inline(always)]
    pub(super) fn get(&self, table: Table, index: u32) -> Option<&str> {
        self.own.of(table).get(index).or_else(|| self.inherited(table, index))
    }

    #[inline(never)]
    fn inherited(&self, table: Table, index: u32) -> Option<&str> {
        let inherited = self.base.as_ref().and_then(|base| base.of(table).get(index));
        inherited.or(table.built_in().filter(|_| index == 1))
    }

    /// The string for an index that is known to be in the table, or is 0.
    #[inline(always)]
    pub(super) fn text(&self, table: Table, index: u32) -> &str {
        if index == 0 { "" } else { self.get(table, index).unwrap_or_default() }
    }

    /// The length of the value at `index`.
    #[inline(always)]
    pub(super) fn length(&self, table: Table, index: u32) -> Option<usize> {
        let own = self.own.of(table).entry(index);
        let entry = own.or_else(|| self.base.as_ref()?.of(table).entry(index))?;
        Some(entry.span.length())
    }

    /// The lowest index whose identifying string is the one at `index`.
    pub(super) fn lowest(&self, table: Table, index: u32) -> Result<u32> {
        let entry = self.layers().find_map(|layer| layer.of(table).entry(index));
        let built_in = table.built_in().filter(|_| index == 1).map(|_| 1);
        entry.map(|entry| entry.lowest).or(built_in).ok_or_else(|| missing(table.title(), index))
    }

    fn layers(&self) -> impl Iterator<Item = &Layer> {
        self.base.as_deref().into_iter().chain([&self.own])
    }

    pub(super) fn find(&self, table: Table, text: &str) -> Option<u32> {
        if table.built_in() == Some(text) {
            return Some(1);
        }
        self.find_key(table, self.key(table, text)?)
    }

    /// The key to look for `text` by, unless it is longer than every entry.
    #[inline(always)]
    pub(super) fn key<'t>(&self, table: Table, text: &'t str) -> Option<Key<'t>> {
        if text.len() > self.own.of(table).longest { None } else { Some(Key::new(text.as_bytes())) }
    }

    /// The index of an entry that is not built in.
    #[inline(always)]
    pub(super) fn find_key(&self, table: Table, key: Key<'_>) -> Option<u32> {
        if let Some(base) = &self.base
            && let Some(index) = find_inherited(base, table, key)
        {
            return Some(index);
        }
        self.own.of(table).find(key)
    }

    /// [`find_key`](Self::find_key) for a local name, where the vocabulary is likely to have it.
    #[inline(always)]
    pub(super) fn find_local_name(&self, key: Key<'_>) -> Option<u32> {
        if let Some(base) = &self.base
            && let Some(index) = base.of(Table::LocalName).find(key)
        {
            return Some(index);
        }
        self.own.of(Table::LocalName).find(key)
    }

    /// Checks `text` and appends it, even if it is there already. Gives its lowest index.
    pub(super) fn push(&mut self, table: Table, text: &str) -> Result<u32> {
        let is_searched = self.purpose == Purpose::Writing || !table.holds_values();
        let known = if is_searched { self.find(table, text) } else { None };
        match known {
            Some(lowest) if self.is_full(table) => return Ok(lowest),
            Some(_) => {}
            None => legal::entry(table, text)?,
        }
        if table == Table::Alphabet {
            self.charge(text.len().saturating_mul(Alphabet::CHARACTER_COST))?;
            self.own.alphabets.push(Alphabet::new(text)?);
        }
        let lowest = self.append(table, text, known)?.lowest;
        if is_searched && known.is_none() {
            self.make_findable(table, Key::new(text.as_bytes()), lowest);
        }
        Ok(lowest)
    }

    /// [`push`](Self::push) for an entry of a vocabulary, which must get an index. Gives that index.
    pub(super) fn push_listed(&mut self, table: Table, text: &str) -> Result<u32> {
        if self.is_full(table) {
            return Err(full(table.title()));
        }
        let index = self.own.of(table).next();
        self.push(table, text).map(|_| index)
    }

    /// The lowest index of `text`, which is appended if it is new. 0 if it is empty.
    pub(super) fn intern(&mut self, table: Table, text: &str) -> Result<u32> {
        if text.is_empty() {
            return Ok(0);
        }
        self.find(table, text).map_or_else(|| self.push(table, text), Ok)
    }

    /// Appends a string that has been checked, and whose lowest index is `known` if it is not new.
    #[inline(always)]
    pub(super) fn append(&mut self, table: Table, text: &str, known: Option<u32>) -> Result<Entry> {
        self.append_with(table, text.len(), known, |arena| arena.push_str(text))
    }

    /// [`append`](Self::append) for the `length` bytes that `write` adds to an arena.
    #[inline(always)]
    pub(super) fn append_with(
        &mut self,
        table: Table,
        length: usize,
        known: Option<u32>,
        write: impl FnOnce(&mut String),
    ) -> Result<Entry> {
        self.charge(length + ENTRY_COST)?;
        let strings = &mut self.own.strings[table as usize];
        let (start, lowest) = (strings.arena.len() as u32, known.unwrap_or(strings.next()));
        write(&mut strings.arena);
        let span = Span { start, end: strings.arena.len() as u32 };
        let entry = Entry { span, lowest, element: 0 };
        strings.entries.push(entry);
        Ok(entry)
    }

    /// Lets the new string at `index` be found by its key.
    #[inline(always)]
    pub(super) fn make_findable(&mut self, table: Table, key: Key<'_>, index: u32) {
        let strings = &mut self.own.strings[table as usize];
        strings.longest = strings.longest.max(key.octets.len());
        strings.index.insert(key, index);
    }

    pub(super) fn alphabet(&self, index: u32) -> Option<&Alphabet> {
        self.layers().find_map(|layer| layer.alphabet(index))
    }

    /// The name with these lowest indexes.
    pub(super) fn surrogate(&self, [prefix, namespace, local]: [u32; 3]) -> Result<Surrogate> {
        let surrogate = Surrogate::new([prefix, namespace, local]);
        if local == 0 {
            return Err(Error::malformed("a local name cannot be empty"));
        }
        if prefix != 0 && namespace == 0 {
            let name = legal::excerpt(self.spell(surrogate));
            return Err(Error::malformed(format_args!(
                "{name} has a prefix but no namespace name"
            )));
        }
        Ok(surrogate)
    }

    /// The surrogate for `name`, whose parts are appended if they are new.
    pub(super) fn intern_parts(&mut self, name: Name<'_>) -> Result<Surrogate> {
        let prefix = self.intern(Table::Prefix, name.prefix)?;
        let namespace = self.intern(Table::NamespaceName, name.namespace)?;
        let local = self.intern(Table::LocalName, name.local)?;
        self.surrogate([prefix, namespace, local])
    }

    #[inline(always)]
    pub(super) fn spell(&self, name: Surrogate) -> Name<'_> {
        Name {
            prefix: self.text(Table::Prefix, name.prefix),
            namespace: self.text(Table::NamespaceName, name.namespace),
            local: self.text(Table::LocalName, name.local),
        }
    }

    #[inline(always)]
    pub(super) fn name(&self, role: Role, index: u32) -> Option<Surrogate> {
        let own = self.own.names[role as usize].get(index);
        own.or_else(|| self.base.as_ref()?.names[role as usize].get(index))
    }

    /// The surrogate of `name`, with its lowest index.
    pub(super) fn find_name(&self, role: Role, name: Name<'_>) -> Option<Surrogate> {
        let part =
            |table, text: &str| if text.is_empty() { Some(0) } else { self.find(table, text) };
        let parts = [
            part(Table::Prefix, name.prefix)?,
            part(Table::NamespaceName, name.namespace)?,
            part(Table::LocalName, name.local)?,
        ];
        self.name(role, self.find_surrogate(role, Surrogate::new(parts))?)
    }

    /// The lowest index of `name`.
    #[inline(always)]
    pub(super) fn find_surrogate(&self, role: Role, name: Surrogate) -> Option<u32> {
        if let Some(base) = &self.base
            && let Some(index) = base.find_name(role, name)
        {
            return Some(index);
        }
        self.own.find_name(role, name)
    }

    /// Appends a name and gives its index, unless the table is full or a part has no index (7.16).
    pub(super) fn push_name(&mut self, role: Role, name: Surrogate) -> Result<Option<u32>> {
        let index = self.own.names[role as usize].next();
        if index > CAP || name.parts().iter().any(|&part| part > CAP) {
            return Ok(None);
        }
        self.charge(ENTRY_COST)?;
        if self.purpose == Purpose::Writing && self.find_surrogate(role, name).is_none() {
            match self.own.strings[Table::LocalName as usize].entry_mut(name.local) {
                Some(entry) if role == Role::Element && entry.element == 0 => entry.element = index,
                _ => {
                    let key = name.key();
                    self.own.names[role as usize].index.insert(Key::new(key.as_flattened()), index);
                }
            }
        }
        self.own.names[role as usize].entries.push(Surrogate { index, ..name });
        Ok(Some(index))
    }

    /// Makes room for `count` element names of a usual length.
    pub(super) fn reserve_element_names(&mut self, count: usize) {
        let locals = &mut self.own.strings[Table::LocalName as usize];
        locals.arena.reserve(count * 12);
        locals.entries.reserve(count);
        self.own.names[Role::Element as usize].entries.reserve(count);
    }

    /// What an element name would be whose local name is new and has `length` bytes, if the tables
    /// have room for it.
    #[inline(always)]
    pub(super) fn next_element_name(&self, parts: [u32; 2], length: usize) -> Option<Surrogate> {
        let ([prefix, namespace], local) = (parts, self.own.of(Table::LocalName).next());
        let index = self.own.names[Role::Element as usize].next();
        let has_room = prefix.max(namespace).max(local).max(index) <= CAP
            && length + 2 * ENTRY_COST <= self.limit - self.memory;
        (has_room && length > 0).then_some(Surrogate { prefix, namespace, local, index })
    }

    /// Appends what [`next_element_name`](Self::next_element_name) gave, with its local name.
    #[inline(always)]
    pub(super) fn push_element_name(
        &mut self,
        name: Surrogate,
        local: &str,
        key: Key<'_>,
    ) -> Result<()> {
        self.append(Table::LocalName, local, None)?;
        self.make_findable(Table::LocalName, key, name.local);
        if let Some(entry) = self.own.strings[Table::LocalName as usize].entries.last_mut() {
            entry.element = name.index;
        }
        self.own.names[Role::Element as usize].entries.push(name);
        self.charge(ENTRY_COST)
    }

    /// [`push_name`](Self::push_name) for an entry of a vocabulary, which must get an index.
    pub(super) fn push_listed_name(&mut self, role: Role, name: Surrogate) -> Result<u32> {
        self.push_name(role, name)?.ok_or_else(|| full(role.title()))
    }
}

#[inline(never)]
fn find_inherited(base: &Layer, table: Table, key: Key<'_>) -> Option<u32> {
    base.of(table).find(key)
}

#[cold]
pub(super) fn missing(title: &str, index: u32) -> Error {
    Error::malformed(format_args!("the {title} table has no entry {index}"))
}

#[cold]
fn full(title: &str) -> Error {
    Error::malformed(format_args!("the {title} table is full"))
}
