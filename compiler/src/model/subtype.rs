//! Subtype constraints as they are written, with every name resolved (X.680 49 to 51).

use asn1c_rs_grammar::Span;

use super::{TypeId, Value};

/// One parenthesised constraint, or a value set.
#[derive(Clone, Debug)]
pub(crate) struct Subtype {
    pub(crate) root: Elements,
    pub(crate) extensible: bool,
    pub(crate) additions: Option<Elements>,
}

/// A set of values.
#[derive(Clone, Debug)]
pub(crate) struct Elements {
    pub(crate) kind: ElementsKind,
    pub(crate) span: Span,
}

/// The ways to write a set of values.
#[derive(Clone, Debug)]
pub(crate) enum ElementsKind {
    /// Every value of the parent type: the ALL of ALL EXCEPT.
    All,
    /// A constraint that no codec can check, such as CONSTRAINED BY, or one that has a diagnostic.
    Unchecked,
    Union(Vec<Elements>),
    Intersection(Vec<Elements>),
    Except(Box<Elements>, Box<Elements>),
    Value(Value),
    Range(Endpoint, Endpoint),
    /// A contained subtype.
    Includes(TypeId),
    Size(Box<Subtype>),
    /// A permitted alphabet.
    From(Box<Subtype>),
    Pattern(String),
    Settings(String),
    /// WITH COMPONENT.
    Item(Box<Subtype>),
    /// WITH COMPONENTS.
    Components {
        partial: bool,
        components: Vec<ComponentSubtype>,
    },
}

/// One end of a value range.
#[derive(Clone, Debug)]
pub(crate) struct Endpoint {
    /// `None` is MIN or MAX.
    pub(crate) value: Option<Value>,
    /// Whether `<` leaves the end itself out.
    pub(crate) open: bool,
}

/// What WITH COMPONENTS says of one component.
#[derive(Clone, Debug)]
pub(crate) struct ComponentSubtype {
    /// An index into the record's components. For REAL they are `mantissa`, `base` and `exponent`;
    /// for a duration `years`, `months`, `weeks`, `days`, `hours`, `minutes`, `seconds` and
    /// `fractional-part` (X.680 38.4.4).
    pub(crate) index: usize,
    pub(crate) subtype: Option<Subtype>,
    pub(crate) presence: Option<PresenceConstraint>,
    pub(crate) span: Span,
}

/// PRESENT, ABSENT or OPTIONAL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PresenceConstraint {
    Present,
    Absent,
    Optional,
}
