//! The writer (X.891 C.2 to C.12).

mod addresses;
mod header;
mod names;
mod quick;
mod schema;
mod sink;
mod strings;
mod tags;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

pub(crate) use self::addresses::StaticName;
use self::names::Guesses;
pub(crate) use self::schema::SchemaWriter;
use self::sink::Sink;
use self::strings::{Place, flags};
use super::forms::{self, Format};
use super::scope::Scope;
use super::spelled::SpelledNames;
use super::tables::{Purpose, Table, Tables};
use super::{Data, Event, ExternalId, Header, Indexing, Name, Settings, algorithms, legal};
use crate::{Error, ErrorKind, Options, Result};

/// Longer text is cut into chunks, so that no reader need hold it all.
const MAX_CHUNK: usize = 1 << 20;

/// Writes one document, in the order of [`Event`].
///
/// Every method fails with [`ErrorKind::Inexpressible`] if the document would not be well-formed
/// with namespaces, and with [`ErrorKind::Limit`] if its depth or its names pass a limit. After an
/// error, every call gives that error again. The document is whole only after
/// [`finish`](Self::finish).
///
/// `S` is the stream, if it writes to one. The writer is [`Send`] unless that is not.
pub struct Writer<'a, S = ()> {
    sink: Sink<'a, S>,
    /// What has not gone to the sink yet.
    out: Vec<u8>,
    /// How much of that makes it go there before the end.
    block: usize,
    scratch: Vec<u8>,
    tables: Tables,
    scope: Scope,
    names: SpelledNames,
    /// By role.
    guesses: [Guesses; 2],
    settings: Settings,
    indexing: Indexing,
    is_utf16: bool,
    state: State,
    /// Where in `out` the latest element starts.
    element_start: usize,
    /// Whether the last octet is a terminator with room for another.
    is_half_ended: bool,
    has_doctype: bool,
    failure: Option<Error>,
}

/// Where in the document the writer is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// After the name of an element.
    Started,
    Attributes,
    Content,
    Namespaces,
    Prolog,
    Doctype,
    Epilog,
    Failed,
}

impl State {
    #[inline(always)]
    const fn is_inside(self) -> bool {
        matches!(self, Self::Started | Self::Attributes | Self::Content)
    }
}

impl<'a> Writer<'a> {
    /// Starts a document, which [`finish`](Self::finish) appends to `output`.
    pub fn new(output: &'a mut Vec<u8>, header: &Header, options: &Options) -> Result<Self> {
        Self::with_names(output, header, options, SpelledNames::new())
    }

    #[inline]
    fn with_names(
        output: &'a mut Vec<u8>,
        header: &Header,
        options: &Options,
        names: SpelledNames,
    ) -> Result<Self> {
        // An empty vector lends its capacity.
        let out = if output.is_empty() { core::mem::take(output) } else { Vec::new() };
        Self::open(Sink::Vec(output), out, header, options, names)
    }
}

#[cfg(feature = "std")]
impl<S: std::io::Write> Writer<'_, S> {
    /// Starts a document that goes to `output` as it grows. `output` needs no buffering, and its
    /// failure is [`ErrorKind::Io`].
    pub fn from_writer(output: S, header: &Header, options: &Options) -> Result<Self> {
        Self::open(Sink::stream(output), Vec::new(), header, options, SpelledNames::new())
    }
}

impl<'a, S> Writer<'a, S> {
    fn open(
        sink: Sink<'a, S>,
        mut out: Vec<u8>,
        header: &Header,
        options: &Options,
        names: SpelledNames,
    ) -> Result<Self> {
        let external = header.external_vocabulary.as_ref().or(options.fi.external());
        let base = external.map(|(_, vocabulary)| Arc::clone(&vocabulary.0));
        out.reserve(128);
        let mut writer = Self {
            block: sink.block(),
            sink,
            out,
            scratch: Vec::new(),
            tables: Tables::new(base, Purpose::Writing, options.max_table_memory),
            scope: Scope::new(options.max_element_depth),
            names,
            guesses: [Guesses::NONE; 2],
            settings: options.fi.clone(),
            indexing: options.fi.indexing(),
            is_utf16: options.fi.is_utf16(),
            state: State::Prolog,
            element_start: 0,
            is_half_ended: false,
            has_doctype: false,
            failure: None,
        };
        writer.attempt(|it| it.write_header(header, external.map(|(uri, _)| uri.as_str())))?;
        Ok(writer)
    }

    /// Writes any event. Empty text is left out, and text over 1 MiB becomes several chunks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn event(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Namespace { prefix, uri } => self.namespace(prefix, uri),
            Event::Start(name) => self.start(name),
            Event::Attribute { name, value } => self.attribute(name, value),
            Event::Text(text) => self.text(text),
            Event::End(name) => match self.quick_end(Some(&name)) {
                Some(()) => Ok(()),
                None => self.general_end(Some(name)),
            },
            _ => self.rare_event(event).map_err(|error| self.fail(error)),
        }
    }

    /// Declares a namespace on the element that starts **next**. Either string may be empty.
    pub fn namespace(&mut self, prefix: &str, uri: &str) -> Result<()> {
        self.attempt(|it| {
            if it.state != State::Namespaces {
                it.begin_element("a namespace declaration")?;
                it.out.push(forms::HAS_NAMESPACES);
                it.state = State::Namespaces;
            }
            it.out.push(forms::NAMESPACE | flags(prefix, uri));
            let prefix = it.optional(Table::Prefix, prefix)?;
            let namespace = it.optional(Table::NamespaceName, uri)?;
            it.scope.declare(&it.tables, prefix, namespace)
        })
    }

    /// Starts an element. Its prefix must be bound to its namespace name.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start(&mut self, name: Name<'_>) -> Result<()> {
        match self.quick_start(&name) {
            Some(()) => Ok(()),
            None => self.general_start(name),
        }
    }

    /// Adds an attribute to the element that has just started.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attribute(&mut self, name: Name<'_>, value: &str) -> Result<()> {
        if self.quick_attribute(&name).is_none() {
            self.general_attribute(name)?;
        }
        self.attribute_value(value)
    }

    #[inline(never)]
    fn attribute_value(&mut self, value: &str) -> Result<()> {
        self.attempt(|it| it.value(Table::AttributeValue, value, None))
    }

    /// Adds an attribute whose value is in a compact form.
    pub fn attribute_data(&mut self, name: Name<'_>, value: Data<'_>) -> Result<()> {
        if value.is_empty() {
            return self.attribute(name, "");
        }
        self.general_attribute(name)?;
        self.attempt(|it| it.compact(Table::AttributeValue, value))
    }

    /// Writes text.
    #[inline(never)]
    pub fn text(&mut self, text: &str) -> Result<()> {
        self.attempt(|it| match text.len() {
            1..=MAX_CHUNK => {
                it.begin_child("text", &[])?;
                it.value(Table::Chunk, text, None)
            }
            _ => it.chunks(text, |it, chunk| it.text(chunk)),
        })
    }

    /// Writes a chunk of text in a compact form.
    pub fn data(&mut self, data: Data<'_>) -> Result<()> {
        if data.is_empty() {
            return self.text("");
        }
        self.attempt(|it| {
            it.begin_child("text", &[])?;
            it.compact(Table::Chunk, data)
        })
    }

    /// Ends the innermost element.
    pub fn end(&mut self) -> Result<()> {
        self.quick_end(None).map_or_else(|| self.general_end(None), Ok)
    }

    /// Ends the document and flushes it.
    pub fn finish(mut self) -> Result<()> {
        if self.state != State::Epilog {
            return self.attempt(|it| Err(it.misplaced("the end of the document")));
        }
        self.terminate();
        self.sink.finish(self.out)
    }

    #[inline(always)]
    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        step(self).map_err(|error| self.fail(error))
    }

    /// Keeps the first error. What a reader would call malformed cannot be encoded.
    #[cold]
    fn fail(&mut self, error: Error) -> Error {
        self.state = State::Failed;
        let is_malformed = error.kind() == ErrorKind::Malformed;
        let error = if is_malformed { Error::inexpressible(error.message()) } else { error };
        self.failure.get_or_insert(error).clone()
    }

    #[cold]
    fn misplaced(&self, what: &str) -> Error {
        let place = match self.state {
            State::Started | State::Attributes | State::Content => "in the content of an element",
            State::Namespaces => "between namespace declarations and their element",
            State::Prolog => "before the root element",
            State::Doctype => "in the document type declaration",
            State::Epilog | State::Failed => "after the root element",
        };
        Error::inexpressible(format_args!("{what} cannot be {place}"))
    }

    #[inline(always)]
    fn terminate(&mut self) {
        let was_half_ended = self.is_half_ended;
        self.is_half_ended = !was_half_ended;
        if was_half_ended && let Some(last) = self.out.last_mut() {
            *last = forms::TWO_ENDS;
        } else {
            self.out.push(forms::END);
        }
    }

    /// Gets ready for an item that may be in an element, or in one of the states `elsewhere`.
    #[inline(always)]
    fn begin_child(&mut self, what: &str, elsewhere: &[State]) -> Result<()> {
        match self.state {
            State::Content | State::Started => self.state = State::Content,
            State::Attributes => {
                self.out.push(forms::END);
                self.state = State::Content;
            }
            state if elsewhere.contains(&state) => {}
            _ => return Err(self.misplaced(what)),
        }
        self.is_half_ended = false;
        if self.out.len() >= self.block { self.sink.drain(&mut self.out) } else { Ok(()) }
    }

    /// Has `write` write each piece of `text` that makes a chunk.
    #[inline(never)]
    fn chunks(&mut self, mut text: &str, write: fn(&mut Self, &str) -> Result<()>) -> Result<()> {
        if text.is_empty() {
            return self.failure.clone().map_or(Ok(()), Err);
        }
        while !text.is_empty() {
            let chunk;
            (chunk, text) = text.split_at(text.floor_char_boundary(MAX_CHUNK));
            write(self, chunk)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn rare_event(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Cdata(text) => self.chunks(text, |it, chunk| {
                it.begin_child("text", &[])?;
                it.check(Table::Chunk, chunk)?;
                let format = Format::Algorithm(algorithms::CDATA);
                Place::of(Table::Chunk).literal(&mut it.out, false, format, chunk.as_bytes())
            }),
            Event::Comment(text) => {
                self.begin_child("a comment", &[State::Prolog, State::Epilog])?;
                legal::comment(text)?;
                self.out.push(forms::COMMENT);
                self.other_string(text)
            }
            Event::Instruction { target, content } => {
                let elsewhere = [State::Prolog, State::Doctype, State::Epilog];
                self.begin_child("a processing instruction", &elsewhere)?;
                legal::instruction(target, content)?;
                self.out.push(forms::INSTRUCTION);
                self.identifier(Table::OtherNcName, target)?;
                self.other_string(content)
            }
            Event::EntityReference { name, id } => {
                self.begin_child("an entity reference", &[])?;
                self.external(forms::ENTITY_REFERENCE, Some(name), id)
            }
            Event::StartDoctype(id) if self.state == State::Prolog && !self.has_doctype => {
                (self.state, self.has_doctype) = (State::Doctype, true);
                self.external(forms::DOCTYPE, None, id)
            }
            Event::EndDoctype if self.state == State::Doctype => {
                self.state = State::Prolog;
                self.terminate();
                Ok(())
            }
            _ => Err(Error::inexpressible("a document has at most one DTD, before its element")),
        }
    }

    fn other_string(&mut self, text: &str) -> Result<()> {
        self.value(Table::OtherString, text, None)
    }

    /// Writes an item that has optional system and public identifiers.
    fn external(&mut self, tag: u8, name: Option<&str>, id: ExternalId<'_>) -> Result<()> {
        self.out.push(tag | flags(id.system, id.public));
        if let Some(name) = name {
            self.identifier(Table::OtherNcName, name)?;
        }
        self.optional(Table::OtherUri, id.system)?;
        self.optional(Table::OtherUri, id.public).map(drop)
    }
}

impl<S> fmt::Debug for Writer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").finish_non_exhaustive()
    }
}
