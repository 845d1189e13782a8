//! `cargo xtask bench size`: the bytes that reading and writing one type add to a program.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::project::{self, Compiler};
use crate::scratch::Scratch;

const READING: &str = "Tiny DEFINITIONS AUTOMATIC TAGS ::= BEGIN
    Reading ::= SEQUENCE { id INTEGER (0..1000), valid BOOLEAN, name IA5String (SIZE (1..32)) }
END";

/// All of the manifest but the dependencies of one side, which follow it.
const MANIFEST: &str = r#"
package = { name = "size", edition = "2024" }
lib = { crate-type = ["cdylib"] }
profile.release = { opt-level = "z", lto = true, codegen-units = 1, panic = "abort" }
workspace = {}

[dependencies]
libc_alloc = "1"
"#;

const RASN: &str = r#"
lazy_static = { version = "1", features = ["spin_no_std"] }
rasn = { version = "0.30", default-features = false, features = ["bytes"] }
"#;

pub(super) fn run(compiler: &Compiler) -> Result<()> {
    project::install("/usr/bin/size", &["binutils"])?;
    let generator = Scratch::driver_with("rasn_types", "rasn-compiler = \"0.16\"")?.build()?;
    let runtime = toml::Value::from(project::root().join("runtime").to_string_lossy().as_ref());
    let runtime = format!(
        "asn1c-rs-runtime = {{ path = {runtime}, default-features = false, \
         features = [\"oer\", \"per\"] }}"
    );
    let empty = measure("", "", "Some(input.to_vec())")?;
    let row = |work: &str, modules: &Path, [our_type, their_type]: [&str; 2], rules: &str| {
        let types = compiler.compile_with(modules, &["--style", "2"])?;
        let read = format!("asn1c_rs_runtime::{rules}::from_slice::<{our_type}>(input).ok()?");
        let body = format!("asn1c_rs_runtime::{rules}::to_vec(&{read}).ok()");
        let ours = measure(&runtime, &types, &body)? - empty;

        let types = project::output(Command::new(&generator).args(project::list(modules)?))?;
        let read = format!("rasn::{rules}::decode::<{their_type}>(input).ok()?");
        let theirs =
            measure(RASN, &types, &format!("rasn::{rules}::encode(&{read}).ok()"))? - empty;

        let (rules, share) = (rules.to_uppercase(), ours as f64 / theirs as f64);
        println!("| {work}, {rules} | {ours} | {theirs} | {share:.2} |");
        anyhow::Ok(())
    };

    println!("| work | bytes | rasn's bytes | ours over rasn's |\n| --- | ---: | ---: | ---: |");
    let tiny = Scratch::new("tiny");
    tiny.write("tiny.asn", READING)?;
    for rules in ["der", "uper", "coer"] {
        row("three fields", &tiny.path(""), ["tiny::Reading"; 2], rules)?;
    }
    let cam = project::shared().join("corpus/modules/etsi-its-cam");
    row("ITS CAM", &cam, ["cam_pdu_descriptions::Cam", "cam_pdu_descriptions::CAM"], "uper")
}

/// The bytes of code and constants in a library of `types`, and of a function with this `body`.
fn measure(dependencies: &str, types: &str, body: &str) -> Result<u64> {
    let package = Scratch::new("size");
    package.write("Cargo.toml", &format!("{MANIFEST}{dependencies}"))?;
    package.add_driver_file("size", "lib")?;
    let work = format!("{types}\nfn recode(input: &[u8]) -> Option<Vec<u8>> {{ {body} }}");
    package.write("src/work.rs", &work)?;
    project::run(package.cargo().args(["build", "--quiet", "--release"]))?;

    let library = Scratch::built(&format!("release/{DLL_PREFIX}size{DLL_SUFFIX}"));
    let sections = project::output(Command::new("size").arg("-A").arg(library))?;
    let is_counted =
        |line: &&str| [".text", ".rodata", ".data"].iter().any(|it| line.starts_with(it));
    let bytes = |line: &str| line.split_whitespace().nth(1)?.parse::<u64>().ok();
    sections
        .lines()
        .filter(is_counted)
        .map(|line| bytes(line).context("a section has no size"))
        .sum()
}
