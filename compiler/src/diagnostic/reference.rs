//! Keeps `docs/diagnostics.md` true to the table of codes.

use std::collections::HashSet;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use super::{Code, Level};

const INTRODUCTION: &str = "\
<!-- Made from compiler/src/diagnostic/code.rs by `UPDATE_GENERATED=1 cargo test -p asn1c-rs --lib reference`. -->

# Diagnostics

Each finding about a schema has a stable code. `asn1c-rs check` prints findings in the order of file names and
positions, in the form that `--message-format` names:

| format | stream | form |
| --- | --- | --- |
| `human` | standard error | `error[code]: message`, with excerpts and a remedy |
| `json` | standard output | one object a line: `severity`, `code`, `message`, `help`, the fields of a place, and `related`, a list of further places |
| `github` | standard output | workflow commands that annotate the lines in GitHub Actions |

A place has `file`, `line`, `column`, `end_line`, `end_column` and `label`. Lines and columns count from 1, columns
in characters, and the end is just past the last character.
";

const SECTIONS: [(Level, &str, &str); 4] = [
    (
        Level::Error,
        "Errors",
        "The schema is invalid, and nothing is generated unless [`--permissive`](flawed-modules.md) is given.",
    ),
    (
        Level::Departure,
        "Departures",
        "The schema departs from the standard as published modules do. These are warnings, and \
         errors under `--strict`\nor `--deny-warnings`.",
    ),
    (
        Level::Warning,
        "Warnings",
        "The schema may not do what its author meant. These are errors under `--deny-warnings`.",
    ),
    (
        Level::Break,
        "Breaking changes",
        "[`asn1c-rs compat`](compat.md) reports these as errors: a change breaks peers that use the old version.",
    ),
];

fn page() -> String {
    let cell = |text: &str| text.replace('|', "\\|");
    let mut page = INTRODUCTION.to_owned();
    for (level, title, meaning) in SECTIONS {
        write!(page, "\n## {title}\n\n{meaning}\n\n").unwrap();
        page.push_str("| code | meaning | remedy |\n| --- | --- | --- |\n");
        let mut codes: Vec<_> = Code::ALL.iter().filter(|code| code.level() == level).collect();
        codes.sort_by_key(|code| code.name());
        for code in codes {
            let (meaning, remedy) = (cell(code.meaning()), cell(code.remedy()));
            writeln!(page, "| `{}` | {meaning} | {remedy} |", code.name()).unwrap();
        }
    }
    page
}

#[test]
fn the_page_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/diagnostics.md");
    if env::var_os("UPDATE_GENERATED").is_some() {
        fs::write(&path, page()).unwrap();
    }
    assert!(
        fs::read_to_string(&path).unwrap().replace("\r\n", "\n") == page(),
        "docs/diagnostics.md is stale: run `UPDATE_GENERATED=1 cargo test -p asn1c-rs --lib reference`"
    );
}

#[test]
fn names_are_distinct_and_in_kebab_case() {
    let mut names = HashSet::new();
    for name in Code::ALL.iter().map(|code| code.name()) {
        assert!(names.insert(name), "{name} is used twice");
        assert!(name.bytes().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9' | b'-')), "{name}");
    }
}
