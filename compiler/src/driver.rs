//! Runs the front end: from inputs to a schema and a report.

use std::path::PathBuf;

use asn1c_rs_grammar::Span;

use crate::diagnostic::Diagnostic;
use crate::model::Schema;
use crate::report::{Policy, Report};
use crate::resolve::{Blame, Resolution};
use crate::source::{self, Inputs, Source};
use crate::{Error, resolve};

/// How often the modules may be resolved. Each round sets aside what needed the last round's.
const MAX_ROUNDS: usize = 50;

/// What the front end makes of its inputs.
pub(crate) struct Analysis {
    /// `None` if the report has errors.
    pub(crate) schema: Option<Schema>,
    pub(crate) report: Report,
}

/// Loads and resolves `inputs`, and adds each file and folder that it reads to `read`.
///
/// Call it, and use and drop its result, within [`on_large_stack`](crate::threads::on_large_stack).
pub(crate) fn analyse(
    inputs: &Inputs,
    policy: Policy,
    read: &mut Vec<PathBuf>,
) -> Result<Analysis, Error> {
    policy.validate()?;
    let mut sources = source::load(inputs, read)?;
    // The errors for which something has been set aside.
    let mut diagnostics = Vec::new();
    let mut round = 1;
    let schema = loop {
        let (schema, found, spans) = resolve_once(&sources, round < MAX_ROUNDS);
        if spans.is_empty() || !policy.permissive {
            diagnostics.extend(found);
            break schema;
        }
        for span in spans {
            sources[span.file.0 as usize].set_aside.add(span);
        }
        // The next round finds the others again.
        diagnostics.extend(
            found.into_iter().filter(|it| it.recovery.is_some() && is_set_aside(&sources, it)),
        );
        round += 1;
    };
    let report = Report::new(sources, diagnostics, policy);
    Ok(Analysis { schema: (!report.has_errors()).then_some(schema), report })
}

/// Resolves `sources`, and gives the text to set aside too. There is none unless that `may_go_on`
/// and gets past every error; each error then says so.
fn resolve_once(sources: &[Source], may_go_on: bool) -> (Schema, Vec<Diagnostic>, Vec<Span>) {
    let inputs: Vec<_> = sources.iter().map(Source::input).collect();
    let Resolution { schema, mut diagnostics, rows } = resolve::resolve(&inputs);
    diagnostics.extend(source::diagnostics(sources).filter(|it| !is_set_aside(sources, it)));
    let blame = Blame { inputs: &inputs, rows: &rows };
    let errors = diagnostics.iter().filter(|it| it.is_fatal());
    let remedies: Option<Vec<_>> =
        errors.map(|it| blame.remedy(it).filter(|_| may_go_on)).collect();
    let mut spans = Vec::new();
    let errors = diagnostics.iter_mut().filter(|it| it.is_fatal());
    for (error, remedy) in errors.zip(remedies.unwrap_or_default()) {
        error.recovery = Some(remedy.recovery);
        spans.extend(remedy.spans);
    }
    (schema, diagnostics, spans)
}

fn is_set_aside(sources: &[Source], diagnostic: &Diagnostic) -> bool {
    let span = diagnostic.primary.span;
    sources.get(span.file.0 as usize).is_some_and(|source| source.set_aside.contains(span))
}
