//! SEQUENCE, SET and CHOICE values, and the relations between their components.

use asn1c_rs_runtime::Extensions;

use super::demands::Demands;
use super::{Draw, Wish};
use crate::model::{Component, Kind, Presence, Record, Relation, Row, TypeId, Value};

impl<'a> Wish<'a> {
    /// What this wish and `demands` want of the component at `index`.
    fn of_component(&self, index: usize, demands: &Demands<'a>) -> Self {
        let pins = self.pins.iter().filter_map(|&(path, value)| match path {
            [first, rest @ ..] if *first == index => Some((rest, value)),
            _ => None,
        });
        Self { demands: demands.of_component(index), pins: pins.collect(), ..Self::default() }
    }

    fn pinned(&self, path: &[usize]) -> Option<&'a Value> {
        self.pins.iter().find(|(other, _)| *other == path).map(|&(_, value)| value)
    }

    fn reaches(&self, index: usize) -> bool {
        self.pins.iter().any(|(path, _)| path.first() == Some(&index))
    }
}

impl<'a> Draw<'a, '_> {
    pub(super) fn record(
        &mut self,
        id: TypeId,
        record: &'a Record,
        demands: &Demands<'a>,
        wish: &Wish<'a>,
    ) -> Option<Value> {
        let scope = self.selections.len();
        let slots = self.slots(id, record, demands, wish.clone());
        self.selections.truncate(scope);
        let mut slots = slots?;
        self.describe_content(id, record, &mut slots)?;
        Some(Value::Record(slots, Extensions::new()))
    }

    fn slots(
        &mut self,
        id: TypeId,
        record: &'a Record,
        demands: &Demands<'a>,
        mut wish: Wish<'a>,
    ) -> Option<Vec<Option<Value>>> {
        let mut presence: Vec<_> =
            (0..record.components.len()).map(|it| demands.presence(it)).collect();
        for relation in &record.relations {
            if self.relate(relation, &mut wish).is_none() && !relation.rows.is_empty() {
                // The object has no such type, so the component is not meant to be there.
                presence[relation.holder].get_or_insert(false);
            } else if matches!(record.components[relation.holder].presence, Presence::Default(_)) {
                // The default is of one type, and the row may select another.
                presence[relation.holder].get_or_insert(true);
            }
        }
        for (index, wanted) in presence.iter_mut().enumerate() {
            *wanted =
                wanted.filter(|_| !wish.reaches(index)).or(wish.reaches(index).then_some(true));
        }
        self.choose_additions(record, &mut presence);

        // In textual order, the first components would always use up the budget.
        let mut order: Vec<_> = (0..record.components.len()).collect();
        self.random.shuffle(&mut order);
        let mut slots = vec![None; order.len()];
        for index in order {
            let component = &record.components[index];
            let is_needed = component.is_mandatory() || presence[index] == Some(true);
            if is_needed || presence[index].is_none() && self.takes_option() {
                let mut wish = wish.of_component(index, demands);
                wish.spelling = self.component_spelling(id, index);
                match self.value(component.ty, &wish) {
                    None if is_needed => return None,
                    value => slots[index] = value.filter(|it| !self.is_default(component, it)),
                }
            }
        }
        Some(slots)
    }

    /// Settles which version of the type the value has, and which of its groups (X.680 25.15).
    fn choose_additions(&mut self, record: &Record, presence: &mut [Option<bool>]) {
        let slot_of = |index: usize| record.components[index].addition.map(|it| it.slot);
        let slots = (0..presence.len()).filter_map(slot_of).max().map_or(0, |last| last + 1);
        let wanted = (0..presence.len()).filter(|&index| presence[index] == Some(true));
        let wanted: Vec<_> = wanted.filter_map(slot_of).collect();
        let known = if self.takes_option() { self.random.between(0, slots) } else { 0 };
        let known = wanted.iter().fold(known, |known, slot| known.max(slot + 1));
        let groups: Vec<_> =
            (0..slots).map(|it| wanted.contains(&it) || self.takes_option()).collect();
        for (component, presence) in record.components.iter().zip(presence) {
            let Some(addition) = component.addition else { continue };
            if addition.slot >= known || addition.grouped && !groups[addition.slot] {
                presence.get_or_insert(false);
            } else if matches!(component.presence, Presence::Required) {
                presence.get_or_insert(true);
            }
        }
    }

    fn takes_option(&mut self) -> bool {
        !self.is_frugal() && self.random.below(8) < self.density
    }

    fn is_default(&mut self, component: &Component, value: &Value) -> bool {
        let linker = &mut self.sampler.linker;
        let default = component.default().map(|default| linker.settle(component.ty, default));
        default.is_some_and(|it| value.is_default(&it, (self.sampler.schema, component.ty)))
    }

    /// Pins the identifiers and companions of a row that agrees with the pins so far, and selects
    /// its variant.
    fn relate(&mut self, relation: &'a Relation, wish: &mut Wish<'a>) -> Option<usize> {
        let agrees = |row: &&Row| {
            let mut keys = relation.keys.iter().zip(&row.keys);
            keys.all(|(path, key)| wish.pinned(path).is_none_or(|pinned| pinned == key))
        };
        let mut rows: Vec<_> = relation.rows.iter().filter(agrees).collect();
        if let (true, Kind::Open(open)) = (self.is_frugal(), self.schema.base_kind(relation.open)) {
            let height =
                |row: &Row| row.variant.map(|it| self.sampler.heights.of(open.variants[it].ty));
            let least = rows.iter().map(|row| height(row)).min();
            rows.retain(|row| Some(height(row)) == least);
        }
        // Of rows with the same identifiers, a decoder takes the first that has a type.
        let row = self.random.pick(&rows).map(|&row| {
            let mut twins = relation.rows.iter().filter(|other| other.keys == row.keys);
            twins.find(|twin| twin.variant.is_some()).unwrap_or(row)
        });
        if let Some(row) = row {
            wish.pins.extend(relation.keys.iter().map(Vec::as_slice).zip(&row.keys));
            let companions = relation.companions.iter().zip(&row.companions);
            wish.pins.extend(
                companions.filter_map(|(index, value)| {
                    Some((std::slice::from_ref(index), value.as_ref()?))
                }),
            );
        }
        let variant = row.and_then(|row| row.variant);
        self.selections.push((self.schema.base(relation.open), variant));
        variant
    }

    pub(super) fn choice(
        &mut self,
        id: TypeId,
        record: &'a Record,
        demands: &Demands<'a>,
        wish: &Wish<'a>,
    ) -> Option<Value> {
        let all = 0..record.components.len();
        let is_wanted =
            |&index: &usize| wish.reaches(index) || demands.presence(index) == Some(true);
        let mut candidates: Vec<_> = match all.clone().find(is_wanted) {
            Some(index) => vec![index],
            None => all.filter(|&index| demands.presence(index).is_none()).collect(),
        };
        self.random.shuffle(&mut candidates);
        if self.is_frugal() {
            candidates.sort_by_key(|&index| self.sampler.heights.of(record.components[index].ty));
        }
        candidates.into_iter().find_map(|index| {
            let spelling = wish.spelling.within(self.schema, id);
            let wish = Wish { spelling, ..wish.of_component(index, demands) };
            Some(Value::Choice(index, Box::new(self.value(record.components[index].ty, &wish)?)))
        })
    }
}
