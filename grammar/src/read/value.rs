//! Values and references.

use super::Reader;
use crate::{
    DepartureKind, Span, SyntaxError,
    ast::*,
    explain::quote,
    outline::{is_newline, is_space},
    syntax::{Children, Node, Result, Rule},
};

/// The two things that the rule `term` matches.
pub(super) enum Term {
    Type(Type),
    Value(Value),
}

impl<'t> Reader<'t> {
    /// Reads a `term`. A bare `NULL` is a value.
    pub(super) fn term(&mut self, node: &Node<'t>) -> Result<Term> {
        self.rest_of_term(&mut node.children(), node.span())
    }

    /// Reads a `term` that has to be a value.
    pub(crate) fn value(&mut self, node: &Node<'t>) -> Result<Value> {
        self.rest_of_value(&mut node.children(), node.span())
    }

    /// Reads a `term` in all the ways that it can be read.
    pub(crate) fn setting(&mut self, node: &Node<'t>) -> Result<Setting> {
        let span = node.span();
        Ok(match self.term(node)? {
            Term::Type(ty) => Setting { ty: Some(ty), value: None, span },
            Term::Value(value) => {
                let null = Type {
                    kind: TypeKind::Simple(SimpleType::Null),
                    constraints: Vec::new(),
                    span,
                };
                Setting {
                    ty: matches!(value.kind, ValueKind::Null).then_some(null),
                    value: Some(value),
                    span,
                }
            }
        })
    }

    fn rest_of_value(&mut self, parts: &mut Children<'t>, whole: Span) -> Result<Value> {
        match self.rest_of_term(parts, whole)? {
            Term::Value(value) => Ok(value),
            Term::Type(ty) => {
                let found = quote(ty.span.text(self.source.text));
                Err(SyntaxError::unexpected(ty.span, format!("expected a value, found the type {found}"))
                    .with_help("the name of a value begins with a lower-case letter, and a value of an open type is written `Type : value`"))
            }
        }
    }

    fn rest_of_term(&mut self, parts: &mut Children<'t>, whole: Span) -> Result<Term> {
        let first = parts.required()?;
        let span = first.span().to(whole);
        let has_colon = parts.eat(Rule::colon);
        let mut inner = |this: &mut Self| {
            this.nested(span, |this| this.rest_of_value(parts, span).map(Box::new))
        };
        let kind = match first.rule() {
            Rule::CONTAINING => ValueKind::Containing(inner(self)?),
            Rule::ty => match self.ty(&first)? {
                ty if has_colon => ValueKind::Typed(Box::new(ty), inner(self)?),
                Type { kind: TypeKind::Simple(SimpleType::Null), constraints, .. }
                    if constraints.is_empty() =>
                {
                    ValueKind::Null
                }
                ty => return Ok(Term::Type(ty)),
            },
            _ if has_colon => {
                let head = self.atom(&first)?;
                match head.as_name() {
                    Some(alternative) => ValueKind::Choice(alternative.clone(), inner(self)?),
                    None => {
                        let found = quote(head.span.text(self.source.text));
                        let message =
                            format!("expected an identifier or a type before `:`, found {found}");
                        return Err(SyntaxError::unexpected(head.span, message));
                    }
                }
            }
            _ => self.atom(&first)?.kind,
        };
        Ok(Term::Value(Value { kind, span }))
    }

    /// Reads a value that has no `:` and no `CONTAINING`.
    pub(super) fn atom(&mut self, node: &Node<'t>) -> Result<Value> {
        let joined = || node.children().map(|part| part.text()).collect();
        let digits = || {
            let digits = node.text().split('\'').nth(1).unwrap_or_default();
            digits.replace(is_space, "").to_ascii_uppercase()
        };
        let kind = match node.rule() {
            Rule::number => ValueKind::Integer(node.text().to_owned()),
            Rule::signed_number => ValueKind::Integer(joined()),
            Rule::real_number => ValueKind::Real(joined()),
            Rule::value_reference => ValueKind::Reference(self.reference(node)?),
            Rule::item_label | Rule::upper_case_arc => ValueKind::Reference(Box::new(Reference {
                module: None,
                name: node.name(),
                arguments: Vec::new(),
                fields: Vec::new(),
                span: node.span(),
            })),
            Rule::block => ValueKind::Block(node.block()),
            Rule::cstring => ValueKind::String(text(node).text),
            Rule::bstring => ValueKind::BinaryString(digits()),
            Rule::hstring => ValueKind::HexString(digits()),
            Rule::TRUE => ValueKind::Boolean(true),
            Rule::FALSE => ValueKind::Boolean(false),
            Rule::PLUS_INFINITY => ValueKind::PlusInfinity,
            Rule::MINUS_INFINITY => ValueKind::MinusInfinity,
            Rule::NOT_A_NUMBER => ValueKind::NotANumber,
            _ => return Err(node.misplaced()),
        };
        Ok(Value { kind, span: node.span() })
    }

    pub(super) fn reference(&mut self, node: &Node<'t>) -> Result<Box<Reference>> {
        let mut parts = node.children();
        let module = parts.accept(Rule::module_qualifier).map(|module| module.name());
        parts.eat(Rule::dot);
        let name = parts.required()?.name();
        let mut arguments = Vec::new();
        if let Some(braces) = parts.accept(Rule::arguments) {
            let list = self.source.parse(Rule::actual_parameters, braces.span())?;
            for argument in list.children().only(Rule::term) {
                arguments.push(self.setting(&argument)?);
            }
        }
        let fields =
            parts.filter(|part| part.rule() != Rule::dot).map(|field| field.name()).collect();
        Ok(Box::new(Reference { module, name, arguments, fields, span: node.span() }))
    }

    pub(crate) fn value_list(&mut self, node: &Node<'t>) -> Result<Vec<ListItem>> {
        let item = |item: Node<'t>| {
            let values = item.children().map(|part| match part.rule() {
                Rule::term => self.value(&part),
                _ => self.atom(&part),
            });
            Ok(ListItem { values: values.collect::<Result<_>>()?, span: item.span() })
        };
        node.children().only(Rule::list_item).map(item).collect()
    }

    pub(crate) fn oid(&mut self, node: &Node<'t>) -> Result<Vec<OidComponent>> {
        let mut components = Vec::new();
        let mut parts = node.children();
        while let Some(part) = parts.next() {
            let (first, number) = match part.rule() {
                Rule::oid_component => (part.children().required()?, part.children().nth(1)),
                Rule::upper_case_arc => {
                    self.depart(DepartureKind::UpperCaseOidComponent, part.span());
                    (part, parts.accept(Rule::arc_number))
                }
                _ => continue,
            };
            components.push(match number.and_then(|parens| parens.children().nth(1)) {
                Some(number) => OidComponent::Named(first.name(), self.atom(&number)?),
                None => OidComponent::Value(self.atom(&first)?),
            });
        }
        Ok(components)
    }
}

/// The characters of a `cstring` (X.680 12.14).
pub(super) fn text(node: &Node<'_>) -> Text {
    let quoted = node.text();
    let mut rest = quoted.strip_prefix('"').and_then(|s| s.strip_suffix('"')).unwrap_or(quoted);
    let mut text = String::new();
    while let Some((line, after)) = rest.split_once(is_newline) {
        text.push_str(line.trim_end_matches(is_space));
        rest = after.trim_start_matches(is_space);
    }
    text.push_str(rest);
    Text { text: text.replace("\"\"", "\""), span: node.span() }
}
