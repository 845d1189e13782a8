//! A text with its outline, on which rules of the grammar can be run.

use std::rc::Rc;

use pest::{
    Parser,
    error::{ErrorVariant, InputLocation},
};

use crate::{
    Span, SyntaxError,
    outline::{Outline, Token, TokenKind},
    syntax::{Grammar, Node, Result, Rule},
};

#[derive(Clone, Debug)]
pub(crate) struct Source<'t> {
    /// The whole file.
    pub(crate) text: &'t str,
    /// The part of it that is read.
    pub(crate) span: Span,
    pub(crate) outline: Rc<Outline>,
    /// The text that pest is given for one part, while a repair is tried.
    pub(crate) edited: Option<(&'t str, Span)>,
}

impl<'t> Source<'t> {
    pub(crate) fn new(text: &'t str, span: Span, outline: Outline) -> Self {
        Self { text, span, outline: Rc::new(outline), edited: None }
    }

    /// The token with this index, or an end token.
    pub(crate) fn token(&self, index: usize) -> Token {
        self.outline.tokens.get(index).copied().unwrap_or(Token {
            kind: TokenKind::End,
            span: Span { start: self.span.end, ..self.span },
            starts_line: true,
        })
    }

    pub(crate) fn token_text(&self, index: usize) -> &'t str {
        self.token(index).span.text(self.text)
    }

    /// The index of the first token that ends after `offset`.
    pub(crate) fn token_at(&self, offset: u32) -> usize {
        self.outline.tokens.partition_point(|token| token.span.end <= offset)
    }

    /// Matches `rule` from the token with this index.
    pub(crate) fn parse_at(&self, rule: Rule, index: usize) -> Result<Node<'t>> {
        self.parse(rule, self.window_at(index))
    }

    /// From the token with this index to the second fence. pest sees no more, which keeps the cost
    /// of an error independent of the size of the file.
    pub(crate) fn window_at(&self, index: usize) -> Span {
        let start = self.token(index).span.start;
        let fences = &self.outline.fences;
        let second = fences.get(fences.partition_point(|&end| end <= start) + 1);
        Span { start, end: second.map_or(self.span.end, |&end| end), ..self.span }
    }

    /// Like [`Self::parse_at`], for a part that no fence follows. The window doubles until the
    /// outcome lies in its first half.
    pub(crate) fn parse_unfenced(&self, rule: Rule, index: usize) -> Result<Node<'t>> {
        let mut tokens = 32;
        loop {
            let last = self.token(index + 2 * tokens);
            let result = self.parse(rule, self.token(index).span.to(last.span));
            let reach = result.as_ref().map_or_else(|error| error.span, Node::span);
            if last.kind == TokenKind::End || reach.end <= self.token(index + tokens).span.end {
                return result;
            }
            tokens *= 2;
        }
    }

    /// Matches `rule` at the start of `window`, which is cut short where it nests too deep.
    pub(crate) fn parse(&self, rule: Rule, mut window: Span) -> Result<Node<'t>> {
        let too_deep = &self.outline.too_deep;
        let too_deep = too_deep
            .get(too_deep.partition_point(|bracket| bracket.start < window.start))
            .filter(|bracket| bracket.end <= window.end);
        if let Some(bracket) = too_deep {
            window.end = bracket.end;
        }
        let written = window.text(self.text);
        let edited = self.edited.and_then(|(text, part)| {
            text.get(window.start.checked_sub(part.start)? as usize..)?.get(..written.len())
        });
        let error = match Grammar::parse(rule, edited.unwrap_or(written)) {
            Ok(mut pairs) => {
                let node = pairs.next().map(|pair| Node::new(pair, window, written));
                return node.ok_or_else(|| self.expected(&[rule], window.start));
            }
            Err(error) => error,
        };
        let (InputLocation::Pos(position) | InputLocation::Span((position, _))) = error.location;
        let offset = window.start + position as u32;
        Err(match (too_deep, error.variant) {
            (Some(&bracket), _) if offset >= bracket.start => SyntaxError::too_deep(bracket),
            (_, ErrorVariant::ParsingError { positives, .. }) => self.expected(&positives, offset),
            // pest gives up when the thread's stack runs low.
            (_, ErrorVariant::CustomError { .. }) => {
                SyntaxError::too_deep(self.token(self.token_at(offset)).span)
            }
        })
    }
}
