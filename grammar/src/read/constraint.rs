//! Constraints and element sets.

use super::{
    Reader,
    value::{Term, text},
};
use crate::{
    ast::*,
    syntax::{Children, Node, Result, Rule},
};

impl<'t> Reader<'t> {
    pub(super) fn constraint(&mut self, node: &Node<'t>) -> Result<Constraint> {
        let mut parts = node.children();
        parts.eat(Rule::left_paren);
        let specification = parts.required()?;
        let kind = match specification.rule() {
            Rule::element_sets => ConstraintKind::Subtype(self.element_sets(&specification)?),
            _ => self.general_constraint(&specification)?,
        };
        Ok(Constraint { kind, exception: self.exception(&mut parts)?, span: node.span() })
    }

    fn general_constraint(&mut self, node: &Node<'t>) -> Result<ConstraintKind> {
        let mut parts = node.children();
        Ok(match node.rule() {
            Rule::contents => ConstraintKind::Contents {
                containing: parts
                    .seek(Rule::ty)
                    .map(|ty| self.ty(&ty).map(Box::new))
                    .transpose()?,
                encoded_by: self.optional_value(&mut node.children())?,
            },
            Rule::relation => ConstraintKind::Relation {
                set: parts.required()?.block(),
                paths: parts.only(Rule::at_path).map(|path| at_path(&path)).collect(),
            },
            Rule::user_defined => {
                let parameters = parts.only(Rule::user_parameter).map(|parameter| {
                    let mut parts = parameter.children();
                    let governor = self.ty(&parts.required()?)?;
                    Ok(UserParameter { governor, value: self.optional_value(&mut parts)? })
                });
                ConstraintKind::UserDefined(parameters.collect::<Result<_>>()?)
            }
            _ => return Err(node.misplaced()),
        })
    }

    /// The next value among `parts`, if there is one.
    pub(super) fn optional_value(&mut self, parts: &mut Children<'t>) -> Result<Option<Value>> {
        parts.seek(Rule::term).map(|term| self.value(&term)).transpose()
    }

    /// The constraint of `SEQUENCE (...) OF` or `SEQUENCE SIZE (...) OF`, if `node` is one.
    pub(super) fn list_constraint(&mut self, node: &Node<'t>) -> Result<Option<Constraint>> {
        Ok(match node.rule() {
            Rule::constraint => Some(self.constraint(node)?),
            Rule::size => {
                let (root, span) = (Some(Box::new(self.element(node)?)), node.span());
                let sets = ElementSets { root, marker: None, additions: None, span };
                Some(Constraint { kind: ConstraintKind::Subtype(sets), exception: None, span })
            }
            _ => None,
        })
    }

    pub(super) fn exception(&mut self, parts: &mut Children<'t>) -> Result<Option<Box<Exception>>> {
        let Some(node) = parts.accept(Rule::exception) else { return Ok(None) };
        let value = self.value(&node.children().expect(Rule::term)?)?;
        Ok(Some(Box::new(Exception { value, span: node.span() })))
    }

    pub(crate) fn element_sets(&mut self, node: &Node<'t>) -> Result<ElementSets> {
        let mut sets = ElementSets { root: None, marker: None, additions: None, span: node.span() };
        for part in node.children() {
            match part.rule() {
                Rule::comma => {}
                Rule::ellipsis => sets.marker = Some(part.span()),
                _ if sets.marker.is_some() => sets.additions = Some(Box::new(self.element(&part)?)),
                _ => sets.root = Some(Box::new(self.element(&part)?)),
            }
        }
        Ok(sets)
    }

    fn element(&mut self, node: &Node<'t>) -> Result<Element> {
        let node = &without_wrappers(node.clone());
        // Operands alternate with their operators.
        let mut operands = node.children().step_by(2).map(|operand| self.element(&operand));
        let kind = match node.rule() {
            Rule::unions => ElementKind::Union(operands.collect::<Result<_>>()?),
            Rule::intersections => ElementKind::Intersection(operands.collect::<Result<_>>()?),
            Rule::exclusion => {
                let mut operand = || operands.next().ok_or_else(|| node.misplaced())?.map(Box::new);
                ElementKind::Except(operand()?, operand()?)
            }
            Rule::term_or_range => self.term_or_range(node.children())?,
            _ => self.keyword_element(node)?,
        };
        Ok(Element { kind, span: node.span() })
    }

    fn keyword_element(&mut self, node: &Node<'t>) -> Result<ElementKind> {
        let mut parts = node.children();
        parts.next();
        let operand = parts.required()?;
        Ok(match (node.rule(), operand.rule()) {
            (Rule::all_except, _) => {
                ElementKind::AllExcept(Box::new(self.element(&parts.required()?)?))
            }
            (Rule::size, _) => ElementKind::Size(Box::new(self.constraint(&operand)?)),
            (Rule::alphabet, _) => ElementKind::From(Box::new(self.constraint(&operand)?)),
            (Rule::pattern, _) => ElementKind::Pattern(self.value(&operand)?),
            (Rule::settings, _) => ElementKind::Settings(text(&operand)),
            (Rule::includes, _) => ElementKind::Type(Box::new(self.ty(&operand)?)),
            (Rule::inner_type, Rule::COMPONENT) => {
                ElementKind::WithComponent(Box::new(self.constraint(&parts.required()?)?))
            }
            (Rule::inner_type, _) => {
                parts.eat(Rule::left_brace);
                let partial = parts.eat(Rule::ellipsis);
                let components =
                    parts.only(Rule::named_constraint).map(|entry| self.named_constraint(&entry));
                ElementKind::WithComponents {
                    partial,
                    components: components.collect::<Result<_>>()?,
                }
            }
            _ => return Err(node.misplaced()),
        })
    }

    fn term_or_range(&mut self, mut parts: Children<'t>) -> Result<ElementKind> {
        let first = parts.required()?;
        let lower_is_open = parts.eat(Rule::less);
        if !parts.eat(Rule::range) {
            return Ok(match self.term(&first)? {
                Term::Type(ty) => ElementKind::Type(Box::new(ty)),
                Term::Value(value) => ElementKind::Value(value),
            });
        }
        let upper_is_open = parts.eat(Rule::less);
        let lower = self.endpoint(&first, lower_is_open)?;
        Ok(ElementKind::Range(lower, self.endpoint(&parts.required()?, upper_is_open)?))
    }

    fn endpoint(&mut self, node: &Node<'t>, open: bool) -> Result<Box<Endpoint>> {
        let value = (node.rule() == Rule::term).then(|| self.value(node)).transpose()?;
        Ok(Box::new(Endpoint { value, open }))
    }

    fn named_constraint(&mut self, node: &Node<'t>) -> Result<NamedConstraint> {
        let mut parts = node.children();
        let name = parts.required()?.name();
        let constraint =
            parts.accept(Rule::constraint).map(|inner| self.constraint(&inner)).transpose()?;
        let presence = parts.next().map(|keyword| match keyword.rule() {
            Rule::PRESENT => PresenceConstraint::Present,
            Rule::ABSENT => PresenceConstraint::Absent,
            _ => PresenceConstraint::Optional,
        });
        Ok(NamedConstraint { name, constraint, presence, span: node.span() })
    }
}

/// Descends through parentheses, and through levels of precedence that have no operator.
fn without_wrappers(mut node: Node<'_>) -> Node<'_> {
    loop {
        let mut parts = node.children();
        node = match (node.rule(), parts.next(), parts.next()) {
            (Rule::parenthesized, _, Some(inner))
            | (Rule::unions | Rule::intersections | Rule::exclusion, Some(inner), None) => inner,
            _ => return node,
        };
    }
}

fn at_path(node: &Node<'_>) -> AtPath {
    AtPath {
        level: node.children().only(Rule::level).count(),
        components: node.children().only(Rule::identifier).map(|name| name.name()).collect(),
        span: node.span(),
    }
}
