//! What is left of classes, objects and object sets: the tables of relations.

use std::sync::Arc;

use asn1c_rs_grammar::Span;

use super::{Kind, ModuleId, Presence, Record, Relation, Row, Schema, TypeId, Value};

/// The object set that the rows of a [`Relation`] come from.
#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) set: SetName,
    /// Whether no identifier is valid but those of the rows.
    pub(crate) is_closed: bool,
    /// Whether the constraint is written in a parameterized type.
    pub(crate) is_in_instance: bool,
    /// The field that gives the open type, without its `&`.
    pub(crate) field: String,
    /// `None` if that field is one of a linked object, as in `CLASS.&object.&Type`.
    pub(crate) class: Option<Arc<Class>>,
    /// The nodes of the keys and companions, each with its index in [`Class::columns`].
    pub(crate) columns_of_nodes: Vec<(TypeId, usize)>,
}

/// What an object set is called.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SetName {
    /// The assigned name. A set that is written in place has that of the place, unless it is `{...}`.
    pub(crate) name: String,
    pub(crate) is_assigned: bool,
    /// Where what has that name is defined.
    pub(crate) module: Option<ModuleId>,
}

/// An information object class.
#[derive(Debug)]
pub(crate) struct Class {
    pub(crate) name: String,
    pub(crate) module: ModuleId,
    pub(crate) span: Span,
    /// How many of its fields give open types.
    pub(crate) type_fields: usize,
    pub(crate) columns: Vec<Column>,
}

/// A field of a class that holds a value or a value set of a fixed type.
#[derive(Debug)]
pub(crate) struct Column {
    /// Without its `&`.
    pub(crate) name: String,
    pub(crate) ty: TypeId,
    pub(crate) is_set: bool,
    pub(crate) is_optional: bool,
    pub(crate) span: Span,
}

/// An information object.
#[derive(Debug)]
pub(crate) struct Object {
    /// The assigned name, or else the words of its identifier.
    pub(crate) name: String,
    pub(crate) span: Span,
    /// One for each column of its class, unless the object leaves that out.
    pub(crate) cells: Vec<Option<Cell>>,
}

/// What an object has in a [`Column`].
#[derive(Debug)]
pub(crate) struct Cell {
    /// The start of its notation, on one line.
    pub(crate) notation: String,
    pub(crate) content: CellContent,
}

/// The meaning of a [`Cell`].
#[derive(Debug)]
pub(crate) enum CellContent {
    Value(Value),
    ValueSet(TypeId),
}

impl Table {
    /// The column that the component with the node `id` takes its values from.
    pub(crate) fn column_of(&self, schema: &Schema, id: TypeId) -> Option<usize> {
        let column = |id| self.columns_of_nodes.iter().find(|(node, _)| *node == id);
        schema.reference_chain(id).find_map(column).map(|&(_, column)| column)
    }

    /// The columns that `object` sets, as in `&id id-name, &criticality reject`.
    pub(crate) fn settings_of(&self, object: &Object) -> String {
        let columns = self.class.iter().flat_map(|class| &class.columns).zip(&object.cells);
        let settings = columns.filter_map(|(column, cell)| {
            Some(format!("&{} {}", column.name, cell.as_ref()?.notation))
        });
        settings.collect::<Vec<_>>().join(", ")
    }
}

impl Schema {
    /// Each SEQUENCE and SET.
    pub(crate) fn records(&self) -> impl Iterator<Item = (TypeId, &Record)> {
        self.type_ids().filter_map(|id| match &self[id].kind {
            Kind::Sequence(record) | Kind::Set(record) => Some((id, record)),
            _ => None,
        })
    }

    /// Each relation, whether or not its table has a type.
    pub(crate) fn all_relations(&self) -> impl Iterator<Item = &Relation> {
        self.records().flat_map(|(_, it)| it.relations.iter().chain(&it.typeless_relations))
    }

    /// The row of `relation` that `value`, of the record `ty`, has the identifiers of.
    pub(crate) fn selected_row<'r>(
        &self,
        ty: TypeId,
        value: &Value,
        relation: &'r Relation,
    ) -> Option<&'r Row> {
        let key = |path: &Vec<usize>| {
            let found = path
                .iter()
                .try_fold((ty, value), |(ty, value), &at| self.component_value(ty, value, at));
            found.map(|(_, value)| value)
        };
        let keys: Vec<_> = relation.keys.iter().map(key).collect::<Option<_>>()?;
        relation.rows.iter().find(|row| row.keys.iter().eq(keys.iter().copied()))
    }

    /// The node and the value of the component at `at` in `value`, which is of `ty`.
    fn component_value<'a>(
        &'a self,
        ty: TypeId,
        value: &'a Value,
        at: usize,
    ) -> Option<(TypeId, &'a Value)> {
        let component = self.base_kind(ty).record()?.components.get(at)?;
        let value = match (value, &component.presence) {
            (Value::Choice(index, chosen), _) if *index == at => chosen,
            (Value::Record(slots, _), _) if let Some(value) = slots.get(at)? => value,
            (Value::Record(..), Presence::Default(default)) => &default.value,
            _ => return None,
        };
        Some((component.ty, value))
    }

    /// The type that `row` selects.
    pub(crate) fn type_of_row(&self, relation: &Relation, row: &Row) -> Option<TypeId> {
        let Kind::Open(open) = self.base_kind(relation.open) else { return None };
        Some(open.variants.get(row.variant?)?.ty)
    }
}
