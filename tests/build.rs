//! Generates the code under test: from the example modules, the test schemas, and the ASN.1 in the
//! manual.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use asn1c_rs::Builder;
use asn1c_rs::workbench::Schema;

fn main() -> Result<(), Box<dyn Error>> {
    let (schemas, output) = (["../asn1-modules", "schemas"], PathBuf::from(env::var("OUT_DIR")?));
    Builder::new().files(schemas).output("schemas.rs").compile()?;
    let types = Schema::load(schemas)?.types().into_iter();
    let types: String = types.map(|ty| format!("{:?} {},\n", ty.name, ty.rust_path)).collect();
    fs::write(output.join("types.rs"), format!("types! {{\n{types}}}\n"))?;

    with_options()?;

    let manual = output.join("manual.asn");
    let modules = manual_modules(Path::new("../docs"))?;
    if fs::read_to_string(&manual).ok().as_ref() != Some(&modules) {
        fs::write(&manual, modules)?;
    }
    println!("cargo::rerun-if-changed=../docs");
    fs::write(
        manual.with_extension("rs"),
        Builder::new().file(&manual).allow("unencodable-values").generate()?,
    )?;
    Ok(())
}

/// A library for this crate, and a client of it for the tests, which are another crate.
fn with_options() -> Result<(), asn1c_rs::Error> {
    Builder::new()
        .files(["options/library.asn", "schemas/awkward.asn"])
        .serde(true)
        .derive("Library.Release", "PartialOrd, Ord, Default, Clone")
        .attribute("Library.Release.stage", r#"#[serde(rename_all = "lowercase")]"#)
        .field_attribute("Library.Release.stage.draft", "#[default]")
        .field_attribute("Library.Release.major", r#"#[serde(rename = "v")]"#)
        .keep_bytes("Library.Permit.body")
        .keep_bytes("Stamp.first")
        .keep_bytes("Stamp.second")
        .output("library.rs")
        .compile()?;
    Builder::new()
        .file("options")
        .extern_module("Library", "asn1c_rs_tests::options")
        .root("Client.Request")
        .output("client.rs")
        .compile()
}

/// The `asn1` code blocks of each page. Those that are not whole modules make up one module for
/// their page: `xer.md` gives `Page-Xer`.
fn manual_modules(folder: &Path) -> Result<String, Box<dyn Error>> {
    let mut modules = String::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let page = fs::read_to_string(&path)?;
        let blocks = page.split("```asn1\n").skip(1).filter_map(|rest| rest.split("```").next());
        let (whole, parts): (Vec<_>, Vec<_>) =
            blocks.partition(|block| block.contains("DEFINITIONS"));
        modules.extend(whole);
        if !parts.is_empty() {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            let parts = parts.concat();
            modules += &format!("Page-{name} DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{parts}END\n");
        }
    }
    Ok(modules)
}
