//! Every set of `corpus/modules` compiles, whole, to Rust in style 2 that builds without a warning.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use asn1c_rs_grammar::FileId;
use asn1c_rs_grammar::ast::{Assignment, AssignmentKind, Module, Type, TypeKind};

use super::outline::Outline;
use crate::project::{self, Compiler};
use crate::scratch::{self, Scratch};

/// How many lines of a set's complaint are shown.
const SHOWN_LINES: usize = 12;

pub(super) fn check(compiler: &Compiler, only: &str, is_brief: bool) -> Result<()> {
    let workspace = Scratch::new("corpus");
    let mut folders = project::corpus(only)?;
    // LTE RRC is of the same kind, and takes less than half the time.
    folders.retain(|folder| !(is_brief && folder.ends_with("3gpp-nr-rrc")));
    let outputs = project::in_parallel(&folders, |folder| generate(compiler, folder))?;
    let (mut members, mut failures, sets) = (Vec::new(), 0, folders.len());
    for (folder, output) in folders.iter().zip(outputs) {
        let name = folder.file_name().context("a set has no name")?.to_string_lossy();
        let package = format!("set-{}", name.replace('.', "-"));
        match output {
            Ok(rust) => {
                workspace.write(&format!("{package}/Cargo.toml"), &scratch::manifest(&package))?;
                workspace.write(&format!("{package}/src/schema.rs"), &rust)?;
                let library = "#![deny(warnings)]\ninclude!(\"schema.rs\");\n";
                workspace.write(&format!("{package}/src/lib.rs"), library)?;
                members.push(package);
            }
            Err(error) => {
                failures += 1;
                show(&name, format!("{error:#}").lines());
            }
        }
    }
    ensure!(!members.is_empty(), "no set compiles");
    println!("{} of {sets} sets compile whole", members.len());

    let manifest = format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n");
    workspace.write("Cargo.toml", &manifest)?;
    let arguments = ["check", "--quiet", "--workspace", "--keep-going", "--message-format=short"];
    let checked = workspace.cargo().args(arguments).output().context("cannot run Cargo")?;
    let complaints = String::from_utf8_lossy(&checked.stderr);
    for package in &members {
        let is_its = |line: &&str| line.split(['/', '\\']).next() == Some(package);
        show(package, complaints.lines().filter(is_its));
    }
    show("cargo", complaints.lines().filter(|line| !line.starts_with("set-")));
    ensure!(checked.status.success(), "`cargo check` fails in {}", workspace.path("").display());
    ensure!(failures == 0, "{failures} of {sets} sets do not compile whole");
    println!("all pass `cargo check` without a warning");
    Ok(())
}

fn show<'a>(heading: &str, lines: impl Iterator<Item = &'a str>) {
    lines.take(SHOWN_LINES).for_each(|line| println!("{heading}: {line}"));
}

/// The Rust for a set, if it has a type for each type assignment.
fn generate(compiler: &Compiler, folder: &Path) -> Result<String> {
    let rust = compiler.compile_with(folder, &["--style", "2"])?;
    let outline = Outline::of(&rust);
    let mut modules = Vec::new();
    for file in project::list(folder)? {
        let text = project::read(&file)?;
        let text = text.trim_start_matches('\u{FEFF}');
        modules.extend(asn1c_rs_grammar::parse(FileId(0), text).modules);
    }
    let classes = class_names(&modules);
    let mut missing = Vec::new();
    for module in &modules {
        for assignment in module.assignments.iter().filter(|it| defines_type(it, &classes)) {
            if outline.path(&module.name.text, &assignment.name.text).is_none() {
                missing.push(format!("{}.{}", module.name.text, assignment.name.text));
            }
        }
    }
    ensure!(missing.is_empty(), "the output lacks {}", missing.join(", "));
    Ok(rust)
}

/// Whether an assignment is of a type or a value set. It judges by the syntax alone, so that a
/// fault of the resolver cannot hide itself.
fn defines_type(assignment: &Assignment, classes: &HashSet<&str>) -> bool {
    let (AssignmentKind::Type(ty) | AssignmentKind::Set { governor: ty, .. }) = &assignment.kind
    else {
        return false;
    };
    assignment.parameters.is_empty() && !is_class(ty, classes)
}

/// The names of all classes, and of what is assigned one.
fn class_names(modules: &[Module]) -> HashSet<&str> {
    let mut classes = HashSet::from(["TYPE-IDENTIFIER", "ABSTRACT-SYNTAX"]);
    loop {
        let known = classes.len();
        for assignment in modules.iter().flat_map(|module| &module.assignments) {
            if matches!(&assignment.kind, AssignmentKind::Class(_))
                || matches!(&assignment.kind, AssignmentKind::Type(ty) if is_class(ty, &classes))
            {
                classes.insert(&assignment.name.text);
            }
        }
        if classes.len() == known {
            return classes;
        }
    }
}

fn is_class(ty: &Type, classes: &HashSet<&str>) -> bool {
    matches!(&ty.kind, TypeKind::Reference(it) if it.fields.is_empty() && classes.contains(it.name.text.as_str()))
}
