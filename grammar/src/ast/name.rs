//! Names and references.

use super::{Block, Type, Value, ValueKind};
use crate::Span;

/// A name as written. The name of a class's field includes its `&`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The characters.
    pub text: String,
    /// Where they are.
    pub span: Span,
}

impl Name {
    /// Whether the first letter is upper case, as for types, classes, sets and modules.
    pub fn is_upper(&self) -> bool {
        self.text.trim_start_matches('&').starts_with(|c: char| c.is_ascii_uppercase())
    }
}

/// `[Module.]name[{arguments}][.&field...]` (X.680 14, X.681 14 and 15, X.683 9).
///
/// `TYPE-IDENTIFIER` and `ABSTRACT-SYNTAX` are references with those names.
#[derive(Clone, Debug)]
pub struct Reference {
    /// The module of an external reference.
    pub module: Option<Name>,
    /// The name referred to.
    pub name: Name,
    /// The actual parameters; empty if there are none.
    pub arguments: Vec<ActualParameter>,
    /// The fields selected from a class, an object or an object set.
    pub fields: Vec<Name>,
    /// The whole reference.
    pub span: Span,
}

impl Reference {
    /// The name, if the reference is nothing more.
    pub fn as_name(&self) -> Option<&Name> {
        let is_plain = self.module.is_none() && self.arguments.is_empty() && self.fields.is_empty();
        is_plain.then_some(&self.name)
    }
}

/// An actual parameter (X.683 9.5). Its dummy decides which reading applies.
#[derive(Clone, Debug)]
pub struct ActualParameter {
    /// The reading as a type, a class, or a reference to a value set or object set.
    pub ty: Option<Type>,
    /// The reading as a value, an object or a block. Only `NULL` has both readings.
    pub value: Option<Value>,
    /// The whole parameter.
    pub span: Span,
}

impl ActualParameter {
    /// The reading as a value set or object set in braces.
    pub fn block(&self) -> Option<Block> {
        match self.value.as_ref()?.kind {
            ValueKind::Block(block) => Some(block),
            _ => None,
        }
    }
}

/// The characters of a quoted string: `""` is one quote, and line ends are removed together with
/// the spacing around them (X.680 12.14).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    /// The characters.
    pub text: String,
    /// The string with its quotes.
    pub span: Span,
}
