//! Constant descriptions of types: all that a codec knows of a schema.
//!
//! A descriptor covers one level of a type and never leads back to itself, so generated code can
//! hold it in a `const`, where the optimiser folds it into the codec's code.

mod constraints;
mod shape;
mod tag;
mod time;
mod xml;

use core::any::Any;

pub use self::constraints::{Bound, Bounds, Constraints, Predefined, RealForm};
pub use self::shape::{Addition, Field, Item, Items, Presence, Shape};
pub use self::tag::{Class, Tag};
pub use self::time::{TimeForm, TimeRows};
pub use self::xml::{Namespace, Role, Start, Whitespace, Wildcard, Xml};
use crate::check::Domain;
use crate::value::TextKind;

/// How descriptors are passed.
pub type Ty = &'static Type;

/// A type as it is used in one place, with the tags and constraints in effect there.
#[derive(Clone, Copy, Debug)]
pub struct Type {
    /// The type's name in XML value notation (X.680 14.2).
    pub name: &'static str,
    /// The name of an XML element that is named after the type (X.680 14.2).
    pub element: &'static str,
    /// The built-in type underneath.
    pub kind: Kind,
    /// Explicit tags around the value, outermost first.
    pub wrappers: &'static [Tag],
    /// The tag of the value itself; [`Tag::NONE`] for a CHOICE or an open type.
    pub tag: Tag,
    /// For a CHOICE, the tags that it can start with, in canonical order. Empty means any tag.
    pub alternatives: &'static [Tag],
    /// Whether a later version can add to those.
    pub later_tags: bool,
    /// The constraints in effect.
    pub constraints: &'static Constraints,
    /// What tests the rule in those, if there is one. [`Self::constrained`] sets it.
    pub domain: Option<&'static Domain>,
    /// Named numbers or named bits.
    pub names: &'static [(&'static str, i128)],
    /// The item of a list or the contents of a string, where that is written in place. A list or
    /// string with a name of its own passes it separately, since it may be recursive.
    pub item: Option<&'static Field>,
    /// The final XER encoding instructions.
    pub xml: &'static Xml,
    /// What a schema-driven value knows of this type. Generated code leaves it empty.
    pub schema: Option<&'static (dyn Any + Send + Sync)>,
}

/// The built-in types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the variants are the names of X.680")]
pub enum Kind {
    Boolean,
    Null,
    Integer,
    Enumerated,
    Real,
    BitString,
    OctetString,
    ObjectIdentifier,
    RelativeOid,
    Text(TextKind),
    Sequence,
    Set,
    Choice,
    SequenceOf,
    SetOf,
    Open,
}

impl Kind {
    /// The universal tag of X.680 table 1.
    pub const fn tag(self) -> Tag {
        Tag::universal(match self {
            Self::Choice | Self::Open => return Tag::NONE,
            Self::Boolean => 1,
            Self::Integer => 2,
            Self::BitString => 3,
            Self::OctetString => 4,
            Self::Null => 5,
            Self::ObjectIdentifier => 6,
            Self::Real => 9,
            Self::Enumerated => 10,
            Self::RelativeOid => 13,
            Self::Sequence | Self::SequenceOf => 16,
            Self::Set | Self::SetOf => 17,
            Self::Text(kind) => kind.tag_number(),
        })
    }

    /// The name of X.680 table 4.
    pub const fn xml_name(self) -> &'static str {
        match self {
            Self::Boolean => "BOOLEAN",
            Self::Null => "NULL",
            Self::Integer => "INTEGER",
            Self::Enumerated => "ENUMERATED",
            Self::Real => "REAL",
            Self::BitString => "BIT_STRING",
            Self::OctetString => "OCTET_STRING",
            Self::ObjectIdentifier => "OBJECT_IDENTIFIER",
            Self::RelativeOid => "RELATIVE_OID",
            Self::Text(TextKind::TimeOfDay) => "TIME_OF_DAY",
            Self::Text(TextKind::DateTime) => "DATE_TIME",
            Self::Text(TextKind::OidIri) => "OID_IRI",
            Self::Text(TextKind::RelativeOidIri) => "RELATIVE_OID_IRI",
            Self::Text(kind) => kind.name(),
            Self::Sequence => "SEQUENCE",
            Self::Set => "SET",
            Self::Choice => "CHOICE",
            Self::SequenceOf => "SEQUENCE_OF",
            Self::SetOf => "SET_OF",
            Self::Open => "OPEN_TYPE",
        }
    }
}

macro_rules! built_in {
    ($($name:ident $kind:ident)*) => {
        /// The built-in types that are no text. A constant is cheaper to build with than a call of `new`.
        #[expect(missing_docs, reason = "the names are those of X.680")]
        impl Type {
            $(pub const $name: Self = Self::new(Kind::$kind);)*
        }
    };
}

built_in! {
    BOOLEAN Boolean NULL Null INTEGER Integer ENUMERATED Enumerated REAL Real BIT_STRING BitString
    OCTET_STRING OctetString OBJECT_IDENTIFIER ObjectIdentifier RELATIVE_OID RelativeOid
    SEQUENCE Sequence SET Set CHOICE Choice SEQUENCE_OF SequenceOf SET_OF SetOf OPEN_TYPE Open
}

impl Type {
    /// A built-in type with its universal tag and no constraints.
    pub const fn new(kind: Kind) -> Self {
        Self {
            name: kind.xml_name(),
            element: kind.xml_name(),
            kind,
            wrappers: &[],
            tag: kind.tag(),
            alternatives: &[],
            later_tags: false,
            constraints: &Constraints::NONE,
            domain: None,
            names: &[],
            item: None,
            xml: &Xml::NONE,
            schema: None,
        }
    }

    /// Sets [`Self::name`], and [`Self::element`] to the same.
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, element: name, ..self }
    }

    /// Sets [`Self::element`].
    pub const fn element(self, element: &'static str) -> Self {
        Self { element, ..self }
    }

    /// Sets [`Self::tag`].
    pub const fn implicit(self, tag: Tag) -> Self {
        Self { tag, ..self }
    }

    /// Sets [`Self::tag`] to `[number]`, as most components have it.
    pub const fn context(self, number: u32) -> Self {
        self.implicit(Tag::context(number))
    }

    /// Sets [`Self::wrappers`].
    pub const fn explicit(self, wrappers: &'static [Tag]) -> Self {
        Self { wrappers, ..self }
    }

    /// Sets [`Self::alternatives`].
    pub const fn alternatives(self, alternatives: &'static [Tag]) -> Self {
        Self { alternatives, ..self }
    }

    /// Sets [`Self::later_tags`].
    pub const fn with_later_tags(self) -> Self {
        Self { later_tags: true, ..self }
    }

    /// Sets [`Self::constraints`] and [`Self::domain`].
    pub const fn constrained(self, constraints: &'static Constraints) -> Self {
        let domain = if constraints.rule.is_some() { Some(Domain::of(self.kind)) } else { None };
        Self { constraints, domain, ..self }
    }

    /// Sets [`Self::names`].
    pub const fn names(self, names: &'static [(&'static str, i128)]) -> Self {
        Self { names, ..self }
    }

    /// Sets [`Self::xml`].
    pub const fn xml(self, xml: &'static Xml) -> Self {
        Self { xml, ..self }
    }

    /// Sets [`Self::item`].
    pub const fn of(self, item: &'static Field) -> Self {
        Self { item: Some(item), ..self }
    }

    /// The name that the type gives `number`.
    pub fn name_of(&self, number: &crate::Integer) -> Option<&'static str> {
        let number = number.to_i128()?;
        self.names.iter().find(|named| named.1 == number).map(|named| named.0)
    }

    /// The first tag of every encoding; [`Tag::NONE`] for an untagged CHOICE or open type.
    #[inline(always)]
    pub const fn outer_tag(&self) -> Tag {
        match self.wrappers {
            [first, ..] => *first,
            [] => self.tag,
        }
    }

    /// Whether an encoding can start with `tag`.
    #[inline(always)]
    pub fn starts_with(&self, tag: Tag) -> bool {
        match self.outer_tag() {
            Tag::NONE => self.alternatives.is_empty() || self.alternatives.contains(&tag),
            outer => outer == tag,
        }
    }

    /// The tag that places this type in canonical order (X.680 8.6).
    pub const fn smallest_tag(&self) -> Tag {
        match (self.outer_tag(), self.alternatives) {
            (Tag::NONE, [smallest, ..]) => *smallest,
            (outer, _) => outer,
        }
    }
}
