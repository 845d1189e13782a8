//! Crates that are made at run time under `target/`, around code generated from modules that are
//! no part of the project. They share one target folder, so the runtime is built once.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::project;

/// A folder of scratch files, usually a package or a workspace.
pub(crate) struct Scratch {
    name: String,
}

impl Scratch {
    pub(crate) fn new(name: &str) -> Self {
        Self { name: name.to_owned() }
    }

    /// A package whose `main.rs` is `xtask/drivers/<name>.rs`, to which the caller adds the files
    /// that the driver includes.
    pub(crate) fn driver(name: &str) -> Result<Self> {
        Self::driver_with(name, "")
    }

    /// As [`Self::driver`], with more lines for the `[dependencies]` of its manifest.
    pub(crate) fn driver_with(name: &str, dependencies: &str) -> Result<Self> {
        Self::package(name, name, dependencies)
    }

    /// As [`Self::driver`], for one of several packages with the same driver.
    pub(crate) fn driver_named(driver: &str, name: &str) -> Result<Self> {
        Self::package(driver, name, "")
    }

    fn package(driver: &str, name: &str, dependencies: &str) -> Result<Self> {
        let scratch = Self::new(name);
        scratch.write("Cargo.toml", &(manifest(name) + dependencies + "\n[workspace]\n"))?;
        scratch.add_driver_file(driver, "main")?;
        Ok(scratch)
    }

    /// Copies `xtask/drivers/<from>.rs` to `src/<to>.rs`.
    pub(crate) fn add_driver_file(&self, from: &str, to: &str) -> Result<()> {
        let text = project::read(&project::root().join(format!("xtask/drivers/{from}.rs")))?;
        self.write(&format!("src/{to}.rs"), &text).map(drop)
    }

    pub(crate) fn path(&self, file: &str) -> PathBuf {
        base().join(&self.name).join(file)
    }

    /// What an earlier run wrote.
    pub(crate) fn read(&self, file: &str) -> Option<String> {
        fs::read_to_string(self.path(file)).ok()
    }

    /// Writes a file unless it is up to date, so that Cargo rebuilds only what has changed.
    pub(crate) fn write(&self, file: &str, text: &str) -> Result<PathBuf> {
        let path = self.path(file);
        if !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            (path.parent().map_or(Ok(()), fs::create_dir_all))
                .and_then(|()| fs::write(&path, text))
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(path)
    }

    /// Cargo in this folder, without the debug information and caches that a single use wastes.
    pub(crate) fn cargo(&self) -> Command {
        let mut cargo = project::cargo();
        cargo
            .current_dir(self.path(""))
            .env("CARGO_TARGET_DIR", base().join("target"))
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_PROFILE_DEV_DEBUG", "false");
        cargo
    }

    /// Builds a [`driver`](Self::driver), and returns the path of the program.
    pub(crate) fn build(&self) -> Result<PathBuf> {
        project::run(self.cargo().args(["build", "--quiet"]))?;
        Ok(Self::built("debug").join(&self.name).with_extension(env::consts::EXE_EXTENSION))
    }

    /// The path of `file` in the target folder.
    pub(crate) fn built(file: &str) -> PathBuf {
        base().join("target").join(file)
    }
}

/// The manifest of a package that depends on the runtime. Its dependencies come last.
pub(crate) fn manifest(name: &str) -> String {
    let runtime = toml::Value::from(project::root().join("runtime").to_string_lossy().as_ref());
    format!(
        "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n\
         [dependencies]\nasn1c-rs-runtime = {{ path = {runtime}, features = [\"jer\", \"oer\", \"per\"] }}\n"
    )
}

fn base() -> PathBuf {
    project::target().join("scratch")
}
