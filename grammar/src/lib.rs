//! The ASN.1 grammar of asn1c-rs: X.680 to X.683, and the XER encoding instructions of X.693.
//!
//! `parse(file: FileId, text: &str) -> Parsed { modules, errors, departures }` reads a file.
//!
//! What a `Block` means depends on its governor. `Fragments::new(text)`, given the whole text of
//! the block's file, reads it; each method returns `Result<_, SyntaxError>`:
//!
//! | method | gives |
//! | --- | --- |
//! | `list(block)` | `Vec<ListItem>`: SEQUENCE, SET and list values, named bits, REAL, strings, tuples |
//! | `oid(block)` | `Vec<OidComponent>` |
//! | `element_sets(block)` | `ElementSets`: a value set or object set |
//! | `object(block)` | `Vec<FieldSetting>`: an object in the default syntax |
//! | `cursor(block)` | `Cursor`: an object in a defined syntax |
//! | `value(span)`, `ty(span)` | the one `Value` or `Type` that a span holds |
//!
//! A `Cursor` has `peek(literal) -> bool`, `eat(literal) -> bool`, `expect(literal)`, `ty()`,
//! `value()`, `block()`, `setting()`, `at_end() -> bool`, `finish()` and `span()` (the next token).

pub mod ast;
mod diagnostic;
mod span;

pub use diagnostic::{Departure, DepartureKind, SyntaxError, SyntaxErrorKind};
pub use span::{FileId, Span};

/// How deep brackets, prefixes, `OF` and `:` may nest within one assignment.
pub const MAX_NESTING: usize = 64;
