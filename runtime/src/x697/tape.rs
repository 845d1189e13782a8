//! A JSON text as a flat list of tokens, in which a value can be skipped in one step.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use super::escape;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Null,
    False,
    True,
    /// A number without a fraction or an exponent.
    Integer,
    Number,
    String,
    /// The name of a member. Its value is the next token.
    Name,
    Array,
    Object,
    /// The bracket that ends an array or object.
    Close,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) sort: Sort,
    /// Whether a string or name has escapes.
    pub(super) is_escaped: bool,
    /// The offset of the first byte.
    pub(super) start: usize,
    /// The offset after the last byte. For an array or object it is the index of the closing
    /// token instead; until there is one, that of the enclosing array or object.
    pub(super) end: usize,
}

impl Token {
    #[inline(always)]
    pub(super) fn is_container(self) -> bool {
        matches!(self.sort, Sort::Array | Sort::Object)
    }
}

pub(super) struct Tape<'a> {
    pub(super) input: &'a [u8],
    pub(super) tokens: Vec<Token>,
}

impl<'a> Tape<'a> {
    /// A tape for the parser to fill.
    #[inline]
    pub(super) fn new(input: &'a [u8]) -> Self {
        // The input may hold many more values than the first.
        Self { input, tokens: Vec::with_capacity((input.len() / 4).min(256)) }
    }

    #[inline(always)]
    pub(super) fn token(&self, at: usize) -> Token {
        const BEYOND: Token = Token { sort: Sort::Close, is_escaped: false, start: 0, end: 0 };
        self.tokens.get(at).copied().unwrap_or(BEYOND)
    }

    /// The index that follows the value at `at`.
    #[inline(always)]
    pub(super) fn after(&self, at: usize) -> usize {
        let token = self.token(at);
        if token.is_container() { token.end + 1 } else { at + 1 }
    }

    /// The indexes of the items of the array at `at`.
    #[inline]
    pub(super) fn items(&self, at: usize) -> impl Iterator<Item = usize> {
        self.children(at, 0)
    }

    /// The indexes of the names in the object at `at`.
    #[inline]
    pub(super) fn names(&self, at: usize) -> impl Iterator<Item = usize> {
        self.children(at, 1)
    }

    #[inline(always)]
    fn children(&self, at: usize, to_value: usize) -> impl Iterator<Item = usize> {
        let (mut next, end) = (at + 1, self.token(at).end);
        core::iter::from_fn(move || {
            let child = Some(next).filter(|&child| child < end)?;
            next = self.after(child + to_value);
            Some(child)
        })
    }

    /// A token that is not an array or object, as it is written.
    #[inline(always)]
    pub(super) fn source(&self, token: Token) -> &'a [u8] {
        self.input.get(token.start..token.end).unwrap_or_default()
    }

    /// The UTF-8 that a string or name stands for.
    #[inline(always)]
    pub(super) fn string(&self, token: Token) -> Cow<'a, [u8]> {
        let inside = self.input.get(token.start + 1..token.end.saturating_sub(1));
        let inside = inside.unwrap_or_default();
        if token.is_escaped { Cow::Owned(escape::resolve(inside)) } else { Cow::Borrowed(inside) }
    }

    /// Fails if an object among these tokens has two members of one name.
    pub(super) fn require_distinct_names(&self, tokens: Range<usize>) -> Result<()> {
        let mut objects = tokens.filter(|&at| self.token(at).sort == Sort::Object);
        objects.try_for_each(|object| self.require_distinct(self.names(object)))
    }

    /// Fails if two of these names are the same.
    pub(super) fn require_distinct(&self, mut names: impl Iterator<Item = usize>) -> Result<()> {
        let mut seen = BTreeSet::new();
        match names.find(|&name| !seen.insert(self.string(self.token(name)))) {
            Some(name) => Err(self.repeated(name)),
            None => Ok(()),
        }
    }

    #[cold]
    pub(super) fn repeated(&self, name: usize) -> Error {
        let message = format_args!("the member {} occurs twice", self.describe(name));
        Error::malformed(message).at(self.token(name).start)
    }

    /// The error for finding the token at `at` in place of `what`.
    #[cold]
    pub(super) fn expected(&self, what: &dyn Display, at: usize) -> Error {
        let message = format_args!("expected {what}, found {}", self.describe(at));
        Error::malformed(message).at(self.token(at).start)
    }

    /// The token at `at`, short and safe to print.
    #[cold]
    pub(super) fn describe(&self, at: usize) -> String {
        const MOST_BYTES: usize = 40;
        let token = self.token(at);
        let (text, quote) = match token.sort {
            Sort::Array => return "an array".into(),
            Sort::Object => return "an object".into(),
            Sort::String | Sort::Name => (self.string(token), "\""),
            _ => (self.source(token).into(), ""),
        };
        let (shown, more) = match text.split_at_checked(MOST_BYTES) {
            Some((shown, [_, ..])) => (shown, "..."),
            _ => (&*text, ""),
        };
        let shown = shown.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        alloc::format!("{quote}{}{more}{quote}", shown.escape_debug())
    }
}
