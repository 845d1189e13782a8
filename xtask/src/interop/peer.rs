//! Other implementations, each behind a driver in `xtask/peers`.
//!
//! A driver serves one type. For each line `FROM TO HEX` it decodes the octets with the rules FROM
//! and encodes the value with the rules TO. It answers with a line `ok HEX` or `error WHY`.

use std::fmt::{Display, Write as _};
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, bail};
use asn1c_rs_runtime::Rules;

use crate::project;
use crate::scratch::Scratch;

#[derive(Clone, Copy, Debug)]
pub(super) enum Peer {
    Asn1tools,
    Asn1c,
    Erlang,
    Pycrate,
    /// The reference implementation of Fast Infoset, which needs no schema.
    Java,
}

impl Peer {
    pub(super) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Installs the peer if it is missing, and starts its driver for a type of `files`, which are
    /// the modules of `set`.
    pub(super) fn start(
        self,
        set: &str,
        files: &[PathBuf],
        type_name: &str,
        rules: [Rules; 2],
    ) -> Result<Process> {
        match self {
            Self::Asn1tools => {
                Process::start(python("asn1tools", "asn1tools")?.arg(type_name).args(files))
            }
            Self::Java => java(),
            Self::Asn1c => Process::start(&mut Command::new(build_asn1c(files, type_name)?)),
            Self::Erlang => erlang(set, files, type_name, rules),
            Self::Pycrate => pycrate(set, files, type_name),
        }
    }
}

pub(crate) fn driver(file: &str) -> PathBuf {
    project::root().join("xtask/peers").join(file)
}

/// The driver `<package>_peer.py`, for a package that provides `module`.
fn python(module: &str, package: &str) -> Result<Command> {
    if project::output(Command::new("python3").arg("-c").arg(format!("import {module}"))).is_err() {
        project::run(Command::new("python3").args(["-m", "pip", "install", package]))?;
    }
    let mut python = Command::new("python3");
    python.arg(driver(&format!("{package}_peer.py")));
    Ok(python)
}

/// The driver `FastInfosetPeer.java`. Its XML parser refuses to load anything external.
pub(super) fn java() -> Result<Process> {
    project::install_java()?;
    let options = ["-Djavax.xml.accessExternalDTD=", "-cp", project::FAST_INFOSET_JAR];
    Process::start(Command::new("java").args(options).arg(driver("FastInfosetPeer.java")))
}

fn pycrate(set: &str, files: &[PathBuf], type_name: &str) -> Result<Process> {
    let folder = cached(&format!("pycrate-{set}"), files, |folder| {
        project::output(python("pycrate_asn1rt", "pycrate")?.arg("compile").arg(folder).args(files))
    })?;
    Process::start(python("pycrate_asn1rt", "pycrate")?.arg("serve").arg(folder).arg(type_name))
}

fn erlang(set: &str, files: &[PathBuf], type_name: &str, rules: [Rules; 2]) -> Result<Process> {
    project::install("/usr/bin/erl", &["erlang-asn1"])?;
    let escript = || {
        let mut escript = Command::new("escript");
        escript.arg(driver("erlang_peer.escript"));
        escript
    };
    let [first, second] = rules.map(|rules| {
        cached(&format!("erlang-{set}-{rules}"), files, |folder| {
            project::output(escript().arg("compile").arg(folder).arg(rules.name()).args(files))
        })
    });
    Process::start(escript().args(["serve", type_name]).args([first?, second?]))
}

fn build_asn1c(files: &[PathBuf], type_name: &str) -> Result<PathBuf> {
    project::install("/usr/bin/asn1c", &["asn1c"])?;
    let driver = driver("asn1c_peer.c");
    let sources = [files, std::slice::from_ref(&driver)].concat();
    let folder = cached(&format!("asn1c-{type_name}"), &sources, |folder| {
        let options = ["-fcompound-names", "-fwide-types"];
        project::output(Command::new("asn1c").current_dir(folder).args(options).args(files))?;
        let mut code = project::list(folder)?;
        code.retain(|it| {
            it.extension().is_some_and(|it| it == "c") && !it.ends_with("converter-sample.c")
        });
        let pdu = format!("-DPDU=asn_DEF_{}", type_name.replace('-', "_"));
        let mut cc = Command::new("cc");
        cc.current_dir(folder).args(["-O0", "-w", "-std=gnu99", "-I.", &pdu, "-o", "peer"]);
        project::output(cc.arg(driver).args(code.iter().filter_map(|it| it.file_name())).arg("-lm"))
    })?;
    Ok(folder.join("peer"))
}

/// A scratch folder that `build` fills, unless it was filled from the same sources.
fn cached(
    name: &str,
    sources: &[PathBuf],
    build: impl FnOnce(&Path) -> Result<String>,
) -> Result<PathBuf> {
    let scratch = Scratch::new(name);
    let sources = sources.iter().map(|file| project::read(file)).collect::<Result<String>>()?;
    let folder = scratch.path("");
    if !project::read(&scratch.path("sources")).is_ok_and(|old| old == sources) {
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        build(&folder)?;
        scratch.write("sources", &sources)?;
    }
    Ok(folder)
}

/// A running driver.
pub(crate) struct Process {
    child: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Process {
    pub(crate) fn start(command: &mut Command) -> Result<Self> {
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = spawned.with_context(|| format!("cannot run {command:?}"))?;
        let (requests, answers) =
            child.stdin.take().zip(child.stdout.take()).context("no pipes")?;
        Ok(Self { child, requests, answers: BufReader::new(answers) })
    }

    /// The peer's conversion, or its reason to refuse. It is an error if the driver fails.
    pub(crate) fn convert(
        &mut self,
        from: impl Display,
        to: impl Display,
        input: &[u8],
    ) -> Result<Result<Vec<u8>, String>> {
        let mut request = format!("{from} {to} ");
        input.iter().try_for_each(|octet| write!(request, "{octet:02x}"))?;
        self.requests.write_all((request + "\n").as_bytes()).context("the peer has ended")?;
        let mut answer = String::new();
        self.answers.read_line(&mut answer)?;
        match answer.trim_end_matches(['\r', '\n']).split_once(' ') {
            Some(("ok", digits)) => {
                let octet = |pair| Ok(u8::from_str_radix(str::from_utf8(pair)?, 16)?);
                digits.as_bytes().chunks(2).map(octet).collect::<Result<_>>().map(Ok)
            }
            Some(("error", reason)) => Ok(Err(reason.to_owned())),
            _ => bail!("the peer has ended, or answers {answer:?}"),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
