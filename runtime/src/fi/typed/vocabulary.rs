//! The names of a schema as an external vocabulary.
//!
//! Stored documents depend on which entries there are and on their order. Neither may change. So a
//! type has its name without the low line of X.680 14.2, and an item of NULL has its identifier. A
//! document spells out the names that it has for these.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use crate::Result;
use crate::codec::{Asn1Type, Outline, Outliner};
use crate::descriptor::{Field, Kind, Namespace, Role, Ty};
use crate::fi::document::{Name, Table, Vocabulary};
use crate::xml::write::Prefixes;

/// The names and enumeration texts that a value of `T` can have, as an external vocabulary.
///
/// Give it to [`Settings::encode_with`](crate::fi::document::Settings::encode_with) on one side, and to
/// that or [`Settings::register`](crate::fi::document::Settings::register) on the other.
///
/// Each table is sorted by UTF-8 octets, and has no entry twice; names are sorted by namespace name
/// and then by local name. So the vocabulary depends only on the schema. Any change to its names
/// moves entries, and a document does not show that: **give each version its own URI.**
///
/// # Errors
/// If a table would have more than 2<sup>20</sup> entries.
pub fn vocabulary_of<T: Asn1Type>() -> Result<Vocabulary> {
    vocabulary_for(&T::TYPE, T::outline)
}

/// As [`vocabulary_of`], for any descriptor.
pub fn vocabulary_for(ty: Ty, outliner: Outliner) -> Result<Vocabulary> {
    let mut names = Names { control: Some(ty.xml.control), ..Names::default() };
    names.typed_value(ty, outliner);
    let mut seen = BTreeSet::new();
    while let Some((ty, outliner, place)) = names.pending.pop() {
        // Two addresses may stand for one type, but one never stands for two.
        if seen.insert((core::ptr::from_ref(ty).addr(), outliner as usize, place)) {
            names.inside(ty, outliner(ty), place);
        }
    }
    names.build()
}

/// Where a value is written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// As the content of an element.
    Content,
    /// As a part of that in which there can be no element.
    Text,
    Attribute,
}

/// A namespace name, perhaps empty, and a local name.
type Expanded = (&'static str, &'static str);

#[derive(Default)]
struct Names {
    /// The control namespace, which is that of the outermost type.
    control: Option<Namespace>,
    /// The prefixes that are recommended for each namespace.
    namespaces: BTreeMap<&'static str, BTreeSet<&'static str>>,
    elements: BTreeSet<Expanded>,
    attributes: BTreeSet<Expanded>,
    values: BTreeSet<&'static str>,
    chunks: BTreeSet<&'static str>,
    pending: Vec<(Ty, Outliner, Place)>,
}

impl Names {
    fn expanded(&mut self, namespace: Option<Namespace>, local: &'static str) -> Expanded {
        let Some(Namespace { uri, prefix }) = namespace else { return ("", local) };
        self.namespaces.entry(uri).or_default().extend(prefix);
        (uri, local)
    }

    fn name(&mut self, identifier: &'static str, ty: Ty) -> Expanded {
        let own = if identifier.is_empty() { ty.name } else { identifier };
        self.expanded(ty.xml.namespace, ty.xml.name.unwrap_or(own))
    }

    /// A value in an element that is named after its type.
    fn typed_value(&mut self, ty: Ty, outliner: Outliner) {
        if !matches!(ty.xml.role, Role::AnyElement(_)) {
            let name = self.name("", ty);
            self.elements.insert(name);
        }
        self.pending.push((ty, outliner, Place::Content));
    }

    fn field(&mut self, field: &Field, outliner: Outliner, mut place: Place) {
        match field.ty.xml.role {
            Role::Element if place == Place::Content => {
                let name = self.name(field.name, field.ty);
                self.elements.insert(name);
            }
            Role::Attribute => {
                let name = self.name(field.name, field.ty);
                self.attributes.insert(name);
                place = Place::Attribute;
            }
            _ => {}
        }
        self.pending.push((field.ty, outliner, place));
    }

    fn inside(&mut self, ty: Ty, outline: Outline, mut place: Place) {
        let xml = ty.xml;
        for (is_used, local) in [(xml.use_nil, "nil"), (xml.use_type || xml.use_union, "type")] {
            if is_used && place != Place::Attribute {
                let name = self.expanded(self.control, local);
                self.attributes.insert(name);
            }
        }
        if xml.list || xml.use_union || xml.use_qname {
            place = place.max(Place::Text);
        }
        match outline {
            Outline::Simple if ty.kind == Kind::Boolean => {
                self.identifier(ty, "false", place);
                self.identifier(ty, "true", place);
            }
            Outline::Enumeration(items) if !xml.use_number => {
                items.items.iter().for_each(|item| self.identifier(ty, item.0, place));
            }
            Outline::Simple | Outline::Enumeration(_) => {}
            Outline::Item(item, outliner) => match ty.kind {
                Kind::SequenceOf | Kind::SetOf => self.field(item, outliner, place),
                _ => self.typed_value(item.ty, outliner),
            },
            Outline::Fields(shape, outliners) => {
                for (field, &outliner) in shape.fields.iter().zip(outliners.iter().cycle()) {
                    match ty.kind {
                        Kind::Open => self.typed_value(field.ty, outliner),
                        _ => self.field(field, outliner, place),
                    }
                }
            }
        }
    }

    /// A boolean or an enumeration item, which is text or an empty element.
    fn identifier(&mut self, ty: Ty, identifier: &'static str, place: Place) {
        let find = |pairs: &[(&str, &'static str)]| {
            pairs.iter().find(|pair| pair.0 == identifier).map(|pair| pair.1)
        };
        let text = find(ty.xml.texts);
        if place == Place::Attribute {
            self.values.insert(text.unwrap_or(identifier));
        } else if place == Place::Text || ty.xml.modified || text.is_some() {
            self.chunks.insert(text.unwrap_or(identifier));
        } else {
            self.elements.insert(("", find(ty.xml.value_names).unwrap_or(identifier)));
        }
    }

    /// The prefix of each namespace, in a document that meets them in sorted order.
    fn prefixes(&self) -> BTreeMap<&'static str, String> {
        let mut chooser = Prefixes::default();
        let choose = |(&uri, recommended): (&&'static str, &BTreeSet<&'static str>)| {
            let namespace = Namespace { uri, prefix: recommended.first().copied() };
            (uri, chooser.bind(namespace.into(), 0).0.into())
        };
        self.namespaces.iter().map(choose).collect()
    }

    fn build(self) -> Result<Vocabulary> {
        let prefixes = self.prefixes();
        // The prefix `xml` and its namespace are built in.
        let declared = || prefixes.iter().filter(|(_, prefix)| *prefix != "xml");
        let locals = self.elements.iter().chain(&self.attributes).map(|name| name.1);
        let tables: [(Table, BTreeSet<&str>); 5] = [
            (Table::Prefix, declared().map(|(_, prefix)| prefix.as_str()).collect()),
            (Table::NamespaceName, declared().map(|(uri, _)| *uri).collect()),
            (Table::LocalName, locals.collect()),
            (Table::AttributeValue, self.values),
            (Table::Chunk, self.chunks),
        ];
        let mut builder = Vocabulary::builder();
        for (table, entries) in tables {
            for entry in entries.into_iter().filter(|entry| !entry.is_empty()) {
                builder.push(table, entry)?;
            }
        }
        let prefix = |uri| prefixes.get(uri).map_or("", String::as_str);
        for (uri, local) in self.elements {
            builder.push_element(Name::new(prefix(uri), uri, local))?;
        }
        for (uri, local) in self.attributes {
            builder.push_attribute(Name::new(prefix(uri), uri, local))?;
        }
        Ok(builder.build())
    }
}
