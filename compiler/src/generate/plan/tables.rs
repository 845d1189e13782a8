//! The open types of style 2: an enum with a variant for each row, and a struct for the columns.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::needs::reachable;
use crate::model::{
    CellContent, Class, Column, Component, Definition, Kind, ModuleId, Object, Open, Origin,
    Presence, Record, Relation, Schema, Table, Type, TypeId, Value, Variant,
};

/// How deep the type of a column may be.
const MAX_COLUMN_DEPTH: usize = 3;

/// What has been decided about the tables of a schema. It is empty in style 1.
#[derive(Default)]
pub(crate) struct Tables {
    /// By the node of the enum.
    enums: HashMap<TypeId, RowEnum>,
    /// By the node of the struct, whose components are the columns.
    structs: HashMap<TypeId, RowStruct>,
}

/// An enum with a variant for each row that has a type.
pub(crate) struct RowEnum {
    pub(crate) table: Arc<Table>,
    /// The object of each variant.
    pub(crate) variants: Vec<Arc<Object>>,
    /// The struct for the columns, if the class has any that a constant can hold.
    pub(crate) row_struct: Option<TypeId>,
    /// The rows that the struct can hold, each with its variant.
    pub(crate) rows: Vec<(Arc<Object>, Option<usize>)>,
    /// Whether those are all.
    pub(crate) is_whole: bool,
}

/// A struct for the columns of a class.
pub(crate) struct RowStruct {
    pub(crate) class: Arc<Class>,
    /// For each field, its index in the columns of the class.
    pub(crate) columns: Vec<usize>,
}

/// What makes two open types one enum: the set, the field, and where each row is written.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    module: ModuleId,
    name: String,
    rows: Vec<(asn1c_rs_grammar::Span, Option<TypeId>)>,
}

impl Tables {
    pub(crate) fn row_enum(&self, id: TypeId) -> Option<&RowEnum> {
        self.enums.get(&id)
    }

    pub(crate) fn row_struct(&self, id: TypeId) -> Option<&RowStruct> {
        self.structs.get(&id)
    }

    /// Gives each relation of `schema` an enum.
    pub(super) fn rewrite(schema: &mut Schema) -> Self {
        let relations = give_each_row_a_variant(schema);
        let identities: HashMap<_, _> =
            (relations.iter()).filter_map(|it| Some((it.open, identity(schema, it)?))).collect();
        let rivals = rivals(schema, &identities);
        let mut rewrite = Rewrite { schema, tables: Self::default(), structs: HashMap::new() };
        let mut shared: HashMap<&Identity, TypeId> = HashMap::new();
        for relation in &relations {
            let Some(identity) =
                identities.get(&relation.open).filter(|_| !rivals.contains(&relation.open))
            else {
                rewrite.add_enum(relation.open, rewrite.schema[relation.open].module, relation);
                continue;
            };
            let id =
                *shared.entry(identity).or_insert_with(|| rewrite.add_shared(identity, relation));
            rewrite.schema[relation.open].kind = Kind::Reference(id);
        }
        rewrite.tables
    }
}

/// Returns one relation for each open type.
fn give_each_row_a_variant(schema: &mut Schema) -> Vec<Relation> {
    let mut relations = Vec::new();
    let mut variants: HashMap<TypeId, Vec<Variant>> = HashMap::new();
    for id in schema.type_ids() {
        let Some(record) = schema[id].kind.record() else { continue };
        let is_plain = |it: &&Relation| matches!(schema.base_kind(it.open), Kind::Open(open) if open.variants.is_empty());
        let typeless = record.typeless_relations.iter().filter(is_plain);
        let mut own: Vec<Relation> = record.relations.iter().chain(typeless).cloned().collect();
        for relation in &mut own {
            let Kind::Open(open) = schema.base_kind(relation.open) else { continue };
            let mut by_row = Vec::new();
            for row in &mut relation.rows {
                let variant = row.variant.and_then(|at| open.variants.get(at));
                row.variant = variant.map(|_| by_row.len());
                by_row.extend(variant.cloned());
            }
            // COMPONENTS OF copies a relation, with the same rows.
            if variants.insert(relation.open, by_row).is_none() {
                relations.push(relation.clone());
            }
        }
        if let Kind::Sequence(record) | Kind::Set(record) = &mut schema[id].kind {
            (record.relations, record.typeless_relations) = (own, Vec::new());
        }
    }
    for (id, variants) in variants {
        schema[id].kind = Kind::Open(Open { variants, fixed: false });
    }
    relations
}

/// A parameterized type has no good name to give its open type, so that is called after its set.
fn identity(schema: &Schema, relation: &Relation) -> Option<Identity> {
    let Table { set, field, class, is_in_instance, .. } = &*relation.table;
    let (module, class) = (set.module?, class.as_ref()?);
    let rows = relation.rows.iter().map(|it| (it.object.span, schema.type_of_row(relation, it)));
    let field = if class.type_fields == 1 { "Value" } else { field };
    let name = format!("{}-{field}", set.name);
    (*is_in_instance && set.is_assigned).then(|| Identity { module, name, rows: rows.collect() })
}

/// The open types that cannot share an enum. A decoder knows a selection by its enum, so one must
/// not be made while another identifier's for the same enum is still needed.
fn rivals(schema: &Schema, identities: &HashMap<TypeId, Identity>) -> HashSet<TypeId> {
    let mut rivals = HashSet::new();
    for (id, record) in schema.records() {
        for relation in record.relations.iter().filter(|it| identities.contains_key(&it.open)) {
            let enters = |id: TypeId| id != relation.open && schema[id].definition.is_none();
            let inside = reachable(schema, [record.components[relation.holder].ty], enters);
            let inner = inside.iter().filter(|&&it| it != id && enters(it));
            let inner =
                inner.filter_map(|&it| schema[it].kind.record()).flat_map(|it| &it.relations);
            let beside = record.relations.iter().filter(|other| other.keys != relation.keys);
            let mut others = beside.chain(inner);
            if others.any(|other| identities.get(&other.open) == identities.get(&relation.open)) {
                rivals.insert(relation.open);
            }
        }
    }
    rivals
}

struct Rewrite<'a> {
    schema: &'a mut Schema,
    tables: Tables,
    /// By the module and the name of the class.
    structs: HashMap<(ModuleId, String), Option<TypeId>>,
}

impl Rewrite<'_> {
    fn add_named(&mut self, mut node: Type, name: String, notation: String) -> TypeId {
        let id = TypeId(self.schema.types.len());
        node.definition = Some(Definition::new(name, Origin::ObjectField(notation)));
        self.schema.modules[node.module.0].types.push(id);
        self.schema.types.push(node);
        id
    }

    fn add_shared(&mut self, identity: &Identity, relation: &Relation) -> TypeId {
        let (open, table) = (&self.schema[relation.open], &relation.table);
        let span = table.class.as_ref().map_or(open.span, |class| class.span);
        let mut node = Type::new(open.kind.clone(), span, identity.module);
        node.xml_name = self.schema.runtime_kind(relation.open).xml_name().to_owned();
        let module = &self.schema[identity.module].name;
        let notation = format!("{module}.{}.&{}", table.set.name, table.field);
        let id = self.add_named(node, identity.name.clone(), notation);
        self.add_enum(id, identity.module, relation);
        id
    }

    fn add_enum(&mut self, id: TypeId, module: ModuleId, relation: &Relation) {
        let table = Arc::clone(&relation.table);
        let row_struct = table.class.as_ref().and_then(|class| self.row_struct(class, module));
        let typed = relation.rows.iter().filter(|row| row.variant.is_some());
        let variants = typed.map(|row| Arc::clone(&row.object)).collect();
        let columns = row_struct.map(|id| &self.tables.structs[&id]);
        let rows = relation.rows.iter().filter(|row| {
            columns.is_some_and(|it| {
                it.columns.iter().all(|&at| it.holds(self.schema, &row.object, at))
            })
        });
        let rows: Vec<_> = rows.map(|row| (Arc::clone(&row.object), row.variant)).collect();
        let is_whole = rows.len() == relation.rows.len();
        self.tables.enums.insert(id, RowEnum { table, variants, row_struct, rows, is_whole });
    }

    /// The struct for `class`. That of a built-in class is made in each `module` that needs it.
    fn row_struct(&mut self, class: &Arc<Class>, module: ModuleId) -> Option<TypeId> {
        let module = if class.module == ModuleId::BUILT_IN { module } else { class.module };
        let key = (module, class.name.clone());
        if let Some(&known) = self.structs.get(&key) {
            return known;
        }
        let columns: Vec<usize> = (0..class.columns.len())
            .filter(|&at| is_constant(self.schema, &class.columns[at]))
            .collect();
        let components = columns.iter().map(|&at| {
            let Column { name, ty, is_optional, span, .. } = &class.columns[at];
            let presence = if *is_optional { Presence::Optional } else { Presence::Required };
            Component {
                name: name.clone(),
                ty: *ty,
                presence,
                addition: None,
                doc: None,
                span: *span,
            }
        });
        let record = Record { components: components.collect(), ..Record::default() };
        let id = (!columns.is_empty()).then(|| {
            let notation = format!("{}.{}", self.schema[module].name, class.name);
            let node = Type::new(Kind::Sequence(record), class.span, module);
            let id = self.add_named(node, format!("{}-Row", class.name), notation);
            self.tables.structs.insert(id, RowStruct { class: Arc::clone(class), columns });
            id
        });
        self.structs.insert(key, id);
        id
    }
}

impl RowStruct {
    /// Whether the field for `column` can hold what `object` has there. Only a flawed one fails.
    fn holds(&self, schema: &Schema, object: &Object, column: usize) -> bool {
        let Column { ty, is_optional, .. } = self.class.columns[column];
        match object.cells.get(column).and_then(Option::as_ref).map(|cell| &cell.content) {
            None => is_optional,
            Some(CellContent::Value(value)) => fits(schema, ty, value),
            Some(CellContent::ValueSet(set)) => {
                schema.runtime_kind(*set) == schema.runtime_kind(ty)
            }
        }
    }
}

/// Whether a constant can hold whatever an object may have in `column`.
fn is_constant(schema: &Schema, column: &Column) -> bool {
    fn needs_no_heap(schema: &Schema, ty: TypeId, depth: usize) -> bool {
        match schema.base_kind(ty) {
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => {
                let mut parts = record.components.iter();
                depth < MAX_COLUMN_DEPTH && parts.all(|it| needs_no_heap(schema, it.ty, depth + 1))
            }
            Kind::SequenceOf(_) | Kind::SetOf(_) | Kind::Open(_) | Kind::Containing(_) => false,
            Kind::SetAside(_) | Kind::Error => false,
            _ => true,
        }
    }
    match column.is_set {
        true => matches!(schema.base_kind(column.ty), Kind::Boolean | Kind::Enumerated(_)),
        false => needs_no_heap(schema, column.ty, 0),
    }
}

fn fits(schema: &Schema, ty: TypeId, value: &Value) -> bool {
    match (schema.base_kind(ty).record(), value) {
        (_, Value::Error) => false,
        (_, Value::Integer(number)) => schema.has_room_for(ty, number),
        (Some(record), Value::Choice(at, chosen)) => {
            record.components.get(*at).is_some_and(|it| fits(schema, it.ty, chosen))
        }
        (Some(record), Value::Record(slots, _)) => (record.components.iter().zip(slots))
            .all(|(it, slot)| slot.as_ref().is_none_or(|slot| fits(schema, it.ty, slot))),
        _ => true,
    }
}

/// The words that the variant for `object` is named with. The prefix that all objects of a class
/// tend to have is left out: `id-`, or one that abbreviates the class, as `ext-` does `EXTENSION`.
pub(crate) fn variant_name<'o>(table: &Table, object: &'o Object) -> &'o str {
    let class = table.class.as_ref().map(|it| it.name.to_ascii_lowercase()).unwrap_or_default();
    let initials: String = class.split('-').filter_map(|word| word.chars().next()).collect();
    let is_prefix =
        |it: &str| it == "id" || it.len() > 1 && (class.starts_with(it) || initials == it);
    match object.name.split_once('-') {
        Some((prefix, rest)) if is_prefix(prefix) && rest.starts_with(char::is_alphabetic) => rest,
        _ => &object.name,
    }
}
