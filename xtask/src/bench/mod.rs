//! `cargo xtask bench`: the codecs beside their peers (`tests/bench`), compile time, growth, memory, size.

mod compile;
mod growth;
mod limits;
mod memory;
mod reduce;
mod size;
mod traffic;

use std::path::PathBuf;

use anyhow::Result;

use crate::project::{self, Compiler, cargo};

/// Which benchmarks to run.
#[derive(clap::Args)]
pub(crate) struct Selection {
    /// `compile`, `growth`, `limits`, `memory`, `size`, `traffic`, or part of the names of some codec benchmarks [default: those]
    filter: Option<String>,

    /// For `memory`: how many megabytes of records to convert
    #[arg(long, value_name = "N", default_value_t = 1000)]
    megabytes: u64,

    /// Measure this asn1c-rs binary, and not a release build
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

pub(crate) fn run(selection: &Selection) -> Result<()> {
    let compiler =
        || selection.binary.clone().map_or_else(Compiler::release, |it| Ok(Compiler(it)));
    project::install("/usr/bin/time", &["time"])?;
    project::install("/usr/bin/asn1c", &["asn1c"])?;
    match selection.filter.as_deref() {
        Some("compile") => compile::run(&compiler()?),
        Some("growth") => growth::run(&compiler()?),
        Some("limits") => limits::run(&compiler()?),
        Some("memory") => memory::run(&compiler()?, selection.megabytes),
        Some("size") => size::run(&compiler()?),
        Some("traffic") => traffic::run(&compiler()?),
        filter => {
            project::install_java()?;
            project::run(
                cargo()
                    .args([
                        "run",
                        "--quiet",
                        "--release",
                        "--manifest-path",
                        "tests/bench/Cargo.toml",
                    ])
                    .arg("--target-dir")
                    .arg(project::target().join("bench"))
                    .arg("--")
                    .args(filter),
            )
        }
    }
}
