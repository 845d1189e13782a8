//! `cargo xtask bench growth`: how time and memory grow when an input is ten times the size.

use std::process::Command;

use anyhow::Result;

use super::compile::best_of;
use crate::project::Compiler;
use crate::scratch::Scratch;

const SCHEMA: &str = "Growth DEFINITIONS XER INSTRUCTIONS AUTOMATIC TAGS ::= BEGIN
Items ::= SET OF INTEGER
Number ::= INTEGER
Open ::= SEQUENCE { more [ANY-ATTRIBUTES] SEQUENCE (CONSTRAINED BY {}) OF UTF8String }
ENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS
END
";

/// What grows, the smaller size, the arguments before the input, and the input of a size.
type Case = (&'static str, usize, &'static str, fn(usize) -> String);

const CASES: &[Case] = &[
    ("types in a module", 3_000, "compile", |count| {
        let types = repeat(count, |n| format!("T{n} ::= SEQUENCE {{ a T{} OPTIONAL }}\n", n + 1));
        format!("M DEFINITIONS ::= BEGIN\n{types}T{count} ::= NULL\nEND\n")
    }),
    ("items in a SET OF", 200_000, "convert -s growth.asn -t Items --from jer --to der", |count| {
        format!("[{}0]", repeat(count, |n| format!("{},", n * 7919 % 1_000_003)))
    }),
    (
        "digits in an INTEGER",
        15_000,
        "convert -s growth.asn -t Number --from jer --to der",
        |count| "7".repeat(count),
    ),
    ("attributes", 50_000, "convert -s growth.asn -t Open --from exer --to exer", |count| {
        format!("<Open{}/>", repeat(count, |n| format!(" a{n}='1'")))
    }),
    ("namespaces", 30_000, "convert -s growth.asn -t Open --from exer --to exer", |count| {
        format!("<Open{}/>", repeat(count, |n| format!(" xmlns:p{n}='urn:n{n}' p{n}:a='1'")))
    }),
    ("depth of XML, 200 times over", 900, "fi encode", |depth| {
        format!("<r>{}</r>", ("<a>".repeat(depth) + &"</a>".repeat(depth)).repeat(200))
    }),
];

fn repeat(count: usize, part: fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

pub(super) fn run(compiler: &Compiler) -> Result<()> {
    let folder = Scratch::new("growth");
    folder.write("growth.asn", SCHEMA)?;
    println!("| what grows | size | seconds | at ten times | peak MB | at ten times |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    for (name, size, arguments, input) in CASES {
        let measure = |size| {
            let mut command = Command::new(&compiler.0);
            command.args(arguments.split(' ')).arg(folder.write("input", &input(size))?);
            best_of(2, command.current_dir(folder.path("")))
        };
        let (small, large) = (measure(*size)?, measure(size * 10)?);
        println!(
            "| {name} | {size} | {:.2} | {:.2} | {:.0} | {:.0} |",
            small.seconds, large.seconds, small.megabytes, large.megabytes
        );
    }
    Ok(())
}
