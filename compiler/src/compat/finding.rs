//! What a comparison finds, each change once.

use std::collections::HashMap;

use asn1c_rs_grammar::Span;

use super::node::Pair;
use super::rules::RuleSet;
use crate::diagnostic::{Code, Diagnostic, Level};

/// A difference between the versions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Change {
    code: Code,
    /// In the old version and in the new.
    spans: [Span; 2],
    /// What follows the path in the message.
    predicate: String,
    help: Option<&'static str>,
}

impl Change {
    pub(super) fn new(code: Code, spans: [Span; 2], predicate: impl Into<String>) -> Self {
        Self { code, spans, predicate: predicate.into(), help: None }
    }

    /// Gives a remedy more exact than the code's own.
    pub(super) fn help(self, help: &'static str) -> Self {
        Self { help: Some(help), ..self }
    }
}

/// The changes that matter to the rules asked about.
pub(super) struct Findings {
    asked: RuleSet,
    /// Each change with the first path that led to it, and the rules that it matters to.
    found: Vec<(Change, String, RuleSet)>,
    places: HashMap<Change, usize>,
}

impl Findings {
    pub(super) fn new(asked: RuleSet) -> Self {
        Self { asked, found: Vec::new(), places: HashMap::new() }
    }

    /// Records a change at `pair` that matters to `rules`. Returns whether any of them is asked about.
    pub(super) fn add(&mut self, pair: &Pair, rules: RuleSet, change: Change) -> bool {
        let rules = pair.encoded_by.map_or(rules, |inner| RuleSet::ALL.when(rules.contains(inner)));
        self.add_at(&pair.path, rules, change)
    }

    /// As [`Self::add`], for a change that also lets new peers send what old ones refuse. That is a
    /// warning where nothing breaks.
    pub(super) fn add_widening(&mut self, pair: &Pair, rules: RuleSet, change: Change) {
        if !self.add(pair, rules, change.clone()) {
            self.add(pair, RuleSet::ALL, Change { code: Code::NewValues, help: None, ..change });
        }
    }

    pub(super) fn add_at(&mut self, path: &str, rules: RuleSet, change: Change) -> bool {
        let rules = rules & self.asked;
        if rules.is_empty() {
            return false;
        }
        let place = *self.places.entry(change.clone()).or_insert(self.found.len());
        match self.found.get_mut(place) {
            Some((_, _, known)) => *known |= rules,
            None => self.found.push((change, path.to_owned(), rules)),
        }
        true
    }

    /// The primary span of each is in the new version, and the related one in the old.
    pub(super) fn into_diagnostics(self) -> Vec<Diagnostic> {
        let diagnostic = |(change, path, rules): (Change, String, RuleSet)| {
            let Change { code, spans: [old, new], predicate, help } = change;
            let effect = match (code, code.level()) {
                (Code::NewValues, _) => "old peers refuse the new values in",
                (Code::Unproven, _) | (_, Level::Warning) => "this may break",
                _ => "this breaks",
            };
            let message = format!("`{path}` {predicate}: {effect} {rules}");
            let mut diagnostic = Diagnostic::new(code, message, new, "in the new version")
                .related(old, "in the old version");
            diagnostic.help = help.map(str::to_owned);
            diagnostic.rules = rules.iter().collect();
            diagnostic
        };
        self.found.into_iter().map(diagnostic).collect()
    }
}

/// For a change that moves many components or items, and is reported at the first of `count`.
pub(super) fn and_others(count: usize) -> String {
    match count {
        0 | 1 => String::new(),
        2 => ", and 1 more changes likewise".to_owned(),
        _ => format!(", and {} more change likewise", count - 1),
    }
}
