//! What the generator prints. The crate in `tests/` builds and runs such code.

use std::path::Path;
use std::{env, fs};

use proc_macro2::{TokenStream, TokenTree};

use super::options::Serde;
use super::{Options, modules, rust};
use crate::model::{ModuleId, Schema};
use crate::resolve::resolve_text;

fn schema(text: &str) -> Schema {
    let (schema, diagnostics) = resolve_text(text);
    assert_eq!(diagnostics, []);
    schema
}

fn generate(assignments: &str) -> String {
    let text = format!("M DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{assignments}\nEND");
    rust(&schema(&text), &[], &Options::default()).unwrap().rust
}

#[test]
fn a_small_module() {
    insta::assert_snapshot!(generate(
        "-- A parcel.
        Parcel ::= SEQUENCE { weight Grams, speed ENUMERATED { slow, fast } DEFAULT slow, ... }
        Grams ::= INTEGER (1..30000)
        Place ::= CHOICE { locker INTEGER (0..99), street UTF8String }
        heaviest Grams ::= 30000"
    ));
}

#[test]
fn fields_have_the_expected_types() {
    let table = [
        ("INTEGER (0..256)", "u16"),
        ("INTEGER (-128..127)", "i8"),
        ("INTEGER (-1..255)", "i16"),
        ("INTEGER (0..MAX)", "asn1::Integer"),
        ("INTEGER (0..7, ...)", "asn1::Integer"),
        ("T OPTIONAL", "Option<Box<T>>"),
        ("SEQUENCE OF T", "Vec<T>"),
        ("SET OF T", "asn1::SetOf<Box<T>>"),
        ("OCTET STRING (CONTAINING T) OPTIONAL", "Option<asn1::Containing<T>>"),
        ("SEQUENCE OF SEQUENCE {}", "Vec<TAItem>"),
        ("SEQUENCE OF entry SEQUENCE {}", "Vec<TEntry>"),
        ("CHOICE { t T, n NULL }", "TA"),
        ("EXTERNAL", "asn1::associated::External"),
        ("ABSTRACT-SYNTAX.&property", "asn1::associated::AbstractSyntaxProperty"),
    ];
    for (asn1, expected) in table {
        let output = generate(&format!("T ::= SEQUENCE {{ a {asn1} }}"));
        assert!(output.contains(&format!("pub a: {expected},")), "{asn1}:\n{output}");
    }
}

#[test]
fn a_null_default_returns_nothing() {
    let output = generate("T ::= SEQUENCE { a NULL DEFAULT NULL }");
    assert!(output.contains("pub fn default_a() {}"), "{output}");
}

#[test]
fn clippy_has_nothing_against_a_set_of_one_or_a_bit_called_new() {
    let output = generate("S ::= SET { a NULL }  B ::= BIT STRING { new(0) }");
    assert!(!output.contains("loop {") && !output.contains("fn new(&self)"), "{output}");
}

#[test]
fn the_text_of_a_module_is_never_code() {
    let string = "\"\"\"); fn evil() {} // \\\u{202E}\x1B\"";
    let output = generate(&format!(
        "-- ``` fn evil() {{}} \u{2028}``` \u{202E}\x1B */
        T ::= SEQUENCE {{
            /* x\n\n        fn evil() {{}}\n ~~~ rust */
            a UTF8String ({string} | PATTERN \"\u{202E}\"\"```\") DEFAULT {string}
        }}
        v UTF8String ::= {string}"
    ));
    assert!(
        output.contains("evil") && !output.contains(['\x1B', '\u{202E}', '\u{2028}']),
        "{output}"
    );
    for doc in output.lines().filter_map(|line| line.trim().strip_prefix("///")) {
        assert!(!["```", "~~~", "    "].iter().any(|block| doc.contains(block)), "{doc}");
    }
    let mut tokens: Vec<_> = output.parse::<TokenStream>().unwrap().into_iter().collect();
    while let Some(token) = tokens.pop() {
        match token {
            TokenTree::Group(group) => tokens.extend(group.stream()),
            token => assert_ne!(token.to_string(), "evil"),
        }
    }
}

#[test]
fn one_box_breaks_a_cycle() {
    let output = generate(
        "A ::= SEQUENCE { b B OPTIONAL }
        B ::= SEQUENCE { c C OPTIONAL }
        C ::= SEQUENCE { a A OPTIONAL }",
    );
    assert_eq!(output.matches("Box<").count(), 1, "{output}");
}

#[test]
fn the_order_of_modules_does_not_matter() {
    let first = "A DEFINITIONS ::= BEGIN IMPORTS P{} FROM B; T ::= P{INTEGER} END\n";
    let second = "B DEFINITIONS ::= BEGIN P{X} ::= SEQUENCE { x X } U ::= P{BOOLEAN} END\n";
    let output = |text: String| rust(&schema(&text), &[], &Options::default()).unwrap().rust;
    assert_eq!(output(format!("{first}{second}")), output(format!("{second}{first}")));
}

/// `UPDATE_GENERATED=1 cargo test` rewrites the file.
#[test]
fn the_runtimes_associated_types_are_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/src/associated.rs");
    let schema = schema("M DEFINITIONS ::= BEGIN END");
    let options = Options { serde: Serde::Feature, ..Options::default() };
    let expected = modules(&schema, &[], &options, [ModuleId::BUILT_IN].into_iter()).unwrap().rust;
    if env::var_os("UPDATE_GENERATED").is_some() {
        fs::write(&path, &expected).unwrap();
    }
    assert_eq!(fs::read_to_string(path).unwrap().replace('\r', ""), expected);
}
