//! Tests of the parser through its public interface.

mod comments;
mod errors;
mod fragments;
mod limits;
mod notation;
mod repairs;

use std::fmt::Debug;

use asn1c_rs_grammar::{FileId, Parsed, ast::Module, parse};

fn in_module(body: &str) -> String {
    format!("M DEFINITIONS ::= BEGIN\n{body}\nEND")
}

fn parse_body(body: &str) -> Parsed {
    parse(FileId(0), &in_module(body))
}

#[track_caller]
fn sound_module(text: &str) -> Module {
    let mut parsed = parse(FileId(0), text);
    assert_eq!(parsed.errors, [], "in {text}");
    parsed.modules.remove(0)
}

fn assignment_names(module: &Module) -> Vec<&str> {
    module.assignments.iter().map(|assignment| assignment.name.text.as_str()).collect()
}

/// A node's `Debug` form without its spans, empty fields and wrappers around names.
fn shape(node: &impl Debug) -> String {
    let pretty = format!("{node:#?}");
    let is_noise = |line: &&str| {
        line.starts_with("span: ")
            || [": None,", ": [],", ": false,"].iter().any(|end| line.ends_with(end))
    };
    let mut flat: String = pretty.lines().map(str::trim).filter(|line| !is_noise(line)).collect();
    flat = flat.replace(",)", ")").replace(",}", "}").replace(",]", "]").replace("kind: ", "");
    for wrapper in ["Name {text: ", "Text {text: "] {
        while let Some(start) = flat.find(wrapper) {
            let end = start + flat[start..].find("\"}").unwrap();
            flat.replace_range(end + 1..end + 2, "");
            flat.replace_range(start..start + wrapper.len(), "");
        }
    }
    flat
}
