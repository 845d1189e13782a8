use std::fmt::Write;

use asn1c_rs_runtime::__private::RealForm;

use super::pattern::{self, Fault};
use crate::budget::Budget;
use crate::model::{Bounds, Constraints};
use crate::resolve::resolve_text;

fn codes(module: &str) -> Vec<&'static str> {
    resolve_text(module).1.iter().map(|diagnostic| diagnostic.code.name()).collect()
}

/// The constraints of `T ::= definition`, which further assignments may follow.
fn constraints(definition: &str) -> Constraints {
    let (schema, diagnostics) = resolve_text(&format!("T ::= {definition}"));
    assert_eq!(diagnostics, [], "{definition}");
    let mut named =
        schema.types.iter().filter(|it| it.definition.as_ref().is_some_and(|it| it.name == "T"));
    named.next().unwrap().constraints.clone()
}

/// The permitted, PER and OER bounds, then whatever else there is.
fn summary(constraints: &Constraints) -> String {
    let [permitted, per, oer] =
        [&constraints.permitted, &constraints.per, &constraints.oer].map(|Bounds { min, max }| {
            [min, max]
                .map(|end| end.as_ref().map(ToString::to_string).unwrap_or_default())
                .join("..")
        });
    let marker = if constraints.per_extensible { "+" } else { "" };
    let mut summary = format!("{permitted} {per}{marker} {oer}");
    for &(first, last) in constraints.per_alphabet.iter().flatten() {
        write!(summary, " {}-{}", first as u8 as char, last as u8 as char).unwrap();
    }
    summary += if constraints.rule.is_some() { " rule" } else { "" };
    summary + if constraints.inner.is_some() { " inner" } else { "" }
}

#[test]
fn effective_constraints() {
    let cases = [
        ("INTEGER (0..7)", "0..7 0..7 0..7"),
        ("INTEGER (0<..<7)", "1..6 1..6 1..6"),
        ("INTEGER (1 | 2 | 3..5)", "1..5 1..5 1..5"),
        ("INTEGER (1..5 | 9)", "1..9 1..9 1..9 rule"),
        ("INTEGER (1..3 | 7..9) (3<..8)", "7..8 7..8 7..8"),
        ("INTEGER (0..9 EXCEPT 0)", "1..9 0..9 0..9"),
        ("INTEGER (ALL EXCEPT 0)", ".. .. .. rule"),
        ("INTEGER (0..7, ...)", ".. 0..7+ .."),
        ("INTEGER (0..7, ..., 8..9)", ".. 0..7+ .."),
        ("INTEGER (0..7, ...) (2..MAX)", "2..7 2..7 2..7"),
        ("INTEGER (0..9) (2..3, ...)", "0..9 2..3+ 0..9"),
        ("INTEGER (0..7, ...) (CONSTRAINED BY {})", ".. 0..7+ .."),
        ("U (MIN<..<MAX) U ::= INTEGER (0..9)", "1..8 1..8 1..8"),
        ("U U ::= INTEGER (0..9, ...)", ".. 0..9+ .."),
        ("INTEGER (U) U ::= INTEGER (0..9, ..., 12)", "0..9 0..9 0..9"),
        ("INTEGER (0..9 EXCEPT U) U ::= INTEGER (0..4) (CONSTRAINED BY {})", "0..9 0..9 0..9"),
        ("OCTET STRING (SIZE (0..MAX))", ".. .. .."),
        ("OCTET STRING (SIZE (MIN..4))", "0..4 0..4 0..4"),
        ("OCTET STRING (SIZE (4 | 16))", "4..16 4..16 4..16 rule"),
        ("OCTET STRING (SIZE (4) | 'FF'H)", ".. .. .. rule"),
        ("OCTET STRING (SIZE (1..4)) (CONTAINING NULL)", "1..4 1..4 1..4"),
        ("SEQUENCE SIZE (1..4, ...) OF NULL", ".. 1..4+ .."),
        ("SEQUENCE (SIZE (2) ^ WITH COMPONENT (1)) OF INTEGER", "2..2 2..2 2..2 inner"),
        ("UTF8String (SIZE (1..4) ^ FROM (\"a\"..\"z\"))", "1..4 .. .. rule"),
        ("IA5String (SIZE (1..4, ...) ^ FROM (\"a\"..\"d\"))", ".. 1..4+ .. a-d rule"),
        ("IA5String (SIZE (1..4) ^ FROM (\"a\"..\"d\"), ...)", ".. 1..4+ .."),
        ("IA5String (SIZE (1..4) ^ FROM (\"a\"..\"d\", ...))", "1..4 1..4 1..4"),
        ("IA5String (SIZE (1..4) | FROM (\"ab\"))", ".. .. .. rule"),
        (
            "IA5String (SIZE (1) ^ FROM (\"ab\") | SIZE (3) ^ FROM (\"x\"))",
            "1..3 1..3 1..3 a-b x-x rule",
        ),
        ("IA5String (SIZE (1..4, ...)) (PATTERN \"a*\")", "1..4 1..4 1..4 rule"),
        ("IA5String (NumericString)", ".. .. ..  -  0-9 rule"),
        ("NumericString (FROM (\"0\"..\"9\" | \" \"))", ".. .. .."),
        ("VisibleString (IA5String)", ".. .. .."),
    ];
    for (definition, expected) in cases {
        assert_eq!(summary(&constraints(definition)), expected, "{definition}");
    }
}

#[test]
fn real_forms() {
    let ieee = |mantissa: u64, exponents| {
        format!(
            "REAL (0 | WITH COMPONENTS {{mantissa (-{mantissa}..{mantissa}), base (2), exponent ({exponents})}})"
        )
    };
    let cases = [
        ("REAL (0..1)".to_owned(), RealForm::Any),
        ("REAL (0 | WITH COMPONENTS {..., base (10)})".to_owned(), RealForm::Decimal),
        ("REAL (1.5 | WITH COMPONENTS {..., base (2)})".to_owned(), RealForm::Any),
        (ieee((1 << 24) - 1, "-149..104"), RealForm::Binary32),
        (ieee((1 << 53) - 1, "-1074..971"), RealForm::Binary64),
        (ieee((1 << 53) - 1, "-1075..970"), RealForm::Binary53),
        (ieee(1 << 53, "-1074..971"), RealForm::Binary),
    ];
    for (definition, expected) in cases {
        assert_eq!(constraints(&definition).real, expected, "{definition}");
    }
}

#[test]
fn values_against_constraints() {
    const RECORD: &str =
        "SEQUENCE {a INTEGER OPTIONAL, b BOOLEAN OPTIONAL, c [0] INTEGER DEFAULT 1}";
    const CHOICE: &str = "CHOICE {a INTEGER, b BOOLEAN, c NULL}";
    let cases: &[(&str, &str, &[&str], &[&str])] = &[
        ("INTEGER", "(1..5 | 9)", &["1", "9"], &["0", "6"]),
        ("INTEGER", "(1..5, ...)", &["77"], &[]),
        ("BOOLEAN", "(TRUE)", &["TRUE"], &["FALSE"]),
        ("ENUMERATED {a, b, c}", "(ALL EXCEPT b)", &["a", "c"], &["b"]),
        ("OBJECT IDENTIFIER", "({1 2} | {1 3})", &["{1 3}"], &["{1 4}"]),
        ("BIT STRING", "(SIZE (4))", &["'0100'B"], &["'01'B"]),
        ("BIT STRING {a(0), z(8)}", "(SIZE (4 | 8))", &["{a}", "'000001'B"], &["{z}"]),
        ("IA5String", "(\"on\" | \"off\")", &["\"on\""], &["\"o\""]),
        ("IA5String", "(FROM (\"a\"..\"z\" EXCEPT \"q\"))", &["\"az\"", "\"\""], &["\"aq\""]),
        ("IA5String", "(FROM (\"a\") | FROM (\"b\"))", &["\"aa\"", "\"b\""], &["\"ab\""]),
        ("IA5String", "(PATTERN \"\\d#2\")", &["\"12\""], &["\"123\""]),
        (
            "REAL",
            "(0<..1.5)",
            &["1.5", "{mantissa 1, base 2, exponent -1}"],
            &["0", "2", "NOT-A-NUMBER"],
        ),
        ("REAL", "(ALL EXCEPT -0)", &["0"], &["-0"]),
        ("REAL", "(WITH COMPONENTS {..., base (2)})", &["0.1", "0"], &[]),
        (
            "REAL",
            "(WITH COMPONENTS {mantissa (10..99), base (10), exponent (-1..0)})",
            &["1", "9.9", "50"],
            &["0", "0.5", "100", "10.5", "-20"],
        ),
        ("TIME", "(SETTINGS \"Basic=Date Date=Y\")", &["\"2024\""], &["\"2024-01\"", "\"12:00\""]),
        (
            "TIME",
            "(ALL EXCEPT SETTINGS \"Midnight=End\")",
            &["\"12:00\"", "\"00:00\""],
            &["\"24:00\""],
        ),
        ("TIME", "(DATE)", &["\"2024-01-31\""], &["\"2024\""]),
        ("DATE", "(\"2024-01-01\"..<\"2025-01-01\")", &["\"2024-12-31\""], &["\"2025-01-01\""]),
        ("DURATION", "(\"PT1M\"..\"PT30M\")", &["\"PT9M\""], &["\"PT31M\"", "\"PT9S\""]),
        (
            "DURATION",
            "(WITH COMPONENTS {hours (0..5), minutes OPTIONAL})",
            &["\"PT5H1M\""],
            &["\"PT6H\"", "\"P1DT1H\""],
        ),
        (RECORD, "(WITH COMPONENTS {..., a (1..2) PRESENT})", &["{a 1, b TRUE}"], &["{}", "{a 3}"]),
        (RECORD, "(WITH COMPONENTS {a OPTIONAL, c (2)})", &["{c 2}"], &["{}", "{b TRUE, c 2}"]),
        (RECORD, "({a 1} | {c 2})", &["{a 1}", "{a 1, c 1}", "{c 2}"], &["{}", "{a 1, c 2}"]),
        (CHOICE, "(WITH COMPONENTS {a (1), c})", &["a : 1", "c : NULL"], &["a : 2", "b : TRUE"]),
        (CHOICE, "(WITH COMPONENTS {..., b ABSENT})", &["a : 2"], &["b : TRUE"]),
        ("SEQUENCE OF INTEGER", "({1, 2})", &["{1, 2}"], &["{2, 1}", "{1, 2, 3}"]),
        ("SET OF INTEGER", "({1, 1, 2})", &["{1, 2, 1}"], &["{1, 2, 2}"]),
        ("SET OF INTEGER", "(WITH COMPONENT (0..1))", &["{}", "{0, 1}"], &["{0, 2}"]),
        (
            "SET OF SEQUENCE {a INTEGER (0..1)}",
            "(SIZE (1))",
            &["{{a 1}}"],
            &["{{a 2}}", "{{a 2}, {a 1}}"],
        ),
    ];
    for (parent, constraint, good, bad) in cases {
        let codes =
            |value| codes(&format!("P ::= {parent}\nT ::= P {constraint}\nv T ::= {value}"));
        for value in *good {
            assert_eq!(codes(value), [""; 0], "{parent} {constraint}: {value}");
        }
        for value in *bad {
            assert_eq!(
                codes(value),
                ["value-outside-constraint"],
                "{parent} {constraint}: {value}"
            );
        }
    }
}

#[test]
fn each_fault_is_reported_once() {
    let cases = [
        ("T ::= INTEGER (SIZE (1..2)) v T ::= 5", "inapplicable-constraint"),
        ("T ::= OCTET STRING (PATTERN \"a\")", "inapplicable-constraint"),
        ("T ::= INTEGER (BOOLEAN)", "inapplicable-constraint"),
        ("T ::= IA5String (\"a\"..\"z\")", "range-without-from"),
        ("T ::= INTEGER (5..1) U ::= T (2) v U ::= 2", "empty-range"),
        ("T ::= REAL (1<..1)", "empty-range"),
        ("T ::= IA5String (FROM (\"aa\"..\"z\"))", "invalid-endpoint"),
        ("T ::= TIME (\"2024\"..\"12:00\")", "invalid-endpoint"),
        ("T ::= OCTET STRING (SIZE (-1..4))", "negative-size"),
        ("T ::= INTEGER (1..2) (3..4) U ::= T (1) v U ::= 1", "empty-type"),
        ("T ::= BOOLEAN (TRUE ^ FALSE)", "empty-type"),
        ("T ::= ENUMERATED {a, b} (a ^ b)", "empty-type"),
        ("T ::= INTEGER (U) U ::= INTEGER (T)", "circular-constraint"),
        (
            "R ::= SEQUENCE {r R OPTIONAL} T ::= R (WITH COMPONENTS {..., r (T)})",
            "unchecked-constraint",
        ),
        ("T ::= IA5String (PATTERN \"[a\")", "invalid-pattern"),
        ("T ::= IA5String (PATTERN \"(a|b)*a(a|b)#(30)\")", "unchecked-constraint"),
        ("T ::= TIME (SETTINGS \"Basic=Day\")", "invalid-settings"),
        (
            "T ::= SEQUENCE {a INTEGER (0..3) DEFAULT 4} U ::= SEQUENCE {COMPONENTS OF T}",
            "value-outside-constraint",
        ),
        ("C ::= CLASS {&id INTEGER (0..3)} o C ::= {&id 4}", "value-outside-constraint"),
    ];
    for (module, code) in cases {
        assert_eq!(codes(module), [code], "{module}");
    }
}

#[test]
fn doubling_rules_stop_at_the_limit() {
    let mut module = "T0 ::= IA5String (PATTERN \"a\" | PATTERN \"b\")\n".to_owned();
    for n in 0..60 {
        writeln!(module, "T{} ::= IA5String (T{n} ^ \"x{n}\" | T{n} ^ \"y{n}\")", n + 1).unwrap();
    }
    let codes = codes(&module);
    assert!(!codes.is_empty() && codes.iter().all(|&code| code == "unchecked-constraint"));
}

#[test]
fn patterns() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("", &[""], &["a"]),
        ("ab|c", &["ab", "c"], &["", "ac", "abc"]),
        ("a?b+c*", &["b", "abbcc"], &["ac", "aab"]),
        ("[a-z]#(1,3)(-\\d#2)*", &["a", "abc-12-34"], &["abcd", "a-1", "a-"]),
        ("a#(,1)b#(2,)", &["bb", "abbb"], &["ab", "aabb"]),
        ("[^a-c]", &["d", "é"], &["b", ""]),
        ("[]x-]", &["]", "x", "-"], &["y"]),
        (".\\.", &["é."], &["\n.", "ab"]),
        ("{0,0,3,177}[{0,0,0,48}-{0,0,0,49}]", &["α1"], &["α2"]),
        ("\\w\\s\\t", &["a \t"], &["_ \t"]),
        (".*\\bcat\\b.*", &["cat", "a cat."], &["cats", "scat"]),
        ("(a*)*", &["", "aaa"], &["b"]),
    ];
    for (source, good, bad) in cases {
        let crate::model::Pattern { source, runs, table, accepting } =
            &pattern::compile(source, &|_| None, &Budget::new(usize::MAX)).unwrap();
        let pattern = asn1c_rs_runtime::__private::Pattern { source, runs, table, accepting };
        assert!(good.iter().all(|text| pattern.matches(text)), "{source}");
        assert!(!bad.iter().any(|text| pattern.matches(text)), "{source}");
    }
    for source in ["(a", "a)", "*", "a**", "[z-a]", "a#", "a#(3,2)", "a{2}", "\\"] {
        assert!(
            matches!(
                pattern::compile(source, &|_| None, &Budget::new(usize::MAX)),
                Err(Fault::Syntax { .. })
            ),
            "{source}"
        );
    }
    for source in [&"(".repeat(1000), "(()#(99999))#(99999)", "a#(99999999999)"] {
        assert_eq!(
            pattern::compile(source, &|_| None, &Budget::new(usize::MAX)),
            Err(Fault::TooLarge),
            "{source}"
        );
    }
}
