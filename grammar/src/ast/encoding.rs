//! Encoding prefixes and control sections (X.680 31.3 and 54), and XER's instructions (X.693).

use super::{Name, SimpleType, Text, Value};
use crate::Span;

/// `[REFERENCE: instruction]` before a type.
#[derive(Clone, Debug)]
pub struct EncodingPrefix {
    /// The encoding reference. If none is written, the module's default applies.
    pub reference: Option<Name>,
    /// The instruction, if the prefix may be XER's and reads as one.
    ///
    /// [`parse`](crate::parse) knows the module's default, so there it is `Some` exactly for XER's
    /// prefixes. In a fragment, the caller checks the default when `reference` is `None`.
    pub xer: Option<XerInstruction>,
    /// The prefix with its brackets.
    pub span: Span,
}

/// `ENCODING-CONTROL REFERENCE ...`
#[derive(Clone, Debug)]
pub struct ControlSection {
    /// The encoding reference.
    pub reference: Name,
    /// The instructions if the reference is `XER`. Other sections are skipped.
    pub xer: Vec<TargetedInstruction>,
    /// The whole section.
    pub span: Span,
}

/// `NAME targets AS "x"` or `[NAME AS "x"] targets`.
#[derive(Clone, Debug)]
pub struct TargetedInstruction {
    /// The instruction.
    pub instruction: XerInstruction,
    /// The targets; empty only for GLOBAL-DEFAULTS.
    pub targets: Vec<Target>,
    /// The instruction with its targets.
    pub span: Span,
}

/// An XER encoding instruction.
#[derive(Clone, Debug)]
pub struct XerInstruction {
    /// Whether `NOT` precedes it.
    pub negated: bool,
    /// The instruction and its operands.
    pub kind: XerInstructionKind,
    /// From its first word to its last operand.
    pub span: Span,
}

/// The XER encoding instructions. An operand that X.693 requires is `None` only after `NOT`.
#[derive(Clone, Debug)]
pub enum XerInstructionKind {
    /// `ANY-ATTRIBUTES`
    AnyAttributes(Option<NamespaceRestriction>),
    /// `ANY-ELEMENT`
    AnyElement(Option<NamespaceRestriction>),
    /// `ATTRIBUTE`
    Attribute,
    /// `BASE64`
    Base64,
    /// `DECIMAL`
    Decimal,
    /// `DEFAULT-FOR-EMPTY AS value`
    DefaultForEmpty(Option<Value>),
    /// `ELEMENT`
    Element,
    /// `EMBED-VALUES`
    EmbedValues,
    /// `GLOBAL-DEFAULTS MODIFIED-ENCODINGS`
    ModifiedEncodings,
    /// `GLOBAL-DEFAULTS CONTROL-NAMESPACE "uri" PREFIX "p"`
    ControlNamespace(Namespace),
    /// `LIST`
    List,
    /// `NAME AS ...`
    Name(Option<NewName>),
    /// `NAMESPACE`, with an optional `AS "uri" PREFIX "p"`
    Namespace(Option<Namespace>),
    /// `PI-OR-COMMENT AS value position`
    PiOrComment(Option<(Value, PiPosition)>),
    /// `TEXT`, with an optional `AS ...`
    Text(Option<NewName>),
    /// `UNTAGGED`
    Untagged,
    /// `USE-NIL`
    UseNil,
    /// `USE-NUMBER`
    UseNumber,
    /// `USE-ORDER`
    UseOrder,
    /// `USE-QNAME`
    UseQName,
    /// `USE-TYPE`
    UseType,
    /// `USE-UNION`
    UseUnion,
    /// `WHITESPACE REPLACE` or `WHITESPACE COLLAPSE`
    Whitespace(Option<WhitespaceAction>),
}

/// `FROM uris` or `EXCEPT uris`.
#[derive(Clone, Debug)]
pub struct NamespaceRestriction {
    /// Whether the keyword is `EXCEPT`.
    pub except: bool,
    /// The URIs; `None` is `ABSENT`.
    pub uris: Vec<Option<Text>>,
}

/// `"uri" PREFIX "prefix"`
#[derive(Clone, Debug)]
pub struct Namespace {
    /// The namespace name.
    pub uri: Text,
    /// The recommended prefix.
    pub prefix: Option<Text>,
}

/// What follows `AS` in NAME and TEXT.
#[derive(Clone, Debug)]
pub enum NewName {
    /// A character string value.
    Value(Value),
    /// `CAPITALIZED`
    Capitalized,
    /// `UNCAPITALIZED`
    Uncapitalized,
    /// `UPPERCASED`
    Uppercased,
    /// `LOWERCASED`
    Lowercased,
}

/// Where PI-OR-COMMENT puts its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PiPosition {
    /// `BEFORE-TAG`
    BeforeTag,
    /// `BEFORE-VALUE`
    BeforeValue,
    /// `AFTER-VALUE`
    AfterValue,
    /// `AFTER-TAG`
    AfterTag,
}

/// The operand of WHITESPACE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WhitespaceAction {
    /// `REPLACE`
    Replace,
    /// `COLLAPSE`
    Collapse,
}

/// A target of an instruction in a control section (X.693 14.2).
#[derive(Clone, Debug)]
pub struct Target {
    /// Its form.
    pub kind: TargetKind,
    /// What follows `:`.
    pub qualifier: Option<Qualifier>,
    /// The whole target.
    pub span: Span,
}

/// The forms of [`Target`].
#[derive(Clone, Debug)]
pub enum TargetKind {
    /// `ALL` or `Type.a.*`
    Types(TypeIdentification),
    /// Every occurrence of a built-in type.
    Builtin(BuiltinTarget),
    /// `a, b IN T`, `ALL IN T` or `COMPONENTS IN T`
    InContext(ContextIdentifiers, TypeIdentification),
    /// `ALL IMPORTS FROM Module`
    Imports(Name),
}

/// The types that a target names.
#[derive(Clone, Debug)]
pub enum TypeIdentification {
    /// `ALL`: every type assignment of the module.
    All,
    /// `Module.Type.a.*`
    Path {
        /// The module.
        module: Option<Name>,
        /// The type reference.
        name: Name,
        /// The components to descend into.
        steps: Vec<PathStep>,
    },
}

/// A step in a [`TypeIdentification::Path`].
#[derive(Clone, Debug)]
pub enum PathStep {
    /// An identifier.
    Named(Name),
    /// `*`: the element of a list.
    Element(Span),
    /// `ALL`
    All(Span),
}

/// What precedes `IN`.
#[derive(Clone, Debug)]
pub enum ContextIdentifiers {
    /// `a, b`
    Named(Vec<Name>),
    /// `ALL`
    All,
    /// `COMPONENTS`
    Components,
}

/// The qualifying information of a target.
#[derive(Clone, Debug)]
pub enum Qualifier {
    /// An identifier, such as an enumeration item or `true`.
    Named(Name),
    /// `ALL`
    All,
}

/// A built-in type as a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BuiltinTarget {
    /// A type that is written as its name alone.
    Simple(SimpleType),
    /// `BIT STRING`
    BitString,
    /// `CHOICE`
    Choice,
    /// `ENUMERATED`
    Enumerated,
    /// `INSTANCE OF`
    InstanceOf,
    /// `INTEGER`
    Integer,
    /// `SEQUENCE`
    Sequence,
    /// `SEQUENCE OF`
    SequenceOf,
    /// `SET`
    Set,
    /// `SET OF`
    SetOf,
}
