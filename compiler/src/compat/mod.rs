//! Whether a new version of a schema breaks peers that use the old one. `docs/compat.md` says what
//! that means.
//!
//! The two models are walked side by side. Tags, constraints and instructions belong to the place
//! where a type is used, and are compared there. What is inside two types is compared once, from a
//! queue, so recursion ends and the work is bounded by the number of pairs of types.

mod constraints;
mod finding;
mod implication;
mod items;
mod node;
mod open;
mod pairing;
mod place;
mod record;
mod roots;
mod rules;
#[cfg(test)]
mod tests;
mod xml;

use std::collections::{HashMap, HashSet, VecDeque};

use asn1c_rs_runtime::Rules;

use self::finding::Findings;
use self::node::{Node, Pair};
pub(crate) use self::rules::RuleSet;
use crate::diagnostic::Diagnostic;
use crate::model::{Kind, Schema, TypeId};

/// The changes from `old` to `new` that matter to `rules`. `messages` are the types of `old` that
/// peers exchange; without any, all its types are compared.
///
/// The primary span of each finding is in `new`, and the related one in `old`.
pub(crate) fn compare(
    old: &Schema,
    new: &Schema,
    messages: &[TypeId],
    rules: RuleSet,
) -> Vec<Diagnostic> {
    let mut comparison = Comparison {
        findings: Findings::new(rules),
        queue: VecDeque::new(),
        queued: HashSet::new(),
        unpaired: HashMap::new(),
        tables: [open::tables(old), open::tables(new)],
    };
    comparison.roots(old, new, messages);
    comparison.findings.into_diagnostics()
}

struct Comparison<'a> {
    findings: Findings,
    /// Pairs whose insides are still to be compared.
    queue: VecDeque<Pair<'a>>,
    queued: HashSet<(TypeId, TypeId, Option<Rules>)>,
    /// The old types whose names the new version lacks, each with what has replaced it in a place
    /// that was compared.
    unpaired: HashMap<TypeId, Option<Node<'a>>>,
    /// Those of the old version and those of the new.
    tables: [open::Tables<'a>; 2],
}

impl<'a> Comparison<'a> {
    /// Has the insides of `pair` compared, unless that is seen to.
    fn enqueue(&mut self, pair: &Pair<'a>) {
        let (old, new) = (xml::shaper(pair.old), xml::shaper(pair.new));
        if self.queued.insert((old.id, new.id, pair.encoded_by)) {
            let path = old.base().name().unwrap_or(&pair.path).to_owned();
            self.queue.push_back(Pair { old, new, path, encoded_by: pair.encoded_by });
        }
    }

    fn drain_queue(&mut self) {
        while let Some(pair) = self.queue.pop_front() {
            match (pair.old.base_kind(), pair.new.base_kind()) {
                (Kind::Sequence(old) | Kind::Set(old), Kind::Sequence(new) | Kind::Set(new))
                | (Kind::Choice(old), Kind::Choice(new)) => self.record(&pair, old, new),
                (Kind::SequenceOf(old), Kind::SequenceOf(new))
                | (Kind::SetOf(old), Kind::SetOf(new)) => {
                    let item = pair.child("*", old.item, new.item);
                    self.item_name(&pair, &item, [old, new]);
                    self.place(&item);
                }
                (Kind::Enumerated(old), Kind::Enumerated(new)) => self.enumeration(&pair, old, new),
                (Kind::Integer(old), Kind::Integer(new))
                | (Kind::BitString(old), Kind::BitString(new)) => self.names(&pair, old, new),
                (Kind::Open(old), Kind::Open(new)) => self.open(&pair, old, new),
                (Kind::Containing(_), _) | (_, Kind::Containing(_)) => self.containing(&pair),
                // The other kinds have nothing inside.
                _ => {}
            }
        }
    }
}
