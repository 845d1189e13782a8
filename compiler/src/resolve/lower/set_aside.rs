//! What becomes of the assignments and rows that are set aside, and of what needs them.

use std::collections::BTreeSet;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{Assignment, AssignmentKind};
use asn1c_rs_runtime::__private::{Class, Tag};

use super::context::{AssignmentId, Context, Entity};
use super::resolver::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Definition, Kind, Origin, TypeId};
use crate::resolve::{Input, SetAside};

/// The text that is set aside, and what lowering learns for the next round.
pub(crate) struct Salvage<'a> {
    /// For each file.
    set_aside: Vec<&'a SetAside>,
    /// Whether anything is.
    has_begun: bool,
    /// The elements of object sets, each of which can be set aside alone.
    pub(crate) rows: BTreeSet<Span>,
    /// The places that need something that is set aside.
    needy: BTreeSet<Span>,
}

impl<'a> Salvage<'a> {
    pub(super) fn of(inputs: &[Input<'a>]) -> Self {
        let set_aside: Vec<_> = inputs.iter().map(|input| input.set_aside).collect();
        let has_begun = set_aside.iter().any(|it| !it.is_empty());
        Self { set_aside, has_begun, rows: BTreeSet::new(), needy: BTreeSet::new() }
    }
}

impl Resolver<'_> {
    pub(crate) fn is_set_aside(&self, span: Span) -> bool {
        self.salvage.set_aside.get(span.file.0 as usize).is_some_and(|it| it.contains(span))
    }

    pub(super) fn is_assignment_set_aside(&self, id: AssignmentId) -> bool {
        let assignment = self.assignment(id);
        !matches!(assignment.kind, AssignmentKind::Macro) && self.is_set_aside(assignment.span)
    }

    /// Notes an element of an object set, and tells whether it is to be read.
    pub(super) fn keeps_row(&mut self, span: Span) -> bool {
        self.salvage.rows.insert(span);
        !self.is_set_aside(span)
    }

    /// The meaning of an assignment that is set aside: a type with no values, or a set with no
    /// objects. A value, an object and a class have none.
    pub(super) fn stand_in(&mut self, id: AssignmentId) -> Option<Entity> {
        let (assignment, context) = (self.assignment(id), Context::of_module(id.module));
        let name = &assignment.name;
        match &assignment.kind {
            AssignmentKind::Class(_) => return None,
            AssignmentKind::Type(ty) if self.is_class(ty, context) => return None,
            AssignmentKind::Set { governor, .. } if self.is_class(governor, context) => {
                let class = self.class(governor, context)?;
                return Some(Entity::Set(self.partial_set(class, name.text.clone())));
            }
            _ if !name.is_upper() => return None,
            _ => {}
        }
        // Without its header, not even the tags of a module are known.
        let has_header = !self.is_set_aside(self.module_syntax(id.module).span);
        let tag_of = |it: &Assignment| outer_tag(self.source_text(it.span));
        // Any of the definitions of one name may be the one that is meant.
        let tag = tag_of(assignment)
            .filter(|&tag| has_header && self.rivals(id).all(|it| tag_of(it) == Some(tag)));
        let ty = self.derived_node(Kind::SetAside(tag), name.span, context);
        let doc = Some("This definition has an error, so the type has no values.".to_owned());
        self.schema[ty].xml_name = name.text.clone();
        self.schema[ty].definition =
            Some(Definition { doc, ..Definition::new(name.text.clone(), Origin::Assignment) });
        self.nodes[ty.0].assignment = Some(id);
        Some(Entity::Type(ty))
    }

    /// The name of the definition that `ty` is or refers to, if that is set aside.
    pub(super) fn set_aside_under(&mut self, ty: TypeId) -> Option<String> {
        if !self.salvage.has_begun || self.known_base(ty).is_some() {
            return None;
        }
        self.schema.set_aside_name(ty).map(str::to_owned)
    }

    /// Reports that what is at `span` cannot do without `name`. Before anything is set aside, the
    /// cause has an error of its own, and one is enough.
    pub(super) fn report_need(&mut self, name: &str, span: Span) {
        if self.salvage.has_begun && !self.is_set_aside(span) {
            let message = format!("`{name}` is needed here, and is broken or missing");
            self.report(Diagnostic::new(Code::NeedsBroken, message, span, "needed here"));
            self.salvage.needy.insert(span);
        }
    }

    /// Fails if `ty`, of which more than the name is needed at `span`, is set aside.
    pub(super) fn require_sound(&mut self, ty: TypeId, span: Span) -> Option<()> {
        let Some(name) = self.set_aside_under(ty) else { return Some(()) };
        self.report_need(&name, span);
        None
    }

    /// Whether the assignment is set aside, or will be for what it needs.
    pub(super) fn is_doomed(&self, id: AssignmentId) -> bool {
        let span = self.assignment(id).span;
        let next = self.salvage.needy.range(Span { end: span.start, ..span }..).next();
        self.is_assignment_set_aside(id)
            || next.is_some_and(|it| it.file == span.file && it.start < span.end)
    }

    /// Reports each type that has no shape, for want of something that is set aside.
    pub(super) fn report_shapeless_types(&mut self) {
        for id in self.schema.type_ids() {
            if matches!(self.schema[id].kind, Kind::Error) {
                let span = self.schema[id].span;
                self.report_need(&self.excerpt(span), span);
            }
        }
    }
}

/// The first tag of the type in the text of an `assignment`, if its first words show it.
fn outer_tag(assignment: &str) -> Option<Tag> {
    let ty = assignment.split_once("::=")?.1.trim_start();
    if let Some(tagged) = ty.strip_prefix('[') {
        let words: Vec<_> = tagged.split_once(']')?.0.split_whitespace().collect();
        let (class, number) = match words[..] {
            [number] => (Class::Context, number),
            ["APPLICATION", number] => (Class::Application, number),
            ["PRIVATE", number] => (Class::Private, number),
            _ => return None,
        };
        return Some(Tag::new(class, number.parse().ok()?));
    }
    let word = ty.split(|it: char| !it.is_alphanumeric() && it != '-' && it != '_').next()?;
    let is_named = |tag: &Tag| tag.name().to_string().split(' ').next() == Some(word);
    (1..=36).map(Tag::universal).find(is_named)
}
