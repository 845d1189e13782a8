//! `cargo xtask ci`: all that a change must pass.

use anyhow::Result;

use crate::conformance::{self, Selection};
use crate::project;

const STEPS: &[&str] = &[
    "test --workspace",
    "fmt --all --check",
    "fmt --manifest-path tests/bench/Cargo.toml --check",
    "clippy --workspace --all-targets --all-features -- -D warnings",
    // What a build script depends on.
    "clippy --package asn1c-rs --no-default-features -- -D warnings",
    "clippy --package asn1c-rs-runtime --no-default-features -- -D warnings",
];

pub(crate) fn run() -> Result<()> {
    for step in STEPS {
        println!("== cargo {step}");
        project::run(project::cargo().args(step.split(' ')))?;
    }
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
    println!("== cargo clippy tests/bench");
    let benchmarks = ["clippy", "--manifest-path", "tests/bench/Cargo.toml", "--target-dir"];
    project::run(
        project::cargo().args(benchmarks).arg(project::target()).args(["--", "-Dwarnings"]),
    )?;
    conformance::run(&Selection::default())
}
