//! The rules of X.680 to X.683, one line of `clauses.txt` for each.

use super::codes;

/// What `$K` stands for in a case.
const TABLE: &str = "K ::= CLASS { &id INTEGER UNIQUE, &T }  \
    S K ::= { { &id 1, &T NULL } | { &id 2, &T REAL } }";

#[test]
fn each_clause_gives_its_findings() {
    let lines = include_str!("clauses.txt").lines();
    let cases = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let wrong = cases.filter_map(|line| {
        let (clause_and_codes, text) = line.split_once(" | ").unwrap();
        let expected: Vec<_> = clause_and_codes.split_whitespace().skip(1).collect();
        let found = codes(&text.replace("$K", TABLE));
        (found != expected.join(" ")).then(|| format!("{line}\n    gives: {found}"))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
