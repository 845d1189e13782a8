//! Which named type of the new version stands for each of the old.

use std::collections::{HashMap, HashSet};

use super::Comparison;
use super::finding::Change;
use super::node::{Node, Pair};
use super::rules::RuleSet;
use crate::diagnostic::Code;
use crate::model::{Kind, ModuleId, Origin, Schema, TypeId};

impl<'a> Comparison<'a> {
    pub(super) fn roots(&mut self, old: &'a Schema, new: &'a Schema, messages: &[TypeId]) {
        let mut namesakes: HashMap<_, Vec<_>> = HashMap::new();
        for node in named(new) {
            namesakes.entry(node.name()).or_default().push(node);
        }
        let mut places = HashMap::new();
        for node in named(new) {
            places.entry((module_name(node), node.name())).or_insert(node);
        }
        let old_names: HashSet<_> = named(old).map(|it| (module_name(it), it.name())).collect();
        let is_newcomer = |it: Node<'a>| !old_names.contains(&(module_name(it), it.name()));
        // A type may have moved, or its module may have a new name.
        let namesake = |node: Node<'a>| {
            let found = namesakes.get(&node.name())?.iter().copied();
            let stayed = places.get(&(module_name(node), node.name())).copied();
            stayed.or_else(|| found.min_by_key(|&it| (!is_newcomer(it), shape(it) != shape(node))))
        };
        let unpaired = named(old).filter(|&it| !namesakes.contains_key(&it.name()));
        self.unpaired = unpaired.map(|it| (it.id, None)).collect();

        let roots: Vec<_> = match messages {
            [] => named(old).filter(is_assigned).collect(),
            _ => messages.iter().map(|&id| Node { schema: old, id }).collect(),
        };
        let mut gone = Vec::new();
        for root in roots {
            // The search for a type that has moved reads all its namesakes.
            if !places.contains_key(&(module_name(root), root.name()))
                && self.spend(root, 4 * namesakes.get(&root.name()).map_or(0, Vec::len)).is_none()
            {
                return;
            }
            match namesake(root) {
                Some(partner) => self.root(root, partner),
                None => gone.push(root),
            }
        }
        self.drain_queue();

        let mut newcomers = HashMap::new();
        for node in named(new).filter(is_assigned).filter(|&it| is_newcomer(it)) {
            newcomers.entry(shape(node)).or_insert(node);
        }
        // Outermost types first, since comparing them shows what became of their parts.
        let parts = referenced(old);
        gone.sort_by_key(|it| parts.contains(&it.id));
        for root in gone {
            match (self.unpaired.get(&root.id).copied().flatten(), newcomers.get(&shape(root))) {
                (Some(successor), _) if messages.is_empty() => self.replaced_part(root, successor),
                (Some(successor), _) if successor.name().is_some() => self.root(root, successor),
                (_, Some(&successor)) => self.root(root, successor),
                (_, None) => self.removed(root, new),
            }
            self.drain_queue();
        }
    }

    fn root(&mut self, old: Node<'a>, new: Node<'a>) {
        let path = old.name().unwrap_or_default().to_owned();
        let pair = Pair { old, new, path, encoded_by: None };
        self.type_name(&pair);
        self.place(&pair);
    }

    /// Records what stands where the old version refers to types whose names are gone.
    pub(super) fn note_successors(&mut self, pair: &Pair<'a>) {
        for node in pair.old.chain() {
            if let Some(successor @ None) = self.unpaired.get_mut(&node.id) {
                let mut referred = pair.new.chain().skip(usize::from(node.id != pair.old.id));
                *successor = Some(referred.find(|it| it.name().is_some()).unwrap_or(pair.new));
            }
        }
    }

    /// A type that is judged where it is used, though it could be sent on its own too.
    fn replaced_part(&mut self, old: Node<'a>, new: Node<'a>) {
        let (rules, what) = match new.name().filter(|_| shape(old) == shape(new)) {
            Some(name) => (RuleSet::XML, format!("is now called `{name}`")),
            None => (RuleSet::ALL, "is no longer a named type".to_owned()),
        };
        let what = format!("{what}, which matters if it is sent on its own");
        let change = Change::new(Code::ReplacedPart, [old.span, new.span], what);
        self.findings.add_at(old.name().unwrap_or_default(), rules, change);
    }

    fn removed(&mut self, old: Node<'a>, new: &Schema) {
        let same_module = new.modules.iter().find(|it| it.name == module_name(old));
        let span = same_module.or(new.modules.last()).map_or(old.span, |it| it.span);
        let change = Change::new(Code::Removed, [old.span, span], "is removed")
            .help("Keep the type, or name the types that peers exchange with `--type`.");
        self.findings.add_at(old.name().unwrap_or_default(), RuleSet::ALL, change);
    }
}

fn named(schema: &Schema) -> impl Iterator<Item = Node<'_>> {
    let types = schema.modules.iter().flat_map(|module| &module.types);
    types.map(move |&id| Node { schema, id }).filter(|it| it.module != ModuleId::BUILT_IN)
}

fn is_assigned(node: &Node) -> bool {
    node.definition.as_ref().is_some_and(|it| it.origin == Origin::Assignment)
}

fn module_name(node: Node<'_>) -> &str {
    &node.schema[node.module].name
}

fn referenced(schema: &Schema) -> HashSet<TypeId> {
    let target = |id: TypeId| match schema[id].kind {
        Kind::Reference(target) => Some(target),
        _ => None,
    };
    schema.type_ids().filter_map(target).collect()
}

/// One level of a type, by which to recognise it under another name. It only proposes a pair, which
/// is then compared like any other.
fn shape(node: Node) -> String {
    let names: Vec<_> = match node.base_kind() {
        Kind::Enumerated(enumeration) => enumeration.items.iter().map(|it| &it.name).collect(),
        _ => node.components().iter().map(|it| &it.name).collect(),
    };
    let kind = node.schema.runtime_kind(node.id);
    format!("{kind:?} {:?} {:?} {names:?}", node.outer_tag(), node.constraints.permitted)
}
