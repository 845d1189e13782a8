//! The sink that writes a Fast Infoset document.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::digits::{self, Radix};
use crate::fi::document::{self, Data, Event, SchemaWriter, StaticName, Writer};
use crate::xml::read::stream::{Item, read_element};
use crate::xml::scan::legal_text;
use crate::xml::write::{ForeignCharacter, Name, Namespace, Prefixes, Sink};
use crate::{Options, Result};

/// Passes an encoder's items to a [`SchemaWriter`], which keeps its first error for the end.
///
/// Attributes wait until their element has all its declarations, which the format puts first. Text
/// that comes in small pieces waits so that it is one chunk.
pub(super) struct DocumentSink<'a> {
    writer: SchemaWriter<'a>,
    options: &'a Options,
    /// Of reading what is relayed.
    outcome: Result<()>,
    prefixes: Prefixes,
    attributes: Attributes,
    text: Vec<u8>,
    /// Whether there may be attributes or text to write.
    is_waiting: bool,
}

/// Attributes that are yet to be written.
#[derive(Default)]
struct Attributes {
    /// Prefixes, namespace names, local names and values.
    parts: Vec<[Range<usize>; 4]>,
    strings: String,
}

impl Attributes {
    fn push(&mut self, strings: [&str; 4]) {
        self.parts.push(strings.map(|string| {
            let start = self.strings.len();
            self.strings.push_str(string);
            start..self.strings.len()
        }));
    }

    fn write(&mut self, writer: &mut Writer<'_>) {
        let _ = self.parts.drain(..).try_for_each(|part| {
            let [prefix, uri, local, value] = part.map(|range| &self.strings[range]);
            writer.attribute(document::Name::new(prefix, uri, local), value)
        });
        self.strings.clear();
    }
}

impl<'a> DocumentSink<'a> {
    #[inline]
    pub(super) fn new(output: &'a mut Vec<u8>, options: &'a Options) -> Result<Self> {
        Ok(Self {
            writer: SchemaWriter::new(output, options)?,
            options,
            outcome: Ok(()),
            prefixes: Prefixes::default(),
            attributes: Attributes::default(),
            text: Vec::new(),
            is_waiting: false,
        })
    }

    #[inline]
    pub(super) fn finish(self) -> Result<()> {
        self.outcome?;
        self.writer.general.finish()
    }

    /// Writes what waits, and then lets `write` go on.
    fn then(&mut self, write: impl FnOnce(&mut Writer<'a>) -> Result<()>) {
        self.flush();
        let _ = write(&mut self.writer.general);
    }

    #[inline(always)]
    fn flush(&mut self) {
        if self.is_waiting {
            self.write_waiting();
        }
    }

    #[inline(never)]
    fn write_waiting(&mut self) {
        self.is_waiting = false;
        self.attributes.write(&mut self.writer.general);
        if !self.text.is_empty() {
            let written = self.writer.text(&self.text, || false);
            debug_assert!(written.is_ok(), "text is checked before it waits");
            self.text.clear();
        }
    }

    /// The name comes in parts, so that they are passed in registers.
    #[inline(never)]
    fn start_element(&mut self, local: &'static str, uri: &'static str, prefix: &Option<&str>) {
        if self.is_waiting || self.writer.quick_start(StaticName { uri, local }).is_none() {
            self.start_slowly(local, uri, prefix);
        }
    }

    #[inline(never)]
    fn start_slowly(&mut self, local: &'static str, uri: &'static str, prefix: &Option<&str>) {
        self.flush();
        if self.writer.try_start(StaticName { uri, local }).is_some() {
            return;
        }
        let (prefix, is_new) = match uri {
            "" => ("", false),
            _ => self.prefixes.bind(Namespace { uri, prefix: *prefix }, self.writer.depth() + 1),
        };
        if is_new {
            let _ = self.writer.general.namespace(prefix, uri);
        }
        self.writer.start(prefix, StaticName { uri, local });
    }

    #[inline(never)]
    fn end_element(&mut self) {
        if self.is_waiting || self.writer.quick_end().is_none() {
            self.end_slowly();
        }
    }

    #[inline(never)]
    fn end_slowly(&mut self) {
        self.prefixes.leave(self.writer.depth());
        self.then(Writer::end);
    }

    /// Adds text after something that waits.
    #[inline(never)]
    fn later_characters(&mut self, utf8: &[u8]) -> Result<(), ForeignCharacter> {
        self.token(legal_text(utf8).ok_or(ForeignCharacter)?.as_bytes());
        Ok(())
    }

    /// Takes back the text from `start` on, and writes `data` for it, if its `length` octets make a
    /// smaller chunk.
    fn compact(&mut self, start: usize, data: Data<'_>, length: usize) {
        if is_smaller(length, self.text.len() - start) {
            self.text.truncate(start);
            self.then(|writer| writer.data(data));
        }
    }
}

impl Sink for DocumentSink<'_> {
    #[inline(always)]
    fn start(&mut self, name: Name<'static>) {
        match name.namespace {
            Some(Namespace { uri, prefix }) => self.start_element(name.local, uri, &prefix),
            None => self.start_element(name.local, "", &None),
        }
    }

    #[inline(always)]
    fn end(&mut self, _: Name<'_>) {
        self.end_element();
    }

    fn attribute(&mut self, name: Name<'_>, utf8: &[u8]) -> Result<(), ForeignCharacter> {
        let value = legal_text(utf8).ok_or(ForeignCharacter)?;
        if let Some(namespace) = name.namespace {
            self.prefix(namespace);
        }
        let prefix = name.namespace.map_or("", |it| self.prefixes.bind(it, self.writer.depth()).0);
        self.attributes.push([prefix, name.uri().unwrap_or_default(), name.local, value]);
        self.is_waiting = true;
        Ok(())
    }

    fn prefix(&mut self, namespace: Namespace<'_>) -> &str {
        let (prefix, is_new) = self.prefixes.bind(namespace, self.writer.depth());
        if is_new {
            self.writer.declare_late(prefix, namespace.uri);
        }
        prefix
    }

    fn prefixes(&mut self) -> &mut Prefixes {
        &mut self.prefixes
    }

    fn characters(&mut self, utf8: &[u8]) -> Result<(), ForeignCharacter> {
        self.string(utf8, || false)
    }

    #[inline]
    fn string(
        &mut self,
        utf8: &[u8],
        is_plain: impl FnOnce() -> bool,
    ) -> Result<(), ForeignCharacter> {
        if self.is_waiting || utf8.is_empty() {
            return self.later_characters(utf8);
        }
        self.writer.text(utf8, is_plain)
    }

    fn token(&mut self, utf8: &[u8]) {
        self.text.extend_from_slice(utf8);
        self.is_waiting = true;
    }

    fn symbol(&mut self, local: &str) {
        self.then(|writer| writer.start(document::Name::local(local)).and_then(|()| writer.end()));
    }

    fn comment(&mut self, content: &str) {
        self.then(|writer| writer.event(Event::Comment(content)));
    }

    fn instruction(&mut self, target: &str, content: &str) {
        self.then(|writer| writer.event(Event::Instruction { target, content }));
    }

    fn relay(&mut self, xml: &str) {
        let result = read_element(xml, self.options, &mut |item| {
            self.relay_item(item);
            Ok(())
        });
        if self.outcome.is_ok() {
            self.outcome = result;
        }
    }

    fn is_empty(&self) -> bool {
        self.writer.is_in_tag() && self.text.is_empty()
    }

    fn octets(&mut self, octets: &[u8], radix: Radix) {
        let (data, spelled) = match radix {
            Radix::Hex => (Data::Hex(octets), octets.len() * 2),
            Radix::Base64 => (Data::Base64(octets), octets.len().div_ceil(3) * 4),
        };
        match is_smaller(octets.len(), spelled) {
            true => self.then(|writer| writer.data(data)),
            false => radix.spell(octets, |digits| self.token(digits)),
        }
    }

    fn integers(&mut self, numbers: &[i64]) {
        let start = self.text.len();
        for (index, &number) in numbers.iter().enumerate() {
            self.token(if index == 0 { b"" } else { b" " });
            self.token(digits::decimal(number, &mut [0; _]));
        }
        if let Some(shorts) = narrowed(numbers) {
            self.compact(start, Data::Shorts(&shorts), size_of_val(&*shorts));
        } else if let Some(ints) = narrowed(numbers) {
            self.compact(start, Data::Ints(&ints), size_of_val(&*ints));
        } else {
            self.compact(start, Data::Longs(numbers), size_of_val(numbers));
        }
    }

    /// Even one word is smaller as a bit.
    fn booleans(&mut self, values: &[bool]) {
        self.then(|writer| writer.data(Data::Booleans(values)));
    }
}

impl DocumentSink<'_> {
    /// A relayed element keeps its own prefixes and declarations.
    fn relay_item(&mut self, item: Item<'_>) {
        match item {
            Item::Start { name, declarations, attributes } => self.then(|writer| {
                for (prefix, uri) in declarations {
                    writer.namespace(prefix, uri)?;
                }
                writer.start(document::Name::new(name.prefix, name.namespace, name.local))?;
                attributes.iter().try_for_each(|(name, value)| {
                    let name = document::Name::new(name.prefix, name.namespace, name.local);
                    writer.attribute(name, value)
                })
            }),
            Item::Text(text) | Item::Cdata(text) => self.token(text.as_bytes()),
            Item::Comment(content) => self.comment(content),
            Item::Instruction(target, content) => self.instruction(target, content),
            Item::End(_) => self.then(Writer::end),
            // Only a document with a DTD has these.
            Item::Doctype | Item::Reference(..) => {}
        }
    }
}

fn narrowed<N: TryFrom<i64>>(numbers: &[i64]) -> Option<Vec<N>> {
    numbers.iter().map(|&number| number.try_into().ok()).collect()
}

/// Whether a chunk with `encoded` octets of an algorithm is smaller than one with `spelled` octets
/// of UTF-8. The algorithm's index takes one more (X.891 C.20, C.24).
fn is_smaller(encoded: usize, spelled: usize) -> bool {
    let with_length = |octets: usize| match octets {
        0..=2 => octets,
        3..=258 => octets + 1,
        _ => octets + 4,
    };
    1 + with_length(encoded) < with_length(spelled)
}
