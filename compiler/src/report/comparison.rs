//! A report on two versions of a schema.

use asn1c_rs_grammar::FileId;

use super::{Policy, Report};
use crate::diagnostic::Diagnostic;

impl Report {
    /// The primary span of each finding is in the files of `new`, and the related ones in those of
    /// `old`. What the two reports themselves have to say is left out.
    pub(crate) fn comparing(
        old: Self,
        new: Self,
        mut found: Vec<Diagnostic>,
        policy: Policy,
    ) -> Self {
        let shift = u32::try_from(new.sources.len()).unwrap_or(u32::MAX);
        for label in found.iter_mut().flat_map(|it| &mut it.related) {
            // The built-in module has the greatest number, and keeps it.
            label.span.file = FileId(label.span.file.0.saturating_add(shift));
        }
        Self::new(new.sources.into_iter().chain(old.sources).collect(), found, policy)
    }
}
