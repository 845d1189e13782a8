//! The ASN.1 grammar of asn1c-rs: X.680 to X.683, and the XER encoding instructions of X.693.
//!
//! This crate is a part of the compiler, which names its exact version. Any release may change it.
//!
//! [`parse`] turns the text of a file into the [`ast`] of its modules, with the syntax errors and
//! the tolerated departures from X.680. It looks up no name.
//!
//! What `{ ... }` means as a value, an object or a set depends on its governor, so the tree holds
//! it as a [`Block`](ast::Block). Whoever knows the governor reads it with [`Fragments`]:
//!
//! | governor | method |
//! | --- | --- |
//! | SEQUENCE, SET, their lists, BIT STRING, REAL, character strings | [`Fragments::list`] |
//! | OBJECT IDENTIFIER, RELATIVE-OID | [`Fragments::oid`] |
//! | a value set or an object set | [`Fragments::element_sets`] |
//! | a class without WITH SYNTAX | [`Fragments::object`] |
//! | a class with WITH SYNTAX | [`Fragments::cursor`] |
//!
//! ```
//! use asn1c_rs_grammar::{FileId, Fragments, ast::*, parse};
//!
//! let text = "M DEFINITIONS ::= BEGIN  id OBJECT IDENTIFIER ::= { iso member-body(2) 250 }  END";
//! let parsed = parse(FileId(0), text);
//! assert!(parsed.errors.is_empty());
//!
//! let AssignmentKind::Value { value, .. } = &parsed.modules[0].assignments[0].kind else { panic!() };
//! let ValueKind::Block(block) = value.kind else { panic!() };
//! assert_eq!(Fragments::new(text).oid(block)?.len(), 3);
//! # Ok::<(), asn1c_rs_grammar::SyntaxError>(())
//! ```

pub mod ast;
mod closed_comment;
mod diagnostic;
mod doc;
mod explain;
mod file;
mod fragment;
mod keyword;
mod literals;
mod outline;
mod read;
mod repair;
mod same_tokens;
mod source;
mod span;
mod syntax;
mod value_file;

pub use diagnostic::{Departure, DepartureKind, Repair, SyntaxError, SyntaxErrorKind};
pub use file::{Parsed, parse};
pub use fragment::{Cursor, Fragments};
pub use keyword::opens_with_keyword;
pub use literals::literals;
pub use same_tokens::same_tokens;
pub use span::{FileId, Span};
pub use value_file::{ValueLines, ValuePlace, value_lines};

/// How deep brackets may nest in an assignment, and likewise its types and values, where a tag, a
/// prefix, an `OF` and a `:` each count as a level.
pub const MAX_NESTING: usize = 64;

/// How many bytes a name may have. Each use of a type copies its name.
pub const MAX_NAME_LENGTH: usize = 256;

/// After how many syntax errors the rest of a file is left unread.
pub const MAX_ERRORS: usize = 1000;
