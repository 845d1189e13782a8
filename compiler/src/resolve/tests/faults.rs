//! Each fault gets one diagnostic.

use super::{codes, resolve_text};

#[track_caller]
pub(super) fn check(cases: &[(&str, &str)]) {
    let wrong = cases.iter().map(|&(text, expected)| (text, expected, codes(text)));
    let wrong: Vec<_> = wrong.filter(|(_, expected, found)| expected != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn names() {
    check(&[
        (
            "T ::= SEQUENCE { a Missing DEFAULT 1, b INTEGER (0..missing) }",
            "undefined-name undefined-name",
        ),
        ("IMPORTS U FROM Nowhere; T ::= U  v U ::= 1", "missing-module"),
        ("IMPORTS cr FROM ASN1-CHARACTER-MODULE; v IA5String ::= cr", ""),
        ("T ::= NULL  T ::= BOOLEAN", "duplicate-name"),
        ("T ::= U  U ::= T  V ::= T", "circular-definition"),
        ("a INTEGER ::= b  b INTEGER ::= a", "circular-definition"),
        ("T ::= SEQUENCE { COMPONENTS OF T }", "circular-definition"),
        ("T ::= a < T", "circular-definition"),
        ("T ::= SEQUENCE { a TYPE-IDENTIFIER }", "wrong-kind"),
        ("T ::= SET { COMPONENTS OF U }  U ::= SEQUENCE { }", "wrong-kind"),
        ("T ::= SEQUENCE { a b c }  U ::= T", "syntax"),
        ("v ::= <Missing/>", "undefined-name"),
        ("A DEFINITIONS ::= BEGIN END  A DEFINITIONS ::= BEGIN END", "duplicate-module"),
        (
            "A DEFINITIONS ::= BEGIN IMPORTS T FROM B; U ::= T END  B DEFINITIONS ::= BEGIN END",
            "undefined-name",
        ),
        ("A DEFINITIONS ::= BEGIN IMPORTS T FROM A; U ::= T END", "undefined-name"),
        (
            "A DEFINITIONS ::= BEGIN IMPORTS T FROM B T FROM C; U ::= T END
          B DEFINITIONS ::= BEGIN T ::= NULL END  C DEFINITIONS ::= BEGIN T ::= NULL END",
            "ambiguous-name",
        ),
    ]);
}

#[test]
fn values() {
    check(&[
        ("v BOOLEAN ::= 5  w BOOLEAN ::= v", "invalid-value"),
        ("v INTEGER ::= w  w BOOLEAN ::= TRUE", "invalid-value"),
        (r#"v NumericString ::= "x""#, "invalid-value"),
        ("v OBJECT IDENTIFIER ::= { 3 1 }", "invalid-value"),
        ("v SEQUENCE { a NULL, b BOOLEAN } ::= { a NULL }", "invalid-value"),
        ("v SEQUENCE { a NULL, b BOOLEAN } ::= { b TRUE, a NULL }", "invalid-value"),
        ("v U (INTEGER) ::= BOOLEAN : TRUE  U ::= [0] TYPE-IDENTIFIER.&Type", "invalid-value"),
        ("T ::= TIME (SETTINGS \"Basic=Date\n Date=YMD\")", ""),
        ("v SEQUENCE { a NULL } ::= { b NULL }", "unknown-component"),
        ("v BIT STRING { a(0) } ::= { b }", "unknown-component"),
        ("T ::= U (WITH COMPONENTS { b ABSENT })  U ::= SET { a NULL }", "unknown-component"),
        ("T ::= ENUMERATED { a(1), b(1), a }", "duplicate-number duplicate-name"),
        ("T ::= ENUMERATED { a, ..., b(5), c(4) }", "invalid-number"),
        ("T ::= BIT STRING { a(70000) }", "invalid-number"),
        ("T ::= [4294967296] NULL", "invalid-number"),
    ]);
}

#[test]
fn objects_and_parameters() {
    check(&[
        ("C ::= CLASS { &id INTEGER, &Type }  o C ::= { &id 1 }  T ::= o.&Type", "missing-field"),
        ("C ::= CLASS { &id INTEGER }  o C ::= { &di 1 }", "unknown-field"),
        ("C ::= CLASS { &id INTEGER } WITH SYNTAX { ID &id }  o C ::= { CODE 1 }", "syntax"),
        ("C ::= CLASS { &id INTEGER } WITH SYNTAX { A &id B &id }", "invalid-class"),
        (
            "C ::= CLASS { &id INTEGER UNIQUE }  S C ::= { {&id 1} | {&id 1} }  R C ::= { S }",
            "duplicate-identifier",
        ),
        (
            "C ::= CLASS { &id INTEGER }  o C ::= { &id 1 }  S TYPE-IDENTIFIER ::= { o }",
            "wrong-kind",
        ),
        ("S TYPE-IDENTIFIER ::= { S }", "circular-definition"),
        ("T ::= SEQUENCE { v TYPE-IDENTIFIER.&Type ({...}{@id}) }", "unknown-component"),
        ("T ::= SEQUENCE { v TYPE-IDENTIFIER.&Type ({...}{@..v}) }", "invalid-relation"),
        ("T ::= SEQUENCE { id NULL, v TYPE-IDENTIFIER.&Type ({...}{@id}) }", "invalid-relation"),
        ("P{X} ::= SET OF X  T ::= P{NULL, NULL}  U ::= P", "parameter-count parameter-count"),
        ("P{X} ::= SET OF X  T ::= P{1}", "wrong-kind"),
        ("P{X} ::= SET { a X, b Missing }  T ::= P{NULL}  U ::= P{REAL}", "undefined-name"),
        ("P{X} ::= SEQUENCE { a X, b Missing }", "undefined-name"),
        ("P{X} ::= SEQUENCE { a P{SET OF X} OPTIONAL }  T ::= P{NULL}", "endless-expansion"),
        (
            "P{X} ::= CHOICE { a [0] P{[0] X}, b [1] P{[1] X}, c NULL }  T ::= P{NULL}",
            "endless-expansion",
        ),
    ]);
}

#[test]
fn departures() {
    check(&[
        ("T ::= SEQUENCE { a_b NULL, c_d ANY }", "underscore any-type"),
        ("T ::= [UNIVERSAL 4] IMPLICIT OCTET STRING", "universal-tag"),
        ("EXPORTS T;", "undefined-export"),
        ("P{INTEGER : n} ::= [n] NULL  T ::= P", "missing-parameters parameter-count"),
        ("top OBJECT IDENTIFIER ::= { iso }  v OBJECT IDENTIFIER ::= { top 3 }", "single-arc"),
        ("OP MACRO ::= BEGIN END  Get ::= OP  v OP ::= 1", "macro-definition macro-use macro-use"),
        (
            "OP MACRO ::= BEGIN END  Get ::= OP  T ::= SET OF Get",
            "macro-definition macro-use macro-use undefined-name",
        ),
        (
            "T ::= SET { a SET { id TYPE-IDENTIFIER.&id ({...}), v [0] TYPE-IDENTIFIER.&Type ({...}{@id}) } }",
            "relation-level",
        ),
        ("P{INTEGER : n} ::= INTEGER (0..n)  T ::= P", "missing-parameters"),
        (
            "P{INTEGER : n} ::= SET { a INTEGER DEFAULT n }  T ::= P",
            "missing-parameters parameter-count",
        ),
        (
            "A DEFINITIONS ::= BEGIN IMPORTS T FROM B { 1 3 }; END
          B { 1 2 } DEFINITIONS ::= BEGIN EXPORTS; T ::= NULL END",
            "not-exported module-oid-mismatch",
        ),
    ]);
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let (_, diagnostics) = resolve_text("T ::= Adress  Address ::= NULL");
    assert_eq!(diagnostics[0].help.as_deref(), Some("Did you mean `Address`?"));
}

#[test]
fn long_chains_and_doubling_reach_a_limit() {
    type Link = fn(usize, usize) -> String;
    let chains: [(usize, Link, &str); 7] = [
        (600, |i, j| format!("T{i} ::= T{j} "), "T# ::= NULL"),
        (600, |i, j| format!("v{i} INTEGER ::= v{j} "), "v# INTEGER ::= 0"),
        (600, |i, j| format!("T{i} ::= SET {{ COMPONENTS OF T{j} }} "), "T# ::= SET { }"),
        (
            2000,
            |i, j| format!("S{i} TYPE-IDENTIFIER ::= {{ S{j} }} "),
            "S# TYPE-IDENTIFIER ::= { ... }",
        ),
        (200, |i, j| format!("P{i}{{X}} ::= P{j}{{X}} "), "P#{X} ::= [0] X  T ::= P0{NULL}"),
        (
            60,
            |i, j| format!("v{i} L ::= {{ a v{j}, b v{j} }}  "),
            "v# L ::= { c ''H }  L ::= SET { a [0] L OPTIONAL, b [1] L OPTIONAL, c BIT STRING OPTIONAL }",
        ),
        (
            60,
            |i, j| {
                format!(
                    "P{i}{{X}} ::= SEQUENCE {{ a P{j}{{[0] X}}, {:4000} b P{j}{{[1] X}} }} ",
                    ""
                )
            },
            "P#{X} ::= [0] X  T ::= P0{NULL}",
        ),
    ];
    let run = move || {
        for (length, link, end) in chains {
            let links: String = (0..length).map(|i| link(i, i + 1)).collect();
            // A long leaf makes few copies reach the limit.
            let end = end.replace('#', &length.to_string());
            let found = codes(&(links + &end.replace("''H", &format!("'{}'H", "00".repeat(4096)))));
            assert!(found.split(' ').all(|code| code == "limit"), "{end}: {found}");
        }
    };
    std::thread::Builder::new().stack_size(32 << 20).spawn(run).unwrap().join().unwrap();
}
