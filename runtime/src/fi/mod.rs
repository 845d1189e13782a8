//! Fast Infoset (X.891): XML in a compact binary form.
//!
//! The functions here carry a value as the document that [`exer`](crate::exer) has for it, with no
//! XML text in between. [`document`] reads and writes any document, without a schema.

pub mod document;
#[cfg(feature = "std")]
pub mod text;
pub(crate) mod typed;

pub use self::typed::vocabulary_of;

// What is kept of Fast Infoset is XML text.
crate::codec::rules_functions!(typed::Fi, raw: crate::x693::Exer);
