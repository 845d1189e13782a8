//! The readings of a block.

use asn1c_rs_grammar::{FileId, Fragments, Span, ast::*};

use crate::shape;

/// The block that ends `text`.
fn block(text: &str) -> (Fragments<'_>, Block) {
    let start = text.find('{').unwrap() as u32;
    (Fragments::new(text), Block { span: Span { file: FileId(7), start, end: text.len() as u32 } })
}

#[test]
fn a_list_has_items_of_several_values() {
    let text = "x { a 1, b { 2 }, c d{3}, e f : g, h : 4, i T : 5, \"j\", k-1 -1 }";
    let (fragments, block) = block(text);
    let items = fragments.list(block).unwrap();
    let pieces = |item: &ListItem| {
        item.values.iter().map(|value| value.span.text(text)).collect::<Vec<_>>().join("|")
    };
    let pieces: Vec<_> = items.iter().map(pieces).collect();
    assert_eq!(
        pieces,
        ["a|1", "b|{ 2 }", "c|d{3}", "e|f : g", "h : 4", "i|T : 5", "\"j\"", "k-1|-1"]
    );
    let ValueKind::Reference(whole) = fragments.value(items[1].span).unwrap().kind else {
        panic!("not a reference")
    };
    assert_eq!((whole.arguments.len(), whole.span.file), (1, FileId(7)));
}

#[test]
fn identifiers_sets_and_objects() {
    let oid = |text| shape(&block(text).0.oid(block(text).1));
    let set = |text| shape(&block(text).0.element_sets(block(text).1));
    let object = |text| shape(&block(text).0.object(block(text).1));
    let rows = [
        oid("{ M.a b(c) 3 }"),
        oid("{ 1, 2 }"),
        set("{ ... }"),
        set("{ a | Set | { ID 1 }, ..., b.&Set }"),
        set("{ }"),
        object("{ &id 1, &Type NULL, &Set { a } }"),
    ];
    insta::assert_snapshot!(rows.join("\n"));
}

#[test]
fn a_cursor_follows_a_defined_syntax() {
    let text = "x { TYPE SET OF T (1) IDENTIFIED-BY id, -- note\n SET { a } }";
    let (fragments, block) = block(text);
    let mut cursor = fragments.cursor(block);
    assert!(!cursor.eat("TYP") && cursor.eat("TYPE"));
    assert_eq!(cursor.ty().unwrap().span.text(text), "SET OF T (1)");
    assert_eq!(cursor.expect("ID").unwrap_err().message, "expected `ID`, found `IDENTIFIED-BY`");
    cursor.expect("IDENTIFIED-BY").unwrap();
    assert_eq!(cursor.ty().unwrap_err().message, "expected a type, found `id`");
    assert_eq!(cursor.value().unwrap().span.text(text), "id");
    assert!(cursor.eat(",") && cursor.peek("SET") && !cursor.at_end());
    assert_eq!(cursor.finish().unwrap_err().message, "expected `}`, found `SET`");
    assert!(cursor.eat("SET"));
    assert_eq!(cursor.block().unwrap().span.text(text), "{ a }");
    assert!(cursor.at_end());
}
