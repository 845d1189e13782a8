//! Encoding prefixes, and XER's instructions and targets.

use super::{PrefixDefault, Reader, types::simple_type, value::text};
use crate::{
    SyntaxError,
    ast::*,
    explain::quote,
    syntax::{Children, Node, Result, Rule},
};

impl<'t> Reader<'t> {
    pub(super) fn encoding_prefix(&mut self, node: &Node<'t>) -> Result<EncodingPrefix> {
        let span = node.span();
        let reference = node.children().accept(Rule::prefix_reference).map(|name| name.name());
        let notation = reference.as_ref().map_or(self.prefix_default, PrefixDefault::of);
        let xer = match notation {
            PrefixDefault::Xer => Some(self.xer_prefix(node)?),
            PrefixDefault::Unknown => self.xer_prefix(node).ok(),
            PrefixDefault::OtherRules => None,
            PrefixDefault::Tag => {
                let found = quote(span.text(self.source.text));
                return Err(SyntaxError::unexpected(span, format!("expected a tag, found {found}")).with_help(
                    "a tag's class is UNIVERSAL, APPLICATION or PRIVATE; an encoding instruction needs \
                     `[XER: ...]`, or `XER INSTRUCTIONS` after `DEFINITIONS`",
                ));
            }
        };
        Ok(EncodingPrefix { reference, xer, span })
    }

    fn xer_prefix(&mut self, node: &Node<'t>) -> Result<XerInstruction> {
        let prefix = self.source.parse(Rule::xer_prefix, node.span())?;
        self.instruction(&prefix.children().expect(Rule::xer_instruction)?)
    }

    pub(crate) fn targeted_instruction(&mut self, node: &Node<'t>) -> Result<TargetedInstruction> {
        let mut parts = node.children();
        parts.eat(Rule::left_bracket);
        let instruction = parts.required()?;
        let list = parts.seek(Rule::targets).or_else(|| instruction.children().seek(Rule::targets));
        let targets = list.iter().flat_map(|list| list.children().only(Rule::target));
        Ok(TargetedInstruction {
            instruction: self.instruction(&instruction)?,
            targets: targets.map(|node| target(&node)).collect::<Result<_>>()?,
            span: node.span(),
        })
    }

    fn instruction(&mut self, node: &Node<'t>) -> Result<XerInstruction> {
        use XerInstructionKind as Kind;
        let mut parts =
            node.children().accept(Rule::global_defaults).as_ref().unwrap_or(node).children();
        let negated = parts.eat(Rule::NOT);
        let keyword = parts.required()?;
        parts.eat(Rule::targets);
        parts.eat(Rule::AS);
        let kind = match keyword.rule() {
            Rule::ANY_ATTRIBUTES => Kind::AnyAttributes(restriction(parts)),
            Rule::ANY_ELEMENT => Kind::AnyElement(restriction(parts)),
            Rule::ATTRIBUTE => Kind::Attribute,
            Rule::BASE64 => Kind::Base64,
            Rule::DECIMAL => Kind::Decimal,
            Rule::DEFAULT_FOR_EMPTY => Kind::DefaultForEmpty(self.optional_value(&mut parts)?),
            Rule::ELEMENT => Kind::Element,
            Rule::EMBED_VALUES => Kind::EmbedValues,
            Rule::GLOBAL_DEFAULTS => {
                namespace(parts).map_or(Kind::ModifiedEncodings, Kind::ControlNamespace)
            }
            Rule::LIST => Kind::List,
            Rule::NAME => Kind::Name(self.new_name(parts)?),
            Rule::NAMESPACE => Kind::Namespace(namespace(parts)),
            Rule::PI_OR_COMMENT => Kind::PiOrComment(
                self.optional_value(&mut parts)?.zip(parts.next().map(pi_position)),
            ),
            Rule::TEXT => Kind::Text(self.new_name(parts)?),
            Rule::UNTAGGED => Kind::Untagged,
            Rule::USE_NIL => Kind::UseNil,
            Rule::USE_NUMBER => Kind::UseNumber,
            Rule::USE_ORDER => Kind::UseOrder,
            Rule::USE_QNAME => Kind::UseQName,
            Rule::USE_TYPE => Kind::UseType,
            Rule::USE_UNION => Kind::UseUnion,
            Rule::WHITESPACE_ => Kind::Whitespace(parts.next().map(|action| match action.rule() {
                Rule::REPLACE => WhitespaceAction::Replace,
                _ => WhitespaceAction::Collapse,
            })),
            _ => return Err(keyword.misplaced()),
        };
        let span = node.span();
        match missing_operand(&kind) {
            Some(operand) if !negated => Err(self.source.expected_phrase(operand, span.end)),
            _ => Ok(XerInstruction { negated, kind, span }),
        }
    }

    fn new_name(&mut self, mut parts: Children<'t>) -> Result<Option<NewName>> {
        let Some(node) = parts.next() else { return Ok(None) };
        Ok(Some(match node.rule() {
            Rule::CAPITALIZED => NewName::Capitalized,
            Rule::UNCAPITALIZED => NewName::Uncapitalized,
            Rule::UPPERCASED => NewName::Uppercased,
            Rule::LOWERCASED => NewName::Lowercased,
            _ => NewName::Value(self.value(&node)?),
        }))
    }
}

impl PrefixDefault {
    /// The notation that an encoding reference selects.
    pub(crate) fn of(reference: &Name) -> Self {
        match reference.text.as_str() {
            "TAG" => Self::Tag,
            "XER" => Self::Xer,
            _ => Self::OtherRules,
        }
    }
}

fn missing_operand(kind: &XerInstructionKind) -> Option<&'static str> {
    match kind {
        XerInstructionKind::DefaultForEmpty(None) => Some("`AS` and the default value"),
        XerInstructionKind::Name(None) => Some("`AS` and the new name"),
        XerInstructionKind::PiOrComment(None) => Some("`AS`, the text and its position"),
        XerInstructionKind::Whitespace(None) => Some("`REPLACE` or `COLLAPSE`"),
        _ => None,
    }
}

fn restriction(mut parts: Children<'_>) -> Option<NamespaceRestriction> {
    let mut parts = parts.next()?.children();
    let except = parts.next()?.rule() == Rule::EXCEPT;
    let uris = parts.map(|uri| (uri.rule() == Rule::cstring).then(|| text(&uri))).collect();
    Some(NamespaceRestriction { except, uris })
}

fn namespace(mut parts: Children<'_>) -> Option<Namespace> {
    let mut strings =
        parts.seek(Rule::namespace)?.children().only(Rule::cstring).map(|string| text(&string));
    Some(Namespace { uri: strings.next()?, prefix: strings.next() })
}

fn pi_position(keyword: Node<'_>) -> PiPosition {
    match keyword.rule() {
        Rule::BEFORE_TAG => PiPosition::BeforeTag,
        Rule::BEFORE_VALUE => PiPosition::BeforeValue,
        Rule::AFTER_VALUE => PiPosition::AfterValue,
        _ => PiPosition::AfterTag,
    }
}

fn target(node: &Node<'_>) -> Result<Target> {
    let mut parts = node.children();
    let first = parts.required()?;
    let kind = match first.rule() {
        Rule::ALL => TargetKind::Imports(parts.expect(Rule::module_name)?.name()),
        Rule::builtin_target => TargetKind::Builtin(builtin_target(&first)?),
        Rule::type_identification => TargetKind::Types(type_identification(&first)?),
        _ => {
            let identifiers = match first.children().required()?.rule() {
                Rule::ALL => ContextIdentifiers::All,
                Rule::COMPONENTS => ContextIdentifiers::Components,
                _ => ContextIdentifiers::Named(
                    first.children().only(Rule::identifier).map(|name| name.name()).collect(),
                ),
            };
            TargetKind::InContext(
                identifiers,
                type_identification(&parts.expect(Rule::type_identification)?)?,
            )
        }
    };
    let qualifier = parts.nth(1).map(|word| match word.rule() {
        Rule::ALL => Qualifier::All,
        _ => Qualifier::Named(word.name()),
    });
    Ok(Target { kind, qualifier, span: node.span() })
}

fn type_identification(node: &Node<'_>) -> Result<TypeIdentification> {
    let mut parts = node.children();
    if parts.eat(Rule::ALL) {
        return Ok(TypeIdentification::All);
    }
    let module = parts.accept(Rule::target_module).map(|module| module.name());
    let name = parts.expect(Rule::type_name)?.name();
    let steps = parts.filter_map(|step| match step.rule() {
        Rule::identifier => Some(PathStep::Named(step.name())),
        Rule::star => Some(PathStep::Element(step.span())),
        Rule::ALL => Some(PathStep::All(step.span())),
        _ => None,
    });
    Ok(TypeIdentification::Path { module, name, steps: steps.collect() })
}

fn builtin_target(node: &Node<'_>) -> Result<BuiltinTarget> {
    let mut words = node.children();
    let first = words.required()?;
    Ok(match (first.rule(), words.eat(Rule::OF)) {
        (Rule::BIT, _) => BuiltinTarget::BitString,
        (Rule::CHOICE, _) => BuiltinTarget::Choice,
        (Rule::ENUMERATED, _) => BuiltinTarget::Enumerated,
        (Rule::INSTANCE, _) => BuiltinTarget::InstanceOf,
        (Rule::INTEGER, _) => BuiltinTarget::Integer,
        (Rule::SEQUENCE, false) => BuiltinTarget::Sequence,
        (Rule::SEQUENCE, true) => BuiltinTarget::SequenceOf,
        (Rule::SET, false) => BuiltinTarget::Set,
        (Rule::SET, true) => BuiltinTarget::SetOf,
        _ => BuiltinTarget::Simple(simple_type(&first)?),
    })
}
