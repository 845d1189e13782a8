//! The source that is not text: the items of a document, which another parser has read.
//!
//! Here the reader's offsets are the indexes of events. Those of an error are traced back at the end.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::characters::{escape, with_line_feeds};
use super::scope::Space;
use super::{Attribute, Budget, Element, Held, Next, Path, Reader, Source, Tag};
use super::{escape_attribute, markup};
use crate::{Error, ErrorKind, Options, Result};

/// An element and all that is in it, or as much of that as could be read.
///
/// Whoever records has checked the names, that starts and ends pair up, and that no comment or
/// processing instruction holds what would end it.
pub(crate) struct Recording {
    events: Vec<Event>,
    /// The texts of the events, one after another.
    text: String,
    /// How long `text` may become.
    capacity: usize,
    max_expansion: usize,
    /// That of the run, before `text` is counted.
    budget: Budget,
}

#[derive(Clone, Copy)]
struct Event {
    kind: Kind,
    /// Where its text starts. That of the next event ends it.
    start: usize,
    /// Its offset in the input.
    origin: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// With a qualified name.
    Start,
    /// With a qualified name. It follows a start or a value, and may be a namespace declaration.
    Attribute,
    /// That of the attribute before it.
    Value,
    Characters,
    /// A comment or processing instruction, as XML spells it.
    Markup,
    End,
}

impl Recording {
    /// An empty recording, of an input of `length` bytes.
    pub(crate) fn new(length: usize, options: &Options, budget: Budget) -> Self {
        let budget = budget.earn(length, options.max_index_expansion);
        let (capacity, max_expansion) = (budget.room_to_record(options), options.max_expansion);
        Self { events: Vec::new(), text: String::new(), capacity, max_expansion, budget }
    }

    /// Starts an element. The prefix may be empty.
    pub(crate) fn start(&mut self, prefix: &str, local: &str, origin: usize) -> Result<()> {
        self.push(Kind::Start, &qualified(prefix, local), origin)
    }

    /// Adds an attribute to the element just started.
    pub(crate) fn attribute(
        &mut self,
        prefix: &str,
        local: &str,
        value: &str,
        origin: usize,
    ) -> Result<()> {
        check_characters(value, origin)?;
        self.push(Kind::Attribute, &qualified(prefix, local), origin)?;
        self.push(Kind::Value, &[value], origin)
    }

    /// Adds a namespace declaration to the element just started.
    pub(crate) fn declaration(&mut self, prefix: &str, uri: &str, origin: usize) -> Result<()> {
        match prefix {
            "" => self.attribute("", "xmlns", uri, origin),
            _ => self.attribute("xmlns", prefix, uri, origin),
        }
    }

    pub(crate) fn characters(&mut self, text: &str, origin: usize) -> Result<()> {
        check_characters(text, origin)?;
        match self.events.last() {
            Some(last) if last.kind == Kind::Characters => self.append(&[text], origin),
            _ => self.push(Kind::Characters, &[text], origin),
        }
    }

    /// Adds a comment, with the line ends that a reader of its XML text would see.
    pub(crate) fn comment(&mut self, content: &str, origin: usize) -> Result<()> {
        check_characters(content, origin)?;
        self.push(Kind::Markup, &["<!--", &with_line_feeds(content), "-->"], origin)
    }

    /// Adds a processing instruction, with the content that a reader of its XML text would see.
    pub(crate) fn instruction(&mut self, target: &str, content: &str, origin: usize) -> Result<()> {
        check_characters(content, origin)?;
        let content = &*with_line_feeds(content.trim_ascii_start());
        let space = if content.is_empty() { "" } else { " " };
        self.push(Kind::Markup, &["<?", target, space, content, "?>"], origin)
    }

    /// Ends the innermost element.
    pub(crate) fn end(&mut self, origin: usize) -> Result<()> {
        self.push(Kind::End, &[], origin)
    }

    fn push(&mut self, kind: Kind, pieces: &[&str], origin: usize) -> Result<()> {
        let start = self.text.len();
        self.append(pieces, origin)?;
        self.events.push(Event { kind, start, origin });
        Ok(())
    }

    fn append(&mut self, pieces: &[&str], origin: usize) -> Result<()> {
        if pieces.iter().map(|piece| piece.len()).sum::<usize>() > self.capacity - self.text.len() {
            let what = "the text that the document expands to";
            return Err(Error::limit(what, "max_expansion", self.max_expansion).at(origin));
        }
        self.text.extend(pieces.iter().copied());
        Ok(())
    }

    /// Lets `read` read the element. It gets [`ErrorKind::Incomplete`] where the recording stops
    /// short. An error has its offset in the input.
    pub(crate) fn play<T>(
        &self,
        options: &Options,
        read: impl FnOnce(Reader<'_>) -> Result<T>,
    ) -> Result<T> {
        read(self.reader(options)).map_err(|error| {
            error.at(0).moved(|index| {
                self.events.get(index).or(self.events.last()).map_or(0, |event| event.origin)
            })
        })
    }

    fn reader<'a>(&'a self, options: &'a Options) -> Reader<'a> {
        let mut reader = Reader::new(&[], 0, options, Path::Literal, self.budget);
        reader.budget.recorded += self.text.len();
        reader.source = Source::Recording(self);
        reader.go_to(0);
        reader
    }

    fn event(&self, index: usize) -> Result<(Kind, &str)> {
        let stopped =
            || Error::new(ErrorKind::Incomplete, "the document is not finished").at(index);
        let event = self.events.get(index).ok_or_else(stopped)?;
        let end = self.events.get(index + 1).map_or(self.text.len(), |next| next.start);
        Ok((event.kind, self.text.get(event.start..end).unwrap_or_default()))
    }

    /// The character data from `index` up to a start or an end, and the index of that.
    pub(super) fn characters_at(&self, mut index: usize) -> Result<(Cow<'_, str>, usize)> {
        let mut data = Cow::Borrowed("");
        loop {
            match self.event(index)? {
                (Kind::Characters, text) if data.is_empty() => data = text.into(),
                (Kind::Characters, text) => data.to_mut().push_str(text),
                (Kind::Markup, _) => {}
                _ => return Ok((data, index)),
            }
            index += 1;
        }
    }

    /// The index of the event that started `element`.
    pub(super) fn index_of(&self, element: Element<'_>) -> usize {
        let start = element.0.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        self.events.partition_point(|event| event.start <= start).saturating_sub(1)
    }

    /// The element that takes the events from `start` to `end`, as XML text.
    pub(super) fn spell(&self, start: usize, end: usize) -> Result<String> {
        let (mut xml, mut open, mut is_in_tag) = (String::new(), Vec::new(), false);
        for index in start..end {
            let (kind, text) = self.event(index)?;
            if is_in_tag && matches!(kind, Kind::Start | Kind::Characters | Kind::Markup) {
                xml.push('>');
            }
            match kind {
                Kind::Start => {
                    xml.extend(["<", text]);
                    open.push(text);
                }
                Kind::Attribute => xml.extend([" ", text]),
                Kind::Value => escape_attribute(&mut xml, text),
                Kind::Characters => text.chars().for_each(|character| escape(&mut xml, character)),
                Kind::Markup => xml.push_str(text),
                Kind::End => match open.pop() {
                    Some(name) if !is_in_tag => xml.extend(["</", name, ">"]),
                    _ => xml.push_str("/>"),
                },
            }
            is_in_tag = matches!(kind, Kind::Start | Kind::Attribute | Kind::Value);
        }
        Ok(xml)
    }
}

impl<'a> Reader<'a> {
    /// As [`Self::peek`], when nothing is held.
    pub(super) fn next_recorded(&mut self, recording: &'a Recording) -> Result<Next> {
        let (text, start) = recording.characters_at(self.offset())?;
        if self.is_data(&text) {
            return Ok(Next::Text);
        }
        self.go_to(start);
        let (Kind::Start, name) = recording.event(start)? else { return Ok(Next::End) };
        self.written.clear();
        let mut end = start + 1;
        while let (Kind::Attribute, name) = recording.event(end)? {
            let ((prefix, local), value) = (split(name), recording.event(end + 1)?.1.into());
            self.written.push(Attribute { prefix, space: Space::None, local, value, offset: end });
            end += 2;
        }
        let (prefix, local) = split(name);
        let space = self.space_of_tag(prefix).map_err(|error| error.at(start))?;
        let (name, local) = (name.as_bytes(), local.as_bytes());
        self.tag = Tag { name, local, space, start, end, is_empty: false };
        self.hold(Held::Start);
        Ok(Next::Start)
    }
}

fn qualified<'n>(prefix: &'n str, local: &'n str) -> [&'n str; 3] {
    [prefix, if prefix.is_empty() { "" } else { ":" }, local]
}

fn split(name: &str) -> (&str, &str) {
    name.split_once(':').unwrap_or(("", name))
}

fn check_characters(text: &str, origin: usize) -> Result<()> {
    markup::check_characters(text, 0).map_err(|error| error.relocated(Some(origin)))
}
