//! Constraints as they are written, with their names and values resolved (X.680 49 to 53).
//!
//! Whether a constraint applies to its type is for the constraint pass to say.

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, ConstraintKind, ElementKind};

use super::context::{Context, Entity, Title};
use super::names::Lookup;
use super::resolver::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Elements, ElementsKind, Kind, Open, Subtype, TypeId, Variant};

pub(crate) fn only(kind: ElementsKind, span: Span) -> Subtype {
    Subtype { root: Elements { kind, span }, extensible: false, additions: None }
}

impl<'a> Resolver<'a> {
    /// Reads a constraint that is written on the node `id`, which `is_container` if it is the
    /// string of a [`Kind::Containing`].
    pub(crate) fn apply_constraint(
        &mut self,
        id: TypeId,
        constraint: &'a ast::Constraint,
        is_container: bool,
        at: Context,
    ) {
        self.check_exception(constraint.exception.as_deref(), at);
        match &constraint.kind {
            ConstraintKind::Relation { set, paths } => {
                _ = self.table_constraint(id, *set, paths, true, at)
            }
            ConstraintKind::Contents { .. } if is_container => {
                self.check_container(id, constraint.span)
            }
            ConstraintKind::Contents { .. } => _ = self.unchecked(constraint, id, at),
            ConstraintKind::Subtype(sets) if let Some(set) = self.as_table(sets, id, at) => {
                self.table_constraint(id, set, &[], true, at);
            }
            ConstraintKind::Subtype(sets) if self.as_type_constraint(sets, id).is_some() => {}
            _ => {
                self.check_not_after_contents(id, constraint);
                let subtype = self.bare_subtype(constraint, id, at);
                self.schema[id].subtypes.push(subtype);
            }
        }
    }

    pub(crate) fn apply_value_set(
        &mut self,
        id: TypeId,
        sets: Option<&'a ast::ElementSets>,
        at: Context,
    ) {
        if let Some(subtype) = sets.map(|sets| self.element_subtype(sets, id, at)) {
            self.schema[id].subtypes.push(subtype);
        }
    }

    /// The object set, if `sets` is a simple table constraint rather than one value in braces.
    fn as_table(&mut self, sets: &ast::ElementSets, ty: TypeId, at: Context) -> Option<ast::Block> {
        let block = sets.as_block()?;
        let base = self.known_base(ty)?;
        if self.instance_value(base).is_none() {
            self.field_of(ty)?;
        }
        let inner = self.try_element_sets(block).ok()?;
        let is_table = match inner.root.as_deref().map(|root| &root.kind) {
            Some(ElementKind::Value(value)) if inner.marker.is_none() => match &value.kind {
                ast::ValueKind::Reference(reference) => self.names_object(reference, at),
                kind => matches!(kind, ast::ValueKind::Block(_)),
            },
            // `{ }` is a value wherever it can be one.
            None if inner.marker.is_none() => !matches!(
                self.schema[base].kind,
                Kind::BitString(_)
                    | Kind::Sequence(_)
                    | Kind::Set(_)
                    | Kind::SequenceOf(_)
                    | Kind::SetOf(_)
            ),
            _ => true,
        };
        is_table.then_some(block)
    }

    fn names_object(&mut self, reference: &ast::Reference, at: Context) -> bool {
        match self.lookup_in_any_case(reference, at) {
            Lookup::Dummy(entity) => !matches!(entity, Entity::Value(_)),
            Lookup::Assignment(id) => match &self.assignment(id).kind {
                ast::AssignmentKind::Value { governor, .. } => {
                    self.is_class(governor, Context::of_module(id.module))
                }
                _ => true,
            },
            _ => false,
        }
    }

    /// The one type that `sets` permits in the open type `ty` (X.680 51.6).
    fn as_type_constraint(
        &mut self,
        sets: &'a ast::ElementSets,
        ty: TypeId,
    ) -> Option<&'a ast::Type> {
        match &sets.root.as_ref().filter(|_| sets.marker.is_none())?.kind {
            ElementKind::Type(written) if self.is_open(ty) => Some(written),
            ElementKind::Value(ast::Value { kind: ast::ValueKind::Null, span })
                if self.is_open(ty) =>
            {
                Some(self.null_type(*span))
            }
            _ => None,
        }
    }

    /// The type NULL, which the parser takes for the value where either may stand.
    pub(super) fn null_type(&self, span: Span) -> &'a ast::Type {
        let kind = ast::TypeKind::Simple(ast::SimpleType::Null);
        self.arenas.types.alloc(ast::Type { kind, constraints: Vec::new(), span })
    }

    /// Reads `constraint` if it gives the open type `id` its one type, which values depend on.
    pub(crate) fn apply_type_constraint(
        &mut self,
        id: TypeId,
        constraint: &'a ast::Constraint,
        at: Context,
    ) -> Option<()> {
        let ConstraintKind::Subtype(sets) = &constraint.kind else { return None };
        let written = self.as_type_constraint(sets, id)?;
        let ty = self.shared_type(written, at)?;
        let variants = vec![Variant { name: self.type_word(ty), ty }];
        self.make_open(id, Open { variants, fixed: true });
        Some(())
    }

    /// X.682 11.3.
    fn check_container(&mut self, ty: TypeId, span: Span) {
        let Some(base) = self.known_base(ty) else { return };
        let label = match &self.schema[base].kind {
            Kind::OctetString => return,
            Kind::BitString(names) if names.is_empty() => return,
            Kind::BitString(_) => "this BIT STRING has named bits",
            _ => "constrains another type",
        };
        let message =
            "a contents constraint needs an OCTET STRING, or a BIT STRING without named bits";
        self.report(Diagnostic::new(Code::InapplicableConstraint, message, span, label));
    }

    /// X.680 53.4.
    pub(crate) fn check_exception(&mut self, exception: Option<&'a ast::Exception>, at: Context) {
        let Some(ast::Exception { value, .. }) = exception else { return };
        match &value.kind {
            ast::ValueKind::Typed(ty, value) => {
                let ty = self.node(ty, at);
                self.checked_value(value, ty, at);
            }
            ast::ValueKind::Reference(reference) => _ = self.reference(reference, at),
            _ => _ = self.integer(value, at),
        }
    }

    pub(crate) fn subtype(
        &mut self,
        constraint: &'a ast::Constraint,
        parent: TypeId,
        at: Context,
    ) -> Subtype {
        self.check_exception(constraint.exception.as_deref(), at);
        self.bare_subtype(constraint, parent, at)
    }

    /// Reads `constraint` but for its exception, which can have constraints of its own.
    fn bare_subtype(
        &mut self,
        constraint: &'a ast::Constraint,
        parent: TypeId,
        at: Context,
    ) -> Subtype {
        match &constraint.kind {
            ConstraintKind::Subtype(sets) if self.as_table(sets, parent, at).is_none() => {
                let subtype = self.element_subtype(sets, parent, at);
                self.check_regular_subtype(constraint, &subtype, parent, at);
                subtype
            }
            ConstraintKind::Contents { containing: Some(_), .. }
            | ConstraintKind::Relation { .. } => {
                let message = "an inner constraint cannot give a component a type of contents";
                let label = "not checked, and the component keeps its type";
                self.report(Diagnostic::new(
                    Code::UncheckedConstraint,
                    message,
                    constraint.span,
                    label,
                ));
                self.unchecked(constraint, parent, at)
            }
            _ => self.unchecked(constraint, parent, at),
        }
    }

    /// Checks the names in a constraint that no codec can enforce.
    fn unchecked(
        &mut self,
        constraint: &'a ast::Constraint,
        parent: TypeId,
        at: Context,
    ) -> Subtype {
        let set = match &constraint.kind {
            ConstraintKind::Subtype(sets) => sets.as_block(),
            ConstraintKind::Relation { set, .. } => Some(*set),
            ConstraintKind::Contents { containing, encoded_by } => {
                self.check_container(parent, constraint.span);
                containing.iter().for_each(|ty| _ = self.node(ty, Context { within: None, ..at }));
                encoded_by.iter().for_each(|oid| _ = self.encoding_rules(oid, at));
                None
            }
            ConstraintKind::UserDefined(parameters) => {
                parameters.iter().for_each(|it| _ = self.check_user_parameter(it, at));
                None
            }
        };
        if let Some(set) = set {
            self.table_constraint(parent, set, &[], false, at);
        }
        only(ElementsKind::Unchecked, constraint.span)
    }

    /// X.682 9.3.
    fn check_user_parameter(
        &mut self,
        parameter: &'a ast::UserParameter,
        at: Context,
    ) -> Option<()> {
        let ast::UserParameter { governor, value } = parameter;
        let block = match value {
            Some(ast::Value { kind: ast::ValueKind::Block(block), .. }) => Some(*block),
            _ => None,
        };
        // Braces can be a value or a set of them, and what they mean here is the application's to say.
        let value = value.as_ref().filter(|_| block.is_none());
        match &governor.kind {
            _ if self.is_class(governor, at) => {
                let class = self.class(governor, at)?;
                self.object(value?, class, at, &Title::default())?;
            }
            ast::TypeKind::Reference(it) if it.fields.is_empty() && value.is_none() => {
                self.reference(it, at);
            }
            _ => {
                let ty = self.node(governor, at);
                self.checked_value(value?, ty, at)?;
            }
        }
        Some(())
    }
}
