//! `cargo xtask ci`: all that a change must pass.

use std::thread;

use anyhow::{Result, anyhow};

use crate::conformance::{self, Selection};
use crate::project;

const LINTS: &[&str] = &[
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
    cargo("test --workspace")?;
    if !project::shared().is_dir() {
        println!("== conformance is skipped: there is no {}", project::shared().display());
        return lint();
    }
    // Each of the two mostly keeps one core busy, and they build in different folders.
    thread::scope(|scope| {
        // The benchmarks generate their code from the shared modules.
        let lints = scope.spawn(|| lint().and_then(|()| clippy_apart("tests/bench")));
        let outcome = conformance::run(&Selection::brief());
        lints.join().map_err(|_| anyhow!("linting has panicked"))?.and(outcome)
    })
}

fn cargo(step: &str) -> Result<()> {
    println!("== cargo {step}");
    project::run(project::cargo().args(step.split(' ')))
}

fn lint() -> Result<()> {
    LINTS.iter().try_for_each(|step| cargo(step))?;
    clippy_apart("tests/fuzz")?;
    println!("== rustfmt --check xtask/drivers");
    let drivers = project::list(&project::root().join("xtask/drivers"))?;
    project::run(
        std::process::Command::new("rustfmt").args(["--check", "--edition=2024"]).args(drivers),
    )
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
