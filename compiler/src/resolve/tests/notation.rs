//! What valid X.680 notation becomes.

use asn1c_rs_grammar::FileId;

use super::{codes, record, show, ty, type_names, valid, value_of};
use crate::model::{Kind, TagMode};
use crate::resolve::{Input, read_values, resolve};

#[test]
fn values_of_every_type() {
    for (text, expected) in [
        ("v INTEGER { top(w) } ::= top  w INTEGER ::= -7", "-7"),
        ("T ::= INTEGER { a(v) }  v T ::= 3", "3"),
        ("v REAL ::= { mantissa 3, base 2, exponent -1 }", "1.5"),
        ("v REAL ::= 25e-1", "2.5"),
        ("v BIT STRING { a(0), c(2), z(9) } ::= { c, a }", "101"),
        ("v BIT STRING { a(0) } ::= '1000'B", "1"),
        ("v BIT STRING ::= 'A'H", "1010"),
        ("v OCTET STRING ::= 'ABC'H", "[ab, c0]"),
        ("v OBJECT IDENTIFIER ::= { itu-t recommendation x 680 }", "0.0.24.680"),
        (
            "v OBJECT IDENTIFIER ::= { a r n(n) }  a OBJECT IDENTIFIER ::= { iso 2 }  r RELATIVE-OID ::= { 3 4 }  n INTEGER ::= 5",
            "1.2.3.4.5",
        ),
        (
            r#"v UTF8String ::= { "a", cr, {0, 0, 0, 66}, {4, 3}, w }  w IA5String ::= "d""#,
            r#""a\rBCd""#,
        ),
        (
            "v SEQUENCE { a INTEGER DEFAULT 1, b BOOLEAN DEFAULT TRUE } ::= { a 1, b FALSE }",
            "{-, false}",
        ),
        ("v SET { a INTEGER, b BOOLEAN } ::= { b TRUE, a 2 }", "{2, true}"),
        ("v SEQUENCE OF n INTEGER ::= { n 1, n 2 }", "{1, 2}"),
        ("v CHOICE { a NULL, b SET OF INTEGER } ::= b : { 1 }", "#1: {1}"),
        ("v ENUMERATED { b, a } ::= w  w ENUMERATED { a, b } ::= a", "#1"),
        (
            "v SET { b BOOLEAN, a INTEGER } ::= w  w SET { a INTEGER DEFAULT 4, b BOOLEAN } ::= { b TRUE }",
            "{true, 4}",
        ),
        ("v OCTET STRING (CONTAINING INTEGER) ::= CONTAINING 5", "containing 5"),
        ("v OCTET STRING (CONTAINING INTEGER) ::= '020105'H", "containing octets"),
        ("v TYPE-IDENTIFIER.&Type ::= BOOLEAN : TRUE", "open true"),
        (
            "v EXTERNAL ::= { identification syntax : { 1 2 }, data-value '01'H }",
            "{1.2, -, -, #1: [01]}",
        ),
        ("v EXTERNAL ::= { indirect-reference 3, encoding arbitrary : '1'B }", "{-, 3, -, #2: 1}"),
        ("v EMBEDDED PDV ::= { identification fixed : NULL, data-value ''H }", "{#5: Null, []}"),
        (
            "v INSTANCE OF TYPE-IDENTIFIER ::= { type-id { 1 2 }, value INTEGER : 1 }",
            "{1.2, open 1}",
        ),
        (
            "T ::= SEQUENCE { n INTEGER, t SET OF T DEFAULT {{ n 0, t {} }} }  v T ::= { n 1, t {{ n 0, t {} }} }",
            "{1, -}",
        ),
        ("f{INTEGER : n} INTEGER ::= n  v SEQUENCE OF INTEGER ::= { f{1}, f{2} }", "{1, 2}"),
    ] {
        assert_eq!(value_of(text), expected, "{text}");
    }
}

#[test]
fn enumeration_items_take_the_free_numbers() {
    let schema = valid("T ::= ENUMERATED { a, b(0), c(3), d, ..., e, f(9), g }");
    let Kind::Enumerated(it) = schema.base_kind(ty(&schema, "T")) else { panic!() };
    let numbers: Vec<_> = it.items.iter().map(|item| item.number.to_i64().unwrap()).collect();
    assert_eq!((numbers, it.extension_start), (vec![1, 0, 3, 2, 4, 9, 10], Some(4)));
}

#[test]
fn records_expand_inclusions_and_number_additions() {
    let schema = valid(
        "M DEFINITIONS AUTOMATIC TAGS ::= BEGIN
         T ::= SEQUENCE { COMPONENTS OF U, ..., b NULL, [[ c NULL, d NULL ]], [[ e NULL ]], ..., f NULL }
         U ::= SEQUENCE { a [5] NULL, ..., z [6] NULL }
         END",
    );
    let it = record(&schema, ty(&schema, "T"));
    let slots: Vec<_> =
        it.components.iter().map(|it| (&*it.name, it.addition.map(|it| it.slot))).collect();
    assert_eq!(
        slots,
        [("a", None), ("b", Some(0)), ("c", Some(1)), ("d", Some(1)), ("e", Some(2)), ("f", None)]
    );
    assert_eq!((it.insertion_point, it.automatic_tags), (Some(5), true));
}

#[test]
fn unnamed_components_are_called_after_their_types() {
    let schema = valid("T ::= SEQUENCE { Item, Item, OCTET STRING }  Item ::= NULL");
    let names: Vec<_> =
        record(&schema, ty(&schema, "T")).components.iter().map(|it| &it.name).collect();
    assert_eq!(names, ["item", "item-2", "octetString"]);
}

#[test]
fn a_tag_on_a_dummy_is_explicit() {
    let schema = valid(
        "M DEFINITIONS IMPLICIT TAGS ::= BEGIN
         P{X} ::= SEQUENCE { a [0] X, b [1] NULL, c X }  T ::= P{INTEGER}
         END",
    );
    let nodes: Vec<_> =
        record(&schema, ty(&schema, "T")).components.iter().map(|it| &schema[it.ty]).collect();
    assert_eq!(nodes[0].written_tags[0].mode, TagMode::Explicit);
    assert_eq!(nodes[1].written_tags[0].mode, TagMode::ImplicitByDefault);
    assert!(nodes[2].is_dummy_reference && nodes[2].xml_name == "INTEGER");
}

#[test]
fn imports_find_their_module() {
    let editions = "N { 1 2 1 } DEFINITIONS ::= BEGIN w INTEGER ::= 1 END
                    N { 1 2 3 } DEFINITIONS ::= BEGIN w INTEGER ::= 3 END
                    Relay DEFINITIONS ::= BEGIN IMPORTS w FROM N { 1 2 1 } v FROM M; END";
    for (imports, value, expected) in [
        ("w FROM N { 1 2 1 }", "w", "1"),
        ("w FROM N { 1 2 2 } WITH SUCCESSORS", "w", "3"),
        ("w FROM N { 1 2 } WITH DESCENDANTS", "w", "3"),
        ("w FROM Renamed { 1 2 3 }", "w", "3"),
        ("w FROM Relay", "w", "1"),
        ("w FROM Relay w FROM N { 1 2 3 }", "N.w", "3"),
    ] {
        let text = format!(
            "M DEFINITIONS ::= BEGIN IMPORTS {imports}; v INTEGER ::= {value} END {editions}"
        );
        assert_eq!((value_of(&text).as_str(), codes(&text).as_str()), (expected, ""), "{imports}");
    }
}

#[test]
fn the_order_of_modules_does_not_matter() {
    let a = "A DEFINITIONS ::= BEGIN IMPORTS P FROM B; T ::= P{NULL} END ";
    let b = "B DEFINITIONS ::= BEGIN IMPORTS T FROM A; P{X} ::= SET OF X  U ::= P{T} END ";
    for text in [[a, b].concat(), [b, a].concat()] {
        assert_eq!(type_names(&valid(&text)), "T U P-NULL P-T");
    }
}

#[test]
fn a_value_is_read_from_fresh_text() {
    let text = "M DEFINITIONS ::= BEGIN T ::= SEQUENCE { a INTEGER (0..9) }  w INTEGER ::= 4 END";
    let parsed = asn1c_rs_grammar::parse(FileId(0), text);
    let inputs = [Input { text, parsed: &parsed, set_aside: crate::resolve::SetAside::NOTHING }];
    let id = ty(&resolve(&inputs).schema, "T");
    let read = |text: &str| {
        let span = asn1c_rs_grammar::Span { file: FileId(1), start: 0, end: text.len() as u32 };
        let places = asn1c_rs_grammar::Fragments::new(text).value_places(span);
        read_values(&inputs, id, text, &places, false).map(|(_, values)| show(&values[0]))
    };
    assert_eq!(read(" { a w } -- four\n").unwrap(), "{4}");
    assert_eq!(read("{ a 10 }").unwrap_err()[0].primary.span.file, FileId(1));
}
