//! An ASN.1 compiler that emits Rust.

mod diagnostic;
mod dynamic;
mod generate;
mod model;
mod resolve;
