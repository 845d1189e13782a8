//! The sink that writes a Fast Infoset document.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::digits::{self, Radix};
use crate::fi::document::{self, Data, Event, Header, Writer};
use crate::xml::read::stream::{Item, read_element};
use crate::xml::write::{ForeignCharacter, Name, Namespace, Prefixes, Sink, is_character};
use crate::{Options, Result};

/// Passes an encoder's items to a [`Writer`].
///
/// A start tag waits until it has all its declarations, which the format puts first. Text waits so
/// that a run of it is one chunk. The first error of the writer waits for [`Self::finish`].
pub(super) struct DocumentSink<'a> {
    writer: Writer<'a>,
    options: &'a Options,
    outcome: Result<()>,
    prefixes: Prefixes,
    depth: usize,
    tag: Tag,
    text: String,
}

/// A start tag that is yet to be written.
#[derive(Default)]
struct Tag {
    /// The element and then its attributes: prefix, namespace name, local name and value.
    parts: Vec<[Range<usize>; 4]>,
    strings: String,
}

impl Tag {
    fn push(&mut self, strings: [&str; 4]) {
        self.parts.push(strings.map(|string| {
            let start = self.strings.len();
            self.strings.push_str(string);
            start..self.strings.len()
        }));
    }

    fn write(&mut self, writer: &mut Writer<'_>) -> Result<()> {
        let result = self.parts.drain(..).enumerate().try_for_each(|(index, part)| {
            let [prefix, uri, local, value] = part.map(|range| &self.strings[range]);
            let name = document::Name::new(prefix, uri, local);
            if index == 0 { writer.start(name) } else { writer.attribute(name, value) }
        });
        self.strings.clear();
        result
    }
}

impl<'a> DocumentSink<'a> {
    pub(super) fn new(output: &'a mut Vec<u8>, options: &'a Options) -> Result<Self> {
        Ok(Self {
            writer: Writer::new(output, &Header::default(), options)?,
            options,
            outcome: Ok(()),
            prefixes: Prefixes::default(),
            depth: 0,
            tag: Tag::default(),
            text: String::new(),
        })
    }

    pub(super) fn finish(self) -> Result<()> {
        self.outcome?;
        self.writer.finish()
    }

    /// Writes what waits, and then lets `write` go on.
    fn then(&mut self, write: impl FnOnce(&mut Writer<'a>) -> Result<()>) {
        self.flush();
        let result = write(&mut self.writer);
        self.note(result);
    }

    fn flush(&mut self) {
        let mut result = self.tag.write(&mut self.writer);
        if !self.text.is_empty() {
            result = result.and_then(|()| self.writer.text(&self.text));
            self.text.clear();
        }
        self.note(result);
    }

    fn note(&mut self, result: Result<()>) {
        if self.outcome.is_ok() {
            self.outcome = result;
        }
    }

    /// Adds a name to the start tag, with its value if it is that of an attribute.
    fn push_name(&mut self, name: Name<'_>, value: &str) {
        if let Some(namespace) = name.namespace {
            self.prefix(namespace);
        }
        let prefix = name.namespace.map_or("", |it| self.prefixes.bind(it, self.depth).0);
        self.tag.push([prefix, name.uri().unwrap_or_default(), name.local, value]);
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
    fn start(&mut self, name: Name<'_>) {
        self.flush();
        self.depth += 1;
        self.push_name(name, "");
    }

    fn end(&mut self, _: Name<'_>) {
        self.then(Writer::end);
        self.prefixes.leave(self.depth);
        self.depth -= 1;
    }

    fn attribute(&mut self, name: Name<'_>, utf8: &[u8]) -> Result<(), ForeignCharacter> {
        self.push_name(name, checked(utf8)?);
        Ok(())
    }

    fn prefix(&mut self, namespace: Namespace<'_>) -> &str {
        let (prefix, is_new) = self.prefixes.bind(namespace, self.depth);
        if is_new && self.outcome.is_ok() {
            self.outcome = self.writer.namespace(prefix, namespace.uri);
        }
        prefix
    }

    fn prefixes(&mut self) -> &mut Prefixes {
        &mut self.prefixes
    }

    fn characters(&mut self, utf8: &[u8]) -> Result<(), ForeignCharacter> {
        self.text.push_str(checked(utf8)?);
        Ok(())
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
        self.note(result);
    }

    fn is_empty(&self) -> bool {
        !self.tag.parts.is_empty() && self.text.is_empty()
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
            Item::Start { name, declarations, attributes } => {
                self.flush();
                self.tag.push([name.prefix, name.namespace, name.local, ""]);
                for (prefix, uri) in declarations {
                    let result = self.writer.namespace(prefix, uri);
                    self.note(result);
                }
                for (name, value) in attributes {
                    self.tag.push([name.prefix, name.namespace, name.local, value]);
                }
            }
            Item::Text(text) | Item::Cdata(text) => self.text.push_str(text),
            Item::Comment(content) => self.comment(content),
            Item::Instruction(target, content) => self.instruction(target, content),
            Item::End(_) => self.then(Writer::end),
            // Only a document with a DTD has these.
            Item::Doctype | Item::Reference(..) => {}
        }
    }
}

fn checked(utf8: &[u8]) -> Result<&str, ForeignCharacter> {
    str::from_utf8(utf8).ok().filter(|text| text.chars().all(is_character)).ok_or(ForeignCharacter)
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
