//! What X.694 makes of XML Schema: binary floats, groups that can be empty, and the like.

use crate::{Outcome, Project};

/// `Wide` has the exponents that X.694 gives it, which are not those of IEEE 754.
const COMMON: &str = "
    Narrow ::= REAL (WITH COMPONENTS { mantissa (-16777215..16777215), base (2), exponent (-149..104) })
    Wide ::= REAL (WITH COMPONENTS {
        mantissa (-9007199254740991..9007199254740991), base (2), exponent (-1075..970) })
    Q ::= [USE-QNAME] SEQUENCE { uri UTF8String OPTIONAL, name UTF8String }
    ENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS";

/// A project with `T ::= ty`. Targeted instructions follow a `;`.
fn project(ty: &str) -> Project {
    let (ty, control) = ty.split_once(';').unwrap_or((ty, ""));
    let project = Project::new("");
    let header = "M DEFINITIONS XER INSTRUCTIONS AUTOMATIC TAGS ::= BEGIN";
    project.write("m.asn", format!("{header} T ::= {ty} {COMMON} {control} END"));
    project
}

fn convert(project: &Project, from: &str, to: &str, input: &[u8]) -> Outcome {
    project.pipe(&format!("convert -s m.asn -t T --from {from} --to {to}"), input)
}

#[track_caller]
fn converts(project: &Project, (from, input): (&str, &str), (to, expected): (&str, &str)) {
    let outcome = convert(project, from, to, input.as_bytes());
    assert_eq!(outcome.text().trim_end(), expected, "{input}: {}", outcome.stderr);
}

#[test]
fn decimal_bounds_are_rounded_as_data_is() {
    for (ty, good, bad) in [
        ("Wide (0..0.1)", "0.1", "0.10000000000000002"),
        ("Narrow (0.7..1)", "0.7", "0.6999999"),
        ("Wide (0.1<..1)", "0.10000000000000002", "0.1"),
        ("Wide (0.3 | 1e23)", "1e23", "0.30000000000000004"),
        ("Narrow (ALL EXCEPT 0.3)", "0.4", "0.3"),
        ("Tenth (Wide) Tenth ::= REAL (0..0.1)", "0.1", "0.11"),
        ("SEQUENCE { x Narrow } (WITH COMPONENTS { x (0.1) })", r#"{"x":0.1}"#, r#"{"x":0.2}"#),
        ("L (WITH COMPONENT (0..0.1)) L ::= SET OF Wide", "[0.1]", "[0.2]"),
    ] {
        let project = project(ty);
        let der = convert(&project, "jer", "der", good.as_bytes()).quiet();
        convert(&project, "der", "uper", &der).quiet();
        assert_ne!(convert(&project, "jer", "der", bad.as_bytes()).status, 0, "{ty}");
    }
    project("SEQUENCE { x Wide (0..0.1) DEFAULT 0.1 }").run("check m.asn").says(0, "");
}

#[test]
fn floats_have_their_shortest_digits() {
    for (ty, xml, json) in [
        ("Narrow", "3.0E-1", "0.3"),
        ("Narrow", "-3.4028235E38", "-3.4028235E38"),
        ("Wide", "3.0000000000000004E-1", "0.30000000000000004"),
        ("Wide", "1.0E300", "1.0E300"),
        ("Wide", "5.0E-324", "5.0E-324"),
        ("REAL (WITH COMPONENTS { ..., base (2) })", "3.0E-1", "0.3"),
        (
            "REAL (WITH COMPONENTS { ..., base (2) })",
            "1.8446744073709551617E19",
            "18446744073709551617.0",
        ),
    ] {
        let (project, xml) = (project(ty), format!("<T>{xml}</T>"));
        converts(&project, ("exer", &xml), ("jer", json));
        converts(&project, ("jer", json), ("exer", &xml));
    }
    // The first release wrote all the digits, as CXER must.
    let (project, exact) = (project("Narrow"), "<T>1.00000001490116119384765625E-1</T>");
    converts(&project, ("exer", exact), ("exer", "<T>1.0E-1</T>"));
    converts(&project, ("jer", "0.1"), ("cxer", exact));
}

#[test]
fn a_bare_json_number_stays_bare() {
    for (ty, json) in [
        ("REAL", "19.99"),
        ("REAL", "0.12345678901234567890123"),
        ("REAL", "1.0E-400"),
        ("REAL", r#"{"base10Value":19.99}"#),
        ("REAL (0..0.1)", "0.1"),
    ] {
        let project = project(ty);
        let der = convert(&project, "jer", "der", json.as_bytes()).quiet();
        assert_eq!(convert(&project, "der", "jer", &der).text().trim_end(), json);
    }
}

#[test]
fn whitespace_applies_to_the_texts_of_an_enumeration() {
    let ty = |action| format!(r#"[WHITESPACE {action}] ENUMERATED {{ a, b }}; TEXT T:b AS "x y""#);
    let (replace, collapse) = (project(&ty("REPLACE")), project(&ty("COLLAPSE")));
    converts(&replace, ("exer", "<T>x\ty</T>"), ("exer", "<T>x y</T>"));
    converts(&collapse, ("exer", "<T> x \n y </T>"), ("exer", "<T>x y</T>"));
    assert_ne!(convert(&replace, "exer", "der", b"<T>x  y</T>").status, 0);
}

#[test]
fn an_empty_qualified_name_is_its_default_whatever_is_declared() {
    for (default, json) in [
        (r#"{ name "n" }"#, r#"{"name":"n"}"#),
        (r#"{ uri "urn:d", name "n" }"#, r#"{"uri":"urn:d","name":"n"}"#),
    ] {
        let project =
            project(&format!(r#"[DEFAULT-FOR-EMPTY AS {default}] Q; NAMESPACE T AS "urn:t""#));
        converts(&project, ("exer", r#"<T xmlns="urn:t"/>"#), ("jer", json));
    }
    let list =
        project(r#"[DEFAULT-FOR-EMPTY AS { { uri "u:d", name "n" } }] [LIST] SEQUENCE OF Q"#);
    converts(&list, ("exer", "<T/>"), ("jer", r#"[{"uri":"u:d","name":"n"}]"#));
}

/// JSON, and the content that it has in XML or else the words of the encoder's refusal.
type Row<'a> = (&'a str, Result<&'a str, &'a str>);

#[test]
fn groups_that_can_be_empty_never_change_a_value() {
    let table: &[(&str, &[Row])] = &[
        (
            "CHOICE { p [UNTAGGED] SEQUENCE OF a NULL, q [UNTAGGED] SEQUENCE OF b NULL }",
            &[
                (r#"{"p":[]}"#, Ok("")),
                (r#"{"q":[null]}"#, Ok("<b/>")),
                (r#"{"q":[]}"#, Err("read as p")),
            ],
        ),
        (
            "SEQUENCE { p [UNTAGGED] SEQUENCE OF a NULL OPTIONAL }",
            &[("{}", Ok("")), (r#"{"p":[null]}"#, Ok("<a/>")), (r#"{"p":[]}"#, Err("as absent"))],
        ),
        ("SET { p [UNTAGGED] SEQUENCE OF a NULL DEFAULT {} }", &[("{}", Ok(""))]),
        (
            "SET { p [UNTAGGED] SEQUENCE OF a NULL DEFAULT { a NULL } }",
            &[("{}", Ok("")), (r#"{"p":[]}"#, Err("as absent"))],
        ),
        (
            "SEQUENCE (SIZE (2..MAX)) OF [UNTAGGED] SEQUENCE { a NULL OPTIONAL, b NULL OPTIONAL }",
            &[
                ("[{},{}]", Ok("")),
                (r#"[{"a":null},{}]"#, Ok("<a/>")),
                (r#"[{"b":null},{"a":null},{"a":null}]"#, Ok("<b/><a/><a/>")),
                (r#"[{"a":null},{"b":null}]"#, Err("the item before it")),
                (r#"[{},{"a":null}]"#, Err("the item before it")),
                ("[{},{},{}]", Err("nothing of this item")),
            ],
        ),
    ];
    for (ty, rows) in table {
        let project = project(ty);
        project.run("check m.asn").says(0, "emptiable-group");
        project.run("check --strict m.asn").says(1, "emptiable-group");
        for (json, expected) in *rows {
            let outcome = convert(&project, "jer", "exer", json.as_bytes());
            let xml = match expected {
                Ok("") => "<T/>".to_owned(),
                Ok(content) => format!("<T>{content}</T>"),
                Err(words) => {
                    assert!(outcome.status != 0 && outcome.stderr.contains(words), "{outcome:?}");
                    continue;
                }
            };
            assert_eq!(outcome.text().trim_end(), xml, "{ty}: {}", outcome.stderr);
            converts(&project, ("exer", &xml), ("jer", json));
        }
    }
}

#[test]
fn a_sample_keeps_embedded_texts_that_are_fixed() {
    let project = project(
        r#"[EMBED-VALUES] SEQUENCE { texts SEQUENCE OF UTF8String, b NULL OPTIONAL }
        (CONSTRAINED BY {}) (WITH COMPONENTS { texts ({ "fixed" }), b ABSENT })"#,
    );
    let outcome = project.run("sample -s m.asn -t T --to exer --seed 1");
    assert_eq!(outcome.text().trim_end(), "<T>fixed</T>", "{}", outcome.stderr);
}
