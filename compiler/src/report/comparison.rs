//! A report on two versions of a schema.

use asn1c_rs_grammar::{FileId, Span};

use super::{Policy, Report, Severity, count_recoveries};
use crate::diagnostic::{Diagnostic, Recovery};

impl Report {
    /// Forgets the warnings, but for those about errors that have been got past.
    pub(crate) fn keep_only_flaws(&mut self) {
        self.diagnostics
            .retain(|it| it.recovery.is_some() || self.policy.severity(it) == Severity::Error);
    }

    /// The primary span of each finding is in the files of `new`, and the related ones in those of
    /// `old`. What the two reports themselves have to say comes first.
    pub(crate) fn comparing(
        old: Self,
        new: Self,
        mut found: Vec<Diagnostic>,
        policy: Policy,
    ) -> Self {
        let count = u32::try_from(new.sources.len()).unwrap_or(u32::MAX);
        // The built-in module has the greatest number, and keeps it.
        let shift = |span: &mut Span| span.file = FileId(span.file.0.saturating_add(count));
        let mut flaws = old.diagnostics;
        for label in found.iter_mut().chain(&mut flaws).flat_map(|it| &mut it.related) {
            shift(&mut label.span);
        }
        for flaw in &mut flaws {
            shift(&mut flaw.primary.span);
            if let Some(Recovery::SetAside(_, definitions)) = &mut flaw.recovery {
                definitions.iter_mut().for_each(shift);
            }
        }
        flaws.extend(new.diagnostics);
        let sources = new.sources.into_iter().chain(old.sources).collect();
        let mut report = Self::new(sources, found, policy);
        report.recoveries = count_recoveries(&flaws);
        report.diagnostics.splice(..0, flaws);
        report
    }
}
