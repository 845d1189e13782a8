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
        ("A ::= NULL\nA ::= BOOLEAN\nC ::= CHOICE { a A, i INTEGER }", &["A", "C"]),
        ("A ::= NULL\nA ::= BOOLEAN\nC ::= SET { a A, i INTEGER }", &["A", "C"]),
        // Both definitions have the same tag.
        ("A ::= SET { a NULL }\nA ::= SET {}\nC ::= CHOICE { a A, i INTEGER }", &["A"]),
        // A range may be meant.
        ("A ::= INTEGER (SIZE (1..4))", &["A"]),
        // A name in another case is of the wrong kind, or is not the only meaning.
        ("Max ::= INTEGER\nA ::= INTEGER (0..max)", &["A"]),
        ("Foo ::= NULL\nFOO ::= REAL\nA ::= SET { x foo }", &["A"]),
        ("A ::= SET { x INTEGER DEFAULT true }", &["A"]),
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
fn a_name_in_the_wrong_case_means_the_one_that_suits_its_place() {
    for (body, value, octets) in [
        ("Foo ::= INTEGER (0..7)\nA ::= SEQUENCE { x foo }", "{ x 1 }", 0x20),
        ("foo ::= INTEGER (0..7)\nA ::= SEQUENCE { x Foo }", "{ x 1 }", 0x20),
        ("maxN INTEGER ::= 7\nA ::= INTEGER (0..MaxN)", "1", 0x20),
        ("MaxN INTEGER ::= 7\nA ::= INTEGER (0..maxN)", "1", 0x20),
        ("A ::= SEQUENCE { x Integer (0..7), y boolean }", "{ x 1, y TRUE }", 0x30),
        ("InteGer ::= BOOLEAN\nA ::= SEQUENCE { x Integer }", "{ x TRUE }", 0x80),
        ("A ::= SEQUENCE { x BOOLEAN DEFAULT true }", "{ x FALSE }", 0x80),
        ("A ::= SEQUENCE { x BOOLEAN DEFAULT False }", "{ x TRUE }", 0xC0),
    ] {
        let project = Project::new(body);
        project.run("check m.asn").says(1, "With --permissive,");
        let convert = "convert -s m.asn -t A --permissive --from value --to uper";
        let outcome = project.pipe(convert, value.as_bytes());
        assert_eq!(outcome.stdout, [octets], "{body}: {}", outcome.stderr);
    }
}

#[test]
fn compat_never_calls_a_type_that_is_set_aside_compatible() {
    let version = |b: &str| module("M", &format!("A ::= SEQUENCE {{ b B OPTIONAL }}\nB ::= {b}"));
    let project = Project::new("");
    project.write("sound.asn", version("SEQUENCE { x INTEGER }"));
    project.write("broken.asn", version("SEQUENCE { x BOOLEAN, y Nope }"));
    for (arguments, place, count) in [
        ("sound.asn broken.asn", "the new version", "1 definition"),
        ("broken.asn sound.asn -t A", "the old version", "1 definition"),
        ("broken.asn broken.asn", "both versions", "2 definitions"),
    ] {
        let outcome = project.run(&format!("compat --permissive {arguments}"));
        outcome.says(1, &format!("`B` is set aside in {place}"));
        outcome.says(1, "broken.asn:3:31");
        outcome.says(1, &format!("0 flaws repaired, {count} set aside"));
    }
    project.run("compat --permissive sound.asn broken.asn -A unproven,undefined-name").quiet();

    let table = "K ::= CLASS { &id INTEGER UNIQUE, &T }
        S K ::= { { &id 1, &T NULL } | { &id 2, &T B }, ... }
        U ::= SEQUENCE { id K.&id ({S}), v K.&T ({S}{@id}) }";
    project.write("row.asn", version(&format!("INTEGER\n{table}")));
    project.write("raw.asn", version(&format!("Nope\n{table}")));
    for (files, place) in [("row.asn raw.asn", "new"), ("raw.asn row.asn", "old")] {
        let outcome = project.run(&format!("compat --permissive -t U {files}"));
        outcome.says(1, &format!("`B` is set aside in the {place} version"));
    }

    project.write("comma.asn", version("SEQUENCE { x INTEGER, }"));
    let compat = "compat --permissive comma.asn sound.asn";
    project.run(compat).says(0, "1 flaw repaired");
    project.run(&format!("{compat} --deny-warnings")).says(1, "the comma is ignored");
    project.run(&format!("{compat} --deny-warnings -A syntax")).quiet();
}

#[test]
fn sample_and_inspect_name_what_is_set_aside() {
    let project = Project::new(
        "A ::= Nope\nZ ::= Nope\nB ::= SEQUENCE { a A, z [0] Z OPTIONAL }\nC ::= SET SIZE (1) OF B",
    );
    project.run("sample -s m.asn -t C --permissive --to der").says(1, "it needs `A`");
    let outline = project.run("inspect m.asn -t B --permissive");
    assert!(outline.text().contains("a A = set aside for an error"), "{outline:?}");
    assert!(outline.text().contains("tags       not known"), "{outline:?}");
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

#[test]
fn notation_after_a_closed_comment_is_not_taken_for_prose() {
    for body in ["A ::= OCTET STRING -- key -- SIZE (8)", "A ::= [1] -- old -- IMPLICT\n REAL"] {
        assert_eq!(set_aside(body), ["A"], "{body}");
    }
    let project = Project::new("");
    project.write("m.asn", "M DEFINITIONS -- new -- automatic tags\n::= BEGIN A ::= NULL END");
    project.run("check m.asn --permissive").says(0, "every definition of `M` is set aside");
}

#[test]
fn a_missing_end_costs_the_next_module_nothing() {
    let project = Project::new("");
    project.write(
        "m.asn",
        format!("N DEFINITIONS ::= BEGIN A ::= NULL\n{}", module("M", "T ::= NULL")),
    );
    project.run("check m.asn --permissive").says(0, "1 flaw repaired, 0 definitions set aside");
}

#[test]
fn lost_text_is_not_counted_as_repaired() {
    let other = module("N", "A ::= NULL  B ::= NULL");
    for (text, count) in [
        (module("M", "T ::= NULL\nEND\nU ::= NULL\nv REAL ::= 0"), "2 definitions set aside"),
        ("M DEFINITIONS TAGS ::= BEGIN T ::= NULL U ::= ? END".into(), "2 definitions set aside"),
        (module("M", "") + "\nPage 2", "0 definitions set aside, 1 piece of text skipped"),
        (
            module("M", "IMPORTS A FROM N x ? FROM O B FROM N; T ::= SET OF A  U ::= SET OF B"),
            "0 definitions set aside, 1 piece of text skipped",
        ),
    ] {
        let project = Project::new("");
        project.write("m.asn", format!("{other}\n{text}"));
        let outcome = project.run("check m.asn --permissive");
        outcome.says(0, &format!("--permissive: 0 flaws repaired, {count}\n"));
    }
}
