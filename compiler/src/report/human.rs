//! Diagnostics for people to read.

use std::collections::HashMap;
use std::fmt::{self, Display};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode};

use super::excerpt::Excerpts;
use super::{Report, Severity, printable, remedy};
use crate::diagnostic::Diagnostic;

/// How many diagnostics of one code are shown.
const MAX_SHOWN: usize = 1000;

/// Whether to use colour.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Style {
    Plain,
    #[cfg(feature = "cli")]
    Coloured,
}

impl Report {
    /// Each diagnostic with its excerpts and its remedy, and a blank line after it.
    pub(crate) fn human(&self, style: Style) -> impl Display {
        let theme = match style {
            Style::Plain => GraphicalTheme::unicode_nocolor(),
            #[cfg(feature = "cli")]
            Style::Coloured => GraphicalTheme::unicode(),
        };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_links(false)
            .with_wrap_lines(false)
            .with_context_lines(1);
        fmt::from_fn(move |f| {
            let mut counts = HashMap::new();
            self.diagnostics.iter().try_for_each(|diagnostic| {
                let code = diagnostic.code.name();
                match *counts.entry(code).and_modify(|count| *count += 1).or_insert(0) {
                    ..MAX_SHOWN => {}
                    MAX_SHOWN => {
                        return writeln!(f, "Only the first {MAX_SHOWN} of [{code}] are shown.\n");
                    }
                    _ => return Ok(()),
                }
                let severity = self.policy.severity(diagnostic);
                let excerpts = Excerpts::new(self, diagnostic);
                handler.render_report(f, &Shown { diagnostic, severity, excerpts })?;
                writeln!(f)
            })
        })
    }
}

/// A diagnostic as miette takes it.
#[derive(Debug)]
struct Shown<'a> {
    diagnostic: &'a Diagnostic,
    severity: Severity,
    excerpts: Excerpts,
}

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Diagnostic { code, message, .. } = self.diagnostic;
        write!(f, "{}[{}]: {}", self.severity.name(), code.name(), printable(message))
    }
}

impl std::error::Error for Shown<'_> {}

impl miette::Diagnostic for Shown<'_> {
    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(printable(remedy(self.diagnostic))))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.excerpts)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpts.labels()))
    }
}
