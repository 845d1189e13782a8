//! What valid notation becomes.

use std::fmt::Write;

use asn1c_rs_grammar::{DepartureKind, FileId, ast::*, parse};

use crate::{assignment_names, in_module, shape, sound_module};

pub(crate) const TYPES: &[&str] = &[
    "A ::= SEQUENCE-ish",
    "A ::= DATE-TIME",
    "A ::= RELATIVE-OID-IRI",
    "A ::= OCTET--gap--STRING",
    "A ::= INTEGER { low(-1), high(M.top) }",
    "A ::= ENUMERATED { a, b(2), ...!1, c }",
    "A ::= SEQUENCE { a NULL DEFAULT NULL, ..., [[ 2: b [0] B OPTIONAL ]], ..., COMPONENTS OF C }",
    "A ::= CHOICE { a b < C, ... }",
    "A ::= [TAG: APPLICATION n] IMPLICIT SET SIZE (1) OF item B (2)",
    "A ::= SEQUENCE OF object.&Type",
    "A ::= INSTANCE OF TYPE-IDENTIFIER",
    "A ::= M.B { NULL, 1, { x }, C.&id }",
    "A { T, T : v, C : Set } ::= ANY DEFINED BY id",
    "A ::= [XER: NOT NAME] [PER: SIZE 8] [XER: ANY-ELEMENT EXCEPT ABSENT \"u\"] B",
];

pub(crate) const CONSTRAINTS: &[&str] = &[
    "A ::= B (1 | 2 ^ 3 EXCEPT 4, ..., (5) ! C : 6)",
    "A ::= B (a<..<MAX)(MIN..1.5)",
    "A ::= B (ALL EXCEPT INCLUDES C)",
    "A ::= B (FROM (\"a\"..\"z\") INTERSECTION PATTERN p UNION SETTINGS \"Basic=Date\")",
    "A ::= B (WITH COMPONENTS { ..., a (WITH COMPONENT (C)) PRESENT, b ABSENT })",
    "A ::= C.&Type ({Set}{@a.b, @..c})",
    "A ::= B (CONTAINING C ENCODED BY der)",
    "A ::= B (CONSTRAINED BY { -- nothing -- C, D : 1 })",
];

pub(crate) const VALUES: &[&str] = &[
    "a T ::= - 12",
    "a T ::= 1.e-3",
    "a T ::= '01\n 1'B",
    "a T ::= '0A F'H",
    "a T ::= \"say \"\"--\"\"  \r\n   twice\"",
    "a T ::= b : NULL : NULL",
    "a T ::= CONTAINING M.object{1}.&value",
    "a T ::= object.&Type : NOT-A-NUMBER",
    "a T ::= { \"}\" -- } \n /* } */ }",
    "Set C ::= { a | b }",
    "a ::= <M.T><b>it's \"--\" ::= {</b><c/></M.T>",
    "C ::= CLASS { &id T UNIQUE, &T DEFAULT NULL, &v &T OPTIONAL } WITH SYNTAX { ID &id [, &T [IS &v]] }",
];

pub(crate) const INSTRUCTIONS: &[&str] = &[
    "GLOBAL-DEFAULTS CONTROL-NAMESPACE \"u\" PREFIX \"p\"",
    "[GLOBAL-DEFAULTS MODIFIED-ENCODINGS]",
    "NAMESPACE ALL, ALL IN ALL AS \"u\"",
    "NAME a, b IN M.T.c.*, COMPONENTS IN T, T.ALL AS UPPERCASED",
    "[TEXT AS \"x\"] T.a:ALL, BOOLEAN:true",
    "NOT UNTAGGED SEQUENCE OF, SET, OCTET STRING, ALL IMPORTS FROM N",
    "DEFAULT-FOR-EMPTY T AS v",
    "PI-OR-COMMENT T AS \"<?p?>\" AFTER-TAG",
    "WHITESPACE T COLLAPSE",
    "ANY-ATTRIBUTES T FROM \"u\" ABSENT",
];

fn table(lines: &[&str]) -> String {
    let mut table = String::new();
    for line in lines {
        let text = in_module(&format!("{line}  \nZ ::= NULL"));
        let module = sound_module(&text);
        let [assignment, _] = &module.assignments[..] else {
            panic!("{line} is not one assignment")
        };
        assert_eq!(assignment.span.text(&text), *line);
        let parameters: String =
            assignment.parameters.iter().map(|parameter| shape(parameter) + " ").collect();
        writeln!(table, "{}\n    {parameters}{}", line.escape_debug(), shape(&assignment.kind))
            .unwrap();
    }
    table
}

#[test]
fn types() {
    insta::assert_snapshot!(table(TYPES));
}

#[test]
fn constraints() {
    insta::assert_snapshot!(table(CONSTRAINTS));
}

#[test]
fn values_and_classes() {
    insta::assert_snapshot!(table(VALUES));
}

#[test]
fn control_sections() {
    let body =
        format!("ENCODING-CONTROL PER [x] 1 ENCODING-CONTROL XER {}", INSTRUCTIONS.join(" "));
    let text = in_module(&body);
    let [per, xer] = &sound_module(&text).control_sections[..] else { panic!("not two sections") };
    assert_eq!(per.span.text(&text), "ENCODING-CONTROL PER [x] 1");
    let rows = xer.xer.iter().map(|row| format!("{}\n    {}", row.span.text(&text), shape(row)));
    insta::assert_snapshot!(rows.collect::<Vec<_>>().join("\n"));
}

#[test]
fn header_and_imports() {
    insta::assert_snapshot!(shape(&sound_module(
        "M { iso a(1) 2 } \"/ISO/A\" DEFINITIONS XER INSTRUCTIONS AUTOMATIC TAGS
         EXTENSIBILITY IMPLIED ::= BEGIN EXPORTS A, b{};
         IMPORTS c FROM N d, E{} FROM O o-id f FROM P { 1 2 } WITH SUCCESSORS g{} FROM Q; END"
    )));
}

#[test]
fn the_module_chooses_the_notation_of_a_prefix() {
    for (default, is_xer) in [("XER", true), ("PER", false)] {
        let text = format!("M DEFINITIONS {default} INSTRUCTIONS ::= BEGIN A ::= [LIST] B END");
        let AssignmentKind::Type(Type { kind: TypeKind::Prefixed(prefix, _), .. }) =
            &sound_module(&text).assignments[0].kind
        else {
            panic!("no prefix")
        };
        assert_eq!(prefix.xer.is_some(), is_xer);
    }
}

#[test]
fn any_line_end_ends_a_comment() {
    for end in ["\n", "\r\n", "\r", "\u{B}", "\u{C}"] {
        let text = format!(
            "\u{FEFF}M DEFINITIONS ::= BEGIN -- x{end}A ::= B -----{end}C\u{2011}D ::= E END -- x"
        );
        assert_eq!(assignment_names(&sound_module(&text)), ["A", "C-D"]);
    }
}

#[test]
fn departures_are_reported() {
    use DepartureKind::*;
    let text = "M { Upper 1 } \"iri\" DEFINITIONS ::= BEGIN
        IMPORTS BMPString, OBJECT-TYPE, CONVENTION FROM N;
        UTF8String ::= [UNIVERSAL 12] IMPLICIT OCTET STRING
        A_1 ::=\u{A0}SEQUENCE { ANY, a B (07 | 'ff'H) }
        OP MACRO ::= BEGIN TYPE NOTATION ::= \"END\" type VALUE NOTATION ::= value (VALUE B) END
        C ::= CONVENTION
            STATUS current
            SYNTAX B
        d OBJECT-TYPE
            SYNTAX INTEGER
            ::= { e 1 }
        f OP ARGUMENT B ::= 1
        G ::= CONVENTION
        H ::= B END";
    let parsed = parse(FileId(0), text);
    let found: Vec<_> = parsed.departures.iter().map(|d| (d.kind, d.span.text(text))).collect();
    let expected = [
        (UpperCaseOidComponent, "Upper"),
        (IriWithoutSlash, "\"iri\""),
        (BuiltinImported, "BMPString"),
        (BuiltinDefined, "UTF8String"),
        (Underscore, "A_1"),
        (Any, "ANY"),
        (UnnamedComponent, "ANY"),
        (LeadingZero, "07"),
        (LowerCaseHex, "'ff'H"),
        (MacroDefinition, "OP"),
        (MacroUse, "CONVENTION"),
        (MacroUse, "OBJECT-TYPE"),
        (MacroUse, "OP"),
    ];
    assert_eq!(found, expected);
    assert_eq!(assignment_names(&sound_module(text)), ["A_1", "OP", "C", "d", "f", "G", "H"]);
}
