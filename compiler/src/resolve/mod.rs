//! From syntax trees to the resolved model.
//!
//! [`lower`] builds the model from the syntax. The [`passes`] that follow it annotate and check it.

#[cfg(feature = "cli")]
mod fresh_values;
mod lower;
mod passes;
mod set_aside;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::LazyLock;

use asn1c_rs_grammar::{FileId, Parsed, Span};

#[cfg(feature = "cli")]
pub(crate) use self::fresh_values::read_values;
use self::lower::{Arenas, Resolver};
pub(crate) use self::set_aside::{Blame, SetAside};
use crate::diagnostic::Diagnostic;
use crate::model::Schema;

/// The file of spans in the built-in module.
pub(crate) const BUILT_IN_FILE: FileId = FileId(u32::MAX);

/// The text of the built-in module.
pub(crate) const BUILT_IN_TEXT: &str = include_str!("built_in.asn");

static BUILT_IN: LazyLock<Parsed> =
    LazyLock::new(|| asn1c_rs_grammar::parse(BUILT_IN_FILE, BUILT_IN_TEXT));

/// One source file. Its place among the inputs is its [`FileId`].
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) text: &'a str,
    pub(crate) parsed: &'a Parsed,
    pub(crate) set_aside: &'a SetAside,
}

/// What one resolution gives.
pub(crate) struct Resolution {
    pub(crate) schema: Schema,
    /// In the order of the text.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The elements of object sets, for [`Blame`].
    pub(crate) rows: Vec<Span>,
}

/// Resolves the modules of `inputs` together.
pub(crate) fn resolve(inputs: &[Input]) -> Resolution {
    let arenas = Arenas::default();
    let mut resolver = Resolver::new(inputs, &arenas);
    resolver.lower();
    resolver.check_unused_templates();
    let rows = Vec::from_iter(std::mem::take(&mut resolver.salvage.rows));
    let (schema, diagnostics) = complete(resolver, inputs);
    Resolution { schema, diagnostics, rows }
}

/// Runs the passes over the model.
fn complete(resolver: Resolver, inputs: &[Input]) -> (Schema, Vec<Diagnostic>) {
    let (fresh_file, is_lenient) = (resolver.values.fresh_file, resolver.values.is_lenient);
    let (mut schema, mut diagnostics) = resolver.into_model();
    passes::apply(&mut schema, inputs, fresh_file, is_lenient, &mut diagnostics);
    // The instances of a parameterized type share its text, and so its faults.
    let mut seen = HashSet::new();
    diagnostics.retain(|diagnostic| {
        let related = diagnostic.related.first().map(|label| label.span);
        seen.insert((diagnostic.code, diagnostic.primary.span, related, diagnostic.is_fatal()))
    });
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span);
    (schema, diagnostics)
}

/// Resolves `text`: whole modules, or else the body of a module `M` with explicit tags.
#[cfg(test)]
pub(crate) fn resolve_text(text: &str) -> (Schema, Vec<Diagnostic>) {
    let text = match text.contains("DEFINITIONS") {
        true => text.to_owned(),
        false => format!("M DEFINITIONS ::= BEGIN\n{text}\nEND"),
    };
    let parsed = asn1c_rs_grammar::parse(FileId(0), &text);
    let Resolution { schema, diagnostics, .. } =
        resolve(&[Input { text: &text, parsed: &parsed, set_aside: SetAside::NOTHING }]);
    (schema, diagnostics)
}
