//! Checks a module's own values against its table constraints (X.682 10.6).

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::Span;

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, TypeId, Value};
use crate::resolve::lower::classes::{Field, FieldType};
use crate::resolve::lower::context::{Entity, Expected, SetId};
use crate::resolve::lower::resolver::{MAX_DEPTH, Resolver};

/// A table constraint.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub(super) field: FieldType<'a>,
    pub(super) set: SetId,
    /// Whether it has no `@` references.
    pub(super) is_simple: bool,
    pub(super) span: Span,
}

/// All that the objects of a set have in one field.
#[derive(Default)]
struct Column {
    values: HashSet<Value>,
    types: Vec<TypeId>,
}

impl Resolver<'_> {
    /// Needs all types and objects to be complete.
    pub(crate) fn check_tables(&mut self) {
        for (key, span) in std::mem::take(&mut self.relations.referenced) {
            if self.constrained_by_tables(key).next().is_none() {
                let message = "a referenced component needs a table constraint (X.682 10.14)";
                self.irregular_constraint(span, message, "constrain it by the same object set");
            }
        }
        let mut uses = Vec::new();
        for (ty, written) in self.schema.written_values() {
            self.each_part(ty, &written.value, &mut |ty, part| {
                let nodes = self.constrained_by_tables(ty);
                uses.extend(nodes.map(|node| (node, part.clone(), written.span)));
            });
        }
        let mut columns = HashMap::new();
        for (node, value, span) in uses {
            let table = self.relations.tables[&node];
            let column = columns.entry(node).or_insert_with(|| self.closed_column(node, table));
            let Some(column) = column else { continue };
            let is_listed = match &value {
                Value::Open(own, _) => column.types.iter().any(|&it| self.values_map(*own, it)),
                value => column.values.contains(value) || !has_one_form(value),
            };
            if !is_listed {
                let message = "a value is in no object of the set that constrains it";
                let warning =
                    Diagnostic::new(Code::OutsideTable, message, span, "not in the table");
                self.report(warning.related(table.span, "the table constraint"));
            }
        }
    }

    /// Those of `ty` and the nodes that it refers to that have a table constraint.
    fn constrained_by_tables(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        let chain = self.schema.reference_chain(ty).take(MAX_DEPTH);
        chain.filter(|id| self.relations.tables.contains_key(id))
    }

    /// Visits `value` and each value within it, with its type.
    fn each_part(&self, ty: TypeId, value: &Value, visit: &mut impl FnMut(TypeId, &Value)) {
        visit(ty, value);
        let base = self.schema.reference_chain(ty).take(MAX_DEPTH).last().unwrap_or(ty);
        match (&self.schema[base].kind, value) {
            (Kind::Sequence(record) | Kind::Set(record), Value::Record(places, _)) => {
                for (component, place) in record.components.iter().zip(places) {
                    place.iter().for_each(|part| self.each_part(component.ty, part, visit));
                }
            }
            (Kind::Choice(record), Value::Choice(index, inner))
                if let Some(chosen) = record.components.get(*index) =>
            {
                self.each_part(chosen.ty, inner, visit);
            }
            (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
                items.iter().for_each(|item| self.each_part(list.item, item, visit));
            }
            (Kind::Containing(containing), Value::Containing(string))
                if let Ok(inner) = string.value() =>
            {
                self.each_part(containing.contained, inner, visit);
            }
            (_, Value::Open(own, inner)) => self.each_part(*own, inner, visit),
            _ => {}
        }
    }

    /// The column that constrains `node`, if it is one of values or types and all are known. An
    /// extensible set permits others (X.681 12.9), and a later pass checks what a relation selects.
    fn closed_column(&mut self, node: TypeId, table: Table) -> Option<Column> {
        let set = Some(self.object_set(table.set)).filter(|set| set.is_closed())?;
        match self.last_field(table.field)? {
            Field::Fixed(Expected::Value(_)) => {}
            Field::Fixed(Expected::Type) if table.is_simple => {}
            _ => return None,
        }
        let (last, links) = table.field.path.split_last()?;
        let mut column = Column::default();
        for &top in &set.objects {
            for object in self.linked_objects(top, links) {
                match self.object_field(object, last) {
                    Some(Entity::Type(ty)) => column.types.push(ty),
                    Some(Entity::Value(value)) => {
                        let (ty, value) = &*self.typed_value(value);
                        (self.known_base(*ty) == self.known_base(node)).then_some(())?;
                        column.values.insert(value.clone());
                    }
                    Some(_) => return None,
                    None => {}
                }
            }
        }
        Some(column)
    }
}

/// Whether a value that differs from `value` in the model is surely another abstract value.
fn has_one_form(value: &Value) -> bool {
    !value.any_part(&|part| {
        matches!(part, Value::List(_) | Value::Open(..) | Value::Containing(_) | Value::Error)
    })
}
