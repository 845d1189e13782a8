//! What `convert` does with values that the output cannot take as they are.

use crate::{Outcome, Project};

const SCHEMA: &str =
    "Signed ::= SEQUENCE { id C.&id ({S}), body OCTET STRING (CONTAINING C.&Type ({S}{@id})) }
    C ::= CLASS { &id INTEGER UNIQUE, &Type OPTIONAL }
    S C ::= { { &id 1, &Type BOOLEAN } | { &id 2 }, ... }
    Picks ::= SEQUENCE OF CHOICE { n INTEGER, ... }
    Mood ::= SEQUENCE { mood ENUMERATED { calm, ... } }
    Loose ::= SEQUENCE { part ANY }
    Mixed ::= SEQUENCE OF SEQUENCE { a OCTET STRING (CONTAINING NULL), b Picks }
    Score ::= INTEGER (1..10)
    Wide ::= INTEGER (0..300)
    Huge ::= INTEGER (0..1180591620717411303424)
    Pair ::= OCTET STRING (SIZE (2))
    Tag ::= SEQUENCE { name PrintableString, score Score }";

fn convert(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    Project::new(SCHEMA).pipe(&format!("convert -s m.asn -t {arguments}"), input.as_ref())
}

/// The output of a run that succeeds with `words` in a warning.
#[track_caller]
fn warned(outcome: Outcome, words: &str) -> Vec<u8> {
    assert!(outcome.status == 0 && outcome.stderr.contains(words), "{outcome:?}");
    outcome.stdout
}

#[test]
fn contents_of_no_type_come_back_from_text_without_a_warning() {
    let inputs = [
        b"\x30\x09\x02\x01\x02\x04\x04\x9C\x84\xFF\xFF",
        b"\x30\x09\x02\x01\x07\x04\x04\x30\x80\0\0",
    ];
    for (input, text) in
        inputs.into_iter().flat_map(|it| ["jer", "xer", "value"].map(|to| (it, to)))
    {
        let written = convert(&format!("Signed --from ber --to {text}"), input).quiet();
        assert_eq!(convert(&format!("Signed --from {text} --to der"), written).quiet(), input);
    }
}

#[test]
fn text_warns_where_it_loses_the_octets_of_contents() {
    let loose = b"\x30\x08\x02\x01\x01\x04\x03\x01\x01\x01";
    assert_eq!(convert("Signed --from ber --to der", loose).quiet(), loose);
    for text in ["jer", "xer", "value"] {
        let arguments = format!("Signed --from ber --to {text}");
        warned(convert(&arguments, loose), "Signed.body is written as its value");
        convert(&arguments, b"\x30\x08\x02\x01\x01\x04\x03\x01\x01\xFF").quiet();
    }
}

#[test]
fn a_placeholder_needs_lenient_and_is_never_read_back() {
    let all = ["jer", "xer", "cxer", "exer", "fi", "value"];
    let cases: [(_, _, &[u8], &[&str], _); 5] = [
        ("Picks", "ber", b"\x30\x05\x02\x01\x07\x05\0", &all, "alternative, read as ber: 0500"),
        ("Mood", "uper", b"\x82", &all, "item, read as uper, extension index 2"),
        ("Loose", "xer", b"<Loose><part><a/></part></Loose>", &["jer"], "read as xer: <a/>"),
        ("Loose", "jer", br#"{"part":["<"]}"#, &["xer"], "&lt;"),
        ("Loose", "ber", b"\x30\x02\x05\0", &["cxer"], "read as ber: 0500"),
    ];
    for (ty, from, input, targets, words) in cases {
        for to in targets {
            let arguments = format!("{ty} --from {from} --to {to}");
            convert(&arguments, input).says(1, "--lenient");
            let output = warned(convert(&format!("{arguments} --lenient"), input), "placeholder");
            assert!(String::from_utf8_lossy(&output).contains(words), "{arguments}");
            convert(&format!("{ty} --from {to} --to {to} --lenient"), output)
                .says(1, "cannot decode");
        }
    }
}

#[test]
fn many_warnings_of_one_kind_do_not_hide_another() {
    let faulty = b"\x30\x07\x30\x05\x04\x01\xFF\x30\0".repeat(30);
    let input = [&faulty[..], b"\x30\x0A\x30\x08\x04\x02\x05\0\x30\x02\x05\0"].concat();
    let outcome = convert("Mixed --from ber --to jer --all --lenient", input);
    assert!(outcome.stderr.contains("record 31: a placeholder"), "{outcome:?}");
    warned(outcome, "contents with a fault: 25 more");
}

#[test]
fn lenient_value_notation_is_read_back() {
    let cases = [
        (b"\x30\x06\x13\x01a\x02\x01\x63", "let pass in Tag.score"),
        (b"\x30\x06\x13\x01*\x02\x01\x01", "let pass in Tag.name"),
    ];
    for (ber, words) in cases {
        let text = convert("Tag --from ber --to value --lenient", ber).stdout;
        convert("Tag --from value --to ber", &text).says(1, "--lenient");
        assert_eq!(warned(convert("Tag --from value --to ber --lenient", &text), words), ber);
    }
}

#[test]
fn lenient_is_named_only_where_it_helps() {
    let cases = [
        ("Score --to uper", "16", Some(&b"\xF0"[..])),
        ("Score --to uper", "17", None),
        ("Score --to uper", "0", None),
        ("Score --to oer", "255", Some(b"\xFF")),
        ("Score --to oer", "256", None),
        ("Score --to oer", "-1", None),
        ("Score --to der", "TRUE", None),
        ("Wide --to aper", "65535", Some(b"\xFF\xFF")),
        ("Wide --to uper", "512", None),
        ("Huge --to uper", "2361183241434822606847", Some(b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFE")),
        ("Huge --to uper", "2361183241434822606848", None),
        ("Pair --to uper", "'00'H", None),
    ];
    for (arguments, text, expected) in cases {
        let strict = convert(&format!("{arguments} --from value"), text);
        assert_eq!(strict.stderr.contains("--lenient"), expected.is_some(), "{text}: {strict:?}");
        let lenient = convert(&format!("{arguments} --from value --lenient"), text);
        assert_eq!((lenient.status == 0).then_some(&lenient.stdout[..]), expected, "{lenient:?}");
    }
}
