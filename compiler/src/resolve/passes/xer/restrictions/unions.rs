//! The alternatives under USE-TYPE and USE-UNION, and the items under LIST.

use std::collections::{HashMap, HashSet};

use super::operands::is_space;
use super::sequences::{Verdict, need};
use super::{Check, Part, parts};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Keyword, Kind, TypeId, XmlName};

/// How many alternatives of a union are compared with each other. The encoder sees to the rest.
const MAX_COMPARED: usize = 32;

impl<'a> Check<'a> {
    pub(super) fn choice(&mut self, id: TypeId) {
        self.shapes(id, &[(Keyword::UseType, Self::typed), (Keyword::UseUnion, Self::united)]);
        if !self.has(id, Keyword::UseUnion) {
            return;
        }
        let mut taken = HashMap::new();
        for part in self.sound_parts(id) {
            let name = self.name(&part);
            let first = *taken.entry(name.clone()).or_insert(part);
            if first.ty != part.ty && !name.local.is_empty() {
                let message = format!("two alternatives are named `{}` (X.693 38.3.5)", name.local);
                let diagnostic =
                    Diagnostic::new(Code::XmlNameClash, message, part.span, "this one");
                self.found.push(diagnostic.related(first.span, "and this one"));
            }
        }
    }

    pub(super) fn list(&mut self, id: TypeId) {
        self.shapes(id, &[(Keyword::List, Self::listed)]);
    }

    fn name(&self, part: &Part) -> XmlName {
        self.schema.final_name(part.ty, part.identifier)
    }

    fn typed(&self, _: TypeId, parts: &[Part<'a>]) -> Verdict {
        parts.iter().try_for_each(|part| {
            self.without(
                part,
                &[Keyword::Untagged, Keyword::AnyElement],
                "alternatives",
                "37.2.2",
            )?;
            self.without(part, &[Keyword::UseType], "alternatives", "37.2.3")
        })
    }

    fn united(&self, _: TypeId, parts: &[Part<'a>]) -> Verdict {
        parts.iter().try_for_each(|part| {
            let is_text = self.schema.is_character_encodable(part.ty);
            need(is_text, "alternatives that are encoded without tags", "38.2.2", part.span)?;
            self.without(part, &[Keyword::UseUnion], "alternatives", "38.2.2")
        })
    }

    fn listed(&self, _: TypeId, items: &[Part<'a>]) -> Verdict {
        for item in items {
            let is_text = self.schema.is_character_encodable(item.ty);
            need(is_text, "items that are encoded without tags", "27.2.2", item.span)?;
            for form in self.forms(item) {
                self.without(&form, &[Keyword::List], "items", "27.2.2")?;
                let is_word = match self.schema.base_kind(form.ty) {
                    Kind::Null => false,
                    Kind::Enumerated(_) => {
                        !self.respellings(form.ty).values().any(|it| it.0.contains(is_space))
                    }
                    _ => true,
                };
                need(
                    is_word,
                    "items that are not empty and have no white-space",
                    "27.2.2",
                    form.span,
                )?;
            }
        }
        Ok(())
    }

    /// `part`, or its alternatives if it is a union.
    pub(super) fn forms(&self, part: &Part<'a>) -> Vec<Part<'a>> {
        if self.has(part.ty, Keyword::UseUnion) { self.sound_parts(part.ty) } else { vec![*part] }
    }

    /// Where no type attribute can name an alternative, its text must tell it from those before.
    pub(super) fn unions(&mut self, id: TypeId) {
        if self.has(id, Keyword::Attribute) || self.has(id, Keyword::Untagged) {
            self.told_apart(id, "38.2.3", |_| true);
        } else {
            self.told_apart(id, "38.3.8", |name| name.local.is_empty());
        }
        if self.has(id, Keyword::List) {
            for item in self.sound_parts(id) {
                self.told_apart(item.ty, "38.2.3", |_| true);
            }
        }
        if self.has(id, Keyword::UseType) {
            let alternatives = self.sound_parts(id);
            let outer: HashSet<_> = alternatives.iter().map(|it| self.name(it)).collect();
            let mut earlier = HashSet::new();
            for union in alternatives {
                self.told_apart(union.ty, "38.2.5", |name| outer.contains(name));
                self.told_apart(union.ty, "38.2.6", |name| earlier.contains(name));
                earlier.extend(self.forms(&union).iter().map(|it| self.name(it)));
            }
        }
    }

    /// Looks for a value of an `unnamed` alternative that reads back as an earlier one.
    fn told_apart(&mut self, id: TypeId, clause: &str, unnamed: impl Fn(&XmlName) -> bool) {
        if !self.has(id, Keyword::UseUnion) || self.is_vouched_for(id) {
            return;
        }
        let mut alternatives = parts(self.schema, id);
        alternatives.truncate(MAX_COMPARED);
        alternatives.retain(|it| !self.faulty.contains(&it.ty) && !self.is_vouched_for(it.ty));
        for (index, later) in alternatives.iter().enumerate() {
            if !unnamed(&self.name(later)) {
                continue;
            }
            let mut earlier = alternatives.iter().take(index);
            let rival = earlier.find_map(|it| Some((it, self.text_taken_by(it.ty, later.ty)?)));
            if let Some((earlier, text)) = rival {
                let message = format!(
                    "{text:?} reads back as another alternative, and no type attribute can help (X.693 {clause})"
                );
                self.found.push(
                    Diagnostic::new(
                        Code::MissingXerConstraint,
                        message,
                        later.span,
                        "a value of this",
                    )
                    .related(earlier.span, "is taken by this")
                    .help("Constrain the alternatives so that their texts differ."),
                );
            }
        }
    }
}
