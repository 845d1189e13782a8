//! The cases of [`CASE_FILES`], judged by `tools/run-cases`.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use toml::{Table, Value};

use super::RULES;
use super::outline::Outline;
use crate::project::{self, Compiler};
use crate::scratch::Scratch;

/// The files of cases, in `vectors`.
const CASE_FILES: &[&str] = &[
    "cases/check.toml",
    "cases/x690.toml",
    "cases/x693.toml",
    "field/data.toml",
    "field/modules.toml",
    "field/exact.toml",
    "field/doubtful.toml",
];

/// The cases that generated code cannot run, and why.
const COMMAND_LINE_ONLY: &[(&str, &str)] = &[
    ("lenient-value-notation", "only the command line has value notation"),
    ("undeclared-item", "the Rust enum has no variant for the item"),
];

pub(super) fn through_command_line(compiler: &Compiler, only: &str) -> Result<()> {
    let rules = [RULES, &["value"]].concat();
    judge(&compiler.0, &Scratch::new("cases"), load(only, &rules)?, &rules)
}

/// Builds one program that holds the code for every case and answers as `convert` does.
pub(super) fn through_generated_code(compiler: &Compiler, only: &str) -> Result<()> {
    let mut cases = load(only, RULES)?;
    cases.retain(|case| case.pivot().is_some());
    for (name, reason) in COMMAND_LINE_ONLY.iter().filter(|(name, _)| name.contains(only)) {
        println!("{name} is left out: {reason}");
        cases.retain(|case| case.text("name") != *name);
    }
    let scratch = Scratch::driver("convert")?;
    let mut table = format!("cases! {{\n    [{}]\n", RULES.join(" "));
    for (index, case) in cases.iter().enumerate() {
        let module = format!("case_{index}");
        let schema = scratch.write(&format!("src/{module}.asn"), &case.schema())?;
        let is_flawed = case.text("needs") == "--permissive";
        let mut compile = Command::new(&compiler.0);
        compile.arg("compile").arg(&schema).args(is_flawed.then_some("--permissive"));
        let rust = project::output(&mut compile).with_context(|| case.text("name").to_owned())?;
        scratch.write(&format!("src/{module}.rs"), &rust)?;
        let name = Some(case.text("type")).filter(|name| !name.is_empty()).unwrap_or("T");
        let path = Outline::of(&rust)
            .path("M", name)
            .with_context(|| format!("{}: the output has no {name}", case.text("name")))?;
        writeln!(table, "    {module} {name:?} {is_flawed} {module}::{path};")?;
    }
    scratch.write("src/cases.rs", &(table + "}\n"))?;
    judge(&scratch.build()?, &scratch, cases, RULES)
}

fn judge(program: &Path, scratch: &Scratch, cases: Vec<Case>, rules: &[&str]) -> Result<()> {
    let cases = Value::Array(cases.into_iter().map(|case| Value::Table(case.0)).collect());
    let file = Table::from_iter([("case".to_owned(), cases)]);
    let file = scratch.write("cases.toml", &file.to_string())?;
    let mut judge = Command::new("python3");
    judge.arg(project::shared().join("tools/run-cases")).arg(program).arg(file);
    project::run(judge.args(["--rules", &rules.join(",")]))
}

/// The cases that need no rules beyond `rules`. Says how many others there are.
fn load(only: &str, rules: &[&str]) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for name in CASE_FILES {
        let mut file: Table =
            project::read(&project::shared().join("vectors").join(name))?.parse()?;
        let tables: Vec<Table> = file.remove("case").context("no cases")?.try_into()?;
        cases.extend(tables.into_iter().map(Case).filter(|it| it.text("name").contains(only)));
    }
    let (cases, waiting): (Vec<_>, Vec<_>) =
        cases.into_iter().partition(|case| case.applies(rules));
    if !waiting.is_empty() {
        println!("{} cases need rules other than {}", waiting.len(), rules.join(", "));
    }
    Ok(cases)
}

struct Case(Table);

impl Case {
    /// Empty if the key is absent.
    fn text(&self, key: &str) -> &str {
        self.0.get(key).and_then(Value::as_str).unwrap_or_default()
    }

    /// The rules in which the value is given; `None` for a verdict on a schema.
    fn pivot(&self) -> Option<&str> {
        self.0.get("same")?.as_table()?.keys().next().map(String::as_str)
    }

    fn applies(&self, available: &[&str]) -> bool {
        let on_instructions = self.text("clause").starts_with("X.693").then_some("exer");
        self.pivot().or(on_instructions).is_none_or(|rules| available.contains(&rules))
    }

    /// The text that `run-cases` writes, by which the driver knows the case.
    fn schema(&self) -> String {
        let control = match self.0.contains_key("control") {
            true => format!("ENCODING-CONTROL XER\n{}\n", self.text("control")),
            false => String::new(),
        };
        let [header, module, extra] = ["header", "module", "extra"].map(|key| self.text(key));
        format!("M DEFINITIONS {header} ::= BEGIN\n{module}\n{control}END\n{extra}")
    }
}
