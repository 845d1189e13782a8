//! Records the usual kind of document for a typed decoder, in one pass that copies no string.
//!
//! That kind has only elements, declarations, attributes, and text in UTF-8 or a built-in algorithm.
//! Its tables here refer to the input and to the external vocabulary. At anything else, and at any
//! doubt about a fault or a limit, this gives `None`, and the general reader starts again.
//! The recording checks the characters of a text when it is read.

use alloc::string::String;

use super::lent::{Cursor, LentTables, Name};
use super::spaces::Spaces;
use crate::Options;
use crate::fi::document::tables::{Role, Table};
use crate::fi::document::{algorithms, forms};
use crate::xml::read::{Kind, Lent, Recording};

/// Up to this many attributes of an element are compared with each other.
const FEW: usize = 16;

/// Records the document at the start of `input`, and gives its length.
pub(crate) fn skim<'a>(
    input: &'a [u8],
    options: &'a Options,
    recording: &mut Recording<'a>,
) -> Option<usize> {
    let mut cursor = Cursor::new(input);
    let base = match cursor.rest.strip_prefix(&forms::MAGIC)? {
        [0, rest @ ..] => {
            cursor.rest = rest;
            None
        }
        // An initial vocabulary that is only an external one (C.2.3, C.2.5).
        [0x20, 0x10, 0, first @ ..0x80, rest @ ..] => {
            cursor.rest = rest;
            let uri = str::from_utf8(cursor.string(&forms::LENGTH_2, *first)?.octets()).ok()?;
            (uri.len() <= options.max_table_memory).then_some(())?;
            Some(&*options.fi.vocabulary(uri)?.0)
        }
        _ => return None,
    };
    let mut skimmer = Skimmer {
        tables: LentTables::new(base, options),
        spaces: Spaces::new(),
        recording,
        lent: 0,
        continued: 0,
    };
    let length = skimmer.document(cursor, options.max_element_depth)?;
    let Skimmer { tables, spaces, lent, .. } = skimmer;
    tables.is_within_memory().then_some(())?;
    recording.finish_lending(spaces.into_list(), lent).map(|()| length)
}

/// A chunk of one octet takes a whole event here. The general reader joins adjacent chunks, so it
/// gets the documents that have more of them than this.
const MAX_CONTINUED: usize = 1024;

struct Skimmer<'a, 'r> {
    tables: LentTables<'a>,
    spaces: Spaces<'a>,
    recording: &'r mut Recording<'a>,
    /// The bytes of the qualified names and texts that have been lent to the recording.
    lent: usize,
    /// How many chunks have come straight after another.
    continued: usize,
}

impl<'a> Skimmer<'a, '_> {
    fn document(&mut self, mut input: Cursor<'a>, max_depth: usize) -> Option<usize> {
        input.rest.first().filter(|&&first| first < 0x80)?;
        let mut depth = 0;
        loop {
            let (mut origin, mut first) = (input.offset(), input.octet()?);
            if first < 0x80 {
                depth += 1;
                (depth <= max_depth).then_some(())?;
                if first & 0x3F == forms::HAS_NAMESPACES {
                    input = self.declaring_element(input, depth)?;
                } else {
                    let name = self.element_name(&mut input, first)?;
                    self.recording.lend(Kind::Start, name.space, name.local, origin);
                }
                if first & forms::HAS_ATTRIBUTES == 0 {
                    continue;
                }
                input = self.attributes(input)?;
                (origin, first) = (input.offset(), input.octet()?);
                match first {
                    forms::END if input.is_at_terminator() => return None,
                    forms::END => continue,
                    forms::TWO_ENDS => self.end(&mut depth, origin),
                    _ => return None,
                }
            } else if first < 0xC0 {
                if self.recording.ends_in_characters() {
                    self.continued += 1;
                    (self.continued <= MAX_CONTINUED).then_some(())?;
                }
                if first < 0xA0 && first & forms::CHUNK_FORMAT != 0 {
                    input = self.encoded_chunk(input, first, origin)?;
                    continue;
                }
                let text = match first {
                    0xA0.. => self.tables.indexed(Table::Chunk, &mut input, &forms::INDEX_4, first),
                    _ => {
                        let text = input.string(&forms::LENGTH_7, first)?;
                        self.tables.literal(Table::Chunk, text, first & 0x10 != 0)
                    }
                }?;
                self.lend_text(Kind::Characters, text, origin);
                continue;
            } else if first == forms::END {
                self.end(&mut depth, origin);
                // Only a further child may follow padding.
                (depth > 0 && !input.is_at_terminator()).then_some(())?;
            } else if first == forms::TWO_ENDS {
                self.end(&mut depth, origin);
                if depth == 0 {
                    return Some(input.offset());
                }
                self.end(&mut depth, origin);
            } else {
                return None;
            }
            if depth == 0 {
                return (input.octet()? == forms::END).then(|| input.offset());
            }
        }
    }

    #[inline(always)]
    fn end(&mut self, depth: &mut usize, origin: usize) {
        self.spaces.leave(*depth);
        *depth -= 1;
        self.recording.lend(Kind::End, 0, Lent::EMPTY, origin);
    }

    #[inline(always)]
    fn lend_text(&mut self, kind: Kind, text: Lent<'a>, origin: usize) {
        self.lent = self.lent.saturating_add(text.length);
        self.recording.lend(kind, 0, text, origin);
    }

    #[inline(always)]
    fn name(&mut self, role: Role, input: &mut Cursor<'a>, first: u8) -> Option<Name<'a>> {
        let name = self.tables.name(role, input, first, &mut self.spaces)?;
        self.lent = self.lent.saturating_add(name.qualified_length);
        Some(name)
    }

    #[inline(always)]
    fn element_name(&mut self, input: &mut Cursor<'a>, first: u8) -> Option<Name<'a>> {
        self.name(Role::Element, input, first).filter(|name| self.spaces.is_bound(name.space))
    }

    /// Reads the declarations and the name of an element (C.3.4).
    #[inline(never)]
    fn declaring_element(&mut self, mut input: Cursor<'a>, depth: usize) -> Option<Cursor<'a>> {
        let start = self.recording.lend_later(input.offset());
        self.spaces.begin_declarations(depth);
        loop {
            let (origin, first) = (input.offset(), input.octet()?);
            (first & !3 == forms::NAMESPACE).then_some(())?;
            let parts = self.tables.prefix_and_namespace(&mut input, first)?;
            let space = self.tables.space(parts, &mut self.spaces)?;
            let (prefix, uri) = self.spaces.declare(space)?;
            self.tables.count_declaration(&input, prefix.len() + uri.len())?;
            let (space, local) = match prefix {
                "" => (Spaces::NONE, "xmlns"),
                _ => (Spaces::XMLNS, prefix),
            };
            let colon = usize::from(!prefix.is_empty());
            self.lent = self.lent.saturating_add("xmlns".len() + colon + prefix.len());
            self.recording.lend(Kind::Attribute, space, local.into(), origin);
            self.lend_text(Kind::Value, uri.into(), origin);
            if let [forms::END, first @ ..0x40, rest @ ..] = input.rest {
                input.rest = rest;
                let name = self.element_name(&mut input, *first)?;
                return self.recording.name_start(start, name.space, name.local).map(|()| input);
            }
        }
    }

    /// Reads attributes, up to their terminator (C.4).
    #[inline(never)]
    fn attributes(&mut self, mut input: Cursor<'a>) -> Option<Cursor<'a>> {
        let mut seen = [(&[][..], ""); FEW];
        for count in 0..FEW {
            let (origin, first) = (input.offset(), input.octet().filter(|&it| it < 0x80)?);
            let name = self.name(Role::Attribute, &mut input, first)?;
            let expanded = (name.local.octets(), self.spaces.of_attribute(name.space)?);
            (expanded != (&b"xmlns"[..], "") && !seen[..count].contains(&expanded)).then_some(())?;
            seen[count] = expanded;
            let table = Table::AttributeValue;
            let value = match input.octet()? {
                forms::EMPTY => Lent::EMPTY,
                first @ 0x80.. => self.tables.indexed(table, &mut input, &forms::INDEX_2, first)?,
                first if first & 0x30 == 0 => {
                    let text = input.string(&forms::LENGTH_5, first)?;
                    self.tables.literal(table, text, first & 0x40 != 0)?
                }
                _ => return None,
            };
            self.recording.lend(Kind::Attribute, name.space, name.local, origin);
            self.lend_text(Kind::Value, value, origin);
            if input.is_at_terminator() {
                return Some(input);
            }
        }
        None
    }

    /// Reads a chunk that stays out of the table, in a built-in algorithm whose text is at most a
    /// few times as long (C.20).
    #[inline(never)]
    fn encoded_chunk(
        &mut self,
        mut input: Cursor<'a>,
        first: u8,
        origin: usize,
    ) -> Option<Cursor<'a>> {
        let second = input.octet()?;
        let algorithm = u32::from(second >> 2) + 1;
        (first == 0x8C && algorithm < algorithms::CDATA && algorithm != algorithms::BOOLEAN)
            .then_some(())?;
        let (octets, mut text) = (input.string(&forms::LENGTH_7, second)?.octets(), String::new());
        algorithms::decode(algorithm, octets, &mut text).ok()?;
        self.recording.characters(&text, origin).ok().map(|()| input)
    }
}
