//! Types.

use super::Reader;
use crate::{
    DepartureKind, Span, SyntaxError,
    ast::*,
    syntax::{Children, Node, Result, Rule},
};

impl<'t> Reader<'t> {
    pub(crate) fn ty(&mut self, node: &Node<'t>) -> Result<Type> {
        self.rest_of_type(&mut node.children(), node.span())
    }

    /// The type that the remaining `parts` of the type at `whole` make up.
    fn rest_of_type(&mut self, parts: &mut Children<'t>, whole: Span) -> Result<Type> {
        let first = parts.required()?;
        let span = first.span().to(whole);
        self.nested(span, |this| {
            let mut constraints = Vec::new();
            let kind = match first.rule() {
                Rule::tag => TypeKind::Tagged(
                    Box::new(this.tag(&first)?),
                    Box::new(this.rest_of_type(parts, span)?),
                ),
                Rule::encoding_prefix => {
                    let prefix = this.encoding_prefix(&first)?;
                    TypeKind::Prefixed(Box::new(prefix), Box::new(this.rest_of_type(parts, span)?))
                }
                Rule::selection => {
                    let alternative = first.children().required()?.name();
                    TypeKind::Selection(alternative, Box::new(this.rest_of_type(parts, span)?))
                }
                Rule::list_of => {
                    let mut words = first.children();
                    let list = if words.required()?.rule() == Rule::SET {
                        TypeKind::SetOf
                    } else {
                        TypeKind::SequenceOf
                    };
                    constraints.extend(this.list_constraint(&words.required()?)?);
                    let name = words.seek(Rule::label).map(|label| label.name());
                    list(Box::new(ListElement { name, ty: this.rest_of_type(parts, span)? }))
                }
                _ => this.bare_type(&first)?,
            };
            for constraint in parts {
                constraints.push(this.constraint(&constraint)?);
            }
            Ok(Type { kind, constraints, span })
        })
    }

    fn bare_type(&mut self, node: &Node<'t>) -> Result<TypeKind> {
        let mut parts = node.children();
        Ok(match node.rule() {
            Rule::type_reference => TypeKind::Reference(self.reference(node)?),
            Rule::simple_type => TypeKind::Simple(simple_type(node)?),
            Rule::integer_type => TypeKind::Integer(self.named_numbers(parts)?),
            Rule::bit_string_type => TypeKind::BitString(self.named_numbers(parts)?),
            Rule::enumerated_type => TypeKind::Enumerated(self.enumeration(parts)?),
            Rule::instance_of => {
                TypeKind::InstanceOf(self.reference(&parts.expect(Rule::type_reference)?)?)
            }
            Rule::any_type => {
                self.depart(DepartureKind::Any, node.span());
                TypeKind::Any(parts.seek(Rule::identifier).map(|name| name.name()))
            }
            Rule::structured_type => match parts.required()?.rule() {
                Rule::SEQUENCE => TypeKind::Sequence(self.components(parts)?),
                Rule::SET => TypeKind::Set(self.components(parts)?),
                _ => TypeKind::Choice(check_alternatives(self.components(parts)?, node.span())?),
            },
            _ => return Err(node.misplaced()),
        })
    }

    fn tag(&mut self, node: &Node<'t>) -> Result<Tag> {
        let (mut class, mut number, mut mode) = (TagClass::Context, None, None);
        for part in node.children() {
            match part.rule() {
                Rule::UNIVERSAL => class = TagClass::Universal,
                Rule::APPLICATION => class = TagClass::Application,
                Rule::PRIVATE => class = TagClass::Private,
                Rule::IMPLICIT => mode = Some(TagMode::Implicit),
                Rule::EXPLICIT => mode = Some(TagMode::Explicit),
                Rule::number | Rule::value_reference => number = Some(self.atom(&part)?),
                _ => {}
            }
        }
        Ok(Tag { class, number: number.ok_or_else(|| node.misplaced())?, mode, span: node.span() })
    }

    fn named_numbers(&mut self, parts: Children<'t>) -> Result<Vec<NamedNumber>> {
        let named_number = |node| {
            let EnumerationItem { name, value, doc } = self.item(&node)?;
            Ok(NamedNumber { name, value: value.ok_or_else(|| node.misplaced())?, doc })
        };
        parts.only(Rule::named_number).map(named_number).collect()
    }

    fn item(&mut self, node: &Node<'t>) -> Result<EnumerationItem> {
        let mut parts = node.children();
        let name = parts.required()?.name();
        let value = parts.nth(1).map(|number| self.atom(&number)).transpose()?;
        Ok(EnumerationItem { name, value, doc: self.source.doc(node.span()) })
    }

    fn enumeration(&mut self, parts: Children<'t>) -> Result<Enumeration> {
        let mut body = Enumeration { root: Vec::new(), marker: None, additions: Vec::new() };
        for part in parts {
            match part.rule() {
                Rule::extension_marker => body.marker = Some(self.marker(&part)?),
                Rule::enumeration_item if body.marker.is_some() => {
                    body.additions.push(self.item(&part)?)
                }
                Rule::enumeration_item => body.root.push(self.item(&part)?),
                _ => {}
            }
        }
        Ok(body)
    }

    fn marker(&mut self, node: &Node<'t>) -> Result<ExtensionMarker> {
        let mut parts = node.children();
        let span = parts.required()?.span();
        Ok(ExtensionMarker { exception: self.exception(&mut parts)?, span })
    }

    fn components(&mut self, parts: Children<'t>) -> Result<Components> {
        let mut body = Components::default();
        let mut markers = 0;
        for part in parts {
            let refuse = |message| Err(SyntaxError::unexpected(part.span(), message));
            match (part.rule(), markers) {
                (Rule::component | Rule::components_of, _) => {
                    let member = self.member(&part)?;
                    match markers {
                        0 => body.root.push(member),
                        1 => body.additions.push(Addition::Member(member)),
                        _ => body.trailing_root.push(member),
                    }
                }
                (Rule::addition_group, 1) => body.additions.push(self.group(&part)?),
                (Rule::addition_group, 0) => {
                    return refuse("expected an extension marker `...` before `[[`");
                }
                (Rule::addition_group, _) => {
                    return refuse("expected a component after the second `...`, found `[[`");
                }
                (Rule::extension_marker, 0) => {
                    (body.marker, markers) = (Some(self.marker(&part)?), 1)
                }
                (Rule::extension_marker, 1) if part.children().count() == 1 => markers = 2,
                (Rule::extension_marker, 1) => {
                    return refuse("only the first extension marker takes an exception `!`");
                }
                (Rule::extension_marker, _) => {
                    return refuse("expected a component, found a third extension marker");
                }
                _ => {}
            }
        }
        Ok(body)
    }

    fn group(&mut self, node: &Node<'t>) -> Result<Addition> {
        let (mut version, mut members) = (None, Vec::new());
        for part in node.children() {
            match part.rule() {
                Rule::number => version = Some(self.atom(&part)?),
                Rule::component | Rule::components_of => members.push(self.member(&part)?),
                _ => {}
            }
        }
        Ok(Addition::Group { version, members, span: node.span() })
    }

    fn member(&mut self, node: &Node<'t>) -> Result<Member> {
        let mut parts = node.children();
        let name = parts.accept(Rule::label).map(|label| label.name());
        let ty = self.ty(&parts.expect(Rule::ty)?)?;
        if node.rule() == Rule::components_of {
            return Ok(Member::ComponentsOf(Box::new(ty)));
        }
        if name.is_none() {
            self.depart(DepartureKind::UnnamedComponent, ty.span);
        }
        let presence = match parts.next().map(|keyword| keyword.rule()) {
            None => Presence::Required,
            Some(Rule::OPTIONAL) => Presence::Optional,
            Some(_) => Presence::Default(self.lone_value(&parts.required()?)?),
        };
        let span = node.span();
        Ok(Member::Component(Box::new(Component {
            name,
            ty,
            presence,
            doc: self.source.doc(span),
            span,
        })))
    }
}

pub(super) fn simple_type(node: &Node<'_>) -> Result<SimpleType> {
    let words: Vec<_> = node.children().map(|word| word.text()).collect();
    SimpleType::from_name(&words.join(" ")).ok_or_else(|| node.misplaced())
}

/// Refuses what only a SEQUENCE or SET may hold (X.680 29.1).
fn check_alternatives(body: Components, span: Span) -> Result<Components> {
    let member_span = |member: &Member| match member {
        Member::Component(component) => component.span,
        Member::ComponentsOf(ty) => ty.span,
    };
    if body.root.is_empty() {
        return Err(SyntaxError::unexpected(
            span,
            "expected at least one alternative in the root of a CHOICE",
        ));
    }
    if let Some(member) = body.trailing_root.first() {
        let message = "expected `}` after the second `...` of a CHOICE, found an alternative";
        return Err(SyntaxError::unexpected(member_span(member), message));
    }
    let additions = body.additions.iter().flat_map(|addition| match addition {
        Addition::Member(member) => std::slice::from_ref(member),
        Addition::Group { members, .. } => members,
    });
    for member in body.root.iter().chain(additions) {
        let message = match member {
            Member::Component(component) if matches!(component.presence, Presence::Required) => {
                continue;
            }
            Member::Component(_) => {
                "an alternative of a CHOICE cannot be OPTIONAL or have a DEFAULT"
            }
            Member::ComponentsOf(_) => "expected an alternative of the CHOICE, found COMPONENTS OF",
        };
        return Err(SyntaxError::unexpected(member_span(member), message));
    }
    Ok(body)
}
