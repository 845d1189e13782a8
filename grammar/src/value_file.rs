//! A text that holds values and no module.

use crate::{
    Span,
    outline::{Outline, Token, TokenKind},
};

/// Where one value of a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValuePlace {
    /// The type, if the value follows `name Type ::=`.
    pub ty: Option<Span>,
    /// The value.
    pub value: Span,
}

pub(crate) fn places(text: &str, span: Span) -> Vec<ValuePlace> {
    let mut depth = 0_usize;
    let is_same_value = |last: &Token, next: &Token| {
        let (before, after) = (last.span.text(text), next.span.text(text));
        match before {
            "{" | "(" | "[" => depth += 1,
            "}" | ")" | "]" => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > 0
            || !next.starts_line
            || matches!(before, ":" | "::=" | "CONTAINING")
            || matches!(after, ":" | "::=")
    };
    let tokens = Outline::new(text, span).tokens;
    tokens.chunk_by(is_same_value).filter_map(|tokens| place(text, tokens)).collect()
}

/// A faulty `name Type ::=` stays a part of the value, for the parser to report.
fn place(text: &str, tokens: &[Token]) -> Option<ValuePlace> {
    let cover = |tokens: &[Token]| Some(tokens.first()?.span.to(tokens.last()?.span));
    let assigned = || {
        let (name, rest) = tokens.split_first()?;
        let mut sides = rest.splitn(2, |token| token.kind == TokenKind::Assign);
        let (ty, value) = (cover(sides.next()?)?, cover(sides.next()?)?);
        let is_name = name.span.text(text).starts_with(|first: char| first.is_ascii_lowercase());
        is_name.then_some(ValuePlace { ty: Some(ty), value })
    };
    assigned().or(Some(ValuePlace { ty: None, value: cover(tokens)? }))
}
