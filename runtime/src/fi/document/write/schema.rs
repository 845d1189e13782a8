//! Writes the elements and text of a typed value, ahead of the general [`Writer`].
//!
//! The octets are those that the general one would write. This one can count on more: its names
//! are constants and valid, and all its output stays in memory.

use alloc::vec::Vec;
use core::ops::Range;

use super::addresses::{Addresses, StaticName};
use super::strings::Place;
use super::{MAX_CHUNK, State, Writer};
use crate::fi::document::forms::{self, Format};
use crate::fi::document::index::{Index, Key};
use crate::fi::document::spelled::SpelledNames;
use crate::fi::document::surrogate::Surrogate;
use crate::fi::document::tables::{CAP, ENTRY_COST, Role, Table};
use crate::fi::document::{Header, Name, legal};
use crate::xml::scan::{is_equal, legal_text};
use crate::xml::write::ForeignCharacter;
use crate::{Options, Result};

/// Most documents have fewer names, and fewer chunks that go in the table.
const USUAL: usize = 64;
/// Up to this length, a look at a text costs less than asking what is known of it.
const SHORT: usize = 32;

/// No method here fails for a fault of the document: [`Writer::finish`] gives the first of those.
pub(crate) struct SchemaWriter<'a> {
    /// Writes what has no quick way here. Text in UTF-8 never goes to it.
    pub(crate) general: Writer<'a>,
    names: Addresses,
    /// The latest namespace, and the indexes of its prefix and name.
    namespace: (&'static str, [u32; 2]),
    /// Where the latest name that follows declarations starts.
    name_start: usize,
    /// The document's own entries of [`Table::Chunk`], as places in the output.
    chunks: Vec<Range<usize>>,
    chunk_index: Index,
}

impl<'a> SchemaWriter<'a> {
    #[inline]
    pub(crate) fn new(output: &'a mut Vec<u8>, options: &Options) -> Result<Self> {
        let mut general =
            Writer::with_names(output, &Header::default(), options, SpelledNames::none())?;
        if options.fi.external().is_none() {
            general.tables.reserve_element_names(USUAL);
        }
        Ok(Self {
            general,
            names: Addresses::new(),
            namespace: ("", [0; 2]),
            name_start: 0,
            chunks: Vec::with_capacity(USUAL),
            chunk_index: Index::default(),
        })
    }

    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.general.scope.depth()
    }

    /// Whether the innermost element has no content yet.
    pub(crate) fn is_in_tag(&self) -> bool {
        matches!(self.general.state, State::Started | State::Attributes)
    }

    /// As [`try_start`](Self::try_start), in the usual case that takes no call.
    #[inline(always)]
    pub(crate) fn quick_start(&mut self, name: StaticName) -> Option<()> {
        let (known, writer) = (self.names.find(name).ok()?, &mut self.general);
        let index = u8::try_from(known.index).ok()?;
        writer.has_room_after_tag_or_child()?;
        writer.scope.try_enter(known)?;
        (writer.state, writer.is_half_ended) = (State::Started, false);
        writer.element_start = writer.out.len();
        forms::INDEX_3.write_small(&mut writer.out, index);
        Some(())
    }

    /// Ends an element that has neither declarations nor attributes to end, if that takes no call.
    #[inline(always)]
    pub(crate) fn quick_end(&mut self) -> Option<()> {
        let writer = &mut self.general;
        writer.has_room_after_tag_or_child()?;
        writer.scope.try_leave_plain()?;
        writer.state = State::Content;
        writer.terminate();
        Some(())
    }

    /// Starts an element whose namespace is in scope, or changes nothing and gives `None`.
    #[inline(always)]
    pub(crate) fn try_start(&mut self, name: StaticName) -> Option<()> {
        self.general.state.is_inside().then_some(())?;
        match self.names.find(name) {
            Ok(known) => self.general.start_by_index(known),
            Err(slot) => self.try_first_start(name.uri, name.local, slot),
        }
    }

    #[inline(always)]
    fn try_first_start(&mut self, uri: &'static str, local: &'static str, slot: u8) -> Option<()> {
        let [prefix, namespace] = match self.namespace {
            (latest, parts) if core::ptr::eq(latest, uri) => parts,
            _ if uri.is_empty() => [0; 2],
            (latest, parts) => (latest == uri).then_some(parts)?,
        };
        let (writer, key) = (&mut self.general, Key::new(local.as_bytes()));
        let name = match writer.tables.find_local_name(key) {
            Some(local) => {
                let mut name = Surrogate::new([prefix, namespace, local]);
                name.index = writer.tables.find_surrogate(Role::Element, name)?;
                writer.start_by_index(&name)?;
                name
            }
            None => writer.start_with_new_name([prefix, namespace], local, key)?,
        };
        self.names.insert(slot, StaticName { uri, local }, name);
        Some(())
    }

    /// Starts any element, after any declarations that the general writer has been given.
    pub(crate) fn start(&mut self, prefix: &str, name: StaticName) {
        // The declarations are yet to get their terminator.
        if self.general.state == State::Namespaces {
            self.name_start = self.general.out.len() + 1;
        }
        if self.general.general_start(Name::new(prefix, name.uri, name.local)).is_ok()
            && let Some(&started) = self.general.scope.innermost()
        {
            self.namespace = (name.uri, [started.prefix, started.namespace]);
            if let (Err(slot), 1..) = (self.names.find(name), started.index) {
                self.names.insert(slot, name, started);
            }
        }
    }

    /// Declares a namespace on the element just started, which has no attribute yet. The format
    /// puts that before its name, whose prefix and namespace name are already in their tables.
    pub(crate) fn declare_late(&mut self, prefix: &str, uri: &str) {
        let writer = &mut self.general;
        if writer.state != State::Started {
            writer.fail(writer.misplaced("a namespace declaration"));
            return;
        }
        let name = writer.out.split_off(self.name_start.max(writer.element_start));
        if self.name_start > writer.element_start {
            writer.out.pop();
            writer.state = State::Namespaces;
        }
        writer.scope.step_out();
        if writer.namespace(prefix, uri).is_ok() {
            writer.scope.step_in();
            writer.out.push(forms::END);
            (writer.state, self.name_start) = (State::Started, writer.out.len());
            writer.out.extend_from_slice(&name);
        }
    }

    /// Writes text that is not empty. `is_plain` may tell that it is ASCII which XML allows.
    #[inline(always)]
    pub(crate) fn text(
        &mut self,
        utf8: &[u8],
        is_plain: impl FnOnce() -> bool,
    ) -> Result<(), ForeignCharacter> {
        let is_usual = utf8.len() <= MAX_CHUNK && !self.general.is_utf16;
        if is_usual && (utf8.len() <= SHORT && legal::is_plain(utf8) || is_plain()) {
            self.chunk(utf8, utf8.len() < self.general.indexing.text);
            return Ok(());
        }
        self.other_text(utf8)
    }

    #[inline(never)]
    fn other_text(&mut self, utf8: &[u8]) -> Result<(), ForeignCharacter> {
        let mut text = legal_text(utf8).ok_or(ForeignCharacter)?;
        if self.general.is_utf16 {
            // The output does not have the text then, so the general writer has the table.
            let _ = self.general.text(text);
            return Ok(());
        }
        while !text.is_empty() {
            let chunk;
            (chunk, text) = text.split_at(text.floor_char_boundary(MAX_CHUNK));
            self.chunk(chunk.as_bytes(), self.general.is_wanted(Table::Chunk, chunk, false));
        }
        Ok(())
    }

    #[inline(never)]
    fn chunk(&mut self, utf8: &[u8], is_wanted: bool) {
        if let Err(error) = self.write_chunk(utf8, is_wanted) {
            self.general.fail(error);
        }
    }

    #[inline(always)]
    fn write_chunk(&mut self, utf8: &[u8], is_wanted: bool) -> Result<()> {
        let (writer, place) = (&mut self.general, Place::of(Table::Chunk));
        writer.begin_child("text", &[])?;
        // The general table stays empty. It gives the vocabulary's first free index and longest entry.
        let table = writer.tables.own().of(Table::Chunk);
        let (first, may_be_inherited) = (table.first, utf8.len() <= table.longest);
        if !is_wanted && !may_be_inherited {
            // Without room for the items after it, a long text would be copied again.
            writer.out.reserve(utf8.len() + utf8.len() / 8);
            return place.literal(&mut writer.out, false, Format::Utf8, utf8);
        }
        let key = Key::new(utf8);
        let is_it = |index: u32| {
            let range = self.chunks.get(index.wrapping_sub(first) as usize);
            range.and_then(|it| writer.out.get(it.clone())).is_some_and(|it| is_equal(it, utf8))
        };
        let mut found = self.chunk_index.find(key, is_it);
        if found.is_none() && may_be_inherited {
            found = writer.tables.find_key(Table::Chunk, key);
        }
        if let Some(index) = found {
            return place.by_index(&mut writer.out, index);
        }
        let index = first + self.chunks.len() as u32;
        let is_added = is_wanted && index <= CAP && writer.tables.has_spare(utf8.len());
        place.literal(&mut writer.out, is_added, Format::Utf8, utf8)?;
        if is_added {
            writer.tables.charge(utf8.len() + ENTRY_COST)?;
            self.chunks.push(writer.out.len() - utf8.len()..writer.out.len());
            self.chunk_index.insert(key, index);
        }
        Ok(())
    }
}

impl Writer<'_> {
    /// Whether this is inside an element with no attributes to end, and two octets need no growth.
    #[inline(always)]
    fn has_room_after_tag_or_child(&self) -> Option<()> {
        let has_room = self.out.capacity() - self.out.len() >= 2;
        (has_room && matches!(self.state, State::Started | State::Content)).then_some(())
    }

    /// Inside an element, starts one whose name is in the table, if it is allowed there.
    #[inline(always)]
    fn start_by_index(&mut self, name: &Surrogate) -> Option<()> {
        self.scope.try_enter(name)?;
        self.begin_start_tag();
        // No index is too large for its form.
        let _ = forms::INDEX_3.write(&mut self.out, 0, name.index.into());
        Some(())
    }

    /// The same for a local name that is in no table, if the tables have room for it.
    #[inline(always)]
    fn start_with_new_name(
        &mut self,
        [prefix, namespace]: [u32; 2],
        local: &str,
        key: Key<'_>,
    ) -> Option<Surrogate> {
        let name = self.tables.next_element_name([prefix, namespace], local.len())?;
        self.scope.try_enter(&name)?;
        self.begin_start_tag();
        let mut write = || {
            self.out
                .push(forms::ELEMENT_NAME | u8::from(prefix != 0) << 1 | u8::from(namespace != 0));
            for part in [prefix, namespace] {
                if part != 0 {
                    forms::INDEX_2.write(&mut self.out, 0x80, part.into())?;
                }
            }
            forms::LENGTH_2.write(&mut self.out, 0, local.len() as u64)?;
            self.out.extend_from_slice(local.as_bytes());
            self.tables.push_element_name(name, local, key)
        };
        if let Err(error) = write() {
            self.fail(error);
        }
        Some(name)
    }
}
