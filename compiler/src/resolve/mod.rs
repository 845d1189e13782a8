//! From syntax trees to the resolved model.
//!
//! Lowering is lazy and memoised, since ASN.1 lets any definition depend on any other: see
//! [`Resolver`]. The passes that follow it read and annotate the model alone.

mod classes;
mod constraints;
mod context;
mod definitions;
mod departures;
mod instances;
mod jer;
mod legality;
mod limits;
mod macros;
mod names;
mod open_values;
mod relations;
mod resolver;
mod subtypes;
mod tags;
#[cfg(test)]
mod tests;
mod types;
mod unheld;
mod value_sizes;
mod values;
mod xer;
mod xml_values;

use std::collections::HashSet;
use std::sync::LazyLock;

use asn1c_rs_grammar::{FileId, Parsed, ValuePlace};

pub(crate) use self::names::closest;
use self::resolver::{Arenas, Resolver};
use crate::diagnostic::{Code, Diagnostic, Level};
use crate::model::{Schema, TypeId, Value};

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
}

/// Resolves the modules of `inputs` together. The diagnostics are in the order of the text.
pub(crate) fn resolve(inputs: &[Input]) -> (Schema, Vec<Diagnostic>) {
    let arenas = Arenas::default();
    let mut resolver = Resolver::new(inputs, &arenas);
    resolver.lower();
    resolver.check_unused_templates();
    complete(resolver, inputs)
}

/// Reads the values at `places` in `text` as values of `ty`: a node of the schema that [`resolve`]
/// gives for the same inputs, without errors.
///
/// The notation can name types of its own, so the values come with a schema that has them too,
/// and in which each earlier [`TypeId`] keeps its meaning.
pub(crate) fn read_values(
    inputs: &[Input],
    ty: TypeId,
    text: &str,
    places: &[ValuePlace],
) -> Result<(Schema, Vec<Value>), Vec<Diagnostic>> {
    let arenas = Arenas::default();
    let mut resolver = Resolver::new(inputs, &arenas);
    resolver.lower();
    let kept: Vec<_> =
        places.iter().map_while(|&place| resolver.fresh_value(ty, place, text)).collect();
    let (mut schema, mut diagnostics) = complete(resolver, inputs);
    diagnostics.retain(|diagnostic| diagnostic.code.level() == Level::Error);
    if let (Some(unread), []) = (places.get(kept.len()), &diagnostics[..]) {
        let message = "this value needs a definition that the schema lacks";
        diagnostics.push(Diagnostic::new(Code::InvalidValue, message, unread.value, "not read"));
    }
    if !diagnostics.is_empty() {
        return Err(diagnostics);
    }
    let take = |at: usize| std::mem::replace(&mut schema.other_values[at].1.value, Value::Error);
    let values = kept.into_iter().map(take).collect();
    Ok((schema, values))
}

type Pass<'a> = &'a dyn Fn(&mut Schema, &mut Vec<Diagnostic>);

/// Runs `passes` until a limit is passed. What is left then is neither complete nor bounded.
fn run(passes: &[Pass], schema: &mut Schema, diagnostics: &mut Vec<Diagnostic>) {
    for pass in passes {
        if diagnostics.iter().all(|found| found.code != Code::Limit) {
            pass(schema, diagnostics);
        }
    }
}

/// Runs the passes over the model.
fn complete(resolver: Resolver, inputs: &[Input]) -> (Schema, Vec<Diagnostic>) {
    let fresh_file = resolver.values.fresh_file;
    let (mut schema, mut diagnostics) = resolver.into_model();
    let sizes = |schema: &mut _, found: &mut _| value_sizes::check(schema, fresh_file, found);
    let passes: [Pass; 9] = [
        &|schema, _| unheld::drop_relations(schema),
        &sizes,
        &constraints::apply,
        &tags::apply,
        &|schema, found| legality::check(schema, found),
        &xer::check,
        &|schema, found| xml_values::read(schema, inputs, found),
        // XML values are among the values only now.
        &sizes,
        &|schema, found| open_values::apply(schema, fresh_file, found),
    ];
    run(&passes, &mut schema, &mut diagnostics);
    // The instances of a parameterized type share its text, and so its faults.
    let mut seen = HashSet::new();
    diagnostics.retain(|diagnostic| {
        let related = diagnostic.related.first().map(|label| label.span);
        seen.insert((diagnostic.code, diagnostic.primary.span, related))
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
    resolve(&[Input { text: &text, parsed: &parsed }])
}
