//! The general path: any item, and every fault (X.891 C.2 to C.12).

use alloc::string::String;

use super::input::Input;
use super::item::Item;
use crate::fi::document::scope::Scope;
use crate::fi::document::spelled::SpelledNames;
use crate::fi::document::tables::{Purpose, Role, Table, Tables};
use crate::fi::document::{Event, Header, forms, legal};
use crate::{Error, ErrorKind, Options, Result};

pub(super) struct Parser<'a, S> {
    pub(super) input: Input<'a, S>,
    pub(super) options: Options,
    pub(super) header: Header,
    pub(super) tables: Tables,
    pub(super) scope: Scope,
    pub(super) state: State,
    /// The latest string that is not in a table.
    pub(super) literal: String,
    /// The offset of the latest item.
    pub(super) start: usize,
    /// The offset after the latest terminator with padding, where no terminator may be.
    pub(super) after_padding: usize,
    /// How many bytes indexes may stand for before another look, and how many of them are left.
    pub(super) allowance: u64,
    pub(super) credit: u64,
    pub(super) allows_trailing_data: bool,
    has_doctype: bool,
    has_root: bool,
    /// Whether the element whose name is due has attributes.
    has_attributes: bool,
    failure: Option<Error>,
}

/// What comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// A child of the innermost element or of the document.
    Children,
    /// The same, known to be of the document. Between events, `Children` is of an element.
    Outside,
    /// The second terminator of the octet just read.
    Terminator,
    Attributes,
    /// A further namespace declaration, or the name of their element.
    Namespaces,
    Doctype,
    Finished,
}

impl<'a, S> Parser<'a, S> {
    pub(super) fn open(input: Input<'a, S>, options: &Options) -> Result<Self> {
        let mut parser = Self {
            input,
            options: options.clone(),
            header: Header::default(),
            tables: Tables::new(None, Purpose::Reading, options.max_table_memory),
            scope: Scope::new(options.max_element_depth),
            state: State::Outside,
            literal: String::new(),
            start: 0,
            after_padding: 0,
            credit: options.max_expansion as u64,
            allowance: options.max_expansion as u64,
            has_doctype: false,
            has_root: false,
            has_attributes: false,
            allows_trailing_data: false,
            failure: None,
        };
        parser.read_header().map_err(|error| error.at(parser.start))?;
        Ok(parser)
    }

    #[cold]
    pub(super) fn fail(&mut self, error: Error) -> Error {
        self.state = State::Finished;
        self.failure.insert(error.at(self.start)).clone()
    }

    #[inline(always)]
    pub(super) fn begin_item(&mut self) -> Result<u8> {
        self.start = self.input.offset();
        self.input.octet()
    }

    #[inline(never)]
    pub(super) fn general_step(
        &mut self,
        names: &SpelledNames,
    ) -> Result<Option<(usize, Event<'_>)>> {
        let item = self.advance().map_err(|error| self.fail(error))?;
        if self.state == State::Children && self.scope.is_outside() {
            self.state = State::Outside;
        }
        match item {
            Item::Start(name) => names.add(&self.tables, Role::Element, name),
            Item::Attribute(name, _) => names.add(&self.tables, Role::Attribute, name),
            _ => {}
        }
        Ok(self.event(item).map(|event| (self.start, event)))
    }

    /// Reads the next item.
    fn advance(&mut self) -> Result<Item> {
        match self.state {
            State::Children | State::Outside => {
                let first = self.begin_item()?;
                self.child(first)
            }
            State::Terminator => {
                self.state = State::Children;
                self.end()
            }
            State::Attributes => match self.begin_item()? {
                first @ ..0x80 => {
                    let name = self.name(Role::Attribute, first)?;
                    self.scope.attribute(&self.tables, name)?;
                    Ok(Item::Attribute(name, self.value(Table::AttributeValue)?))
                }
                first @ (forms::END | forms::TWO_ENDS) if self.scope.has_attributes() => {
                    self.terminator(first)?;
                    self.advance()
                }
                first => Err(unexpected(first, "an attribute")),
            },
            State::Namespaces => match self.begin_item()? {
                forms::END => {
                    self.start = self.input.offset();
                    let first = self.input.padded(0xC0)?;
                    self.element(first)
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
            State::Finished => self.failure.clone().map_or(Ok(Item::Finished), Err),
        }
    }

    fn child(&mut self, first: u8) -> Result<Item> {
        let is_outside = self.scope.is_outside();
        match first {
            ..0x80 if is_outside && self.has_root => {
                Err(Error::malformed("the document has a second root element"))
            }
            ..0x80 => {
                self.has_root = true;
                self.has_attributes = first & forms::HAS_ATTRIBUTES != 0;
                if first & 0x3F != forms::HAS_NAMESPACES {
                    return self.element(first);
                }
                self.state = State::Namespaces;
                let first = self.begin_item()?;
                self.namespace(first)
            }
            forms::END | forms::TWO_ENDS => self.terminator(first).and_then(|()| self.end()),
            0x80..0xA0 if !is_outside => self.literal_chunk(first),
            0xA0..0xC0 if !is_outside => {
                self.indexed(Table::Chunk, &forms::INDEX_4, first).map(Item::Text)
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

    fn element(&mut self, first: u8) -> Result<Item> {
        let name = self.name(Role::Element, first)?;
        self.scope.enter(&self.tables, name)?;
        self.state = if self.has_attributes { State::Attributes } else { State::Children };
        Ok(Item::Start(name))
    }

    fn terminator(&mut self, octet: u8) -> Result<()> {
        if self.start == self.after_padding {
            return Err(Error::malformed("there is padding between two terminators"));
        }
        self.pass_terminator(octet);
        Ok(())
    }

    /// Takes the first terminator of `octet`, which has just been read.
    #[inline(always)]
    pub(super) fn pass_terminator(&mut self, octet: u8) {
        if octet == forms::END {
            (self.state, self.after_padding) = (State::Children, self.input.offset());
        } else {
            self.state = State::Terminator;
        }
    }

    /// Ends the innermost element, or else the document.
    fn end(&mut self) -> Result<Item> {
        match self.scope.leave() {
            Some(name) => Ok(Item::End(name)),
            None => self.finish().map(|()| Item::Finished),
        }
    }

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

#[cold]
pub(super) fn unexpected(octet: u8, expected: &str) -> Error {
    Error::malformed(format_args!("expected {expected}, found the octet {octet:02X}"))
}
