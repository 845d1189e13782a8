//! Syntax errors that `--permissive` repairs.

use crate::Project;

const CONVERT: &str = "convert -s m.asn --permissive -t T";

#[test]
fn names_in_the_wrong_case_stay_as_they_are_written() {
    let project = Project::new(
        "T ::= SEQUENCE { Shade shade, Count INTEGER (0..Most) DEFAULT Most, };
        shade ::= ENUMERATED { Red, Tan }
        Most INTEGER ::= 9",
    );
    project.run("check m.asn").says(1, "error[syntax]");
    project.run("check m.asn --permissive").says(0, "the comma is ignored");
    for (rules, text) in
        [("jer", r#"{"Shade":"Tan","Count":2}"#), ("cxer", "<Shade><Tan/></Shade>")]
    {
        let arguments = format!("{CONVERT} --from der --to {rules}");
        let outcome = project.pipe(&arguments, b"\x30\x06\x0A\x01\x01\x02\x01\x02");
        assert!(outcome.text().replace([' ', '\n'], "").contains(text), "{outcome:?}");
    }
}

#[test]
fn blocks_that_are_read_late_are_repaired() {
    for body in [
        "v SEQUENCE { a NULL } ::= { a NULL, }",
        "S INTEGER ::= { 1 | 2, }",
        "K ::= CLASS { &a INTEGER }  S K ::= { { &a 1, }, ..., }",
        "K ::= CLASS { &a INTEGER } WITH SYNTAX { A &a }  k K ::= { A 1, }",
    ] {
        let project = Project::new(body);
        project.run("check m.asn").says(1, "error[syntax]");
        project.run("check m.asn --permissive").says(0, "the comma is ignored");
    }
}

#[test]
fn data_in_value_notation_is_not_repaired() {
    let project = Project::new("T ::= SEQUENCE { a NULL }");
    project.pipe(&format!("{CONVERT} --from value --to der"), b"{ a NULL, }").says(1, "found `}`");
}
