//! What classes, objects and parameters become.

use asn1c_rs_runtime::Rules;

use super::{record, show, ty, type_names, valid, value_of};
use crate::model::{Kind, Record, Schema};

const CLASS: &str = "
    C ::= CLASS { &id INTEGER UNIQUE, &level INTEGER DEFAULT 0, &Type OPTIONAL, &Next C OPTIONAL }
        WITH SYNTAX { [&Type] ID &id [LEVEL &level] [NEXT &Next] }
    flag C ::= { BOOLEAN ID 1 LEVEL 7 NEXT { none } }
    none C ::= { ID 2 }
    Name ::= IA5String
    S C ::= { flag | none, ..., { Name ID 3 } }
";

/// The relations of `record`, in brief.
fn relations(schema: &Schema, record: &Record) -> String {
    let each = record.relations.iter().map(|relation| {
        let Kind::Open(open) = &schema[relation.open].kind else { panic!() };
        let rows = relation.rows.iter().map(|row| {
            let values = row.keys.iter().chain(row.companions.iter().flatten()).map(show);
            let variant = row.variant.map_or("-", |index| &open.variants[index].name);
            format!(" {}={variant}", values.collect::<Vec<_>>().join("/"))
        });
        format!("{:?} -> {}:{}", relation.keys, relation.holder, rows.collect::<String>())
    });
    each.collect()
}

#[test]
fn relations_meet_in_the_innermost_record() {
    let (id, open) = ("C.&id ({S})", "C.&Type ({S}{@id})");
    let rows = "1=flag 2=- 3=Name";
    for (body, expected) in [
        (format!("id {id}, v [0] {open}"), format!("[[0]] -> 1: {rows}")),
        (format!("v [0] SET OF {open}, id {id}"), format!("[[1]] -> 0: {rows}")),
        (format!("id {id}, v OCTET STRING (CONTAINING {open})"), format!("[[0]] -> 1: {rows}")),
        (format!("id {id}, v Wrapped{{{open}}}"), format!("[[0]] -> 1: {rows}")),
        (
            format!("id {id}, v SEQUENCE {{ w C.&Type ({{S}}{{@..id}}) }}"),
            format!("[[0]] -> 1: {rows}"),
        ),
        (
            format!("id {id}, v SET OF SEQUENCE {{ w C.&Type ({{S}}{{@...id}}) }}"),
            format!("[[0]] -> 1: {rows}"),
        ),
        (
            format!("h SEQUENCE {{ n NULL, id {id} }}, v C.&Type ({{S}}{{@h.id}})"),
            format!("[[0, 1]] -> 1: {rows}"),
        ),
        ("n NULL, COMPONENTS OF Pair{{S}}".to_owned(), format!("[[1]] -> 2: {rows}")),
        (
            format!("id {id}, level C.&level ({{S}}{{@id}}), v {open}"),
            "[[0]] -> 2: 1/7=flag 2/0=- 3/0=Name".to_owned(),
        ),
    ] {
        let schema = valid(&format!(
            "{CLASS} T ::= SEQUENCE {{ {body} }}
             Wrapped{{X}} ::= SEQUENCE {{ x X }}
             Pair{{C : Set}} ::= SEQUENCE {{ id C.&id ({{Set}}), v C.&Type ({{Set}}{{@.id}}) }}"
        ));
        assert_eq!(relations(&schema, record(&schema, ty(&schema, "T"))), expected, "{body}");
    }
}

#[test]
fn instance_of_relates_its_components() {
    let schema = valid(
        "T ::= INSTANCE OF TYPE-IDENTIFIER ({S})  U ::= NULL  S TYPE-IDENTIFIER ::= { { U IDENTIFIED BY { 1 2 } } }",
    );
    assert_eq!(relations(&schema, record(&schema, ty(&schema, "T"))), "[[0]] -> 1: 1.2=U");
}

#[test]
fn information_from_objects() {
    assert_eq!(value_of(&format!("{CLASS} v INTEGER ::= flag.&level")), "7");
    assert_eq!(value_of(&format!("{CLASS} v flag.&Type ::= TRUE")), "true");
    assert_eq!(value_of(&format!("{CLASS} v S.&Next.&id ::= 2")), "2");
    let variable = "D ::= CLASS { &T, &w &T }  o D ::= { &T BOOLEAN, &w TRUE }";
    assert_eq!(value_of(&format!("{variable} v BOOLEAN ::= o.&w")), "true");
}

#[test]
fn equal_instances_are_one() {
    for (text, expected) in [
        ("P{X} ::= SET OF X  T ::= P{INTEGER (0..7)}  U ::= P{INTEGER(0 .. 7)}", "T U P-INTEGER-0-7"),
        ("P{X} ::= SET OF X  Q{Y} ::= P{SET OF Y}  T ::= Q{NULL}  U ::= P{SET OF NULL}", "T U P-SET-OF-NULL Q-NULL"),
        ("P{INTEGER : n} ::= INTEGER (0..n)  m INTEGER ::= 3  T ::= P{m}  U ::= P{3}", "T U P-3"),
        ("L{X} ::= SEQUENCE { x X, next L{X} OPTIONAL }  T ::= L{NULL}", "T L-NULL"),
        ("P{X} ::= SEQUENCE { x X OPTIONAL }  T ::= P{T}", "T P-T"),
        ("P{X, X : Set} ::= X (Set)  T ::= P{INTEGER, {1 | 2}}", "T P-INTEGER-INTEGER-1-2"),
        ("P{X} ::= SET OF X  T ::= P{SEQUENCE { a NULL }}", "T P-T-SEQUENCE T-SEQUENCE"),
        ("P{K, K : Set} ::= K.&id ({Set})  Q{D : Set} ::= P{D, {Set}}  D ::= CLASS { &id INTEGER }
          S D ::= { ... }  T ::= Q{{S}}  U ::= P{D, {S}}", "T U P-D-S Q-S"),
        ("o TYPE-IDENTIFIER ::= { SEQUENCE { a NULL } IDENTIFIED BY { 1 2 } }
          p TYPE-IDENTIFIER ::= { INTEGER (1..2) IDENTIFIED BY { 1 3 } }", "o-Type"),
    ] {
        assert_eq!(type_names(&valid(text)), expected, "{text}");
    }
}

#[test]
fn a_template_without_instances_leaves_no_node() {
    let schema = valid("P{X, INTEGER : n} ::= SEQUENCE (SIZE (n)) OF X");
    assert_eq!(schema.modules[1].templates[0].parameters, ["X", "n"]);
    assert!(schema.types.iter().all(|ty| ty.module.0 == 0));
}

#[test]
fn encoded_by_decides_whether_contents_are_typed() {
    let schema = valid(
        "T ::= OCTET STRING (CONTAINING NULL ENCODED BY { 2 1 2 1 })
         U ::= OCTET STRING (CONTAINING NULL ENCODED BY { 1 2 3 })",
    );
    let kind = |name| &schema[ty(&schema, name)].kind;
    assert!(matches!(kind("T"), Kind::Containing(it) if it.encoded_by == Some(Rules::Der)));
    assert!(matches!(kind("U"), Kind::OctetString));
}
