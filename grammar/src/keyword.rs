//! The reserved words of X.680 12.38.

use pest::Parser;

use crate::syntax::{Grammar, Rule};

/// Whether the first word of `text` is a reserved word.
pub fn opens_with_keyword(text: &str) -> bool {
    Grammar::parse(Rule::reserved, text).is_ok()
}
