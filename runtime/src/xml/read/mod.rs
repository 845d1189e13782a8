//! A pull reader of the XML infoset, which refuses what is not well-formed with namespaces.
//!
//! Its user sees elements, attributes and character data, and never the markup. There are two ways
//! through it. The [`general`] one takes tags from `xmlparser`, which is small, has no dependency
//! and no `unsafe`, needs no `std`, and can start at any place in a document. The [`literal`] one
//! goes ahead of it for what needs no tokenizer. That one sees only `Reader::rest`, which is empty
//! whenever the general one holds something. When the source is a `recording`, not text, it is empty
//! or is only the `</` of an end that comes next.

mod budget;
mod capture;
mod characters;
#[cfg(feature = "code-pages")]
mod code_page;
mod declarations;
mod document;
mod dtd;
mod encoding;
mod expand;
mod expansion;
mod fault;
mod general;
mod literal;
mod markup;
mod name;
#[cfg_attr(not(all(feature = "fi", feature = "std")), allow(dead_code))]
pub(crate) mod outline;
mod plain;
#[cfg_attr(not(feature = "fi"), allow(dead_code))]
mod recording;
mod scope;
#[cfg(feature = "fi")]
#[cfg_attr(not(feature = "std"), allow(dead_code, unused_imports))]
pub(crate) mod stream;
#[cfg(test)]
mod tests;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

pub(crate) use self::budget::Budget;
#[cfg(all(feature = "fi", feature = "std"))]
pub(crate) use self::characters::predefined;
pub(crate) use self::characters::{escape_attribute, is_blank, is_space, trim, with_line_feeds};
pub(crate) use self::document::{Path, read_document};
pub(crate) use self::literal::is_ascii_ncname;
pub(crate) use self::markup::is_ncname;
pub(crate) use self::name::{Excerpt, Name};
pub(crate) use self::recording::Recording;
#[cfg(feature = "fi")]
pub(crate) use self::recording::{Kind, Lent};
use self::scope::{Scope, Space};
use crate::{Error, Options, Result};

/// Reads one element and all that is in it.
pub(crate) struct Reader<'a> {
    source: Source<'a>,
    /// The text, if the source is that.
    input: &'a [u8],
    /// What follows, while nothing is held.
    rest: &'a [u8],
    held: Held,
    /// The start tag that is held, and its attributes with its namespace declarations.
    tag: Tag<'a>,
    written: Vec<Attribute<'a>>,
    /// How many elements are open.
    depth: usize,
    /// The depth of the last of `frames`, or 0.
    framed: usize,
    frames: Vec<Frame>,
    /// Those of all open elements.
    attributes: Vec<Attribute<'a>>,
    scope: Scope<'a>,
    options: &'a Options,
    /// Whether a carriage return in character data stands for itself, as in canonical XER.
    pub(crate) keeps_returns: bool,
    /// That of the run when the document began, with what this document has spent.
    pub(crate) budget: Budget,
}

/// What the reader takes its items from.
#[derive(Clone, Copy)]
enum Source<'a> {
    Text(Path),
    Recording(&'a Recording<'a>),
}

/// Where the reader is, if `Reader::rest` does not say.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    Nothing,
    /// At this offset.
    At(usize),
    /// Before `Reader::tag`.
    Start,
    /// Inside the empty-element tag that ends at this offset.
    Empty(usize),
}

#[derive(Clone, Copy, Default)]
struct Tag<'a> {
    /// What [`Element`] has.
    name: &'a [u8],
    local: &'a [u8],
    space: Space,
    start: usize,
    end: usize,
    is_empty: bool,
}

/// What an open element has beside its name. Most have no frame.
struct Frame {
    depth: usize,
    first_attribute: usize,
    first_binding: usize,
    is_claimed: bool,
    is_mixed: bool,
}

/// An element that has been entered, to be given back when it is left. In text, this is its name as
/// it is written.
#[derive(Clone, Copy)]
pub(crate) struct Element<'a>(&'a [u8]);

/// An attribute, with its value normalised.
pub(crate) struct Attribute<'a> {
    prefix: &'a str,
    space: Space,
    pub(crate) local: &'a str,
    pub(crate) value: Cow<'a, str>,
    pub(crate) offset: usize,
}

/// What comes next in an element, after any white space, comments and processing instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    Start,
    Text,
    End,
}

/// A place between the children of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Position(Held);

impl<'a> Reader<'a> {
    /// Starts at `offset`, where a start tag is.
    #[inline]
    fn new(
        input: &'a [u8],
        offset: usize,
        options: &'a Options,
        path: Path,
        budget: Budget,
    ) -> Self {
        let mut reader = Self {
            source: Source::Text(path),
            input,
            rest: &[],
            held: Held::Nothing,
            tag: Tag::default(),
            written: Vec::new(),
            depth: 0,
            framed: 0,
            frames: Vec::new(),
            attributes: Vec::new(),
            scope: Scope::default(),
            options,
            keeps_returns: false,
            budget,
        };
        reader.go_to(offset);
        reader
    }

    /// The offset of what comes next.
    #[inline]
    pub(crate) fn offset(&self) -> usize {
        match self.held {
            Held::Nothing => self.input.len() - self.rest.len(),
            Held::At(offset) => offset,
            Held::Start => self.tag.start,
            Held::Empty(end) => end.saturating_sub("/>".len()),
        }
    }

    /// The offset of the start tag of `element`.
    pub(crate) fn offset_of(&self, element: Element<'_>) -> usize {
        if let Source::Recording(recording) = self.source {
            return recording.index_of(element);
        }
        element.0.as_ptr().addr().saturating_sub(self.input.as_ptr().addr() + 1)
    }

    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    fn go_to(&mut self, offset: usize) {
        match self.source {
            Source::Text(Path::Literal) => {
                self.rest = self.input.get(offset..).unwrap_or_default();
                self.held = Held::Nothing;
            }
            #[cfg(test)]
            Source::Text(Path::General) => self.hold(Held::At(offset)),
            Source::Recording(_) => self.hold(Held::At(offset)),
        }
    }

    #[inline]
    fn hold(&mut self, held: Held) {
        self.rest = &[];
        self.held = held;
    }

    /// Notes the place, to come back to it while the same element is the innermost.
    pub(crate) fn position(&self) -> Position {
        Position(match self.held {
            Held::Empty(_) => self.held,
            _ => Held::At(self.offset()),
        })
    }

    /// Forgets the open elements that are deeper than `depth`. A [`Self::seek`] must follow.
    pub(crate) fn leave_elements_below(&mut self, depth: usize) {
        while self.framed > depth {
            self.drop_frame();
        }
        self.depth = depth;
    }

    /// Goes to a place in the innermost element.
    pub(crate) fn seek(&mut self, position: Position) {
        match position.0 {
            Held::At(offset) => self.go_to(offset),
            held => self.hold(held),
        }
    }

    /// Passes what has no meaning between elements, and tells what follows.
    #[inline]
    pub(crate) fn peek(&mut self) -> Result<Next> {
        match self.held {
            Held::Start => Ok(Next::Start),
            Held::Empty(_) => Ok(Next::End),
            Held::Nothing | Held::At(_) => self.look_ahead(),
        }
    }

    #[inline(never)]
    fn look_ahead(&mut self) -> Result<Next> {
        match self.peek_literally() {
            Some(next) => Ok(next),
            None => self.tokenize_next(),
        }
    }

    /// Whether [`Self::peek`] stops at `text`.
    fn is_data(&self, text: &str) -> bool {
        !is_blank(text) && !self.frame().is_some_and(|frame| frame.is_mixed)
    }

    /// The namespace of the start tag whose attributes have just been read.
    fn space_of_tag(&self, prefix: &[u8]) -> Result<Space> {
        let declares = |it: &Attribute<'_>| it.declared_prefix().map(str::as_bytes) == Some(prefix);
        match self.written.iter().position(declares) {
            Some(index) => Ok(Space::Own(index)),
            None => self.scope.require(prefix),
        }
    }

    /// The name in the start tag that comes next, if one does.
    #[inline]
    pub(crate) fn next_name(&mut self) -> Result<Option<Name<'_>>> {
        Ok((self.peek()? == Next::Start).then(|| self.held_name()))
    }

    #[inline]
    fn held_name(&self) -> Name<'_> {
        Name { local: self.tag.local, namespace: self.uri(self.tag.space) }
    }

    #[inline]
    fn uri(&self, space: Space) -> Option<&str> {
        match space {
            Space::Own(index) => Some(&*self.written.get(index)?.value).filter(|it| !it.is_empty()),
            _ => self.scope.uri(space),
        }
    }

    /// Enters the element that comes next, if it has this name.
    #[inline(never)]
    pub(crate) fn open(&mut self, name: Name<'static>) -> Result<Option<Element<'a>>> {
        if let Some(element) = self.open_recorded(name) {
            return Ok(element);
        }
        if self.peek()? != Next::Start
            || self.tag.local != name.local
            || self.uri(self.tag.space) != name.namespace
        {
            return Ok(None);
        }
        self.enter().map(Some)
    }

    /// Enters the element that [`Self::peek`] has found.
    #[inline]
    pub(crate) fn enter(&mut self) -> Result<Element<'a>> {
        self.depth += 1;
        if !self.written.is_empty() {
            self.adopt_attributes()?;
        }
        match self.tag.is_empty {
            true => self.hold(Held::Empty(self.tag.end)),
            false => self.go_to(self.tag.end),
        }
        Ok(Element(self.tag.name))
    }

    /// Leaves the innermost element, which must have no more content.
    #[inline(never)]
    pub(crate) fn close(&mut self, element: Element<'a>) -> Result<()> {
        if self.peek()? != Next::End {
            return Err(self.unclosed(element));
        }
        if let Held::Empty(end) = self.held {
            self.go_to(end);
        } else if !self.pass_end_tag(element.0) {
            self.tokenize_end(element)?;
        }
        if self.framed == self.depth {
            self.drop_frame();
        }
        self.depth -= 1;
        Ok(())
    }

    #[cold]
    fn unclosed(&mut self, element: Element<'a>) -> Error {
        let (prefix, local) = self.name_in_tag(element);
        let name = [prefix, if prefix.is_empty() { b"" } else { b":" }, local].concat();
        self.unexpected(&format_args!("</{}>", Excerpt(&name)))
    }

    /// The prefix of `element`, perhaps empty, and its local name.
    pub(crate) fn name_in_tag(&self, element: Element<'a>) -> (&'a [u8], &'a [u8]) {
        if let Source::Recording(recording) = self.source {
            return recording.name_of(element);
        }
        let mut parts = element.0.rsplit(|&octet| octet == b':');
        let local = parts.next().unwrap_or_default();
        (parts.next().unwrap_or_default(), local)
    }

    /// Reads the character data up to the next tag.
    #[inline(never)]
    pub(crate) fn characters(&mut self) -> Result<Cow<'a, str>> {
        if matches!(self.held, Held::Start | Held::Empty(_)) {
            return Ok(Cow::Borrowed(""));
        }
        let (text, end) = match self.source {
            Source::Text(_) => characters::read(self.input, self.offset(), self.keeps_returns)?,
            Source::Recording(recording) => recording.characters_at(self.offset())?,
        };
        self.go_to(end);
        Ok(text)
    }

    /// Whether nothing is left of the innermost element, not even white space.
    pub(crate) fn is_exhausted(&mut self) -> Result<bool> {
        let position = self.position();
        let is_exhausted = self.characters()?.is_empty() && self.peek()? == Next::End;
        self.seek(position);
        Ok(is_exhausted)
    }

    /// An error that says what comes next instead of `expected`.
    #[cold]
    pub(crate) fn unexpected(&mut self, expected: &dyn Display) -> Error {
        let next = match self.peek() {
            Ok(next) => next,
            Err(error) => return error,
        };
        let offset = self.offset();
        let found: String = match next {
            Next::Start => alloc::format!("{}", self.held_name()),
            Next::End => "the end of the element".into(),
            Next::Text => {
                let text = self.characters().unwrap_or_default();
                alloc::format!("the text \"{}\"", Excerpt(trim(&text).as_bytes()))
            }
        };
        Error::malformed(format_args!("expected {expected}, found {found}")).at(offset)
    }
}
