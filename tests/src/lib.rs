//! Generated code, for the tests beside it. It is `no_std`, as a user's crate may be.

#![no_std]

include!(concat!(env!("OUT_DIR"), "/schemas.rs"));

include!(concat!(env!("OUT_DIR"), "/types.rs"));

/// The files and folders that the modules at the root of this crate come from.
pub const SCHEMAS: [&str; 3] = [
    concat!(env!("CARGO_MANIFEST_DIR"), "/../asn1-modules"),
    concat!(env!("CARGO_MANIFEST_DIR"), "/schemas"),
    concat!(env!("OUT_DIR"), "/random.asn"),
];

/// The example modules and some others, in style 2.
pub mod style_2 {
    include!(concat!(env!("OUT_DIR"), "/style_2.rs"));
}

/// What [`style_2`] comes from.
pub const STYLE_2_SCHEMAS: [&str; 4] = [
    concat!(env!("CARGO_MANIFEST_DIR"), "/../asn1-modules"),
    concat!(env!("CARGO_MANIFEST_DIR"), "/frozen/style-2.asn"),
    concat!(env!("CARGO_MANIFEST_DIR"), "/schemas/awkward.asn"),
    concat!(env!("OUT_DIR"), "/random.asn"),
];

/// The ASN.1 in `docs/`, whose Rust examples run as this crate's doctests.
pub mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}

/// Code that is generated with the builder's options.
pub mod options {
    include!(concat!(env!("OUT_DIR"), "/library.rs"));
}

/// Code that is generated from modules with errors.
pub mod flawed {
    include!(concat!(env!("OUT_DIR"), "/flawed.rs"));
}

/// Checks that EXTENDED-XER writes `value` as `xml`, and reads it back.
#[track_caller]
pub fn assert_xml<T: asn1c_rs_runtime::Asn1Type + PartialEq + core::fmt::Debug>(
    value: T,
    xml: &str,
) {
    let written = asn1c_rs_runtime::exer::to_vec(&value).unwrap();
    assert_eq!(str::from_utf8(&written), Ok(xml));
    assert_eq!(asn1c_rs_runtime::exer::from_slice(&written), Ok(value));
}

#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/command-line.md")]
    struct CommandLine;
    #[doc = include_str!("../../docs/faulty-data.md")]
    struct FaultyData;
    #[doc = include_str!("../../docs/migrating.md")]
    struct Migrating;
    #[doc = include_str!("../../docs/generated-code.md")]
    struct GeneratedCode;
    #[doc = include_str!("../../docs/build-script.md")]
    struct BuildScript;
    #[doc = include_str!("../../docs/xer.md")]
    struct Xer;
    #[doc = include_str!("../../docs/fast-infoset.md")]
    struct FastInfoset;
    #[doc = include_str!("../../docs/limits.md")]
    struct Limits;
    #[doc = include_str!("../../docs/per-oer-jer.md")]
    struct PerOerJer;
}
