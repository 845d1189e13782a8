//! The source that is not text: the items of a document, which another parser has read.
//!
//! Here the reader's offsets are the indexes of events. Those of an error are traced back at the end.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

use super::characters::{escape, with_line_feeds};
use super::scope::Space;
use super::{Attribute, Budget, Element, Held, Name, Next, Path, Reader, Source, Tag};
use super::{escape_attribute, markup};
use crate::xml::scan::{is_equal, is_plain, is_surely_legal, legal_text};
use crate::{Error, ErrorKind, Options, Result};

/// Most documents have fewer events.
const USUAL_EVENTS: usize = 512;

/// An element and all that is in it, or as much of that as could be read.
///
/// Whoever records has checked the names, that starts and ends pair up, and that no comment or
/// processing instruction holds what would end it.
///
/// A text is either copied and checked at once, or lent and checked when it is read. To a reader,
/// the recording stops at a lent text that XML does not allow.
pub(crate) struct Recording<'a> {
    events: Vec<Event<'a>>,
    /// The prefixes and namespace names of lent names.
    spaces: Vec<(&'a str, &'a str)>,
    /// The last of those that matched a namespace name of the schema, and that name.
    matched: Cell<(u8, &'static str)>,
    /// The texts that have been copied, one after another.
    text: String,
    /// How long `text` may become.
    capacity: usize,
    max_expansion: usize,
    /// That of the run, before `text` is counted.
    budget: Budget,
}

/// The first `length` octets of `from`. A short text is copied faster if others follow it.
#[derive(Clone, Copy)]
pub(crate) struct Lent<'a> {
    pub(crate) from: &'a [u8],
    pub(crate) length: usize,
}

impl<'a> Lent<'a> {
    pub(crate) const EMPTY: Self = Self { from: &[], length: 0 };

    #[inline(always)]
    pub(crate) fn octets(self) -> &'a [u8] {
        self.from.get(..self.length).unwrap_or_default()
    }
}

impl<'a> From<&'a str> for Lent<'a> {
    fn from(text: &'a str) -> Self {
        Self { from: text.as_bytes(), length: text.len() }
    }
}

#[derive(Clone, Copy)]
struct Event<'a> {
    kind: Kind,
    /// For a lent name, an index of `Recording::spaces`; the text is then its local part. Else 0.
    space: u8,
    /// A copied one has only its length until the recording is played.
    text: Lent<'a>,
    /// Its offset in the input.
    origin: usize,
}

impl Event<'_> {
    /// An element is known by the address of its start.
    #[inline(always)]
    fn element(&self) -> Element<'_> {
        Element(core::slice::from_ref(&self.space))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// With a name.
    Start,
    /// With a name. It follows a start or a value, and may be a namespace declaration.
    Attribute,
    /// That of the attribute before it.
    Value,
    Characters,
    /// A comment or processing instruction, as XML spells it.
    Markup,
    End,
}

impl<'a> Recording<'a> {
    /// An empty recording, of an input of `length` bytes.
    pub(crate) fn new(length: usize, options: &Options, budget: Budget) -> Self {
        let budget = budget.earn(length, options.max_index_expansion);
        let (capacity, max_expansion) = (budget.room_to_record(options), options.max_expansion);
        let events = Vec::with_capacity((length / 4).min(USUAL_EVENTS));
        Self {
            events,
            spaces: Vec::new(),
            matched: Cell::default(),
            text: String::new(),
            capacity,
            max_expansion,
            budget,
        }
    }

    /// Adds an event without a copy of its text. The namespace of a name must be in scope.
    #[inline(always)]
    pub(crate) fn lend(&mut self, kind: Kind, space: u8, text: Lent<'a>, origin: usize) {
        self.events.push(Event { kind, space, text, origin });
    }

    /// Whether the last event is character data.
    #[inline(always)]
    pub(crate) fn ends_in_characters(&self) -> bool {
        self.events.last().is_some_and(|last| last.kind == Kind::Characters)
    }

    /// Starts an element whose name is yet to be read, and gives the index for that.
    pub(crate) fn lend_later(&mut self, origin: usize) -> usize {
        self.lend(Kind::Start, 0, Lent::EMPTY, origin);
        self.events.len() - 1
    }

    /// Lends the name for [`Self::lend_later`].
    pub(crate) fn name_start(&mut self, index: usize, space: u8, local: Lent<'a>) -> Option<()> {
        self.events.get_mut(index).map(|start| (start.space, start.text) = (space, local))
    }

    /// Takes the spaces of the names that were lent, if the budget has `length` bytes for those and
    /// the other texts.
    pub(crate) fn finish_lending(
        &mut self,
        spaces: Vec<(&'a str, &'a str)>,
        length: usize,
    ) -> Option<()> {
        (length <= self.capacity - self.text.len()).then(|| {
            self.spaces = spaces;
            self.budget.recorded += length;
        })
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
        self.append(&[text], origin)?;
        match self.events.last_mut() {
            Some(last) if last.kind == Kind::Characters && last.text.from.is_empty() => {
                last.text.length += text.len();
            }
            _ => self.lend(Kind::Characters, 0, Lent { from: &[], length: text.len() }, origin),
        }
        Ok(())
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
        self.lend(kind, 0, Lent { from: &[], length: self.text.len() - start }, origin);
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
        mut self,
        options: &Options,
        read: impl FnOnce(Reader<'_>) -> Result<T>,
    ) -> Result<T> {
        let text = core::mem::take(&mut self.text);
        let mut played: Recording<'_> = self;
        played.place_copies(text.as_bytes());
        read(played.reader(options)).map_err(|error| {
            error.at(0).moved(|index| {
                played.events.get(index).or(played.events.last()).map_or(0, |event| event.origin)
            })
        })
    }

    fn place_copies(&mut self, mut copies: &'a [u8]) {
        self.budget.recorded += copies.len();
        for Event { text, .. } in &mut self.events {
            if copies.is_empty() {
                break;
            } else if text.from.is_empty() {
                text.from = copies;
                copies = copies.get(text.length..).unwrap_or_default();
            }
        }
    }

    fn reader(&'a self, options: &'a Options) -> Reader<'a> {
        let mut reader = Reader::new(&[], 0, options, Path::Literal, self.budget);
        reader.source = Source::Recording(self);
        reader.go_to(0);
        reader
    }

    #[inline]
    fn event(&self, index: usize) -> Result<&Event<'a>> {
        self.events.get(index).ok_or_else(|| stopped(index))
    }

    fn text(&self, index: usize) -> Result<&'a str> {
        legal_text(self.event(index)?.text.octets()).ok_or_else(|| stopped(index))
    }

    /// The prefix and local part of the name in an event.
    #[inline]
    fn name(&self, event: &Event<'a>) -> (&'a [u8], &'a [u8]) {
        let text = event.text.octets();
        match self.spaces.get(usize::from(event.space)) {
            Some((prefix, _)) if event.space != 0 => (prefix.as_bytes(), text),
            _ => match text.iter().position(|&octet| octet == b':') {
                Some(colon) => (&text[..colon], &text[colon + 1..]),
                None => (&[], text),
            },
        }
    }

    /// Whether `space` has the namespace name `uri`.
    #[inline(always)]
    fn is_in(&self, space: u8, uri: &'static str) -> bool {
        let (latest, its_uri) = self.matched.get();
        latest == space && core::ptr::eq(its_uri, uri) || self.compare(space, uri)
    }

    #[cold]
    fn compare(&self, space: u8, uri: &'static str) -> bool {
        let is_in = self.spaces.get(usize::from(space)).is_some_and(|space| space.1 == uri);
        if is_in {
            self.matched.set((space, uri));
        }
        is_in
    }

    /// As [`Self::name`], as text.
    fn name_at(&self, index: usize) -> (&'a str, &'a str) {
        let (prefix, local) = self.events.get(index).map(|it| self.name(it)).unwrap_or_default();
        (str::from_utf8(prefix).unwrap_or_default(), str::from_utf8(local).unwrap_or_default())
    }

    /// The prefix and local name of `element`.
    pub(super) fn name_of(&self, element: Element<'_>) -> (&'a [u8], &'a [u8]) {
        self.events.get(self.index_of(element)).map(|start| self.name(start)).unwrap_or_default()
    }

    /// The character data from `index` up to a start or an end, and the index of that.
    pub(super) fn characters_at(&self, mut index: usize) -> Result<(Cow<'a, str>, usize)> {
        let mut data = Cow::Borrowed("");
        loop {
            match self.event(index)?.kind {
                Kind::Characters if data.is_empty() => data = self.text(index)?.into(),
                Kind::Characters => data.to_mut().push_str(self.text(index)?),
                Kind::Markup => {}
                _ => return Ok((data, index)),
            }
            index += 1;
        }
    }

    /// The index of the event that started `element`.
    pub(super) fn index_of(&self, element: Element<'_>) -> usize {
        let offset = element.0.as_ptr().addr().saturating_sub(self.events.as_ptr().addr());
        offset / size_of::<Event<'_>>()
    }

    /// The element that takes the events from `start` to `end`, as XML text.
    pub(super) fn spell(&self, start: usize, end: usize) -> Result<String> {
        let (mut xml, mut open, mut is_in_tag) = (String::new(), Vec::new(), false);
        let name = |xml: &mut String, before, index| {
            let (prefix, local) = self.name_at(index);
            xml.extend([before].into_iter().chain(qualified(prefix, local)));
        };
        for index in start..end {
            let kind = self.event(index)?.kind;
            if is_in_tag && matches!(kind, Kind::Start | Kind::Characters | Kind::Markup) {
                xml.push('>');
            }
            match kind {
                Kind::Start => {
                    name(&mut xml, "<", index);
                    open.push(index);
                }
                Kind::Attribute => name(&mut xml, " ", index),
                Kind::Value => escape_attribute(&mut xml, self.text(index)?),
                Kind::Characters => self.text(index)?.chars().for_each(|it| escape(&mut xml, it)),
                Kind::Markup => xml.push_str(self.text(index)?),
                Kind::End => match open.pop() {
                    Some(start) if !is_in_tag => {
                        name(&mut xml, "</", start);
                        xml.push('>');
                    }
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
    pub(super) fn next_recorded(&mut self, recording: &'a Recording<'a>) -> Result<Next> {
        let mut start = self.offset();
        if !matches!(recording.event(start)?.kind, Kind::Start | Kind::End) {
            // Each optional component may look at the same text, so its pieces are not joined here.
            while let kind @ (Kind::Characters | Kind::Markup) = recording.event(start)?.kind {
                if kind == Kind::Characters && self.is_data(recording.text(start)?) {
                    return Ok(Next::Text);
                }
                start += 1;
            }
            self.go_to(start);
        }
        let event = recording.event(start)?;
        if event.kind != Kind::Start {
            return Ok(Next::End);
        }
        self.written.clear();
        let mut end = start + 1;
        while recording.event(end)?.kind == Kind::Attribute {
            let ((prefix, local), value) =
                (recording.name_at(end), recording.text(end + 1)?.into());
            self.written.push(Attribute { prefix, space: Space::None, local, value, offset: end });
            end += 2;
        }
        let (prefix, local) = recording.name(event);
        let space = self.space_of_tag(prefix).map_err(|error| error.at(start))?;
        self.tag = Tag { name: event.element().0, local, space, start, end, is_empty: false };
        self.hold(Held::Start);
        Ok(Next::Start)
    }

    /// The recording, the index of the next event, and the events from that on, if nothing is held.
    #[inline(always)]
    fn recorded(&self) -> Option<(&'a Recording<'a>, usize, &'a [Event<'a>])> {
        let (Held::At(index), Source::Recording(recording)) = (self.held, self.source) else {
            return None;
        };
        Some((recording, index, recording.events.get(index..)?))
    }

    /// As [`Self::open`], if an end comes next, or a lent start that needs no closer look.
    #[inline(always)]
    pub(super) fn open_recorded(&mut self, name: Name<'static>) -> Option<Option<Element<'a>>> {
        let (recording, index, [start, next, ..]) = self.recorded()? else { return None };
        if start.kind != Kind::Start || start.space == 0 {
            return (start.kind == Kind::End).then_some(None);
        }
        if start.text.length != name.local.len()
            || !is_equal(start.text.from.get(..name.local.len())?, name.local)
            || !recording.is_in(start.space, name.namespace.unwrap_or_default())
        {
            return Some(None);
        }
        (next.kind != Kind::Attribute).then(|| {
            self.held = Held::At(index + 1);
            self.depth += 1;
            Some(start.element())
        })
    }

    /// As [`Self::close`], if the end of an element without attributes comes next.
    #[inline(always)]
    pub(crate) fn close_recorded(&mut self) -> Option<()> {
        let (_, index, [end, next, ..]) = self.recorded()? else { return None };
        (end.kind == Kind::End && self.framed != self.depth).then(|| {
            self.held = Held::At(index + 1);
            // The literal way can then tell that there is no further child, without a call.
            self.rest = if next.kind == Kind::End { b"</" } else { &[] };
            self.depth -= 1;
        })
    }

    /// Reads all that is left of the element, if it is one recorded text and `accept` takes it. That
    /// must refuse whatever is no character of XML.
    #[inline(always)]
    pub(crate) fn recorded_text<T>(
        &mut self,
        accept: impl FnOnce(Lent<'a>) -> Option<T>,
    ) -> Option<T> {
        let (_, index, [text, end, ..]) = self.recorded()? else { return None };
        let value = (text.kind == Kind::Characters && end.kind == Kind::End)
            .then(|| accept(text.text))??;
        self.held = Held::At(index + 1);
        Some(value)
    }

    /// As [`Self::recorded_text`], for at most `most` octets of ASCII without control characters.
    #[inline(always)]
    pub(crate) fn recorded_short_text(&mut self, most: usize) -> Option<Lent<'a>> {
        self.recorded_text(
            #[inline(always)]
            |text| (text.length <= most && is_plain(text.octets())).then_some(text),
        )
    }
}

#[cold]
fn stopped(index: usize) -> Error {
    Error::new(ErrorKind::Incomplete, "the document is not finished").at(index)
}

fn qualified<'n>(prefix: &'n str, local: &'n str) -> [&'n str; 3] {
    [prefix, if prefix.is_empty() { "" } else { ":" }, local]
}

fn check_characters(text: &str, origin: usize) -> Result<()> {
    if is_surely_legal(text.as_bytes()) {
        return Ok(());
    }
    markup::check_characters(text, 0).map_err(|error| error.relocated(Some(origin)))
}
