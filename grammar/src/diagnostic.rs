//! What the parser has to say about a text: errors, and tolerated departures from X.680.

use std::fmt;

use crate::Span;

/// Text that is not ASN.1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The class of the fault.
    pub kind: SyntaxErrorKind,
    /// The offending token.
    pub span: Span,
    /// What was expected and what was found.
    pub message: String,
    /// A likely remedy.
    pub help: Option<String>,
}

/// The class of a [`SyntaxError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    /// The notation allows no such token here.
    Unexpected,
    /// A word processor replaced characters of the notation.
    WordProcessor,
    /// The text nests deeper than [`MAX_NESTING`](crate::MAX_NESTING), or has 4 GiB or more.
    Limit,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// A syntax error that has one evident meaning, with which reading has gone on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// The fault.
    pub error: SyntaxError,
    /// What was assumed, as in `the comma is ignored`.
    pub assumption: String,
}

/// One occurrence of notation that current X.680 forbids and published modules use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Departure {
    /// What was tolerated.
    pub kind: DepartureKind,
    /// Where.
    pub span: Span,
}

/// The kinds of [`Departure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum DepartureKind {
    /// `ANY` or `ANY DEFINED BY` (X.208).
    Any,
    /// A `MACRO` definition (X.208), which is skipped. The span is its name.
    MacroDefinition,
    /// An assignment in a macro's notation, which is skipped. The span is the macro's name.
    MacroUse,
    /// A component or alternative without an identifier (X.208).
    UnnamedComponent,
    /// An underscore in a name.
    Underscore,
    /// A built-in type in IMPORTS or EXPORTS. It is left out of the list of symbols.
    BuiltinImported,
    /// An assignment to the name of a built-in type. It is left out of the module.
    BuiltinDefined,
    /// A component of a module's own object identifier that begins with an upper-case letter.
    UpperCaseOidComponent,
    /// A module IRI that does not begin with `/`.
    IriWithoutSlash,
    /// A number or an exponent with a leading zero (X.680 12.8, 12.9).
    LeadingZero,
    /// A hexadecimal string with lower-case digits (X.680 12.12).
    LowerCaseHex,
}
