//! What a name can stand for, and the surroundings in which notation is read.

use asn1c_rs_grammar::{Span, ast};

use crate::model::{ModuleId, TypeId};

/// An assignment: its module, and its place among that module's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct AssignmentId {
    pub(crate) module: ModuleId,
    pub(crate) index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ClassId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ObjectId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SetId(pub(crate) usize);

/// Each module's own environment has the module's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct EnvironmentId(pub(crate) usize);

/// The meaning of a reference, a setting or an actual parameter. Equal meanings compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Entity {
    /// A type or a value set.
    Type(TypeId),
    Value(ValueId),
    Class(ClassId),
    Object(ObjectId),
    Set(SetId),
    /// What has a diagnostic already, or a dummy that has no actual parameter.
    Unknown,
}

impl Entity {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Type(_) => "a type",
            Self::Value(_) => "a value",
            Self::Class(_) => "a class",
            Self::Object(_) => "an object",
            Self::Set(_) => "an object set",
            Self::Unknown => "unknown",
        }
    }
}

/// What an assignment, a field or a dummy takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expected {
    Type,
    TypeOrClass,
    Value(TypeId),
    ValueSet(TypeId),
    Object(ClassId),
    ObjectSet(ClassId),
    Unknown,
}

/// A module's names, and on top of them the dummies of one parameterized assignment.
pub(crate) struct Environment<'a> {
    pub(crate) module: ModuleId,
    pub(crate) dummies: Vec<(&'a str, Entity)>,
    /// The parameterized assignment, and the environment that first referred to this instance.
    pub(crate) origin: Option<(AssignmentId, EnvironmentId)>,
}

/// Where a piece of notation stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Context {
    pub(crate) environment: EnvironmentId,
    /// The textually enclosing record or list, from which `@` references start.
    pub(crate) within: Option<Place>,
}

impl Context {
    pub(crate) fn of_module(module: ModuleId) -> Self {
        Self::of_environment(EnvironmentId(module.0))
    }

    pub(crate) fn of_environment(environment: EnvironmentId) -> Self {
        Self { environment, within: None }
    }

    pub(crate) fn inside(self, parent: TypeId, index: usize) -> Self {
        Self { within: Some(Place { parent, index }), ..self }
    }
}

/// A component of a record, or the item of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) parent: TypeId,
    pub(crate) index: usize,
}

/// The readings of a setting or an actual parameter.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub(crate) ty: Option<&'a ast::Type>,
    pub(crate) value: Option<&'a ast::Value>,
    pub(crate) span: Span,
}

impl Setting<'_> {
    pub(crate) fn block(self) -> Option<ast::Block> {
        match self.value?.kind {
            ast::ValueKind::Block(block) => Some(block),
            _ => None,
        }
    }
}

impl<'a> From<&'a ast::ActualParameter> for Setting<'a> {
    fn from(written: &'a ast::ActualParameter) -> Self {
        Self { ty: written.ty.as_ref(), value: written.value.as_ref(), span: written.span }
    }
}

impl<'a> From<&'a ast::Type> for Setting<'a> {
    fn from(ty: &'a ast::Type) -> Self {
        Self { ty: Some(ty), value: None, span: ty.span }
    }
}

impl<'a> From<&'a ast::Value> for Setting<'a> {
    fn from(value: &'a ast::Value) -> Self {
        Self { ty: None, value: Some(value), span: value.span }
    }
}

/// What something is called: as hyphenated words, and in the notation that refers to it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Title {
    pub(crate) name: String,
    pub(crate) notation: String,
}

impl Title {
    /// Names made of names could double at each step, so they are cut to this many characters.
    const MAX_LENGTH: usize = 200;

    pub(crate) fn new(name: &str, notation: &str) -> Self {
        let cut = |text: &str| text.chars().take(Self::MAX_LENGTH).collect();
        Self { name: cut(name), notation: cut(notation) }
    }

    pub(crate) fn plain(name: &str) -> Self {
        Self { name: name.to_owned(), notation: name.to_owned() }
    }

    /// The title of a field, whose name has its `&`.
    pub(crate) fn field(&self, field: &str) -> Self {
        let name = format!("{}-{}", self.name, field.trim_start_matches('&'));
        Self::new(&name, &format!("{}.{field}", self.notation))
    }
}
