//! Table and component relation constraints (X.682 10).
//!
//! A table constraint limits no value here, since an identifier from a later version must still
//! decode. What it gives is the type of an open type for each identifier that is known.

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::{Span, ast};

use super::classes::{Field, FieldType};
use super::context::{Context, Entity, Expected, ObjectId, Place, SetId};
use super::resolver::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, Open, Relation, Row, TypeId, Value, Variant};

#[derive(Default)]
pub(crate) struct Relations<'a> {
    pending: Vec<Written<'a>>,
    inclusions: Vec<Inclusion>,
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

    /// Reads the table constraint `{set}{paths}` on `node`.
    pub(crate) fn table_constraint(
        &mut self,
        node: TypeId,
        set: ast::Block,
        paths: &'a [ast::AtPath],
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
        let is_shared = paths.is_none() && is_reference;
        if !is_shared && paths.is_none_or(|paths| !paths.is_empty()) {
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
            let Some(located) = self.locate(written) else { continue };
            let Located { written: Written { node, field, .. }, holder, ref paths, .. } = located;
            match self.last_field(field) {
                Some(Field::Fixed(Expected::Type) | Field::Variable(_)) => open_types.push(located),
                Some(Field::Fixed(Expected::Value(_)))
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

    /// The places that textually enclose `node`, outermost first.
    fn enclosing(&self, node: TypeId) -> Vec<Place> {
        let within = |id: TypeId| self.nodes[id.0].context.within;
        let mut places: Vec<_> =
            std::iter::successors(within(node), |it| within(it.parent)).collect();
        places.reverse();
        places
    }

    fn locate(&mut self, written: Written<'a>) -> Option<Located<'a>> {
        let way = self.enclosing(written.node);
        let keys = match written.paths {
            Some(paths) => {
                let keys: Vec<_> =
                    paths.iter().map(|it| self.key(it, &way, written.field)).collect();
                keys.into_iter().collect::<Option<Vec<_>>>()?
            }
            None => {
                let ty = self.components(way.last()?.parent)?.first()?.ty;
                vec![Key { way: self.enclosing(ty), ty, field: self.field_of(ty)? }]
            }
        };
        let parting = |key: &Key| key.way.iter().zip(&way).take_while(|(a, b)| a == b).count();
        // No index leads into a list, so a record outside one cannot use a key inside it.
        let innermost = keys.iter().map(parting).max()?;
        let is_list = |place: &Place| self.components(place.parent).is_none();
        let first_usable = way.get(..innermost)?.iter().rposition(is_list).map_or(0, |it| it + 1);
        let keys: Vec<_> = keys.into_iter().filter(|key| parting(key) >= first_usable).collect();
        let depth = keys.iter().map(parting).min()?;
        let is_apart = |key: &Key| parting(key) < key.way.len().min(way.len());
        if !keys.iter().all(is_apart) {
            let message = "a type cannot be identified by itself";
            return self.fail(
                Code::InvalidRelation,
                message,
                written.span,
                "refers to what it constrains",
            );
        }
        let holder = *way.get(depth)?;
        if matches!(self.schema[holder.parent].kind, Kind::Choice(_)) {
            return self.untyped(written.span, "the identifier is another alternative of a CHOICE");
        }
        let paths = keys.iter().map(|key| key.way.iter().skip(depth).map(|it| it.index).collect());
        Some(Located { written, holder, paths: paths.collect(), keys })
    }

    fn untyped<T>(&mut self, span: Span, reason: &str) -> Option<T> {
        self.fail(Code::UntypedRelation, reason, span, "values of this type stay encoded")
    }

    /// Follows an `@` reference from the type at the end of `way` (X.682 10.10).
    fn key(&mut self, path: &ast::AtPath, way: &[Place], field: FieldType) -> Option<Key<'a>> {
        let Some(start) = self.start_of(path, way) else {
            let message =
                format!("no enclosing type is where `{}` starts", self.excerpt(path.span));
            return self.fail(Code::InvalidRelation, message, path.span, "leads outside the type");
        };
        let mut ty = way[start].parent;
        let mut key_way = way[..start].to_vec();
        for name in &path.components {
            let mut parent = self.known_base(ty)?;
            // A path passes through a list only towards the item that holds the constraint.
            while let Some(&place) = way.get(key_way.len())
                && let Kind::SequenceOf(list) | Kind::SetOf(list) = &self.schema[parent].kind
                && place.parent == parent
            {
                key_way.push(place);
                parent = self.known_base(list.item)?;
            }
            let index;
            (index, ty) = self.component(parent, name)?;
            key_way.push(Place { parent, index });
        }
        self.known_base(ty)?;
        let Some(key_field) = self.field_of(ty) else {
            let class = self.class_name(field.class);
            let message =
                format!("`{}` is not a field of class `{class}`", self.excerpt(path.span));
            let error =
                Diagnostic::new(Code::InvalidRelation, message, path.span, "identifies no object");
            self.report(error.related(self.schema[ty].span, "its type"));
            return None;
        };
        self.check_class(key_field.class, field.class, path.span)?;
        Some(Key { way: key_way, ty, field: key_field })
    }

    /// The index in `way` of the record that `path` starts from.
    fn start_of(&self, path: &ast::AtPath, way: &[Place]) -> Option<usize> {
        let is_record = |place: &Place| self.components(place.parent).is_some();
        let Some(levels) = path.level.checked_sub(1) else { return way.iter().position(is_record) };
        let is_sequence_or_set =
            |it: &Place| matches!(self.schema[it.parent].kind, Kind::Sequence(_) | Kind::Set(_));
        let start = way.iter().rposition(is_sequence_or_set)?.checked_sub(levels)?;
        // Lists count as levels, though modules that count only records are understood too.
        way[..=start].iter().rposition(is_record)
    }

    fn relate(
        &mut self,
        located: Located<'a>,
        companions: &[(usize, TypeId, FieldType<'a>)],
    ) -> Option<()> {
        let Located { written: Written { node, field, set, span, .. }, holder, keys, paths } =
            located;
        for key in &keys {
            if !matches!(self.last_field(key.field)?, Field::Fixed(Expected::Value(_))) {
                return self.untyped(span, "an identifier is not a value field of a fixed type");
            }
        }
        let (last, links) = field.path.split_last()?;
        let type_path = match self.last_field(field)? {
            Field::Variable(path) => path,
            Field::Fixed(_) => std::slice::from_ref(last),
        };
        let mut table = Vec::new();
        for &top in &self.object_set(set).objects {
            for object in self.linked_objects(top, links) {
                self.expand(1, span)?;
                let cell = |this: &mut Self, ty, field: FieldType| {
                    let shares_links =
                        (field.path.iter().map(|it| &it.text).take(field.path.len() - 1))
                            .eq(links.iter().map(|it| &it.text));
                    let found = match shares_links {
                        true => this.setting_at(object, field.path.get(links.len()..)?),
                        false => this.setting_at(top, field.path),
                    };
                    let Entity::Value(value) = found? else { return None };
                    this.converted(value, ty, span)
                };
                let Some(keys) = keys.iter().map(|key| cell(self, key.ty, key.field)).collect()
                else {
                    continue;
                };
                let companions =
                    companions.iter().map(|&(_, ty, field)| cell(self, ty, field)).collect();
                let ty = match self.setting_at(object, type_path) {
                    Some(Entity::Type(ty)) => Some(ty),
                    _ => None,
                };
                table.push((object, ty, Row { keys, companions, variant: None }));
            }
        }
        let (variants, rows) = self.variants_and_rows(table, span);
        if !variants.is_empty() {
            self.make_open(node, Open { variants, fixed: false });
            let companions = companions.iter().map(|&(index, ..)| index).collect();
            let relation =
                Relation { open: node, holder: holder.index, keys: paths, companions, rows };
            self.record_mut(holder.parent)?.relations.push(relation);
        }
        Some(())
    }

    /// The objects that `links`, fields of objects and object sets, lead to from `object`.
    fn linked_objects(&mut self, object: ObjectId, links: &[ast::Name]) -> Vec<ObjectId> {
        links.iter().fold(vec![object], |objects, link| {
            let linked =
                objects.into_iter().flat_map(|object| match self.object_field(object, link) {
                    Some(Entity::Object(next)) => vec![next],
                    Some(Entity::Set(set)) => self.object_set(set).objects.clone(),
                    _ => Vec::new(),
                });
            let mut seen = HashSet::new();
            linked.filter(|&object| seen.insert(object)).collect()
        })
    }

    fn setting_at(&mut self, object: ObjectId, path: &[ast::Name]) -> Option<Entity> {
        path.iter().try_fold(Entity::Object(object), |entity, name| match entity {
            Entity::Object(object) => self.object_field(object, name),
            _ => None,
        })
    }

    /// Keeps one row for each identifier that selects one type, and numbers the distinct types.
    fn variants_and_rows(
        &mut self,
        table: Vec<(ObjectId, Option<TypeId>, Row)>,
        span: Span,
    ) -> (Vec<Variant>, Vec<Row>) {
        let mut distinct: Vec<(ObjectId, Option<TypeId>, Row)> = Vec::new();
        let mut by_keys: HashMap<Vec<Value>, usize> = HashMap::new();
        let mut ambiguous = HashSet::new();
        for (object, ty, row) in table {
            let index = *by_keys.entry(row.keys.clone()).or_insert(distinct.len());
            let Some((_, first_ty, first)) = distinct.get_mut(index) else {
                distinct.push((object, ty, row));
                continue;
            };
            if *first_ty != ty {
                ambiguous.insert(index);
            }
            for (kept, other) in first.companions.iter_mut().zip(&row.companions) {
                kept.take_if(|kept| Some(&*kept) != other.as_ref());
            }
        }
        if !ambiguous.is_empty() {
            let message = "objects with the same identifier have different types";
            let label = "values with that identifier stay encoded";
            self.report(Diagnostic::new(Code::UntypedRelation, message, span, label));
        }
        let (mut variants, mut rows) = (Vec::<Variant>::new(), Vec::new());
        let mut numbers = HashMap::new();
        for (index, (object, ty, mut row)) in distinct.into_iter().enumerate() {
            if ambiguous.contains(&index) {
                continue;
            }
            row.variant = ty.map(|ty| {
                let number = *numbers.entry(ty).or_insert(variants.len());
                match variants.get_mut(number) {
                    // A type that several objects share is called after none of them.
                    Some(variant) => variant.name = self.type_word(ty),
                    None => variants.push(Variant { name: self.variant_name(ty, object), ty }),
                }
                number
            });
            rows.push(row);
        }
        (variants, rows)
    }

    pub(crate) fn type_word(&mut self, ty: TypeId) -> String {
        self.describe_entity(Entity::Type(ty)).word
    }

    fn variant_name(&self, ty: TypeId, object: ObjectId) -> String {
        match &self.schema[ty].definition {
            Some(definition) if self.nodes[ty.0].assignment.is_some() => definition.name.clone(),
            _ => self.object_name(object).to_owned(),
        }
    }

    /// Makes `node`, which is an open type or refers to one, an open type of its own.
    pub(crate) fn make_open(&mut self, node: TypeId, open: Open) {
        for inner in self.known_chain(node).unwrap_or_default().into_iter().skip(1) {
            let tags = match self.schema[inner].written_tags.clone() {
                unread if unread.is_empty() => self.own_tags(inner),
                tags => tags,
            };
            self.schema[node].written_tags.extend(tags);
        }
        self.schema[node].kind = Kind::Open(open);
    }

    /// Gives each record the relations among the components that COMPONENTS OF brings in.
    pub(crate) fn inherit_relations(&mut self) {
        // A source is complete before a record can include it, so its own inclusions come first.
        for Inclusion { record, source, places } in std::mem::take(&mut self.relations.inclusions) {
            if record.0.max(source.0) >= self.schema.types.len() {
                continue;
            }
            let relations =
                self.record_mut(source).map(|it| it.relations.clone()).unwrap_or_default();
            if let Some(record) = self.record_mut(record) {
                record.relations.extend(relations.into_iter().filter_map(|it| moved(it, &places)));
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
