//! Generates the code under test: from the example modules, the test schemas, random modules, and
//! the ASN.1 in the manual.

mod damage;
mod random_modules;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use asn1c_rs::Builder;
use asn1c_rs::workbench::{Schema, Type};

const FLAWS: &[&str] =
    &["syntax", "undefined-name", "needs-broken", "macro-use", "unnamed-component"];

fn main() -> Result<(), Box<dyn Error>> {
    let output = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-env-changed=MODULE_SEED");
    let seed = env::var("MODULE_SEED").map_or(Ok(0), |seed| seed.parse())?;
    // Cargo would run this script again for an input that it has written, so these go in as text.
    let (random, random_file) = (random_modules::modules(seed), output.join("random.asn"));
    fs::write(&random_file, &random)?;
    let flawed = Builder::new().permissive(true).file("options/flawed/shop.asn");
    let flawed = flawed.source("damaged.asn", damage::damaged(&random, seed)).serde(true);
    // Under their codes, the warnings would reach everyone who builds the tests.
    FLAWS
        .iter()
        .fold(flawed, |builder, code| builder.allow(*code))
        .output("flawed.rs")
        .compile()?;
    let folders = [Path::new("../asn1-modules"), Path::new("schemas")];
    Builder::new().files(folders).source("random.asn", &random).output("schemas.rs").compile()?;
    let schema = Schema::load(folders.into_iter().chain([&*random_file]))?;
    let mut lists = type_list("each_type", "SCHEMAS", &schema.types());

    let files = ["../asn1-modules", "frozen/style-2.asn", "schemas/awkward.asn"].map(Path::new);
    let style_2 = Builder::new().style(2).files(files).source("random.asn", random).serde(true);
    style_2.allow("name-tie").output("style_2.rs").compile()?;
    let schema = Schema::load(files.into_iter().chain([&*random_file]))?;
    lists += &type_list("each_type_in_style_2", "STYLE_2_SCHEMAS", &schema.types_in_style(2));
    fs::write(output.join("types.rs"), lists)?;

    with_options()?;

    println!("cargo::rerun-if-changed=../docs");
    println!("cargo::rerun-if-changed=../README.md");
    let readme = fs::read_to_string("../README.md")?;
    Builder::new()
        .style(2)
        .source("README.md", String::from_iter(asn1_blocks(&readme)))
        .compile()?;
    let manual =
        Builder::new().style(2).source("manual.asn", manual_modules(Path::new("../docs"))?);
    Ok(manual.allow("unencodable-values").output("manual.rs").compile()?)
}

/// A macro called `name` that lists `types`, which are those of the constant `schemas`.
fn type_list(name: &str, schemas: &str, types: &[Type]) -> String {
    let types: String =
        types.iter().map(|ty| format!("{:?} {},\n", ty.name, ty.rust_path)).collect();
    format!(
        "/// Calls a macro with the name and the path of each type of [`{schemas}`].\n\
         #[macro_export]\nmacro_rules! {name} {{ ($call:ident) => {{ $call! {{\n{types}}} }}; }}\n"
    )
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
        let (whole, parts): (Vec<_>, Vec<_>) =
            asn1_blocks(&page).partition(|block| block.contains("DEFINITIONS"));
        modules.extend(whole);
        if !parts.is_empty() {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            let parts = parts.concat();
            modules += &format!("Page-{name} DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{parts}END\n");
        }
    }
    Ok(modules)
}

fn asn1_blocks(page: &str) -> impl Iterator<Item = &str> {
    page.split("```asn1\n").skip(1).filter_map(|rest| rest.split("```").next())
}
