//! `check`, and how diagnostics look.

use insta::assert_snapshot;
use serde_json::Value;

use crate::{Project, module};

const CLASH: &str = "T ::= CHOICE {\n  a INTEGER,\n  b INTEGER\n}";

#[test]
fn a_valid_schema_passes_in_silence() {
    assert_eq!(Project::new("T ::= NULL").run("check m.asn --strict").quiet(), b"");
}

#[test]
fn a_departure_fails_only_on_request() {
    let project = Project::new("T ::= [UNIVERSAL 30] IMPLICIT OCTET STRING");
    project.run("check m.asn").says(0, "warning[universal-tag]");
    project.run("check m.asn --strict").says(1, "error[universal-tag]");
    project.run("check m.asn --deny-warnings").says(1, "error[universal-tag]");
}

#[test]
fn human_output_labels_both_places() {
    assert_snapshot!(Project::new(CLASH).run("check m.asn").stderr);
}

#[test]
fn human_output_shows_labels_in_other_files() {
    let project = Project::new("IMPORTS C FROM N;\nT ::= [0] IMPLICIT C");
    project.write("a.asn", module("N", "\n\n\nC ::= CHOICE {\n  a NULL }"));
    assert_snapshot!(project.run("check a.asn m.asn").stderr);
}

#[test]
fn huge_lines_are_cut_and_control_characters_replaced() {
    let padding = format!("/* {} \x1B[2J\u{202E} */", "é".repeat(50_000));
    let body = format!("{padding} T ::= SET {{ a NULL, {padding} b NULL }} {padding}");
    let outcome = Project::new(&body).run("check m.asn");
    outcome.says(1, "[m.asn:2:50026]");
    outcome.says(1, "[m.asn:2:100047]");
    assert!(outcome.stderr.len() < 2000, "{}", outcome.stderr);
    assert!(!outcome.stderr.contains(['\x1B', '\u{202E}']));
}

#[test]
fn a_fault_at_the_end_of_a_file_is_shown() {
    let project = Project::new("");
    for text in ["", "M DEFINITIONS ::= BEGIN T ::=", "M DEFINITIONS ::= BEGIN T ::=\r\n"] {
        project.write("m.asn", text);
        project.run("check m.asn").says(1, "[m.asn:");
    }
}

#[test]
fn json_has_one_object_a_line_in_the_order_of_files() {
    let project = Project::new(CLASH);
    project.write("a.asn", module("N", "U ::= SEQUENCE { next U }"));
    let outcome = project.run("check m.asn a.asn --message-format json");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (1, ""));
    let fields = ["severity", "code", "file", "line", "column"];
    let summary = |line: &str| {
        let object: Value = line.parse().unwrap();
        assert!(object["message"].is_string() && object["related"][0]["line"].is_u64());
        fields.map(|field| object[field].to_string()).join(" ").replace('"', "")
    };
    assert_eq!(
        outcome.text().lines().map(summary).collect::<Vec<_>>(),
        ["error no-finite-value a.asn 2 23", "error tag-clash m.asn 4 3"]
    );
}

#[test]
fn github_annotations_are_escaped() {
    let project = Project::new("");
    project.write("a,100%.asn", module("N", CLASH));
    assert_snapshot!(project.run("check a,100%.asn --message-format github").text());
}

#[cfg(unix)]
#[test]
fn file_names_and_schemas_give_no_commands() {
    const HOSTILE: &str = "\n::stop-commands::x\r\x1B[2J\u{9B}\u{202E}";
    let project = Project::new("");
    let schema = |size| module("M", &format!("T ::= UTF8String (\"{HOSTILE}\" | SIZE ({size}))"));
    project.write(&format!("old/{HOSTILE}.asn"), schema(2));
    project.write(&format!("new/{HOSTILE}.asn"), schema(1));
    project.write(&format!("bad/{HOSTILE}.asn"), module("M", &format!("v NULL ::= \"{HOSTILE}\"")));
    let formats = ["human", "json", "github"].into_iter().flat_map(|format| {
        ["check bad", "compat old new"].map(|it| format!("{it} --message-format {format}"))
    });
    for command in formats.chain(["inspect old -t T".to_owned()]) {
        let outcome = project.run(&command);
        let shown = format!("{}{}", outcome.text(), outcome.stderr);
        assert!(shown.contains("stop-commands"), "{command}: {shown:?}");
        assert!(!shown.contains(['\r', '\x1B', '\u{9B}', '\u{202E}']), "{command}: {shown:?}");
        assert!(!shown.lines().any(|it| it.trim().starts_with("::stop")), "{command}: {shown:?}");
    }
}
