//! What the content of a type can start and go on with (X.693 B.1).

use std::collections::{BTreeSet, HashMap, HashSet};

use asn1c_rs_runtime::{Extensions, Integer};

use super::elements::{Elements, Place, Unnamed};
use crate::budget::Budget;
use crate::model::{InstructionKind, Keyword, Kind, Presence, Schema, TypeId, Value};
use crate::resolve::passes::constraints::Admission;
use crate::resolve::passes::tags::record_of;
use crate::resolve::passes::xer::restrictions::{Part, parts};

/// How many element names may be carried from UNTAGGED content to the types around it.
pub(super) const MAX_CARRIED: usize = 1_000_000;

/// All that the neighbours of some partial content need to know of it.
#[derive(Clone, Default)]
pub(super) struct Content {
    pub(super) first: Elements,
    /// What can continue it at a point where it could also end.
    pub(super) more: Elements,
    pub(super) may_be_empty: bool,
}

/// The content of each UNTAGGED node.
pub(super) struct Contents<'a> {
    pub(super) schema: &'a Schema,
    faulty: &'a HashSet<TypeId>,
    admission: Admission<'a>,
    pub(super) known: HashMap<TypeId, Content>,
    /// Once it is spent, UNTAGGED content is taken to have no elements.
    pub(super) budget: Budget,
}

impl Content {
    /// What it could take from whatever follows.
    pub(super) fn pending(&self) -> Elements {
        let mut pending = self.more.clone();
        if self.may_be_empty {
            pending.add(&self.first);
        }
        pending
    }

    /// Puts `next` after the content of which `pending` is what could still come.
    pub(super) fn follow(pending: &mut Elements, next: &Self) {
        match next.may_be_empty {
            true => pending.add(&next.pending()),
            false => *pending = next.more.clone(),
        }
    }

    fn extent(&self) -> (usize, usize, bool) {
        (self.first.len(), self.more.len(), self.may_be_empty)
    }
}

impl<'a> Contents<'a> {
    /// Finds the least solution, since content can hold itself. Inner nodes go first, so that
    /// each is visited once unless it is in a cycle.
    pub(super) fn new(schema: &'a Schema, faulty: &'a HashSet<TypeId>) -> Self {
        let mut this = Self {
            schema,
            faulty,
            admission: Admission::new(schema),
            known: HashMap::new(),
            budget: Budget::new(MAX_CARRIED),
        };
        let order = this.inner_first();
        let mut users: HashMap<TypeId, Vec<usize>> = HashMap::new();
        for (rank, &id) in order.iter().enumerate() {
            for part in parts(schema, id) {
                users.entry(part.ty).or_default().push(rank);
            }
        }
        let mut waiting: BTreeSet<usize> = (0..order.len()).collect();
        while let Some(rank) = waiting.pop_first()
            && !this.budget.is_spent()
        {
            let id = order[rank];
            let content = this.of_type(id);
            let extent = content.extent();
            if this.known.insert(id, content).unwrap_or_default().extent() != extent {
                waiting.extend(users.get(&id).into_iter().flatten());
            }
        }
        this
    }

    fn inner_first(&self) -> Vec<TypeId> {
        let mut order = Vec::new();
        let mut seen = HashSet::new();
        let mut stack: Vec<_> = self.schema.type_ids().map(|id| (id, false)).collect();
        while let Some((id, done)) = stack.pop() {
            if done {
                order.push(id);
            } else if self.schema[id].xer.has(Keyword::Untagged)
                && !self.faulty.contains(&id)
                && seen.insert(id)
            {
                stack.push((id, true));
                stack.extend(parts(self.schema, id).iter().map(|part| (part.ty, false)));
            }
        }
        order
    }

    fn of_type(&self, id: TypeId) -> Content {
        let span = self.schema[id].span;
        let place = Place { element: span, component: span, index: 0 };
        let kind = self.schema.base_kind(id);
        let mut whole = Content { may_be_empty: true, ..Content::default() };
        if self.schema.is_character_encodable(id) {
            return whole;
        }
        let members = self.members(id, 0);
        self.budget.spend(members.len());
        match kind {
            Kind::Open(_) => return unnamed(Unnamed::Open, place),
            Kind::Containing(it) => {
                let names = self.schema.accepted_names(it.contained, None);
                let named = names.into_iter().map(|name| (name, place)).collect();
                return Content {
                    first: Elements { named, unnamed: Vec::new() },
                    ..Content::default()
                };
            }
            Kind::Sequence(_) => {
                for member in &members {
                    if whole.may_be_empty {
                        whole.first.add(&member.first);
                    }
                    whole.may_be_empty &= member.may_be_empty;
                    Content::follow(&mut whole.more, member);
                }
            }
            Kind::Set(_) => {
                for member in &members {
                    whole.first.add(&member.first);
                    whole.more.add(&member.pending());
                    whole.may_be_empty &= member.may_be_empty;
                }
            }
            Kind::Choice(_) => {
                for member in &members {
                    whole.first.add(&member.first);
                    whole.more.add(&member.more);
                }
                whole.may_be_empty = members.iter().any(|it| it.may_be_empty);
            }
            _ => {
                let sizes = &self.schema[id].constraints.permitted;
                if let Some(item) = members.into_iter().next().filter(|_| self.exceeds(id, 0)) {
                    whole = item;
                    let least = sizes.min.clone().unwrap_or_default().max(Integer::from(1));
                    if sizes.max.as_ref().is_none_or(|most| *most > least) {
                        whole.more.add(&whole.first);
                    }
                    whole.may_be_empty |= self.admission.admits(id, &Value::List(Vec::new()));
                }
            }
        }
        whole.may_be_empty &= !self.needs_a_component(id);
        whole
    }

    /// Whether the list `id` can have more than `count` items.
    pub(super) fn exceeds(&self, id: TypeId, count: u8) -> bool {
        let most = &self.schema[id].constraints.permitted.max;
        most.as_ref().is_none_or(|most| *most > Integer::from(count))
    }

    /// Whether WITH COMPONENTS rules out the one value that has no element.
    fn needs_a_component(&self, id: TypeId) -> bool {
        let (Kind::Sequence(record) | Kind::Set(record)) = self.schema.base_kind(id) else {
            return false;
        };
        let empty = Value::Record(vec![None; record.components.len()], Extensions::default());
        record.components.iter().all(|it| {
            matches!(it.presence, Presence::Optional)
                && !self.schema[it.ty].xer.has(Keyword::Untagged)
        }) && !self.admission.admits(id, &empty)
    }

    /// The content of each part of `id` but the first `skip`, and of its extension marker.
    pub(super) fn members(&self, id: TypeId, skip: usize) -> Vec<Content> {
        let kind = self.schema.base_kind(id);
        let is_choice = matches!(kind, Kind::Choice(_));
        let mut members = Vec::new();
        for (index, part) in parts(self.schema, id).iter().enumerate() {
            let mut content = self.of_part(part, index);
            content.may_be_empty |=
                !is_choice && part.component.is_some_and(|it| !it.is_mandatory());
            members.push(content);
        }
        if let Some(point) = record_of(kind).and_then(|record| record.insertion_point) {
            let span = self.schema[self.schema.base(id)].span;
            let place = Place { element: span, component: span, index: members.len() };
            let marker = Content { may_be_empty: !is_choice, ..unnamed(Unnamed::Addition, place) };
            members.insert(point.min(members.len()), marker);
        }
        members.split_off(skip.min(members.len()))
    }

    fn of_part(&self, part: &Part, index: usize) -> Content {
        let place = Place { element: part.span, component: part.span, index };
        // What has a diagnostic is taken as an element that is like no other.
        let mut content = Content::default();
        if self.faulty.contains(&part.ty) {
            return content;
        }
        for kind in self.schema[part.ty].xer.kinds() {
            match kind {
                InstructionKind::AnyElement(it) => return unnamed(Unnamed::Any(it.clone()), place),
                InstructionKind::AnyAttributes(_) | InstructionKind::Plain(Keyword::Attribute) => {
                    return Content { may_be_empty: true, ..content };
                }
                InstructionKind::Plain(Keyword::Untagged) => {
                    let known = self.known.get(&part.ty).filter(|it| {
                        !self.budget.is_spent()
                            && self.budget.spend(it.first.size() + it.more.size()).is_some()
                    });
                    content = known.cloned().unwrap_or_default();
                    content.first.move_to(part.span, index);
                    content.more.move_to(part.span, index);
                    return content;
                }
                _ => {}
            }
        }
        let names = self.schema.accepted_names(part.ty, part.identifier);
        content.first.named.extend(names.into_iter().map(|name| (name, place)));
        content
    }
}

fn unnamed(unnamed: Unnamed, place: Place) -> Content {
    let first = Elements { unnamed: vec![(unnamed, place)], ..Elements::default() };
    Content { first, ..Content::default() }
}
