//! Turns ASN.1 names into distinct Rust identifiers.

use std::collections::{HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

/// A Rust naming convention.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    Type,
    Field,
    Constant,
}

/// Words that are keywords in some edition, and can be written as raw identifiers.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// Keywords that cannot.
const PATH_KEYWORDS: &[&str] = &["crate", "self", "Self", "super"];

impl Case {
    /// The name that `name` has unless another wants it too.
    pub(crate) fn apply(self, name: &str) -> String {
        let mut cased = match self {
            // Digits stay apart, so that `v1-2` does not read as twelve.
            Self::Type => {
                join_words(name, |before, after| before.is_ascii_digit() && after.is_ascii_digit())
            }
            Self::Field => name.to_snake_case(),
            Self::Constant => name.to_shouty_snake_case(),
        };
        cased.retain(|character| character.is_ascii_alphanumeric() || character == '_');
        if !cased.starts_with(|first: char| first.is_ascii_alphabetic()) {
            cased.insert(0, if self == Self::Field { 'n' } else { 'N' });
        }
        if PATH_KEYWORDS.contains(&cased.as_str()) {
            cased.push('_');
        }
        cased
    }
}

/// Capitalises the words of `name`, with an underscore for each hyphen that `keeps_apart` picks.
fn join_words(name: &str, keeps_apart: impl Fn(char, char) -> bool) -> String {
    let mut joined = String::new();
    for word in name.split(['-', '_']).map(ToUpperCamelCase::to_upper_camel_case) {
        if let (Some(before), Some(after)) = (joined.chars().next_back(), word.chars().next())
            && keeps_apart(before, after)
        {
            joined.push('_');
        }
        joined.push_str(&word);
    }
    joined
}

/// The identifiers of one Rust namespace.
#[derive(Clone, Default)]
pub(crate) struct Namespace {
    taken: HashSet<String>,
    /// The last number that each stem has been given.
    numbers: HashMap<String, usize>,
}

impl Namespace {
    pub(crate) fn reserving(names: &[&str]) -> Self {
        Self { taken: names.iter().map(|&name| name.to_owned()).collect(), ..Self::default() }
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Takes `wanted`, or else the first of `wanted_2`, `wanted_3` and so on that is free.
    pub(crate) fn take(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        let stem = wanted.trim_end_matches('_');
        while self.taken.contains(&name) {
            let number = self.numbers.entry(stem.to_owned()).and_modify(|it| *it += 1).or_insert(2);
            name = format!("{stem}_{number}");
        }
        self.taken.insert(name.clone());
        name
    }

    /// An identifier for each of `names`.
    ///
    /// Where several want the same one, that with the fewest hyphens has it, whatever their order.
    /// The others keep their hyphens as underscores (`dB-6` beside `dB6`), or else get a number.
    pub(crate) fn take_all<'n>(
        &mut self,
        case: Case,
        names: impl IntoIterator<Item = &'n str>,
    ) -> Vec<String> {
        let names: Vec<&str> = names.into_iter().collect();
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&index| (names[index].matches('-').count(), names[index]));
        let mut taken = vec![String::new(); names.len()];
        order.retain(|&index| {
            taken[index] = case.apply(names[index]);
            !self.taken.insert(taken[index].clone())
        });
        for index in order {
            let name = names[index];
            let spelled_out = case == Case::Type
                && name.contains('-')
                && name.starts_with(|first: char| first.is_ascii_alphabetic());
            let wanted = if spelled_out { join_words(name, |_, _| true) } else { case.apply(name) };
            taken[index] = self.take(wanted);
        }
        taken
    }

    /// As [`Self::take_all`], as tokens.
    pub(crate) fn idents<'n>(
        mut self,
        case: Case,
        names: impl IntoIterator<Item = &'n str>,
    ) -> Vec<Ident> {
        self.take_all(case, names).iter().map(|name| ident(name)).collect()
    }
}

/// The token for a name that a [`Namespace`] gave.
pub(crate) fn ident(name: &str) -> Ident {
    if KEYWORDS.contains(&name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_cased_and_distinct_in_any_order() {
        let table: &[(Case, &[&str], &[&str])] = &[
            (Case::Type, &["ECGI-List", "ECGIList"], &["Ecgi_List", "EcgiList"]),
            (Case::Type, &["dB-6", "dB6", "v1-2", "v12"], &["DB_6", "DB6", "V1_2", "V12"]),
            (Case::Type, &["ID", "Id", "Self"], &["Id", "Id_2", "Self_"]),
            (Case::Field, &["a-b", "aB", "self", "type"], &["a_b_2", "a_b", "self_", "type"]),
            (Case::Constant, &["id-ce-keyUsage"], &["ID_CE_KEY_USAGE"]),
        ];
        for (case, names, expected) in table {
            let forwards = Namespace::default().take_all(*case, names.iter().copied());
            let mut backwards = Namespace::default().take_all(*case, names.iter().rev().copied());
            backwards.reverse();
            assert_eq!(forwards, *expected);
            assert_eq!(backwards, *expected);
        }
    }
}
