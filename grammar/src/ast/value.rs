//! Values and objects.

use super::{Name, Reference, Type};
use crate::Span;

/// Balanced braces whose meaning depends on a governor. [`Fragments`](crate::Fragments) reads them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    /// The block with its braces.
    pub span: Span,
}

/// A value or an information object.
#[derive(Clone, Debug)]
pub struct Value {
    /// Its form.
    pub kind: ValueKind,
    /// The whole value.
    pub span: Span,
}

impl Value {
    /// The name, if the value is a lone identifier.
    pub fn as_name(&self) -> Option<&Name> {
        match &self.kind {
            ValueKind::Reference(reference) => reference.as_name(),
            _ => None,
        }
    }
}

/// The forms of [`Value`].
#[derive(Clone, Debug)]
pub enum ValueKind {
    /// `TRUE` or `FALSE`
    Boolean(bool),
    /// `NULL`
    Null,
    /// Decimal digits of any length, after a `-` if one is written.
    Integer(String),
    /// A number with a point or an exponent, as written, after a `-` if one is written.
    Real(String),
    /// `PLUS-INFINITY`
    PlusInfinity,
    /// `MINUS-INFINITY`
    MinusInfinity,
    /// `NOT-A-NUMBER`
    NotANumber,
    /// The digits of `'0101'B`, without white space.
    BinaryString(String),
    /// The digits of `'0AF'H`, in upper case and without white space.
    HexString(String),
    /// The characters of a quoted string (see [`Text`](super::Text)): also a time or an IRI.
    String(String),
    /// A reference whose name and fields are all lower case. A lone identifier may also be a named
    /// number or an enumeration item.
    Reference(Box<Reference>),
    /// `alternative : value`
    Choice(Name, Box<Value>),
    /// `Type : value`
    Typed(Box<Type>, Box<Value>),
    /// A [`Self::Choice`] or [`Self::Typed`] value that is written without its colon (X.208).
    WithoutColon(Box<Value>),
    /// `CONTAINING value`
    Containing(Box<Value>),
    /// `{ ... }`
    Block(Block),
}

/// One of the comma-separated items of a block: one or more values side by side.
///
/// A leading `identifier { ... }` is two values, as in a SEQUENCE value. Where the governor wants
/// one value (a parameterized reference), pass `span` to
/// [`Fragments::value`](crate::Fragments::value).
#[derive(Clone, Debug)]
pub struct ListItem {
    /// The values; never empty.
    pub values: Vec<Value>,
    /// The whole item.
    pub span: Span,
}

/// A component of an object identifier or relative object identifier (X.680 32.3).
#[derive(Clone, Debug)]
pub enum OidComponent {
    /// An integer, or a reference: a lone identifier may also be the name of a well-known arc.
    Value(Value),
    /// `name(number)`, where the number is an integer or a reference.
    Named(Name, Value),
}
