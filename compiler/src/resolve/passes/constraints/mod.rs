//! The constraint pass: from the subtypes written on each node to the constraints in effect there,
//! and the check of every written value against them.

mod admission;
mod algebra;
mod effect;
mod elements;
mod evaluate;
mod inner;
mod order;
mod parent;
mod pattern;
mod predefined;
mod rebase;
mod set;
mod single;
mod strays;
mod strings;
#[cfg(test)]
mod tests;
mod time;
mod time_form;
mod values;
mod visible;

use std::collections::HashSet;
use std::rc::Rc;

use asn1c_rs_grammar::{FileId, Span};

pub(crate) use self::admission::Admission;
use self::elements::{Domain, Lowering};
use self::set::Set;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Constraints, ElementsKind, Kind, Rule, Schema, Subtype, TypeId};

/// How many parts the rule of one type may have. Contained subtypes can double it at each step.
const MAX_WEIGHT: usize = 4096;
/// How deep the rule of one type may nest.
const MAX_DEPTH: usize = 48;
/// How many steps all constraints may take to work out, to copy and to try on values.
const MAX_STEPS: usize = 50_000_000;
/// How many steps it takes to make, and later to print, what costs 1 to copy.
const STEPS_TO_MAKE: usize = 16;

/// Sets the constraints of every node, and reports constraints and values that are at fault.
/// The values in `fresh_file` are data, and no part of a module.
pub(crate) fn apply(
    schema: &mut Schema,
    fresh_file: Option<FileId>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let items = items_of_unconstrained_lists(schema);
    let bases = order::bases(schema);
    let mut pass = Pass::new(schema, &bases, vec![None; bases.len()]);
    for id in order::dependencies_first(&pass, diagnostics) {
        let mut found = Vec::new();
        let known = pass.derive(id, items.contains(&id), &mut found);
        if pass.budget.spend(known.cost).is_none() {
            return diagnostics.push(limit(schema[id].span));
        }
        diagnostics.append(&mut found);
        pass.known[id.0] = Some(known);
    }
    let mut known = pass.known;
    for (node, known) in schema.types.iter_mut().zip(&known) {
        node.constraints = known.as_ref().map(|it| it.constraints.clone()).unwrap_or_default();
    }
    rebase::apply(schema, &bases, &mut known);
    strays::check(&Pass::new(schema, &bases, known), fresh_file, diagnostics).apply(schema);
}

fn items_of_unconstrained_lists(schema: &Schema) -> HashSet<TypeId> {
    let items = schema.types.iter().filter_map(|node| match &node.kind {
        Kind::SequenceOf(list) | Kind::SetOf(list) if node.subtypes.is_empty() => Some(list.item),
        _ => None,
    });
    items.collect()
}

fn limit(span: Span) -> Diagnostic {
    Diagnostic::limit(format!("the constraints take more than {MAX_STEPS} steps to work out"), span)
}

struct Pass<'a> {
    schema: &'a Schema,
    /// For each node, the one at the end of its parents.
    bases: &'a [TypeId],
    known: Vec<Option<Rc<Known>>>,
    names: strings::CharacterNames<'a>,
    /// Once it is spent, no result of the pass means anything.
    budget: Budget,
}

/// What is known of a node, and of those that refer to it and add no constraint.
#[derive(Clone)]
struct Known {
    set: Set,
    constraints: Constraints,
    /// What a copy of the constraints costs.
    cost: usize,
    /// The last constraint applied.
    span: Option<Span>,
}

impl<'a> Pass<'a> {
    fn new(schema: &'a Schema, bases: &'a [TypeId], known: Vec<Option<Rc<Known>>>) -> Self {
        Self {
            schema,
            bases,
            known,
            names: strings::CharacterNames::default(),
            budget: Budget::new(MAX_STEPS),
        }
    }

    fn kind(&self, id: TypeId) -> &'a Kind {
        &self.schema[self.bases[id.0]].kind
    }

    fn known(&self, id: TypeId) -> Option<&Rc<Known>> {
        self.known[id.0].as_ref()
    }

    /// Applies a node's constraints in turn, each to the root of what came before (X.680 50.10).
    fn derive(&self, id: TypeId, ends_list: bool, diagnostics: &mut Vec<Diagnostic>) -> Rc<Known> {
        let node = &self.schema[id];
        let mut known = match order::parent(&node.kind).and_then(|parent| self.known(parent)) {
            Some(parent) => Rc::clone(parent),
            None => Rc::new(Known {
                set: Set::everything(),
                constraints: Constraints::default(),
                cost: 0,
                span: None,
            }),
        };
        for subtype in &node.subtypes {
            if self.budget.spend(known.set.cost()).is_none() {
                break;
            }
            let parent = known.set.inextensible();
            let domain = Domain::Type(self.bases[id.0], parent.root.possible.integers());
            let reported = diagnostics.len();
            let own = Lowering {
                pass: self,
                module: node.module,
                ends_list,
                diagnostics,
                earlier: reported,
            }
            .subtype(subtype, &domain);
            let set = match is_general(subtype) {
                // It is no subtype constraint, so it leaves extensibility as it is.
                true => Set::intersection(vec![known.set.clone(), own]),
                false => Set::intersection(vec![parent, own]),
            };
            let span = subtype.root.span;
            let set = match self.fault(id, &set, span) {
                None => {
                    diagnostics.extend(self.outside_parent(id, subtype, &known.set.root.possible));
                    set
                }
                Some(fault) => {
                    let is_explained = |it: &Diagnostic| it.recovery.is_none();
                    if !diagnostics.iter().skip(reported).any(is_explained) {
                        diagnostics.push(fault);
                    }
                    Set::intersection(vec![known.set.clone(), Set::unchecked()])
                        .seen_as(set.visible)
                }
            };
            let constraints = effect::constraints(&set, self.kind(id));
            let span = if is_general(subtype) { known.span } else { Some(span) };
            let cost = constraints.cost();
            self.budget.spend(cost.saturating_mul(STEPS_TO_MAKE));
            known = Rc::new(Known { set, constraints, cost, span });
        }
        known
    }

    /// Why `set` cannot be the values of `id`.
    fn fault(&self, id: TypeId, set: &Set, span: Span) -> Option<Diagnostic> {
        let too_large = |rule: &Rule| rule.weight() > MAX_WEIGHT || rule.depth() > MAX_DEPTH;
        if set.rules().into_iter().any(too_large) {
            let message = format!(
                "this constraint comes to more than {MAX_WEIGHT} parts or {MAX_DEPTH} levels"
            );
            return Some(Diagnostic::new(Code::UncheckedConstraint, message, span, "not checked"));
        }
        self.admits_nothing(id, &set.permitted).then(|| {
            let message = "no value satisfies the constraints of this type";
            Diagnostic::new(Code::EmptyType, message, span, "leaves no value")
        })
    }
}

/// Whether this is a constraint of X.682, such as a table constraint or CONSTRAINED BY.
fn is_general(subtype: &Subtype) -> bool {
    matches!(subtype.root.kind, ElementsKind::Unchecked) && !subtype.extensible
}
