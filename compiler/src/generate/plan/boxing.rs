//! Decides where a `Box` breaks a cycle of types that hold each other by value.

use std::collections::{HashMap, HashSet};

use super::layout::Layout;
use crate::budget::Budget;
use crate::model::{Kind, Schema, TypeId};

/// How many members are visited in search of cycles. After that, all that may be in one are boxed.
const MAX_VISITS: usize = 10_000_000;

/// A member of an item: a field or variant by index, or the 0 of a newtype.
pub(crate) type Member = (TypeId, usize);

/// The members that are boxed. Within [`MAX_VISITS`], none of them could go without its box.
pub(crate) struct Boxes(HashSet<Member>);

/// How readily a member is boxed. Every cycle has one that may hold nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Readiness {
    Mandatory,
    SetOf,
    Optional,
    OpenType,
}

struct Edge {
    member: Member,
    target: TypeId,
    readiness: Readiness,
}

impl Boxes {
    pub(crate) fn new(schema: &Schema, layout: &Layout) -> Self {
        let items = layout.modules.iter().flat_map(|module| &module.items);
        let mut edges: Vec<Edge> = items.flat_map(|&id| edges_from(schema, layout, id)).collect();
        keep_cyclic(&mut edges);
        edges.sort_by_key(|edge| edge.readiness);

        let mut held: HashMap<TypeId, Vec<TypeId>> = HashMap::new();
        let mut boxed = HashSet::new();
        let budget = Budget::new(MAX_VISITS);
        for edge in edges {
            let closes_cycle = reaches(&held, edge.target, edge.member.0, &budget);
            if closes_cycle.unwrap_or(edge.readiness != Readiness::Mandatory) {
                boxed.insert(edge.member);
            } else {
                held.entry(edge.member.0).or_default().push(edge.target);
            }
        }
        Self(boxed)
    }

    pub(crate) fn set(&mut self, member: Member, boxed: bool) {
        if boxed {
            self.0.insert(member);
        } else {
            self.0.remove(&member);
        }
    }

    pub(crate) fn contains(&self, member: Member) -> bool {
        self.0.contains(&member)
    }
}

fn edges_from(schema: &Schema, layout: &Layout, id: TypeId) -> Vec<Edge> {
    let edge = |index, mut node, mut readiness: Readiness| loop {
        node = layout.representative(schema, node);
        match &schema[node].kind {
            _ if layout.item(node).is_some() => {
                return Some(Edge { member: (id, index), target: node, readiness });
            }
            // A `SetOf` holds a single item in place.
            Kind::SetOf(list) => (node, readiness) = (list.item, readiness.max(Readiness::SetOf)),
            _ => return None,
        }
    };
    match &schema[id].kind {
        kind @ (Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record)) => {
            let members = record.components.iter().enumerate();
            let edges = members.filter_map(|(index, component)| {
                let mandatory = component.is_mandatory() && !matches!(kind, Kind::Choice(_));
                let readiness = if mandatory { Readiness::Mandatory } else { Readiness::Optional };
                edge(index, component.ty, readiness)
            });
            edges.collect()
        }
        Kind::Open(open) => {
            let variants = open.variants.iter().enumerate();
            variants.filter_map(|(index, v)| edge(index, v.ty, Readiness::OpenType)).collect()
        }
        Kind::Reference(target) => Vec::from_iter(edge(0, *target, Readiness::Mandatory)),
        Kind::SetOf(list) => Vec::from_iter(edge(0, list.item, Readiness::SetOf)),
        _ => Vec::new(),
    }
}

/// Drops the edges that lead to no cycle, which is nearly all of them.
fn keep_cyclic(edges: &mut Vec<Edge>) {
    let mut outgoing: HashMap<TypeId, usize> = HashMap::new();
    let mut holders: HashMap<TypeId, Vec<TypeId>> = HashMap::new();
    for edge in edges.iter() {
        *outgoing.entry(edge.member.0).or_default() += 1;
        outgoing.entry(edge.target).or_default();
        holders.entry(edge.target).or_default().push(edge.member.0);
    }
    let mut finished: Vec<TypeId> =
        outgoing.iter().filter(|(_, count)| **count == 0).map(|(id, _)| *id).collect();
    while let Some(id) = finished.pop() {
        for holder in holders.remove(&id).unwrap_or_default() {
            let count = outgoing.entry(holder).or_insert(1);
            *count -= 1;
            if *count == 0 {
                finished.push(holder);
            }
        }
    }
    edges.retain(|edge| outgoing[&edge.target] > 0);
}

fn reaches(
    held: &HashMap<TypeId, Vec<TypeId>>,
    from: TypeId,
    to: TypeId,
    budget: &Budget,
) -> Option<bool> {
    let mut seen = HashSet::from([from]);
    let mut pending = vec![from];
    while let Some(id) = pending.pop() {
        if id == to {
            return Some(true);
        }
        budget.spend(held.get(&id).map_or(1, Vec::len))?;
        pending.extend(held.get(&id).into_iter().flatten().filter(|&&next| seen.insert(next)));
    }
    Some(false)
}
