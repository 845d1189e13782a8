//! Types that stand alone: actual parameters, settings of objects and governors.
//!
//! Equal ones share a node, which makes equal instances one and keeps the variants of an open type
//! distinct. One that has components, items or named numbers gets a name, since it is no part of a
//! type that has one.

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, TypeKind};

use super::{built_in, contents, core};
use crate::model::{Definition, Kind, Origin, TypeId};
use crate::resolve::lower::context::{Context, Entity, Title};
use crate::resolve::lower::instances::Description;
use crate::resolve::lower::resolver::Resolver;

fn needs_name(ty: &ast::Type) -> bool {
    match &core(ty).kind {
        TypeKind::Integer(names) | TypeKind::BitString(names) if !names.is_empty() => true,
        TypeKind::SequenceOf(item) | TypeKind::SetOf(item) => needs_name(&item.ty),
        TypeKind::Enumerated(_)
        | TypeKind::Sequence(_)
        | TypeKind::Set(_)
        | TypeKind::Choice(_)
        | TypeKind::InstanceOf(_) => true,
        _ => contents(ty).is_some_and(|(contained, _)| needs_name(contained)),
    }
}

impl<'a> Resolver<'a> {
    /// The node of a type that stands alone, named by `title` if it has one and needs it.
    pub(crate) fn root_type(
        &mut self,
        ty: &'a ast::Type,
        at: Context,
        title: Option<&Title>,
    ) -> Option<TypeId> {
        match title {
            Some(title) if needs_name(ty) => Some(self.titled_node(ty, at, title)),
            _ => self.shared_type(ty, at),
        }
    }

    /// A new node, named by `title` if it needs a name.
    pub(crate) fn titled_node(&mut self, ty: &'a ast::Type, at: Context, title: &Title) -> TypeId {
        let id = self.node(ty, at);
        if needs_name(ty) {
            let origin = Origin::ObjectField(title.notation.clone());
            self.schema[id].definition = Some(Definition::new(title.name.clone(), origin));
        }
        id
    }

    /// The one node for all types that mean what `ty` does.
    pub(crate) fn shared_type(&mut self, ty: &'a ast::Type, at: Context) -> Option<TypeId> {
        if let Some(reference) = plain_reference(ty) {
            match self.reference(reference, at) {
                Entity::Type(_) if self.is_instructed_import(reference, at) => {}
                Entity::Type(id) => return Some(id),
                other => return self.wrong_kind(other, "a type", ty.span),
            }
        }
        let mut description = self.describe_type(ty, at);
        let mut title = Title::default();
        if needs_name(ty) {
            title = self.title_by_place(ty, at);
            description.word.clone_from(&title.name);
        }
        Some(self.share(description, |this| this.titled_node(ty, at, &title)))
    }

    /// Calls `ty` after its place and its keyword.
    fn title_by_place(&mut self, ty: &ast::Type, at: Context) -> Title {
        let Title { name, notation } = self.place_title(ty.span, at);
        let keyword = built_in::type_name(&core(ty).kind);
        let name = format!("{name}-{}", keyword.replace(' ', "-"));
        Title::new(name.trim_end_matches('-'), format!("{keyword} in {notation}").trim_start())
    }

    /// The assignment and the components that `span` is written in.
    pub(crate) fn place_title(&mut self, span: Span, at: Context) -> Title {
        let assignments = &self.module_syntax(self.module_of(at)).assignments;
        let assignment = assignments.get(assignments.partition_point(|it| it.span.end < span.end));
        let Title { mut name, mut notation } =
            self.instance_title(assignment.map_or("Value", |it| &it.name.text), at);
        for place in self.enclosing(at) {
            if let Some(component) =
                self.components(place.parent).and_then(|it| it.get(place.index))
            {
                name = format!("{name}-{}", component.name);
                notation = format!("{notation}.{}", component.name);
            }
        }
        Title { name, notation }
    }

    /// The node for the values of `governor` that `block` lists (X.680 16.7).
    pub(crate) fn value_set(
        &mut self,
        block: ast::Block,
        governor: TypeId,
        at: Context,
    ) -> Option<TypeId> {
        let sets = self.element_sets(block)?;
        if let (Some(root), None) = (&sets.root, sets.marker)
            && let ast::ElementKind::Type(ty) = &root.kind
            && plain_reference(ty).is_some()
        {
            return self.shared_type(ty, at);
        }
        let description = self.describe_value_set(Entity::Type(governor), sets, at);
        Some(self.share(description, |this| {
            let id = this.derived_node(Kind::Reference(governor), block.span, at);
            this.nodes[id.0].value_set = Some(Some(sets));
            id
        }))
    }

    fn share(
        &mut self,
        description: Description,
        make: impl FnOnce(&mut Self) -> TypeId,
    ) -> TypeId {
        if let Some(&id) = self.instances.shared_types.get(&description.number) {
            return id;
        }
        let id = make(self);
        self.instances.shared_types.insert(description.number, id);
        self.nodes[id.0].description = Some(description);
        id
    }
}

/// The reference that is all of `ty`, if it stands for a node that exists apart from it.
fn plain_reference(ty: &ast::Type) -> Option<&ast::Reference> {
    match &ty.kind {
        TypeKind::Reference(it) if ty.constraints.is_empty() => {
            (it.fields.is_empty() || !it.name.is_upper()).then_some(it)
        }
        _ => None,
    }
}
