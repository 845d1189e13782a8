//! Type nodes.

use std::sync::Arc;

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::__private::{Tag, TextKind};
use asn1c_rs_runtime::{Integer, Rules};

use super::{
    Constraints, ModuleId, Object, SetName, Subtype, Table, TypeId, Value, WrittenValue, Xer,
};

/// One occurrence of a type, with the tags and constraints written on it.
#[derive(Clone, Debug)]
pub(crate) struct Type {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// The module whose text holds this node.
    pub(crate) module: ModuleId,
    /// Present if this node is the whole of something that has a name.
    pub(crate) definition: Option<Definition>,
    /// What XML value notation calls this type (X.680 14.2, table 4): the name that it is assigned
    /// to or refers to, or else a built-in name such as `OCTET_STRING`.
    pub(crate) xml_name: String,
    /// Whether the node is written as a dummy reference, so that an automatic tag on it is explicit
    /// (X.680 31.2.7 c).
    pub(crate) is_dummy_reference: bool,
    /// The tags written on this node, outermost first.
    pub(crate) written_tags: Vec<WrittenTag>,
    /// The subtype constraints written on this node, in order of application.
    pub(crate) subtypes: Vec<Subtype>,
    /// The tags in effect, references and automatic tagging included. Set by the tag pass.
    pub(crate) tags: Tags,
    /// The constraints in effect, references included. Set by the constraint pass.
    pub(crate) constraints: Constraints,
    /// The XER encoding instructions in effect. Set by their assignment.
    pub(crate) xer: Xer,
}

impl Type {
    /// A node that has no name, tag, constraint or instruction.
    pub(crate) fn new(kind: Kind, span: Span, module: ModuleId) -> Self {
        Self {
            kind,
            span,
            module,
            definition: None,
            xml_name: String::new(),
            is_dummy_reference: false,
            written_tags: Vec::new(),
            subtypes: Vec::new(),
            tags: Tags::default(),
            constraints: Constraints::default(),
            xer: Xer::default(),
        }
    }
}

/// The name of a type.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    /// The assigned name. An instance joins its template's name and a word for each actual
    /// parameter with hyphens; a type written in an object joins the object's and the field's.
    pub(crate) name: String,
    pub(crate) origin: Origin,
    pub(crate) doc: Option<String>,
    /// The actual parameters of an instance.
    pub(crate) parameters: Vec<Parameter>,
}

impl Definition {
    pub(crate) fn new(name: String, origin: Origin) -> Self {
        Self { name, origin, doc: None, parameters: Vec::new() }
    }

    /// The name of the parameterized type that this is an instance of.
    pub(crate) fn template(&self) -> Option<&str> {
        match &self.origin {
            Origin::Instance(notation) => notation.split([' ', '{']).next(),
            _ => None,
        }
    }
}

/// An actual parameter, for naming an instance. Each text is hyphenated words.
#[derive(Clone, Debug)]
pub(crate) enum Parameter {
    Type(TypeId, String),
    Set(SetName),
    /// A value, an object or a class.
    Other(String),
}

/// Why a type has a name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// A type or value set assignment.
    Assignment,
    /// An instance of a parameterized type, with its notation: `SetupRelease {PDSCH-Config}`.
    Instance(String),
    /// A type written in an information object that needs a name of its own (it has components,
    /// items or named numbers), with its notation: `ext-KeyUsage.&ExtnType`. So is any other such
    /// type that is no part of a named one: an actual parameter, or the governor of a value.
    ObjectField(String),
}

/// What a node is.
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// Another node, with this node's tags and constraints on top. Selection types, dummy
    /// references, fixed-type fields and what COMPONENTS OF brings in are references too.
    Reference(TypeId),
    Boolean,
    Null,
    Integer(Vec<NamedNumber>),
    Enumerated(Enumeration),
    Real,
    BitString(Vec<NamedNumber>),
    OctetString,
    ObjectIdentifier,
    RelativeOid,
    /// Character strings, times and IRIs.
    Text(TextKind),
    Sequence(Record),
    Set(Record),
    Choice(Record),
    SequenceOf(List),
    SetOf(List),
    /// An open type, or ANY.
    Open(Open),
    /// A string with a CONTAINING constraint (X.682 11).
    Containing(Containing),
    /// A definition that has an error, and so no values. It has its first tag, if that is plain.
    SetAside(Option<Tag>),
    /// Stands for what already has a diagnostic; passes say nothing more about it. A schema
    /// without errors has none.
    Error,
}

/// A named number, named bit or enumeration item.
#[derive(Clone, Debug)]
pub(crate) struct NamedNumber {
    pub(crate) name: String,
    /// Fits `i64` in an enumeration, and `u16` for a named bit.
    pub(crate) number: Integer,
    pub(crate) doc: Option<String>,
    pub(crate) span: Span,
}

/// The items of an ENUMERATED type, in textual order.
#[derive(Clone, Debug)]
pub(crate) struct Enumeration {
    pub(crate) items: Vec<NamedNumber>,
    /// How many items precede the extension marker, if there is one, written or implied.
    pub(crate) extension_start: Option<usize>,
}

/// The components of a SEQUENCE or SET, or the alternatives of a CHOICE.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// In textual order, with COMPONENTS OF expanded and extension groups flattened.
    pub(crate) components: Vec<Component>,
    /// If the type is extensible: how many components precede the point where a later version
    /// inserts its additions.
    pub(crate) insertion_point: Option<usize>,
    /// Whether automatic tagging applies (X.680 25.3, 29.2).
    pub(crate) automatic_tags: bool,
    /// The component relations whose identifier and open type meet in this record.
    pub(crate) relations: Vec<Relation>,
    /// Those whose tables have no type, so that they change no encoding.
    pub(crate) typeless_relations: Vec<Relation>,
    /// Indexes of the components in the order of PER: the root, then the additions. The root of a
    /// SET or CHOICE is in canonical tag order (X.680 8.6). Set by the tag pass.
    pub(crate) canonical_order: Vec<usize>,
    /// Whether EMBED-VALUES or USE-ORDER applies to this record anywhere that it is used.
    pub(crate) is_reordered_in_xml: bool,
}

/// A component or an alternative.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub(crate) name: String,
    /// A node that belongs to this component alone.
    pub(crate) ty: TypeId,
    pub(crate) presence: Presence,
    pub(crate) addition: Option<Addition>,
    pub(crate) doc: Option<String>,
    /// The identifier, or the COMPONENTS OF that brought the component in.
    pub(crate) span: Span,
}

/// Whether a component may be left out. An alternative is `Required`.
#[derive(Clone, Debug)]
pub(crate) enum Presence {
    Required,
    Optional,
    Default(WrittenValue),
}

/// Where a component stands among the extension additions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Addition {
    /// Counts from 0. The members of a group in a SEQUENCE or SET share one slot; in a CHOICE each
    /// alternative has its own.
    pub(crate) slot: usize,
    /// Whether the component is in a group of a SEQUENCE or SET.
    pub(crate) grouped: bool,
}

/// The item of a SEQUENCE OF or SET OF.
#[derive(Clone, Debug)]
pub(crate) struct List {
    /// A node that belongs to this list alone.
    pub(crate) item: TypeId,
    /// The identifier of `SEQUENCE OF name Type`.
    pub(crate) item_name: Option<String>,
}

/// An open type.
#[derive(Clone, Debug, Default)]
pub(crate) struct Open {
    /// The distinct types that a [`Relation`] can select, or the one type of a type constraint.
    /// With none, values stay encoded.
    pub(crate) variants: Vec<Variant>,
    /// Whether a type constraint (X.680 51.6) makes every value one of the only variant.
    pub(crate) fixed: bool,
}

/// One of the types that an open type can hold.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    /// The name of the type if it has one, else of the object or its identifier.
    pub(crate) name: String,
    pub(crate) ty: TypeId,
}

/// A component relation constraint on an open type (X.682 10.7).
#[derive(Clone, Debug)]
pub(crate) struct Relation {
    /// The open type. Unless the table has no type, it is a [`Kind::Open`] node with variants.
    pub(crate) open: TypeId,
    pub(crate) table: Arc<Table>,
    /// The component of the record that is, or has within it, the open type.
    pub(crate) holder: usize,
    /// For each `@` reference, component indexes from the record down to the identifier.
    pub(crate) keys: Vec<Vec<usize>>,
    /// Other components of the record that the same keys constrain, such as `criticality`.
    pub(crate) companions: Vec<usize>,
    /// One for each object that has the key fields.
    pub(crate) rows: Vec<Row>,
}

/// What one object says of a [`Relation`].
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) object: Arc<Object>,
    /// A value for each of [`Relation::keys`].
    pub(crate) keys: Vec<Value>,
    /// A value for each of [`Relation::companions`], where the object has one.
    pub(crate) companions: Vec<Option<Value>>,
    /// An index into [`Open::variants`], unless the object leaves the type out.
    pub(crate) variant: Option<usize>,
    /// The object's type, if that is set aside and so is no variant.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "`compat` reports it"))]
    pub(crate) set_aside: Option<TypeId>,
}

impl Kind {
    /// The components or alternatives, if it has any.
    pub(crate) fn record(&self) -> Option<&Record> {
        match self {
            Self::Sequence(record) | Self::Set(record) | Self::Choice(record) => Some(record),
            _ => None,
        }
    }
}

/// A BIT STRING or OCTET STRING that holds the encoding of a value.
#[derive(Clone, Debug)]
pub(crate) struct Containing {
    /// The string type without the contents constraint. Its tags and constraints carry over, as
    /// through a reference.
    pub(crate) string: TypeId,
    pub(crate) contained: TypeId,
    /// The rules of ENCODED BY; without them, those of the enclosing encoding.
    pub(crate) encoded_by: Option<Rules>,
}

/// A tag as it is written.
#[derive(Clone, Debug)]
pub(crate) struct WrittenTag {
    pub(crate) tag: Tag,
    pub(crate) mode: TagMode,
    pub(crate) span: Span,
}

/// How a written tag applies (X.680 31.2.7).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagMode {
    /// By the keyword, by the module's default, or because the type is a dummy reference.
    Explicit,
    /// By the keyword: an error on an untagged CHOICE or open type.
    Implicit,
    /// By the module's default: explicit on an untagged CHOICE or open type.
    ImplicitByDefault,
}

/// The tags of a type's encoding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tags {
    /// Explicit tags around the value, outermost first.
    pub(crate) wrappers: Vec<Tag>,
    /// The tag of the value itself. A CHOICE or an open type has none.
    pub(crate) own: Option<Tag>,
    /// For a CHOICE, the outermost tags of its alternatives, in canonical order, through untagged
    /// CHOICEs. Empty if one of them is an untagged open type, which takes any tag.
    pub(crate) alternatives: Vec<Tag>,
    /// Whether a later version can add to those.
    pub(crate) later_tags: bool,
}
