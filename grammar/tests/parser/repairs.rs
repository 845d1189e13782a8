//! Syntax errors that have one evident meaning.

use asn1c_rs_grammar::{FileId, MAX_ERRORS, parse};

use crate::{in_module, parse_body, shape, sound_module};

/// Checks that `flawed` is read as `sound` but for the case of names, with this many repairs.
#[track_caller]
fn reads_as(flawed: &str, sound: &str, repairs: usize) {
    let parsed = parse(FileId(0), flawed);
    assert_eq!(parsed.errors, [], "{flawed}");
    assert_eq!(parsed.repairs.len(), repairs, "{flawed}: {:#?}", parsed.repairs);
    let [read, meant] = [&parsed.modules[0], &sound_module(sound)].map(shape);
    assert_eq!(read.to_lowercase(), meant.to_lowercase(), "{flawed}");
}

#[test]
fn a_flawed_body_is_read_as_it_is_meant() {
    let cases = [
        ("A ::= B;\nC ::= D;;", "A ::= B\nC ::= D", 3),
        ("A ::= B,\nC ::= D", "A ::= B\nC ::= D", 1),
        ("A ::= SET { a B; c D; }", "A ::= SET { a B, c D }", 2),
        ("A ::= SET { , a B,, c D, }", "A ::= SET { a B, c D }", 3),
        ("A ::= SET { a B, OPTIONAL }", "A ::= SET { a B OPTIONAL }", 1),
        ("A ::= SET { ..., [[ a B, ]] }", "A ::= SET { ..., [[ a B ]] }", 1),
        ("A ::= SET { a B\n c D\n ... }", "A ::= SET { a B, c D, ... }", 2),
        ("A ::= B (WITH COMPONENTS { C ABSENT, })", "A ::= B (WITH COMPONENTS { c ABSENT })", 2),
        ("IMPORTS a, FROM N, b FROM O,;;", "IMPORTS a FROM N b FROM O;", 4),
        ("IMPORTS a FROM n; EXPORTS b;", "EXPORTS b; IMPORTS a FROM N;", 2),
        ("A ::= CHOICE { B B, C [0] NULL }", "A ::= CHOICE { b B, c [0] NULL }", 2),
        ("A ::= ENUMERATED { Red, Tan(4) }", "A ::= ENUMERATED { red, tan(4) }", 2),
        ("A ::= SET { a B DEFAULT Red }", "A ::= SET { a B DEFAULT red }", 1),
        ("a ::= SET { b b, c SET OF d }", "A ::= SET { b B, c SET OF D }", 3),
        ("A ::= SET OF b\nC ::= d\ne ::= F", "A ::= SET OF B\nC ::= D\nE ::= F", 3),
        ("Top INTEGER ::= 5\nA ::= B (0..Top)", "top INTEGER ::= 5\nA ::= B (0..top)", 2),
        ("Id OBJECT IDENTIFIER ::= { 1 2 }", "id OBJECT IDENTIFIER ::= { 1 2 }", 1),
        (r#"A ::= B ("a"|"""|"%")"#, r#"A ::= B ("a"|""""|"%")"#, 1),
    ];
    for (flawed, sound, repairs) in cases {
        reads_as(&in_module(flawed), &in_module(sound), repairs);
    }
}

#[test]
fn flaws_around_the_body_are_repaired() {
    reads_as("m { } DEFINITIONS ::= BEGIN; END;", &in_module(""), 4);
    assert_eq!(parse(FileId(0), "Z9.5 DEFINITIONS ::= BEGIN END").modules[0].name.text, "Z9.5");
}

#[test]
fn prose_after_a_second_pair_of_hyphens_is_explained() {
    let parsed = parse_body("A ::= B -- old -- 2 of them\n-- and -- From Z39.53\nC ::= D");
    assert_eq!((parsed.errors.len(), parsed.repairs.len()), (0, 2), "{parsed:#?}");
    assert_eq!(parsed.modules[0].assignments.len(), 2);
    let parsed = parse_body("A ::= ENUMERATED { a(1), -- old -- Gone\n b(2) }");
    assert!(parsed.errors[0].message.contains("a second `--` has ended the comment before `Gone`"));
}

#[test]
fn a_flaw_with_two_readings_stays_an_error() {
    for body in [
        "A ::= ENUMERATED { light blue }",
        "A ::= ENUMERATED { a, -- the colour of\n blood\n b }",
        "A ::= SEQUENCE { B\n C }",
        "Stray\nA ::= B",
        "stray\nA ::= B",
        "A ::=\nb C ::= 1",
        "A ::= SET { a B, ? }",
        "A ::= SET { a B },\n c D }",
    ] {
        let parsed = parse_body(body);
        assert!(!parsed.errors.is_empty() && parsed.repairs.is_empty(), "{body}: {parsed:#?}");
    }
}

#[test]
fn repairs_do_not_count_against_the_limit_on_errors() {
    let parsed = parse_body(&"A ::= B;\n".repeat(MAX_ERRORS + 2));
    assert_eq!((parsed.errors.len(), parsed.repairs.len()), (0, MAX_ERRORS + 2));
}

#[test]
fn misplaced_semicolons_and_missing_commas_are_repaired_before_any_entry() {
    for (flawed, sound) in [
        ("IMPORTS A FROM N; b, C FROM O;", "IMPORTS A FROM N b, C FROM O;"),
        ("IMPORTS A; B FROM N;", "IMPORTS A, B FROM N;"),
        ("IMPORTS A; FROM N;", "IMPORTS A FROM N;"),
        ("A ::= SET { a B; OPTIONAL }", "A ::= SET { a B OPTIONAL }"),
        ("A ::= SET { a B; DEFAULT 1 }", "A ::= SET { a B DEFAULT 1 }"),
        ("A ::= SET { a B\n COMPONENTS OF C }", "A ::= SET { a B, COMPONENTS OF C }"),
        ("A ::= SET { ...\n [[ a B ]] }", "A ::= SET { ..., [[ a B ]] }"),
        ("A ::= SET { ..., a B\n [[ c D ]] }", "A ::= SET { ..., a B, [[ c D ]] }"),
    ] {
        reads_as(&in_module(flawed), &in_module(sound), 1);
    }
}
