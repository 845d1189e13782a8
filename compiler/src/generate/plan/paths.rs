//! Finds the types and components that a path in an option names.

use std::collections::HashMap;

use super::boxing::Member;
use super::layout::Layout;
use crate::Error;
use crate::model::{Kind, Origin, Schema, TypeId};

/// Something that a path can name, and one way to spell it.
struct Entry<'a, T> {
    module: &'a str,
    /// The path within the module.
    path: String,
    target: T,
}

impl<T> Entry<'_, T> {
    /// `path` as it would be within this entry's module: without the module's name, or as it is.
    fn readings<'p>(&self, path: &'p str) -> impl Iterator<Item = &'p str> + use<'p, T> {
        let within = path.strip_prefix(self.module).and_then(|rest| rest.strip_prefix('.'));
        within.into_iter().chain([path])
    }

    fn spellings(&self) -> [String; 3] {
        let Self { module, path, .. } = self;
        [format!("{module}.{path}"), path.clone(), (*module).to_owned()]
    }
}

/// Every path of a schema.
pub(crate) struct Paths<'a> {
    types: Vec<Entry<'a, TypeId>>,
    members: Vec<Entry<'a, Member>>,
}

impl<'a> Paths<'a> {
    pub(crate) fn new(schema: &'a Schema, layout: &Layout) -> Self {
        let mut paths = Self { types: Vec::new(), members: Vec::new() };
        let items = layout.modules.iter().skip(1).flat_map(|module| &module.items);
        let items: Vec<_> = items.filter_map(|&id| Some((id, layout.item(id)?))).collect();
        // The parameterized type of each instance, which may be in another module.
        let templates: HashMap<_, _> = (items.iter())
            .filter_map(|&(id, item)| {
                let template = schema[id].definition.as_ref()?.template()?;
                Some(((item.module, item.path.as_str()), (schema[id].module, template)))
            })
            .collect();
        for (id, item) in items {
            let (head, rest) = item.path.split_at(item.path.find('.').unwrap_or(item.path.len()));
            let by_template = templates.get(&(item.module, head));
            let by_template = by_template.map(|(module, name)| (*module, format!("{name}{rest}")));
            for (module, path) in by_template.into_iter().chain([(item.module, item.path.clone())])
            {
                paths.add(schema, layout, &schema[module].name, path, id);
            }
        }
        paths
    }

    fn add(&mut self, schema: &Schema, layout: &Layout, module: &'a str, path: String, id: TypeId) {
        // In `Certificate ::= SIGNED {Body}`, the instance's components go by `Certificate` too.
        let base = schema.base(id);
        let origin = schema[base].definition.as_ref().map(|definition| &definition.origin);
        let holder = if matches!(origin, Some(Origin::Instance(_))) { base } else { id };
        let names: Vec<&String> = match &schema[holder].kind {
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => {
                record.components.iter().map(|it| &it.name).collect()
            }
            Kind::Enumerated(enumeration) => enumeration.items.iter().map(|it| &it.name).collect(),
            Kind::Integer(names) | Kind::BitString(names) => {
                names.iter().map(|it| &it.name).collect()
            }
            Kind::Open(_) if let Some(rows) = layout.tables.row_enum(holder) => {
                rows.variants.iter().map(|it| &it.name).collect()
            }
            Kind::Open(open) => open.variants.iter().map(|it| &it.name).collect(),
            _ => Vec::new(),
        };
        self.members.extend(names.into_iter().enumerate().map(|(at, name)| Entry {
            module,
            path: format!("{path}.{name}"),
            target: (holder, at),
        }));
        self.types.push(Entry { module, path, target: id });
    }

    /// The types that `path` names, and if `nested` those that are written inside them.
    pub(crate) fn types(&self, path: &str, nested: bool) -> Result<Vec<TypeId>, Error> {
        find(&self.types, "type", path, |entry| {
            let mut rests = entry.readings(path).filter_map(|it| entry.path.strip_prefix(it));
            path == "*"
                || path == entry.module
                || rests.any(|rest| rest.is_empty() || nested && rest.starts_with('.'))
        })
    }

    /// The types that `path` names, if it is no `*` and no module.
    pub(crate) fn named_exactly(&self, path: &str) -> Vec<TypeId> {
        let named =
            self.types.iter().filter(|entry| entry.readings(path).any(|it| it == entry.path));
        named.map(|entry| entry.target).collect()
    }

    /// Each path, with and without its module.
    pub(crate) fn all(&self) -> impl Iterator<Item = String> {
        self.types
            .iter()
            .flat_map(Entry::spellings)
            .chain(self.members.iter().flat_map(Entry::spellings))
    }

    /// The components, alternatives and items that `path` names.
    pub(crate) fn members(&self, path: &str) -> Result<Vec<Member>, Error> {
        let is_named = |entry: &Entry<_>| entry.readings(path).any(|it| it == entry.path);
        find(&self.members, "component", path, is_named)
    }
}

fn find<T: Copy + Ord>(
    entries: &[Entry<T>],
    kind: &str,
    path: &str,
    is_named: impl Fn(&Entry<T>) -> bool,
) -> Result<Vec<T>, Error> {
    let mut found: Vec<T> = entries.iter().filter(|it| is_named(it)).map(|it| it.target).collect();
    found.sort_unstable();
    found.dedup();
    if found.is_empty() {
        return Err(no_match(kind, path, entries.iter().flat_map(Entry::spellings)));
    }
    Ok(found)
}

/// The error for a name that is none of `known`, with the closest of them.
pub(crate) fn no_match(kind: &str, name: &str, known: impl Iterator<Item = String>) -> Error {
    const SUGGESTIONS: usize = 3;
    let (folded, tolerance) = (name.to_ascii_lowercase(), (name.len() / 3).clamp(1, 4));
    let mut close: Vec<_> = known
        .filter(|it| it != name && it.len().abs_diff(name.len()) <= tolerance)
        .map(|it| (strsim::osa_distance(&folded, &it.to_ascii_lowercase()), it))
        .filter(|(distance, _)| *distance <= tolerance)
        .collect();
    close.sort_unstable();
    close.dedup();
    let close: Vec<_> = close.iter().take(SUGGESTIONS).map(|(_, it)| format!("`{it}`")).collect();
    let remedy = match close.is_empty() {
        true => String::new(),
        false => format!(": did you mean {}?", close.join(" or ")),
    };
    Error::usage(format!("`{name}` names no {kind} of the schema{remedy}"))
}
