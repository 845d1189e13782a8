//! Table and component relation constraints (X.682 10).
//!
//! A table constraint limits no value here, since an identifier from a later version must still
//! decode. What it gives is the type of an open type for each identifier that is known.

mod keys;
mod rows;
mod tables;

use std::collections::HashMap;

use asn1c_rs_grammar::{Span, ast};

use super::classes::{Field, FieldType};
use super::context::{Context, Expected, Place, SetId};
use super::resolver::Resolver;
use crate::diagnostic::Code;
use crate::model::{Relation, TypeId};
use crate::model::{Row, Value};

#[derive(Default)]
pub(crate) struct Relations<'a> {
    pending: Vec<Written<'a>>,
    inclusions: Vec<Inclusion>,
    /// The table constraint on each node that has one.
    tables: HashMap<TypeId, tables::Table<'a>>,
    /// The component that each `@` reference leads to.
    referenced: Vec<(TypeId, Span)>,
}

/// A relation constraint whose `@` references are still to be followed.
struct Written<'a> {
    node: TypeId,
    field: FieldType<'a>,
    set: SetId,
    /// `None` for INSTANCE OF, whose identifier is the component before.
    paths: Option<&'a [ast::AtPath]>,
    span: Span,
}

/// A use of COMPONENTS OF.
struct Inclusion {
    record: TypeId,
    source: TypeId,
    /// For each component of the source, its index in the record.
    places: Vec<Option<usize>>,
}

/// A referenced component.
#[derive(Clone)]
struct Key<'a> {
    /// The way down to it from the outermost enclosing type.
    way: Vec<Place>,
    ty: TypeId,
    field: FieldType<'a>,
}

/// A relation constraint whose keys have been found.
struct Located<'a> {
    written: Written<'a>,
    /// The component, of the innermost record with all the keys, that holds the constrained type.
    holder: Place,
    keys: Vec<Key<'a>>,
    /// The component indexes from that record to each key.
    paths: Vec<Vec<usize>>,
}

impl Relations<'_> {
    pub(crate) fn note_inclusion(
        &mut self,
        record: TypeId,
        source: TypeId,
        places: Vec<Option<usize>>,
    ) {
        self.inclusions.push(Inclusion { record, source, places });
    }
}

impl<'a> Resolver<'a> {
    /// The field of a class that `ty` is written as, or refers to.
    pub(crate) fn field_of(&mut self, ty: TypeId) -> Option<FieldType<'a>> {
        self.known_chain(ty)?.into_iter().find_map(|id| self.nodes[id.0].field)
    }

    /// Reads the table constraint `{set}{paths}` on `node`. One in WITH COMPONENTS is not its own.
    pub(crate) fn table_constraint(
        &mut self,
        node: TypeId,
        set: ast::Block,
        paths: &'a [ast::AtPath],
        is_own: bool,
        context: Context,
    ) -> Option<()> {
        let span = set.span;
        let base = self.known_base(node)?;
        let is_reference = node != base;
        let (node, paths) = match self.instance_value(base) {
            Some(value) => (value, None),
            None => (node, Some(paths)),
        };
        let Some(field) = self.field_of(node) else {
            let message = "a table constraint needs a field of a class, or INSTANCE OF";
            return self.fail(Code::InvalidRelation, message, span, "constrains another type");
        };
        let set = self.inline_set(set, field.class, context)?;
        // The components of an INSTANCE OF that is written elsewhere are not this node's to change.
        if paths.is_none() && is_reference {
            return self.untyped(span, "INSTANCE OF is written in another assignment");
        }
        let is_simple = paths.is_some_and(<[_]>::is_empty);
        if is_own {
            self.relations.tables.insert(node, tables::Table { field, set, is_simple, span });
        }
        if !is_simple {
            self.relations.pending.push(Written { node, field, set, paths, span });
        }
        Some(())
    }

    /// The `value` component of `base`, if that is an INSTANCE OF.
    pub(crate) fn instance_value(&self, base: TypeId) -> Option<TypeId> {
        let (_, value) = self.find_component(base, "value")?;
        let node = &self.nodes[value.0];
        (node.written.is_none() && node.field.is_some()).then_some(value)
    }

    /// Turns the relation constraints that have been read into relations, if there are any.
    pub(crate) fn resolve_relations(&mut self) -> bool {
        let pending = std::mem::take(&mut self.relations.pending);
        let any = !pending.is_empty();
        let mut companions: HashMap<_, Vec<_>> = HashMap::new();
        let mut open_types = Vec::new();
        for written in pending {
            if self.proceed(written.span).is_none() {
                break;
            }
            let Some(located) = self.locate(written) else { continue };
            let Located { written: Written { node, field, .. }, holder, ref paths, .. } = located;
            match self.last_field(field) {
                Some(Field::Fixed(Expected::Type) | Field::Variable(_)) => open_types.push(located),
                Some(Field::Fixed(Expected::Value(_) | Expected::ValueSet(_)))
                    if self
                        .components(holder.parent)
                        .is_some_and(|it| it[holder.index].ty == node) =>
                {
                    let entry = companions.entry((holder.parent, paths.clone())).or_default();
                    entry.push((holder.index, node, field));
                }
                _ => {}
            }
        }
        for located in open_types {
            let companions = companions.get(&(located.holder.parent, located.paths.clone()));
            self.relate(located, companions.map_or(&[], Vec::as_slice));
        }
        any
    }

    /// Gives each record the relations among the components that COMPONENTS OF brings in.
    pub(crate) fn inherit_relations(&mut self) {
        // A source is complete before a record can include it, so its own inclusions come first.
        for Inclusion { record, source, places } in std::mem::take(&mut self.relations.inclusions) {
            if record.0.max(source.0) >= self.schema.types.len() {
                continue;
            }
            let Some(source) = self.record_mut(source) else { continue };
            let (relations, typeless) =
                (source.relations.clone(), source.typeless_relations.clone());
            let values = |row: &Row| {
                row.keys
                    .iter()
                    .chain(row.companions.iter().flatten())
                    .map(Value::size)
                    .sum::<usize>()
            };
            let rows = relations.iter().chain(&typeless).flat_map(|it| &it.rows);
            let size = rows.map(|row| rows::ROW_SIZE + values(row));
            if self.expand(size.sum(), self.schema[record].span).is_none() {
                return;
            }
            if let Some(record) = self.record_mut(record) {
                let moved = |relation| moved(relation, &places);
                record.relations.extend(relations.into_iter().filter_map(moved));
                record.typeless_relations.extend(typeless.into_iter().filter_map(moved));
            }
        }
    }
}

/// `relation` for a record that has its components at `places`, if it has those that matter.
fn moved(mut relation: Relation, places: &[Option<usize>]) -> Option<Relation> {
    let place = |index: usize| places.get(index).copied().flatten();
    relation.holder = place(relation.holder)?;
    for key in &mut relation.keys {
        let first = key.first_mut()?;
        *first = place(*first)?;
    }
    for row in &mut relation.rows {
        let mut kept = relation.companions.iter().map(|&index| place(index).is_some());
        row.companions.retain(|_| kept.next().unwrap_or(false));
    }
    relation.companions = relation.companions.into_iter().filter_map(place).collect();
    Some(relation)
}
