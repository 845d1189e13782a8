//! The parser that pest derives from `asn1.pest`, and a view of its output with file offsets.

use std::iter::Peekable;

use pest::iterators::{Pair, Pairs};

use crate::{
    Span, SyntaxError,
    ast::{Block, Name},
};

pub(crate) use derived::{Grammar, Rule};

#[allow(unreachable_pub, reason = "pest declares `Rule` public")]
mod derived {
    #[derive(pest_derive::Parser)]
    #[grammar = "asn1.pest"]
    pub(crate) struct Grammar;
}

pub(crate) type Result<T> = std::result::Result<T, SyntaxError>;

/// A match of a rule.
#[derive(Clone)]
pub(crate) struct Node<'t> {
    pair: Pair<'t, Rule>,
    /// The part of the file that pest was given.
    window: Span,
    /// Its text as it is written, of which pest may have had a repaired copy.
    written: &'t str,
}

impl<'t> Node<'t> {
    pub(crate) fn new(pair: Pair<'t, Rule>, window: Span, written: &'t str) -> Self {
        Self { pair, window, written }
    }

    pub(crate) fn rule(&self) -> Rule {
        self.pair.as_rule()
    }

    pub(crate) fn text(&self) -> &'t str {
        let span = self.pair.as_span();
        self.written.get(span.start()..span.end()).unwrap_or_default()
    }

    /// From the first token to the last, without the spacing that pest skips after it.
    pub(crate) fn span(&self) -> Span {
        let mut last = self.pair.clone();
        while last.as_rule() != Rule::xml_value
            && let Some(child) = last.clone().into_inner().next_back()
        {
            last = child;
        }
        let offset = |position: usize| self.window.start + position as u32;
        let (start, end) = (self.pair.as_span().start(), last.as_span().end());
        Span { start: offset(start), end: offset(end), ..self.window }
    }

    pub(crate) fn name(&self) -> Name {
        Name { text: self.text().replace('\u{2011}', "-"), span: self.span() }
    }

    pub(crate) fn block(&self) -> Block {
        Block { span: self.span() }
    }

    pub(crate) fn children(&self) -> Children<'t> {
        Children {
            pairs: self.pair.clone().into_inner().peekable(),
            window: self.window,
            written: self.written,
        }
    }

    /// The error for a node that the grammar does not put where it was found.
    pub(crate) fn misplaced(&self) -> SyntaxError {
        SyntaxError::unexpected(self.span(), "this notation is not allowed here")
    }
}

/// The children of a node, read from the left.
pub(crate) struct Children<'t> {
    pairs: Peekable<Pairs<'t, Rule>>,
    window: Span,
    written: &'t str,
}

impl<'t> Children<'t> {
    /// The next child, if it is of this rule.
    pub(crate) fn accept(&mut self, rule: Rule) -> Option<Node<'t>> {
        self.pairs
            .next_if(|pair| pair.as_rule() == rule)
            .map(|pair| Node::new(pair, self.window, self.written))
    }

    /// Whether the next child is of this rule, in which case it is passed.
    pub(crate) fn eat(&mut self, rule: Rule) -> bool {
        self.accept(rule).is_some()
    }

    /// The next child, which the grammar guarantees.
    pub(crate) fn required(&mut self) -> Result<Node<'t>> {
        self.next().ok_or_else(|| self.incomplete())
    }

    /// The next child of this rule, passing any others.
    pub(crate) fn seek(&mut self, rule: Rule) -> Option<Node<'t>> {
        self.find(|node| node.rule() == rule)
    }

    /// The next child of this rule, which the grammar guarantees, passing any others.
    pub(crate) fn expect(&mut self, rule: Rule) -> Result<Node<'t>> {
        self.seek(rule).ok_or_else(|| self.incomplete())
    }

    /// The remaining children of this rule.
    pub(crate) fn only(self, rule: Rule) -> impl Iterator<Item = Node<'t>> {
        self.filter(move |node| node.rule() == rule)
    }

    fn incomplete(&self) -> SyntaxError {
        SyntaxError::unexpected(self.window, "this notation is incomplete")
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        self.pairs.next().map(|pair| Node::new(pair, self.window, self.written))
    }
}
