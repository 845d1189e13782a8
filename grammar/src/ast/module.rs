//! Modules and assignments (X.680 13 and 16).

use super::{Block, Class, ControlSection, Name, OidComponent, Text, Type, Value};
use crate::Span;

/// A module definition.
#[derive(Clone, Debug)]
pub struct Module {
    /// The module reference.
    pub name: Name,
    /// The definitive object identifier.
    pub oid: Option<Vec<OidComponent>>,
    /// The definitive IRI.
    pub iri: Option<Text>,
    /// The `XER` of `XER INSTRUCTIONS`.
    pub encoding_default: Option<Name>,
    /// The tag default.
    pub tag_default: TagDefault,
    /// Whether `EXTENSIBILITY IMPLIED` is written.
    pub extensibility_implied: bool,
    /// The exported symbols; `None` for `EXPORTS ALL` or no EXPORTS.
    pub exports: Option<Vec<Name>>,
    /// The IMPORTS, one entry for each `FROM`.
    pub imports: Vec<Import>,
    /// Whether a syntax error lost IMPORTS, so that an unknown name may be no further fault.
    pub imports_broken: bool,
    /// The assignments in source order.
    pub assignments: Vec<Assignment>,
    /// The ENCODING-CONTROL sections.
    pub control_sections: Vec<ControlSection>,
    /// The comment above the module.
    pub doc: Option<String>,
    /// From the name to `END`.
    pub span: Span,
}

/// The tagging of a module (X.680 13.2).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum TagDefault {
    /// None is written, which X.680 reads as `EXPLICIT TAGS`.
    #[default]
    Unstated,
    /// `EXPLICIT TAGS`
    Explicit,
    /// `IMPLICIT TAGS`
    Implicit,
    /// `AUTOMATIC TAGS`
    Automatic,
    /// Automatic tags that are all explicit, as NCBI has them. No notation says this.
    ExplicitMembers,
}

/// `symbols FROM Module identifier`.
#[derive(Clone, Debug)]
pub struct Import {
    /// The symbols, without any `{}`.
    pub symbols: Vec<Name>,
    /// The module's name.
    pub module: Name,
    /// The module's object identifier: a block or a reference.
    pub identifier: Option<Value>,
    /// `WITH SUCCESSORS` or `WITH DESCENDANTS`.
    pub selection: Option<ImportSelection>,
    /// The whole entry.
    pub span: Span,
}

/// Which other object identifiers an import accepts (X.680 13.16).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportSelection {
    /// `WITH SUCCESSORS`
    Successors,
    /// `WITH DESCENDANTS`
    Descendants,
}

/// An assignment of any kind.
#[derive(Clone, Debug)]
pub struct Assignment {
    /// The name defined.
    pub name: Name,
    /// The dummy parameters; empty if there are none.
    pub parameters: Vec<Parameter>,
    /// What the name stands for.
    pub kind: AssignmentKind,
    /// The comments above and beside it.
    pub doc: Option<String>,
    /// The whole assignment.
    pub span: Span,
}

/// What an [`Assignment`] defines.
#[derive(Clone, Debug)]
pub enum AssignmentKind {
    /// `Name ::= Type`, which defines a class if the type is a reference to one.
    Type(Type),
    /// `NAME ::= CLASS { ... }`
    Class(Class),
    /// `name Governor ::= value`: a value or an object.
    Value {
        /// A type or a class.
        governor: Type,
        /// The value or object.
        value: Value,
    },
    /// `Name Governor ::= { ... }`: a value set or an object set.
    Set {
        /// A type or a class.
        governor: Type,
        /// The set, for [`Fragments::element_sets`](crate::Fragments::element_sets).
        block: Block,
    },
    /// `name ::= <Type>...</Type>`
    XmlValue {
        /// The root element's name, such as `Type`, `Module.Type` or `BIT_STRING`.
        root: Name,
        /// The root element, whose tags are balanced.
        xml: Span,
    },
    /// `NAME MACRO ::= BEGIN ... END`, skipped.
    Macro,
    /// A type or value written in the notation of this macro, skipped. An imported name in capitals
    /// is taken for a macro when words follow it, so the caller checks that it is one. A use with no
    /// such words looks like an ordinary reference.
    MacroUse(Name),
    /// An assignment with a syntax error, which has been reported.
    Broken,
}

/// A dummy parameter, `[Governor :] name` (X.683 8.3).
#[derive(Clone, Debug)]
pub struct Parameter {
    /// A type, a class, or another dummy as a reference.
    pub governor: Option<Type>,
    /// The dummy reference.
    pub name: Name,
}
