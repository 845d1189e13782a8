//! Generated code, for the tests beside it. It is `no_std`, as a user's crate may be.

#![no_std]

include!(concat!(env!("OUT_DIR"), "/schemas.rs"));

/// The ASN.1 in `docs/`, whose Rust examples run as this crate's doctests.
pub mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}

#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../../docs/generated-code.md")]
    struct GeneratedCode;
}
