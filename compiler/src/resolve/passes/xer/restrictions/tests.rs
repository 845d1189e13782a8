//! Verdicts on instructions.

use crate::diagnostic::Diagnostic;
use crate::model::{Schema, Start};
use crate::resolve::resolve_text;

/// The control section and the types that rows use under MODIFIED-ENCODINGS.
const MODIFIED: &str = "
    Attributes ::= [ANY-ATTRIBUTES] SEQUENCE (!) OF UTF8String
    Element ::= [ANY-ELEMENT] UTF8String (!)
    Strings ::= SEQUENCE OF UTF8String
    Order ::= SEQUENCE OF ENUMERATED { a }
    ENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS";

/// Compiles `T ::= row`, where `(!)` is CONSTRAINED BY and targeted instructions follow a `;`.
fn compile(modified: bool, row: &str) -> (Schema, Vec<Diagnostic>) {
    let (body, control) = row.split_once(';').unwrap_or((row, ""));
    let section = match (modified, control) {
        (true, _) => MODIFIED,
        (false, "") => "",
        (false, _) => "ENCODING-CONTROL XER",
    };
    let header = "M DEFINITIONS XER INSTRUCTIONS AUTOMATIC TAGS ::= BEGIN";
    let text = format!("{header} T ::= {body} {section} {control} END");
    resolve_text(&text.replace("(!)", "(CONSTRAINED BY {})"))
}

/// A paragraph of `table` is a clause or code, then schemas: `-` has that one finding, `+` none.
fn check(modified: bool, table: &str) {
    let mut wrong = Vec::new();
    let mut expected = "";
    for line in table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let Some(row) = line.strip_prefix(['-', '+']) else {
            expected = line;
            continue;
        };
        let found = compile(modified, row).1;
        let is_expected = |it: &Diagnostic| {
            let mut words = it.message.split([' ', ',', ')']).chain([it.code.name()]);
            expected.split(' ').all(|wanted| words.any(|word| word == wanted))
        };
        let is_right = match &found[..] {
            [] => line.starts_with('+'),
            [only] => line.starts_with('-') && is_expected(only),
            _ => false,
        };
        if !is_right {
            let found: Vec<_> = found.iter().map(|it| (it.code.name(), &it.message)).collect();
            wrong.push(format!("{expected}: {line}\n    {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn restrictions_with_modified_encodings() {
    check(true, include_str!("verdicts/modified.txt"));
}

#[test]
fn restrictions_without_modified_encodings() {
    check(false, include_str!("verdicts/unmodified.txt"));
}

#[test]
fn determinism() {
    check(true, include_str!("verdicts/determinism.txt"));
}

/// What `T` starts with, and `?` if it may be empty.
fn starts(row: &str) -> String {
    let (schema, found) = compile(true, row);
    assert_eq!(found, [], "{row}");
    let is_t = |it: &&crate::model::Type| it.definition.as_ref().is_some_and(|it| it.name == "T");
    let xer = &schema.types.iter().find(is_t).unwrap().xer;
    let names = xer.starts.iter().map(|start| match start {
        Start::Name(name) => name.local.as_str(),
        Start::Any(_) => "*",
    });
    names.chain(xer.may_be_empty.then_some("?")).collect::<Vec<_>>().join(" ")
}

#[test]
fn starts_of_untagged_content() {
    let table = [
        ("SEQUENCE { a NULL OPTIONAL, b NULL, c NULL }", "a b"),
        ("SEQUENCE { ..., a NULL, [[ b NULL ]] }", "a b ?"),
        ("SET { a NULL, b [NAME AS \"x\"] NULL }", "a x"),
        ("CHOICE { a NULL, b [UNTAGGED] SEQUENCE OF INTEGER }", "INTEGER a ?"),
        ("SEQUENCE (SIZE (1..MAX)) OF Element", "*"),
        ("SEQUENCE (SIZE (0)) OF NULL", "?"),
        ("SEQUENCE OF U U ::= [NAME AS \"u\"] NULL", "u ?"),
        ("SEQUENCE { a NULL, b T OPTIONAL }", "a"),
        ("CHOICE { a NULL, b [UNTAGGED] SEQUENCE { c NULL, d T } }", "a c"),
        ("OCTET STRING (CONTAINING Strings)", "Strings"),
        ("TYPE-IDENTIFIER.&Type", "*"),
        ("INTEGER", "?"),
    ];
    for (row, expected) in table {
        assert_eq!(starts(&format!("[UNTAGGED] {row}")), expected, "{row}");
    }
}

#[test]
fn shared_content_is_not_spelt_out() {
    // `T` has 2^60 elements.
    let level = |n| format!("SEQUENCE {{ a U{n}, b U{n} }} U{n} ::= [UNTAGGED] ");
    let levels: String = (0..60).map(level).collect();
    assert_eq!(starts(&format!("[UNTAGGED] {levels} SEQUENCE {{ x NULL }}")), "x");
}

#[test]
fn a_clash_points_at_both_places() {
    let row = "CHOICE { a [UNTAGGED] SEQUENCE { x NULL }, b [UNTAGGED] SET { x NULL } }";
    let found = compile(true, row).1;
    let labels = [&found[0].primary].into_iter().chain(&found[0].related);
    let first = found[0].related[0].span.start - row.find("a [").unwrap() as u32;
    let places: Vec<_> = labels.map(|it| (it.span.start - first) as usize).collect();
    let expected = [row.find("b ["), row.find("a ["), row.find('x'), row.rfind('x')];
    assert_eq!(places, expected.map(Option::unwrap));
}

#[test]
fn an_import_does_not_bring_modified_encodings() {
    let (_, found) = resolve_text(
        "M DEFINITIONS XER INSTRUCTIONS ::= BEGIN IMPORTS U FROM N;
        T ::= SEQUENCE { a [UNTAGGED] U } END
        N DEFINITIONS ::= BEGIN U ::= SET OF NULL
        ENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS END",
    );
    let codes: Vec<_> = found.iter().map(|it| it.code.name()).collect();
    assert_eq!(codes, ["needs-modified-encodings"]);
}
