//! The element sets in a subtype constraint or a value set (X.680 50 and 51).

use asn1c_rs_grammar::ast::{self, ElementKind};

use super::context::{Context, Entity};
use super::resolver::Resolver;
use super::subtypes::only;
use super::values::Plain;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    ComponentSubtype, Elements, ElementsKind, Endpoint, Kind, PresenceConstraint, Subtype, TypeId,
    Value,
};

impl<'a> Resolver<'a> {
    pub(super) fn element_subtype(
        &mut self,
        sets: &'a ast::ElementSets,
        parent: TypeId,
        at: Context,
    ) -> Subtype {
        let root = match &sets.root {
            Some(root) => self.elements(root, parent, at),
            None => {
                let message = "a value set needs a value in its root";
                self.report(Diagnostic::new(Code::EmptySet, message, sets.span, "not checked"));
                Elements { kind: ElementsKind::Unchecked, span: sets.span }
            }
        };
        let additions = sets.additions.as_ref().map(|it| self.elements(it, parent, at));
        Subtype { root, extensible: sets.marker.is_some(), additions }
    }

    fn elements(&mut self, element: &'a ast::Element, parent: TypeId, at: Context) -> Elements {
        let kind = self.elements_kind(element, parent, at).unwrap_or(ElementsKind::Unchecked);
        Elements { kind, span: element.span }
    }

    fn elements_kind(
        &mut self,
        element: &'a ast::Element,
        parent: TypeId,
        at: Context,
    ) -> Option<ElementsKind> {
        let span = element.span;
        let mut part = |it| self.elements(it, parent, at);
        Some(match &element.kind {
            ElementKind::Union(parts) => ElementsKind::Union(parts.iter().map(part).collect()),
            ElementKind::Intersection(parts) => {
                ElementsKind::Intersection(parts.iter().map(part).collect())
            }
            ElementKind::Except(kept, removed) => {
                ElementsKind::Except(part(kept).into(), part(removed).into())
            }
            ElementKind::AllExcept(removed) => ElementsKind::Except(
                Elements { kind: ElementsKind::All, span }.into(),
                part(removed).into(),
            ),
            ElementKind::Value(ast::Value { kind: ast::ValueKind::Null, .. })
                if self.is_open(parent) =>
            {
                ElementsKind::Includes(self.included_type(self.null_type(span), at)?)
            }
            ElementKind::Value(value) => ElementsKind::Value(self.value(value, parent, at)?),
            ElementKind::Type(ty) => {
                let ty = self.included_type(ty, at)?;
                self.require_sound(ty, span)?;
                ElementsKind::Includes(ty)
            }
            ElementKind::Range(lower, upper) => {
                let (lower, upper) =
                    (self.endpoint(lower, parent, at), self.endpoint(upper, parent, at));
                ElementsKind::Range(lower?, upper?)
            }
            ElementKind::Size(sizes) => {
                let integer = self.plain_type(Plain::Integer);
                ElementsKind::Size(self.subtype(sizes, integer, at).into())
            }
            ElementKind::From(characters) => {
                let is_string = self.text_kind(parent).is_some_and(|kind| !kind.is_time());
                let governor = if is_string { parent } else { self.plain_type(Plain::Text) };
                ElementsKind::From(self.subtype(characters, governor, at).into())
            }
            ElementKind::Pattern(pattern) => ElementsKind::Pattern(self.string(pattern, at)?),
            // Unlike in a character string, a line end here separates words (X.680 12.16).
            ElementKind::Settings(settings) => {
                let words = self.source_text(settings.span).trim_matches('"').split_whitespace();
                ElementsKind::Settings(words.collect::<Vec<_>>().join(" "))
            }
            ElementKind::WithComponent(inner) => {
                let base = self.known_base(parent)?;
                ElementsKind::Item(Box::new(match &self.schema[base].kind {
                    Kind::SequenceOf(list) | Kind::SetOf(list) => {
                        self.subtype(inner, list.item, at)
                    }
                    _ => only(ElementsKind::Unchecked, span),
                }))
            }
            ElementKind::WithComponents { partial, components } => {
                self.with_components(*partial, components, parent, at)?
            }
        })
    }

    pub(super) fn is_open(&mut self, ty: TypeId) -> bool {
        self.known_base(ty).is_some_and(|base| matches!(self.schema[base].kind, Kind::Open(_)))
    }

    fn included_type(&mut self, ty: &'a ast::Type, at: Context) -> Option<TypeId> {
        match &ty.kind {
            // A dummy that has no actual parameter leaves no faulty node behind this way.
            ast::TypeKind::Reference(reference)
                if self.reference_head(reference, at) == Entity::Unknown =>
            {
                None
            }
            _ => Some(self.node(ty, Context { within: None, ..at })),
        }
    }

    fn endpoint(
        &mut self,
        end: &'a ast::Endpoint,
        parent: TypeId,
        at: Context,
    ) -> Option<Endpoint> {
        let is_time = self.text_kind(parent).is_some_and(|kind| kind.is_time());
        let value = match &end.value {
            // The number of recurrences (X.680 51.13).
            Some(count @ ast::Value { kind: ast::ValueKind::Integer(_), .. }) if is_time => {
                Some(Value::Integer(self.integer(count, at)?))
            }
            Some(value) if let Some(code) = self.surrogate_cell(value, parent) => {
                Some(Value::Integer(code.into()))
            }
            Some(value) => Some(self.value(value, parent, at)?),
            None => None,
        };
        Some(Endpoint { value, open: end.open })
    }

    fn with_components(
        &mut self,
        partial: bool,
        written: &'a [ast::NamedConstraint],
        parent: TypeId,
        at: Context,
    ) -> Option<ElementsKind> {
        let base = self.known_base(parent)?;
        let record = self.notation_type(base, written.iter().map(|it| &it.name))?;
        if self.components(record).is_none() {
            return Some(ElementsKind::Components { partial, components: Vec::new() });
        }
        self.check_distinct(written.iter().map(|it| &it.name));
        let (mut components, mut is_whole) = (Vec::new(), true);
        for named in written {
            if self.is_never_encoded(record, &named.name) {
                continue;
            }
            let Some((index, ty)) = self.component(record, &named.name) else {
                is_whole = false;
                continue;
            };
            let subtype = named.constraint.as_ref().map(|it| self.subtype(it, ty, at));
            let presence = named.presence.map(|presence| match presence {
                ast::PresenceConstraint::Present => PresenceConstraint::Present,
                ast::PresenceConstraint::Absent => PresenceConstraint::Absent,
                ast::PresenceConstraint::Optional => PresenceConstraint::Optional,
            });
            components.push(ComponentSubtype { index, subtype, presence, span: named.span });
        }
        is_whole.then(|| self.encoded_constraint(record, partial, components))
    }
}
