//! `cargo xtask bench compile`: what the compiler, its output and the runtime cost to build.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::project::{self, Compiler};
use crate::scratch::{self, Scratch};

const LARGEST: [&str; 2] = ["3gpp-lte-rrc", "3gpp-nr-rrc"];

/// What a command and its children have used.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Cost {
    pub(super) seconds: f64,
    pub(super) megabytes: f64,
}

/// Runs `command` under GNU time, without its output.
pub(super) fn cost(command: &Command) -> Result<Cost> {
    let report = project::target().join("time.txt");
    let mut timed = Command::new("/usr/bin/time");
    timed.args(["-f", "%e %M", "-o"]).arg(&report).arg(command.get_program());
    timed.args(command.get_args()).current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
    timed.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let status = timed.stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    ensure!(status.success(), "{command:?} ended with {status}");
    let report = project::read(&report)?;
    let (seconds, kilobytes) = report.trim().split_once(' ').context("time gives no figures")?;
    Ok(Cost { seconds: seconds.parse()?, megabytes: kilobytes.parse::<f64>()? / 1e3 })
}

pub(super) fn best_of(runs: usize, command: &Command) -> Result<Cost> {
    let costs = (0..runs).map(|_| cost(command)).collect::<Result<Vec<_>>>()?;
    costs.into_iter().reduce(|a, b| if b < a { b } else { a }).context("no run")
}

fn row(work: &str, Cost { seconds, megabytes }: Cost) {
    println!("| {work} | {seconds:.2} | {megabytes:.0} |");
}

fn command<S: AsRef<OsStr>>(program: impl AsRef<OsStr>, first: &str, rest: &[S]) -> Command {
    let mut command = Command::new(program);
    command.arg(first).args(rest);
    command
}

pub(super) fn run(compiler: &Compiler) -> Result<()> {
    let sets = project::shared().join("corpus/modules");
    let lte = project::list(&sets.join(LARGEST[0]))?;
    println!("| work | seconds | peak MB |\n| --- | ---: | ---: |");
    row("`asn1c-rs compile`, LTE RRC", best_of(5, &command(&compiler.0, "compile", &lte))?);
    let mut asn1c = command("asn1c", "-P", &lte);
    row("`asn1c -P`, LTE RRC", best_of(5, asn1c.arg("-fcompound-names"))?);

    let mut checks = Vec::new();
    for set in project::corpus("")? {
        checks.push((best_of(2, &command(&compiler.0, "check", &[&set]))?, set));
    }
    let (slowest, set) =
        checks.into_iter().reduce(|a, b| if b.0 > a.0 { b } else { a }).context("no set")?;
    let name = set.file_name().unwrap_or_default().to_string_lossy();
    row(&format!("`asn1c-rs check`, the slowest set ({name})"), slowest);

    for set in LARGEST {
        let ours = compiler.compile(&sets.join(set))?;
        let package = Scratch::new("generated");
        package.write("Cargo.toml", &(scratch::manifest("generated") + "\n[workspace]\n"))?;
        row(&format!("`cargo check` of the output, {set}"), check(&package, &ours)?);
    }
    as_a_user(&sets.join(LARGEST[0]))?;

    let cold = project::target().join("cold");
    for (work, manifest, package) in [
        ("the runtime without features, built cold", "Cargo.toml", "asn1c-rs-runtime"),
        ("rasn, built cold", "tests/bench/Cargo.toml", "rasn"),
    ] {
        let _ = fs::remove_dir_all(&cold);
        let mut build = project::cargo();
        // As for a dependency from a registry.
        build.env("CARGO_INCREMENTAL", "0");
        build.args(["build", "--manifest-path", manifest, "--package", package, "--target-dir"]);
        build.arg(&cold).args((package != "rasn").then_some("--no-default-features"));
        row(work, cost(&build)?);
    }
    Ok(())
}

/// The cost of checking `code` alone: an empty crate is checked first, to build the dependencies.
fn check(package: &Scratch, code: &str) -> Result<Cost> {
    package.write("src/lib.rs", "")?;
    project::run(package.cargo().args(["check", "--quiet"]))?;
    package.write("src/lib.rs", code)?;
    cost(package.cargo().arg("check"))
}

/// What a user waits for: a build script, and then a release build of a program with one codec.
fn as_a_user(lte: &Path) -> Result<()> {
    let package = Scratch::new("user");
    let compiler = toml::Value::from(project::root().join("compiler").to_string_lossy().as_ref());
    let manifest = format!(
        "{}[build-dependencies]\nasn1c-rs = {{ path = {compiler}, default-features = false }}\n\
         [workspace]\n",
        scratch::manifest("user")
    );
    package.write("Cargo.toml", &manifest)?;
    package.write("src/main.rs", "fn main() {}")?;
    let script = |body: &str| format!("fn main() -> Result<(), asn1c_rs::Error> {{ {body} }}");
    let mut build = package.cargo();
    build.args(["build", "--release", "--quiet"]);
    package.write("build.rs", &script("Ok(())"))?;
    project::run(&mut build)?;
    let run = format!("asn1c_rs::Builder::new().file({lte:?}).output(\"lte.rs\").compile()");
    package.write("build.rs", &script(&run))?;
    row("linking and running an unoptimised build script, LTE RRC", cost(&build)?);
    let program = r#"include!(concat!(env!("OUT_DIR"), "/lte.rs"));
        use asn1c_rs_runtime::uper;
        fn main() {
            let input = std::fs::read("message").unwrap();
            let value: eutra_rrc_definitions::DlDcchMessage = uper::from_slice(&input).unwrap();
            assert_eq!(uper::to_vec(&value).unwrap(), input);
        }"#;
    package.write("src/main.rs", program)?;
    row("a release build that reads and writes `DL-DCCH-Message` in UPER", cost(&build)?);
    Ok(())
}
