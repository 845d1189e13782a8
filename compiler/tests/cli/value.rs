use crate::{Outcome, Project};

const SCHEMA: &str = "T ::= SEQUENCE {
        level INTEGER { low(1) } (0..9), flags BIT STRING { a(0), b(1) } OPTIONAL,
        note IA5String OPTIONAL, inner OCTET STRING (CONTAINING Pick) OPTIONAL, ... }
    Pick ::= CHOICE { n INTEGER, ... }
    Field ::= SEQUENCE { id C.&id ({S}), value C.&Type ({S}{@id}) }
    C ::= CLASS { &id INTEGER UNIQUE, &Type }
    S C ::= { { &id 1, &Type Pick }, ... }
    Outside ::= EXTERNAL
    Text ::= UTF8String
    seven INTEGER ::= 7";

fn convert(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    Project::new(SCHEMA).pipe(&format!("convert -s m.asn -t {arguments}"), input.as_ref())
}

#[test]
fn values_are_printed_and_read_back() {
    let cases: [(&str, &[u8], &str); 6] = [
        (
            "T",
            b"\x30\x12\x02\x01\x01\x03\x02\x06\x40\x16\x04a\"\x1B\n\x04\x03\x02\x01\x05",
            "{\n  level low,\n  flags { b },\n  note { \"a\"\"\", {1, 11}, {0, 10} },\n  \
             inner CONTAINING n : 5\n}\n",
        ),
        ("Field", b"\x30\x06\x02\x01\x01\x02\x01\x05", "{\n  id 1,\n  value Pick : n : 5\n}\n"),
        ("Field", b"\x30\x05\x02\x01\x02\x05\0", "{\n  id 2,\n  value '0500'H\n}\n"),
        (
            "Outside",
            b"\x28\x06\x06\x01\x2A\x81\x01\xFF",
            "{\n  identification syntax : { 1 2 },\n  data-value 'FF'H\n}\n",
        ),
        ("Text", b"\x0C\x04\xC3\xA9\xC2\x9B", "{ \"é\", {0, 0, 0, 155} }\n"),
        ("Text", b"\x0C\x0C-- ASN1START", "\"-- ASN1START\"\n"),
    ];
    for (ty, der, text) in cases {
        let printed = convert(&format!("{ty} --from der --to value"), der).quiet();
        assert_eq!(str::from_utf8(&printed), Ok(text));
        assert_eq!(convert(&format!("{ty} --from value --to der"), text).quiet(), der);
    }
}

#[test]
fn assignments_comments_and_references_are_read() {
    let text = "-- two\nfirst T ::=\n{ level seven }\nsecond M.T ::= { level 2 }\n";
    let der = convert("T --from value --to der --all", text).quiet();
    assert_eq!(der, b"\x30\x03\x02\x01\x07\x30\x03\x02\x01\x02");
    convert("T --from value --to der", text).says(1, "--all");
    convert("T --from value --to der", "x Text ::= \"a\"").says(1, "is not a value of `T`");
    convert("T --from value --to der", " ").says(1, "expected a value");
    convert("Text --from value --to der", b"\"\xE9\"").says(1, "not UTF-8");
}

#[test]
fn a_fault_is_shown_in_the_input_after_the_values_before_it() {
    for faulty in ["{ level 10 }", "{ levle 1 }", "{ level 1"] {
        let text = format!("{{ level 1 }}\n{faulty}\n{{ level 2 }}");
        let outcome = convert("T --from value --to der --all", text);
        assert_eq!((outcome.status, &outcome.stdout[..]), (1, &b"\x30\x03\x02\x01\x01"[..]));
        assert!(outcome.stderr.contains("standard input:"), "{}", outcome.stderr);
    }
}

#[test]
fn a_value_of_a_type_outside_the_table_is_encoded_in_the_target_rules() {
    let text = "{ id 2, value BOOLEAN : TRUE }";
    let to = |rules| convert(&format!("Field --from value --to {rules}"), text).quiet();
    assert_eq!(to("der"), b"\x30\x06\x02\x01\x02\x01\x01\xFF");
    assert_eq!(to("uper"), b"\x01\x02\x01\x80");
    assert_eq!(to("jer").trim_ascii_end(), br#"{"id":2,"value":true}"#);
    for rules in ["jer", "xer", "exer", "fi"] {
        let printed = convert(&format!("Field --from {rules} --to value"), to(rules)).quiet();
        assert_eq!(
            convert(&format!("Field --from value --to {rules}"), printed).quiet(),
            to(rules)
        );
    }
}

#[test]
fn what_has_no_notation_is_reported() {
    let outcome = convert("T --from der --to value", b"\x30\x05\x02\x01\x02\x80\0");
    assert_eq!((outcome.status, outcome.text()), (0, "{\n  level 2\n}\n"));
    assert!(
        outcome.stderr.contains("T: value notation has no form for an unknown extension"),
        "{}",
        outcome.stderr
    );
    convert("Pick --from der --to value", b"\x05\0").says(1, "unknown alternative");
}

#[test]
fn a_sample_is_the_same_value_as_in_ber() {
    let project = Project::new(SCHEMA);
    let sample = |to| project.run(&format!("sample -s m.asn -t Field --seed 3 --to {to}")).quiet();
    assert_eq!(convert("Field --from value --to ber", sample("value")).quiet(), sample("ber"));
}

#[test]
fn a_fault_far_into_a_file_has_its_record_and_line() {
    let project = Project::new(SCHEMA);
    let record = format!("{{ level 1 }} --{}\n", " ".repeat(1000));
    project.write("many.txt", record.repeat(600) + "{ level 10 }\n");
    let outcome = project.run("convert -s m.asn -t T --from value --to der --all many.txt");
    assert_eq!((outcome.status, outcome.stdout.len()), (1, 600 * 5));
    let Outcome { stderr, .. } = outcome;
    assert!(stderr.contains("many.txt:601:") && stderr.contains("record 601"), "{stderr}");
}

#[test]
fn remedies_suit_the_notation() {
    convert("T --from value --to der", "{ level 1 } x").says(1, "`sample --to value`");
}
