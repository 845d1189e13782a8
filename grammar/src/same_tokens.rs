//! Compares two texts without their layout.

use crate::{FileId, Span, outline::Outline};

/// Whether two texts differ at most in their comments and their white space.
///
/// ```
/// assert!(asn1c_rs_grammar::same_tokens("T ::= SET{}", "T -- empty -- ::= SET { }"));
/// assert!(!asn1c_rs_grammar::same_tokens("{ 1 2 }", "{ 12 }"));
/// ```
#[must_use]
pub fn same_tokens(one: &str, other: &str) -> bool {
    matches!((tokens(one), tokens(other)), (Some(one), Some(other)) if one == other)
}

/// `None` for a text that is too long to parse.
fn tokens(text: &str) -> Option<Vec<&str>> {
    let span = Span { file: FileId(0), start: 0, end: u32::try_from(text.len()).ok()? };
    Some(Outline::new(text, span).tokens.iter().map(|token| token.span.text(text)).collect())
}
