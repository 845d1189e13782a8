//! The writer (X.891 C.2 to C.12).

mod header;
mod strings;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use self::strings::{Place, flags};
use super::forms::{self, Format};
use super::scope::Scope;
use super::surrogate::Surrogate;
use super::tables::{Purpose, Role, Table, Tables};
use super::{Data, Event, ExternalId, Header, Indexing, Name, Settings, algorithms, legal};
use crate::{Error, ErrorKind, Options, Result};

/// How many names of each kind are remembered by their local name alone.
const RECENT: usize = 128;
/// How much is gathered before it goes to a stream.
const BLOCK: usize = 32 << 10;
/// Longer text is cut into chunks, so that no reader need hold it all.
const MAX_CHUNK: usize = 1 << 20;

/// Writes one document, in the order of [`Event`].
///
/// Every method fails with [`ErrorKind::Inexpressible`] if the document would not be well-formed
/// with namespaces, and with [`ErrorKind::Limit`] if its depth or its names pass a limit. After an
/// error, every call gives that error again. The document is whole only after
/// [`finish`](Self::finish).
pub struct Writer<'a> {
    sink: Sink<'a>,
    /// What has not gone to the sink yet.
    out: Vec<u8>,
    scratch: Vec<u8>,
    tables: Tables,
    scope: Scope,
    /// Guesses at the index of a name, by its role and the hash of its local name.
    recent: [[u32; RECENT]; 2],
    /// The latest name that was not guessed. A field, so that the others stay in registers.
    unguessed: Surrogate,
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

enum Sink<'a> {
    Vec(&'a mut Vec<u8>),
    #[cfg(feature = "std")]
    Stream(alloc::boxed::Box<dyn std::io::Write + 'a>),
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

impl<'a> Writer<'a> {
    /// Starts a document, which [`finish`](Self::finish) appends to `output`.
    pub fn new(output: &'a mut Vec<u8>, header: &Header, options: &Options) -> Result<Self> {
        // An empty vector lends its capacity.
        let out = if output.is_empty() { core::mem::take(output) } else { Vec::new() };
        Self::open(Sink::Vec(output), out, header, options)
    }

    /// Starts a document that goes to `output` as it grows. `output` needs no buffering, and its
    /// failure is [`ErrorKind::Io`].
    #[cfg(feature = "std")]
    pub fn to_io(
        output: impl std::io::Write + 'a,
        header: &Header,
        options: &Options,
    ) -> Result<Self> {
        Self::open(Sink::Stream(alloc::boxed::Box::new(output)), Vec::new(), header, options)
    }

    fn open(sink: Sink<'a>, mut out: Vec<u8>, header: &Header, options: &Options) -> Result<Self> {
        let external = header.external_vocabulary.as_ref().or(options.fi.external());
        let base = external.map(|(_, vocabulary)| Arc::clone(&vocabulary.0));
        out.reserve(128);
        let mut writer = Self {
            sink,
            out,
            scratch: Vec::new(),
            tables: Tables::new(base, Purpose::Writing, options.max_table_memory),
            scope: Scope::new(options.max_element_depth),
            recent: [[0; RECENT]; 2],
            unguessed: Surrogate::default(),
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
    pub fn event(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Namespace { prefix, uri } => self.namespace(prefix, uri),
            Event::Start(name) => self.start(name),
            Event::Attribute { name, value } => self.attribute(name, value),
            Event::Text(text) => self.text(text),
            Event::End(name) => self.attempt(|it| {
                let open = it.close()?;
                if it.is_named(open, name) {
                    Ok(())
                } else {
                    Err(wrong_end(it.tables.spell(open), name))
                }
            }),
            _ => self.attempt(|it| it.rare_event(event)),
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
    pub fn start(&mut self, name: Name<'_>) -> Result<()> {
        self.attempt(|it| {
            if it.state == State::Namespaces {
                it.out.push(forms::END);
            } else {
                it.begin_element("an element")?;
            }
            it.state = State::Started;
            let name = it.name(Role::Element, name)?;
            it.scope.enter(&it.tables, name)
        })
    }

    /// Adds an attribute to the element that has just started.
    pub fn attribute(&mut self, name: Name<'_>, value: &str) -> Result<()> {
        self.attempt(|it| {
            it.begin_attribute(name)?;
            it.value(Table::AttributeValue, value, None)
        })
    }

    /// Adds an attribute whose value is in a compact form.
    pub fn attribute_data(&mut self, name: Name<'_>, value: Data<'_>) -> Result<()> {
        if value.is_empty() {
            return self.attribute(name, "");
        }
        self.attempt(|it| {
            it.begin_attribute(name)?;
            it.compact(Table::AttributeValue, value)
        })
    }

    /// Writes text.
    pub fn text(&mut self, text: &str) -> Result<()> {
        self.attempt(|it| it.chunks(text, |it, chunk| it.value(Table::Chunk, chunk, None)))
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
        self.attempt(|it| it.close().map(drop))
    }

    /// Ends the document and flushes it.
    pub fn finish(mut self) -> Result<()> {
        if self.state != State::Epilog {
            return self.attempt(|it| Err(it.misplaced("the end of the document")));
        }
        self.terminate();
        match self.sink {
            Sink::Vec(output) if output.is_empty() => *output = self.out,
            Sink::Vec(output) => output.extend_from_slice(&self.out),
            #[cfg(feature = "std")]
            Sink::Stream(mut stream) => {
                stream
                    .write_all(&self.out)
                    .and_then(|()| stream.flush())
                    .map_err(super::io_error)?;
            }
        }
        Ok(())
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
        match self.out.last_mut() {
            Some(last) if self.is_half_ended => *last = forms::TWO_ENDS,
            _ => self.out.push(forms::END),
        }
        self.is_half_ended = !self.is_half_ended;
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
        if self.out.len() >= BLOCK { self.drain() } else { Ok(()) }
    }

    #[inline(always)]
    fn drain(&mut self) -> Result<()> {
        match &mut self.sink {
            Sink::Vec(_) => {}
            #[cfg(feature = "std")]
            Sink::Stream(stream) => {
                stream.write_all(&self.out).map_err(super::io_error)?;
                self.out.clear();
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn begin_element(&mut self, what: &str) -> Result<()> {
        self.begin_child(what, &[State::Prolog])?;
        self.element_start = self.out.len();
        Ok(())
    }

    #[inline(always)]
    fn begin_attribute(&mut self, name: Name<'_>) -> Result<()> {
        match self.state {
            State::Started => self.out[self.element_start] |= forms::HAS_ATTRIBUTES,
            State::Attributes => {}
            _ => return Err(self.misplaced("an attribute")),
        }
        self.state = State::Attributes;
        let name = self.name(Role::Attribute, name)?;
        self.scope.attribute(&self.tables, name)
    }

    #[inline(always)]
    fn close(&mut self) -> Result<Surrogate> {
        let is_inside = matches!(self.state, State::Started | State::Attributes | State::Content);
        let name = if is_inside { self.scope.leave() } else { None };
        let name = name.ok_or_else(|| self.misplaced("the end of an element"))?;
        if self.state == State::Attributes {
            self.terminate();
        }
        self.terminate();
        self.state = if self.scope.is_outside() { State::Epilog } else { State::Content };
        Ok(name)
    }

    #[inline(always)]
    fn chunks(
        &mut self,
        mut text: &str,
        write: impl Fn(&mut Self, &str) -> Result<()>,
    ) -> Result<()> {
        if text.is_empty() {
            return self.failure.clone().map_or(Ok(()), Err);
        }
        while !text.is_empty() {
            let chunk;
            (chunk, text) = text.split_at(text.floor_char_boundary(MAX_CHUNK));
            self.begin_child("text", &[])?;
            write(self, chunk)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn rare_event(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Cdata(text) => self.chunks(text, |it, chunk| {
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

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").finish_non_exhaustive()
    }
}

#[cold]
fn wrong_end(open: Name<'_>, ended: Name<'_>) -> Error {
    let [open, ended] = [open, ended].map(legal::excerpt);
    Error::inexpressible(format_args!("the end of {ended} does not match the open element {open}"))
}
