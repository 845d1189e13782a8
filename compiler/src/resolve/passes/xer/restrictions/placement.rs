//! What the instructions of a type ask of the type that encloses it.

use std::collections::HashMap;

use asn1c_rs_grammar::Span;

use super::{Check, Part, fault, parts};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstructionKind, Keyword, Kind, NewName, TypeId};

/// The namespace of the control attributes, unless GLOBAL-DEFAULTS gives another (X.693 16.9).
const ASN1_NAMESPACE: &str = "urn:oid:2.1.5.2.0.1";

/// A rule that a part breaks: the message, the clause, and what the part clashes with.
type Breach = (&'static str, &'static str, (Span, &'static str));

impl<'a> Check<'a> {
    /// The parts of `id` that have no diagnostic.
    pub(super) fn sound_parts(&self, id: TypeId) -> Vec<Part<'a>> {
        let mut parts = parts(self.schema, id);
        parts.retain(|part| !self.faulty.contains(&part.ty));
        parts
    }

    pub(super) fn placement(&mut self, id: TypeId) {
        let mut parts = self.sound_parts(id);
        let held = match self.schema.base_kind(id) {
            Kind::Containing(it) if it.encoded_by.is_none() => Some(it.contained),
            Kind::Open(open) if open.fixed => open.variants.first().map(|it| it.ty),
            _ => None,
        };
        parts.extend(held.filter(|ty| !self.faulty.contains(ty)).map(|ty| Part {
            ty,
            identifier: None,
            span: self.schema[ty].span,
            component: None,
        }));
        let before = self.found.len();
        for part in &parts {
            for instruction in &self.schema[part.ty].xer.instructions {
                let Some((message, clause, (span, label))) =
                    self.breach(id, part, &parts, &instruction.kind)
                else {
                    continue;
                };
                let message = format!("{} {message}", instruction.kind.keyword());
                let diagnostic =
                    fault(Code::MisplacedInstruction, &message, clause, instruction, part.span);
                self.found.push(diagnostic.related(span, label));
            }
        }
        if self.found.len() == before {
            self.attribute_names(id, &parts);
        }
    }

    fn breach(
        &self,
        id: TypeId,
        part: &Part,
        all: &[Part],
        kind: &InstructionKind,
    ) -> Option<Breach> {
        let enclosing = self.schema.base_kind(id);
        let around = (self.base_span(id), "the enclosing type");
        let marked = (part.span, "this is OPTIONAL or has a DEFAULT");
        let untagged = self
            .get(id, Keyword::Untagged)
            .map(|it| (super::assignment(it), "the enclosing type is UNTAGGED"));
        let in_record = matches!(enclosing, Kind::Sequence(_) | Kind::Set(_));
        let needs_record = "applies only to a component of a SEQUENCE or SET";
        let needs_tags = "needs an enclosing type that has tags";
        let needs_presence = "cannot be on a component that may be left out";
        match kind {
            InstructionKind::Plain(Keyword::Attribute) if !in_record => {
                Some((needs_record, "20.2.2", around))
            }
            InstructionKind::Plain(Keyword::Attribute) => Some((needs_tags, "20.2.3", untagged?)),
            InstructionKind::AnyAttributes(_) => {
                let first = all.iter().find(|it| self.has(it.ty, Keyword::AnyAttributes))?;
                if !in_record {
                    Some((needs_record, "18.2.2", around))
                } else if part.may_be_left_out() {
                    Some((needs_presence, "18.2.2", marked))
                } else if first.ty != part.ty {
                    Some((
                        "can be on only one component",
                        "18.2.2",
                        (first.span, "this has it too"),
                    ))
                } else {
                    Some((needs_tags, "18.2.4", untagged?))
                }
            }
            InstructionKind::Plain(Keyword::Untagged) => {
                if matches!(enclosing, Kind::Containing(_) | Kind::Open(_)) {
                    Some((
                        "applies only to a component, an alternative or an item",
                        "32.2.1",
                        around,
                    ))
                } else if !self.schema.is_character_encodable(part.ty) {
                    None
                } else if !matches!(enclosing, Kind::Sequence(_)) {
                    Some(("character data must be a component of a SEQUENCE", "32.2.2", around))
                } else if let Some(untagged) = untagged {
                    Some((
                        "character data needs an enclosing type that has tags",
                        "32.2.2",
                        untagged,
                    ))
                } else if part.may_be_left_out() {
                    Some(("character data cannot be left out", "32.2.2", marked))
                } else {
                    // Two such components are one fault, which the second has.
                    let is_text = |it: &Part| {
                        self.has(it.ty, Keyword::Untagged)
                            && self.schema.is_character_encodable(it.ty)
                    };
                    let mut content = all.iter().filter(|it| !it.is_attribute(self.schema));
                    let other = match content.next()? {
                        first if first.ty != part.ty => first,
                        _ => content.next().filter(|it| !is_text(it))?,
                    };
                    let other = (other.span, "this is not an attribute");
                    Some(("character data must be the only content", "32.2.2", other))
                }
            }
            InstructionKind::DefaultForEmpty(..)
                if part.has_default() && self.schema.is_character_encodable(part.ty) =>
            {
                let other = (part.span, "this has a DEFAULT");
                Some(("cannot be on a component that has a DEFAULT", "23.2.1", other))
            }
            InstructionKind::Name(NewName::Given(name))
                if name.is_empty() && !self.has(id, Keyword::UseUnion) =>
            {
                Some(("can be empty only on an alternative under USE-UNION", "28.2.3", around))
            }
            _ => None,
        }
    }

    /// The attributes of an element have distinct names (X.693 20.2.4, 20.3.11).
    fn attribute_names(&mut self, id: TypeId, parts: &[Part]) {
        let control = self.schema[id].xer.control.as_ref().map_or(ASN1_NAMESPACE, |it| &it.uri);
        let nil = self.get(id, Keyword::UseNil);
        let mut taken = HashMap::new();
        for part in parts.iter().filter(|it| self.schema[it.ty].xer.has(Keyword::Attribute)) {
            let name = self.schema.final_name(part.ty, part.identifier);
            let first = *taken.entry(name.clone()).or_insert(part);
            let other = match (name.namespace.as_deref(), &*name.local, nil) {
                (None, "xmlns", _) => None,
                (Some(uri), "nil", Some(nil)) if uri == control => Some(super::assignment(nil)),
                _ if first.ty != part.ty => Some(first.span),
                _ => continue,
            };
            let message = match other {
                Some(_) => format!("two attributes are named `{}` (X.693 20.3.11)", name.local),
                None => {
                    "an attribute named `xmlns` would declare a namespace (X.693 28.2.3)".into()
                }
            };
            let diagnostic =
                Diagnostic::new(Code::XmlNameClash, message, part.span, "this attribute");
            self.found.push(
                other.into_iter().fold(diagnostic, |it, span| it.related(span, "and this one")),
            );
        }
    }
}
