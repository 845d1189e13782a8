//! The tag pass: automatic tagging, the tags in effect on every node, and canonical order.

use asn1c_rs_grammar::MAX_NESTING;
use asn1c_rs_runtime::__private::{Kind as BuiltIn, Tag};

use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, Record, Schema, TagDefault, TagMode, Tags, Type, TypeId};

/// How many tags of alternatives the CHOICEs and the references to them may have in all.
const MAX_ALTERNATIVES: usize = 1_000_000;

/// Sets [`Type::tags`] on every node and [`Record::canonical_order`] on every record.
pub(super) fn apply(schema: &mut Schema, diagnostics: &mut Vec<Diagnostic>) {
    let automatic = automatic_tags(schema);
    for id in referents_first(schema) {
        schema[id].tags = own_tags(schema, id, automatic[id.0], diagnostics);
    }
    let nesting = Nesting::new(schema);
    let mut smallest = vec![None; schema.types.len()];
    let budget = Budget::new(MAX_ALTERNATIVES);
    let limit = |node: &Type| {
        let message = format!("CHOICE types expand to more than {MAX_ALTERNATIVES} tags");
        Diagnostic::limit(message, node.span)
    };
    for &choice in &nesting.inside_out {
        let inner =
            components(schema, choice).filter(|&(id, _)| outer_tag(&schema[id].tags).is_none());
        let count = inner.map(|(id, _)| schema[nesting.base(id)].tags.alternatives.len()).sum();
        if budget.spend(count).is_none() {
            return diagnostics.push(limit(&schema[choice]));
        }
        schema[choice].tags.alternatives = alternatives(schema, &nesting, choice);
        smallest[choice.0] = components(schema, choice)
            .filter(|&(_, in_root)| in_root)
            .filter_map(|(id, _)| ordering_tag(schema, &nesting, &smallest, id))
            .min();
    }
    for id in schema.type_ids() {
        let base = nesting.base(id);
        if base != id {
            if budget.spend(schema[base].tags.alternatives.len()).is_none() {
                return diagnostics.push(limit(&schema[id]));
            }
            schema[id].tags.alternatives = schema[base].tags.alternatives.clone();
        }
        schema[id].tags.later_tags = nesting.reach(base).later_tags;
        let order = canonical_order(&schema[id].kind, |component| {
            ordering_tag(schema, &nesting, &smallest, component)
        });
        if let Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) =
            &mut schema[id].kind
        {
            record.canonical_order = order;
        }
    }
}

/// The components of a SEQUENCE or SET, or the alternatives of a CHOICE.
pub(super) fn record_of(kind: &Kind) -> Option<&Record> {
    match kind {
        Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => Some(record),
        _ => None,
    }
}

/// The node whose tags lie under those of `node`.
pub(super) fn referent(node: &Type) -> Option<TypeId> {
    match &node.kind {
        Kind::Reference(target) => Some(*target),
        Kind::Containing(containing) => Some(containing.string),
        _ => None,
    }
}

/// The first tag of every encoding, unless the type is an untagged CHOICE or open type.
pub(super) fn outer_tag(tags: &Tags) -> Option<Tag> {
    tags.wrappers.first().copied().or(tags.own)
}

/// Each component's node, and whether it is in the extension root.
fn components(schema: &Schema, id: TypeId) -> impl Iterator<Item = (TypeId, bool)> {
    record_of(&schema[id].kind)
        .into_iter()
        .flat_map(|record| &record.components)
        .map(|component| (component.ty, component.addition.is_none()))
}

/// The tag that automatic tagging puts on each node. The root is numbered before the additions,
/// so that adding to a type moves no tag (X.680 25.10, 29.5).
fn automatic_tags(schema: &Schema) -> Vec<Option<Tag>> {
    let mut tags = vec![None; schema.types.len()];
    let records = schema.types.iter().filter_map(|node| record_of(&node.kind));
    for record in records.filter(|record| record.automatic_tags) {
        let root = record.components.iter().filter(|component| component.addition.is_none());
        let additions = record.components.iter().filter(|component| component.addition.is_some());
        for (component, number) in root.chain(additions).zip(0..=u32::MAX) {
            tags[component.ty.0] = Some(Tag::context(number));
        }
    }
    tags
}

/// Every node, each after its [`referent`].
fn referents_first(schema: &Schema) -> Vec<TypeId> {
    let mut seen = vec![false; schema.types.len()];
    let mut order = Vec::with_capacity(schema.types.len());
    for id in schema.type_ids() {
        let start = order.len();
        let chain = std::iter::successors(Some(id), |&id| referent(&schema[id]));
        order.extend(chain.take_while(|id| !std::mem::replace(&mut seen[id.0], true)));
        order[start..].reverse();
    }
    order
}

/// The wrappers and own tag of a node whose referent has its tags already (X.680 31.2.7).
fn own_tags(
    schema: &Schema,
    id: TypeId,
    automatic: Option<Tag>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Tags {
    let node = &schema[id];
    let mut tags = match referent(node) {
        Some(inner) => schema[inner].tags.clone(),
        None => Tags { own: universal_tag(&node.kind), ..Tags::default() },
    };
    let inherited = tags.wrappers.len();
    let automatic_is_explicit = node.is_dummy_reference && node.written_tags.is_empty()
        || automatic.is_some() && schema[node.module].tag_default == TagDefault::ExplicitMembers;
    let written = node.written_tags.iter().rev();
    let inside_out = written
        .map(|written| (written.tag, written.mode == TagMode::Explicit))
        .chain(automatic.map(|tag| (tag, automatic_is_explicit)));
    // Nothing is read inside the first tag, so that the error can name the definition.
    let is_set_aside = schema.set_aside_name(id).is_some();
    for (tag, explicit) in inside_out {
        if is_set_aside {
            tags.own = Some(tag);
            continue;
        }
        let full = tags.wrappers.len() > MAX_NESTING;
        match tags.wrappers.first_mut().or(tags.own.as_mut()) {
            Some(outermost) if !explicit || full => *outermost = tag,
            _ => tags.wrappers.insert(0, tag),
        }
    }
    if inherited <= MAX_NESTING && tags.wrappers.len() > MAX_NESTING {
        let message = format!("this type has more than {MAX_NESTING} explicit tags");
        let label = "counting those of the types that it refers to";
        diagnostics.push(Diagnostic::new(Code::TagsTooDeep, message, node.span, label));
    }
    tags
}

fn universal_tag(kind: &Kind) -> Option<Tag> {
    let built_in = match kind {
        Kind::Boolean => BuiltIn::Boolean,
        Kind::Null => BuiltIn::Null,
        Kind::Integer(_) => BuiltIn::Integer,
        Kind::Enumerated(_) => BuiltIn::Enumerated,
        Kind::Real => BuiltIn::Real,
        Kind::BitString(_) => BuiltIn::BitString,
        Kind::OctetString => BuiltIn::OctetString,
        Kind::ObjectIdentifier => BuiltIn::ObjectIdentifier,
        Kind::RelativeOid => BuiltIn::RelativeOid,
        Kind::Text(kind) => BuiltIn::Text(*kind),
        Kind::Sequence(_) | Kind::SequenceOf(_) => BuiltIn::Sequence,
        Kind::Set(_) | Kind::SetOf(_) => BuiltIn::Set,
        Kind::SetAside(tag) => return *tag,
        Kind::Choice(_) | Kind::Open(_) | Kind::Error => return None,
        Kind::Reference(_) | Kind::Containing(_) => return None,
    };
    Some(built_in.tag())
}

/// The tags that a CHOICE can start with, given those of the CHOICEs within it.
fn alternatives(schema: &Schema, nesting: &Nesting, choice: TypeId) -> Vec<Tag> {
    if nesting.reach(choice).any_tag {
        return Vec::new();
    }
    let mut tags = Vec::new();
    for (id, _) in components(schema, choice) {
        match outer_tag(&schema[id].tags) {
            Some(tag) => tags.push(tag),
            None if nesting.reach(choice).faulty => {}
            None => tags.extend(&schema[nesting.base(id)].tags.alternatives),
        }
    }
    tags.sort_unstable();
    tags.dedup();
    tags
}

/// The tag that places a component in PER's order: for an untagged CHOICE the smallest of its
/// extension root, so that additions move nothing (X.691 21, 23).
fn ordering_tag(
    schema: &Schema,
    nesting: &Nesting,
    smallest: &[Option<Tag>],
    id: TypeId,
) -> Option<Tag> {
    outer_tag(&schema[id].tags).or(smallest[nesting.base(id).0])
}

fn canonical_order(kind: &Kind, ordering_tag: impl Fn(TypeId) -> Option<Tag>) -> Vec<usize> {
    let Some(Record { components, .. }) = record_of(kind) else { return Vec::new() };
    let (mut root, additions): (Vec<_>, Vec<_>) =
        (0..components.len()).partition(|&index| components[index].addition.is_none());
    if !matches!(kind, Kind::Sequence(_)) {
        // An open type has no tag, and comes last.
        root.sort_by_key(|&index| ordering_tag(components[index].ty).ok_or(()));
    }
    root.extend(additions);
    root
}

/// How CHOICEs hold one another without a tag in between.
pub(super) struct Nesting {
    bases: Vec<TypeId>,
    reaches: Vec<Reach>,
    /// Every CHOICE, each after those that it holds untagged.
    inside_out: Vec<TypeId>,
    /// A CHOICE and the index of an untagged alternative that leads back to it.
    pub(super) cycles: Vec<(TypeId, usize)>,
    /// The innermost CHOICEs that hold more than [`MAX_NESTING`] levels of untagged ones.
    pub(super) too_deep: Vec<TypeId>,
}

/// What a type, less its own tags, can start with besides the tags that it lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    /// It is an open type, or leads to one.
    pub(super) any_tag: bool,
    /// It is an extensible CHOICE, or leads to one.
    pub(super) later_tags: bool,
    /// It leads to a cycle or nests too deep, so its tags are not known.
    pub(super) faulty: bool,
    depth: usize,
}

impl Nesting {
    /// Needs the wrappers and own tag of every node.
    pub(super) fn new(schema: &Schema) -> Self {
        let mut bases: Vec<_> = schema.type_ids().collect();
        for id in referents_first(schema) {
            if let Kind::Reference(target) = schema[id].kind {
                bases[id.0] = bases[target.0];
            }
        }
        let reaches = schema.types.iter().map(|node| Reach {
            any_tag: matches!(node.kind, Kind::Open(_)),
            later_tags: matches!(&node.kind, Kind::Choice(it) if it.insertion_point.is_some()),
            ..Reach::default()
        });
        let mut nesting = Self {
            bases,
            reaches: reaches.collect(),
            inside_out: Vec::new(),
            cycles: Vec::new(),
            too_deep: Vec::new(),
        };
        nesting.walk(schema);
        nesting
    }

    /// As [`Schema::base`], in constant time.
    pub(super) fn base(&self, id: TypeId) -> TypeId {
        self.bases[id.0]
    }

    pub(super) fn reach(&self, id: TypeId) -> Reach {
        self.reaches[self.base(id).0]
    }

    /// Searches depth first, on a stack of CHOICEs and how far each has been read.
    fn walk(&mut self, schema: &Schema) {
        #[derive(Clone, Copy, PartialEq)]
        enum State {
            New,
            Open,
            Done,
        }
        let initial = |node: &Type| match node.kind {
            Kind::Choice(_) => State::New,
            _ => State::Done,
        };
        let mut states: Vec<_> = schema.types.iter().map(initial).collect();
        let mut stack: Vec<_> = schema.type_ids().map(|id| (id, 0)).collect();
        stack.reverse();
        while let Some((choice, index)) = stack.pop() {
            let Kind::Choice(record) = &schema[choice].kind else { continue };
            if states[choice.0] == State::Done {
                continue;
            }
            states[choice.0] = State::Open;
            let Some(alternative) = record.components.get(index) else {
                states[choice.0] = State::Done;
                self.finish(choice);
                continue;
            };
            if outer_tag(&schema[alternative.ty].tags).is_none() {
                let inner = self.base(alternative.ty);
                match states[inner.0] {
                    State::New => {
                        stack.extend([(choice, index), (inner, 0)]);
                        continue;
                    }
                    State::Open => {
                        self.cycles.push((choice, index));
                        self.reaches[choice.0].faulty = true;
                    }
                    State::Done => self.absorb(choice, inner),
                }
            }
            stack.push((choice, index + 1));
        }
    }

    fn absorb(&mut self, choice: TypeId, inner: TypeId) {
        let inner = self.reaches[inner.0];
        let outer = &mut self.reaches[choice.0];
        outer.any_tag |= inner.any_tag;
        outer.later_tags |= inner.later_tags;
        outer.faulty |= inner.faulty;
        outer.depth = outer.depth.max(inner.depth + 1);
    }

    fn finish(&mut self, choice: TypeId) {
        let reach = &mut self.reaches[choice.0];
        if reach.depth > MAX_NESTING && !reach.faulty {
            reach.faulty = true;
            self.too_deep.push(choice);
        }
        self.inside_out.push(choice);
    }
}
