//! A component is at its DEFAULT in whichever form its value comes.

use crate::Project;

fn convert(project: &Project, from: &str, to: &str, input: &[u8]) -> Vec<u8> {
    let outcome = project.pipe(&format!("convert -s m.asn -t T --from {from} --to {to}"), input);
    assert_eq!(outcome.status, 0, "{from} to {to}: {}", outcome.stderr);
    outcome.stdout
}

/// A type, its default, the default in another form, and another value.
const FORMS: &[[&str; 4]] = &[
    ["SET OF INTEGER", "{ 4, 4, 7 }", "{ 7, 4, 4 }", "{ 7, 7, 4 }"],
    ["SEQUENCE OF SET OF BOOLEAN", "{ { TRUE, FALSE } }", "{ { FALSE, TRUE } }", "{ { TRUE } }"],
    ["UTCTime", r#""2506011200Z""#, r#""250601140000+0200""#, r#""2506011201Z""#],
    [
        "GeneralizedTime",
        r#""2025060112Z""#,
        r#""20250601120000.00000000000000000000000000000000000000000000000000000000000000000Z""#,
        r#""20250601120000.1Z""#,
    ],
    [
        "SET OF CHOICE { t UTCTime, n NULL }",
        r#"{ t : "2506011200Z", n : NULL }"#,
        r#"{ n : NULL, t : "2506011300+0100" }"#,
        "{ n : NULL, n : NULL }",
    ],
    ["OCTET STRING (CONTAINING BOOLEAN)", "'0101FF'H", "CONTAINING TRUE", "CONTAINING FALSE"],
    ["BIT STRING { x(0), y(1) } (SIZE (2..8))", "'1000'B", "{ x }", "{ y }"],
    ["REAL", "1.50", "{ mantissa 150, base 10, exponent -2 }", "1.25"],
    [
        "SEQUENCE { s SET OF INTEGER DEFAULT { 1, 2 }, t UTCTime DEFAULT \"2506011200Z\" }",
        "{ s { 2, 1 } }",
        r#"{ t "250601120000Z" }"#,
        "{ s { 2 } }",
    ],
    [
        "TYPE-IDENTIFIER.&Type (UTCTime)",
        r#"UTCTime : "250601120000Z""#,
        r#"UTCTime : "2506011200Z""#,
        r#"UTCTime : "2506011201Z""#,
    ],
];

#[test]
fn every_form_of_a_default_is_written_as_the_default() {
    for [ty, default, same, other] in FORMS {
        let project = Project::new(&format!("T ::= SEQUENCE {{ a [0] {ty} DEFAULT {default} }}"));
        for rules in ["der", "cer", "coer", "cxer", "uper"] {
            let write = |value: &str| convert(&project, "value", rules, value.as_bytes());
            let (same, other) =
                (write(&format!("{{ a {same} }}")), write(&format!("{{ a {other} }}")));
            assert_eq!(same, write("{}"), "{ty} in {rules}");
            assert_eq!(convert(&project, rules, "der", &same), b"\x30\0", "{ty} in {rules}");
            assert_ne!(convert(&project, rules, "der", &other), b"\x30\0", "{ty} in {rules}");
        }
    }
}

#[test]
fn der_refuses_the_forms_that_it_leaves_out() {
    let cases: [(&str, &[u8]); 4] = [
        ("SET OF INTEGER DEFAULT { 7, 4 }", b"\x30\x08\x31\x06\x02\x01\x04\x02\x01\x07"),
        ("UTCTime DEFAULT \"250601120000Z\"", b"\x30\x0F\x17\x0D250601120000Z"),
        ("OCTET STRING (CONTAINING NULL) DEFAULT '0500'H", b"\x30\x04\x04\x02\x05\0"),
        ("OCTET STRING (CONTAINING NULL) DEFAULT 'FF'H", b"\x30\x03\x04\x01\xFF"),
    ];
    for (component, written) in cases {
        let project = Project::new(&format!("T ::= SEQUENCE {{ a {component} }}"));
        assert_eq!(convert(&project, "ber", "der", written), b"\x30\0", "{component}");
        let outcome = project.pipe("convert -s m.asn -t T --from der --to ber", written);
        outcome.says(1, "must be left out");
    }
}

#[test]
fn a_respelled_default_that_the_first_release_wrote_out_is_still_read() {
    let project = Project::new("T ::= SEQUENCE { a UTCTime DEFAULT \"2506011200Z\" }");
    let stored: [(&str, &[u8]); 2] =
        [("der", b"\x30\x0F\x17\x0D250601120000Z"), ("coer", b"\x80\x0D250601120000Z")];
    for (rules, written) in stored {
        assert_eq!(convert(&project, rules, "der", written), b"\x30\0", "{rules}");
    }
}

#[test]
fn what_becomes_the_default_as_it_is_written_is_left_out() {
    let cases: [(&str, &str, &[u8]); 4] = [
        ("OCTET STRING (CONTAINING T) DEFAULT '3000'H", "ber", b"\x30\x04\x04\x02\x30\0"),
        ("OCTET STRING (CONTAINING NULL) DEFAULT CONTAINING NULL", "value", b"{ a '0500'H }"),
        ("TYPE-IDENTIFIER.&Type DEFAULT BOOLEAN : TRUE", "ber", b"\x30\x04\x01\x81\x01\x07"),
        ("SEQUENCE { n INTEGER, ... } DEFAULT { n 1 }", "jer", br#"{"a":{"n":1,"later":2}}"#),
    ];
    for (component, from, input) in cases {
        let project = Project::new(&format!("T ::= SEQUENCE {{ a {component} }}"));
        assert_eq!(convert(&project, from, "der", input), b"\x30\0", "{component}");
    }
}

#[test]
fn ber_keeps_the_spelling_of_a_time_but_not_the_order_of_a_set() {
    let project = Project::new(
        "T ::= SEQUENCE { s SET OF INTEGER DEFAULT { 1, 2 }, t UTCTime DEFAULT \"250601120000Z\" }",
    );
    let input = b"\x30\x15\x31\x06\x02\x01\x02\x02\x01\x01\x17\x0B2506011200Z";
    assert_eq!(convert(&project, "ber", "ber", input), b"\x30\x0D\x17\x0B2506011200Z");
}

#[test]
fn a_constraint_takes_every_form_of_a_default_as_absent() {
    let project = Project::new(
        "T ::= SEQUENCE { t UTCTime DEFAULT \"250601120000Z\" } (WITH COMPONENTS { t ABSENT })",
    );
    assert_eq!(convert(&project, "ber", "der", b"\x30\x0D\x17\x0B2506011200Z"), b"\x30\0");
    let outcome =
        project.pipe("convert -s m.asn -t T --from ber --to der", b"\x30\x0D\x17\x0B2506011201Z");
    outcome.says(1, "ABSENT");
}

#[test]
fn a_recursive_type_does_not_double_the_work_at_each_level() {
    let project = Project::new(
        "T ::= SEQUENCE { next CHOICE { at UTCTime, more T } DEFAULT at : \"2506011200Z\" }",
    );
    let json = format!("{}{{}}{}", r#"{"next":{"more":"#.repeat(28), "}}".repeat(28));
    for rules in ["der", "coer", "uper"] {
        let written = convert(&project, "jer", rules, json.as_bytes());
        assert_eq!(convert(&project, rules, "jer", &written), json.as_bytes());
    }
}
