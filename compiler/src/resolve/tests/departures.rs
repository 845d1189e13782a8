//! What old or careless modules do is read, with one finding.

use super::faults::check;
use super::{record, ty, valid, value_of};
use crate::model::{Kind, Value};

const TABLE: &str = "K ::= CLASS { &id INTEGER UNIQUE, &T }  A ::= NULL  B ::= NULL
    S K ::= { { &id 1, &T A } | { &id 2, &T B } }
    T ::= SEQUENCE { i K.&id ({S}), p K.&T ({S}{@i}) }";

#[test]
fn a_module_may_have_its_own_date() {
    let schema = valid(
        "A DEFINITIONS ::= BEGIN DATE ::= INTEGER  P{X} ::= SEQUENCE { x X } END
        B DEFINITIONS ::= BEGIN IMPORTS DATE, P FROM A; Old ::= P{DATE} END
        C DEFINITIONS ::= BEGIN IMPORTS P FROM A; New ::= P{DATE} END",
    );
    let kind = |name| schema.base_kind(record(&schema, ty(&schema, name)).components[0].ty);
    assert!(matches!((kind("Old"), kind("New")), (Kind::Integer(_), Kind::Text(_))));
    check(&[("T ::= NULL  TIME-OF-DAY ::= INTEGER  v TIME-OF-DAY ::= 1", "reserved-name")]);
}

#[test]
fn values_without_a_colon() {
    let types = "C ::= CHOICE { a INTEGER, b C2, c OBJECT IDENTIFIER, d SET OF INTEGER, e NULL }
        C2 ::= [9] CHOICE { e ENUMERATED { x, y } }";
    for (assignment, expected) in [
        ("v C ::= a -5", "#0: -5"),
        ("v C ::= b e y", "#1: #0: #1"),
        ("v C ::= c { 1 2 }", "#2: 1.2"),
        ("v C ::= d { 1, 2 }", "#3: {1, 2}"),
        ("v C ::= e NULL", "#4: Null"),
        ("v SEQUENCE { c C } ::= { c a 5 }", "{#0: 5}"),
        ("v ANY ::= INTEGER 5", "open 5"),
        ("v INTEGER ::= w  w INTEGER ::= x  n NULL ::= NULL  x INTEGER ::= 7", "7"),
    ] {
        assert_eq!(value_of(&format!("{types}  {assignment}")), expected, "{assignment}");
    }
    check(&[
        ("T ::= SEQUENCE { c CHOICE { a INTEGER } DEFAULT a 3 }", "missing-colon"),
        ("v INTEGER ::= a 3", "invalid-value"),
        ("v INTEGER ::= 2 3", "syntax"),
    ]);
}

#[test]
fn sets_and_parameters() {
    check(&[
        ("S TYPE-IDENTIFIER ::= { }", "empty-set"),
        ("T ::= TYPE-IDENTIFIER.&id ({})", "empty-set"),
        ("K ::= CLASS { &a SET OF NULL }  T ::= K.&a ({})", ""),
        ("S INTEGER ::= { ... }", "empty-set"),
        (
            "K ::= CLASS { &a NULL }  D{X} ::= X  E{Y} ::= D{Y}  o E{K} ::= { &a NULL }",
            "irregular-dummy",
        ),
        ("T{X} ::= INTEGER", "unused-dummy"),
        ("T{X} ::= [0] IMPLICIT X", "implicit-dummy"),
        ("T{X} ::= SEQUENCE { a X, a NULL }", "duplicate-component"),
        ("T{X} ::= SEQUENCE { a X, b INTEGER (SIZE (1)) }", "inapplicable-constraint"),
        ("T{X, INTEGER:n} ::= SET { a X, b [n] INTEGER (0..n), c [0] NULL }", ""),
        ("T ::= SEQUENCE { ..., [[ 3: a NULL ]], [[ 2: b BOOLEAN ]] }", "version-number"),
    ]);
}

#[test]
fn classes() {
    let irregular = [
        "Kk ::= CLASS { &a NULL }",
        "K ::= CLASS { &a INTEGER UNIQUE DEFAULT 1 }",
        "K ::= CLASS { &a K }",
        "K ::= CLASS { &T OPTIONAL, &a &T }",
        "K ::= CLASS { &a NULL, &b NULL } WITH SYNTAX { A &a }",
        "K ::= CLASS { &a NULL } WITH SYNTAX { [A &a] }",
        "K ::= CLASS { &a NULL } WITH SYNTAX { [A] B &a }",
        "K ::= CLASS { &a NULL } WITH SYNTAX { INTEGER &a }",
        "K ::= CLASS { &a NULL } WITH SYNTAX { Word &a }",
    ];
    check(&irregular.map(|text| (text, "irregular-class")));
    let class = "K ::= CLASS { &T, &S INTEGER } WITH SYNTAX { &T &S }";
    check(&[
        ("K ::= CLASS { &a }", "invalid-class"),
        (&format!("{class}  U ::= NULL  o K ::= {{ U {{ 1 | 2 }} }}"), ""),
        (&format!("{class}  U{{X}} ::= SET OF X  o K ::= {{ U {{ NULL }} {{ 1 }} }}"), ""),
        ("IMPORTS K FROM Nowhere; L ::= K  T ::= L.&id", "missing-module"),
        (&TABLE.replace("{@i}) }", "{@i}), COMPONENTS OF Missing }"), "undefined-name"),
    ]);
}

#[test]
fn constraints_stay_within_their_parent() {
    check(&[
        ("T ::= INTEGER (0..10) (5..20)", "outside-parent"),
        ("T ::= INTEGER (0..10) (5 | 20 | 30)", "outside-parent"),
        ("T ::= IA5String (SIZE (1)) (\"a\" | \"bc\")", "outside-parent"),
        ("T ::= INTEGER (0..10) (MIN..<11)", ""),
        ("T ::= INTEGER (0..10) (20)", "empty-type"),
        ("T ::= SEQUENCE { a NULL } (WITH COMPONENTS { a ABSENT })", "irregular-components"),
        ("T ::= SEQUENCE { a NULL, b NULL } (WITH COMPONENTS { b, a })", "irregular-components"),
    ]);
}

#[test]
fn no_constraint_is_skipped_in_silence() {
    let unchecked = [
        "T ::= TYPE-IDENTIFIER.&Type (INTEGER : 5)",
        "T ::= TYPE-IDENTIFIER.&Type (INTEGER | BOOLEAN | NULL)",
        "T ::= CHARACTER STRING (SIZE (3))",
        "T ::= IA5String (FROM (SIZE (1)))",
        "T ::= IA5String (FROM (PATTERN \"a\"))",
        "A ::= SEQUENCE { a NULL }  T ::= SEQUENCE { a NULL } (A)",
        "A ::= SET { a OCTET STRING }  T ::= A (WITH COMPONENTS { a (CONTAINING NULL) })",
        "T ::= SET { a OCTET STRING (CONTAINING NULL) } (WITH COMPONENTS { a (SIZE (2)) })",
    ];
    check(&unchecked.map(|text| (text, "unchecked-constraint")));
    check(&[("I ::= INSTANCE OF TYPE-IDENTIFIER  T ::= I ({ ... })", "untyped-relation")]);
}

#[test]
fn an_open_value_has_the_type_that_its_identifier_selects() {
    let schema = valid(&format!("{TABLE}  v T ::= {{ i 2, p NULL : NULL }}"));
    let Value::Record(slots, _) = &schema.modules[1].values[0].value.value else { panic!() };
    assert_eq!(slots[1], Some(Value::Open(ty(&schema, "B"), Box::new(Value::Null))));

    let wrong = "{ i 1, p BOOLEAN : TRUE }";
    check(&[
        (&format!("{TABLE}  v T ::= {wrong}"), "unencodable-value"),
        (&format!("{TABLE}  v TYPE-IDENTIFIER.&Type ::= T : {wrong}"), "value-outside-constraint"),
    ]);
}
