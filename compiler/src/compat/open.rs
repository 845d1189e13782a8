//! Values within values: open types with their tables, and CONTAINING.

use std::collections::HashMap;

use super::Comparison;
use super::finding::Change;
use super::node::{Node, Pair};
use super::pairing::same_value;
use super::rules::RuleSet;
use crate::diagnostic::Code;
use crate::model::{Kind, Open, Relation, Row, Schema, TypeId, Value, Variant};

/// The table of each open type that has one.
pub(super) type Tables<'a> = HashMap<TypeId, Table<'a>>;

/// A relation, and the record in which its paths start.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    record: Node<'a>,
    relation: &'a Relation,
}

pub(super) fn tables(schema: &Schema) -> Tables<'_> {
    let mut tables = Tables::new();
    for id in schema.type_ids() {
        if let Kind::Sequence(record) | Kind::Set(record) = &schema[id].kind {
            for relation in &record.relations {
                tables
                    .entry(relation.open)
                    .or_insert(Table { record: Node { schema, id }, relation });
            }
        }
    }
    tables
}

impl<'a> Table<'a> {
    /// The type of each identifier, and the names that lead to it.
    fn keys(self) -> Vec<(Node<'a>, Vec<&'a str>)> {
        let follow = |path: &Vec<usize>| {
            let (mut node, mut names) = (self.record, Vec::new());
            for &index in path {
                if let Some(component) = node.components().get(index) {
                    node = node.at(component.ty);
                    names.push(component.name.as_str());
                }
            }
            (node, names)
        };
        self.relation.keys.iter().map(follow).collect()
    }

    /// The name, type and value of each other component that `row` fixes.
    fn companions(self, row: &'a Row) -> impl Iterator<Item = (&'a str, Node<'a>, &'a Value)> {
        self.relation.companions.iter().zip(&row.companions).filter_map(move |(&index, value)| {
            let component = self.record.components().get(index)?;
            Some((component.name.as_str(), self.record.at(component.ty), value.as_ref()?))
        })
    }
}

impl<'a> Comparison<'a> {
    pub(super) fn open(&mut self, pair: &Pair<'a>, old: &'a Open, new: &'a Open) {
        let old_table = self.tables[0].get(&pair.old.base().id).copied();
        let new_table = self.tables[1].get(&pair.new.base().id).copied();
        let (code, what) = match (old_table, new_table, &old.variants[..], &new.variants[..]) {
            (_, _, [], []) => return,
            (Some(before), Some(after), ..) => return self.rows(pair, [before, after], [old, new]),
            (None, None, [old], [new]) => return self.variant(pair, old, new),
            (_, Some(_), [], _) => {
                (Code::NewTable, "gains a table, where its values had no known type")
            }
            (.., []) => (Code::Removed, "loses the types of its values"),
            _ => (Code::Unproven, "finds the type of its value in another way"),
        };
        let spans = [pair.old.base().span, pair.new.base().span];
        self.findings.add(pair, RuleSet::ALL, Change::new(code, spans, what));
    }

    fn rows(&mut self, pair: &Pair<'a>, [old, new]: [Table<'a>; 2], opens: [&'a Open; 2]) {
        let spans = [pair.old.base().span, pair.new.base().span];
        let (old_keys, new_keys) = (old.keys(), new.keys());
        let has_same_names = old_keys.iter().map(|it| &it.1).eq(new_keys.iter().map(|it| &it.1));
        if !has_same_names && old.relation.keys != new.relation.keys {
            let change = Change::new(Code::Unproven, spans, "is selected by other components");
            self.findings.add(pair, RuleSet::ALL, change);
            return;
        }
        let mut candidates: HashMap<_, Vec<_>> = HashMap::new();
        for row in &new.relation.rows {
            candidates.entry(portable_keys(row)).or_default().push(row);
        }
        for row in &old.relation.rows {
            let has_same_keys = |other: &&&Row| {
                let before = old_keys.iter().map(|it| it.0).zip(&row.keys);
                let after = new_keys.iter().map(|it| it.0).zip(&other.keys);
                before.zip(after).all(|(a, b)| same_value(a, b))
            };
            let partner =
                candidates.get(&portable_keys(row)).and_then(|it| it.iter().find(has_same_keys));
            let before = row.variant.and_then(|index| opens[0].variants.get(index));
            let after = partner.and_then(|it| opens[1].variants.get(it.variant?));
            let name = || row_name(row, before);
            let types = [
                before.map(|it| it.ty).or(row.set_aside),
                after.map(|it| it.ty).or(partner.and_then(|it| it.set_aside)),
            ];
            match (before, after) {
                (Some(before), Some(after)) => self.variant(pair, before, after),
                // One of the two is set aside.
                _ if let [Some(old), Some(new)] = types => self.place(&pair.child("*", old, new)),
                _ if let [Some(old), None] = types => {
                    let spans = [pair.old.at(old).span, spans[1]];
                    let change = Change::new(Code::Removed, spans, format!("loses {}", name()));
                    self.findings.add(pair, RuleSet::ALL, change);
                }
                _ => {}
            }
            let Some(partner) = partner else { continue };
            for (component, node, value) in new.companions(partner) {
                let is_kept = |(_, old, was)| same_value((old, was), (node, value));
                let namesake = old.companions(row).find(|it| it.0 == component);
                if !namesake.map_or_else(|| old.companions(row).any(is_kept), is_kept) {
                    let what = format!("demands another `{component}` in {}", name());
                    self.findings.add(pair, RuleSet::ALL, Change::new(Code::Narrowed, spans, what));
                }
            }
        }
    }

    fn variant(&mut self, open: &Pair<'a>, old: &Variant, new: &Variant) {
        let pair = open.child(&old.name, old.ty, new.ty);
        self.type_name(&pair);
        self.place(&pair);
    }

    /// Two strings, of which one at least has a contents constraint.
    pub(super) fn containing(&mut self, pair: &Pair<'a>) {
        let (rules, code, what) = match (pair.old.base_kind(), pair.new.base_kind()) {
            (Kind::Containing(old), Kind::Containing(new)) if old.encoded_by == new.encoded_by => {
                let mut contents = pair.child("CONTAINING", old.contained, new.contained);
                contents.encoded_by = old.encoded_by.or(pair.encoded_by);
                self.type_name(&contents);
                return self.place(&contents);
            }
            (Kind::Containing(_), Kind::Containing(_)) => {
                (RuleSet::ALL, Code::ChangedConstraint, "is ENCODED BY other rules")
            }
            // The text rules write the value in place of its octets.
            (Kind::Containing(old), _) => (
                (RuleSet::XML | RuleSet::JER).when(old.encoded_by.is_none()),
                Code::ChangedConstraint,
                "loses CONTAINING",
            ),
            _ => (RuleSet::ALL, Code::Narrowed, "gains CONTAINING"),
        };
        let spans = [pair.old.base().span, pair.new.base().span];
        self.findings.add_widening(pair, rules, Change::new(code, spans, what));
    }
}

/// Those of a row's identifiers that hold no index, and so are equal in both versions.
fn portable_keys(row: &Row) -> Vec<&Value> {
    let is_portable = |value: &&Value| {
        matches!(
            value,
            Value::Integer(_) | Value::ObjectIdentifier(_) | Value::Text(_) | Value::Octets(_)
        )
    };
    let chosen = row.keys.iter().map(|mut value| {
        while let Value::Choice(_, inner) = value {
            value = inner;
        }
        value
    });
    chosen.filter(is_portable).collect()
}

fn row_name(row: &Row, variant: Option<&Variant>) -> String {
    let key = match portable_keys(row).first() {
        Some(Value::Integer(number)) => format!(" {number}"),
        Some(Value::ObjectIdentifier(oid)) => format!(" {oid}"),
        Some(Value::Text(text)) => format!(" {:?}", text.as_str()),
        _ => String::new(),
    };
    format!("the row{key}{}", variant.map(|it| format!(" (`{}`)", it.name)).unwrap_or_default())
}
