//! Generates our code and rasn's from the published modules in the shared folder.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use rasn_compiler::prelude::{Compiler, RasnBackend};

fn main() -> Result<(), Box<dyn Error>> {
    let (shared, out) = (Path::new("../../../shared"), PathBuf::from(env::var("OUT_DIR")?));
    let cam = shared.join("corpus/modules/etsi-its-cam");
    let personnel = personnel(&fs::read_to_string(shared.join("vectors/cases/x690.toml"))?)?;
    fs::write(out.join("personnel.asn"), &personnel)?;
    asn1c_rs::Builder::new()
        .files([shared.join("corpus/modules/ietf-rfc5280"), shared.join("vectors/exer/cap")])
        .files([cam.as_path(), Path::new("awareness.asn")])
        .source("personnel.asn", &personnel)
        .compile()?;

    let mut rasn = Compiler::<RasnBackend, _>::new().add_asn_literal(personnel);
    for file in fs::read_dir(cam)? {
        rasn = rasn.add_asn_by_path(file?.path());
    }
    let generated = rasn.compile_to_string().map_err(|error| error.to_string())?.generated;
    Ok(fs::write(out.join("rasn.rs"), generated)?)
}

/// The personnel record of X.690 annex A, from its conformance case, and a list of them.
fn personnel(cases: &str) -> Result<String, &'static str> {
    let case = cases.split_once("name = 'personnel-record'").ok_or("no personnel record")?.1;
    let types = case.split("'''").nth(1).ok_or("the case has no module")?;
    Ok(format!(
        "Personnel DEFINITIONS ::= BEGIN{types}\nStaff ::= SEQUENCE OF PersonnelRecord\nEND\n"
    ))
}
