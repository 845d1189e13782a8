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
