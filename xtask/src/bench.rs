//! `cargo xtask bench`: runs the benchmarks of `tests/bench`.

use anyhow::Result;

use crate::project::{self, cargo};

/// Which benchmarks to run.
#[derive(clap::Args)]
pub(crate) struct Selection {
    /// Run only the benchmarks whose names contain this
    filter: Option<String>,
}

pub(crate) fn run(selection: &Selection) -> Result<()> {
    project::run(
        cargo()
            .args(["run", "--quiet", "--release", "--manifest-path", "tests/bench/Cargo.toml"])
            .arg("--target-dir")
            .arg(project::target().join("bench"))
            .arg("--")
            .args(&selection.filter),
    )
}
