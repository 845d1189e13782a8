//! `cargo xtask fuzz`: runs the targets of `tests/fuzz`, all at once.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::project;

const TARGETS: [&str; 7] = ["module", "x690", "xer", "fi", "per", "oer", "jer"];

#[derive(Args)]
pub(crate) struct Selection {
    /// The targets to run
    #[arg(value_parser = TARGETS, default_values = TARGETS)]
    targets: Vec<String>,

    /// How long to run them
    #[arg(long, value_name = "N", default_value_t = 600)]
    seconds: u32,
}

/// What counts as a hang and as runaway memory. Longer inputs would find no more, and more slowly.
const BOUNDS: [&str; 3] = ["-timeout=60", "-rss_limit_mb=2048", "-max_len=2048"];

/// With so much code under test, libFuzzer would spend nine tenths of a run on these.
const ECONOMIES: [&str; 3] = ["-entropic=0", "-use_counters=0", "-print_funcs=0"];

pub(crate) fn run(Selection { targets, seconds }: &Selection) -> Result<()> {
    let folder = project::target().join("fuzz");
    let program = build(&folder)?;
    let runs = targets.iter().map(|target| start(&program, target, *seconds, &folder.join(target)));
    let mut failures = 0;
    for (target, mut run) in targets.iter().zip(runs.collect::<Result<Vec<_>>>()?) {
        let has_finished = run.wait()?.success();
        let log = folder.join(target).join("log");
        let report = String::from_utf8_lossy(&fs::read(&log)?).into_owned();
        match report.lines().rfind(|line| line.contains("DONE")) {
            Some(totals) if has_finished => println!("{target}: {totals}"),
            _ => println!("{target}: FAILED: see {}", log.display()),
        }
        let mut findings = project::list(&folder.join(target).join("findings"))?;
        findings.retain(|file| file.extension().is_some_and(|it| it == "txt"));
        for file in &findings {
            println!("  {}", project::read(file)?.lines().next().unwrap_or_default());
        }
        failures += usize::from(!has_finished || !findings.is_empty());
    }
    ensure!(failures == 0, "see the findings of each target in {}", folder.display());
    Ok(())
}

/// Builds in the package's own folder, whose `.cargo/config.toml` turns on coverage.
fn build(folder: &Path) -> Result<PathBuf> {
    let mut cargo = project::cargo();
    cargo.current_dir(project::root().join("tests/fuzz")).env_remove("RUSTFLAGS");
    project::run(cargo.args(["build", "--target-dir"]).arg(folder))?;
    let host = project::output(Command::new("rustc").args(["--print", "host-tuple"]))?;
    Ok(folder.join(host.trim()).join("debug/asn1c-rs-fuzz"))
}

/// The corpus in `folder` is kept from run to run, and the findings are not.
fn start(program: &Path, target: &str, seconds: u32, folder: &Path) -> Result<Child> {
    let (corpus, findings) = (folder.join("corpus"), folder.join("findings"));
    if findings.exists() {
        fs::remove_dir_all(&findings)?;
    }
    [&corpus, &findings].into_iter().try_for_each(fs::create_dir_all)?;
    let mut command = Command::new(program);
    command.env("FUZZ_TARGET", target).env("FUZZ_FOLDER", folder).arg(corpus).args(BOUNDS);
    command.args(ECONOMIES).arg(format!("-max_total_time={seconds}"));
    command.arg(format!("-artifact_prefix={}/", findings.display()));
    command.stderr(fs::File::create(folder.join("log"))?);
    command.spawn().with_context(|| format!("cannot run {}", program.display()))
}
