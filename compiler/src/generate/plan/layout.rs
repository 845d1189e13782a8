//! Decides which nodes become Rust items, and names them.
//!
//! Every named type does. So does a type written in place if Rust has no way to spell it there; it
//! is named after its path.

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;

use super::names::{Case, Namespace, ident};
use crate::model::{Kind, ModuleId, Open, Origin, Record, Rule, Schema, TypeId};

/// The field of an extensible struct that keeps later versions' additions.
pub(crate) const UNKNOWN_FIELD: &str = "unknown_extensions";
/// The variant of an extensible enum that keeps a later version's alternative or item.
pub(crate) const UNKNOWN_VARIANT: &str = "UnknownExtension";
/// The variant of an open type that keeps a value encoded.
pub(crate) const RAW_VARIANT: &str = "Raw";

/// How many lists and strings with CONTAINING a Rust type spells out. Parameters and selection types
/// can nest them without bound, so one that holds more gets a name.
const MAX_SPELLED_OUT: usize = 16;

/// A node that is a Rust item.
pub(crate) struct Item {
    pub(crate) module: ModuleId,
    pub(crate) name: String,
    /// Where a type without a name is written, such as `Alert.status`.
    pub(crate) path: String,
}

/// One Rust module.
#[derive(Default)]
pub(crate) struct Module {
    pub(crate) name: String,
    /// Each named type, followed by those written in it.
    pub(crate) items: Vec<TypeId>,
    pub(crate) types: Namespace,
    /// Whether another crate has generated it.
    pub(crate) is_foreign: bool,
}

#[derive(Default)]
pub(crate) struct Layout {
    items: HashMap<TypeId, Item>,
    /// The fields or variants of each struct or enum, in the model's order.
    members: HashMap<TypeId, Vec<String>>,
    /// The Rust paths of the items that other crates have generated.
    foreign: HashMap<TypeId, String>,
    pub(crate) modules: Vec<Module>,
}

/// The place that a walk has reached: the name that an item here would want, and the ASN.1 path.
#[derive(Clone)]
struct Place {
    module: ModuleId,
    name: String,
    path: String,
}

impl Place {
    /// Places beyond a path of this many bytes share it, and their names are numbered.
    const MAX_LENGTH: usize = 512;

    fn step(&self, word: &str, step: &str) -> Self {
        if self.path.len() > Self::MAX_LENGTH {
            return self.clone();
        }
        let name = Case::Type.apply(word);
        let digits = self.name.ends_with(|last: char| last.is_ascii_digit())
            && word.starts_with(|first: char| first.is_ascii_digit());
        let joint = if digits { "_" } else { "" };
        Self {
            module: self.module,
            name: format!("{}{joint}{name}", self.name.trim_end_matches('_')),
            path: format!("{}.{step}", self.path),
        }
    }
}

impl Layout {
    pub(crate) fn new(schema: &Schema) -> Self {
        let mut namer = Namer {
            schema,
            layout: Self::default(),
            visited: HashSet::new(),
            elsewhere: Vec::new(),
        };
        namer.name_definitions();
        for (index, module) in schema.modules.iter().enumerate() {
            for &id in &module.types {
                let item = &namer.layout.items[&id];
                let place =
                    Place { module: item.module, name: item.name.clone(), path: item.path.clone() };
                namer.walk(id, &place, None);
            }
            for value in &module.values {
                let name = Case::Type.apply(&value.name);
                let place = Place { module: ModuleId(index), name, path: value.name.clone() };
                namer.elsewhere.push((value.ty, place));
            }
        }
        // What is only referred to takes its name from the first place that refers to it.
        while !namer.elsewhere.is_empty() {
            for (id, place) in std::mem::take(&mut namer.elsewhere) {
                namer.walk(id, &place, None);
            }
        }
        namer.layout
    }

    pub(crate) fn item(&self, id: TypeId) -> Option<&Item> {
        self.items.get(&id)
    }

    /// The path of `id`, if another crate has generated it.
    pub(crate) fn foreign_path(&self, id: TypeId) -> Option<&str> {
        self.foreign.get(&id).map(String::as_str)
    }

    pub(crate) fn is_foreign(&self, id: TypeId) -> bool {
        self.foreign.contains_key(&id)
    }

    /// The path of the item `id` for other crates, if this output is included at `home`.
    pub(crate) fn path_from(&self, home: &str, id: TypeId) -> Option<String> {
        let item = self.item(id).filter(|item| item.module != ModuleId::BUILT_IN)?;
        let (module, name) = (ident(&self.modules[item.module.0].name), ident(&item.name));
        Some(self.foreign.get(&id).cloned().unwrap_or_else(|| format!("{home}::{module}::{name}")))
    }

    /// Makes `id` the item at `path`, unless some crate has it already.
    pub(crate) fn make_foreign(&mut self, schema: &Schema, id: TypeId, path: String) -> bool {
        if self.is_foreign(id) {
            return false;
        }
        let item = Item { module: schema[id].module, name: String::new(), path: String::new() };
        self.items.entry(id).or_insert(item);
        self.foreign.insert(id, path);
        true
    }

    /// The field or variant for the component, item or variant at `index` of the node `id`.
    pub(crate) fn member(&self, id: TypeId, index: usize) -> Ident {
        ident(&self.members[&id][index])
    }

    /// The node whose Rust type `id` has: the first item among its references, or else the last.
    pub(crate) fn representative(&self, schema: &Schema, id: TypeId) -> TypeId {
        let item = schema.reference_chain(id).find(|id| self.items.contains_key(id));
        item.unwrap_or_else(|| schema.base(id))
    }

    /// For an item that is a newtype, the node whose Rust type its field has. That is the item
    /// itself if it is a built-in type.
    pub(crate) fn wrapped(&self, schema: &Schema, id: TypeId) -> Option<TypeId> {
        match &schema[id].kind {
            Kind::Reference(target) => Some(self.representative(schema, *target)),
            Kind::Sequence(_) | Kind::Set(_) | Kind::Choice(_) | Kind::Enumerated(_) => None,
            Kind::Open(open) if !open.variants.is_empty() => None,
            _ => Some(id),
        }
    }

    /// What must hold inside a value at `id`, beyond what its Rust type checks for itself.
    pub(crate) fn rule_at(&self, schema: &Schema, id: TypeId) -> Option<Rule> {
        let representative = self.representative(schema, id);
        self.rule_beyond(schema, id, representative, self.items.contains_key(&representative))
    }

    /// As [`Self::rule_at`], for a value of the Rust type of `held`, as an item or as a built-in.
    pub(crate) fn rule_beyond(
        &self,
        schema: &Schema,
        id: TypeId,
        held: TypeId,
        as_item: bool,
    ) -> Option<Rule> {
        let own = schema[id].constraints.inner.clone();
        match &schema[held].kind {
            _ if as_item => {
                own.filter(|_| schema[id].constraints.inner != schema[held].constraints.inner)
            }
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                let each = self.rule_at(schema, list.item).map(|rule| Rule::Each(Box::new(rule)));
                all(own.into_iter().chain(each))
            }
            _ => own,
        }
    }
}

/// One rule that holds where each of `rules` does.
pub(crate) fn all(rules: impl IntoIterator<Item = Rule>) -> Option<Rule> {
    let mut rules: Vec<Rule> = rules.into_iter().collect();
    if rules.len() > 1 { Some(Rule::All(rules)) } else { rules.pop() }
}

struct Namer<'a> {
    schema: &'a Schema,
    layout: Layout,
    visited: HashSet<TypeId>,
    /// Nodes that were met through a reference, and may belong to a type that is walked later.
    elsewhere: Vec<(TypeId, Place)>,
}

impl Namer<'_> {
    /// Assigned types choose their names first, so that a new instance never renames one.
    fn name_definitions(&mut self) {
        let schema = self.schema;
        // These would hide a crate from the code around the output.
        let names = Namespace::reserving(&["alloc", "asn1c_rs_runtime", "core", "std"]).take_all(
            Case::Field,
            schema.modules.iter().skip(1).map(|module| module.name.as_str()),
        );
        let names = std::iter::once("associated".to_owned()).chain(names);
        for (index, (module, name)) in schema.modules.iter().zip(names).enumerate() {
            let mut types = Namespace::default();
            let defined =
                module.types.iter().filter_map(|&id| Some((id, schema[id].definition.as_ref()?)));
            let (assigned, mut others): (Vec<_>, Vec<_>) =
                defined.partition(|(_, definition)| definition.origin == Origin::Assignment);
            others.sort_by_key(|(_, definition)| &definition.origin);
            for group in [assigned, others] {
                let wanted = group.iter().map(|(_, definition)| definition.name.as_str());
                for ((id, definition), name) in group.iter().zip(types.take_all(Case::Type, wanted))
                {
                    let item =
                        Item { module: ModuleId(index), name, path: definition.name.clone() };
                    self.layout.items.insert(*id, item);
                }
            }
            self.layout.modules.push(Module { name, types, ..Module::default() });
        }
    }

    /// Names `id` if it needs a name, and all that is written in it. `outer` is the place of the
    /// record that has `id` as a component.
    fn walk(&mut self, id: TypeId, place: &Place, outer: Option<&Place>) {
        if !self.visited.insert(id) {
            return;
        }
        let mut place = place.clone();
        if self.layout.item(id).is_none() && self.needs_name(id) {
            self.add_item(id, &mut place);
        }
        let is_item = self.layout.item(id).is_some();
        if is_item {
            self.layout.modules[place.module.0].items.push(id);
        }
        match &self.schema[id].kind {
            Kind::Reference(target) => self.defer(*target, place),
            Kind::Sequence(record) | Kind::Set(record) => {
                self.walk_record(id, record, &place, Case::Field, UNKNOWN_FIELD);
            }
            Kind::Choice(record) => {
                self.walk_record(id, record, &place, Case::Type, UNKNOWN_VARIANT)
            }
            Kind::Enumerated(enumeration) => {
                let names = enumeration.items.iter().map(|item| item.name.as_str());
                self.name_members(id, Case::Type, UNKNOWN_VARIANT, names);
            }
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                let mut inner = place.step("Item", list.item_name.as_deref().unwrap_or("*"));
                if let Some(name) = &list.item_name {
                    inner.name = outer.unwrap_or(&place).step(name, name).name;
                }
                self.walk(list.item, &inner, None);
            }
            Kind::Open(open) => self.walk_open(id, open, &place),
            Kind::Containing(string) => {
                let mut inner = if is_item { place.step("Contents", "*") } else { place };
                self.name_if_constrained_inside(string.contained, &mut inner);
                self.walk(string.contained, &inner, None);
            }
            _ => {}
        }
    }

    fn walk_record(&mut self, id: TypeId, record: &Record, place: &Place, case: Case, extra: &str) {
        let names = record.components.iter().map(|component| component.name.as_str());
        self.name_members(id, case, extra, names);
        for component in &record.components {
            self.walk(component.ty, &place.step(&component.name, &component.name), Some(place));
        }
    }

    fn walk_open(&mut self, id: TypeId, open: &Open, place: &Place) {
        let names = open.variants.iter().map(|variant| variant.name.as_str());
        self.name_members(id, Case::Type, RAW_VARIANT, names);
        for variant in &open.variants {
            let mut inner = place.step(&variant.name, &variant.name);
            self.name_if_constrained_inside(variant.ty, &mut inner);
            self.defer(variant.ty, inner);
        }
    }

    fn defer(&mut self, id: TypeId, place: Place) {
        if self.schema[id].definition.is_none() {
            self.elsewhere.push((id, place));
        }
    }

    fn name_members<'n>(
        &mut self,
        id: TypeId,
        case: Case,
        extra: &str,
        names: impl Iterator<Item = &'n str>,
    ) {
        self.layout.members.insert(id, Namespace::reserving(&[extra]).take_all(case, names));
    }

    /// No rule reaches into a contained value or an open type, so there a type checks its own.
    fn name_if_constrained_inside(&mut self, id: TypeId, place: &mut Place) {
        let schema = self.schema;
        let is_constrained = |id: TypeId| schema[id].constraints.inner.is_some();
        let adds_rule = self.spelled_in_place(id).any(|id| match schema[id].kind {
            Kind::Reference(_) => is_constrained(id) && !schema[id].subtypes.is_empty(),
            _ => is_constrained(id),
        });
        if adds_rule && self.layout.item(id).is_none() && !self.visited.contains(&id) {
            self.add_item(id, place);
        }
    }

    fn add_item(&mut self, id: TypeId, place: &mut Place) {
        place.name = self.layout.modules[place.module.0].types.take(place.name.clone());
        let item =
            Item { module: place.module, name: place.name.clone(), path: place.path.clone() };
        self.layout.items.insert(id, item);
    }

    /// The nodes that the Rust type of `id` spells out, up to the first that has a name. A
    /// selection type can make that endless, so it ends once it is past [`MAX_SPELLED_OUT`].
    fn spelled_in_place(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        let next = |&id: &TypeId| match &self.schema[id].kind {
            Kind::Reference(inner) => Some(*inner),
            Kind::SequenceOf(list) | Kind::SetOf(list) => Some(list.item),
            Kind::Containing(string) => Some(string.contained),
            _ => None,
        };
        let nodes = std::iter::successors(Some(id), next);
        let mut count = 0;
        nodes.take_while(move |&id| {
            let goes_on = count <= MAX_SPELLED_OUT && self.layout.item(id).is_none();
            count += usize::from(!matches!(self.schema[id].kind, Kind::Reference(_)));
            goes_on
        })
    }

    fn needs_name(&self, id: TypeId) -> bool {
        let is_too_deep = || {
            let is_spelled = |id: &TypeId| !matches!(self.schema[*id].kind, Kind::Reference(_));
            self.spelled_in_place(id).filter(is_spelled).count() > MAX_SPELLED_OUT
        };
        match &self.schema[id].kind {
            Kind::Sequence(_) | Kind::Set(_) | Kind::Choice(_) | Kind::Enumerated(_) => true,
            Kind::Integer(names) | Kind::BitString(names) => !names.is_empty(),
            Kind::Open(open) => !open.variants.is_empty(),
            Kind::Containing(string) => string.encoded_by.is_some() || is_too_deep(),
            Kind::SequenceOf(_) | Kind::SetOf(_) => is_too_deep(),
            _ => false,
        }
    }
}
