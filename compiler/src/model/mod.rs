//! The resolved model: what the resolver decides, and all that the back ends read.
//!
//! It holds no name that is still to be looked up and no dummy parameter. Each
//! occurrence of a type is a node in one arena, so passes can annotate nodes and recursive types
//! need no special form.

mod character_data;
mod constraint;
mod describe;
mod equality;
mod identifier;
mod native;
mod ranges;
mod size;
mod subtype;
mod table;
mod types;
mod value;
mod variant_names;
mod xer;
mod xml_descriptor;

use std::collections::HashSet;
use std::ops::{Index, IndexMut};

use asn1c_rs_grammar::Span;

pub(crate) use self::equality::Governor;
pub(crate) use self::native::native_integer;
pub(crate) use self::size::BYTES_IN_ITEM;
pub(crate) use self::{constraint::*, ranges::*, subtype::*, table::*, types::*, value::*, xer::*};

/// A set of modules that were compiled together.
#[derive(Clone, Debug, Default)]
pub(crate) struct Schema {
    /// The built-in module first, then the others by name, whatever the order of the files.
    pub(crate) modules: Vec<Module>,
    pub(crate) types: Vec<Type>,
    /// Values that no module or component holds (settings of objects, actual parameters), each
    /// with its governor, so that they can be checked against its constraints.
    pub(crate) other_values: Vec<(TypeId, WrittenValue)>,
    /// The nodes of the components whose DEFAULT breaks their constraints, and so is never written.
    pub(crate) invalid_defaults: HashSet<TypeId>,
    /// The nodes of those whose DEFAULT shares its canonical encoding with values not equal to it.
    pub(crate) defaults_with_forms: HashSet<TypeId>,
}

/// An index into [`Schema::modules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ModuleId(pub(crate) usize);

impl ModuleId {
    /// The module that holds the associated types of EXTERNAL, EMBEDDED PDV and CHARACTER STRING.
    pub(crate) const BUILT_IN: Self = Self(0);
}

/// An index into [`Schema::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub(crate) usize);

/// One ASN.1 module.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) doc: Option<String>,
    pub(crate) tag_default: TagDefault,
    /// Nodes that have a [`Definition`]: type and value set assignments in textual order, then
    /// the instances of this module's parameterized types and the types written in its objects.
    pub(crate) types: Vec<TypeId>,
    /// Value assignments in textual order.
    pub(crate) values: Vec<NamedValue>,
    /// XML value assignments, until they are read and join [`Self::values`].
    pub(crate) xml_values: Vec<XmlValue>,
    /// Parameterized type and value set assignments in textual order.
    pub(crate) templates: Vec<Template>,
}

/// An XML value assignment (X.680 16.2), whose text is for the XER decoder to read.
#[derive(Clone, Debug)]
pub(crate) struct XmlValue {
    pub(crate) name: String,
    pub(crate) doc: Option<String>,
    pub(crate) ty: TypeId,
    /// The root element.
    pub(crate) xml: Span,
}

/// A parameterized type. Only its instances are nodes.
#[derive(Clone, Debug)]
pub(crate) struct Template {
    pub(crate) name: String,
    /// The names of the dummy parameters.
    pub(crate) parameters: Vec<String>,
    pub(crate) doc: Option<String>,
    /// Its members of [`Module::types`].
    pub(crate) instances: Vec<TypeId>,
}

/// A module's tagging environment (X.680 13.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TagDefault {
    Explicit,
    Implicit,
    Automatic,
    /// As `Automatic`, but every tag is explicit: the convention of NCBI's tools.
    ExplicitMembers,
}

/// A value assignment.
#[derive(Clone, Debug)]
pub(crate) struct NamedValue {
    pub(crate) name: String,
    pub(crate) doc: Option<String>,
    pub(crate) ty: TypeId,
    pub(crate) value: WrittenValue,
}

impl Schema {
    /// Each value that a module assigns, gives as a default or writes elsewhere, with its type.
    pub(crate) fn written_values(&self) -> impl Iterator<Item = (TypeId, &WrittenValue)> {
        let assigned = self.modules.iter().flat_map(|module| &module.values);
        let components = self.types.iter().flat_map(|node| match &node.kind {
            Kind::Sequence(record) | Kind::Set(record) => &record.components[..],
            _ => &[],
        });
        let defaults = components.filter_map(|component| match &component.presence {
            Presence::Default(value) => Some((component.ty, value)),
            _ => None,
        });
        let others = self.other_values.iter().map(|(ty, value)| (*ty, value));
        assigned.map(|it| (it.ty, &it.value)).chain(defaults).chain(others)
    }

    /// Lets `change` rewrite each of the [`Self::written_values`].
    pub(crate) fn change_written_values(&mut self, change: impl Fn(&Self, TypeId, &mut Value)) {
        // A value cannot change while it is in the schema that says how.
        let mut values: Vec<_> = self
            .written_values_mut()
            .map(|(ty, it)| (ty, std::mem::replace(it, Value::Error)))
            .collect();
        for (ty, value) in &mut values {
            change(self, *ty, value);
        }
        for ((_, place), (_, value)) in self.written_values_mut().zip(values) {
            *place = value;
        }
    }

    fn written_values_mut(&mut self) -> impl Iterator<Item = (TypeId, &mut Value)> {
        let assigned = self.modules.iter_mut().flat_map(|module| &mut module.values);
        let components = self.types.iter_mut().flat_map(|node| match &mut node.kind {
            Kind::Sequence(record) | Kind::Set(record) => &mut record.components[..],
            _ => &mut [],
        });
        let defaults = components.filter_map(|component| match &mut component.presence {
            Presence::Default(value) => Some((component.ty, value)),
            _ => None,
        });
        let others = self.other_values.iter_mut().map(|(ty, value)| (*ty, value));
        let all = assigned.map(|it| (it.ty, &mut it.value)).chain(defaults).chain(others);
        all.map(|(ty, written)| (ty, &mut written.value))
    }

    /// Every node of the arena.
    pub(crate) fn type_ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.types.len()).map(TypeId)
    }

    /// `id`, then each node that it refers to in turn. The resolver leaves no cycle of references.
    pub(crate) fn reference_chain(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |&id| match self[id].kind {
            Kind::Reference(target) => Some(target),
            _ => None,
        })
    }

    /// The node at the end of `id`'s references.
    pub(crate) fn base(&self, id: TypeId) -> TypeId {
        self.reference_chain(id).last().unwrap_or(id)
    }

    /// What `id` is once references are followed; never [`Kind::Reference`].
    pub(crate) fn base_kind(&self, id: TypeId) -> &Kind {
        &self[self.base(id)].kind
    }
}

impl Index<TypeId> for Schema {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[id.0]
    }
}

impl IndexMut<TypeId> for Schema {
    fn index_mut(&mut self, id: TypeId) -> &mut Type {
        &mut self.types[id.0]
    }
}

impl Index<ModuleId> for Schema {
    type Output = Module;

    fn index(&self, id: ModuleId) -> &Module {
        &self.modules[id.0]
    }
}
