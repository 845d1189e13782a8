//! `cargo xtask package`: tries the last commit as a user would get it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::project;

const CRATES: [&str; 3] = ["asn1c-rs-grammar", "asn1c-rs-runtime", "asn1c-rs"];
const FEATURES: [&str; 8] = ["", "xer", "fi", "per", "oer", "jer", "serde", "code-pages"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn run() -> Result<()> {
    let outside = outside();
    let clone = outside.join("clone");
    project::run(Command::new("git").args(["clone", "--quiet"]).arg(project::root()).arg(&clone))?;
    features(&clone)?;
    let mut doc = cargo(&clone, "doc --no-deps --all-features");
    project::run(doc.args(packages()).env("RUSTDOCFLAGS", "-Dwarnings"))?;
    from_packages(&outside, &clone)?;
    let url = format!("file://{}", clone.display());
    install(&outside, "from-git", cargo(&outside, "install asn1c-rs --git").arg(&url))?;
    readme_example(&outside.join("user"), &clone, &url)?;
    Ok(fs::remove_dir_all(outside)?)
}

/// The folder of this run. Cargo would take an earlier run's packages for these, since they have
/// the same versions, so what is built goes here too.
fn outside() -> PathBuf {
    env::temp_dir().join(format!("asn1c-rs-package-{}", std::process::id()))
}

fn packages() -> impl Iterator<Item = &'static str> {
    CRATES.into_iter().flat_map(|name| ["--package", name])
}

/// Cargo in `folder`. All runs share their dependencies.
fn cargo(folder: &Path, arguments: &str) -> Command {
    println!("== cargo {arguments}");
    let mut cargo = project::cargo();
    cargo.arg("--quiet").args(arguments.split(' ')).current_dir(folder);
    cargo.env("CARGO_TARGET_DIR", outside().join("target"));
    cargo.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo
}

fn features(clone: &Path) -> Result<()> {
    for features in FEATURES.iter().flat_map(|it| [it.to_string(), format!("{it},std")]) {
        let check = "clippy --package asn1c-rs-runtime --no-default-features";
        project::run(&mut cargo(clone, &format!("{check} --features={features} -- -Dwarnings")))?;
    }
    let tree = "tree --package asn1c-rs --no-default-features --edges normal";
    let tree = project::output(&mut cargo(clone, tree))?;
    ensure!(!tree.contains("clap") && !tree.contains("serde"), "a build script gets:\n{tree}");
    Ok(())
}

fn from_packages(outside: &Path, clone: &Path) -> Result<()> {
    project::run(cargo(clone, "package").args(packages()))?;
    let folder = |name| outside.join(format!("{name}-{VERSION}"));
    let mut command = cargo(outside, "install --path");
    command.arg(folder("asn1c-rs"));
    for name in CRATES {
        let archive = outside.join(format!("target/package/{name}-{VERSION}.crate"));
        project::run(Command::new("tar").arg("-xzf").arg(archive).current_dir(outside))?;
        for file in ["LICENSE-APACHE", "LICENSE-MIT", "README.md"] {
            ensure!(folder(name).join(file).is_file(), "{name} lacks {file}");
        }
        if name != "asn1c-rs" {
            command.arg(format!("--config=patch.crates-io.{name}.path={:?}", folder(name)));
        }
    }
    install(outside, "from-packages", &mut command)
}

/// Completes and runs a `cargo install`, and tries what it installs.
fn install(outside: &Path, name: &str, command: &mut Command) -> Result<()> {
    let root = outside.join(name);
    project::run(command.args(["--debug", "--root"]).arg(&root))?;
    let module = outside.join("clone/asn1-modules/personnel.asn");
    let rust = project::Compiler(root.join("bin/asn1c-rs")).compile(&module)?;
    ensure!(rust.contains("pub struct PersonnelRecord"), "the command {name} prints:\n{rust}");
    Ok(())
}

fn readme_example(user: &Path, clone: &Path, url: &str) -> Result<()> {
    let readme = project::read(&clone.join("README.md"))?;
    let block = |language: &str| {
        let rest = readme.split_once(&format!("```{language}\n")).map(|(_, rest)| rest);
        rest.and_then(|rest| rest.split("```").next()).context("the README has lost an example")
    };
    let dependencies = block("toml")?
        .replace("version = \"0.1\"", &format!("git = {url:?}"))
        .replace("\"0.1\"", &format!("{{ git = {url:?} }}"));
    let manifest = format!("[package]\nname = \"user\"\nedition = \"2021\"\n\n{dependencies}");
    fs::create_dir_all(user.join("asn1"))?;
    fs::create_dir_all(user.join("src"))?;
    fs::write(user.join("Cargo.toml"), manifest)?;
    fs::write(user.join("asn1/personnel.asn"), block("asn1")?)?;
    fs::write(user.join("build.rs"), block("rust,no_run")?)?;
    fs::write(user.join("src/main.rs"), block("rust")?)?;
    project::run(&mut cargo(user, "run"))
}
