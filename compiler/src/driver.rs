//! Runs the front end: from inputs to a schema and a report.

use std::path::PathBuf;

use crate::model::Schema;
use crate::report::{Policy, Report};
use crate::source::{self, Inputs};
use crate::{Error, resolve};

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
    let sources = source::load(inputs, read)?;
    let parsed: Vec<_> = (sources.iter())
        .map(|source| resolve::Input { text: source.text.as_str(), parsed: &source.parsed })
        .collect();
    let (schema, mut diagnostics) = resolve::resolve(&parsed);
    diagnostics.extend(source::diagnostics(&sources));
    let report = Report::new(sources, diagnostics, policy);
    Ok(Analysis { schema: (!report.has_errors()).then_some(schema), report })
}
