//! `cargo xtask bench traffic`: real NGAP and NR RRC messages, beside rasn and hampi.
//!
//! Each side's code for each protocol is a crate of its own. So it is built once, and one that
//! does not build leaves the others to run.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use asn1c_rs::workbench::Schema;
use asn1c_rs_runtime::Rules;
use heck::ToUpperCamelCase;

use super::reduce::{Assignments, words};
use crate::messages::Message;
use crate::project::{self, Compiler};
use crate::scratch::{self, Scratch};

struct Protocol {
    name: &'static str,
    set: &'static str,
    rules: Rules,
    /// Assignments that replace the published ones.
    narrowed: &'static [&'static str],
}

const PROTOCOLS: [Protocol; 2] = [
    Protocol {
        name: "NGAP",
        set: "3gpp-ngap",
        rules: Rules::Aper,
        narrowed: &["NGAP-ELEMENTARY-PROCEDURES NGAP-ELEMENTARY-PROCEDURE ::= {
            aMFConfigurationUpdate | downlinkNASTransport | initialContextSetup | initialUEMessage |
            nGSetup | pDUSessionResourceSetup | uEContextRelease | uplinkNASTransport, ... }"],
    },
    Protocol { name: "NR RRC", set: "3gpp-nr-rrc", rules: Rules::Uper, narrowed: &[] },
];

/// Each has a driver, `traffic_<side>.rs`.
const SIDES: [&str; 3] = ["ours", "hampi", "rasn"];

/// Every crate has all of these, so that Cargo builds each with one set of features.
const CODECS: &str = r#"asn1-codecs = "0.7.2"
asn1_codecs_derive = "0.7.2"
bitvec = "1"
log = "0.4"
memchr = { version = "2", default-features = false, features = ["std"] }
rasn = "0.30"
"#;

const GENERATORS: &str = r#"[package]
name = "traffic_generate"
edition = "2024"

[dependencies]
asn1-compiler = "0.7.2"
rasn-compiler = "0.16"

[workspace]
"#;

pub(super) fn run(compiler: &Compiler) -> Result<()> {
    let generators = Scratch::new("traffic_generate");
    generators.write("Cargo.toml", GENERATORS)?;
    generators.add_driver_file("traffic_generate", "main")?;
    let bench = Bench { compiler, generators: generators.build()? };

    let (all, mut dependencies, mut protocols) = (Message::all()?, String::new(), String::new());
    for protocol in &PROTOCOLS {
        let messages: Vec<_> = all.iter().filter(|message| message.set == protocol.set).collect();
        let roots: BTreeSet<_> = messages.iter().map(|it| it.type_name.as_str()).collect();
        let roots = Vec::from_iter(roots);
        let module = reduced_module(protocol, &roots, &messages)?;
        let mut sides = String::new();
        for side in SIDES {
            let name = format!("{side}_{}", protocol.rules);
            match bench.build(&name, side, protocol.rules, &module, &roots) {
                Ok(()) => {
                    writeln!(dependencies, "{name} = {{ path = \"../{name}\" }}")?;
                    write!(sides, "({side:?}, {name}::prepare),")?;
                }
                Err(error) if side == "ours" => return Err(error),
                Err(error) => println!("{side} runs no {} message: {error:#}", protocol.name),
            }
        }
        let messages: String = (messages.iter())
            .map(|it| format!("({}, {:?}, &{:?}),", it.line, it.type_name, it.octets))
            .collect();
        writeln!(protocols, "({:?}, &[{messages}], &[{sides}]),", protocol.name)?;
    }

    let timer = member("traffic", &dependencies)?;
    timer.add_driver_file("traffic", "main")?;
    let contest = project::read(&project::root().join("tests/bench/src/contest.rs"))?;
    timer.write("src/contest.rs", &contest)?;
    timer.write("src/protocols.rs", &format!("&[{protocols}]"))?;
    project::run(timer.cargo().args(["run", "--quiet", "--release"]))
}

/// A package in the workspace of this benchmark.
fn member(name: &str, dependencies: &str) -> Result<Scratch> {
    let workspace = "[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n";
    Scratch::new("traffic").write("Cargo.toml", workspace)?;
    let member = Scratch::new(&format!("traffic/crates/{name}"));
    // A change to the runtime must not have the peers built again.
    let head = match name.starts_with("ours") {
        true => scratch::manifest(name),
        false => format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[dependencies]\n"),
    };
    member.write("Cargo.toml", &(head + CODECS + dependencies))?;
    Ok(member)
}

/// Writes the one file that all sides compile, and checks that it gives the messages the values
/// that the uncut types do.
fn reduced_module(protocol: &Protocol, roots: &[&str], messages: &[&Message]) -> Result<PathBuf> {
    let scratch = Scratch::new("traffic");
    let mut assignments =
        Assignments::read(&project::shared().join("corpus/modules").join(protocol.set))?;
    let uncut = assignments.modules(roots, |_| true);
    let values = values_in(&scratch.write("uncut.asn", &uncut)?, messages)?;
    let used: BTreeSet<_> = words(&values).collect();
    protocol.narrowed.iter().for_each(|text| assignments.replace(text));
    let module = assignments.modules(roots, |name| used.contains(name));
    let module = scratch.write(&format!("{}.asn", protocol.set), &module)?;
    ensure!(values_in(&module, messages)? == values, "the cut changes a message");
    Ok(module)
}

/// The messages in JER.
fn values_in(module: &Path, messages: &[&Message]) -> Result<String> {
    let schema = Schema::load([module])?;
    let (mut bench, types, mut json) = (schema.workbench(), schema.types(), Vec::new());
    for message in messages {
        let ty = message.type_in(&types)?;
        let value = bench.decode(ty, message.rules, &message.octets)?;
        json.extend(bench.encode(ty, Rules::Jer, &value)?);
    }
    Ok(String::from_utf8(json)?)
}

struct Bench<'a> {
    compiler: &'a Compiler,
    /// The program that runs the peers' compilers.
    generators: PathBuf,
}

impl Bench<'_> {
    /// Makes and builds the crate `name`, of one side's code for `module`.
    fn build(
        &self,
        name: &str,
        side: &str,
        rules: Rules,
        module: &Path,
        roots: &[&str],
    ) -> Result<()> {
        let scratch = member(name, "")?;
        scratch.add_driver_file("traffic_side", "lib")?;
        scratch.add_driver_file(&format!("traffic_{side}"), "codec")?;
        let text = project::read(module)?;
        if side == "ours" {
            let code = self.compiler.compile_with(module, &["--style", "2"])?;
            scratch.write("src/schema.rs", &code)?;
        } else if scratch.read("module.asn").as_ref() != Some(&text) {
            // The order of a peer's output may change from run to run, and would have it rebuilt.
            let mut generate = Command::new(&self.generators);
            generate.args([side, &rules.to_string()]).arg(scratch.path("src/schema.rs"));
            run_logged(&scratch, "its compiler", generate.arg(module))?;
            scratch.write("module.asn", &text)?;
        }

        let types: String =
            roots.iter().map(|root| format!(", {root:?} => {}", rust_name(side, root))).collect();
        let mut types = format!("messages!({rules}{types});");
        if (side, rules) == ("rasn", Rules::Aper) {
            scratch.add_driver_file("traffic_rasn_ngap", "ngap")?;
            types = r#"include!("ngap.rs");"#.to_owned();
        }
        for rest in project::read(&scratch.path("src/schema.rs"))?.split("pub mod ").skip(1) {
            write!(types, "use {}::*;", rest.split_whitespace().next().unwrap_or_default())?;
        }
        scratch.write("src/types.rs", &types)?;
        let mut build = scratch.cargo();
        build.args(["build", "--quiet", "--release", "--message-format=short"]);
        run_logged(&scratch, "the build of its output", &mut build)
    }
}

fn rust_name(side: &str, name: &str) -> String {
    match side {
        "ours" => name.to_upper_camel_case(),
        "hampi" => name.replace('-', "_"),
        _ => name.replace('-', ""),
    }
}

/// Runs a step. If that fails, the error has its first complaint, and a file has them all.
fn run_logged(scratch: &Scratch, step: &str, command: &mut Command) -> Result<()> {
    let output = command.output()?;
    let complaints = String::from_utf8_lossy(&output.stderr);
    let log = scratch.write("log.txt", &complaints)?;
    let is_error = |line: &&str| line.starts_with("Error") || line.contains("error");
    let first = complaints.lines().find(is_error).unwrap_or(&complaints);
    ensure!(output.status.success(), "{step} fails with `{first:.200}`; see {}", log.display());
    Ok(())
}
