//! X.691 clause by clause, and what OER shares with it. Encodings are written as bits, or as octets
//! after `x`; zeros fill the last octet.

use crate::{Outcome, Project};

const FIXED: &str = "(WITH COMPONENTS { ..., identification (WITH COMPONENTS { fixed PRESENT }) })";
const SYNTAXES: &str = "(WITH COMPONENTS { ..., identification (syntaxes : { abstract { 0 0 }, transfer { 2 1 1 } }) })";
const FIXED_VALUE: &str = "{ identification fixed : NULL, data-value '7E'H }";
const SYNTAXES_VALUE: &str =
    "{ identification syntaxes : { abstract { 0 0 }, transfer { 2 1 1 } }, data-value '7E'H }";

fn octets(fields: &str) -> Vec<u8> {
    let to_bits = |field: &str| match field.strip_prefix('x') {
        Some(hex) => hex.chars().map(|it| format!("{:04b}", it.to_digit(16).unwrap())).collect(),
        None => field.to_owned(),
    };
    let bits: String = fields.split_whitespace().map(to_bits).collect();
    let octet = |bits: &[u8]| (0..8).fold(0, |it, at| it << 1 | bits.get(at).map_or(0, |b| b & 1));
    bits.as_bytes().chunks(8).map(octet).collect()
}

/// Converts a value of `T ::= definition`, which further assignments may follow.
fn convert(definition: &str, from: &str, to: &str, input: &[u8]) -> Outcome {
    let project = Project::new(&format!("T ::= {definition}"));
    project.pipe(&format!("convert -s m.asn -t T --from {from} --to {to}"), input)
}

#[track_caller]
fn converted(definition: &str, from: &str, to: &str, input: &[u8]) -> Vec<u8> {
    let outcome = convert(definition, from, to, input);
    assert_eq!(outcome.status, 0, "{definition}: {}", outcome.stderr);
    outcome.stdout
}

#[track_caller]
fn assert_writes(rules: &str, definition: &str, value: &str, fields: &str) {
    let written = converted(definition, "value", rules, value.as_bytes());
    assert_eq!(written, octets(fields), "{definition}");
}

#[track_caller]
fn assert_reads(rules: &str, definition: &str, value: &str, fields: &str) {
    let expected = converted(definition, "value", "jer", value.as_bytes());
    assert_eq!(converted(definition, rules, "jer", &octets(fields)), expected, "{definition}");
}

#[track_caller]
fn assert_both_ways(rules: &str, cases: &[(&str, &str, &str)]) {
    for (definition, value, fields) in cases {
        assert_writes(rules, definition, value, fields);
        assert_reads(rules, definition, value, fields);
    }
}

#[test]
fn visible_constraints() {
    let cases = [
        // 10.3.3, 10.3.4
        ("INTEGER (0..3, ...) (CONSTRAINED BY {})", "2", "0 10"),
        ("C.&id ({ S }) C ::= CLASS { &id INTEGER (0..7) } S C ::= { { &id 5 } }", "5", "101"),
        // 10.3.7, 10.3.8, 10.3.14, 10.3.16, 10.3.17
        ("UTF8String (SIZE (1, ...))", r#""a""#, "x01 x61"),
        (r#"IA5String (PATTERN "a")"#, r#""a""#, "x01 1100001"),
        ("REAL (0..1, ...)", "0", "x00"),
        ("ObjectDescriptor (SIZE (1))", r#""a""#, "x01 x61"),
        (r#"IA5String ("a" | "b")"#, r#""a""#, "x01 1100001"),
        // 10.3.18, 13.1
        ("INTEGER (U, ...) U ::= INTEGER", "5", "0 x01 x05"),
        ("INTEGER (0..3, ..., U) U ::= INTEGER", "2", "0 10"),
        ("IA5String (SIZE (1), ..., U) U ::= IA5String", r#""a""#, "0 1100001"),
        // 10.3.20
        (r#"IA5String (SIZE (1..2, ...)) ("a")"#, r#""a""#, "0 1100001"),
        (
            r#"IA5String (U) U ::= IA5String (SIZE (1..2)) (FROM ("ab", ...))"#,
            r#""b""#,
            "0 1100010",
        ),
        (r#"IA5String (U) U ::= IA5String (SIZE (1..2)) (FROM ("ab"))"#, r#""b""#, "0 1"),
        // 10.3.21
        (r#"IA5String (SIZE (1) ^ PATTERN "a")"#, r#""a""#, "1100001"),
        (r#"IA5String (SIZE (1, ...) | "ab")"#, r#""a""#, "x01 1100001"),
        ("INTEGER (0..7 EXCEPT 0..3)", "5", "101"),
        // 10.3.22, 10.4.3
        ("ENUMERATED { a, b, ... } (b)", "b", "0 1"),
        ("BOOLEAN (TRUE, ...)", "TRUE", "1"),
        ("INTEGER (0..3, ..., 2)", "2", "0 10"),
        // B.2.2.10
        (r#"IA5String (SIZE (1), ..., "ab")"#, r#""a""#, "x01 1100001"),
        (r#"IA5String ("ab", ..., SIZE (1))"#, r#""a""#, "x01 1100001"),
        // B.3: A, A8, A11, A15 and A17
        ("INTEGER (MIN..MAX, ...)", "5", "0 x01 x05"),
        ("OCTET STRING (SIZE (1) | SIZE (4))", "'FF'H", "00 xFF"),
        (r#"IA5String (SIZE (1) | FROM ("ab"))"#, r#""a""#, "x01 1100001"),
        (r#"IA5String (SIZE (1, ...) | FROM ("ab"), ...)"#, r#""ab""#, "0 x02 1100001 1100010"),
        (r#"IA5String (FROM ("ab"), ...)"#, r#""a""#, "x01 1100001"),
        (r#"IA5String (FROM ("ab"), ...) (SIZE (1..2))"#, r#""b""#, "0 1"),
    ];
    assert_both_ways("uper", &cases);
}

#[test]
fn unaligned_types() {
    let items: Vec<_> = (0..=64).map(|index| format!("e{index}")).collect();
    let many_items = format!("ENUMERATED {{ r, ..., {} }}", items.join(", "));
    let members = items.join(" NULL, ");
    let many_additions =
        format!("SEQUENCE {{ ..., {members} BOOLEAN }}").replace(" NULL", " SET {}");
    let all_present = format!("{{ {} TRUE }}", items.join(" {}, "));
    let long_bitmap = format!("1 1 x41 {} {} x01 x80", "1".repeat(65), "x0100 ".repeat(64));
    let cases = [
        // 11.1.3.1, 11.2, 11.6.2, 11.9.3.4
        ("NULL", "NULL", "x00"),
        ("CHOICE { a BOOLEAN, ..., b NULL }", "b : NULL", "1 0000000 x01 x00"),
        (&many_items, "e64", "1 1 x01 x40"),
        (&many_additions, &all_present, &long_bitmap),
        // 13.1, 14.1, 15
        ("INTEGER (1..4, ...)", "-1", "1 x01 xFF"),
        ("ENUMERATED { a(5), b(-1), c(0) }", "a", "10"),
        ("REAL", "{ mantissa 4, base 2, exponent 0 }", "x03 x800201"),
        // 16.2, 16.3, 16.6, 16.8, 17.3
        ("BIT STRING { a(0), b(1) }", "'0100'B", "x02 01"),
        ("BIT STRING { a(0) } (SIZE (2..3))", "{ a }", "0 10"),
        ("BIT STRING { a(0), c(2) } (SIZE (2 | 5))", "{ c }", "11 00100"),
        ("BIT STRING (SIZE (1, ...))", "'11'B", "1 x02 11"),
        ("SEQUENCE { a BIT STRING (SIZE (0)), b BOOLEAN }", "{ a ''B, b TRUE }", "1"),
        ("OCTET STRING (SIZE (2, ...))", "'FF'H", "1 x01 xFF"),
        // 19.5, 19.9
        ("SEQUENCE { a BOOLEAN DEFAULT TRUE }", "{ a TRUE }", "0"),
        ("SEQUENCE { a BOOLEAN, ..., [[ b NULL OPTIONAL ]] }", "{ a TRUE }", "0 1"),
        // 20.4, 21, 23.3, 23.4
        ("SEQUENCE SIZE (1, ...) OF BOOLEAN", "{ TRUE, FALSE }", "1 x02 1 0"),
        (
            "SET { a [2] BOOLEAN, b CHOICE { c [3] NULL, d [1] NULL } }",
            "{ a TRUE, b d : NULL }",
            "0 1",
        ),
        ("CHOICE { a [2] NULL, b CHOICE { c [3] NULL, ..., d [4] NULL } }", "b : c : NULL", "1 0"),
        ("CHOICE { a BOOLEAN }", "a : TRUE", "1"),
        // 24 to 27, 29
        ("OBJECT IDENTIFIER", "{ 1 2 3 }", "x02 x2A03"),
        ("RELATIVE-OID", "{ 1 2 }", "x02 x0102"),
        ("OID-IRI", r#""/1""#, "x02 x2F31"),
        ("RELATIVE-OID-IRI", r#""a""#, "x01 x61"),
        ("EXTERNAL", "{ identification syntax : { 1 2 }, data-value 'FF'H }", "100 x012A 01 x01FF"),
        // 30.4, 30.5.4, 30.6
        (r#"IA5String (SIZE (1, ...) ^ FROM ("ab"))"#, r#""ba""#, "1 x02 1 0"),
        ("NumericString", r#"" 9""#, "x02 0000 1010"),
        ("PrintableString", r#""A""#, "x01 1000001"),
        ("BMPString", r#""A""#, "x01 x0041"),
        ("UniversalString", r#""A""#, "x01 x00000041"),
        ("GeneralString (SIZE (1))", r#""A""#, "x01 x41"),
    ];
    assert_both_ways("uper", &cases);
}

#[test]
fn aligned_fields() {
    // Each follows one bit.
    let cases = [
        // 11.5.7
        ("INTEGER (0..254)", "1", "x01"),
        ("INTEGER (0..255)", "1", "0000000 x01"),
        ("INTEGER (0..256)", "1", "0000000 x0001"),
        ("INTEGER (0..65536)", "256", "01 00000 x0100"),
        // 11.9.3.3, 16.9, 16.10
        ("OCTET STRING (SIZE (0..65535))", "'FF'H", "0000000 x0001 xFF"),
        ("OCTET STRING (SIZE (1..65536))", "'FF'H", "0000000 x01 xFF"),
        ("BIT STRING (SIZE (16))", "'FFFF'H", "xFFFF"),
        ("BIT STRING (SIZE (20))", "'FFFFF'H", "0000000 xFFFFF"),
        // 30.5.2, 30.5.6, 30.5.7
        (r#"IA5String (SIZE (2) ^ FROM ("a".."e"))"#, r#""be""#, "0001 0100"),
        ("IA5String (SIZE (2))", r#""ab""#, "x6162"),
        ("IA5String (SIZE (0..1))", r#""a""#, "1 x61"),
        ("IA5String (SIZE (1..2))", r#""a""#, "0 000000 x61"),
    ];
    for (ty, value, fields) in cases {
        let definition = format!("SEQUENCE {{ a BOOLEAN, b {ty} }}");
        let value = format!("{{ a TRUE, b {value} }}");
        assert_both_ways("aper", &[(&definition, &value, &format!("1 {fields}"))]);
    }
}

#[test]
fn only_the_aligned_variant_pads_the_contents_of_a_bit_string() {
    let small = "BIT STRING (CONTAINING INTEGER (0..31))";
    let empty = "BIT STRING (CONTAINING NULL)";
    let cases = [
        (small, "CONTAINING 9", "x05 01001"),
        (empty, "CONTAINING NULL", "x01 0"),
        ("BIT STRING (CONTAINING INTEGER (0..255))", "CONTAINING 9", "x08 x09"),
        ("OCTET STRING (CONTAINING INTEGER (0..31))", "CONTAINING 9", "x01 01001000"),
    ];
    assert_both_ways("uper", &cases);
    let padded = [(small, "CONTAINING 9", "x08 01001000"), (empty, "CONTAINING NULL", "x08 x00")];
    assert_both_ways("aper", &padded);
    for (definition, value, fields) in padded {
        assert_reads("uper", definition, value, fields);
    }
    // The zeros that fill an octet are not bits of the string.
    let short = convert(small, "uper", "jer", &octets("x04 0100"));
    assert!(!short.text().contains("containing"), "{short:?}");
}

#[test]
fn times_are_written_in_canonical_form_if_they_have_one() {
    let cases = [
        ("UTCTime", "2402292330-0100", "240301003000Z"),
        ("GeneralizedTime", "2024022912,5Z", "20240229123000Z"),
        ("GeneralizedTime", "20240229120000.10", "20240229120000.10"),
        ("UTCTime (SIZE (11))", "2402292330Z", "2402292330Z"),
    ];
    for (definition, given, written) in cases {
        let fields = |text: &str| {
            let characters: String = text.bytes().map(|it| format!("{it:02X}")).collect();
            format!("x{:02X}{characters}", text.len())
        };
        assert_writes("aper", definition, &format!("{given:?}"), &fields(written));
        assert_reads("aper", definition, &format!("{given:?}"), &fields(given));
    }
}

#[test]
fn a_time_that_is_its_default_in_another_form_is_left_out() {
    for default in ["240229120000Z", "2402291200Z"] {
        let component = format!("at UTCTime DEFAULT {default:?}");
        let value = r#"{ at "2402291300+0100" }"#;
        assert_writes("uper", &format!("SEQUENCE {{ {component} }}"), value, "0");
        assert_writes("uper", &format!("SEQUENCE {{ ..., {component} }}"), value, "0");
    }
}

#[test]
fn a_fixed_identification_is_left_out() {
    let others_absent =
        "EMBEDDED PDV (WITH COMPONENTS { ..., identification (WITH COMPONENTS { ...,
        syntaxes ABSENT, syntax ABSENT, presentation-context-id ABSENT, context-negotiation ABSENT,
        transfer-syntax ABSENT }) })";
    let cases = [
        (&*format!("EMBEDDED PDV {FIXED}"), FIXED_VALUE, "x01 x7E"),
        (&format!("EMBEDDED PDV {SYNTAXES}"), SYNTAXES_VALUE, "x01 x7E"),
        (others_absent, FIXED_VALUE, "x01 x7E"),
        (&format!("CHARACTER STRING {FIXED}"), &FIXED_VALUE.replace("data", "string"), "x01 x7E"),
    ];
    for rules in ["uper", "aper", "oer", "coer"] {
        assert_both_ways(rules, &cases);
    }
}

#[test]
fn any_other_identification_is_sent() {
    let constraints = [
        "",
        "(WITH COMPONENTS { ..., identification (WITH COMPONENTS { syntax, fixed }) })",
        "(WITH COMPONENTS { ..., identification (fixed : NULL) }, ...)",
        "({ identification fixed : NULL, data-value '7E'H })",
    ];
    for constraint in constraints {
        let definition = format!("EMBEDDED PDV {constraint}");
        assert_both_ways("uper", &[(&definition, FIXED_VALUE, "101 x01 x7E")]);
    }
}

#[test]
fn a_fixed_identification_is_read_in_the_general_form_too() {
    let cases = [
        ("uper", FIXED, FIXED_VALUE, "101 x017E"),
        ("aper", FIXED, FIXED_VALUE, "101 00000 x017E"),
        ("coer", FIXED, FIXED_VALUE, "x85 x017E"),
        ("uper", SYNTAXES, SYNTAXES_VALUE, "000 x0100 x025101 x017E"),
        ("oer", SYNTAXES, SYNTAXES_VALUE, "x80 x0100 x025101 x017E"),
        // These start as a general form does, but are a short one with a long length.
        ("oer", FIXED, FIXED_VALUE, "x85 x0000000001 x7E"),
        (
            "uper",
            FIXED,
            &FIXED_VALUE.replace("7E", &"7E".repeat(0x2000)),
            &format!("xA000 x{}", "7E".repeat(0x2000)),
        ),
    ];
    for (rules, constraint, value, fields) in cases {
        assert_reads(rules, &format!("EMBEDDED PDV {constraint}"), value, fields);
    }
}

#[test]
fn an_identification_that_breaks_its_constraint_is_not_lost() {
    let project = Project::new(&format!("T ::= EMBEDDED PDV {FIXED}"));
    let json = br#"{"identification":{"presentation-context-id":1},"data-value":"7E"}"#;
    let outcome = project.pipe("convert -s m.asn -t T --from jer --to uper --lenient", json);
    outcome.says(1, "only the identification that the type fixes");
}
