//! What faulty notation is told, and what survives it.

use std::fmt::Write;

use asn1c_rs_grammar::{FileId, ast::AssignmentKind, parse};

use crate::{assignment_names, in_module, notation, parse_body};

const FAULTS: &[&str] = &[
    "A ::= SEQUENCE { a B b C }",
    "A ::= SEQUENCE { a B, }",
    "A ::= SEQUENCE { Name INTEGER }",
    "A ::= SEQUENCE { a B",
    "A ::= SEQUENCE { [[ a B ]] }",
    "A ::= CHOICE { a B OPTIONAL }",
    "A ::= CHOICE { a- B }",
    "A ::= ENUMERATED { Red }",
    "A ::= B (1...5)",
    "A ::= B ()",
    "A ::= [APPLICATON 1] B",
    "A ::= [XER: NAME] B",
    "A ::= [XER: ATRIBUTE] B",
    "A ::= CLASS { &a } WITH SYNTAX { a }",
    "A ::=",
    "A = B",
    "A SEQUENCE { a B }",
    "a ::= INTEGER",
    "a B ::= C",
    "a B ::= { c 1",
    "a B ::= '0G'H",
    "a B ::= \"c",
    "a B ::= \u{1B}",
    "a ::= <B><c></B>",
    "a ::= <B></C>",
    "A :: = B",
    "a B ::= { \u{201C}c\u{201D} }",
    "A ::= SET { \u{2026} }",
    "A ::= B \u{2013} note",
    "A ::= B (\u{2013}1)",
];

#[test]
fn a_fault_gives_one_error_and_spares_its_neighbours() {
    let mut table = String::new();
    for fault in FAULTS {
        let text = in_module(&format!("Before ::= NULL\n{fault}\nAfter ::= NULL"));
        let parsed = parse(FileId(0), &text);
        let repaired = parsed.repairs.iter().map(|repair| &repair.error);
        let errors: Vec<_> = parsed.errors.iter().chain(repaired).collect();
        let [error] = errors[..] else { panic!("{fault}: {errors:?}") };
        let module = &parsed.modules[0];
        assert_eq!(assignment_names(module), ["Before", &fault[..1], "After"], "{fault}");
        let is_broken = matches!(module.assignments[1].kind, AssignmentKind::Broken);
        assert_eq!(is_broken, parsed.repairs.is_empty(), "{fault}");
        writeln!(table, "{}\n    {:?}: {error}", fault.escape_debug(), error.kind).unwrap();
        error.help.iter().for_each(|help| writeln!(table, "    help: {help}").unwrap());
    }
    insta::assert_snapshot!(table);
}

#[test]
fn faults_in_a_row_are_each_reported() {
    let parsed =
        parse_body("A ::= (\nB = C\nD ::= ?\nREAL ::= E\nF :: = G\nh\n  I ::= 1\nJ ::= ? K ::= L");
    assert_eq!(parsed.errors.len(), 6, "{:#?}", parsed.errors);
    assert_eq!(assignment_names(&parsed.modules[0]), ["A", "B", "D", "F", "h", "J", "K"]);
}

#[test]
fn faults_around_the_assignments_cost_no_module() {
    let text = "A title\nM DEFINITIONS ::= BEGIN IMPORTS a ? FROM N; A ::= B
        ENCODING-CONTROL XER\nNAME A AS ?\nLIST A\nEND
        N DEFINITIONS AUTOMATIC ::= BEGIN C ::= D
        O DEFINITIONS ::= BEGIN E ::= F /* END";
    let parsed = parse(FileId(0), text);
    let blamed: Vec<_> = parsed.errors.iter().map(|error| error.span.text(text)).collect();
    assert_eq!(blamed, ["title", "?", "?", "::=", "O", "/*"]);
    let names: Vec<_> = parsed.modules.iter().map(assignment_names).collect();
    assert_eq!(names, [["A"], ["C"], ["E"]]);
    assert!(parsed.modules[0].imports_broken);
    assert_eq!(parsed.modules[0].control_sections[0].xer.len(), 1);
}

#[test]
fn an_empty_file_holds_no_module() {
    let parsed = parse(FileId(0), "-- nothing");
    assert_eq!(parsed.errors[0].message, "expected a module name, found the end of the text");
}

#[test]
fn every_mutation_is_accepted_or_explained() {
    let sections = notation::INSTRUCTIONS.iter().map(|line| format!("ENCODING-CONTROL XER {line}"));
    let assignments = [notation::TYPES, notation::CONSTRAINTS, notation::VALUES].concat();
    for body in assignments.into_iter().map(str::to_owned).chain(sections) {
        for (at, c) in body.char_indices() {
            let (before, after) = (&body[..at], &body[at + c.len_utf8()..]);
            for mutant in
                [before.to_owned(), format!("{before}{after}"), format!("{before}é{after}")]
            {
                let text = in_module(&mutant);
                for error in parse(FileId(0), &text).errors {
                    assert!(text.get(error.span.range()).is_some(), "{mutant}: {error:?}");
                    let is_vague = ["other notation", "this notation"]
                        .iter()
                        .any(|words| error.message.contains(words));
                    assert!(!is_vague, "{mutant}: {error}");
                }
            }
        }
    }
}
