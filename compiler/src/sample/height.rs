//! How deep the shallowest value of each type is. Choosing by it ends every recursion.

use std::collections::HashSet;

use asn1c_rs_runtime::Options;

use crate::model::{Kind, Schema, TypeId};

pub(super) struct Heights(Vec<usize>);

impl Heights {
    pub(super) fn new(schema: &Schema) -> Self {
        let mut heights = Self(vec![usize::MAX; schema.types.len()]);
        let mut order: Vec<_> = schema.type_ids().collect();
        // Each sweep settles one more height at least, and no sample is deeper than this.
        for _ in 0..=Options::new().max_depth {
            let mut changed = false;
            for &id in &order {
                let height = heights.estimate(schema, id);
                changed |= std::mem::replace(&mut heights.0[id.0], height) != height;
            }
            if !changed {
                break;
            }
            // A chain of types settles in one sweep, if that runs in its direction.
            order.reverse();
        }
        heights
    }

    pub(super) fn of(&self, id: TypeId) -> usize {
        self.0[id.0]
    }

    /// A definition that is set aside, and that leaves `id` without a value.
    pub(super) fn broken_part<'s>(&self, schema: &'s Schema, id: TypeId) -> Option<&'s str> {
        let (mut pending, mut seen) = (vec![id], HashSet::new());
        while let Some(id) = pending.pop() {
            if self.of(id) != usize::MAX || !seen.insert(schema.base(id)) {
                continue;
            }
            match schema.base_kind(id) {
                Kind::Sequence(record) | Kind::Set(record) => {
                    let mandatory = record.components.iter().filter(|it| it.is_mandatory());
                    pending.extend(mandatory.map(|it| it.ty));
                }
                Kind::Choice(record) => pending.extend(record.components.iter().map(|it| it.ty)),
                Kind::SequenceOf(list) | Kind::SetOf(list) => pending.push(list.item),
                Kind::Open(open) => pending.extend(open.variants.iter().map(|it| it.ty)),
                Kind::Containing(string) => pending.push(string.contained),
                Kind::SetAside(_) => return schema.set_aside_name(id),
                _ => {}
            }
        }
        None
    }

    fn estimate(&self, schema: &Schema, id: TypeId) -> usize {
        let below = match schema.base_kind(id) {
            Kind::Sequence(record) | Kind::Set(record) => {
                let mandatory = record.components.iter().filter(|it| it.is_mandatory());
                mandatory.map(|it| self.of(it.ty)).max().or(Some(0))
            }
            Kind::Choice(record) => record.components.iter().map(|it| self.of(it.ty)).min(),
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                let may_be_empty = schema[id].constraints.permitted.contains(&0.into());
                Some(if may_be_empty { 0 } else { self.of(list.item) })
            }
            Kind::Open(open) => open.variants.iter().map(|it| self.of(it.ty)).min(),
            Kind::Containing(string) => Some(self.of(string.contained)),
            Kind::SetAside(_) => Some(usize::MAX),
            _ => None,
        };
        below.map_or(0, |height| height.saturating_add(1))
    }
}
