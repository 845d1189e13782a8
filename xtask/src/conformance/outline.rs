//! The types that a file of generated Rust declares, by their ASN.1 names.

use std::collections::HashMap;

/// For each name of a module and of a type in it, the type's Rust path.
pub(super) struct Outline(HashMap<(String, String), String>);

impl Outline {
    /// Goes by the indentation of formatted code. Parsing the corpus's output with syn takes
    /// minutes in a debug build, and rustc reads it afterwards anyway.
    pub(super) fn of(rust: &str) -> Self {
        const TYPES: [&str; 3] = ["    pub struct ", "    pub enum ", "    pub type "];
        let mut paths = HashMap::new();
        let (mut module, mut module_name, mut alias) = ("", "", None);
        for line in rust.lines() {
            if let Some(name) = doc_alias(line) {
                alias = Some(name);
            } else if let Some(ident) = ident_after(line, "pub mod ") {
                (module, module_name) = (ident, asn1_name(alias.take(), ident));
            } else if let Some(ident) = TYPES.iter().find_map(|it| ident_after(line, it)) {
                let key = (letters(module_name), asn1_name(alias.take(), ident).to_owned());
                paths.entry(key).or_insert_with(|| format!("{module}::{ident}"));
            } else if line.starts_with("    pub ") || line == "    }" {
                // The alias was a constant's, a field's or a variant's.
                alias = None;
            }
        }
        Self(paths)
    }

    /// The Rust path of the type `name` of `module`.
    pub(super) fn path(&self, module: &str, name: &str) -> Option<String> {
        self.0.get(&(letters(module), name.to_owned())).cloned()
    }
}

/// The name in `#[doc(alias = "Name")]`, which has a line of its own if it is long.
fn doc_alias(line: &str) -> Option<&str> {
    line.trim_start().trim_start_matches("#[doc(").strip_prefix("alias = \"")?.split('"').next()
}

fn ident_after<'a>(line: &'a str, keywords: &str) -> Option<&'a str> {
    line.strip_prefix(keywords)?.split([' ', '(', ';', '<']).next()
}

fn asn1_name<'a>(alias: Option<&'a str>, ident: &'a str) -> &'a str {
    alias.unwrap_or(ident.trim_start_matches("r#"))
}

/// A module's name without what the styles spell differently: its case, and where its words part.
fn letters(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|it| it.to_ascii_lowercase()).collect()
}
