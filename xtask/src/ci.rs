//! `cargo xtask ci`: all that a change must pass.

use anyhow::Result;

use crate::conformance::{self, Selection};
use crate::project;

const STEPS: &[&str] = &[
    "test --workspace",
    "fmt --all --check",
    "fmt --manifest-path tests/bench/Cargo.toml --check",
    "fmt --manifest-path tests/fuzz/Cargo.toml --check",
    "clippy --workspace --all-targets --all-features -- -D warnings",
    // What a build script depends on.
    "clippy --package asn1c-rs --no-default-features -- -D warnings",
    "clippy --package asn1c-rs -- -D warnings",
    "clippy --package asn1c-rs-runtime --no-default-features -- -D warnings",
];

pub(crate) fn run() -> Result<()> {
    for step in STEPS {
        println!("== cargo {step}");
        project::run(project::cargo().args(step.split(' ')))?;
    }
    clippy_apart("tests/fuzz")?;
    println!("== rustfmt --check xtask/drivers");
    let drivers = project::list(&project::root().join("xtask/drivers"))?;
    project::run(
        std::process::Command::new("rustfmt").args(["--check", "--edition=2024"]).args(drivers),
    )?;
    if !project::shared().is_dir() {
        println!("== conformance is skipped: there is no {}", project::shared().display());
        return Ok(());
    }
    // The benchmarks generate their code from the shared modules.
    clippy_apart("tests/bench")?;
    conformance::run(&Selection::default())
}

/// Lints a workspace of its own, with what the main one has built.
fn clippy_apart(folder: &str) -> Result<()> {
    println!("== cargo clippy {folder}");
    let mut clippy = project::cargo();
    clippy.args(["clippy", "--manifest-path", &format!("{folder}/Cargo.toml"), "--target-dir"]);
    // Linting links nothing, so libFuzzer need not be compiled.
    clippy.env("CUSTOM_LIBFUZZER_PATH", project::target().join("libfuzzer.a"));
    project::run(clippy.arg(project::target()).args(["--", "-Dwarnings"]))
}
