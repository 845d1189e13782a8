//! Roots that name objects: their tables keep the types of those rows alone.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::paths::no_match;
use crate::Error;
use crate::model::{Kind, Relation, Row, Schema, TypeId};

/// The roots that have named rows, and the types of those rows.
#[derive(Default)]
pub(super) struct RowRoots {
    pub(super) paths: HashSet<String>,
    pub(super) types: Vec<TypeId>,
}

/// The ways to write the root for `row`: `object`, `Set.object` and `Module.Set.object`.
fn paths(schema: &Schema, relation: &Relation, row: &Row) -> Vec<String> {
    let (set, object) = (&relation.table.set, &row.object.name);
    let mut paths = Vec::from_iter(object.starts_with(char::is_lowercase).then(|| object.clone()));
    if set.is_assigned {
        paths.push(format!("{}.{object}", set.name));
        paths.extend(set.module.map(|it| format!("{}.{}.{object}", schema[it].name, set.name)));
    }
    paths
}

/// Takes the types from the rows that `roots` do not name, in each table where they name some.
pub(super) fn keep_named_rows(
    schema: &mut Cow<Schema>,
    roots: &[String],
) -> Result<RowRoots, Error> {
    let mut found = RowRoots::default();
    if roots.is_empty() {
        return Ok(found);
    }
    // The objects to keep, for each open type that loses some.
    let mut kept: HashMap<TypeId, HashSet<String>> = HashMap::new();
    let mut known = Vec::new();
    for relation in schema.all_relations() {
        for row in &relation.rows {
            let paths = paths(schema, relation, row);
            for path in paths.iter().filter(|path| roots.contains(path)) {
                found.paths.insert(path.clone());
                found.types.extend(schema.type_of_row(relation, row));
                kept.entry(relation.open).or_default().insert(row.object.name.clone());
            }
            known.extend(paths);
        }
    }
    let sets: HashSet<_> = known.iter().filter_map(|it| Some(it.rsplit_once('.')?.0)).collect();
    let is_in_set = |root: &str| root.rsplit_once('.').is_some_and(|it| sets.contains(it.0));
    if let Some(root) = roots.iter().find(|it| is_in_set(it) && !found.paths.contains(*it)) {
        return Err(no_match("object", root, known.iter().cloned()));
    }
    if !kept.is_empty() {
        drop_other_rows(schema.to_mut(), &kept);
    }
    Ok(found)
}

fn drop_other_rows(schema: &mut Schema, kept: &HashMap<TypeId, HashSet<String>>) {
    // For each open type, the old indexes of the variants that stay.
    let mut variants: HashMap<TypeId, Vec<usize>> = HashMap::new();
    for node in &mut schema.types {
        let (Kind::Sequence(record) | Kind::Set(record)) = &mut node.kind else { continue };
        for relation in &mut record.relations {
            let Some(objects) = kept.get(&relation.open) else { continue };
            let staying = variants.entry(relation.open).or_default();
            for row in &mut relation.rows {
                let old = row.variant.filter(|_| objects.contains(&row.object.name));
                row.variant = old.map(|old| {
                    staying.iter().position(|&it| it == old).unwrap_or_else(|| {
                        staying.push(old);
                        staying.len() - 1
                    })
                });
            }
        }
        let is_typeless = |it: &mut Relation| variants.get(&it.open).is_some_and(Vec::is_empty);
        record.typeless_relations.extend(record.relations.extract_if(.., is_typeless));
    }
    for (id, staying) in variants {
        if let Kind::Open(open) = &mut schema[id].kind {
            open.variants =
                staying.iter().filter_map(|&at| open.variants.get(at)).cloned().collect();
        }
    }
}
