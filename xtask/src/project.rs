//! Where things are, and how to run them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

/// The workspace's folder.
pub(crate) fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

pub(crate) fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// The folder of third-party modules and data, which lies beside the workspace.
pub(crate) fn shared() -> PathBuf {
    root().with_file_name("shared")
}

/// The Cargo that runs this program, in the workspace's folder.
pub(crate) fn cargo() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root());
    cargo
}

/// Runs a command, with this program's streams, and wants it to succeed.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// Runs a command, wants it to succeed, and returns its standard output.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} ended with {}\n{complaint}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

pub(crate) fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// What a folder holds, by name.
pub(crate) fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()));
    let mut paths = entries?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// The `asn1c-rs` binary.
pub(crate) struct Compiler(pub(crate) PathBuf);

impl Compiler {
    /// Builds it as `cargo test --workspace` does, so that one build serves both.
    pub(crate) fn build() -> Result<Self> {
        run(cargo().args(["build", "--quiet", "--workspace", "--bin", "asn1c-rs"]))?;
        Ok(Self(target().join("debug/asn1c-rs").with_extension(env::consts::EXE_EXTENSION)))
    }

    /// The Rust for a file or folder of modules.
    pub(crate) fn compile(&self, modules: &Path) -> Result<String> {
        output(Command::new(&self.0).arg("compile").arg(modules))
    }
}
