//! The vocabulary tables of one document (X.891 8).
//!
//! A document's entries are a layer over those of its external vocabulary, which is never copied.
//! Index 0 stands for the empty string or an absent part.

use alloc::sync::Arc;

use super::alphabet::Alphabet;
use super::layer::{Entry, Layer};
use super::surrogate::Surrogate;
use super::{Name, legal};
use crate::{Error, Result};

/// The highest index on the wire. Identifying strings go on being stored past it, unreachable, so
/// that every prefix and name has a number to be compared by.
pub(super) const CAP: u32 = 1 << 20;

/// What an entry counts for, on top of its text.
pub(super) const ENTRY_COST: usize = 32;

/// A table of strings (X.891 8).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// Prefixes, from index 2.
    Prefix,
    /// Namespace names, from index 2.
    NamespaceName,
    /// The local names of elements and attributes.
    LocalName,
    /// The targets of processing instructions, and the names of entities and notations.
    OtherNcName,
    /// System and public identifiers.
    OtherUri,
    /// Attribute values.
    AttributeValue,
    /// Chunks of text.
    Chunk,
    /// Comments, the content of processing instructions, and the XML version.
    OtherString,
    /// Restricted alphabets, each as its characters in order, from index 16.
    Alphabet,
    /// The URIs of encoding algorithms, from index 32.
    Algorithm,
}

impl Table {
    /// In the order of an initial vocabulary (C.2.5).
    pub(super) const ALL: [Self; 10] = [
        Self::Alphabet,
        Self::Algorithm,
        Self::Prefix,
        Self::NamespaceName,
        Self::LocalName,
        Self::OtherNcName,
        Self::OtherUri,
        Self::AttributeValue,
        Self::Chunk,
        Self::OtherString,
    ];

    /// Whether its strings are the non-identifying ones (7.14).
    pub(super) const fn holds_values(self) -> bool {
        matches!(self, Self::AttributeValue | Self::Chunk | Self::OtherString)
    }

    /// The entry with index 1, if it is built in (7.2.21, 7.2.22).
    const fn built_in(self) -> Option<&'static str> {
        match self {
            Self::Prefix => Some("xml"),
            Self::NamespaceName => Some("http://www.w3.org/XML/1998/namespace"),
            _ => None,
        }
    }

    /// The first index that is free, and the last (7.2.15, 7.2.18).
    const fn range(self) -> (u32, u32) {
        match self {
            Self::Prefix | Self::NamespaceName => (2, CAP),
            Self::Alphabet => (16, 256),
            Self::Algorithm => (32, 256),
            _ => (1, CAP),
        }
    }

    pub(super) const fn title(self) -> &'static str {
        match self {
            Self::Prefix => "PREFIX",
            Self::NamespaceName => "NAMESPACE NAME",
            Self::LocalName => "LOCAL NAME",
            Self::OtherNcName => "OTHER NCNAME",
            Self::OtherUri => "OTHER URI",
            Self::AttributeValue => "ATTRIBUTE VALUE",
            Self::Chunk => "CONTENT CHARACTER CHUNK",
            Self::OtherString => "OTHER STRING",
            Self::Alphabet => "RESTRICTED ALPHABET",
            Self::Algorithm => "ENCODING ALGORITHM",
        }
    }
}

/// A table of names (8.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Element,
    Attribute,
}

impl Role {
    pub(super) const ALL: [Self; 2] = [Self::Element, Self::Attribute];

    pub(super) const fn title(self) -> &'static str {
        match self {
            Self::Element => "ELEMENT NAME",
            Self::Attribute => "ATTRIBUTE NAME",
        }
    }
}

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
            own.strings[table as usize].first =
                base.as_ref().map_or(table.range().0, |base| base.of(table).next());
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
        !self.is_full(table)
            && text.len() + ENTRY_COST <= (self.limit / 2).saturating_sub(self.memory)
    }

    #[inline]
    pub(super) fn is_full(&self, table: Table) -> bool {
        self.own.of(table).next() > table.range().1
    }

    #[inline(always)]
    pub(super) fn get(&self, table: Table, index: u32) -> Option<&str> {
        if let Some(text) = self.own.of(table).get(index) {
            return Some(text);
        }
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
        Some((entry.end - entry.start) as usize)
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

    #[inline]
    pub(super) fn find(&self, table: Table, text: &str) -> Option<u32> {
        if table.built_in() == Some(text) {
            return Some(1);
        }
        let inherited = self.base.as_ref().and_then(|base| base.of(table).find(text));
        inherited.or_else(|| self.own.of(table).find(text))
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
        self.append(table, text, known)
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
    pub(super) fn append(&mut self, table: Table, text: &str, known: Option<u32>) -> Result<u32> {
        self.charge(text.len().saturating_add(ENTRY_COST))?;
        let strings = &mut self.own.strings[table as usize];
        let (start, lowest) = (strings.arena.len() as u32, known.unwrap_or(strings.next()));
        strings.arena.push_str(text);
        strings.entries.push(Entry { start, end: strings.arena.len() as u32, lowest });
        if known.is_none() && (self.purpose == Purpose::Writing || !table.holds_values()) {
            strings.longest = strings.longest.max(text.len());
            strings.index.insert(text.as_bytes(), lowest);
        }
        Ok(lowest)
    }

    pub(super) fn alphabet(&self, index: u32) -> Option<&Alphabet> {
        self.layers().find_map(|layer| layer.alphabet(index))
    }

    /// The name with these lowest indexes.
    pub(super) fn surrogate(&self, [prefix, namespace, local]: [u32; 3]) -> Result<Surrogate> {
        let surrogate = Surrogate::new([prefix, namespace, local], 0);
        let name = self.spell(surrogate);
        if local == 0 {
            return Err(Error::malformed("a local name cannot be empty"));
        }
        if prefix != 0 && namespace == 0 {
            let name = legal::excerpt(name);
            return Err(Error::malformed(format_args!(
                "{name} has a prefix but no namespace name"
            )));
        }
        let length = name.prefix.len() + name.namespace.len() + name.local.len();
        Ok(Surrogate::new(surrogate.parts(), length))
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
            prefix: self.text(Table::Prefix, name.prefix()),
            namespace: self.text(Table::NamespaceName, name.namespace()),
            local: self.text(Table::LocalName, name.local()),
        }
    }

    #[inline(always)]
    pub(super) fn name(&self, role: Role, index: u32) -> Option<Surrogate> {
        let own = self.own.names[role as usize].get(index);
        own.or_else(|| self.base.as_ref()?.names[role as usize].get(index))
    }

    /// The index of `name`, and its surrogate.
    pub(super) fn find_name(&self, role: Role, name: Name<'_>) -> Option<(u32, Surrogate)> {
        let part =
            |table, text: &str| if text.is_empty() { Some(0) } else { self.find(table, text) };
        let parts = [
            part(Table::Prefix, name.prefix)?,
            part(Table::NamespaceName, name.namespace)?,
            part(Table::LocalName, name.local)?,
        ];
        let index = self.find_surrogate(role, Surrogate::new(parts, 0))?;
        Some((index, self.name(role, index)?))
    }

    fn find_surrogate(&self, role: Role, name: Surrogate) -> Option<u32> {
        self.layers().find_map(|layer| layer.names[role as usize].find(name))
    }

    /// Appends a name and gives its index, unless the table is full or a part has no index (7.16).
    pub(super) fn push_name(&mut self, role: Role, name: Surrogate) -> Result<Option<u32>> {
        let index = self.own.names[role as usize].next();
        if index > CAP || name.parts().iter().any(|&part| part > CAP) {
            return Ok(None);
        }
        self.charge(ENTRY_COST)?;
        if self.purpose == Purpose::Writing && self.find_surrogate(role, name).is_none() {
            self.own.names[role as usize].index.insert(name.key().as_flattened(), index);
        }
        self.own.names[role as usize].entries.push(name);
        Ok(Some(index))
    }

    /// [`push_name`](Self::push_name) for an entry of a vocabulary, which must get an index.
    pub(super) fn push_listed_name(&mut self, role: Role, name: Surrogate) -> Result<u32> {
        self.push_name(role, name)?.ok_or_else(|| full(role.title()))
    }
}

#[cold]
pub(super) fn missing(title: &str, index: u32) -> Error {
    Error::malformed(format_args!("the {title} table has no entry {index}"))
}

#[cold]
fn full(title: &str) -> Error {
    Error::malformed(format_args!("the {title} table is full"))
}
