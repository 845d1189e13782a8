//! Finds the records that are members of a table: IEs, attributes, extensions and their like.
//!
//! Such a record has an open type and, as components of its own, the identifiers that select it.

use super::tables::{RowEnum, Tables};
use crate::model::{Kind, Record, Relation, Schema, TypeId, native_integer};

/// How many lists and strings may stand between a component and its open type.
const MAX_LAYERS: usize = 4;

/// A record that stands for a row of a table.
pub(crate) struct TableMember<'a> {
    pub(crate) relation: &'a Relation,
    /// The node of the enum.
    pub(crate) values: TypeId,
    pub(crate) row_enum: &'a RowEnum,
    /// The node of the struct for the columns.
    pub(crate) row_struct: TypeId,
    /// The identifiers, each with the field of that struct which has its value.
    pub(crate) keys: Vec<(usize, usize)>,
    /// The other components that the row fixes, likewise.
    pub(crate) marks: Vec<(usize, usize)>,
    /// Those for which the row has a set of values.
    pub(crate) ranges: Vec<(usize, usize)>,
    /// Whether the record can have several values, as an attribute does.
    pub(crate) has_many: bool,
}

impl<'a> TableMember<'a> {
    /// The member that the record `id` is, by the first of its relations that makes it one.
    pub(crate) fn of(schema: &'a Schema, tables: &'a Tables, id: TypeId) -> Option<Self> {
        let record = schema[id].kind.record()?;
        record.relations.iter().find_map(|relation| Self::by(schema, tables, record, relation))
    }

    /// The record that the list `id` holds, and the member that this is.
    pub(crate) fn in_list(
        schema: &'a Schema,
        tables: &'a Tables,
        id: TypeId,
    ) -> Option<(TypeId, Self)> {
        let (Kind::SequenceOf(list) | Kind::SetOf(list)) = &schema[id].kind else { return None };
        let record = schema.base(list.item);
        Some((record, Self::of(schema, tables, record)?))
    }

    fn by(
        schema: &'a Schema,
        tables: &'a Tables,
        record: &Record,
        relation: &'a Relation,
    ) -> Option<Self> {
        let values = schema.base(relation.open);
        let row_enum = tables.row_enum(values)?;
        let row_struct = row_enum.row_struct?;
        let columns = tables.row_struct(row_struct)?;
        let with_field = |at: usize, is_set: bool| {
            let ty = record.components.get(at)?.ty;
            let column = relation.table.column_of(schema, ty)?;
            let wanted = columns.class.columns.get(column).filter(|it| it.is_set == is_set)?;
            let field = columns.columns.iter().position(|&it| it == column)?;
            has_type_of(schema, ty, wanted.ty).then_some((at, field))
        };
        let keys = relation.keys.iter().map(|path| match path[..] {
            [at] => with_field(at, false),
            _ => None,
        });
        Some(Self {
            keys: keys.collect::<Option<_>>()?,
            marks: relation.companions.iter().filter_map(|&at| with_field(at, false)).collect(),
            ranges: relation.companions.iter().filter_map(|&at| with_field(at, true)).collect(),
            has_many: lists_around(
                schema,
                record.components.get(relation.holder)?.ty,
                relation.open,
            )?,
            relation,
            values,
            row_enum,
            row_struct,
        })
    }
}

/// Whether the component `id`, which is written as a field of a class, has the Rust type of that.
fn has_type_of(schema: &Schema, id: TypeId, governor: TypeId) -> bool {
    let named = |id| schema.reference_chain(id).find(|&id| schema[id].definition.is_some());
    let native = |id: TypeId| native_integer(&schema[id].constraints.permitted);
    let is_integer = matches!(schema.base_kind(id), Kind::Integer(_));
    schema.base(id) == schema.base(governor)
        && named(id) == named(governor)
        && (named(id).is_some() || !is_integer || native(id) == native(governor))
}

/// Whether a list is between `id` and `open`; `None` if anything is that has a Rust item.
fn lists_around(schema: &Schema, mut id: TypeId, open: TypeId) -> Option<bool> {
    let (mut layers, mut has_list) = (0, false);
    while id != open {
        let node = &schema[id];
        if node.definition.is_some() || layers == MAX_LAYERS {
            return None;
        }
        layers += usize::from(!matches!(node.kind, Kind::Reference(_)));
        id = match &node.kind {
            Kind::Reference(target) => *target,
            Kind::Containing(string) if string.encoded_by.is_none() => string.contained,
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                has_list = true;
                list.item
            }
            _ => return None,
        };
    }
    Some(has_list)
}
