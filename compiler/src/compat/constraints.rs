//! Constraints: which values they allow, and what encodings make of them.

use asn1c_rs_runtime::__private::{Kind as BuiltIn, RealForm, TextKind};
use asn1c_rs_runtime::Integer;

use super::Comparison;
use super::finding::Change;
use super::implication::{implies, integers};
use super::node::{Node, Pair};
use super::rules::RuleSet;
use crate::diagnostic::Code;
use crate::model::{Bounds, Constraints, Keyword, Ranges, Rule};

/// The values of the new type, beside those of the old.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Values {
    Same,
    /// All the old ones, and perhaps others.
    More,
    /// Some old number, size or character is ruled out.
    Fewer,
    Unknown,
}

impl<'a> Comparison<'a> {
    pub(super) fn constraints(&mut self, pair: &Pair<'a>) {
        let (old, new) = (pair.old, pair.new);
        // Equal rules on components may still speak of different ones.
        if old.constraints == new.constraints && old.constraints.inner.is_none() {
            return;
        }
        let (values, forms) = (values(old, new), forms(old, new));
        if values == Values::Same && forms.is_empty() {
            return;
        }
        let origin = self.origin(
            pair,
            |it| it.constraints == old.constraints,
            |it| it.constraints == new.constraints,
        );
        let detail = match [old, new].map(summary) {
            [from, to] if from != to => format!(" from {from} to {to}"),
            _ => String::new(),
        };
        let (code, what) = match values {
            Values::Same => (Code::ChangedConstraint, format!("changes its constraint{detail}")),
            Values::More => (Code::ChangedConstraint, format!("is widened{detail}")),
            Values::Fewer => (Code::Narrowed, format!("is narrowed{detail}")),
            Values::Unknown => {
                (Code::Unproven, "has a constraint that may rule out old values".to_owned())
            }
        };
        let change = Change::new(code, origin.spans(), what);
        match values {
            Values::Same => _ = self.findings.add(&origin, forms, change),
            Values::More => self.findings.add_widening(&origin, forms, change),
            Values::Fewer | Values::Unknown => _ = self.findings.add(&origin, RuleSet::ALL, change),
        }
    }
}

/// The rules that the difference between the constraints breaks.
pub(super) fn broken(old: Node, new: Node) -> RuleSet {
    match values(old, new) {
        Values::Same | Values::More => forms(old, new),
        Values::Fewer | Values::Unknown => RuleSet::ALL,
    }
}

pub(super) fn values(old: Node, new: Node) -> Values {
    let (before, after) = (condition(old), condition(new));
    if implies((old, &before), (new, &after)) {
        return if implies((new, &after), (old, &before)) { Values::Same } else { Values::More };
    }
    let shrinks = |measure: fn(&Rule) -> Ranges| !measure(&after).includes(&measure(&before));
    let is_narrowed = match kind(old) {
        BuiltIn::Integer => shrinks(integers),
        _ => shrinks(Rule::sizes) || shrinks(Rule::alphabet),
    };
    if is_narrowed { Values::Fewer } else { Values::Unknown }
}

fn kind(node: Node) -> BuiltIn {
    node.schema.runtime_kind(node.id)
}

/// All that a decoder demands of a value, as one rule.
fn condition(node: Node) -> Rule {
    let Constraints { permitted, rule, inner, .. } = &node.constraints;
    let mut rules: Vec<_> = rule.iter().chain(inner).cloned().collect();
    if *permitted != Bounds::default() {
        let bounded = if kind(node) == BuiltIn::Integer { Rule::Integer } else { Rule::Size };
        rules.push(bounded(permitted.clone().into()));
    }
    if let BuiltIn::Text(kind) = kind(node) {
        let unicode = Ranges::of_characters(TextKind::Utf8.alphabet());
        rules.push(Rule::Alphabet(Ranges::of_characters(kind.alphabet()).and(&unicode)));
    }
    Rule::All(rules)
}

/// The rules in which the same value has different encodings under the two constraints.
fn forms(old: Node, new: Node) -> RuleSet {
    let (a, b) = (&old.constraints, &new.constraints);
    let ieee = |it: &Constraints| {
        Some(it.real).filter(|form| matches!(form, RealForm::Binary32 | RealForm::Binary64))
    };
    let per = per_bounds(old) != per_bounds(new)
        || (a.per_extensible, &a.per_alphabet) != (b.per_extensible, &b.per_alphabet)
        || (a.time.per, a.time.recurrence_digits) != (b.time.per, b.time.recurrence_digits);
    let oer = match kind(old) {
        BuiltIn::Integer => oer_word(&a.oer) != oer_word(&b.oer),
        BuiltIn::SequenceOf | BuiltIn::SetOf => false,
        _ => fixed(&a.oer) != fixed(&b.oer) || ieee(a) != ieee(b) || a.time.oer != b.time.oer,
    };
    let is_bits = kind(old) == BuiltIn::BitString;
    let has_named_bits = is_bits && !old.schema.named_numbers(old.id).is_empty();
    RuleSet::PER.when(per)
        | RuleSet::OER.when(oer)
        | (RuleSet::PER | RuleSet::OER).when(a.predefined != b.predefined)
        // Named bits are padded to the least size.
        | RuleSet::COER.when(has_named_bits && a.oer.min != b.oer.min)
        // A BIT STRING of fixed size is a JSON string, and any other an object (X.697 24).
        | RuleSet::JER.when(is_bits && fixed(&a.oer) != fixed(&b.oer))
        // The constraint says in which base to take a decimal numeral.
        | (RuleSet::XML | RuleSet::JER).when(a.real != b.real)
        // A list without tags ends when it is full (X.693 B.2.4).
        | RuleSet::EXTENDED_XML.when(
            matches!(kind(old), BuiltIn::SequenceOf | BuiltIn::SetOf)
                && old.xer.has(Keyword::Untagged)
                && a.permitted.max != b.permitted.max,
        )
}

/// The PER-visible bounds, unless PER encodes as if there were none (X.691 11.9.3.3, 13.2.4).
fn per_bounds(node: Node) -> Option<Bounds> {
    let Constraints { per, per_extensible, .. } = &node.constraints;
    let matter = match kind(node) {
        _ if *per_extensible => true,
        BuiltIn::Integer => per.min.is_some(),
        BuiltIn::BitString if !node.schema.named_numbers(node.id).is_empty() => true,
        _ => per.max.as_ref().is_some_and(|max| *max < Integer::from(1 << 16)),
    };
    matter.then(|| per.clone())
}

/// Whether an INTEGER is signed in OER, and its width in bits if that is fixed (X.696 10).
fn oer_word(bounds: &Bounds) -> (bool, Option<u32>) {
    let is_signed = bounds.min.as_ref().is_none_or(|min| *min < Integer::from(0));
    let [min, max] = [&bounds.min, &bounds.max].map(|end| end.as_ref().and_then(Integer::to_i128));
    let fits = |&bits: &u32| {
        let limit = 1_i128 << (bits - u32::from(is_signed));
        min.zip(max).is_some_and(|(min, max)| -limit <= min && max < limit)
    };
    (is_signed, [8, 16, 32, 64].into_iter().find(fits))
}

fn fixed(sizes: &Bounds) -> Option<&Integer> {
    sizes.max.as_ref().filter(|_| sizes.min == sizes.max)
}

/// The range of values or sizes, in ASN.1.
fn summary(node: Node) -> String {
    let Constraints { permitted, per, per_extensible, .. } = &node.constraints;
    let (bounds, marker) = if *per_extensible { (per, ", ...") } else { (permitted, "") };
    let is_integer = kind(node) == BuiltIn::Integer;
    let end = |end: &Option<Integer>, or: &str| end.as_ref().map_or(or.into(), Integer::to_string);
    let range = fixed(bounds).map(Integer::to_string).unwrap_or_else(|| {
        let least = if is_integer { "MIN" } else { "0" };
        format!("{}..{}", end(&bounds.min, least), end(&bounds.max, "MAX"))
    });
    if is_integer { format!("({range}{marker})") } else { format!("SIZE ({range}{marker})") }
}
