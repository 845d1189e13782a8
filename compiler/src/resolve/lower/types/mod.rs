//! Type nodes: making them, finding their shape, and adding their tags and constraints.

mod built_in;
mod numbers;
mod records;
mod roots;
mod tagging;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, TypeKind};

pub(crate) use self::records::members;
use super::classes::FieldType;
use super::context::{AssignmentId, Context, Entity};
use super::instances::Description;
use super::names::Lookup;
use super::resolver::{MAX_DEPTH, Resolver};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Containing, Kind, List, Open, Type, TypeId};

/// Where a node of the schema comes from.
pub(crate) struct Node<'a> {
    /// The notation, with its prefixes. A node that the resolver derives has none.
    pub(crate) written: Option<&'a ast::Type>,
    pub(crate) context: Context,
    /// The assignment of which this node is the whole, or an instance.
    pub(crate) assignment: Option<AssignmentId>,
    /// The elements of a value set; `Some(None)` if they have a syntax error.
    pub(crate) value_set: Option<Option<&'a ast::ElementSets>>,
    /// The field that `CLASS.&field` names.
    pub(crate) field: Option<FieldType<'a>>,
    /// The DEFAULT of the component that has this node.
    pub(crate) default: Option<(&'a ast::Value, Context)>,
    /// Whether the component that has this node is written without an identifier.
    pub(crate) is_unnamed: bool,
    /// Present if all equal types that stand alone share this node.
    pub(crate) description: Option<Description>,
    part: Part,
    state: State,
    /// Whether the tags in the notation have been read.
    has_tags: bool,
}

/// How much of its notation a node stands for. A string with CONTAINING is two nodes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Whole,
    TagsAndContents,
    String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Pending,
    InProgress,
    Shaped,
}

/// `ty` and each type within its tags and encoding prefixes.
pub(crate) fn layers(ty: &ast::Type) -> impl Iterator<Item = &ast::Type> {
    std::iter::successors(Some(ty), |ty| match &ty.kind {
        TypeKind::Tagged(_, inner) | TypeKind::Prefixed(_, inner) => Some(inner),
        _ => None,
    })
}

/// `ty` without its tags and encoding prefixes.
pub(crate) fn core(ty: &ast::Type) -> &ast::Type {
    layers(ty).last().unwrap_or(ty)
}

/// The type after CONTAINING and the value after ENCODED BY.
fn contents(ty: &ast::Type) -> Option<(&ast::Type, Option<&ast::Value>)> {
    core(ty).constraints.iter().find_map(|constraint| match &constraint.kind {
        ast::ConstraintKind::Contents { containing, encoded_by } => {
            Some((containing.as_deref()?, encoded_by.as_ref()))
        }
        _ => None,
    })
}

impl<'a> Resolver<'a> {
    /// A new node for one occurrence of a type. Nothing of it is read yet.
    pub(crate) fn node(&mut self, written: &'a ast::Type, context: Context) -> TypeId {
        let id = self.derived_node(Kind::Error, written.span, context);
        self.nodes[id.0].written = Some(written);
        self.nodes[id.0].state = State::Pending;
        id
    }

    /// A new node that has no notation of its own.
    pub(crate) fn derived_node(&mut self, kind: Kind, span: Span, context: Context) -> TypeId {
        self.schema.types.push(Type::new(kind, span, self.module_of(context)));
        self.nodes.push(Node {
            written: None,
            context,
            assignment: None,
            value_set: None,
            field: None,
            default: None,
            is_unnamed: false,
            description: None,
            part: Part::Whole,
            state: State::Shaped,
            has_tags: false,
        });
        TypeId(self.nodes.len() - 1)
    }

    /// The notation of `id`, unless it is only the string within a type with CONTAINING.
    pub(crate) fn whole_notation(&self, id: TypeId) -> Option<&'a ast::Type> {
        self.nodes[id.0].written.filter(|_| self.nodes[id.0].part != Part::String)
    }

    /// The node that gives `id` its shape, unless a fault hides it. References are followed, and
    /// so is a string with CONTAINING.
    pub(crate) fn known_base(&mut self, id: TypeId) -> Option<TypeId> {
        self.known_chain(id)?.pop()
    }

    /// The nodes from `id` to its [`Self::known_base`].
    pub(crate) fn known_chain(&mut self, id: TypeId) -> Option<Vec<TypeId>> {
        let mut chain = Vec::new();
        let mut current = id;
        while chain.len() < MAX_DEPTH {
            self.shape(current);
            chain.push(current);
            current = match &self.schema[current].kind {
                Kind::Reference(next) | Kind::Containing(Containing { string: next, .. }) => *next,
                Kind::SetAside(_) | Kind::Error => return None,
                _ => return Some(chain),
            };
        }
        match chain.iter().rposition(|&earlier| earlier == current) {
            Some(start) => self.break_cycle(chain.split_off(start)),
            None => {
                // Cutting both ends keeps the neighbours in the chain from being reported too.
                for end in [Some(id), chain.pop()].into_iter().flatten() {
                    self.schema[end].kind = Kind::Error;
                }
                let message = format!("a chain of type references is longer than {MAX_DEPTH}");
                let span = self.name_span(id);
                self.report(Diagnostic::new(Code::Limit, message, span, "the chain starts here"));
            }
        }
        None
    }

    fn break_cycle(&mut self, cycle: Vec<TypeId>) {
        let mut spans = Vec::new();
        for id in cycle {
            self.schema[id].kind = Kind::Error;
            if self.nodes[id.0].assignment.is_some() {
                spans.push(self.name_span(id));
            } else if spans.is_empty() {
                spans.push(self.schema[id].span);
            }
        }
        spans.sort();
        let Some((&first, others)) = spans.split_first() else { return };
        let message = format!("`{}` is defined in terms of itself", self.excerpt(first));
        let error = Diagnostic::new(Code::CircularDefinition, message, first, "needs itself");
        self.report(others.iter().fold(error, |error, &it| error.related(it, "by way of this")));
    }

    fn name_span(&self, id: TypeId) -> Span {
        let assignment = self.nodes[id.0].assignment.map(|it| self.assignment(it));
        assignment.map_or(self.schema[id].span, |assignment| assignment.name.span)
    }

    /// Gives `id` its kind. The nodes within it stay pending.
    fn shape(&mut self, id: TypeId) {
        let node = &self.nodes[id.0];
        match (node.state, node.written, node.context) {
            (State::Pending, Some(written), context) => {
                self.nodes[id.0].state = State::InProgress;
                let kind = self.nested(written.span, |this| this.kind(id, written, context));
                self.schema[id].kind = kind.unwrap_or(Kind::Error);
                self.nodes[id.0].state = State::Shaped;
                for constraint in &core(written).constraints {
                    self.nested(constraint.span, |this| {
                        this.apply_type_constraint(id, constraint, context)
                    });
                }
            }
            (State::InProgress, ..) => self.report_circular(self.name_span(id)),
            _ => {}
        }
    }

    fn kind(&mut self, id: TypeId, written: &'a ast::Type, context: Context) -> Option<Kind> {
        self.schema[id].is_dummy_reference = self.is_dummy(written, context);
        if self.nodes[id.0].part == Part::Whole
            && let Some(containing) = self.containing(id, written, context)
        {
            return Some(Kind::Containing(containing));
        }
        let written = self.respelled_type(core(written), context);
        if self.schema[id].xml_name.is_empty() {
            self.schema[id].xml_name = built_in::type_name(&written.kind).replace([' ', '-'], "_");
        }
        Some(match &written.kind {
            TypeKind::Simple(simple) if let Some(own) = self.own_type(*simple, context) => {
                match own {
                    Entity::Type(target) => Kind::Reference(target),
                    other => return self.wrong_kind(other, "a type", written.span),
                }
            }
            TypeKind::Simple(simple) => self.simple_kind(*simple)?,
            TypeKind::Integer(_) => Kind::Integer(Vec::new()),
            TypeKind::BitString(names) => Kind::BitString(self.named_bits(names, context)),
            TypeKind::Enumerated(items) => Kind::Enumerated(self.enumeration(items, context)),
            TypeKind::Sequence(body) => Kind::Sequence(self.record(id, written, body, context)?),
            TypeKind::Set(body) => Kind::Set(self.record(id, written, body, context)?),
            TypeKind::Choice(body) => Kind::Choice(self.record(id, written, body, context)?),
            TypeKind::SequenceOf(item) => Kind::SequenceOf(self.list(id, item, context)),
            TypeKind::SetOf(item) => Kind::SetOf(self.list(id, item, context)),
            TypeKind::Selection(name, choice) => {
                Kind::Reference(self.selection(name, choice, context)?)
            }
            TypeKind::InstanceOf(class) => Kind::Sequence(self.instance_of(id, class, context)?),
            TypeKind::Any(_) => Kind::Open(Open::default()),
            TypeKind::Reference(reference) => self.reference_kind(id, reference, context)?,
            TypeKind::Tagged(..) | TypeKind::Prefixed(..) => return None,
        })
    }

    fn list(&mut self, id: TypeId, item: &'a ast::ListElement, context: Context) -> List {
        let item_name = item.name.as_ref().map(|name| name.text.clone());
        List { item: self.node(&item.ty, context.inside(id, 0)), item_name }
    }

    fn reference_kind(
        &mut self,
        id: TypeId,
        reference: &'a ast::Reference,
        at: Context,
    ) -> Option<Kind> {
        let head = self.reference_head(reference, at);
        if let (Entity::Class(class), [_, ..]) = (head, &reference.fields[..]) {
            return self.field_kind(id, FieldType { class, path: &reference.fields });
        }
        match self.select_fields(head, reference)? {
            Entity::Type(target) => Some(Kind::Reference(target)),
            other => self.wrong_kind(other, "a type", reference.span),
        }
    }

    /// Splits off the string of a type with CONTAINING, if its encoding rules are known (X.682 11).
    fn containing(
        &mut self,
        id: TypeId,
        written: &'a ast::Type,
        at: Context,
    ) -> Option<Containing> {
        let (contained, encoded_by) = contents(written)?;
        let encoded_by = match encoded_by {
            Some(oid) => Some(self.encoding_rules(oid, at)?),
            None => None,
        };
        let string = self.node(written, at);
        self.nodes[string.0].part = Part::String;
        self.nodes[string.0].has_tags = true;
        self.nodes[id.0].part = Part::TagsAndContents;
        Some(Containing { string, contained: self.node(contained, at), encoded_by })
    }

    /// Whether `ty` is an untagged dummy reference.
    pub(crate) fn is_dummy(&mut self, ty: &ast::Type, context: Context) -> bool {
        let TypeKind::Reference(reference) = &core(ty).kind else { return false };
        !self.environments[context.environment.0].dummies.is_empty()
            && reference.fields.is_empty()
            && !tagging::is_tagged(ty)
            && matches!(self.lookup_in_any_case(reference, context), Lookup::Dummy(_))
    }

    /// Reads all of `id` that its shape leaves out.
    pub(crate) fn finish_node(&mut self, id: TypeId) {
        self.known_base(id);
        let Node { written, context, value_set, part, .. } = self.nodes[id.0];
        if let Some(written) = written {
            self.read_tags(id);
            // No constraint changes a type that has no values.
            if part != Part::TagsAndContents && self.set_aside_under(id).is_none() {
                for constraint in &core(written).constraints {
                    self.apply_constraint(id, constraint, part == Part::String, context);
                }
            }
            self.finish_named_numbers(id, context);
            self.finish_members(id, core(written), context);
        }
        if let Some(sets) = value_set.filter(|_| self.set_aside_under(id).is_none()) {
            self.apply_value_set(id, sets, context);
        }
    }

    /// Puts the tags in the notation of `id` before any that it has already.
    fn read_tags(&mut self, id: TypeId) {
        let node = &mut self.nodes[id.0];
        if let (false, Some(written), context) =
            (std::mem::replace(&mut node.has_tags, true), node.written, node.context)
        {
            let tags = self.written_tags(written, context);
            self.schema[id].written_tags.splice(0..0, tags);
        }
    }

    /// Makes `id`, which is an open type or refers to one, an open type of its own.
    pub(crate) fn make_open(&mut self, id: TypeId, open: Open) {
        for inner in self.known_chain(id).unwrap_or_default().into_iter().skip(1) {
            self.read_tags(inner);
            let tags = self.schema[inner].written_tags.clone();
            self.schema[id].written_tags.extend(tags);
        }
        self.schema[id].kind = Kind::Open(open);
    }

    /// Gives each reference that has no name of its own in XML that of the type it refers to.
    pub(crate) fn inherit_xml_names(&mut self) {
        for id in self.schema.type_ids() {
            let chain = std::iter::successors(Some(&self.schema[id]), |ty| match &ty.kind {
                Kind::Reference(next) | Kind::Containing(Containing { string: next, .. }) => {
                    Some(&self.schema[*next])
                }
                _ => None,
            });
            let name = chain.map(|ty| ty.xml_name.as_str()).find(|name| !name.is_empty());
            self.schema[id].xml_name = name.unwrap_or(built_in::OPEN_TYPE).to_owned();
        }
    }
}
