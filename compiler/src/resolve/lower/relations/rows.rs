//! The table of a relation: which type each identifier selects.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use asn1c_rs_grammar::{Span, ast};

use super::{Key, Located, Written};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Open, Relation, Row, Table, TypeId, Value, Variant};
use crate::resolve::lower::classes::{Field, FieldType};
use crate::resolve::lower::context::{Entity, Expected, ObjectId, SetId};
use crate::resolve::lower::resolver::Resolver;

/// How many items a row counts as, besides its values.
pub(super) const ROW_SIZE: usize = 16;

impl<'a> Resolver<'a> {
    pub(super) fn relate(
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
                self.expand(ROW_SIZE, span)?;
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
                let (ty, set_aside) = match self.setting_at(object, type_path) {
                    // Its values stay raw, and the rest of their message can be read.
                    Some(Entity::Type(ty)) if self.set_aside_under(ty).is_some() => {
                        (None, Some(ty))
                    }
                    Some(Entity::Type(ty)) => (Some(ty), None),
                    _ => (None, None),
                };
                let named = self.model_object(object, field.class);
                let row = Row { object: named, keys, companions, variant: None, set_aside };
                table.push((object, ty, row));
            }
        }
        let (variants, rows) = self.variants_and_rows(table, span);
        let table = Arc::new(self.table(node, field, set, &keys, companions)?);
        let companions = companions.iter().map(|&(index, ..)| index).collect();
        let relation =
            Relation { open: node, table, holder: holder.index, keys: paths, companions, rows };
        if variants.is_empty() {
            self.record_mut(holder.parent)?.typeless_relations.push(relation);
        } else {
            self.make_open(node, Open { variants, fixed: false });
            self.record_mut(holder.parent)?.relations.push(relation);
        }
        Some(())
    }

    /// Where the rows come from for the open type `node`, which is `field` of the objects of `set`.
    fn table(
        &mut self,
        node: TypeId,
        field: FieldType,
        set: SetId,
        keys: &[Key],
        companions: &[(usize, TypeId, FieldType)],
    ) -> Option<Table> {
        let name = |field: &ast::Name| field.text.trim_start_matches('&').to_owned();
        let class = (field.path.len() == 1).then(|| self.model_class(field.class));
        let nodes = keys.iter().map(|key| (key.ty, key.field));
        let nodes = nodes.chain(companions.iter().map(|&(_, node, field)| (node, field)));
        let columns_of_nodes = nodes.filter_map(|(node, field)| {
            let [only] = field.path else { return None };
            let wanted = name(only);
            Some((node, class.as_ref()?.columns.iter().position(|it| it.name == wanted)?))
        });
        let (set, environment) = (self.object_set(set), self.nodes[node.0].context.environment);
        Some(Table {
            set: set.short_name.clone(),
            is_closed: set.is_closed(),
            is_in_instance: !self.environments[environment.0].dummies.is_empty(),
            field: name(field.path.last()?),
            columns_of_nodes: columns_of_nodes.collect(),
            class,
        })
    }

    /// The objects that `links`, fields of objects and object sets, lead to from `object`.
    pub(super) fn linked_objects(
        &mut self,
        object: ObjectId,
        links: &[ast::Name],
    ) -> Vec<ObjectId> {
        links.iter().fold(vec![object], |objects, link| {
            let linked =
                objects.into_iter().flat_map(|object| match self.object_field(object, link) {
                    Some(Entity::Object(next)) => vec![next],
                    Some(Entity::Set(set)) => self.object_set(set).objects.clone(),
                    _ => Vec::new(),
                });
            let (mut seen, mut count) = (HashSet::new(), 0_usize);
            let distinct =
                linked.inspect(|_| count += 1).filter(|&object| seen.insert(object)).collect();
            self.work(count.saturating_mul(16)).map_or(Vec::new(), |()| distinct)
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
}
