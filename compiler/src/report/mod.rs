//! The diagnostics of one compilation: their order, their severity and their renderings.

#[cfg(feature = "cli")]
mod comparison;
mod excerpt;
mod human;
#[cfg(feature = "cli")]
mod machine;
mod policy;
mod suggest;

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

use asn1c_rs_grammar::Span;

pub(crate) use self::human::Style;
pub(crate) use self::policy::Policy;
pub(crate) use self::suggest::did_you_mean;
use crate::diagnostic::{Diagnostic, Recovery};
use crate::source::{Position, Source};

/// What a finding amounts to under a [`Policy`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// Distinct diagnostics in the order of file names and offsets, with the sources that they cite.
#[derive(Debug)]
pub(crate) struct Report {
    sources: Vec<Source>,
    diagnostics: Vec<Diagnostic>,
    policy: Policy,
    /// What [`Self::recoveries`] gives. It outlasts the warnings that it counts.
    recoveries: Option<String>,
}

impl Report {
    pub(crate) fn new(sources: Vec<Source>, found: Vec<Diagnostic>, policy: Policy) -> Self {
        let mut report = Self { sources, diagnostics: Vec::new(), policy, recoveries: None };
        report.add(found);
        report.recoveries =
            count_recoveries(&report.diagnostics).filter(|_| report.policy.permissive);
        report
    }

    /// Adds those of `found` that the policy does not silence.
    pub(crate) fn add(&mut self, found: Vec<Diagnostic>) {
        let mut seen = HashSet::new();
        let distinct = (found.iter())
            .filter(|it| !self.policy.allows(it))
            .filter(|it| seen.insert((it.code, it.primary.span, &it.message)))
            .map(|it| self.policy.worded(it.clone()));
        let mut all = std::mem::take(&mut self.diagnostics);
        all.extend(distinct);
        all.sort_by_key(|it| {
            let span = it.primary.span;
            (self.source(span).map(|source| &source.name), span, it.code)
        });
        self.diagnostics = all;
    }

    /// As `2 flaws repaired, 1 definition set aside`, if a permissive policy has accepted any.
    pub(crate) fn recoveries(&self) -> Option<&str> {
        self.recoveries.as_deref()
    }

    pub(crate) fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// A report on a text that is no part of the schema. Its file follows those of the schema.
    #[cfg(feature = "cli")]
    pub(crate) fn about(
        &self,
        name: &str,
        text: crate::source::SourceText,
        found: Vec<Diagnostic>,
    ) -> Self {
        // A report only quotes its sources, so they need no syntax.
        let quoted = |name: &str, text| Source {
            name: name.to_owned(),
            text,
            parsed: asn1c_rs_grammar::parse(Span::default().file, ""),
            set_aside: Default::default(),
        };
        let schema = self.sources.iter().map(|it| quoted(&it.name, it.text.clone()));
        Self::new(schema.chain([quoted(name, text)]).collect(), found, Policy::default())
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.count(Severity::Error) > 0
    }

    /// Forgets the warnings, where they would bury the errors or are not the user's present concern.
    pub(crate) fn drop_warnings(&mut self) {
        self.diagnostics.retain(|it| self.policy.severity(it) == Severity::Error);
    }

    /// As `2 errors and 1 warning`; empty if there is neither.
    pub(crate) fn summary(&self) -> String {
        let phrase = |severity: Severity| match self.count(severity) {
            0 => None,
            1 => Some(format!("1 {}", severity.name())),
            count => Some(format!("{count} {}s", severity.name())),
        };
        let phrases: Vec<_> =
            [Severity::Error, Severity::Warning].into_iter().filter_map(phrase).collect();
        phrases.join(" and ")
    }

    /// One line for each code among the warnings: its first occurrence, and a count of the others.
    pub(crate) fn terse_warnings(&self) -> Vec<String> {
        let warnings = || self.with_severity(Severity::Warning);
        let mut seen = HashSet::new();
        let line = |first: &Diagnostic| {
            let more = match warnings().filter(|it| it.code == first.code).count() - 1 {
                0 => String::new(),
                others => format!(", and {others} more"),
            };
            let place = self.place(first.primary.span);
            printable(&format!("{place}: {} [{}{more}]", first.message, first.code.name()))
        };
        warnings().filter(|it| seen.insert(it.code)).map(line).collect()
    }

    /// The file and line where `span` starts.
    #[cfg(feature = "cli")]
    pub(crate) fn line_of(&self, span: Span) -> String {
        let Place { file, start, .. } = self.place(span);
        format!("{file}:{}", start.line + 1)
    }

    /// The text of `span`, on one line.
    #[cfg(feature = "cli")]
    pub(crate) fn text(&self, span: Span) -> String {
        let file = self.source(span).map_or(crate::resolve::BUILT_IN_TEXT, |it| it.text.as_str());
        span.text(file).lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    fn with_severity(&self, severity: Severity) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(move |it| self.policy.severity(it) == severity)
    }

    fn count(&self, severity: Severity) -> usize {
        self.with_severity(severity).count()
    }

    /// `None` for a span in the built-in module.
    fn source(&self, span: Span) -> Option<&Source> {
        self.sources.get(span.file.0 as usize)
    }

    fn place(&self, span: Span) -> Place<'_> {
        let origin = Position { line: 0, column: 0 };
        let Range { start, end } = span.range();
        match self.source(span) {
            Some(Source { name, text, .. }) => {
                Place { file: name, start: text.position(start), end: text.position(end) }
            }
            None => Place { file: "<built-in>", start: origin, end: origin },
        }
    }
}

/// A span as people and editors name it.
struct Place<'a> {
    file: &'a str,
    start: Position,
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "machine formats show it"))]
    end: Position,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.start.line + 1, self.start.column + 1)
    }
}

fn count_recoveries(diagnostics: &[Diagnostic]) -> Option<String> {
    let (mut repaired, mut skipped, mut set_aside) = (0, 0, HashSet::<_>::new());
    for recovery in diagnostics.iter().filter_map(|it| it.recovery.as_ref()) {
        match recovery {
            Recovery::Repaired(_) => repaired += 1,
            Recovery::SetAside(_, definitions) => set_aside.extend(definitions.iter().copied()),
            Recovery::Skipped => skipped += 1,
        }
    }
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let (flaws, definitions) = (counted(repaired, "flaw"), counted(set_aside.len(), "definition"));
    let mut summary = format!("{flaws} repaired, {definitions} set aside");
    if skipped != 0 {
        summary += &format!(", {} of text skipped", counted(skipped, "piece"));
    }
    diagnostics.iter().any(|it| it.recovery.is_some()).then_some(summary)
}

fn remedy(diagnostic: &Diagnostic) -> &str {
    diagnostic.help.as_deref().unwrap_or(diagnostic.code.remedy())
}

/// `text` on one line, with nothing that a terminal would obey or that would reorder the line.
pub(crate) fn printable(text: &str) -> String {
    let replace = |character: char| match character {
        '\t' => character,
        '\n' | '\x0B' | '\x0C' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}
