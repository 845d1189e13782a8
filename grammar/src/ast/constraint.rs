//! Constraints and element sets (X.680 49 to 53, X.681 12, X.682).

use super::{Block, Name, Text, Type, Value};
use crate::Span;

/// `( specification ! exception )`
#[derive(Clone, Debug)]
pub struct Constraint {
    /// The specification.
    pub kind: ConstraintKind,
    /// What follows `!`.
    pub exception: Option<Box<Exception>>,
    /// The constraint with its parentheses.
    pub span: Span,
}

/// The forms of [`Constraint`].
#[derive(Clone, Debug)]
pub enum ConstraintKind {
    /// A subtype constraint. A simple table constraint, `({Set})`, looks like a single value that
    /// is a block: see [`ElementSets::as_block`].
    Subtype(ElementSets),
    /// `{Set}{@a, @.b}`
    Relation {
        /// The object set.
        set: Block,
        /// The referenced components.
        paths: Vec<AtPath>,
    },
    /// `CONTAINING Type ENCODED BY value`, with at least one of the two.
    Contents {
        /// The contained type.
        containing: Option<Box<Type>>,
        /// The object identifier of the encoding rules.
        encoded_by: Option<Value>,
    },
    /// `CONSTRAINED BY { ... }`
    UserDefined(Vec<UserParameter>),
}

/// `@a.b` or `@.a` (X.682 10.7).
#[derive(Clone, Debug)]
pub struct AtPath {
    /// The dots after `@`: none starts from the outermost type, one from the innermost.
    pub level: usize,
    /// The identifiers.
    pub components: Vec<Name>,
    /// The whole path.
    pub span: Span,
}

/// A parameter of `CONSTRAINED BY` (X.682 9.3).
#[derive(Clone, Debug)]
pub struct UserParameter {
    /// The type or class before `:`, or the whole parameter.
    pub governor: Type,
    /// The value, object or set after `:`.
    pub value: Option<Value>,
}

/// `! value` or `! Type : value` (X.680 53).
#[derive(Clone, Debug)]
pub struct Exception {
    /// An integer, a reference or a typed value.
    pub value: Value,
    /// From `!` to the value.
    pub span: Span,
}

/// `root, ..., additions`: a subtype, a value set or an object set.
#[derive(Clone, Debug)]
pub struct ElementSets {
    /// The root. Only an object set may lack one, so it is always there in a constraint.
    pub root: Option<Box<Element>>,
    /// The extension marker.
    pub marker: Option<Span>,
    /// The additions.
    pub additions: Option<Box<Element>>,
    /// The whole specification.
    pub span: Span,
}

impl ElementSets {
    /// The block, if the specification is nothing more.
    pub fn as_block(&self) -> Option<Block> {
        match (&self.root.as_ref()?.kind, self.marker) {
            (ElementKind::Value(Value { kind: super::ValueKind::Block(block), .. }), None) => {
                Some(*block)
            }
            _ => None,
        }
    }
}

/// A set of values or objects.
#[derive(Clone, Debug)]
pub struct Element {
    /// Its form.
    pub kind: ElementKind,
    /// The whole element.
    pub span: Span,
}

/// The forms of [`Element`]. Parentheses leave no node.
#[derive(Clone, Debug)]
pub enum ElementKind {
    /// Two or more sets joined by `|` or `UNION`.
    Union(Vec<Element>),
    /// Two or more sets joined by `^` or `INTERSECTION`.
    Intersection(Vec<Element>),
    /// `a EXCEPT b`
    Except(Box<Element>, Box<Element>),
    /// `ALL EXCEPT a`
    AllExcept(Box<Element>),
    /// A single value or an object. A bare `NULL` is a value.
    Value(Value),
    /// A contained subtype (with or without `INCLUDES`), a type constraint or a set's reference.
    Type(Box<Type>),
    /// `lower .. upper`
    Range(Box<Endpoint>, Box<Endpoint>),
    /// `SIZE (...)`
    Size(Box<Constraint>),
    /// `FROM (...)`
    From(Box<Constraint>),
    /// `WITH COMPONENT (...)`
    WithComponent(Box<Constraint>),
    /// `WITH COMPONENTS { ... }`
    WithComponents {
        /// Whether the list begins with `...`.
        partial: bool,
        /// The components named.
        components: Vec<NamedConstraint>,
    },
    /// `PATTERN value`
    Pattern(Value),
    /// `SETTINGS "..."`
    Settings(Text),
}

/// One end of a range.
#[derive(Clone, Debug)]
pub struct Endpoint {
    /// The value; `None` for `MIN` or `MAX`.
    pub value: Option<Value>,
    /// Whether `<` excludes it.
    pub open: bool,
}

/// An entry of `WITH COMPONENTS`.
#[derive(Clone, Debug)]
pub struct NamedConstraint {
    /// The component.
    pub name: Name,
    /// The constraint on its value.
    pub constraint: Option<Constraint>,
    /// The constraint on its presence.
    pub presence: Option<PresenceConstraint>,
    /// The whole entry.
    pub span: Span,
}

/// The keyword that ends a [`NamedConstraint`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PresenceConstraint {
    /// `PRESENT`
    Present,
    /// `ABSENT`
    Absent,
    /// `OPTIONAL`
    Optional,
}
