//! Proves that every value that meets one version's rule meets the other's.

use std::cell::Cell;

use asn1c_rs_runtime::__private::{Comparison, compare_reals};

use super::node::Node;
use super::pairing::{self, same_item};
use crate::model::{Kind, Ranges, Rule};

/// The search can take exponential time. After so many steps it gives up.
const MAX_STEPS: usize = 1 << 20;

/// A rule, and the type whose values it is about.
type Claim<'a> = (Node<'a>, &'a Rule);

/// `false` means that there is no proof, not that there is a counterexample.
pub(super) fn implies(given: Claim, wanted: Claim) -> bool {
    Prover { steps_left: Cell::new(MAX_STEPS) }.implies(given, wanted)
}

struct Prover {
    steps_left: Cell<usize>,
}

impl Prover {
    fn implies(&self, (from, given): Claim, (to, wanted): Claim) -> bool {
        let Some(steps_left) = self.steps_left.get().checked_sub(1) else { return false };
        self.steps_left.set(steps_left);
        if given == wanted && reads_alike(given, from, to) {
            return true;
        }
        let gives = |rule| self.implies((from, given), (to, rule));
        let follows_from = |rule| self.implies((from, rule), (to, wanted));
        let source = |index| source(from, to, index);
        match (given, wanted) {
            (_, Rule::All(rules)) => rules.iter().all(gives),
            (Rule::Any(rules), _) => rules.iter().all(follows_from),
            (_, Rule::Integer(set)) => set.includes(&integers(given)),
            (_, Rule::Size(set)) => set.includes(&given.sizes()),
            (_, Rule::Alphabet(set)) => set.includes(&given.alphabet()),
            (Rule::All(rules), _) if rules.iter().any(follows_from) => true,
            (_, Rule::Any(rules)) => rules.iter().any(gives),
            // A component that `from` lacks is absent from all its values.
            (_, Rule::Component(index, _)) if source(*index).is_none() => true,
            (_, Rule::Not(rule)) if matches!(**rule, Rule::Present(it) if source(it).is_none()) => {
                true
            }
            (Rule::Not(given), Rule::Not(wanted)) => self.implies((to, wanted), (from, given)),
            (Rule::Real(given, a), Rule::Real(wanted, b)) => {
                use Comparison::{Above, AtLeast, AtMost, Below, Equal};
                let same_side = matches!(
                    (given, wanted),
                    (Equal | Below | AtMost, Below | AtMost)
                        | (Equal | Above | AtLeast, Above | AtLeast)
                );
                same_side && wanted.admits(compare_reals(a, b))
            }
            (Rule::Present(a), Rule::Present(b)) => source(*b) == Some(*a),
            (Rule::Component(a, given), Rule::Component(b, wanted)) => {
                let parts = from.components().get(*a).zip(to.components().get(*b));
                parts.filter(|_| source(*b) == Some(*a)).is_some_and(|(a, b)| {
                    self.implies((from.at(a.ty), given), (to.at(b.ty), wanted))
                })
            }
            (Rule::Each(given), Rule::Each(wanted)) => self.of_items((from, given), (to, wanted)),
            (Rule::Item(a, given), Rule::Item(b, wanted))
            | (Rule::Count(a, given), Rule::Count(b, wanted)) => {
                a == b && self.of_items((from, given), (to, wanted))
            }
            (Rule::Enumerated(a, _), Rule::Enumerated(b, _)) => {
                let (Kind::Enumerated(x), Kind::Enumerated(y)) = (from.base_kind(), to.base_kind())
                else {
                    return false;
                };
                let a = x.items.iter().find(|it| it.name == *a);
                let b = y.items.iter().find(|it| it.name == *b);
                a.zip(b).is_some_and(|(a, b)| same_item((&x.items, a), (&y.items, b)))
            }
            _ => false,
        }
    }

    fn of_items(&self, (from, given): Claim, (to, wanted): Claim) -> bool {
        match (from.base_kind(), to.base_kind()) {
            (Kind::SequenceOf(a) | Kind::SetOf(a), Kind::SequenceOf(b) | Kind::SetOf(b)) => {
                self.implies((from.at(a.item), given), (to.at(b.item), wanted))
            }
            _ => false,
        }
    }
}

/// The component of `from` that stands for the one of `to` at `index`.
fn source(from: Node, to: Node, index: usize) -> Option<usize> {
    let name = &to.components().get(index)?.name;
    let namesake = from.components().iter().position(|it| it.name == *name);
    namesake.or_else(|| pairing::components(from, to).iter().position(|&it| it == Some(index)))
}

/// Whether each index in `rule` is that of the same component in both types.
fn reads_alike(rule: &Rule, from: Node, to: Node) -> bool {
    let parts = match (rule, from.base_kind(), to.base_kind()) {
        (Rule::Component(index, _) | Rule::Present(index), ..) => {
            match (from.components().get(*index), to.components().get(*index)) {
                (Some(a), Some(b)) if a.name == b.name => (a.ty, b.ty),
                _ => return false,
            }
        }
        (
            Rule::Each(_) | Rule::Item(..) | Rule::Count(..),
            Kind::SequenceOf(a) | Kind::SetOf(a),
            Kind::SequenceOf(b) | Kind::SetOf(b),
        ) => (a.item, b.item),
        _ => (from.id, to.id),
    };
    rule.children().iter().all(|it| reads_alike(it, from.at(parts.0), to.at(parts.1)))
}

/// Integers outside which `rule` cannot hold.
pub(super) fn integers(rule: &Rule) -> Ranges {
    match rule {
        Rule::All(rules) => Ranges::intersection(&rules.iter().map(integers).collect::<Vec<_>>()),
        _ => rule.integers(),
    }
}
