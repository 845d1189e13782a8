//! `cargo xtask fuzz`: runs the targets of `tests/fuzz` under cargo-fuzz.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use clap::Args;

use crate::project;

#[derive(Args)]
pub(crate) struct Selection {
    /// The targets to run [default: all]
    targets: Vec<String>,

    /// How long to run each
    #[arg(long, value_name = "N", default_value_t = 600)]
    seconds: u32,
}

/// What counts as a hang and as runaway memory. Longer inputs would find no more, and more slowly.
const BOUNDS: [&str; 3] = ["-timeout=10", "-rss_limit_mb=1024", "-max_len=4096"];

pub(crate) fn run(selection: &Selection) -> Result<()> {
    if project::output(project::cargo().args(["fuzz", "--version"])).is_err() {
        project::run(project::cargo().args(["install", "--locked", "cargo-fuzz"]))?;
    }
    let folder = project::target().join("fuzz");
    let mut targets = selection.targets.clone();
    if targets.is_empty() {
        let list =
            project::output(project::cargo().args(["fuzz", "list", "--fuzz-dir=tests/fuzz"]));
        targets.extend(list?.lines().map(str::to_owned));
    }
    project::run(&mut cargo_fuzz("build", &folder))?;
    let verdicts =
        project::in_parallel(&targets, |target| fuzz(target, selection.seconds, &folder))?;
    let failures = verdicts.into_iter().collect::<Result<Vec<_>>>()?.into_iter().filter(|it| !it);
    ensure!(failures.count() == 0, "the inputs that failed are in {}", folder.display());
    Ok(())
}

/// With no `unsafe` to watch, a sanitizer would only cost time and need a nightly compiler.
fn cargo_fuzz(verb: &str, folder: &Path) -> Command {
    let mut command = project::cargo();
    command.args(["fuzz", verb, "--fuzz-dir=tests/fuzz", "--sanitizer=none", "--codegen-units=16"]);
    command.env("CARGO_PROFILE_RELEASE_DEBUG", "false").arg("--target-dir").arg(folder);
    command
}

/// Whether `target` ran its time without a finding.
fn fuzz(target: &str, seconds: u32, folder: &Path) -> Result<bool> {
    let (corpus, log) = (folder.join("corpus").join(target), folder.join(format!("{target}.log")));
    fs::create_dir_all(&corpus)?;
    let mut command = cargo_fuzz("run", folder);
    command.arg(target).arg(&corpus).arg("--").args(BOUNDS).env("FUZZ_CORPUS", &corpus);
    command.arg(format!("-max_total_time={seconds}"));
    command.arg(format!("-artifact_prefix={}-", folder.join(target).display()));
    let is_clean = command.stderr(fs::File::create(&log)?).status()?.success();
    let report = String::from_utf8_lossy(&fs::read(&log)?).into_owned();
    match report.lines().rfind(|line| line.contains("DONE")) {
        Some(totals) if is_clean => println!("{target}: clean: {totals}"),
        _ => println!("{target}: FAILED: see {}", log.display()),
    }
    Ok(is_clean)
}
