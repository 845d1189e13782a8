//! Tags in effect, and verdicts on structure.

use std::fmt::Write;

use crate::model::{Schema, Type, TypeId};
use crate::resolve::passes::tags::record_of;
use crate::resolve::resolve_text;

fn module(tagging: &str, body: &str) -> String {
    format!("M DEFINITIONS {tagging} TAGS ::= BEGIN\n{body}\nEND")
}

fn codes(tagging: &str, body: &str) -> String {
    let (_, diagnostics) = resolve_text(&module(tagging, body));
    diagnostics.iter().map(|it| it.code.name()).collect::<Vec<_>>().join(" ")
}

/// Hands `T` to `read`, with the references around a record followed.
fn with_t<R>(tagging: &str, body: &str, read: impl Fn(&Schema, &Type) -> R) -> R {
    let (schema, diagnostics) = resolve_text(&module(tagging, body));
    assert_eq!(diagnostics, [], "{body}");
    let is_t = |id: &TypeId| schema[*id].definition.as_ref().is_some_and(|it| it.name == "T");
    let id = schema.type_ids().find(is_t).unwrap();
    read(
        &schema,
        &schema[if record_of(schema.base_kind(id)).is_some() { schema.base(id) } else { id }],
    )
}

/// Wrappers, then `=` and the own tag, or `|` and each alternative.
fn describe(node: &Type) -> String {
    let wrappers = node.tags.wrappers.iter().map(|tag| format!("{tag}"));
    let own = node.tags.own.iter().map(|tag| format!("={tag}"));
    let alternatives = node.tags.alternatives.iter().map(|tag| format!("|{tag}"));
    wrappers.chain(own).chain(alternatives).collect::<String>().replace("UNIVERSAL ", "U")
}

#[test]
fn tags_of_components() {
    let table = [
        ("EXPLICIT", "T ::= SEQUENCE { a [1] NULL, b [2] IMPLICIT NULL }", "[1]=[U5] =[2]"),
        ("EXPLICIT", "T ::= SEQUENCE { a [1] IMPLICIT U } U ::= [2] [3] NULL", "[1][3]=[U5]"),
        ("IMPLICIT", "T ::= SEQUENCE { a [1] U, b U } U ::= CHOICE { x NULL }", "[1]|[U5] |[U5]"),
        ("IMPLICIT", "T ::= SEQUENCE { a [1] [2] CHOICE { x NULL } }", "[1]|[U5]"),
        ("IMPLICIT", "T ::= SEQUENCE { a [1] TYPE-IDENTIFIER.&Type }", "[1]"),
        ("IMPLICIT", "T ::= SET { a U (CONTAINING NULL) } U ::= [7] OCTET STRING", "=[7]"),
        ("IMPLICIT", "T ::= SET { a CHOICE { x [2] NULL, y CHOICE { z [1] NULL } } }", "|[1]|[2]"),
        ("AUTOMATIC", "T ::= SEQUENCE { a NULL, ..., b NULL, ..., c NULL }", "=[0] =[2] =[1]"),
        ("AUTOMATIC", "T ::= SEQUENCE { a NULL, b [5] NULL }", "=[U5] =[5]"),
        ("AUTOMATIC", "T ::= CHOICE { a CHOICE { x NULL }, b NULL }", "[0]|[0] =[1]"),
        ("AUTOMATIC", "T ::= P{NULL} P{X} ::= SEQUENCE { a X, b NULL }", "[0]=[U5] =[1]"),
        (
            "AUTOMATIC",
            "T ::= SET { a NULL, COMPONENTS OF U } U ::= SET { b [9] NULL }",
            "=[0] =[1]",
        ),
    ];
    for (tagging, body, expected) in table {
        let found = with_t(tagging, body, |schema, node| {
            let components = record_of(&node.kind).unwrap().components.iter();
            components.map(|it| describe(&schema[it.ty])).collect::<Vec<_>>().join(" ")
        });
        assert_eq!(found, expected, "{body}");
    }
}

#[test]
fn canonical_order() {
    let table: [(&str, &[usize]); 4] = [
        ("T ::= SEQUENCE { a [2] NULL, ..., b [1] NULL, ..., c [0] NULL }", &[0, 2, 1]),
        (
            "T ::= SET { a [PRIVATE 0] NULL, b [1] NULL, c [APPLICATION 9] NULL, d NULL }",
            &[3, 2, 1, 0],
        ),
        ("T ::= CHOICE { a [5] NULL, b [4] NULL, ..., c [0] NULL }", &[1, 0, 2]),
        ("T ::= SET { a CHOICE { x [5] NULL, ..., y [0] NULL }, b [3] NULL }", &[1, 0]),
    ];
    for (body, expected) in table {
        let order =
            |_: &Schema, node: &Type| record_of(&node.kind).unwrap().canonical_order.clone();
        assert_eq!(with_t("IMPLICIT", body, order), expected, "{body}");
    }
}

#[test]
fn verdicts() {
    let table = [
        ("T ::= SEQUENCE { a INTEGER, a BOOLEAN }", "duplicate-component"),
        (
            "T ::= SEQUENCE { a NULL, COMPONENTS OF U } U ::= SEQUENCE { a REAL }",
            "duplicate-component",
        ),
        (
            "T ::= SET { COMPONENTS OF U } U ::= SET { a NULL, a NULL }",
            "duplicate-component tag-clash",
        ),
        ("T ::= SET { a BOOLEAN, b CHOICE { x NULL, y BOOLEAN } }", "tag-clash"),
        ("T ::= CHOICE { a U, b REAL } U ::= CHOICE { x NULL, y NULL }", "tag-clash"),
        ("T ::= SEQUENCE { a NULL, b NULL, c NULL OPTIONAL }", ""),
        ("T ::= SEQUENCE { a NULL OPTIONAL, b REAL, c NULL }", ""),
        ("T ::= SEQUENCE { a BOOLEAN DEFAULT TRUE, b REAL OPTIONAL, c BOOLEAN }", "tag-clash"),
        ("T ::= SEQUENCE { a NULL OPTIONAL, ..., b NULL }", "tag-clash"),
        ("T ::= SEQUENCE { a NULL, ..., b NULL, c NULL }", ""),
        ("T ::= SEQUENCE { a NULL OPTIONAL, ..., b REAL, ..., c NULL }", "tag-clash"),
        ("T ::= SEQUENCE { ..., a NULL, b REAL, ..., c BOOLEAN OPTIONAL, d NULL }", "tag-clash"),
        ("T ::= SEQUENCE { ..., a NULL, ..., c BOOLEAN, d NULL }", ""),
        ("T ::= SEQUENCE { a TYPE-IDENTIFIER.&Type OPTIONAL }", ""),
        ("T ::= SEQUENCE { a TYPE-IDENTIFIER.&Type OPTIONAL, b NULL }", "ambiguous-open-type"),
        ("T ::= SEQUENCE { a TYPE-IDENTIFIER.&Type OPTIONAL, ... }", "ambiguous-open-type"),
        ("T ::= SET { a NULL, b CHOICE { x TYPE-IDENTIFIER.&Type } }", "ambiguous-open-type"),
        ("T ::= SEQUENCE { a CHOICE { x NULL, ... }, ... }", ""),
        ("T ::= SEQUENCE { a CHOICE { x NULL, ... } OPTIONAL, ... }", "ambiguous-extension"),
        ("T ::= SEQUENCE { ..., ..., a CHOICE { x NULL, ... } }", "ambiguous-extension"),
        ("T ::= SET { a CHOICE { x NULL, ... }, b CHOICE { y REAL, ... } }", "ambiguous-extension"),
        ("T ::= CHOICE { a NULL, ..., b [2] NULL, c [1] NULL }", "addition-order"),
        ("T ::= [0] IMPLICIT U U ::= CHOICE { a NULL }", "implicit-without-tag"),
        ("T ::= [0] IMPLICIT TYPE-IDENTIFIER.&Type", "implicit-without-tag"),
        ("T ::= [0] IMPLICIT U U ::= [1] CHOICE { a NULL }", ""),
        ("T ::= [UNIVERSAL 12] IMPLICIT OCTET STRING U ::= EXTERNAL", "universal-tag"),
        ("T ::= CHOICE { a T }", "untagged-recursion"),
        ("T ::= CHOICE { a NULL, b U } U ::= CHOICE { c T, d NULL }", "untagged-recursion"),
        ("T ::= CHOICE { a NULL, b [0] T }", ""),
        ("T ::= CHOICE { a [0] T, b [1] T }", "no-finite-value"),
        ("V ::= SET { t T } T ::= SEQUENCE { u U } U ::= SET { t T }", "no-finite-value"),
        ("T ::= SEQUENCE SIZE (1..2) OF T", "no-finite-value"),
        ("T ::= SEQUENCE { a T OPTIONAL, b SET OF T, ..., c T }", ""),
        ("P{X} ::= SET { a NULL, b NULL, c X } T ::= P{REAL} U ::= P{BOOLEAN}", "tag-clash"),
    ];
    for (body, expected) in table {
        assert_eq!(codes("EXPLICIT", body), expected, "{body}");
    }
    assert_eq!(codes("AUTOMATIC", "T ::= SET { a NULL, ..., b [7] NULL }"), "tagged-addition");
    assert_eq!(codes("AUTOMATIC", "T ::= SET { a [0] NULL, ..., b [7] NULL }"), "");
}

#[test]
fn an_undefined_type_has_no_consequences() {
    let alone = codes("EXPLICIT", "T ::= Missing");
    for body in [
        "T ::= SET { a U, b U, c CHOICE { x U }, d NULL } U ::= Missing",
        "T ::= [0] IMPLICIT Missing",
        "T ::= SET { a Missing, b TYPE-IDENTIFIER.&Type }",
    ] {
        assert_eq!(codes("EXPLICIT", body), alone, "{body}");
    }
}

#[test]
fn long_chains_meet_one_limit() {
    for link in ["[#] NEXT", "CHOICE { a [#] NULL, b NEXT }"] {
        let mut body = "T0 ::= NULL\n".to_owned();
        for number in 1..150 {
            let link = link.replace('#', &number.to_string());
            let link = link.replace("NEXT", &format!("T{}", number - 1));
            writeln!(body, "T{number} ::= {link}").unwrap();
        }
        let found = crate::threads::on_large_stack(|| Ok(codes("EXPLICIT", &body))).unwrap();
        assert_eq!(found, "tags-too-deep");
    }
}
