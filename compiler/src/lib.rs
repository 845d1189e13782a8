//! An ASN.1 compiler that emits Rust.
//!
//! [`Builder`] compiles modules from a build script:
//!
//! ```no_run
//! fn main() -> Result<(), asn1c_rs::Error> {
//!     asn1c_rs::Builder::new().file("asn1/personnel.asn").output("schema.rs").compile()
//! }
//! ```
//!
//! The generated code depends on `asn1c-rs-runtime` alone, which has the codecs.
//!
//! The `cli` feature, on by default, is the `asn1c-rs` command. A build script does without its
//! dependencies by `default-features = false`.

mod budget;
mod builder;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod compat;
mod diagnostic;
mod driver;
mod dynamic;
mod error;
mod generate;
mod model;
#[cfg(feature = "cli")]
mod notation;
mod output;
mod report;
mod resolve;
#[cfg(any(feature = "cli", feature = "workbench"))]
mod sample;
mod source;
#[cfg(feature = "cli")]
mod terminal;
mod threads;
#[cfg(feature = "workbench")]
#[doc(hidden)]
pub mod workbench;

pub use builder::Builder;
pub use error::Error;
