//! Where things are, and how to run them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs, iter, thread};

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

/// Installs Debian's `packages` unless `file` is there.
pub(crate) fn install(file: &str, packages: &[&str]) -> Result<()> {
    if Path::new(file).exists() {
        return Ok(());
    }
    run(Command::new("apt-get").args(["install", "--yes"]).args(packages))
}

/// The Java implementation of Fast Infoset.
pub(crate) const FAST_INFOSET_JAR: &str = "/usr/share/java/FastInfoset.jar";

pub(crate) fn install_java() -> Result<()> {
    install("/usr/bin/javac", &["default-jdk-headless"])?;
    install(FAST_INFOSET_JAR, &["libfastinfoset-java"])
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

/// `work` on each of `inputs`, on every core, with a stack deep enough for any schema.
pub(crate) fn in_parallel<I: Sync, T: Send>(
    inputs: &[I],
    work: impl Fn(&I) -> T + Sync,
) -> Result<Vec<T>> {
    let pending = Mutex::new(inputs.iter().enumerate());
    let next = || pending.lock().ok()?.next();
    let worker = || iter::from_fn(next).map(|(at, input)| (at, work(input))).collect::<Vec<_>>();
    let mut results = Vec::new();
    thread::scope(|scope| -> Result<()> {
        let spawn = |_| thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, worker);
        let workers: Vec<_> = (0..thread::available_parallelism()?.get()).map(spawn).collect();
        for worker in workers {
            results.extend(worker?.join().ok().context("a worker has panicked")?);
        }
        Ok(())
    })?;
    results.sort_by_key(|(at, _)| *at);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// The sets of published modules that have `only` in their names.
pub(crate) fn corpus(only: &str) -> Result<Vec<PathBuf>> {
    let mut sets = list(&shared().join("corpus/modules"))?;
    sets.retain(|set| set.file_name().is_some_and(|name| name.to_string_lossy().contains(only)));
    Ok(sets)
}

/// The `asn1c-rs` binary.
pub(crate) struct Compiler(pub(crate) PathBuf);

impl Compiler {
    /// Builds it as `cargo test --workspace` does, so that one build serves both.
    pub(crate) fn build() -> Result<Self> {
        run(cargo().args(["build", "--quiet", "--workspace", "--bin", "asn1c-rs"]))?;
        Ok(Self(target().join("debug/asn1c-rs").with_extension(env::consts::EXE_EXTENSION)))
    }

    /// Builds it with optimisation.
    pub(crate) fn release() -> Result<Self> {
        run(cargo().args(["build", "--quiet", "--release", "--package", "asn1c-rs"]))?;
        Ok(Self(target().join("release/asn1c-rs").with_extension(env::consts::EXE_EXTENSION)))
    }

    /// The Rust for a file or folder of modules.
    pub(crate) fn compile(&self, modules: &Path) -> Result<String> {
        self.compile_with(modules, &[])
    }

    /// As [`Self::compile`], with more flags.
    pub(crate) fn compile_with(&self, modules: &Path, flags: &[&str]) -> Result<String> {
        output(Command::new(&self.0).arg("compile").args(flags).arg(modules))
    }
}
