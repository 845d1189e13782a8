//! Finds the parts of a text in which every character counts.

use std::ops::Range;

use crate::{
    FileId, Span,
    outline::{Outline, TokenKind},
};

/// The offsets of the character strings and XML values in `text`, in order.
///
/// ```
/// assert_eq!(asn1c_rs_grammar::literals(r#"a "b" -- "c" -- ::= <d/>"#), [2..5, 20..24]);
/// ```
#[must_use]
pub fn literals(text: &str) -> Vec<Range<usize>> {
    // A longer text does not parse.
    let Ok(end) = u32::try_from(text.len()) else { return Vec::new() };
    let tokens = Outline::new(text, Span { file: FileId(0), start: 0, end }).tokens.into_iter();
    let is_xml = |token: &str| token.len() > 1 && token.starts_with('<');
    tokens
        .filter(|token| token.kind == TokenKind::String || is_xml(token.span.text(text)))
        .map(|token| token.span.range())
        .collect()
}
