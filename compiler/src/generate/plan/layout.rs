//! The Rust items of a schema, and their names.

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::Span;
use proc_macro2::Ident;

use super::boxing::Member;
use super::names::{Namespace, Spelling, ident};
use super::tables::Tables;
use crate::generate::options::Style;
use crate::model::{Kind, ModuleId, Relation, Rule, Schema, TypeId};

/// The field of an extensible struct that keeps later versions' additions.
pub(crate) const UNKNOWN_FIELD: &str = "unknown_extensions";
/// The variant of an extensible enum that keeps a later version's alternative or item.
pub(crate) const UNKNOWN_VARIANT: &str = "UnknownExtension";
/// The variant of an open type that keeps a value encoded.
pub(crate) const RAW_VARIANT: &str = "Raw";

/// A node that is a Rust item.
pub(crate) struct Item {
    pub(crate) module: ModuleId,
    pub(crate) name: String,
    /// Where a type without a name is written, such as `Alert.status`.
    pub(crate) path: String,
    /// Whether its descriptor leaves the node's tags and constraints to the place of use.
    pub(crate) is_bare: bool,
    /// Whether it is an enumeration that is named after its one item, as its equals are.
    pub(crate) is_flag: bool,
}

impl Item {
    pub(super) fn new(module: ModuleId, name: String, path: String) -> Self {
        Self { module, name, path, is_bare: false, is_flag: false }
    }
}

/// Something that could not have the name that it wanted.
pub(crate) struct Tie {
    /// Its path for `rename`.
    pub(crate) path: String,
    pub(crate) wanted: String,
    pub(crate) given: String,
    /// Whether the user has asked for that name.
    pub(crate) is_chosen: bool,
    pub(crate) span: Span,
    /// The item that it is or is in, if any.
    pub(crate) item: Option<TypeId>,
}

/// One Rust module.
#[derive(Default)]
pub(crate) struct Module {
    pub(crate) name: String,
    /// Each named type, followed by those written in it.
    pub(crate) items: Vec<TypeId>,
    pub(crate) types: Namespace,
    /// For each value assignment, its name as a constant and as a function.
    pub(crate) values: Vec<(String, String)>,
    /// Whether another crate has generated it.
    pub(crate) is_foreign: bool,
}

#[derive(Default)]
pub(crate) struct Layout {
    pub(super) items: HashMap<TypeId, Item>,
    /// The fields, variants, named numbers or named bits of each item, in the model's order.
    pub(super) members: HashMap<TypeId, Vec<String>>,
    /// The Rust paths of the items that other crates have generated.
    pub(super) foreign: HashMap<TypeId, String>,
    pub(crate) modules: Vec<Module>,
    pub(crate) spelling: Spelling,
    pub(crate) tables: Tables,
    pub(crate) ties: Vec<Tie>,
    pub(super) chosen: HashSet<Member>,
    /// For each open type, a record that has its relation, and the index of that.
    pub(super) relations: HashMap<TypeId, (TypeId, usize)>,
}

impl Layout {
    /// The style of the item `id`. The runtime has the built-in ones, in style 1.
    pub(crate) fn style_of(&self, id: TypeId) -> Style {
        match self.item(id) {
            Some(Item { module: ModuleId::BUILT_IN, .. }) => Style::One,
            _ => self.spelling.style,
        }
    }

    /// How the members of the item `id` are spelled.
    pub(crate) fn spelling_of(&self, id: TypeId) -> Spelling {
        let is_built_in = self.item(id).is_some_and(|item| item.module == ModuleId::BUILT_IN);
        if is_built_in { Spelling::default() } else { self.spelling.clone() }
    }

    /// Whether the user has chosen the name of `member`.
    pub(crate) fn is_chosen(&self, member: Member) -> bool {
        self.chosen.contains(&member)
    }

    /// The relation that selects the variants of the open type `id`.
    pub(crate) fn relation_of<'s>(&self, schema: &'s Schema, id: TypeId) -> Option<&'s Relation> {
        let &(record, at) = self.relations.get(&id)?;
        schema[record].kind.record()?.relations.get(at)
    }

    /// Whether `id` is an open type that is an enum.
    pub(crate) fn is_open_enum(&self, schema: &Schema, id: TypeId) -> bool {
        matches!(&schema[id].kind, Kind::Open(open) if !open.variants.is_empty())
            || self.tables.row_enum(id).is_some()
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
        let item = Item::new(schema[id].module, String::new(), String::new());
        self.items.entry(id).or_insert(item);
        self.foreign.insert(id, path);
        true
    }

    /// The field or variant for the component, item or variant at `index` of the node `id`.
    pub(crate) fn member(&self, id: TypeId, index: usize) -> Ident {
        ident(self.member_name(id, index))
    }

    pub(crate) fn member_name(&self, id: TypeId, index: usize) -> &str {
        &self.members[&id][index]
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
            Kind::Open(_) if self.is_open_enum(schema, id) => None,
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
