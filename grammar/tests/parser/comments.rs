//! Which comments describe which notation.

use asn1c_rs_grammar::ast::*;

use crate::{in_module, sound_module};

#[test]
fn an_assignment_takes_the_comments_that_touch_it() {
    let cases = [
        ("-- one\r\n--\r\n-- two\r\nA ::= B", Some("one\n\ntwo")),
        ("-- apart\n\nA ::= B", None),
        ("---------\n-- ** framed **\n-- ******\nA ::= B", Some("framed")),
        ("/**\n * one\n * - two\n */\nA ::= B", Some("one\n- two")),
        ("-- above\nA ::= B -- beside", Some("above\nbeside")),
        ("Z ::= B -- of Z\n        -- of Z too\nA ::= B", None),
        ("Z ::= B -- of Z\n-- of A\nA ::= B", Some("of A")),
        ("-- ASN1START\nA ::= B", None),
    ];
    for (body, doc) in cases {
        let module = sound_module(&in_module(body));
        assert_eq!(module.assignments.last().unwrap().doc.as_deref(), doc, "{body}");
    }
}

#[test]
fn a_component_takes_the_comment_after_its_comma() {
    let module = sound_module(&in_module(
        "A ::= SET { -- of none
            a B, -- first
                 -- continued
            -- second
            b B, c B -- third
        }",
    ));
    let AssignmentKind::Type(Type { kind: TypeKind::Set(body), .. }) = &module.assignments[0].kind
    else {
        panic!("not a SET")
    };
    let docs = body.root.iter().map(|member| match member {
        Member::Component(component) => component.doc.as_deref(),
        Member::ComponentsOf(_) => None,
    });
    assert_eq!(docs.collect::<Vec<_>>(), [Some("first\ncontinued"), Some("second"), Some("third")]);
}

#[test]
fn an_indented_comment_belongs_to_what_is_over_it() {
    let cases = [
        ("  a B,\n    -- 1\n  b B\n    -- 2 --", [Some("1"), Some("2")]),
        ("  a B,\n    -- 1\n  -- 2\n    -- 3\n  b B", [Some("1"), Some("2\n3")]),
        ("  a B, -- 1\n     -- 2\n  b B\n  -- none", [Some("1\n2"), None]),
        ("\ta B,\r\n\t\t-- 1\r\n\t...,\r\n\tb B", [Some("1"), None]),
        ("    a B,\n\t-- 1\n    b B", [None, Some("1")]),
        ("    -- 1\n  a B,\n\n    -- 2\n  b B", [Some("1"), Some("2")]),
    ];
    for (body, expected) in cases {
        let module = sound_module(&in_module(&format!("A ::= SET {{\n{body}\n}}")));
        let shown = format!("{:?}", module.assignments[0].kind);
        let docs: Vec<_> = shown.split("doc: ").skip(1).collect();
        assert_eq!(docs.len(), 2, "{body}");
        for (doc, expected) in docs.iter().zip(expected) {
            assert!(doc.starts_with(&format!("{expected:?}")), "{body}: {doc}");
        }
    }
    let module = sound_module(&in_module("\nA ::= B\n  -- 1\nC ::= B\n  -- 2\n\nD ::= B"));
    let docs: Vec<_> = module.assignments.iter().map(|it| it.doc.as_deref()).collect();
    assert_eq!(docs, [Some("1"), Some("2"), None]);
}
