//! `cargo xtask bench`: runs the benchmarks of `tests/bench`, or that of memory.

mod memory;

use anyhow::Result;

use crate::project::{self, cargo};

/// Which benchmarks to run.
#[derive(clap::Args)]
pub(crate) struct Selection {
    /// Run only the benchmarks whose names contain this; `memory` measures `convert --all`
    filter: Option<String>,

    #[command(flatten)]
    memory: memory::Settings,
}

pub(crate) fn run(selection: &Selection) -> Result<()> {
    if selection.filter.as_deref() == Some("memory") {
        return memory::run(&selection.memory);
    }
    project::run(
        cargo()
            .args(["run", "--quiet", "--release", "--manifest-path", "tests/bench/Cargo.toml"])
            .arg("--target-dir")
            .arg(project::target().join("bench"))
            .arg("--")
            .args(&selection.filter),
    )
}
