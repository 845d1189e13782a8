//! The components that EMBED-VALUES, USE-NIL, USE-ORDER, USE-QNAME and DEFAULT-FOR-EMPTY need.

use std::collections::HashSet;

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::Integer;

use super::{Check, Part, leading_lists, parts};
use crate::diagnostic::Code;
use crate::model::{Keyword, Kind, TypeId};

/// What an instruction needs, the clause that says so, and what falls short.
pub(super) struct Lack(pub(super) String, pub(super) &'static str, pub(super) Span);

pub(super) type Verdict = Result<(), Lack>;

pub(super) fn need(holds: bool, what: &str, clause: &'static str, span: Span) -> Verdict {
    if holds { Ok(()) } else { Err(Lack(what.to_owned(), clause, span)) }
}

/// A check of the parts of a type that has some instruction.
pub(super) type Shape<'a> = fn(&Check<'a>, TypeId, &[Part<'a>]) -> Verdict;

/// The instructions that take away the element of a type.
const ROLES: [Keyword; 4] =
    [Keyword::AnyAttributes, Keyword::AnyElement, Keyword::Attribute, Keyword::Untagged];

impl<'a> Check<'a> {
    pub(super) fn sequence(&mut self, id: TypeId) {
        self.shapes(
            id,
            &[
                (Keyword::UseQName, Self::qualified_name),
                (Keyword::EmbedValues, Self::embedded_strings),
                (Keyword::UseOrder, Self::order_list),
                (Keyword::UseNil, Self::nillable),
                (Keyword::EmbedValues, Self::mixed_content),
                (Keyword::UseOrder, Self::ordered_content),
                (Keyword::DefaultForEmpty, Self::default_content),
            ],
        );
    }

    /// Reports the first of `shapes` that `id` should have and does not.
    pub(super) fn shapes(&mut self, id: TypeId, shapes: &[(Keyword, Shape<'a>)]) {
        for &(keyword, shape) in shapes {
            let Some(instruction) = self.get(id, keyword) else { continue };
            let parts = parts(self.schema, id);
            if parts.iter().any(|part| self.faulty.contains(&part.ty)) {
                return;
            }
            if let Err(Lack(what, clause, span)) = shape(self, id, &parts) {
                let (code, message) =
                    (Code::UnsuitableComponents, format!("{keyword} needs {what}"));
                let is_text = matches!(clause, "27.2.2" | "38.2.2");
                let culprit = parts.iter().find(|it| is_text && it.span == span);
                let help = match culprit.filter(|it| !self.schema.is_character_encodable(it.ty)) {
                    Some(part)
                        if matches!(
                            self.schema.base_kind(part.ty),
                            Kind::Boolean | Kind::Enumerated(_)
                        ) =>
                    {
                        self.way_to_text(part.ty)
                    }
                    _ => code.remedy(),
                };
                self.report(
                    code,
                    (&message, clause),
                    instruction,
                    (span, "this does not fit"),
                    help,
                );
                return;
            }
        }
    }

    /// `part` has none of `keywords`. It is `what` to the instruction at hand.
    pub(super) fn without(
        &self,
        part: &Part,
        keywords: &[Keyword],
        what: &str,
        clause: &'static str,
    ) -> Verdict {
        match keywords.iter().find(|&&keyword| self.has(part.ty, keyword)) {
            Some(keyword) => Err(Lack(format!("{what} without {keyword}"), clause, part.span)),
            None => Ok(()),
        }
    }

    /// The item of `part`, if that is a SEQUENCE OF.
    fn item(&self, part: &Part) -> Option<Part<'a>> {
        let is_list = matches!(self.schema.base_kind(part.ty), Kind::SequenceOf(_));
        parts(self.schema, part.ty).pop().filter(|_| is_list)
    }

    /// The parts of the SEQUENCE `id` that are neither attributes nor support an instruction.
    fn content(&self, id: TypeId, parts: &[Part<'a>]) -> Vec<Part<'a>> {
        let rest = parts.iter().skip(leading_lists(&self.schema[id].xer));
        rest.filter(|it| !it.is_attribute(self.schema)).copied().collect()
    }

    fn qualified_name(&self, id: TypeId, parts: &[Part<'a>]) -> Verdict {
        let what = "two UTF8String components, of which only the first is OPTIONAL";
        let [uri, name] = parts else { return need(false, what, "36.2.1", self.base_span(id)) };
        need(self.is_utf8_string(uri.ty) && uri.is_optional(), what, "36.2.1", uri.span)?;
        need(self.is_utf8_string(name.ty) && !name.may_be_left_out(), what, "36.2.1", name.span)
    }

    fn embedded_strings(&self, id: TypeId, parts: &[Part<'a>]) -> Verdict {
        let what = "a SEQUENCE OF UTF8String as its first component, not OPTIONAL or DEFAULT";
        let Some(list) = parts.first() else {
            return need(false, what, "25.2.1", self.base_span(id));
        };
        let item =
            self.item(list).filter(|it| self.is_utf8_string(it.ty) && !list.may_be_left_out());
        let Some(item) = item else { return need(false, what, "25.2.1", list.span) };
        self.without(list, &ROLES, "a first component", "25.2.2")?;
        self.without(&item, &ROLES, "strings", "25.2.2")
    }

    fn mixed_content(&self, id: TypeId, all: &[Part<'a>]) -> Verdict {
        let is_nillable = self.has(id, Keyword::UseNil);
        let mut waiting: Vec<_> =
            self.content(id, all).into_iter().map(|it| (it, is_nillable)).collect();
        let mut seen = HashSet::new();
        while let Some((part, is_nil_content)) = waiting.pop() {
            need(!part.has_default(), "elements without a DEFAULT", "25.2.6", part.span)?;
            if self.faulty.contains(&part.ty)
                || !(is_nil_content || self.has(part.ty, Keyword::Untagged))
            {
                continue;
            }
            let clause = if is_nil_content { "25.2.5" } else { "25.2.4" };
            let is_text = self.schema.is_character_encodable(part.ty);
            need(!is_text, "content that has no character data of its own", clause, part.span)?;
            if seen.insert(self.schema.base(part.ty)) {
                let inner = parts(self.schema, part.ty).into_iter();
                waiting
                    .extend(inner.filter(|it| !it.is_attribute(self.schema)).map(|it| (it, false)));
            }
        }
        Ok(())
    }

    fn nillable(&self, id: TypeId, all: &[Part<'a>]) -> Verdict {
        let what = "one OPTIONAL component, and otherwise only attributes";
        let content = self.content(id, all);
        let Some(optional) = content.iter().find(|it| it.is_optional()) else {
            let span = content.first().map_or(self.base_span(id), |it| it.span);
            return need(false, what, "33.2.1", span);
        };
        content.iter().try_for_each(|it| need(it.ty == optional.ty, what, "33.2.1", it.span))?;
        let forbidden = {
            use Keyword::*;
            [
                AnyElement,
                DefaultForEmpty,
                EmbedValues,
                PiOrComment,
                Untagged,
                UseNil,
                UseOrder,
                UseType,
            ]
        };
        self.without(optional, &forbidden, "an OPTIONAL component", "33.2.3")?;
        let is_simple =
            matches!(self.schema.base_kind(optional.ty), Kind::Boolean | Kind::Enumerated(_));
        let what = "an OPTIONAL component that has components, or is encoded without tags";
        need(
            !is_simple || self.schema.is_character_encodable(optional.ty),
            what,
            "33.2.4",
            optional.span,
        )?;
        let attributes = [Keyword::Attribute, Keyword::AnyAttributes];
        (self.sound_parts(optional.ty).iter())
            .try_for_each(|part| self.without(part, &attributes, "content", "33.2.5"))
    }

    fn order_list(&self, id: TypeId, parts: &[Part<'a>]) -> Verdict {
        let place = if self.has(id, Keyword::EmbedValues) { "second" } else { "first" };
        let what = format!("a SEQUENCE OF ENUMERATED as its {place} component");
        let list = parts.get(usize::from(self.has(id, Keyword::EmbedValues)));
        let Some(list) = list else { return need(false, &what, "35.2.1", self.base_span(id)) };
        let kind = self.item(list).map(|item| self.schema.base_kind(item.ty));
        need(
            matches!(kind, Some(Kind::Enumerated(_) | Kind::SetAside(_) | Kind::Error)),
            &what,
            "35.2.1",
            list.span,
        )?;
        need(
            !list.may_be_left_out(),
            "a list that is not OPTIONAL or DEFAULT",
            "35.2.3",
            list.span,
        )?;
        self.without(list, &ROLES, "a list", "35.2.5")
    }

    fn ordered_content(&self, id: TypeId, all: &[Part<'a>]) -> Verdict {
        let mut content = self.content(id, all);
        let mut span = self.base_span(id);
        if let Some(&optional) = content.first().filter(|_| self.has(id, Keyword::UseNil)) {
            span = optional.span;
            let is_sequence = matches!(self.schema.base_kind(optional.ty), Kind::Sequence(_))
                && !self.has(optional.ty, Keyword::UseQName);
            need(is_sequence, "a SEQUENCE as the OPTIONAL component of USE-NIL", "35.2.1", span)?;
            content = parts(self.schema, optional.ty);
        }
        need(!content.is_empty(), "a component that is an element", "35.2.1", span)?;
        for part in &content {
            need(!part.has_default(), "elements without a DEFAULT", "35.2.4", part.span)?;
            self.without(part, &[Keyword::Untagged], "components", "35.2.5")?;
            self.without(part, &[Keyword::AnyElement], "components", "35.2.6")?;
        }
        let list = all.get(usize::from(self.has(id, Keyword::EmbedValues)));
        let Some(item) = list.and_then(|list| self.item(list)) else { return Ok(()) };
        let Kind::Enumerated(order) = self.schema.base_kind(item.ty) else { return Ok(()) };
        let names: Vec<_> = content.iter().filter_map(|part| part.identifier).collect();
        let what = format!("the enumeration `{{ {} }}`", names.join(", "));
        let clause = if self.has(id, Keyword::UseNil) { "35.2.2.2" } else { "35.2.2.1" };
        need(order.items.iter().map(|it| &*it.name).eq(names), &what, clause, item.span)?;
        (order.items.iter().zip(0_u64..)).try_for_each(|(item, number)| {
            need(
                item.number == Integer::from(number),
                "items that count from 0",
                "35.2.2.3",
                item.span,
            )
        })
    }

    fn default_content(&self, id: TypeId, parts: &[Part<'a>]) -> Verdict {
        if self.schema.is_character_encodable(id) {
            return Ok(());
        }
        let content = self.content(id, parts);
        let span = content.first().map_or(self.base_span(id), |it| it.span);
        let only = match &content[..] {
            [only] => Some(only.ty),
            _ => None,
        };
        let is_text = only.is_some_and(|ty| self.schema.is_character_encodable(ty));
        let (holds, what) =
            match (self.has(id, Keyword::EmbedValues), self.has(id, Keyword::UseNil)) {
                (true, false) => return Ok(()),
                (true, true) => (
                    only.is_some_and(|ty| matches!(self.schema.base_kind(ty), Kind::Sequence(_))),
                    "a SEQUENCE as the OPTIONAL component of USE-NIL",
                ),
                (false, true) => (is_text, "character data as the OPTIONAL component of USE-NIL"),
                (false, false) => (
                    is_text && only.is_some_and(|ty| self.has(ty, Keyword::Untagged)),
                    "UNTAGGED character data as the only content",
                ),
            };
        need(holds, what, "23.2.2", span)
    }
}
