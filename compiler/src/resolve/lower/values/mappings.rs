//! Whether a reference may name a value of one type where another governs (X.680 annex C).
//!
//! The constraints, defaults and tagging modes inside two types are not compared, so some types pass
//! that are not identical to the letter.

use std::collections::{HashMap, HashSet};
use std::mem::discriminant;

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::__private::{Tag, TextKind};

use super::Plain;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Component, Enumeration, Kind, Record, Schema, TypeId, Value};
use crate::resolve::lower::context::ValueId;
use crate::resolve::lower::resolver::{MAX_DEPTH, Resolver};

/// How many components of two types are compared before the two are taken as identical.
const MAX_COMPARISONS: usize = 4096;

impl Resolver<'_> {
    /// Notes that the reference at `span` names `value` where `to` governs.
    pub(super) fn note_mapping(&mut self, value: ValueId, to: TypeId, span: Span) {
        let from = match *self.typed_value(value) {
            (_, Value::Open(own, _)) | (own, _) => own,
        };
        // Where the notation implies a string, one of any type will do.
        let is_implied = self.values.plain_types.get(&Plain::Text) == Some(&to);
        if !is_implied && !self.is_open(to) && self.known_base(from) != self.known_base(to) {
            self.values.mappings.insert((span, from, to));
        }
    }

    /// Judges what has been noted, once all types are complete.
    pub(crate) fn check_mappings(&mut self) {
        let mut verdicts = HashMap::new();
        for (span, from, to) in std::mem::take(&mut self.values.mappings) {
            let Some(bases) = self.known_base(from).zip(self.known_base(to)) else { continue };
            if !*verdicts.entry(bases).or_insert_with(|| self.values_map(from, to)) {
                let message = format!(
                    "`{}` is a value of a type that is not compatible with {}",
                    self.excerpt(span),
                    self.type_phrase(to)
                );
                let warning = Diagnostic::new(Code::UnmappedValue, message, span, "converted");
                self.report(warning.related(self.schema[from].span, "its type"));
            }
        }
    }

    /// Whether the values of `from` are values of `to` as well, but for constraints (X.680 C.4).
    pub(crate) fn values_map(&self, from: TypeId, to: TypeId) -> bool {
        let schema = &self.schema;
        match (&schema[base(schema, from)].kind, &schema[base(schema, to)].kind) {
            (&Kind::Text(from), &Kind::Text(to)) => string_group(from) == string_group(to),
            _ => are_identical(schema, from, to),
        }
    }
}

/// The type that stands for all whose values map to those of `kind` (X.680 C.5). The useful types
/// are defined from others (X.680 38.4, 46.3, 47.3, 48.3).
fn string_group(kind: TextKind) -> TextKind {
    use TextKind as K;
    match kind {
        K::Utf8 | K::Numeric | K::Printable | K::Ia5 | K::Visible | K::Bmp => K::Universal,
        K::UtcTime | K::GeneralizedTime => K::Universal,
        K::ObjectDescriptor => K::Graphic,
        K::Date | K::TimeOfDay | K::DateTime | K::Duration => K::Time,
        other => other,
    }
}

/// `id` and the nodes that it is made from. A contents constraint is a constraint like any other.
fn parents(schema: &Schema, id: TypeId) -> impl Iterator<Item = TypeId> {
    let parent = |&id: &TypeId| match &schema[id].kind {
        Kind::Reference(next) => Some(*next),
        Kind::Containing(containing) => Some(containing.string),
        _ => None,
    };
    std::iter::successors(Some(id), parent).take(MAX_DEPTH)
}

fn base(schema: &Schema, id: TypeId) -> TypeId {
    parents(schema, id).last().unwrap_or(id)
}

fn tags(schema: &Schema, id: TypeId) -> impl Iterator<Item = Tag> {
    parents(schema, id).flat_map(|id| &schema[id].written_tags).map(|written| written.tag)
}

/// Whether two types are identical definitions, but for their own tags (X.680 C.3).
fn are_identical(schema: &Schema, first: TypeId, second: TypeId) -> bool {
    // Each pair of types, and whether their tags count.
    let mut pending = vec![(first, second, false)];
    let mut seen = HashSet::new();
    for _ in 0..MAX_COMPARISONS {
        let Some((first, second, with_tags)) = pending.pop() else { break };
        if with_tags && !tags(schema, first).eq(tags(schema, second)) {
            return false;
        }
        let (first, second) = (base(schema, first), base(schema, second));
        if first == second || !seen.insert((first, second)) {
            continue;
        }
        let agree = match (&schema[first].kind, &schema[second].kind) {
            (Kind::SetAside(_) | Kind::Error, _) | (_, Kind::SetAside(_) | Kind::Error) => true,
            (Kind::Text(a), Kind::Text(b)) => a == b,
            (Kind::Enumerated(a), Kind::Enumerated(b)) => have_same_items(a, b),
            (Kind::SequenceOf(a), Kind::SequenceOf(b)) | (Kind::SetOf(a), Kind::SetOf(b)) => {
                pending.push((a.item, b.item, true));
                a.item_name == b.item_name
            }
            (kind @ Kind::Sequence(a), Kind::Sequence(b))
            | (kind @ Kind::Set(a), Kind::Set(b))
            | (kind @ Kind::Choice(a), Kind::Choice(b)) => {
                // Tags that are written in one may be the automatic ones of the other.
                let with_tags = a.automatic_tags == b.automatic_tags;
                let is_ordered = matches!(kind, Kind::Sequence(_)) || with_tags && a.automatic_tags;
                let (left, right) = (normal_order(a, is_ordered), normal_order(b, is_ordered));
                pending.extend(left.iter().zip(&right).map(|(a, b)| (a.ty, b.ty, with_tags)));
                a.insertion_point.is_some() == b.insertion_point.is_some()
                    && left.into_iter().map(outline).eq(right.into_iter().map(outline))
            }
            (a, b) => discriminant(a) == discriminant(b),
        };
        if !agree {
            return false;
        }
    }
    true
}

fn have_same_items(first: &Enumeration, second: &Enumeration) -> bool {
    let [left, right] = [first, second].map(|it| {
        it.items.iter().map(|item| (&item.name, &item.number)).collect::<HashMap<_, _>>()
    });
    first.extension_start == second.extension_start && left == right
}

/// The root of `record` and then its additions (X.680 C.3.2.2 g, C.3.2.4).
fn normal_order(record: &Record, is_ordered: bool) -> Vec<&Component> {
    let mut components: Vec<_> = record.components.iter().collect();
    components
        .sort_by_key(|&it| (it.addition.map(|it| it.slot), (!is_ordered).then_some(&it.name)));
    components
}

/// All of a component that is compared, but for its type.
fn outline(component: &Component) -> impl PartialEq {
    (&component.name, discriminant(&component.presence), component.addition)
}
