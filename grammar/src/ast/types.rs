//! Types (X.680 17 to 48).

use super::{Constraint, EncodingPrefix, Exception, Name, Reference, Value};
use crate::Span;

/// A type, or a reference to a class, a value set or an object set.
///
/// Constraints bind tighter than prefixes, `OF` and `<`: in `[0] SEQUENCE OF T (C)` the constraint
/// is on `T`. That of `SEQUENCE (C) OF T` and `SEQUENCE SIZE (C) OF T` is on the list.
#[derive(Clone, Debug)]
pub struct Type {
    /// The type without its constraints.
    pub kind: TypeKind,
    /// The constraints, applied in order.
    pub constraints: Vec<Constraint>,
    /// The type with its constraints.
    pub span: Span,
}

/// The forms of [`Type`].
#[derive(Clone, Debug)]
pub enum TypeKind {
    /// A built-in type that is written as its name alone.
    Simple(SimpleType),
    /// `INTEGER`, with its named numbers.
    Integer(Vec<NamedNumber>),
    /// `BIT STRING`, with its named bits.
    BitString(Vec<NamedNumber>),
    /// `ENUMERATED { ... }`
    Enumerated(Enumeration),
    /// `SEQUENCE { ... }`
    Sequence(Components),
    /// `SET { ... }`
    Set(Components),
    /// `CHOICE { ... }`. Its members are all required components, and none follows a second marker.
    Choice(Components),
    /// `SEQUENCE OF [name] Type`
    SequenceOf(Box<ListElement>),
    /// `SET OF [name] Type`
    SetOf(Box<ListElement>),
    /// `[tag] Type`
    Tagged(Box<Tag>, Box<Type>),
    /// `[instruction] Type`
    Prefixed(Box<EncodingPrefix>, Box<Type>),
    /// `alternative < Type`
    Selection(Name, Box<Type>),
    /// `INSTANCE OF CLASS`
    InstanceOf(Box<Reference>),
    /// `ANY`, with the identifier after `DEFINED BY` (X.208).
    Any(Option<Name>),
    /// A reference whose name, or one of whose fields, is upper case: `T`, `M.T{a}`, `CLASS.&id`,
    /// `object.&Type`, `Set.&field`.
    Reference(Box<Reference>),
}

macro_rules! simple_types {
    ($($variant:ident $name:literal,)*) => {
        /// A built-in type that is written as its name alone.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum SimpleType {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl SimpleType {
            /// The type's name in ASN.1.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The type of this name, whose words are one space apart.
            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

simple_types! {
    Boolean "BOOLEAN",
    Null "NULL",
    Real "REAL",
    OctetString "OCTET STRING",
    ObjectIdentifier "OBJECT IDENTIFIER",
    RelativeOid "RELATIVE-OID",
    OidIri "OID-IRI",
    RelativeOidIri "RELATIVE-OID-IRI",
    External "EXTERNAL",
    EmbeddedPdv "EMBEDDED PDV",
    CharacterString "CHARACTER STRING",
    Time "TIME",
    Date "DATE",
    TimeOfDay "TIME-OF-DAY",
    DateTime "DATE-TIME",
    Duration "DURATION",
    UtcTime "UTCTime",
    GeneralizedTime "GeneralizedTime",
    ObjectDescriptor "ObjectDescriptor",
    BmpString "BMPString",
    GeneralString "GeneralString",
    GraphicString "GraphicString",
    Ia5String "IA5String",
    Iso646String "ISO646String",
    NumericString "NumericString",
    PrintableString "PrintableString",
    T61String "T61String",
    TeletexString "TeletexString",
    UniversalString "UniversalString",
    Utf8String "UTF8String",
    VideotexString "VideotexString",
    VisibleString "VisibleString",
}

/// A named number or named bit, `name(value)`.
#[derive(Clone, Debug)]
pub struct NamedNumber {
    /// The identifier.
    pub name: Name,
    /// An integer or a reference.
    pub value: Value,
    /// The comments above and beside it.
    pub doc: Option<String>,
}

/// The body of an ENUMERATED type.
#[derive(Clone, Debug)]
pub struct Enumeration {
    /// The items before any extension marker.
    pub root: Vec<EnumerationItem>,
    /// The extension marker.
    pub marker: Option<ExtensionMarker>,
    /// The items after it.
    pub additions: Vec<EnumerationItem>,
}

/// `name` or `name(value)`.
#[derive(Clone, Debug)]
pub struct EnumerationItem {
    /// The identifier.
    pub name: Name,
    /// An integer or a reference.
    pub value: Option<Value>,
    /// The comments above and beside it.
    pub doc: Option<String>,
}

/// `...`, with its exception specification.
#[derive(Clone, Debug)]
pub struct ExtensionMarker {
    /// What follows `!`.
    pub exception: Option<Box<Exception>>,
    /// The ellipsis.
    pub span: Span,
}

/// The body of a SEQUENCE, SET or CHOICE: `{ root, ..., additions, ..., trailing_root }`.
#[derive(Clone, Debug, Default)]
pub struct Components {
    /// The members before any extension marker.
    pub root: Vec<Member>,
    /// The first extension marker.
    pub marker: Option<ExtensionMarker>,
    /// The extension additions.
    pub additions: Vec<Addition>,
    /// The members after the second marker.
    pub trailing_root: Vec<Member>,
}

/// An extension addition.
#[derive(Clone, Debug)]
pub enum Addition {
    /// One member.
    Member(Member),
    /// `[[ version: members ]]`
    Group {
        /// The version number, an integer.
        version: Option<Value>,
        /// The members.
        members: Vec<Member>,
        /// The group with its brackets.
        span: Span,
    },
}

/// An entry in a list of components or alternatives.
#[derive(Clone, Debug)]
pub enum Member {
    /// A component or an alternative.
    Component(Box<Component>),
    /// `COMPONENTS OF Type`
    ComponentsOf(Box<Type>),
}

/// A component of a SEQUENCE or SET, or an alternative of a CHOICE.
#[derive(Clone, Debug)]
pub struct Component {
    /// The identifier, which X.208 lets a module leave out.
    pub name: Option<Name>,
    /// The type.
    pub ty: Type,
    /// `OPTIONAL`, `DEFAULT` or neither.
    pub presence: Presence,
    /// The comments above and beside it.
    pub doc: Option<String>,
    /// The whole component.
    pub span: Span,
}

/// Whether a component may be left out.
#[derive(Clone, Debug)]
pub enum Presence {
    /// It may not.
    Required,
    /// `OPTIONAL`
    Optional,
    /// `DEFAULT value`
    Default(Value),
}

/// What follows `OF`.
#[derive(Clone, Debug)]
pub struct ListElement {
    /// The identifier.
    pub name: Option<Name>,
    /// The type.
    pub ty: Type,
}

/// `[class number] mode`, with or without `TAG:`.
#[derive(Clone, Debug)]
pub struct Tag {
    /// The class.
    pub class: TagClass,
    /// An integer or a reference.
    pub number: Value,
    /// `IMPLICIT` or `EXPLICIT`.
    pub mode: Option<TagMode>,
    /// The brackets and the mode.
    pub span: Span,
}

/// The class of a tag, in canonical order (X.680 8.6).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TagClass {
    /// `UNIVERSAL`
    Universal,
    /// `APPLICATION`
    Application,
    /// No class is written.
    Context,
    /// `PRIVATE`
    Private,
}

/// The keyword after a tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TagMode {
    /// `IMPLICIT`
    Implicit,
    /// `EXPLICIT`
    Explicit,
}
