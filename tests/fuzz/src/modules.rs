//! The target for the parser, the resolver and the generator.

use std::fs;

use asn1c_rs::Builder;
use fastrand::Rng;

use crate::Target;
use crate::findings::Finding;
use crate::tokens::Dictionary;

pub struct Modules {
    /// All of the project's ASN.1.
    text: String,
    dictionary: Dictionary,
}

impl Modules {
    pub fn new() -> Self {
        let paths = crate::schemas().into_iter().chain([crate::in_tests("fuzz/seeds.asn")]);
        let files = paths.flat_map(|path| {
            let inside = fs::read_dir(&path).into_iter().flatten();
            inside.map(|entry| entry.unwrap().path()).chain([path])
        });
        let text: String = files.filter_map(|file| fs::read_to_string(file).ok()).collect();
        let mut dictionary = Dictionary::default();
        dictionary.add_lines(include_str!("../dictionaries/values.txt"));
        dictionary.add_literals(include_str!("../schema.asn"));
        dictionary.add_keywords(&text);
        Self { text, dictionary }
    }

    fn paragraphs(&self) -> Vec<&str> {
        self.text
            .split("\n\n")
            .filter(|it| it.contains("::=") && !it.contains("DEFINITIONS"))
            .collect()
    }
}

impl Target for Modules {
    /// Each module, and a small one for each paragraph.
    fn seeds(&mut self) -> Vec<Vec<u8>> {
        let small = self.paragraphs().into_iter().map(|paragraph| {
            format!("M DEFINITIONS XER INSTRUCTIONS AUTOMATIC TAGS ::= BEGIN\n{paragraph}\nEND\n")
        });
        let whole = self.text.split_inclusive("\nEND\n").map(str::to_owned);
        small.chain(whole).map(String::into_bytes).collect()
    }

    fn mutate(&mut self, input: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
        if rng.u8(..8) > 0 {
            return Some(self.dictionary.edit_tokens(input, rng));
        }
        let (before, after) = str::from_utf8(input).ok()?.rsplit_once("\nEND")?;
        Some(format!("{before}\n{}\nEND{after}", rng.choice(self.paragraphs())?).into_bytes())
    }

    /// A module becomes Rust that parses, or gets a proper error, with `permissive` as without it.
    /// That accepts whatever is accepted without it.
    fn judge(&mut self, input: &[u8]) -> Result<(), Finding> {
        let Ok(text) = str::from_utf8(input) else { return Ok(()) };
        let broken = |law: &str, detail: &str| {
            Err(Finding { kind: law.to_owned(), detail: format!("{text}\n{detail}") })
        };
        let mut accepted = None;
        for is_permissive in [false, true] {
            match Builder::new().source("fuzz.asn", text).permissive(is_permissive).generate() {
                Ok(rust) if accepted.as_ref() == Some(&rust) => {}
                Ok(rust) if rust.contains("compile_error!") || rust.contains("compile_error !") => {
                    return broken("the Rust holds an error", &rust);
                }
                Ok(rust) => match syn::parse_file(&rust) {
                    Ok(_) => accepted = Some(rust),
                    Err(error) => {
                        return broken("the Rust does not parse", &format!("{error}\n{rust}"));
                    }
                },
                Err(error) => {
                    let message = error.to_string();
                    if accepted.is_some() {
                        return broken("only permissive refuses", &message);
                    } else if !error.is_invalid_input() {
                        return broken("an error does not blame the input", &message);
                    } else if message.contains(|it: char| it.is_control() && it != '\n') {
                        return broken("an error has a control character", &message);
                    }
                }
            }
        }
        Ok(())
    }
}
