//! Deep and repetitive input. Exponential or quadratic parsing would keep these from finishing.

use asn1c_rs_grammar::{MAX_NESTING, SyntaxErrorKind};

use crate::{assignment_names, parse_body};

/// The start of an assignment, an opener, a core and a closer.
const NESTINGS: &[[&str; 4]] = &[
    ["A ::= ", "SEQUENCE { a ", "B", "}"],
    ["A ::= ", "SEQUENCE OF ", "B", ""],
    ["A ::= ", "[0] ", "B", ""],
    ["A ::= ", "a < ", "B", ""],
    ["A ::= ", "B (", "1", ")"],
    ["A ::= ", "B (CONTAINING ", "B", ")"],
    ["A ::= ", "SEQUENCE (", "B", ") OF B"],
    ["A ::= ", "B {", "1", "}"],
    ["A ::= ", "b {", "1", "}.&T"],
    ["A ::= B ", "(SIZE ", "(1)", ")"],
    ["a B ::= ", "a : ", "1", ""],
    ["a B ::= ", "CONTAINING ", "1", ""],
    ["a B ::= ", "{", "1", "}"],
];

fn nest([start, open, core, close]: [&str; 4], depth: usize) -> String {
    format!("{start}{}{core}{}\nZ ::= NULL", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_within_the_limit_fits_the_stack_of_a_test() {
    for &nesting in NESTINGS {
        assert_eq!(parse_body(&nest(nesting, MAX_NESTING - 1)).errors, [], "{nesting:?}");
    }
}

#[test]
fn nesting_beyond_the_limit_is_one_error() {
    for &nesting in NESTINGS {
        let parsed = parse_body(&nest(nesting, 5000));
        let kinds: Vec<_> = parsed.errors.iter().map(|error| error.kind).collect();
        assert_eq!(kinds, [SyntaxErrorKind::Limit], "{nesting:?}");
        assert_eq!(assignment_names(&parsed.modules[0]).last(), Some(&"Z"));
    }
}

#[test]
fn a_deep_fault_is_found_without_backtracking() {
    for &[start, open, _, close] in NESTINGS {
        let parsed = parse_body(&nest([start, open, "§", close], MAX_NESTING - 1));
        let [error] = &parsed.errors[..] else { panic!("{open}: {:?}", parsed.errors) };
        assert!(error.message.ends_with("found `§`"), "{open}: {error}");
    }
}

#[test]
fn comments_and_xml_nest_without_limit() {
    for nesting in [["", "/*", "x", "*/"], ["a ::= ", "<b>", "x", "</b>"]] {
        assert_eq!(parse_body(&nest(nesting, 20_000)).errors, []);
    }
}

#[test]
fn many_faults_are_all_reported() {
    for (start, fault) in [("", "A ::= SET { a } "), ("ENCODING-CONTROL XER\n", "NAME A AS ?\n")] {
        assert_eq!(parse_body(&format!("{start}{}", fault.repeat(1000))).errors.len(), 1000);
    }
}

#[test]
fn an_instruction_may_have_many_targets() {
    let parsed =
        parse_body(&format!("ENCODING-CONTROL XER NAME {}A AS \"b\" LIST A", "A.a, ".repeat(500)));
    let section = &parsed.modules[0].control_sections[0];
    assert_eq!(section.xer.iter().map(|row| row.targets.len()).collect::<Vec<_>>(), [501, 1]);
}
