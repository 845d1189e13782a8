//! The assignment of XER instructions, and XML values.

use super::{codes, record, ty, valid, value_of};
use crate::model::{InstructionKind, Kind, Schema, TypeId};

fn module(body: &str, control: &str) -> String {
    format!(
        "M {{1 2 3}} DEFINITIONS XER INSTRUCTIONS AUTOMATIC TAGS ::= BEGIN {body}
         ENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS {control} END"
    )
}

/// The final names and other instructions of `id` and of its parts.
fn outline(schema: &Schema, id: TypeId, identifier: Option<&str>) -> String {
    let name = schema.final_name(id, identifier);
    let mut text = name.namespace.map(|uri| uri + "|").unwrap_or_default() + &name.local;
    for kind in schema[id].xer.kinds() {
        text += &match kind {
            InstructionKind::Name(_) | InstructionKind::Namespace(_) => continue,
            InstructionKind::Text(from, to) => format!("+{from}={to}"),
            InstructionKind::PiOrComment(_, markup) => format!("+{markup}"),
            other => format!("+{}", other.keyword()),
        };
    }
    let parts: Vec<_> = match schema.base_kind(id) {
        Kind::Sequence(it) | Kind::Choice(it) => {
            it.components.iter().map(|it| outline(schema, it.ty, Some(&it.name))).collect()
        }
        Kind::SequenceOf(list) => vec![outline(schema, list.item, list.item_name.as_deref())],
        Kind::Containing(string) => vec![outline(schema, string.contained, None)],
        _ => return text,
    };
    format!("{text}({})", parts.join(" "))
}

#[test]
fn final_instructions() {
    const NESTED: &str = "T ::= SEQUENCE { a INTEGER, b SEQUENCE { c SEQUENCE OF d REAL } }";
    let cases = [
        (NESTED, "ATTRIBUTE T.a LIST T.b.c DECIMAL M.T.b.c.*", "T(a+ATTRIBUTE b(c+LIST(d+DECIMAL)))"),
        (NESTED, "NAME ALL IN T AS UPPERCASED NOT NAME T.b.c.d", "T(A B(C(d)))"),
        (NESTED, "NAME COMPONENTS IN T AS UPPERCASED", "T(A B(c(d)))"),
        (NESTED, "[NAME AS \"x\"] c IN T.b NAME ALL AS LOWERCASED", "t(a b(x(d)))"),
        (NESTED, "NAME T.b.ALL, INTEGER AS CAPITALIZED", "T(A b(C(D)))"),
        (NESTED, "UNTAGGED SEQUENCE OF, T.b ELEMENT T.b.c", "T(a b+UNTAGGED(c(d)))"),
        ("T ::= [NAME AS \"x\"] [TAG: 1] [NAME AS \"y\"] NULL", "NAME T AS \"z\"", "x"),
        ("T ::= NULL", "NAMESPACE T", "urn:oid:1.2.3|T"),
        (
            "U ::= [BASE64] OCTET STRING V ::= U
             T ::= SEQUENCE { a U, b [NOT BASE64] U, c SEQUENCE OF U, d SEQUENCE OF e U, f V }",
            "NAME U AS \"u\" NAMESPACE U AS \"n\"",
            "T(a+BASE64 b c(n|u+BASE64) d(e+BASE64) f+BASE64)",
        ),
        (
            "H ::= [NAME AS \"h\"] SEQUENCE { a [NAME AS \"x\"] REAL } C ::= CHOICE { b [DECIMAL] REAL }
             T ::= SEQUENCE { COMPONENTS OF H, c b < C }",
            "ATTRIBUTE T.a",
            "T(x+ATTRIBUTE c+DECIMAL)",
        ),
        (
            "P {X} ::= SEQUENCE { a X } U ::= [NAME AS \"u\"] [DECIMAL] REAL Unused {X} ::= SET { a X }
             T ::= SEQUENCE { p P {U}, q P {[BASE64] OCTET STRING}, r P {U (0..1)} }",
            "ATTRIBUTE P.a, Unused.a",
            "T(p(a+DECIMAL+ATTRIBUTE) q(a+BASE64+ATTRIBUTE) r(a+DECIMAL+ATTRIBUTE))",
        ),
        (
            "T ::= SEQUENCE { a ENUMERATED { x, y }, b BOOLEAN }",
            "TEXT T.a:ALL AS UPPERCASED TEXT T.a:x, BOOLEAN:true AS \"t\"",
            "T(a+y=Y+x=t b+true=t)",
        ),
        (
            "T ::= [PI-OR-COMMENT AS \"<?c?>\" AFTER-TAG] NULL",
            "PI-OR-COMMENT T AS \"<?a?>\" AFTER-TAG PI-OR-COMMENT T AS \"<?b?>\" BEFORE-TAG",
            "T+<?b?>+<?c?>",
        ),
        ("T ::= OCTET STRING (CONTAINING REAL)", "DECIMAL T.*", "T(REAL+DECIMAL)"),
    ];
    for (body, control, expected) in cases {
        let text = module(body, control);
        assert!(!codes(&text).contains("target"), "{text}");
        let schema = valid(&text);
        assert_eq!(outline(&schema, ty(&schema, "T"), None), expected, "{text}");
    }
}

#[test]
fn imports_are_assigned_to_before_their_uses() {
    let body = "IMPORTS R FROM N; T ::= SEQUENCE { a R, b N.R, c SEQUENCE OF R }";
    let control = "NOT DECIMAL T.b DECIMAL ALL IMPORTS FROM N NAME ALL IMPORTS FROM N AS \"r\"";
    let schema = valid(&(module(body, control) + " N DEFINITIONS ::= BEGIN R ::= REAL END"));
    assert_eq!(outline(&schema, ty(&schema, "T"), None), "T(a+DECIMAL b c(r+DECIMAL))");
    assert_eq!(outline(&schema, ty(&schema, "R"), None), "R");
}

#[test]
fn an_import_has_its_instructions_as_an_actual_parameter() {
    let body = "IMPORTS R FROM N; P{X} ::= SEQUENCE { a X } T ::= P{R}";
    let text = module(body, "ATTRIBUTE ALL IMPORTS FROM N");
    let schema = valid(&(text + " N DEFINITIONS ::= BEGIN R ::= REAL END"));
    let instance = schema.base(ty(&schema, "T"));
    assert!(outline(&schema, instance, None).ends_with("(a+ATTRIBUTE)"));
    assert_eq!(outline(&schema, ty(&schema, "R"), None), "R");
}

#[test]
fn a_prefix_in_braces_heeds_the_default_of_its_module() {
    for (default, count) in [("XER", 1), ("PER", 0)] {
        let schema = valid(&format!(
            "M DEFINITIONS {default} INSTRUCTIONS ::= BEGIN
             o TYPE-IDENTIFIER ::= {{ [BASE64] OCTET STRING IDENTIFIED BY {{1 2}} }} END"
        ));
        assert_eq!(schema.types.iter().flat_map(|it| it.xer.kinds()).count(), count);
    }
}

#[test]
fn faults_of_assignment() {
    let body = "U ::= SEQUENCE { x NULL } T ::= SEQUENCE { a INTEGER, e ENUMERATED { x, y }, u U }";
    let cases = [
        ("ATTRIBUTE T.z", "empty-target"),
        ("ATTRIBUTE T.u.x", "empty-target"),
        ("ATTRIBUTE T.*", "empty-target"),
        ("DECIMAL REAL", "empty-target"),
        ("DECIMAL Missing", "undefined-target"),
        ("ATTRIBUTE N.T.a", "invalid-target"),
        ("ATTRIBUTE x IN T.a", "invalid-target"),
        ("LIST ALL IMPORTS FROM N", "invalid-target"),
        ("DEFAULT-FOR-EMPTY INTEGER AS 1", "invalid-target"),
        ("ATTRIBUTE T.e:ALL", "invalid-qualifier"),
        ("TEXT T.e", "invalid-qualifier"),
        ("TEXT T.e:z", "invalid-qualifier"),
        ("TEXT T.a:ALL", "invalid-qualifier"),
        ("TEXT T.e:ALL AS \"x\"", "invalid-qualifier"),
        ("GLOBAL-DEFAULTS MODIFIED-ENCODINGS", "global-defaults"),
        ("ATTRIBUTE T.a GLOBAL-DEFAULTS CONTROL-NAMESPACE \"urn:u\"", "global-defaults"),
    ];
    for (control, expected) in cases {
        assert_eq!(codes(&module(body, control)), expected, "{control}");
    }
    assert_eq!(codes(&module("T ::= [TEXT] BOOLEAN", "")), "text-prefix");
    let both = "T ::= SET { a [ELEMENT] [ATTRIBUTE] INTEGER }";
    assert_eq!(codes(&module(both, "")), "invalid-instruction");
}

#[test]
fn empty_content_stands_for_character_data() {
    let cases = [
        ("[USE-NUMBER] ENUMERATED { a(7) }", "a", "7"),
        ("BOOLEAN", "TRUE", "true"),
        ("REAL", "MINUS-INFINITY", "-INF"),
        ("REAL", "NOT-A-NUMBER", "NaN"),
        ("[DECIMAL] REAL", "-1.5e20", "-150000000000000000000"),
        ("[DECIMAL] REAL", "1.5e-20", "0.000000000000000000015"),
        ("OCTET STRING", "'0A1B'H", "0A1B"),
        ("[BASE64] OCTET STRING", "'666F6F62'H", "Zm9vYg=="),
        ("[LIST] SEQUENCE OF INTEGER", "{1, 2}", "1 2"),
        ("SEQUENCE { a [ATTRIBUTE] INTEGER, b [UNTAGGED] UTF8String }", "\"<\"", "<"),
        ("[USE-NIL] SEQUENCE { a INTEGER OPTIONAL }", "3", "3"),
        ("[EMBED-VALUES] SEQUENCE { e SEQUENCE OF UTF8String, a NULL OPTIONAL }", "\"x\"", "x"),
    ];
    for (written, value, expected) in cases {
        let body = format!("U ::= {written} T ::= SEQUENCE {{ u U }}");
        let schema = valid(&module(&body, &format!("DEFAULT-FOR-EMPTY U AS {value}")));
        let component = record(&schema, ty(&schema, "T")).components[0].ty;
        let xml = schema.runtime_xml(component, Some("u")).unwrap();
        assert_eq!(xml.default_for_empty, Some(expected));
    }
}

#[test]
fn embedded_values_at_one_use_reorder_the_type() {
    let body = "U ::= SEQUENCE { e SEQUENCE OF UTF8String, a NULL } T ::= SEQUENCE { u U }";
    let schema = valid(&module(body, "EMBED-VALUES T.u"));
    assert_eq!(["U", "T"].map(|name| schema.is_read_in_order(ty(&schema, name))), [false, true]);
}

#[test]
fn xml_values_are_read_and_checked() {
    let text =
        |value| format!("T ::= SEQUENCE {{ a INTEGER (0..9), b BOOLEAN, ... }} v ::= {value}");
    assert_eq!(value_of(&text("<T><a>1</a><b><true/></b></T>")), "{1, true}");
    assert_eq!(value_of(&text("<M.T><a>1</a><b><true/></b></M.T>")), "{1, true}");
    assert_eq!(value_of(&text("<T><a>1</a><b>true</b></T>")), "{1, true}");
    assert_eq!(value_of(&text("<INTEGER>-5</INTEGER>")), "-5");
    for value in ["<T><a>10</a><b><true/></b></T>", "<T/>", "<T><a>1</a><b><true/></b><c/></T>"] {
        assert_eq!(codes(&text(value)), "invalid-xml-value", "{value}");
    }
}
