//! Fast Infoset (X.891): XML in a compact binary form.

pub mod document;
