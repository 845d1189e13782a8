//! An ASN.1 compiler that emits Rust.

mod diagnostic;
mod model;
