//! The errors that resolution gets past, and those like them that it must not.

use super::{codes, record, resolve_text, show, ty, type_names, valid};
use crate::diagnostic::{Level, Recovery};
use crate::model::{Kind, Presence, Schema};

/// The schema of `text`, whose one error has this code, and is repaired with these words.
#[track_caller]
fn repaired(text: &str, code: &str, words: &str) -> Schema {
    let (schema, mut found) = resolve_text(text);
    found.retain(|it| it.code.level() == Level::Error);
    assert!(
        matches!(&found[..], [error] if error.code.name() == code
            && matches!(&error.recovery, Some(Recovery::Repaired(it)) if it.contains(words))),
        "{text}: {found:#?}"
    );
    schema
}

/// What is written after the first component of `T`.
fn presence(schema: &Schema) -> String {
    match &record(schema, ty(schema, "T")).components[0].presence {
        Presence::Default(default) => show(&default.value),
        other => format!("{other:?}"),
    }
}

const OUTSIDE: &str = "value-outside-constraint";

#[test]
fn a_default_outside_its_constraint_is_kept_if_rust_can_hold_it() {
    for (component, words, expected) in [
        ("INTEGER (1..9) DEFAULT 0", "stays the default", "0"),
        ("INTEGER (1..MAX) DEFAULT -1", "stays the default", "-1"),
        ("INTEGER (1..9) DEFAULT -1", "OPTIONAL", "Optional"),
        ("Signed (0..9) DEFAULT 200", "OPTIONAL", "Optional"),
        ("SEQUENCE OF Signed DEFAULT { 1, 200 }", "OPTIONAL", "Optional"),
    ] {
        let text = format!("T ::= SEQUENCE {{ a {component} }}  Signed ::= INTEGER (-9..9)");
        assert_eq!(presence(&repaired(&text, OUTSIDE, words)), expected, "{component}");
    }
}

#[test]
fn a_stray_value_has_a_constant_if_rust_can_hold_it() {
    let constants = |schema: Schema| schema.modules[1].values.len();
    assert_eq!(constants(repaired("v INTEGER (1..9) ::= 10", OUTSIDE, "as written")), 1);
    assert_eq!(constants(repaired("v INTEGER (1..9) ::= 256", OUTSIDE, "no constant")), 0);
}

/// The identifiers and companions in the table of a set with these objects.
#[track_caller]
fn rows(objects: &str, code: &str, words: &str) -> String {
    let text = format!(
        "C ::= CLASS {{ &id INTEGER (0..9) UNIQUE, &rank INTEGER (0..9), &Type }}
            WITH SYNTAX {{ &Type ID &id RANK &rank }}
        S C ::= {{ {{ NULL ID 1 RANK 1 }} | {objects} }}
        T ::= SEQUENCE {{ id C.&id ({{S}}), rank C.&rank ({{S}}{{@id}}), v C.&Type ({{S}}{{@id}}) }}"
    );
    let schema = repaired(&text, code, words);
    let rows = record(&schema, ty(&schema, "T")).relations[0].rows.iter().map(|row| {
        format!("{}:{}", show(&row.keys[0]), row.companions[0].as_ref().map_or("-".into(), show))
    });
    rows.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_table_keeps_only_what_a_message_can_select() {
    assert_eq!(rows("{ REAL ID 300 RANK 2 }", OUTSIDE, "no message"), "1:1");
    assert_eq!(rows("{ REAL ID 2 RANK 300 }", OUTSIDE, "no message"), "1:1 2:-");
    let twice = |second| {
        let objects = format!("{{ REAL ID 2 RANK 2 }} | {{ {second} ID 2 RANK 2 }}");
        rows(&objects, "duplicate-identifier", "same one")
    };
    assert_eq!(twice("REAL"), "1:1 2:2");
    assert_eq!(twice("BOOLEAN"), "1:1");
}

#[test]
fn an_item_is_found_by_its_number_or_in_another_case() {
    let text = |it| format!("T ::= SET {{ a ENUMERATED {{ off(1), onHold(0) }} DEFAULT {it} }}");
    assert_eq!(presence(&repaired(&text("0"), "invalid-value", "`onHold`")), "#1");
    assert_eq!(presence(&repaired(&text("onhold"), "undefined-name", "`onHold`")), "#1");
}

#[test]
fn a_name_in_the_wrong_case_means_the_one_like_it() {
    for (text, meant) in [
        ("T ::= SET OF UserID  UserId ::= NULL", "`UserId`"),
        ("T ::= INTEGER (0..maxlen)  maxLen INTEGER ::= 7", "`maxLen`"),
        ("T ::= INTEGER { one(1) } (0..maxlen)  maxLen INTEGER ::= 7", "`maxLen`"),
        ("KIND ::= CLASS { &id INTEGER }  o Kind ::= { &id 1 }", "`KIND`"),
        ("P{Item} ::= SET OF ITEM  T ::= P{NULL}", "`Item`"),
    ] {
        repaired(text, "undefined-name", meant);
    }
}

#[test]
fn a_constraint_that_cannot_apply_is_ignored() {
    for body in [
        "CHOICE { a IA5String } (SIZE (4))",
        "OCTET STRING (FROM (\"a\"))",
        "SEQUENCE SIZE (2) OF BOOLEAN (SIZE (1))",
    ] {
        let schema = repaired(&format!("T ::= {body}"), "inapplicable-constraint", "ignored");
        let constraints = &schema[ty(&schema, "T")].constraints;
        assert!(constraints.rule.is_none() && constraints.inner.is_none(), "{body}");
    }
}

#[test]
fn a_copy_is_ignored() {
    let text = "T ::= SET {a NULL}  T ::= SET { a -- again -- NULL }";
    assert_eq!(type_names(&repaired(text, "duplicate-name", "ignored")), "T");
    let text = "A DEFINITIONS ::= BEGIN T ::= NULL END  A DEFINITIONS ::= BEGIN\nT::=NULL\nEND";
    assert_eq!(type_names(&repaired(text, "duplicate-module", "ignored")), "T");
}

#[test]
fn a_value_of_a_type_from_a_macro_is_skipped() {
    let text = "OP MACRO ::= BEGIN END  Get ::= OP ARGUMENT NULL\nget Get ::= 1  T ::= NULL";
    assert_eq!(type_names(&repaired(text, "undefined-name", "`get` is skipped")), "T");
}

#[test]
fn what_has_two_meanings_is_not_repaired() {
    for text in [
        "v ENUMERATED { a(1) } ::= 0",
        "T ::= SET OF UserID  UserId ::= NULL  Userid ::= BOOLEAN",
        "Label ::= SET OF LABEL",
        "A DEFINITIONS ::= BEGIN T ::= ID  Id ::= NULL END  B DEFINITIONS ::= BEGIN ID ::= REAL END",
        "T ::= OCTET STRING (1..8)",
        "T ::= INTEGER (SIZE (1..4))",
        "T ::= OCTET STRING (Length)  Length ::= INTEGER (1..8)",
        "T ::= SEQUENCE OF BOOLEAN (SIZE (1..8))",
        "T ::= NULL  T ::= BOOLEAN",
        "A DEFINITIONS ::= BEGIN END  A DEFINITIONS ::= BEGIN T ::= NULL END",
    ] {
        let found = resolve_text(text).1;
        let is_repaired = found.iter().any(|it| matches!(it.recovery, Some(Recovery::Repaired(_))));
        assert!(!found.is_empty() && !is_repaired, "{text}: {found:#?}");
    }
}

#[test]
fn a_field_that_is_left_out_leaves_out_the_one_that_it_defines() {
    const CLASS: &str = "C ::= CLASS { &n INTEGER OPTIONAL, &d INTEGER DEFAULT 7, &T OPTIONAL,
        &Ns INTEGER OPTIONAL }  bare C ::= { }
        copy C ::= { &n bare.&n, &d bare.&n, &T bare.&T, &Ns { bare.&Ns } }";
    let schema = valid(&format!("{CLASS}  T ::= SET {{ a INTEGER DEFAULT copy.&d }}"));
    assert_eq!(presence(&schema), "7");
    for needs in [
        "v INTEGER ::= copy.&n",
        "T ::= copy.&T",
        "D ::= CLASS { &n INTEGER }  d D ::= { &n bare.&n }",
    ] {
        assert_eq!(codes(&format!("{CLASS}  {needs}")), "missing-field", "{needs}");
    }
    assert_eq!(codes(&format!("{CLASS}  o C ::= {{ &n o.&n }}")), "circular-definition");
}

#[test]
fn surrogate_cells_bound_a_range_but_are_no_values() {
    let schema = valid("T ::= BMPString (FROM ({0,0,220,0}..{0,0,224,5}))");
    let node = &schema[ty(&schema, "T")];
    assert!(matches!(node.kind, Kind::Text(_)));
    assert_eq!(node.constraints.per_alphabet, Some(vec![(0xDC00, 0xE005)]));
    assert_eq!(codes("v BMPString ::= {0,0,220,0}"), "invalid-value");
}

#[test]
fn classes_of_one_name_are_told_apart_by_their_modules() {
    let (_, found) = resolve_text(
        "A DEFINITIONS ::= BEGIN IMPORTS o FROM B; K ::= CLASS { &a NULL }  S K ::= { o } END
        B DEFINITIONS ::= BEGIN K ::= CLASS { &b NULL }  o K ::= { &b NULL } END",
    );
    assert_eq!(found[0].message, "`o` is of class `K` of module `B`, not `K` of module `A`");
}
