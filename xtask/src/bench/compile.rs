//! `cargo xtask bench compile`: what the compiler, its output and the runtime cost to build.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::project::{self, Compiler};
use crate::scratch::Scratch;

const FIRST_RELEASE: &str = "7046265";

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
    let mut compile = command(&compiler.0, "compile", &lte);
    row("`asn1c-rs compile`, LTE RRC", best_of(5, compile.args(["--style", "2"]))?);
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

    let first_release = Release::first()?;
    let present = Release {
        name: "now",
        root: project::root().to_owned(),
        compiler: Compiler(compiler.0.clone()),
        flags: &["--style", "2"],
    };
    for release in [&first_release, &present] {
        let nr = release.compiler.compile_with(&sets.join(LARGEST[1]), release.flags)?;
        row(&format!("`cargo check` of NR RRC, {}", release.name), release.check(&nr)?);
    }
    for release in [&first_release, &present] {
        let lte = release.compiler.compile_with(&sets.join(LARGEST[0]), release.flags)?;
        row(
            &format!("release build of LTE's `DL-DCCH-Message` in UPER, {}", release.name),
            release.build(&lte)?,
        );
    }
    first_builds()
}

/// A compiler and the runtime that goes with it.
struct Release {
    name: &'static str,
    root: PathBuf,
    compiler: Compiler,
    flags: &'static [&'static str],
}

impl Release {
    /// The first release, taken from the history of this repository.
    fn first() -> Result<Self> {
        let (root, archive) =
            (project::target().join("first-release"), project::target().join("first-release.tar"));
        if !root.exists() {
            project::run(
                command("git", "archive", &[FIRST_RELEASE, "-o"])
                    .arg(&archive)
                    .current_dir(project::root()),
            )?;
            fs::create_dir_all(&root)?;
            project::run(command("tar", "xf", &[&archive]).current_dir(&root))?;
        }
        let mut build = project::cargo();
        build
            .current_dir(&root)
            .env_remove("CARGO_TARGET_DIR")
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .env("CARGO_INCREMENTAL", "0");
        project::run(build.args(["build", "--quiet", "--package", "asn1c-rs"]))?;
        let compiler = Compiler(root.join("target/debug/asn1c-rs"));
        Ok(Self { name: "first release", root, compiler, flags: &[] })
    }

    /// A package with this runtime, in which `arguments` have been run on an empty program, so that
    /// its dependencies are built.
    fn prepared(&self, arguments: &[&str]) -> Result<(Scratch, Command)> {
        let package = Scratch::new(&self.name.replace(' ', "-"));
        let runtime = toml::Value::from(self.root.join("runtime").to_string_lossy().as_ref());
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n\
             asn1c-rs-runtime = {{ path = {runtime}, default-features = false, features = [\"per\", \"std\"] }}\n"
        );
        package.write("Cargo.toml", &manifest)?;
        package.write("src/lib.rs", "")?;
        package.write("src/main.rs", "fn main() {}")?;
        let mut cargo = package.cargo();
        project::run(cargo.args(arguments).arg("--quiet"))?;
        Ok((package, cargo))
    }

    fn check(&self, code: &str) -> Result<Cost> {
        let (package, check) = self.prepared(&["check", "--lib"])?;
        package.write("src/lib.rs", code)?;
        cost(&check)
    }

    fn build(&self, lte: &str) -> Result<Cost> {
        let (package, build) = self.prepared(&["build", "--release"])?;
        package.write("src/lte.rs", lte)?;
        let program = r#"include!("lte.rs");
            use asn1c_rs_runtime::uper;
            fn main() {
                let input = std::fs::read("message").unwrap();
                let value: eutra_rrc_definitions::DlDcchMessage = uper::from_slice(&input).unwrap();
                assert_eq!(uper::to_vec(&value).unwrap(), input);
            }"#;
        package.write("src/main.rs", program)?;
        cost(&build)
    }
}

/// What a new user waits for: a program for one small module, with its build script and every
/// dependency, from cold and with default features.
fn first_builds() -> Result<()> {
    let path = |folder| toml::Value::from(project::root().join(folder).to_string_lossy().as_ref());
    let ours = (
        format!("asn1c-rs-runtime = {{ path = {} }}", path("runtime")),
        format!("asn1c-rs = {{ path = {}, default-features = false }}", path("compiler")),
        "asn1c_rs::Builder::new().style(2).source(\"m.asn\", MODULE).generate().unwrap()",
        "asn1c_rs_runtime::der::to_vec(&m::T::new(true))",
    );
    let rasn = (
        "rasn = \"0.30\"".to_owned(),
        "rasn-compiler = \"0.16\"".to_owned(),
        "rasn_compiler::Compiler::<rasn_compiler::prelude::RasnBackend, _>::new()
            .add_asn_literal(MODULE).compile_to_string().unwrap().generated",
        "rasn::der::encode(&m::T::new(true))",
    );
    for (name, (runtime, compiler, generate, encode)) in [("asn1c-rs", ours), ("rasn", rasn)] {
        let package = Scratch::new(&format!("first-build-{name}"));
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2021\"\n[workspace]\n\
             [dependencies]\n{runtime}\n[build-dependencies]\n{compiler}\n"
        );
        let script = format!(
            "const MODULE: &str = \"M DEFINITIONS ::= BEGIN T ::= SEQUENCE {{ a BOOLEAN }} END\";
            fn main() {{ std::fs::write(std::env::var(\"OUT_DIR\").unwrap() + \"/m.rs\", {generate}).unwrap() }}"
        );
        let program = format!(
            "include!(concat!(env!(\"OUT_DIR\"), \"/m.rs\")); fn main() {{ {encode}.unwrap(); }}"
        );
        package.write("Cargo.toml", &manifest)?;
        package.write("build.rs", &script)?;
        package.write("src/main.rs", &program)?;
        project::run(package.cargo().args(["fetch", "--quiet"]))?;
        let _ = fs::remove_dir_all(package.path("target"));
        let mut build = package.cargo();
        build.env("CARGO_TARGET_DIR", package.path("target")).arg("build");
        row(&format!("a first debug build with a build script, {name}"), cost(&build)?);
    }
    Ok(())
}
