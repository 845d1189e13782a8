//! The pull reader (X.891 C.2 to C.12).

mod header;
mod input;
mod item;
mod strings;

use alloc::string::String;
use core::fmt;

use self::input::Input;
use self::item::Item;
use self::strings::Value;
use super::scope::Scope;
use super::surrogate::Surrogate;
use super::tables::{Purpose, Role, Table, Tables};
use super::{Event, Header, forms, legal};
use crate::{Error, ErrorKind, Options, Result};

/// Reads one document, an event at a time.
///
/// Its memory is that of the tables, the open elements and the longest string. Text in an alphabet
/// or from an algorithm is given as its characters.
///
/// Every error has an offset. Input that stops early is [`ErrorKind::Incomplete`]. After an error,
/// every call gives that error again.
pub struct Reader<'a> {
    input: Input<'a>,
    options: Options,
    header: Header,
    tables: Tables,
    scope: Scope,
    state: State,
    /// The latest string that was not given by its index.
    literal: String,
    /// The latest name that was not. A field, so that names by index stay in registers.
    literal_name: Surrogate,
    /// The offset of the latest item.
    start: usize,
    /// The offset after the latest terminator with padding, where no terminator may be.
    after_padding: usize,
    /// The bytes that indexes have stood for, and how many they may before another look.
    expanded: u64,
    allowance: u64,
    has_doctype: bool,
    has_root: bool,
    allows_trailing_data: bool,
    failure: Option<Error>,
}

/// What comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// A child of the innermost element or of the document.
    Children,
    /// The second terminator of the octet just read.
    Terminator,
    Attributes,
    /// A further namespace declaration, or the name of their element.
    Namespaces {
        has_attributes: bool,
    },
    Doctype,
    Finished,
}

impl<'a> Reader<'a> {
    /// Reads the header of the document in `input`.
    ///
    /// # Errors
    /// If the header is bad, or names an external vocabulary that `options` lacks.
    pub fn new(input: &'a [u8], options: &Options) -> Result<Self> {
        Self::open(Input::new(input), options)
    }

    /// Reads the header of the document in `input`, which needs no buffering.
    ///
    /// # Errors
    /// As for [`new`](Self::new). A failure of `input`, now or later, is [`ErrorKind::Io`].
    #[cfg(feature = "std")]
    pub fn from_io(input: impl std::io::Read + 'a, options: &Options) -> Result<Self> {
        Self::open(Input::from_io(alloc::boxed::Box::new(input), options.max_table_memory), options)
    }

    fn open(input: Input<'a>, options: &Options) -> Result<Self> {
        let mut reader = Self {
            input,
            options: options.clone(),
            header: Header::default(),
            tables: Tables::new(None, Purpose::Reading, options.max_table_memory),
            scope: Scope::new(options.max_element_depth),
            state: State::Children,
            literal: String::new(),
            literal_name: Surrogate::default(),
            start: 0,
            after_padding: 0,
            expanded: 0,
            allowance: options.max_expansion as u64,
            has_doctype: false,
            has_root: false,
            allows_trailing_data: false,
            failure: None,
        };
        reader.read_header().map_err(|error| error.at(reader.start))?;
        Ok(reader)
    }

    /// Makes bytes after the document no error. A stream may have been read past its end.
    pub fn allow_trailing_data(&mut self) {
        self.allows_trailing_data = true;
    }

    /// The properties of the document.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Where the latest event starts. After the last, the length of the document.
    pub fn offset(&self) -> usize {
        self.start
    }

    pub(super) fn tables(&self) -> &Tables {
        &self.tables
    }

    /// The next event, or `None` after the last.
    ///
    /// # Errors
    /// If the document is bad, is cut off, passes a limit or has bytes after it.
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>> {
        self.step(|_, event| event)
    }

    /// [`next_event`](Self::next_event), with the offset where the event starts.
    pub fn next_with_offset(&mut self) -> Result<Option<(usize, Event<'_>)>> {
        self.step(|offset, event| (offset, event))
    }

    #[cold]
    fn fail(&mut self, error: Error) -> Error {
        self.state = State::Finished;
        self.failure.insert(error.at(self.start)).clone()
    }

    #[inline(always)]
    fn begin_item(&mut self) -> Result<u8> {
        self.start = self.input.offset();
        self.input.octet()
    }

    /// Each common item has its own way out, on which it never passes through memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<'s, T>(&'s mut self, wrap: impl Fn(usize, Event<'s>) -> T) -> Result<Option<T>> {
        macro_rules! attempt {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(error) => return Err(self.fail(error)),
                }
            };
        }
        macro_rules! give {
            ($item:expr) => {{
                let item = $item;
                return Ok(self.event(item).map(|event| wrap(self.start, event)));
            }};
        }
        if self.state == State::Attributes {
            match attempt!(self.begin_item()) {
                first @ ..0x80 => {
                    let name = attempt!(self.name(Role::Attribute, first));
                    attempt!(self.scope.attribute(&self.tables, name));
                    give!(Item::Attribute(name, attempt!(self.value(Table::AttributeValue))))
                }
                first @ (forms::END | forms::TWO_ENDS) if self.scope.has_attributes() => {
                    attempt!(self.terminator(first));
                }
                first => return Err(self.fail(unexpected(first, "an attribute"))),
            }
        }
        match self.state {
            State::Children => match attempt!(self.begin_item()) {
                first @ (forms::END | forms::TWO_ENDS) => attempt!(self.terminator(first)),
                first @ ..0x80
                    if !self.scope.is_outside() && first & 0x3F != forms::HAS_NAMESPACES =>
                {
                    give!(Item::Start(attempt!(
                        self.element(first, first & forms::HAS_ATTRIBUTES != 0)
                    )))
                }
                first @ 0x80..0xA0 if !self.scope.is_outside() => {
                    let is_cdata = attempt!(self.literal_chunk(first));
                    give!(if is_cdata { Item::Cdata } else { Item::Text(Value::Literal) })
                }
                first @ 0xA0..0xC0 if !self.scope.is_outside() => {
                    give!(Item::Text(attempt!(self.indexed(Table::Chunk, &forms::INDEX_4, first))))
                }
                first => give!(attempt!(self.rare_child(first))),
            },
            State::Terminator => self.state = State::Children,
            _ => give!(attempt!(self.rare_item())),
        }
        match self.scope.leave() {
            Some(name) => give!(Item::End(name)),
            None => attempt!(self.finish()),
        }
        Ok(None)
    }

    #[inline(always)]
    fn element(&mut self, first: u8, has_attributes: bool) -> Result<Surrogate> {
        let name = self.name(Role::Element, first)?;
        self.scope.enter(&self.tables, name)?;
        self.state = if has_attributes { State::Attributes } else { State::Children };
        Ok(name)
    }

    /// Takes the first terminator of `octet`.
    #[inline(always)]
    fn terminator(&mut self, octet: u8) -> Result<()> {
        if self.start == self.after_padding {
            return Err(Error::malformed("there is padding between two terminators"));
        }
        if octet == forms::END {
            (self.state, self.after_padding) = (State::Children, self.input.offset());
        } else {
            self.state = State::Terminator;
        }
        Ok(())
    }

    #[inline(never)]
    fn finish(&mut self) -> Result<()> {
        if !self.has_root {
            return Err(Error::malformed("the document has no element"));
        }
        if self.state == State::Terminator {
            return Err(Error::malformed("the padding at the end of the document is not 0"));
        }
        (self.state, self.start) = (State::Finished, self.input.offset());
        if !self.allows_trailing_data && !self.input.is_exhausted()? {
            return Err(Error::new(ErrorKind::TrailingData, "there are bytes after the document"));
        }
        Ok(())
    }

    #[inline(never)]
    fn rare_item(&mut self) -> Result<Item> {
        match self.state {
            State::Namespaces { has_attributes } => match self.begin_item()? {
                forms::END => {
                    self.start = self.input.offset();
                    let first = self.input.padded(0xC0)?;
                    self.element(first, has_attributes).map(Item::Start)
                }
                first => self.namespace(first),
            },
            State::Doctype => match self.begin_item()? {
                forms::INSTRUCTION => self.instruction(),
                first @ (forms::END | forms::TWO_ENDS) => {
                    self.terminator(first).map(|()| Item::EndDoctype)
                }
                first => Err(unexpected(first, "a processing instruction or the end of the DTD")),
            },
            _ => self.failure.clone().map_or(Ok(Item::Finished), Err),
        }
    }

    #[inline(never)]
    fn rare_child(&mut self, first: u8) -> Result<Item> {
        let is_outside = self.scope.is_outside();
        match first {
            ..0x80 if is_outside && self.has_root => {
                Err(Error::malformed("the document has a second root element"))
            }
            ..0x80 => {
                self.has_root = true;
                let has_attributes = first & forms::HAS_ATTRIBUTES != 0;
                if first & 0x3F != forms::HAS_NAMESPACES {
                    return self.element(first, has_attributes).map(Item::Start);
                }
                self.state = State::Namespaces { has_attributes };
                let first = self.begin_item()?;
                self.namespace(first)
            }
            forms::INSTRUCTION => self.instruction(),
            forms::COMMENT => {
                let text = self.value(Table::OtherString)?;
                legal::comment(self.text_of(Table::OtherString, text))?;
                Ok(Item::Comment(text))
            }
            _ if first & !3 == forms::ENTITY_REFERENCE && !is_outside => Ok(Item::EntityReference(
                self.identifier(Table::OtherNcName)?,
                self.external_id(first)?,
            )),
            _ if first & !3 == forms::DOCTYPE => {
                if self.has_root || self.has_doctype {
                    return Err(Error::malformed(
                        "a document has at most one DTD, before its element",
                    ));
                }
                (self.state, self.has_doctype) = (State::Doctype, true);
                self.external_id(first).map(Item::StartDoctype)
            }
            _ if is_outside => Err(unexpected(first, "a child of the document")),
            _ => Err(unexpected(first, "a child of an element")),
        }
    }

    fn namespace(&mut self, first: u8) -> Result<Item> {
        if first & !3 != forms::NAMESPACE {
            return Err(unexpected(first, "a namespace declaration"));
        }
        let prefix = self.optional(Table::Prefix, first & 2)?;
        let namespace = self.optional(Table::NamespaceName, first & 1)?;
        self.scope.declare(&self.tables, prefix, namespace)?;
        Ok(Item::Namespace(prefix, namespace))
    }

    fn instruction(&mut self) -> Result<Item> {
        let target = self.identifier(Table::OtherNcName)?;
        let content = self.value(Table::OtherString)?;
        let name = self.tables.text(Table::OtherNcName, target);
        legal::instruction(name, self.text_of(Table::OtherString, content))?;
        Ok(Item::Instruction(target, content))
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.start).finish_non_exhaustive()
    }
}

#[cold]
fn unexpected(octet: u8, expected: &str) -> Error {
    Error::malformed(format_args!("expected {expected}, found the octet {octet:02X}"))
}
