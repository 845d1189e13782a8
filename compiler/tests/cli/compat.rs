use serde_json::{Value, json};

use super::{Project, module};

/// A project with `m.asn` and its next version, `n.asn`.
fn versions(old: &str, new: &str) -> Project {
    let project = Project::new(old);
    project.write("n.asn", module("M", new));
    project
}

#[test]
fn the_status_depends_on_the_rules() {
    let project = versions("T ::= SEQUENCE { a INTEGER }", "T ::= SEQUENCE { b INTEGER }");
    assert_eq!(project.run("compat m.asn m.asn").quiet(), b"");
    assert_eq!(project.run("compat m.asn n.asn --rules der,uper").quiet(), b"");
    project.run("compat m.asn n.asn").says(1, "this breaks xer, cxer, exer, fi, jer\n");
    let outcome = project.run("compat m.asn n.asn --rules der,XER");
    outcome.says(1, "error[renamed]: `T.a` is renamed from `a` to `b`: this breaks xer\n");
    for shown in ["m.asn:2:", "{ a INTEGER }", "n.asn:2:18", "{ b INTEGER }", "help: "] {
        outcome.says(1, shown);
    }
    assert_eq!(project.run("compat m.asn n.asn --allow renamed").quiet(), b"");
}

#[test]
fn machine_formats_have_both_places() {
    let project = versions("T ::= INTEGER (0..7)", "\nT ::= INTEGER (0..9)");
    let outcome = project.run("compat m.asn n.asn --message-format json");
    let line: Value = serde_json::from_str(outcome.text()).unwrap();
    let old = &line["related"][0];
    assert_eq!(
        json!([line["code"], line["rules"], line["file"], line["line"], old["file"], old["line"]]),
        json!(["changed-constraint", ["uper", "aper"], "n.asn", 3, "m.asn", 2])
    );
    assert_eq!(outcome.status, 1);
    let outcome = project.run("compat m.asn n.asn --message-format github");
    assert!(outcome.text().starts_with("::error file=n.asn,line=3,"), "{outcome:?}");
    assert!(outcome.text().contains("m.asn:2:7: in the old version"), "{outcome:?}");
}

#[test]
fn new_values_are_a_warning() {
    let project = versions("T ::= INTEGER (0..7)", "T ::= INTEGER (0..9)");
    project.run("compat m.asn n.asn --rules der").says(0, "warning[new-values]");
    project.run("compat m.asn n.asn --rules der --deny-warnings").says(1, "error[new-values]");
}

#[test]
fn types_name_what_peers_exchange() {
    let project = versions(
        "T ::= SEQUENCE { a A }  A ::= INTEGER  Unused ::= NULL",
        "T ::= SEQUENCE { a B }  B ::= INTEGER",
    );
    project.run("compat m.asn n.asn").says(1, "`Unused` is removed");
    project.run("compat m.asn n.asn").says(1, "warning[replaced-part]: `A` is now called `B`");
    assert_eq!(project.run("compat m.asn n.asn -t T").quiet(), b"");
    project.run("compat m.asn n.asn -t T -t A").says(1, "`A` is renamed from `A` to `B`");
}

#[test]
fn both_versions_search_for_imports() {
    let project =
        versions("IMPORTS U FROM Other; T ::= [0] U", "IMPORTS U FROM Other; T ::= [1] U");
    project.write("lib/other.asn", module("Other", "U ::= NULL"));
    assert_eq!(project.run("compat m.asn n.asn -I lib --rules uper").quiet(), b"");
    project.run("compat m.asn n.asn -I lib").says(1, "error[changed-tag]");
}

#[test]
fn bad_input_gets_no_verdict() {
    let project = versions("T ::= NULL", "T ::= Missing");
    project.run("compat m.asn n.asn").says(1, "Missing");
    project.run("compat m.asn absent.asn").says(2, "absent.asn");
    project.run("compat m.asn m.asn -t U").says(2, "no type `U`");
    project.run("compat m.asn m.asn --rules morse").says(2, "ber, cer, der");
}
