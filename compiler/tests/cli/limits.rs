//! Schemas that are made to exhaust the compiler. Without its limits, these would not finish.

use crate::{Project, module};

/// `text` for each number under `count`, with that number for `#` and the next for `$`.
fn repeated(count: usize, text: &str, separator: &str) -> String {
    let numbered =
        |it: usize| text.replace('#', &it.to_string()).replace('$', &(it + 1).to_string());
    (0..count).map(numbered).collect::<Vec<_>>().join(separator)
}

fn lines(count: usize, text: &str) -> String {
    repeated(count, text, "\n") + "\n"
}

fn list(count: usize, text: &str) -> String {
    repeated(count, text, ", ")
}

fn nest(depth: usize, open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

fn project(body: &str) -> Project {
    let project = Project::new("");
    project.write("m.asn", format!("M DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{body}\nEND"));
    project
}

const CLASS: &str = "C ::= CLASS { &id INTEGER, &T OPTIONAL }\n";
const MODIFIED: &str = "\nENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS\n";

/// The words of each limit, and schemas that pass it.
fn excesses() -> Vec<(&'static str, Vec<String>)> {
    let (number, text) = ("9".repeat(5000), "a".repeat(100_000));
    let choice = format!("A ::= CHOICE {{ {} }}\n", list(1100, "a# NULL"));
    let class = |count| {
        let (fields, syntax) = (list(count, "&a# NULL OPTIONAL"), lines(count, "[A &a#]"));
        format!("C ::= CLASS {{ {fields} }} WITH SYNTAX {{ {syntax} }}\n")
    };
    vec![
        (
            " 64 ",
            vec![
                format!("T ::= {}", nest(1000, "SET { a ", "NULL", "}")),
                format!("T ::= SET OF T  v T ::= {}", nest(1000, "{", "", "}")),
                lines(70, "T# ::= [0] EXPLICIT T$") + "T70 ::= NULL",
                lines(70, "P#{X} ::= SET { a P${X} }") + "P70{X} ::= X  T ::= P0{NULL}",
            ],
        ),
        ("a name is longer than 256 bytes", vec![format!("T{text} ::= NULL")]),
        ("more than 1000 syntax errors", vec![lines(2000, "T# ::= ,")]),
        ("first 1000 of [undefined-name]", vec![lines(2000, "T# ::= U#")]),
        ("more than 20000 digits", vec![format!("v INTEGER ::= {}", number.repeat(5))]),
        ("from 0 to 65535", vec!["T ::= BIT STRING { a(4000000000) }".into()]),
        ("more than 64 parameters", vec![format!("P{{{}}} ::= NULL", list(65, "X#"))]),
        ("more than 512 fields", vec![class(300)]),
        ("references is longer than 256", vec![lines(300, "T# ::= T$") + "T300 ::= NULL"]),
        (
            "definitions nest more than 256 deep",
            vec![
                lines(300, "v# INTEGER ::= v$") + "v300 INTEGER ::= 1",
                lines(300, "o# C ::= o$") + CLASS + "o300 C ::= { &id 1 }",
                lines(300, "S# C ::= { S$ }") + CLASS + "S300 C ::= { ... }",
                lines(20, &format!("S# C ::= {{ {} }}", nest(60, "(o | o ^ ", "S$", ")")))
                    + CLASS
                    + "o C ::= { &id 1 }  S20 C ::= { o }",
                lines(300, "T# ::= a < T$") + "T300 ::= CHOICE { a T300, b NULL }",
                lines(300, "T# ::= SET { COMPONENTS OF T$ }") + "T300 ::= SET {}",
            ],
        ),
        ("expands without end", vec!["P{X} ::= SET OF P{SET OF X}  T ::= P{NULL}".into()]),
        (
            "expands to more than 2000000 items",
            vec![
                lines(40, "P#{X} ::= SET { a P${SEQUENCE OF X}, b P${SET OF X} }")
                    + "P40{X} ::= X  T ::= P0{NULL}",
                lines(40, "T# ::= SET { COMPONENTS OF T$, COMPONENTS OF T$ }")
                    + "T40 ::= SET { a NULL }",
                lines(40, "v$ T ::= { a:v#, a:v# }")
                    + &format!(
                        "T ::= SET OF CHOICE {{ a T, b INTEGER }}  v0 T ::= {{ b:{number} }}"
                    ),
                lines(40, "v$ RELATIVE-OID ::= { v# v# }") + "v0 RELATIVE-OID ::= { 1 }",
                lines(800, "v# IA5String ::= w") + &format!("w IA5String ::= \"{text}\""),
                lines(8000, "v# T ::= { a }") + "T ::= BIT STRING { a(65535) }",
                lines(200, "T# ::= P{#}") + &format!("-- {text}\nP{{INTEGER:n}} ::= INTEGER (n)"),
                lines(200, "T# ::= SET { COMPONENTS OF A }")
                    + &format!("A ::= SET {{\n-- {text}\na NULL }}"),
                lines(400, "T# ::= SEQUENCE { i C.&id({S}), v C.&T({S}{@i}) }")
                    + &format!(
                        "{CLASS} S C ::= {{ {} }}",
                        repeated(300, "{ &id #, &T NULL }", "|")
                    ),
                lines(800, "T# ::= SET OF A")
                    + &format!("A ::= [XER:NAMESPACE AS \"u:{text}\"] NULL"),
            ],
        ),
        (
            "more than 250000 types",
            vec![
                lines(300, "T# ::= P{#}")
                    + &format!(
                        "P{{INTEGER:n}} ::= SET {{ n INTEGER (n), {} }}",
                        list(1000, "a# NULL")
                    ),
            ],
        ),
        (
            "more than 100000000 steps",
            vec![
                lines(1000, "o# C ::= { A }")
                    + &format!(
                        "C ::= CLASS {{ &a NULL OPTIONAL }} WITH SYNTAX {{ A {} }}",
                        "[B] ".repeat(500)
                    ),
            ],
        ),
        ("this value nests more than 256 deep", vec!["T ::= SET { a T DEFAULT {} }".into()]),
        (
            "values expand to more than 250000 items",
            vec![lines(40, "T# ::= SET { a T$ DEFAULT {}, b T$ DEFAULT {} }") + "T40 ::= SET {}"],
        ),
        (
            "more than 1000000 tags",
            vec![
                lines(1000, "T# ::= A") + &choice,
                lines(1000, "T# ::= CHOICE { a A, b [PRIVATE 0] NULL }") + &choice,
            ],
        ),
        (
            "constraints take more than 50000000 steps",
            vec![
                lines(600, "T# ::= A") + &format!("A ::= IA5String (\"{text}\")"),
                lines(600, "T# ::= A (1..MAX)") + &format!("A ::= INTEGER (0..{number})"),
            ],
        ),
        (
            "more than 2000000 components",
            vec![
                lines(1500, "T# ::= SET { a [XER:UNTAGGED] A }")
                    + &format!("A ::= SET {{ {} }}", list(1500, "a# NULL"))
                    + MODIFIED,
            ],
        ),
        (
            "more than 1000000 element names",
            vec![
                lines(400, "U# ::= SEQUENCE { a [XER:UNTAGGED] A }")
                    + &format!("A ::= SEQUENCE {{ a [XER:NAMESPACE AS \"u:{text}\"] NULL }}")
                    + MODIFIED,
            ],
        ),
    ]
}

#[test]
fn a_schema_past_a_limit_gets_an_error_that_names_it() {
    let mut faults = Vec::new();
    for (words, schemas) in excesses() {
        for (row, schema) in schemas.iter().enumerate() {
            let outcome = project(schema).run("compile m.asn");
            if outcome.status != 1 || !outcome.stderr.contains(words) {
                faults.push(format!("{words}, row {row}: {:.300}", outcome.stderr));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn what_nests_as_deep_as_the_limits_allow_is_compiled() {
    for schema in [
        format!("T ::= {}", nest(62, "INTEGER (1, ... ! ", "INTEGER", ":1)")),
        format!("T ::= SET OF T  v T ::= {}", nest(62, "{", "", "}")),
        lines(40, "T# ::= INTEGER (T$ | T$)") + "T40 ::= INTEGER (1 | 3)",
        lines(20, &format!("P#{{X}} ::= P${{{}}}", nest(60, "SET OF ", "X", "")))
            + "P20{X} ::= [0] X  T ::= P0{NULL}",
        lines(120, "v# INTEGER ::= v$") + "v120 INTEGER ::= 1",
        lines(250, "T# ::= a < T$") + "T250 ::= CHOICE { a T250, b NULL }",
        lines(4, &format!("v$ T ::= {}", nest(60, "{", "v#", "}"))) + "T ::= SET OF T  v0 T ::= {}",
    ] {
        project(&schema).run("compile m.asn").quiet();
    }
}

#[test]
fn a_short_schema_gives_no_endless_output() {
    let sample = "sample -s m.asn -t T0 --to der --seed 1";
    let text = "a".repeat(100_000);
    for (command, words, schema) in [
        (sample, "2097152 parts", "T0 ::= OCTET STRING (SIZE (4000000000))".to_owned()),
        (sample, "2097152 parts", format!("T0 ::= SET (SIZE (100000)) OF IA5String (\"{text}\")")),
        (
            "inspect m.asn -t T0",
            "more than 16777216 bytes",
            lines(40, "T# ::= SET { a SET { COMPONENTS OF T$ }, b SET { COMPONENTS OF T$ } }")
                + "T40 ::= SET { a NULL }",
        ),
    ] {
        project(&schema).run(command).says(1, words);
    }
}

#[test]
fn two_cycles_are_not_compared_type_by_type() {
    let (project, items) = (Project::new(""), list(100, "a#"));
    for (file, count) in [("old.asn", 100), ("new.asn", 101)] {
        let types = lines(
            count,
            &format!("T# ::= CHOICE {{ next [0] T$, last [1] ENUMERATED {{ {items} }} }}"),
        );
        project.write(file, module("M", &format!("{types} T{count} ::= T0")));
    }
    project.run("compat old.asn new.asn").says(1, "pairs of types to compare");
}
