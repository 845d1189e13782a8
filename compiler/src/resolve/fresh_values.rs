//! Reads values from a text that is in no module, as `convert` does with value notation.

use asn1c_rs_grammar::ValuePlace;

use super::lower::{Arenas, Resolver};
use super::{Input, complete};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Schema, TypeId, Value};

/// Reads the values at `places` in `text` as values of `ty`: a node of the schema that `resolve`
/// gives for the same inputs, without errors.
///
/// The notation can name types of its own, so the values come with a schema that has them too,
/// and in which each earlier [`TypeId`] keeps its meaning. If `is_lenient`, they may break their
/// constraints, and have the texts that lenient decoders take.
pub(crate) fn read_values(
    inputs: &[Input],
    ty: TypeId,
    text: &str,
    places: &[ValuePlace],
    is_lenient: bool,
) -> Result<(Schema, Vec<Value>), Vec<Diagnostic>> {
    let arenas = Arenas::default();
    let mut resolver = Resolver::new(inputs, &arenas);
    resolver.lower();
    resolver.values.is_lenient = is_lenient;
    let kept: Vec<_> =
        places.iter().map_while(|&place| resolver.fresh_value(ty, place, text)).collect();
    let (mut schema, mut diagnostics) = complete(resolver, inputs);
    diagnostics.retain(|diagnostic| diagnostic.is_fatal());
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
