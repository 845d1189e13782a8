//! The readings of a [`Block`], for the caller that knows its governor.

use std::{cell::RefCell, rc::Rc};

use crate::{
    Repair, Span, SyntaxError,
    ast::{Block, ElementSets, FieldSetting, ListItem, OidComponent, Setting, Type, Value},
    explain::quote,
    read::Reader,
    repair::ignored,
    syntax::{Node, Rule},
    value_file::{self, ValuePlace},
};

/// Reads blocks and spans of one file. Each reading takes time in proportion to the block.
#[derive(Clone, Debug)]
pub struct Fragments<'t> {
    text: &'t str,
    /// The repairs so far, if any are to be made. Cursors share them.
    repairs: Option<Rc<RefCell<Vec<Repair>>>>,
}

impl<'t> Fragments<'t> {
    /// Takes the whole text of the file that the blocks and spans are from.
    pub fn new(text: &'t str) -> Self {
        Self { text, repairs: None }
    }

    /// As [`Self::new`], and readings get past the errors that have one evident meaning.
    pub fn repairing(text: &'t str) -> Self {
        Self { text, repairs: Some(Rc::default()) }
    }

    /// Takes the repairs that readings have made.
    pub fn take_repairs(&self) -> Vec<Repair> {
        self.repairs.as_ref().map(|repairs| repairs.take()).unwrap_or_default()
    }

    /// Reads comma-separated items, each one or more values: a SEQUENCE, SET, SEQUENCE OF or SET OF
    /// value, named bits, a REAL, a character string list, a tuple or a quadruple.
    pub fn list(&self, block: Block) -> Result<Vec<ListItem>, SyntaxError> {
        self.read(Rule::value_list, block.span, |reader, node| reader.value_list(node))
    }

    /// Reads an object identifier or a relative one.
    pub fn oid(&self, block: Block) -> Result<Vec<OidComponent>, SyntaxError> {
        self.read(Rule::oid_value, block.span, |reader, node| reader.oid(node))
    }

    /// Reads a value set or an object set. `{ }` gives one with neither a root nor a marker.
    pub fn element_sets(&self, block: Block) -> Result<ElementSets, SyntaxError> {
        self.read(Rule::set, block.span, |reader, node| {
            let mut parts = node.children();
            parts.eat(Rule::left_brace);
            match parts.required()? {
                end if end.rule() == Rule::right_brace => {
                    Ok(ElementSets { root: None, marker: None, additions: None, span: block.span })
                }
                sets => reader.element_sets(&sets),
            }
        })
    }

    /// Reads an object in the default syntax (X.681 11.5).
    pub fn object(&self, block: Block) -> Result<Vec<FieldSetting>, SyntaxError> {
        self.read(Rule::default_syntax, block.span, |reader, node| reader.default_syntax(node))
    }

    /// Begins to read an object in a defined syntax (X.681 11.6).
    pub fn cursor(&self, block: Block) -> Cursor<'t> {
        Cursor { reader: Reader::new(self.text, block.span), next: 1, fragments: self.clone() }
    }

    /// Reads the one value that `span` holds.
    pub fn value(&self, span: Span) -> Result<Value, SyntaxError> {
        self.read(Rule::whole_term, span, |reader, node| reader.lone_value(node))
    }

    /// Finds the values in `span`, a text of values alone, of which each starts on a new line.
    pub fn value_places(&self, span: Span) -> Vec<ValuePlace> {
        value_file::places(self.text, span)
    }

    /// Reads the one type that `span` holds.
    pub fn ty(&self, span: Span) -> Result<Type, SyntaxError> {
        self.read(Rule::whole_type, span, |reader, node| reader.ty(node))
    }

    fn read<T>(
        &self,
        rule: Rule,
        span: Span,
        read: impl for<'n> Fn(&mut Reader<'n>, &Node<'n>) -> Result<T, SyntaxError>,
    ) -> Result<T, SyntaxError> {
        let mut reader = Reader::new(self.text, span);
        let window = reader.source.token(0).span.to(span);
        self.read_with(&mut reader, rule, window, read).map(|(part, _)| part)
    }

    fn read_with<T>(
        &self,
        reader: &mut Reader<'t>,
        rule: Rule,
        window: Span,
        read: impl for<'n> Fn(&mut Reader<'n>, &Node<'n>) -> Result<T, SyntaxError>,
    ) -> Result<(T, u32), SyntaxError> {
        let Some(repairs) = &self.repairs else { return reader.read(rule, window, &read) };
        let outcome = reader.read_or_repair(rule, window, &read);
        repairs.borrow_mut().append(&mut reader.repairs);
        outcome
    }
}

/// A position within an object in a defined syntax. A method that fails consumes nothing.
#[derive(Debug)]
pub struct Cursor<'t> {
    reader: Reader<'t>,
    /// The index of the next token.
    next: usize,
    fragments: Fragments<'t>,
}

impl<'t> Cursor<'t> {
    /// Whether the next token is this word or comma.
    pub fn peek(&self, literal: &str) -> bool {
        self.reader.source.token_text(self.next) == literal
    }

    /// Consumes the next token if it is this word or comma.
    pub fn eat(&mut self, literal: &str) -> bool {
        let found = self.peek(literal);
        self.next += usize::from(found);
        found
    }

    /// Consumes this word or comma.
    pub fn expect(&mut self, literal: &str) -> Result<(), SyntaxError> {
        if self.eat(literal) { Ok(()) } else { Err(self.unexpected(&quote(literal))) }
    }

    /// Consumes a type.
    pub fn ty(&mut self) -> Result<Type, SyntaxError> {
        self.read(Rule::type_setting, |reader, node| reader.ty(node))
    }

    /// Consumes a value or an object.
    pub fn value(&mut self) -> Result<Value, SyntaxError> {
        self.read(Rule::term_setting, |reader, node| reader.value(node))
    }

    /// Consumes a block, such as a value set or an object set.
    pub fn block(&mut self) -> Result<Block, SyntaxError> {
        self.read(Rule::block, |_, node| Ok(node.block()))
    }

    /// Consumes a setting of any kind.
    pub fn setting(&mut self) -> Result<Setting, SyntaxError> {
        self.read(Rule::term_setting, |reader, node| reader.setting(node))
    }

    /// If a name and a block are next, the token after them.
    pub fn after_name_and_block(&self) -> Option<&'t str> {
        let source = &self.reader.source;
        let is_name = |rule| source.parse(rule, self.span()).is_ok();
        if !is_name(Rule::identifier) && !is_name(Rule::type_name) {
            return None;
        }
        let block = source.parse_at(Rule::block, self.next + 1).ok()?;
        Some(source.token_text(source.token_at(block.span().end)))
    }

    /// Consumes one token as a setting, so that a block after it is not taken for its parameters.
    pub fn name(&mut self) -> Result<Setting, SyntaxError> {
        let node = self.reader.source.parse(Rule::term, self.span())?;
        let setting = self.reader.setting(&node)?;
        self.next += 1;
        Ok(setting)
    }

    /// Whether only the closing brace is left.
    pub fn at_end(&self) -> bool {
        self.next + 1 >= self.reader.source.outline.tokens.len()
    }

    /// Requires that only the closing brace is left.
    pub fn finish(&self) -> Result<(), SyntaxError> {
        if self.at_end() {
            return Ok(());
        }
        let (source, error) = (&self.reader.source, self.unexpected("`}`"));
        let is_last = self.next + 2 == source.outline.tokens.len();
        match (&self.fragments.repairs, source.token_text(self.next)) {
            (Some(repairs), mark @ ("," | ";")) if is_last => {
                repairs.borrow_mut().push(Repair { error, assumption: ignored(mark).to_owned() });
                Ok(())
            }
            _ => Err(error),
        }
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.reader.source.token(self.next).span
    }

    /// The error "expected `what`, found" the next token.
    pub fn unexpected(&self, what: &str) -> SyntaxError {
        self.reader.source.expected_phrase(what, self.span().start)
    }

    fn read<T>(
        &mut self,
        rule: Rule,
        read: impl for<'n> Fn(&mut Reader<'n>, &Node<'n>) -> Result<T, SyntaxError>,
    ) -> Result<T, SyntaxError> {
        let window = self.reader.source.window_at(self.next);
        let (part, end) = self.fragments.read_with(&mut self.reader, rule, window, read)?;
        self.next = self.reader.source.token_at(end);
        Ok(part)
    }
}
