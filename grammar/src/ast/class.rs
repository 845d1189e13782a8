//! Information object classes (X.681 9 to 11).

use super::{ActualParameter, Name, Type};
use crate::Span;

/// `CLASS { fields } WITH SYNTAX { ... }`
#[derive(Clone, Debug)]
pub struct Class {
    /// The fields.
    pub fields: Vec<FieldSpec>,
    /// The defined syntax.
    pub syntax: Option<Vec<SyntaxItem>>,
    /// The whole definition.
    pub span: Span,
}

/// A field of a class. The case of its name and its governor give its kind (X.681 9.4).
#[derive(Clone, Debug)]
pub struct FieldSpec {
    /// The name, with its `&`.
    pub name: Name,
    /// What follows the name; `None` for a type field.
    pub governor: Option<FieldGovernor>,
    /// Whether `UNIQUE` is written.
    pub unique: bool,
    /// Whether `OPTIONAL` is written.
    pub optional: bool,
    /// What follows `DEFAULT`.
    pub default: Option<Setting>,
    /// The comments above and beside it.
    pub doc: Option<String>,
    /// The whole field.
    pub span: Span,
}

/// What governs a field.
#[derive(Clone, Debug)]
pub enum FieldGovernor {
    /// A type (fixed-type value or value set) or a class (object or object set).
    Type(Type),
    /// `&a.&Type`: the type field of a variable-type value or value set.
    Field(Vec<Name>),
}

/// What a field is set to (X.681 11.7). It has the readings of an actual parameter.
pub type Setting = ActualParameter;

/// `&field setting`, in an object of the default syntax.
#[derive(Clone, Debug)]
pub struct FieldSetting {
    /// The name, with its `&`.
    pub name: Name,
    /// The setting.
    pub setting: Setting,
}

/// A part of `WITH SYNTAX`.
#[derive(Clone, Debug)]
pub enum SyntaxItem {
    /// A word or `,`.
    Literal(Name),
    /// A field's name, with its `&`.
    Field(Name),
    /// `[ ... ]`, never empty.
    Optional(Vec<SyntaxItem>, Span),
}
