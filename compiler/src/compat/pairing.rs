//! Which component, item or value of one version is which of the other.

use std::collections::{HashMap, HashSet, VecDeque};

use super::node::Node;
use crate::model::{Component, Kind, NamedNumber, Presence, Value};

/// For each component of `old`, the index of the one that stands for it in `new`: that of the same
/// name, or else one with a new name that follows the same neighbour.
pub(super) fn components(old: Node, new: Node) -> Vec<Option<usize>> {
    let (olds, news) = (old.components(), new.components());
    let by_name: HashMap<_, _> = news.iter().zip(0..).map(|(it, at)| (&it.name, at)).collect();
    let mut partners: Vec<_> = olds.iter().map(|it| by_name.get(&it.name).copied()).collect();
    let kept: HashSet<usize> = partners.iter().flatten().copied().collect();

    // The old and the new components without a partner that follow each one that is kept.
    let mut gaps: HashMap<Option<usize>, [Vec<usize>; 2]> = HashMap::new();
    let mut last = None;
    for (index, &partner) in partners.iter().enumerate() {
        match partner {
            Some(_) => last = partner,
            None => gaps.entry(last).or_default()[0].push(index),
        }
    }
    last = None;
    for index in 0..news.len() {
        match kept.contains(&index) {
            true => last = Some(index),
            false => gaps.entry(last).or_default()[1].push(index),
        }
    }
    for [gone, come] in gaps.into_values() {
        // Where components are added or removed as well, only their types tell which is which.
        let is_in_step = gone.len() == come.len();
        let likeness = |node: Node| (!is_in_step).then(|| node.xml_name.clone());
        let mut candidates: HashMap<_, VecDeque<_>> = HashMap::new();
        for index in come {
            candidates.entry(likeness(new.at(news[index].ty))).or_default().push_back(index);
        }
        for index in gone {
            let alike = candidates.get_mut(&likeness(old.at(olds[index].ty)));
            partners[index] = alike.and_then(VecDeque::pop_front);
        }
    }
    partners
}

/// For each of `old`, the index of the one of `new` that is the [`same_item`].
pub(super) fn items(old: &[NamedNumber], new: &[NamedNumber]) -> Vec<Option<usize>> {
    let old_names: HashSet<_> = old.iter().map(|it| &it.name).collect();
    let by_name: HashMap<_, _> = new.iter().zip(0..).map(|(it, at)| (&it.name, at)).collect();
    let newcomers = new.iter().zip(0..).filter(|(it, _)| !old_names.contains(&it.name));
    let by_number: HashMap<_, _> = newcomers.map(|(it, at)| (&it.number, at)).collect();
    old.iter().map(|it| by_name.get(&it.name).or(by_number.get(&it.number)).copied()).collect()
}

/// An item, after all those of its type.
type Item<'a> = (&'a [NamedNumber], &'a NamedNumber);

/// Whether two items have the same name, or the same number and names that the other version lacks.
pub(super) fn same_item((olds, old): Item, (news, new): Item) -> bool {
    let lacks = |items: &[NamedNumber], name: &str| items.iter().all(|it| it.name != name);
    old.name == new.name
        || old.number == new.number && lacks(news, &old.name) && lacks(olds, &new.name)
}

/// Whether a value of the old version is the one of the new. Components that are added must be absent.
pub(super) fn same_value((old, a): (Node, &Value), (new, b): (Node, &Value)) -> bool {
    let same = |x, a, y, b| same_value((old.at(x), a), (new.at(y), b));
    let (olds, news) = (old.components(), new.components());
    match (a, b, old.base_kind(), new.base_kind()) {
        (Value::Enumerated(a), Value::Enumerated(b), Kind::Enumerated(x), Kind::Enumerated(y)) => {
            same_item((&x.items, &x.items[*a]), (&y.items, &y.items[*b]))
        }
        (Value::Record(a, _), Value::Record(b, _), ..) => {
            let partners = components(old, new);
            let kept_and_present = partners.iter().flatten().filter(|&&at| b[at].is_some());
            kept_and_present.count() == b.iter().flatten().count()
                && a.iter().zip(olds).zip(partners).all(|((a, x), partner)| {
                    let Some((b, y)) = partner.map(|at| (&b[at], &news[at])) else {
                        return a.is_none();
                    };
                    // Two defaults are compared where they are written, and may be recursive.
                    let values = or_default(a, x).zip(or_default(b, y));
                    a.is_none() && b.is_none()
                        || values.is_some_and(|(a, b)| same(x.ty, a, y.ty, b))
                })
        }
        (Value::Choice(x, a), Value::Choice(y, b), ..) => {
            components(old, new).get(*x) == Some(&Some(*y)) && same(olds[*x].ty, a, news[*y].ty, b)
        }
        (
            Value::List(a),
            Value::List(b),
            Kind::SequenceOf(x) | Kind::SetOf(x),
            Kind::SequenceOf(y) | Kind::SetOf(y),
        ) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(x.item, a, y.item, b)),
        (Value::Open(x, a), Value::Open(y, b), ..) => same(*x, a, *y, b),
        (Value::Containing(p), Value::Containing(q), Kind::Containing(x), Kind::Containing(y)) => {
            match (p.value(), q.value()) {
                (Ok(a), Ok(b)) => same(x.contained, a, y.contained, b),
                _ => a == b,
            }
        }
        _ => a == b,
    }
}

fn or_default<'a>(slot: &'a Option<Value>, component: &'a Component) -> Option<&'a Value> {
    match (slot, &component.presence) {
        (None, Presence::Default(default)) => Some(&default.value),
        _ => slot.as_ref(),
    }
}
