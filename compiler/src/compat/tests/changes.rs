//! A table of changes, with the rules that each one breaks.

use super::{broken, observed_breaks, observed_refusals, on_large_stack, schema};
use crate::compat::{RuleSet, compare};

/// A schema in which `«old|new»` marks what changes, and the rules that this breaks.
type Case = (&'static str, &'static str);

/// A sampled old message fails in exactly these rules.
const EXACT: &[Case] = &[
    ("T ::= SEQUENCE { «a|b» INTEGER }", "xml jer"),
    ("T ::= CHOICE { «a|b» INTEGER, c NULL }", "xml jer"),
    ("«T|U» ::= SEQUENCE { a INTEGER }", "xml"),
    ("T ::= SEQUENCE { a «A|B» } «A|B» ::= INTEGER", ""),
    ("T ::= SEQUENCE OF «A|B» «A|B» ::= INTEGER", "xml"),
    ("T ::= SEQUENCE OF «A|B» «A|B» ::= BOOLEAN", ""),
    ("T ::= SEQUENCE OF «a|b» INTEGER", "xml"),
    ("T ::= INTEGER (0..«7|200»)", "per"),
    ("T ::= INTEGER (0..«200|70000»)", "per oer"),
    ("T ::= INTEGER (0..«200|3»)", "all"),
    ("T ::= INTEGER (0..7«|, ...»)", "per oer"),
    ("T ::= OCTET STRING (SIZE («4|1..9»))", "per oer"),
    ("T ::= OCTET STRING (SIZE (1..«30|2»))", "all"),
    ("T ::= BIT STRING (SIZE («4|1..9»))", "per oer jer"),
    ("T ::= SEQUENCE (SIZE («2|0..9»)) OF BOOLEAN", "per"),
    ("T ::= SEQUENCE «(SIZE (1..MAX))|» OF BOOLEAN", ""),
    (r#"T ::= IA5String (FROM ("a".."«d|z»"))"#, "per"),
    (r#"T ::= IA5String (FROM ("a".."«z|b»"))"#, "all"),
    ("T ::= SEQUENCE { a INTEGER, ... «|, b BOOLEAN DEFAULT TRUE» }", "cxer"),
    ("T ::= SEQUENCE { a «IA5String|BMPString» }", "x690 per oer"),
    ("T ::= SEQUENCE { a «UTF8String|NumericString» }", "all"),
    ("T ::= SEQUENCE { a «INTEGER|BOOLEAN» }", "all"),
    ("T ::= SEQUENCE { a [«0|1»] INTEGER }", "x690"),
    ("T ::= SEQUENCE { a [0] «IMPLICIT|EXPLICIT» INTEGER }", "x690"),
    ("T ::= CHOICE { a [0] INTEGER, b [«1|2»] NULL }", "x690 oer"),
    ("T ::= SEQUENCE { a INTEGER, «|z NULL OPTIONAL,» b INTEGER }", "x690 per oer"),
    ("T ::= SEQUENCE { a [0] INTEGER, «|z [9] NULL OPTIONAL,» b [1] INTEGER }", "per oer"),
    ("T ::= SEQUENCE { a INTEGER «|, b BOOLEAN DEFAULT TRUE» }", "per oer cxer"),
    ("T ::= SEQUENCE { a INTEGER «|, b INTEGER» }", "all"),
    ("T ::= SEQUENCE { a INTEGER «, b INTEGER|» }", "all"),
    ("T ::= SEQUENCE { a INTEGER «|OPTIONAL» }", "per oer"),
    ("T ::= SEQUENCE { a INTEGER «OPTIONAL|» }", "all"),
    ("T ::= SEQUENCE { a INTEGER «|, ...» }", "per oer"),
    ("T ::= CHOICE { a INTEGER «|, ...» }", "per"),
    (
        "T ::= SEQUENCE { «a [0] INTEGER, b [1] INTEGER|b [1] INTEGER, a [0] INTEGER» }",
        "x690 per oer xml",
    ),
    ("T ::= SET { «a [0] INTEGER, b [1] INTEGER|b [1] INTEGER, a [0] INTEGER» }", ""),
    ("T ::= SET { a [«0|2»] INTEGER, b [1] INTEGER }", "x690 per oer cxer"),
    ("T ::= CHOICE { «a [0] INTEGER, b [1] NULL|b [1] NULL, a [0] INTEGER» }", ""),
    ("T ::= ENUMERATED { «a|z», b }", "xml jer"),
    ("T ::= ENUMERATED { a, b(«1|5») }", "x690 oer"),
    ("T ::= ENUMERATED { «a, b|b, a» }", "x690 per oer"),
    ("T ::= ENUMERATED { a, b «|, c» }", "per"),
    ("T ::= ENUMERATED { a, b «, c|» }", "all"),
    ("T ::= OCTET STRING (CONTAINING SEQUENCE { «a|b» INTEGER })", "xml jer"),
    ("T ::= OCTET STRING (CONTAINING SEQUENCE { «a|b» INTEGER } ENCODED BY { 2 1 2 1 })", ""),
    ("T ::= OCTET STRING (CONTAINING [«0|1»] INTEGER ENCODED BY { 2 1 2 1 })", "all"),
    ("T ::= SEQUENCE { a «|[XER:ATTRIBUTE]» INTEGER }", "exer fi"),
    (r#"T ::= SEQUENCE { «a|b [XER:NAME AS "a"]» INTEGER }"#, "xer cxer jer"),
    ("T ::= SEQUENCE { a L {INTEGER (0..«7|200»)} } L {X} ::= SEQUENCE { x X }", "per"),
];

/// No sampled old message fails in any other rules.
const AT_MOST: &[Case] = &[
    ("T ::= INTEGER (0..«100|120»)", "per"),
    ("T ::= INTEGER (1 UNION «3 UNION |»5)", "all"),
    ("T ::= INTEGER (1 UNION «|3 UNION »5)", ""),
    ("T ::= INTEGER (0..«9|5», ...)", "per"),
    ("T ::= INTEGER { «one|uno»(1) }", "xer exer fi"),
    ("T ::= SEQUENCE { a «IA5String|UTF8String» }", "per"),
    ("T ::= REAL (0..«1|2»)", ""),
    ("T ::= REAL (0..«2|1»)", "all"),
    ("T ::= INTEGER { one(«1|2») }", "all"),
    ("T ::= BIT STRING «|{ a(0) }»", "all"),
    ("T ::= SEQUENCE { a BOOLEAN DEFAULT «TRUE|FALSE» }", "x690 per oer xer exer fi jer"),
    ("T ::= SEQUENCE { a BOOLEAN «|DEFAULT TRUE» }", "x690 per oer xer exer fi jer"),
    ("T ::= SEQUENCE { a BOOLEAN «OPTIONAL|DEFAULT TRUE» }", "all"),
    ("T ::= SEQUENCE { a ENUMERATED { «x|z», y } DEFAULT «x|z» }", "xml jer"),
    ("T ::= «SEQUENCE|SET» { a INTEGER }", "x690 per oer xml"),
    ("T ::= SEQUENCE { a NULL, ..., «|z [5] NULL OPTIONAL,» b [6] INTEGER }", "per oer"),
    ("T ::= SEQUENCE { a NULL, ..., [[ b INTEGER «|, c NULL OPTIONAL» ]] }", "per oer"),
    ("T ::= SEQUENCE { a NULL, ..., [[ b INTEGER «|, c NULL» ]] }", "all"),
    ("T ::= SEQUENCE { a NULL, ..., «|[[» b INTEGER, c INTEGER «|]]» }", "all"),
    ("T ::= CHOICE { a NULL, «b INTEGER, ...|..., b INTEGER» }", "per oer"),
    ("T ::= CHOICE { a NULL, b INTEGER «|, c NULL» }", "per"),
    ("T ::= ENUMERATED { a, «b, ...|..., b» }", "per"),
    (r#"T ::= UTF8String (PATTERN "a«+|#(1,2)»")"#, "all"),
    (r#"T ::= UTF8String «(PATTERN "a+")|»"#, ""),
    ("T ::= S «|(WITH COMPONENTS { ..., a PRESENT })» S ::= SEQUENCE { a NULL OPTIONAL }", "all"),
    ("T ::= OCTET STRING «|(CONTAINING INTEGER)»", "all"),
    ("T ::= NULL «U ::= BOOLEAN|»", "all"),
    ("TABLE { { INTEGER IDENTIFIED BY 1 } «UNION { NULL IDENTIFIED BY 2 }|», ... }", "all"),
    ("TABLE { { «INTEGER|BOOLEAN» IDENTIFIED BY 1 } }", "all"),
    ("TABLE { { «A|B» IDENTIFIED BY 1 } } A ::= INTEGER B ::= INTEGER", "xml"),
];

/// Nothing to report: each version reads all that the other writes.
const HARMLESS: &[&str] = &[
    "T ::= SEQUENCE { a INTEGER, ... «|, b BOOLEAN, [[ c NULL, d INTEGER OPTIONAL ]]» }",
    "T ::= SEQUENCE { a INTEGER, ..., b NULL OPTIONAL «|, c BOOLEAN», ..., z INTEGER }",
    "T ::= SET { a INTEGER, ... «|, b BOOLEAN OPTIONAL» }",
    "T ::= CHOICE { a INTEGER, ..., b NULL «|, c BOOLEAN» }",
    "T ::= ENUMERATED { a, ..., b «|, c» }",
    "T ::= INTEGER (0..7, ... «|, 8..20»)",
    "T ::= INTEGER { one(1) «|, two(2)» }",
    "T ::= SEQUENCE { a «INTEGER (0..9)|Digit» } «|Digit ::= INTEGER (0..nine) nine INTEGER ::= 9»",
    "T ::= SEQUENCE { next T OPTIONAL } «|Alias ::= T»",
    "T ::= SEQUENCE { «a NULL|COMPONENTS OF S», b INTEGER } S ::= SEQUENCE { a NULL }",
    "T ::= S (WITH COMPONENTS { a PRESENT }) S ::= SEQUENCE { a NULL OPTIONAL, ... «|, b NULL OPTIONAL» }",
    "TABLE { { INTEGER IDENTIFIED BY 1 }, ... «|, { BOOLEAN IDENTIFIED BY 2 }» }",
];

const TABLE: &str = "
    T ::= SEQUENCE { id C.&id ({Set}), value C.&Type ({Set}{@id}) }
    C ::= CLASS { &id INTEGER UNIQUE, &Type } WITH SYNTAX { &Type IDENTIFIED BY &id }
    Set C ::=";

fn versions(text: &str) -> [String; 2] {
    let text = text.replace("TABLE", TABLE);
    [0, 1].map(|side| {
        let pieces = text.split(['«', '»']).enumerate();
        pieces.map(|(at, it)| it.split('|').nth(at % 2 * side).unwrap()).collect()
    })
}

fn rules(words: &str) -> RuleSet {
    words.split_whitespace().fold(RuleSet::NONE, |all, word| {
        all | match word {
            "all" => RuleSet::ALL,
            "x690" => RuleSet::X690,
            "xml" => RuleSet::XML,
            "per" => RuleSet::PER,
            "oer" => RuleSet::OER,
            name => RuleSet::of(&[name.parse().unwrap()]),
        }
    })
}

fn check(cases: &[Case], is_exact: bool) {
    on_large_stack(|| {
        let mut faults = Vec::new();
        for (text, expected) in cases {
            let [old, new] = versions(text).map(|it| schema(&it));
            let verdict = broken(&compare(&old, &new, &[], RuleSet::ALL));
            let observed = observed_breaks(&old, &new);
            let is_borne_out =
                if is_exact { observed == verdict } else { (observed - verdict).is_empty() };
            if verdict != rules(expected) || !is_borne_out {
                faults.push(format!("{text}\n  verdict: {verdict}\n  observed: {observed}"));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    });
}

#[test]
fn samples_break_in_exactly_the_rules_that_are_named() {
    check(EXACT, true);
}

#[test]
fn samples_survive_in_the_rules_that_are_not_named() {
    check(AT_MOST, false);
}

#[test]
fn extensions_are_tolerated_in_both_directions() {
    on_large_stack(|| {
        for text in HARMLESS {
            let [old, new] = versions(text).map(|it| schema(&it));
            assert_eq!(compare(&old, &new, &[], RuleSet::ALL), [], "{text}");
            assert_eq!(observed_breaks(&old, &new), RuleSet::NONE, "{text}");
            assert_eq!(observed_refusals(&old, &new), RuleSet::NONE, "{text}");
        }
    });
}
