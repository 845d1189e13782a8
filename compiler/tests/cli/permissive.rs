//! What `--permissive` sets aside, and what it says.

use crate::{Project, module};

/// What is set aside in a module with explicit tags, in the order of the text.
fn set_aside(body: &str) -> Vec<String> {
    let project = Project::new(body);
    project.run("check m.asn").says(1, "With --permissive,");
    assert_eq!(project.run("compile m.asn --permissive").status, 0, "{body}");
    let outcome = project.run("check m.asn --permissive --message-format json");
    let messages = outcome.text().lines().filter_map(|line| line.split_once(" is set aside\""));
    let mut names: Vec<_> =
        messages.filter_map(|it| Some(it.0.rsplit_once("; ")?.1.replace('`', ""))).collect();
    names.dedup();
    names
}

#[test]
fn only_what_cannot_do_without_a_broken_definition_goes_with_it() {
    const CLASS: &str = "K ::= CLASS { &id INTEGER UNIQUE, &T }\n";
    const USER: &str = "\nU ::= SEQUENCE { id K.&id ({S}), v K.&T ({S}{@id}) }";
    let rows = |set: &str| format!("{CLASS}{set}{USER}");
    let cases: &[(&str, &[&str])] = &[
        ("A ::= Nope\nB ::= SEQUENCE { a A, n NULL }\nC ::= SET OF A (SIZE (1))", &["A"]),
        ("A ::= SEQUENCE { x }}\nB ::= CHOICE { a A, n NULL }", &["A"]),
        ("A ::= [APPLICATION 3] Nope\nB ::= SET { a A, n NULL }", &["A"]),
        ("A ::= Nope\nB ::= SEQUENCE { n NULL, a A OPTIONAL }", &["A"]),
        ("A ::= Nope\nB ::= CHOICE { a [0] A, n NULL }", &["A"]),
        // The tag is not known.
        ("A ::= Nope\nB ::= CHOICE { a A, n NULL }\nC ::= SET { b B }", &["A", "B", "C"]),
        ("A ::= Nope\nB ::= SEQUENCE { a A OPTIONAL, n NULL }", &["A", "B"]),
        // More than the name is needed.
        ("A ::= Nope\nB ::= SEQUENCE { COMPONENTS OF A }", &["A", "B"]),
        ("A ::= Nope\nB ::= SEQUENCE { a [0] A DEFAULT 1 }", &["A", "B"]),
        ("A ::= Nope\nB ::= INTEGER (INCLUDES A)", &["A", "B"]),
        ("a INTEGER ::= nope\nb INTEGER ::= a\nB ::= INTEGER (0..b)", &["a", "b", "B"]),
        ("A {X} ::= SEQUENCE { x X, y Nope }\nB ::= SEQUENCE OF A {NULL}", &["A"]),
        ("IMPORTS A FROM Elsewhere;\nB ::= SEQUENCE { a A }\nC ::= NULL", &["B"]),
        ("A ::= INTEGER\nB ::= SET OF A\nA ::= BOOLEAN", &["A"]),
        // Stray text may be a constraint that lacks its brackets.
        ("A ::= OCTET STRING SIZE (4)\nB ::= NULL", &["A"]),
        (&rows("S K ::= { { &id 1, &T NULL } | { &id 2, &T Nope } }"), &["a row in S"]),
        (&rows("S K ::= { nope | { &id 1, &T NULL } }"), &["a row in S"]),
        (&rows("S K ::= { { &id 1, &T NULL } { &id 2 } }"), &["S"]),
        (&rows("S K ::= { nope }\nIds INTEGER ::= { S.&id }"), &["a row in S", "Ids"]),
    ];
    for (body, expected) in cases {
        assert_eq!(set_aside(body), *expected, "{body}");
    }
}

#[test]
fn a_broken_header_leaves_every_encoding_of_its_module_in_doubt() {
    let project = Project::new("IMPORTS A FROM N; B ::= SEQUENCE { a [0] A OPTIONAL }");
    project.write("n.asn", "N DEFINITIONS AUTOMAGIC TAGS ::= BEGIN A ::= NULL END");
    let outcome = project.run("check m.asn n.asn --permissive");
    outcome.says(0, "every definition of `N` is set aside");
}

#[test]
fn the_run_ends_with_a_count_unless_all_is_allowed() {
    let project =
        Project::new("IMPORTS X FROM Absent;\nA ::= SEQUENCE { p Nope, q Nope }\nB ::= NULL");
    let outcome = project.run("check m.asn --permissive");
    assert!(outcome.stderr.ends_with("--permissive: 1 flaw repaired, 1 definition set aside\n"));
    project.run("check m.asn --permissive --deny-warnings").says(1, "3 errors");
    project
        .run("check m.asn --permissive --deny-warnings -A undefined-name,missing-module")
        .quiet();
    project.run("check m.asn -A undefined-name").says(2, "it is an error");
}

#[test]
fn a_broken_root_is_an_error() {
    let project = Project::new("A ::= Nope\nB ::= SEQUENCE { a [0] A OPTIONAL }");
    for command in ["compile m.asn --root A", "convert -s m.asn -t A --from der --to jer"] {
        project
            .run(&format!("{command} --permissive"))
            .says(1, "`A` has an error and is set aside");
    }
    assert_eq!(project.run("compile m.asn --permissive --root B").status, 0);
    let convert = "convert -s m.asn -t B --permissive --to der --from";
    assert_eq!(project.pipe(&format!("{convert} value"), b"{}").stdout, b"\x30\x00");
    project
        .pipe(&format!("{convert} der"), b"\x30\x02\xA0\x00")
        .says(1, "in B.a: the value needs A");
    assert_eq!(project.run("sample -s m.asn -t B --permissive --to der").stdout, b"\x30\x00");
}

#[test]
fn a_file_without_a_module_is_still_an_error() {
    let project = Project::new("");
    project.write("prose.asn", "Dear reader");
    assert_eq!(project.run("check prose.asn --permissive").status, 1);
    project.write("n.asn", module("N", "A ::= NULL"));
    project.run("check prose.asn n.asn --permissive").says(0, "the text is skipped");
}
