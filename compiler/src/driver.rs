//! Runs the front end: from inputs to a schema and a report.

use std::path::PathBuf;
use std::{panic, thread};

use crate::model::Schema;
use crate::report::{Policy, Report};
use crate::source::{self, Inputs};
use crate::{Error, resolve};

/// The parser, resolver and generator recurse as deep as their limits allow, which is more than a
/// main thread holds in a debug build. Only the pages that are touched cost memory.
const STACK_SIZE: usize = 256 << 20;

/// What the front end makes of its inputs.
pub(crate) struct Analysis {
    /// `None` if the report has errors.
    pub(crate) schema: Option<Schema>,
    pub(crate) report: Report,
}

/// Loads and resolves `inputs`, and adds each file and folder that it reads to `read`.
///
/// Call it, and use and drop its result, within [`on_large_stack`].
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

/// Runs `work` on a thread with a stack of [`STACK_SIZE`].
pub(crate) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("asn1c-rs".to_owned()).stack_size(STACK_SIZE);
        let thread = (builder.spawn_scoped(scope, work))
            .map_err(|error| Error::io("start", "the compiler's thread", error))?;
        thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}
