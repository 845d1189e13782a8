//! Makes the runtime's descriptors from the model.

use std::collections::HashMap;
use std::sync::OnceLock;

use asn1c_rs_runtime::__private::{self as rt, Field, Items, Rule, Shape, Site, Tag, Ty};
use asn1c_rs_runtime::Rules;

use super::settle::settle_for;
use super::{Codec, constraints};
use crate::model::{self, Kind, Presence, Relation, Schema, TypeId, Value};

/// What a descriptor's `schema` points to: the part that generated code has in its bodies.
pub(super) struct Node {
    pub(super) inner: Option<&'static Rule>,
    /// Shared by all references to one type, and filled in later since it may lead back here.
    body: &'static OnceLock<Body>,
}

pub(super) enum Body {
    Primitive,
    /// With the model's index of each of the runtime's items.
    Enumerated(&'static Items, Vec<usize>),
    Record(Record),
    Choice(&'static Shape),
    List(&'static Field),
    Open {
        variants: &'static Shape,
        types: Vec<TypeId>,
        site: Option<Site>,
    },
    Containing(&'static Field, Option<Rules>),
    /// With the name of the definition.
    SetAside(&'static str),
}

pub(super) struct Record {
    pub(super) shape: &'static Shape,
    /// Filled in after all bodies, since settling a default may need this record's own codec.
    defaults: Vec<Option<&'static OnceLock<Value>>>,
    pub(super) visiting_order: Vec<usize>,
    pub(super) relations: Vec<Table>,
    pub(super) is_read_in_order: bool,
    pub(super) needs_preview: bool,
}

/// A relation, with what the runtime is told of each of its rows that has a type.
pub(super) struct Table {
    pub(super) relation: Relation,
    pub(super) rows: Vec<Option<rt::Row>>,
}

impl Record {
    /// The default of the component at `index`, if it has one.
    pub(super) fn default(&self, index: usize) -> Option<&'static Value> {
        self.defaults.get(index)?.and_then(OnceLock::get)
    }
}

impl Node {
    pub(super) fn of(ty: Ty) -> &'static Self {
        static PRIMITIVE: OnceLock<Body> = OnceLock::new();
        static BARE: Node = Node { inner: None, body: &PRIMITIVE };
        ty.schema.and_then(|node| node.downcast_ref()).unwrap_or(&BARE)
    }

    pub(super) fn body(&self) -> &'static Body {
        self.body.get().unwrap_or(&Body::Primitive)
    }
}

/// Makes codecs for the types of one schema, describing each type once.
pub(crate) struct Linker<'a> {
    pub(super) schema: &'a Schema,
    roots: HashMap<TypeId, Ty>,
    bodies: HashMap<TypeId, &'static OnceLock<Body>>,
    pending: Vec<(TypeId, &'static OnceLock<Body>)>,
    pending_defaults: Vec<PendingDefault<'a>>,
}

/// A default that waits for the bodies to be linked.
struct PendingDefault<'a> {
    ty: TypeId,
    written: &'a Value,
    /// How many values of open types in it must be encoded.
    encodings: usize,
    cell: &'static OnceLock<Value>,
}

pub(super) fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

pub(super) fn leak_str(text: &str) -> &'static str {
    text.to_owned().leak()
}

impl<'a> Linker<'a> {
    pub(crate) fn new(schema: &'a Schema) -> Self {
        Self {
            schema,
            roots: HashMap::new(),
            bodies: HashMap::new(),
            pending: Vec::new(),
            pending_defaults: Vec::new(),
        }
    }

    /// The codec of `root`, linked to all that it can reach.
    pub(crate) fn codec(&mut self, root: TypeId) -> Codec {
        let ty = self.root(root);
        while let Some((id, cell)) = self.pending.pop() {
            cell.get_or_init(|| self.body(id));
        }
        // An encoding within one default leaves out the defaults within it, so those come first.
        let mut defaults = std::mem::take(&mut self.pending_defaults);
        defaults.sort_by_key(|default| default.encodings);
        for PendingDefault { ty, written, cell, .. } in defaults {
            cell.get_or_init(|| self.settle(ty, written));
        }
        Codec { ty }
    }

    /// The descriptor of `id` as an outermost type.
    fn root(&mut self, id: TypeId) -> Ty {
        let ty = self.roots.get(&id).copied().unwrap_or_else(|| self.descriptor(id, None));
        self.roots.insert(id, ty);
        ty
    }

    /// The place of a default. The types that settling it will encode are linked with the rest.
    fn default(&mut self, component: &'a model::Component) -> Option<&'static OnceLock<Value>> {
        let Presence::Default(default) = &component.presence else { return None };
        let (ty, written, cell) = (component.ty, &default.value, leak(OnceLock::new()));
        let mut encodings = 0;
        settle_for(self.schema, ty, written, Rules::Der, &mut |actual, _, _| {
            self.root(actual);
            encodings += 1;
            None
        });
        self.pending_defaults.push(PendingDefault { ty, written, encodings, cell });
        Some(cell)
    }

    fn descriptor(&mut self, id: TypeId, identifier: Option<&str>) -> Ty {
        let node = &self.schema[id];
        let base = self.schema.base(id);
        let body = *self.bodies.entry(base).or_insert_with(|| {
            let cell = leak(OnceLock::new());
            self.pending.push((base, cell));
            cell
        });
        let names = self.schema.named_numbers(id).iter();
        let names =
            names.filter_map(|named| Some((leak_str(&named.name), named.number.to_i128()?)));
        let inner = node.constraints.inner.as_ref().map(constraints::rule);
        let constraints = constraints::constraints(&node.constraints);
        leak(rt::Type {
            name: leak_str(&node.xml_name),
            element: leak_str(self.schema.escaped_name(id).as_ref().unwrap_or(&node.xml_name)),
            wrappers: node.tags.wrappers.clone().leak(),
            tag: node.tags.own.unwrap_or(Tag::NONE),
            alternatives: node.tags.alternatives.clone().leak(),
            later_tags: node.tags.later_tags,
            names: names.collect::<Vec<_>>().leak(),
            xml: self.schema.runtime_xml(id, identifier).map_or(&rt::Xml::NONE, leak),
            schema: Some(leak(Node { inner, body })),
            ..rt::Type::new(self.schema.runtime_kind(id)).constrained(constraints)
        })
    }

    fn field(&mut self, name: &str, id: TypeId) -> Field {
        Field::new(leak_str(name), self.descriptor(id, Some(name).filter(|name| !name.is_empty())))
    }

    fn body(&mut self, id: TypeId) -> Body {
        match &self.schema[id].kind {
            Kind::Enumerated(enumeration) => enumerated(enumeration),
            Kind::Sequence(record) => Body::Record(self.record(id, record, false)),
            Kind::Set(record) => Body::Record(self.record(id, record, true)),
            Kind::Choice(record) => Body::Choice(self.shape(record, false)),
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                Body::List(leak(self.field(list.item_name.as_deref().unwrap_or(""), list.item)))
            }
            Kind::Open(open) => {
                let fields = (open.variants.iter())
                    .map(|it| Field::new(leak_str(&it.name), self.descriptor(it.ty, None)));
                Body::Open {
                    variants: leak(Shape::new(fields.collect::<Vec<_>>().leak())),
                    types: open.variants.iter().map(|variant| variant.ty).collect(),
                    site: (!open.fixed).then_some(Site::Index(id.0)),
                }
            }
            Kind::Containing(string) => {
                Body::Containing(leak(self.field("", string.contained)), string.encoded_by)
            }
            _ if let Some(name) = self.schema.set_aside_name(id) => Body::SetAside(leak_str(name)),
            _ => Body::Primitive,
        }
    }

    fn record(&mut self, id: TypeId, record: &'a model::Record, is_set: bool) -> Record {
        let schema = self.schema;
        let tables = record.relations.iter().map(|relation| {
            let rows = relation.rows.iter().map(|row| {
                let identifier = || leak_str(&schema.identifier_of(record, relation, row));
                row.variant.map(|variant| rt::Row::new(variant, identifier()))
            });
            let open = schema.base(relation.open);
            Table { rows: rows.collect(), relation: Relation { open, ..relation.clone() } }
        });
        let relations = tables.collect();
        Record {
            defaults: record.components.iter().map(|component| self.default(component)).collect(),
            shape: self.shape(record, is_set),
            visiting_order: record.visiting_order(is_set),
            relations,
            is_read_in_order: self.schema.is_read_in_order(id),
            needs_preview: self.schema.needs_preview(id, record),
        }
    }

    fn shape(&mut self, record: &model::Record, is_set: bool) -> &'static Shape {
        let fields = record.components.iter().map(|component| Field {
            presence: match component.presence {
                Presence::Required => rt::Presence::Required,
                Presence::Optional => rt::Presence::Optional,
                Presence::Default(_) => rt::Presence::Default,
            },
            addition: (component.addition)
                .map(|addition| rt::Addition { slot: addition.slot, grouped: addition.grouped }),
            default_size: component.default_size(),
            default_has_forms: self.schema.defaults_with_forms.contains(&component.ty),
            default_is_invalid: self.schema.invalid_defaults.contains(&component.ty),
            ..self.field(&component.name, component.ty)
        });
        let order = if record.has_textual_order() { &[][..] } else { &record.canonical_order };
        leak(Shape {
            is_set,
            insertion_point: record.insertion_point,
            order: order.to_vec().leak(),
            ..Shape::new(fields.collect::<Vec<_>>().leak())
        })
    }
}

fn enumerated(enumeration: &model::Enumeration) -> Body {
    let order = enumeration.canonical_order();
    let items = order.iter().map(|&index| {
        let item = &enumeration.items[index];
        (leak_str(&item.name), item.number.to_i64().unwrap_or_default())
    });
    let items = Items { holds_undeclared: true, ..Items::new(items.collect::<Vec<_>>().leak()) };
    let items = enumeration.extension_start.map_or(items, |start| items.extensible(start));
    Body::Enumerated(leak(items), order)
}
