//! The rules of X.681 7, 9 and 10 that a class can break and still have readable objects.

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, SyntaxItem};

use super::Field;
use super::syntax::flatten;
use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::lower::context::{ClassId, Expected};
use crate::resolve::lower::resolver::{MAX_DEPTH, Resolver};

/// Reserved words that can begin or end a setting, and so are no literals (X.681 10.6).
const SETTING_WORDS: [&str; 23] = [
    "BIT",
    "BOOLEAN",
    "CHARACTER",
    "CHOICE",
    "EMBEDDED",
    "END",
    "ENUMERATED",
    "EXTERNAL",
    "FALSE",
    "INSTANCE",
    "INTEGER",
    "INTERSECTION",
    "MINUS-INFINITY",
    "NULL",
    "OBJECT",
    "OCTET",
    "PLUS-INFINITY",
    "REAL",
    "RELATIVE-OID",
    "SEQUENCE",
    "SET",
    "TRUE",
    "UNION",
];

type Specs<'a> = HashMap<&'a str, &'a ast::FieldSpec>;

fn may_be_left_out(spec: &ast::FieldSpec) -> bool {
    spec.optional || spec.default.is_some()
}

fn has_lower_case(name: &ast::Name) -> bool {
    name.text.contains(|c: char| c.is_ascii_lowercase())
}

impl Resolver<'_> {
    fn irregular(&mut self, name: &ast::Name, fault: &str) {
        self.irregular_at(name.span, format!("`{}` {fault}", name.text));
    }

    fn irregular_at(&mut self, span: Span, message: String) {
        self.report(Diagnostic::new(Code::IrregularClass, message, span, "breaks X.681"));
    }

    /// X.681 7.1.
    pub(crate) fn check_class_name(&mut self, name: &ast::Name) {
        if has_lower_case(name) {
            self.irregular(name, "names a class, so it can have no lower-case letter");
        }
    }

    pub(super) fn check_regular_fields(&mut self, class: ClassId) {
        let specs = self.field_specs(class);
        for (index, spec) in specs.iter().enumerate() {
            let fault = match self.field(class, index) {
                Field::Fixed(Expected::Value(_)) if spec.unique && spec.default.is_some() => {
                    "is UNIQUE, so it can have no DEFAULT"
                }
                Field::Fixed(Expected::Object(it))
                    if !may_be_left_out(spec) && self.always_holds(it, class) =>
                {
                    "leads to an object of its own class, so it must be OPTIONAL"
                }
                Field::Variable([ty])
                    if !spec.optional
                        && self.find_field(class, ty).is_some_and(|it| specs[it].optional) =>
                {
                    "takes its type from an OPTIONAL field, so it must be OPTIONAL"
                }
                Field::Variable([ty])
                    if spec.default.is_some()
                        && self
                            .find_field(class, ty)
                            .is_some_and(|it| specs[it].default.is_none()) =>
                {
                    "has a DEFAULT, so the field that gives its type must have one"
                }
                Field::Variable([link, _, ..]) if link.is_upper() => {
                    "cannot take its type from a set of objects"
                }
                _ => continue,
            };
            self.irregular(&spec.name, fault);
        }
    }

    /// Whether every object of `outer` is or holds one of `inner` (X.681 9.15).
    fn always_holds(&mut self, outer: ClassId, inner: ClassId) -> bool {
        let (mut pending, mut seen) = (vec![outer], HashSet::new());
        while let Some(class) = pending.pop().filter(|_| seen.len() < MAX_DEPTH) {
            if class == inner {
                return true;
            }
            for (index, spec) in self.field_specs(class).iter().enumerate() {
                if let Field::Fixed(Expected::Object(next)) = self.field(class, index)
                    && !may_be_left_out(spec)
                    && seen.insert(next)
                {
                    pending.push(next);
                }
            }
        }
        false
    }

    pub(super) fn check_regular_syntax(&mut self, class: ClassId) {
        let written = self.objects.classes[class.0].written;
        let Some(syntax) = &written.syntax else { return };
        let specs: Specs = written.fields.iter().map(|it| (it.name.text.as_str(), it)).collect();
        self.check_syntax_items(syntax, &specs, false);
        let listed = flatten(syntax).into_iter().filter_map(|item| match item {
            SyntaxItem::Field(name) => Some(&name.text),
            _ => None,
        });
        let listed: HashSet<_> = listed.collect();
        for spec in written.fields.iter().filter(|spec| !listed.contains(&spec.name.text)) {
            self.irregular(&spec.name, "is missing from the defined syntax");
        }
    }

    /// What follows optional groups that begin with literals is another literal (X.681 10.12 c).
    fn check_group_starts(&mut self, items: &[SyntaxItem]) {
        let mut starts = HashSet::new();
        for item in items {
            let first = flatten(std::slice::from_ref(item)).first().copied();
            match first {
                Some(SyntaxItem::Literal(word)) if !starts.insert(&word.text) => {
                    self.irregular(word, "also begins an optional group just before it");
                }
                Some(SyntaxItem::Field(name)) if !starts.is_empty() => {
                    self.irregular(name, "follows an optional group, so a literal must precede it");
                }
                _ => {}
            }
            if !matches!(item, SyntaxItem::Optional(..)) {
                starts.clear();
            }
        }
    }

    fn check_syntax_items(&mut self, items: &[SyntaxItem], specs: &Specs, in_group: bool) {
        self.check_group_starts(items);
        for item in items {
            match item {
                SyntaxItem::Literal(word) if has_lower_case(word) => {
                    self.irregular(word, "is a literal, so it can have no lower-case letter");
                }
                SyntaxItem::Literal(word) if word.text.contains(|c: char| c.is_ascii_digit()) => {
                    self.irregular(word, "is a literal, so it can have no digit");
                }
                SyntaxItem::Literal(word) if SETTING_WORDS.contains(&word.text.as_str()) => {
                    self.irregular(word, "can be part of a setting, so it cannot be a literal");
                }
                SyntaxItem::Field(name)
                    if in_group
                        && specs.get(name.text.as_str()).is_some_and(|it| !may_be_left_out(it)) =>
                {
                    self.irregular(
                        name,
                        "is in an optional group, but neither OPTIONAL nor DEFAULT",
                    );
                }
                SyntaxItem::Optional(group, span)
                    if group.iter().all(|it| matches!(it, SyntaxItem::Literal(_))) =>
                {
                    self.irregular_at(*span, "an optional group has no field".to_owned());
                }
                SyntaxItem::Optional(group, _) => self.check_syntax_items(group, specs, true),
                SyntaxItem::Literal(_) | SyntaxItem::Field(_) => {}
            }
        }
    }
}
