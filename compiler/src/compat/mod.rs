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

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::Rules;

use self::finding::Findings;
use self::node::{Node, Pair};
pub(crate) use self::rules::RuleSet;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::model::{Kind, Schema, TypeId};

/// How many pairs of types and of their parts are compared. Two cycles pair each type with each.
const MAX_PAIRS: usize = 1_000_000;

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
        budget: Budget::new(MAX_PAIRS),
        stop: None,
    };
    comparison.roots(old, new, messages);
    let mut found = comparison.findings.into_diagnostics();
    // The first span of a finding is in the new version.
    let span = comparison.stop.map(|_| new.modules.last().map(|it| it.span).unwrap_or_default());
    let message = format!("the versions have more than {MAX_PAIRS} pairs of types to compare");
    found
        .extend(span.zip(comparison.stop).map(|(span, old)| {
            Diagnostic::limit(message, span).related(old, "in the old version")
        }));
    found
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
    budget: Budget,
    /// The old type at which the budget ran out.
    stop: Option<Span>,
}

impl<'a> Comparison<'a> {
    /// Accounts for comparing `old` in as many as `pairs` ways.
    fn spend(&mut self, old: Node, pairs: usize) -> Option<()> {
        self.budget.spend(pairs).or_else(|| {
            self.stop.get_or_insert(old.span);
            None
        })
    }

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
            let parts = |node: Node| match node.base_kind() {
                Kind::Enumerated(enumeration) => enumeration.items.len(),
                Kind::Integer(names) | Kind::BitString(names) => names.len(),
                Kind::Open(open) => open.variants.len(),
                _ => node.components().len(),
            };
            if self.spend(pair.old, 1 + parts(pair.old).max(parts(pair.new))).is_none() {
                return;
            }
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
