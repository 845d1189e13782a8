//! The final XER encoding instructions of each node (X.693 15).

use std::sync::Arc;

use asn1c_rs_grammar::Span;
pub(crate) use asn1c_rs_grammar::ast::{PiPosition, WhitespaceAction};

use super::{Kind, Schema, TypeId, WrittenValue};

/// What EXTENDED-XER knows of a node.
#[derive(Clone, Debug, Default)]
pub(crate) struct Xer {
    /// The final instructions, inherited ones included, in the order of their assignment. An item
    /// without an identifier inherits NAME and NAMESPACE too, with the name of the type.
    pub(crate) instructions: Vec<Instruction>,
    /// Whether GLOBAL-DEFAULTS MODIFIED-ENCODINGS is in effect: in the node's module, or in that
    /// of a node that it refers to.
    pub(crate) modified: bool,
    /// The namespace of GLOBAL-DEFAULTS CONTROL-NAMESPACE, if that is in effect.
    pub(crate) control: Option<Arc<Namespace>>,
    /// If UNTAGGED: the elements that the content can start with. Set by the determinism pass.
    pub(crate) starts: Vec<Start>,
    /// If UNTAGGED: whether the content can have no element. Set by the determinism pass.
    pub(crate) may_be_empty: bool,
}

/// A final instruction.
#[derive(Clone, Debug)]
pub(crate) struct Instruction {
    pub(crate) kind: InstructionKind,
    /// The instruction, without its targets where they stand apart.
    pub(crate) span: Span,
    pub(crate) source: Source,
    /// The node to which it is assigned, if this one only inherits it.
    pub(crate) inherited_from: Option<TypeId>,
}

/// How an instruction is assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Prefix,
    /// By a control section, through the target at this span.
    Control(Span),
}

/// An instruction with its operands. ELEMENT and negations only take others away.
#[derive(Clone, Debug)]
pub(crate) enum InstructionKind {
    /// One of the instructions that have no operand, such as ATTRIBUTE.
    Plain(Keyword),
    AnyAttributes(Arc<Wildcard>),
    AnyElement(Arc<Wildcard>),
    /// The value, and the node that governs it: this one, or a part of it (X.693 23.1.5).
    DefaultForEmpty(TypeId, Arc<WrittenValue>),
    Name(NewName),
    /// NAME with qualifying information: an identifier of the type, and its empty element's name.
    ValueName(String, Arc<str>),
    Namespace(Arc<Namespace>),
    /// NAMESPACE with the qualifying information ALL (X.693 16.8.2).
    ValueNamespace(Arc<Namespace>),
    PiOrComment(PiPosition, Arc<str>),
    /// An identifier of the type, and its text.
    Text(String, Arc<str>),
    Whitespace(WhitespaceAction),
}

/// The word that an instruction begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Keyword {
    AnyAttributes,
    AnyElement,
    Attribute,
    Base64,
    Decimal,
    DefaultForEmpty,
    EmbedValues,
    List,
    Name,
    Namespace,
    PiOrComment,
    Text,
    Untagged,
    UseNil,
    UseNumber,
    UseOrder,
    UseQName,
    UseType,
    UseUnion,
    Whitespace,
}

/// What NAME or TEXT makes of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum NewName {
    Given(Arc<str>),
    Capitalized,
    Uncapitalized,
    Uppercased,
    Lowercased,
}

/// A namespace name, and the prefix that is recommended for it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Namespace {
    pub(crate) uri: String,
    pub(crate) prefix: Option<String>,
}

/// The namespaces that ANY-ATTRIBUTES or ANY-ELEMENT allows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Wildcard {
    /// Whether it is all but `uris`. Without a restriction, it is all but none.
    pub(crate) except: bool,
    /// `None` is ABSENT.
    pub(crate) uris: Vec<Option<String>>,
}

/// The expanded name of an element or attribute.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct XmlName {
    pub(crate) namespace: Option<String>,
    pub(crate) local: String,
}

/// An element that untagged content can start with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Start {
    Name(XmlName),
    Any(Arc<Wildcard>),
}

impl Xer {
    /// The first final instruction that begins with `keyword`.
    pub(crate) fn get(&self, keyword: Keyword) -> Option<&Instruction> {
        self.instructions.iter().find(|it| it.kind.keyword() == keyword)
    }

    pub(crate) fn has(&self, keyword: Keyword) -> bool {
        self.get(keyword).is_some()
    }

    pub(crate) fn kinds(&self) -> impl Iterator<Item = &InstructionKind> {
        self.instructions.iter().map(|it| &it.kind)
    }
}

impl InstructionKind {
    pub(crate) fn keyword(&self) -> Keyword {
        match self {
            Self::Plain(keyword) => *keyword,
            Self::AnyAttributes(_) => Keyword::AnyAttributes,
            Self::AnyElement(_) => Keyword::AnyElement,
            Self::DefaultForEmpty(..) => Keyword::DefaultForEmpty,
            Self::Name(_) | Self::ValueName(..) => Keyword::Name,
            Self::Namespace(_) | Self::ValueNamespace(_) => Keyword::Namespace,
            Self::PiOrComment(..) => Keyword::PiOrComment,
            Self::Text(..) => Keyword::Text,
            Self::Whitespace(_) => Keyword::Whitespace,
        }
    }
}

impl std::fmt::Display for Keyword {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Self::AnyAttributes => "ANY-ATTRIBUTES",
            Self::AnyElement => "ANY-ELEMENT",
            Self::Attribute => "ATTRIBUTE",
            Self::Base64 => "BASE64",
            Self::Decimal => "DECIMAL",
            Self::DefaultForEmpty => "DEFAULT-FOR-EMPTY",
            Self::EmbedValues => "EMBED-VALUES",
            Self::List => "LIST",
            Self::Name => "NAME",
            Self::Namespace => "NAMESPACE",
            Self::PiOrComment => "PI-OR-COMMENT",
            Self::Text => "TEXT",
            Self::Untagged => "UNTAGGED",
            Self::UseNil => "USE-NIL",
            Self::UseNumber => "USE-NUMBER",
            Self::UseOrder => "USE-ORDER",
            Self::UseQName => "USE-QNAME",
            Self::UseType => "USE-TYPE",
            Self::UseUnion => "USE-UNION",
            Self::Whitespace => "WHITESPACE",
        })
    }
}

impl NewName {
    /// What becomes of `name` (X.693 28.3.4, 28.3.5).
    pub(crate) fn apply(&self, name: &str) -> String {
        let (first, rest) = name.split_at_checked(1).unwrap_or(("", name));
        match self {
            Self::Given(given) => given.to_string(),
            Self::Capitalized => first.to_ascii_uppercase() + rest,
            Self::Uncapitalized => first.to_ascii_lowercase() + rest,
            Self::Uppercased => name.to_ascii_uppercase(),
            Self::Lowercased => name.to_ascii_lowercase(),
        }
    }
}

impl Schema {
    /// The NAME that applies to the element or attribute of `id`.
    pub(crate) fn new_name(&self, id: TypeId) -> Option<&NewName> {
        self[id].xer.kinds().find_map(|kind| match kind {
            InstructionKind::Name(name) => Some(name),
            _ => None,
        })
    }

    /// The namespace of the element or attribute of `id`.
    pub(crate) fn xml_namespace(&self, id: TypeId) -> Option<&Namespace> {
        self[id].xer.kinds().find_map(|kind| match kind {
            InstructionKind::Namespace(namespace) => Some(&**namespace),
            _ => None,
        })
    }

    /// The name of `id` with a low line before it, if XML reserves it (X.680 14.2).
    pub(crate) fn escaped_name(&self, id: TypeId) -> Option<String> {
        let name = &self[id].xml_name;
        name.starts_with("XML").then(|| format!("_{name}"))
    }

    /// The names that a decoder takes for the element of `id`: the final one, and any that it has
    /// without the low line of [`Self::escaped_name`].
    pub(crate) fn accepted_names(&self, id: TypeId, identifier: Option<&str>) -> Vec<XmlName> {
        let mut names = vec![self.final_name(id, identifier), self.unescaped_name(id, identifier)];
        names.dedup();
        names
    }

    /// The final name of the element or attribute of `id`. `identifier` is that of its component
    /// or item; an outermost type has none.
    pub(crate) fn final_name(&self, id: TypeId, identifier: Option<&str>) -> XmlName {
        let name = self.unescaped_name(id, identifier);
        let is_own =
            identifier.is_none() && name.namespace.is_none() && self.new_name(id).is_none();
        match self.escaped_name(id) {
            Some(local) if is_own => XmlName { namespace: None, local },
            _ => name,
        }
    }

    fn unescaped_name(&self, id: TypeId, identifier: Option<&str>) -> XmlName {
        let name = identifier.unwrap_or(&self[id].xml_name);
        XmlName {
            namespace: self.xml_namespace(id).map(|it| it.uri.clone()),
            local: self.new_name(id).map_or_else(|| name.to_owned(), |new| new.apply(name)),
        }
    }

    /// Whether each value of `id` can be written without tags (X.693 3.2.2 bis, 20.2.1). Control
    /// characters in a string are left for the encoder to refuse.
    pub(crate) fn is_character_encodable(&self, id: TypeId) -> bool {
        let xer = &self[id].xer;
        match self.base_kind(id) {
            Kind::Boolean => xer.modified || xer.has(Keyword::Text),
            Kind::Enumerated(_) => {
                xer.modified || xer.has(Keyword::Text) || xer.has(Keyword::UseNumber)
            }
            Kind::Text(_) => !xer.has(Keyword::AnyElement),
            Kind::Sequence(_) => xer.has(Keyword::UseQName),
            Kind::Choice(_) => xer.has(Keyword::UseUnion),
            Kind::SequenceOf(_) | Kind::SetOf(_) => xer.has(Keyword::List),
            Kind::Containing(containing) => containing.encoded_by.is_some(),
            Kind::Set(_) | Kind::Open(_) => false,
            _ => true,
        }
    }
}
