//! What value notation calls the types that an open type can hold.

use std::collections::HashSet;

use super::{Definition, Kind, ModuleId, Open, Origin, Schema, TypeId, Variant};

impl Schema {
    /// For each variant of `open`, what precedes the colon in `Type : value`. No two are the same.
    ///
    /// A type that has no short notation of its own is called after its object.
    pub(crate) fn variant_names(&self, open: &Open) -> Vec<String> {
        let plain: Vec<_> = open.variants.iter().map(|it| self.short_notation(it.ty)).collect();
        let (mut seen, mut taken) = (HashSet::new(), HashSet::new());
        let shared: HashSet<_> = plain.iter().flatten().filter(|it| !seen.insert(*it)).collect();
        let name = |(variant, plain): (&Variant, &Option<String>)| {
            let node = &self[variant.ty];
            let stem = match (plain, &node.definition) {
                (Some(plain), _) if !shared.contains(plain) => plain.clone(),
                (_, Some(Definition { name, origin: Origin::Assignment, .. })) => {
                    format!("{}.{name}", self[node.module].name)
                }
                _ => type_reference(&variant.name),
            };
            let (mut name, mut count) = (stem.clone(), 1);
            while !taken.insert(name.clone()) {
                count += 1;
                name = format!("{stem}-{count}");
            }
            name
        };
        open.variants.iter().zip(&plain).map(name).collect()
    }

    /// The notation of `id` without its tags and constraints, unless that has braces.
    fn short_notation(&self, id: TypeId) -> Option<String> {
        let node = &self[id];
        if let Some(Definition { name, origin, .. }) = &node.definition {
            return match (origin, name.as_str()) {
                (_, "External") if node.module == ModuleId::BUILT_IN => Some("EXTERNAL".into()),
                _ if node.module == ModuleId::BUILT_IN => None,
                (Origin::Assignment, _) => Some(name.clone()),
                (Origin::ObjectField(field), _) if is_field_of_object(field) => Some(field.clone()),
                _ => None,
            };
        }
        let keyword = match &node.kind {
            Kind::Reference(target) => return self.short_notation(*target),
            Kind::Containing(containing) => return self.short_notation(containing.string),
            Kind::SequenceOf(list) => &format!("SEQUENCE OF {}", self.short_notation(list.item)?),
            Kind::SetOf(list) => &format!("SET OF {}", self.short_notation(list.item)?),
            Kind::Enumerated(_)
            | Kind::Sequence(_)
            | Kind::Set(_)
            | Kind::Choice(_)
            | Kind::Open(_)
            | Kind::SetAside(_)
            | Kind::Error => return None,
            simple => simple.name(),
        };
        Some(keyword.to_owned())
    }
}

/// Whether `notation` is as `object.&Type`.
fn is_field_of_object(notation: &str) -> bool {
    let is_word = |word: &str| word.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'-');
    notation.starts_with(|first: char| first.is_ascii_lowercase())
        && notation
            .split_once(".&")
            .is_some_and(|(object, field)| is_word(object) && is_word(field))
}

/// A type reference (X.680 12.2) that has the words of `name` and is no reserved word.
fn type_reference(name: &str) -> String {
    let words = name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    std::iter::once("Type-of").chain(words).collect::<Vec<_>>().join("-")
}
