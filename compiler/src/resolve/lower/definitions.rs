//! The meaning of assignments, of references to them, and of settings.

use asn1c_rs_grammar::ast::{self, AssignmentKind};

use super::context::{AssignmentId, ClassId, Context, Entity, Expected, Setting, Title};
use super::names::Lookup;
use super::resolver::{Job, MAX_DEPTH, Resolver};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Definition, ModuleId, NamedValue, Origin, Template, TypeId, WrittenValue, XmlValue,
};

impl<'a> Resolver<'a> {
    /// Lowers an assignment, and lists it in its module.
    pub(crate) fn lower_assignment(&mut self, id: AssignmentId) {
        let assignment = self.assignment(id);
        if self.is_assignment_set_aside(id) {
            // Of two definitions of one name, only the first is ever referred to.
            if self.assigned(id.module, &assignment.name.text) == Some(id)
                && let Entity::Type(ty) = self.plain_definition(id)
            {
                self.schema.modules[id.module.0].types.push(ty);
            }
            return;
        }
        if self.is_skipped(id) {
            return self.check_skipped(id);
        }
        let (name, doc) = (assignment.name.text.clone(), assignment.doc.clone());
        if ast::SimpleType::from_name(&name).is_some() {
            let (message, span) = (format!("`{name}` is a reserved word"), assignment.name.span);
            let label = "used in place of the built-in type";
            self.report(Diagnostic::new(Code::ReservedName, message, span, label));
        }
        if !assignment.parameters.is_empty() {
            self.check_dummies_are_used(assignment);
            self.check_right_side(assignment);
            self.check_distinct(assignment.parameters.iter().map(|it| &it.name));
            if self.defines_type(id) {
                let parameters = assignment.parameters.iter().map(|it| it.name.text.clone());
                let parameters = parameters.collect();
                let template = Template { name, parameters, doc, instances: Vec::new() };
                self.schema.modules[id.module.0].templates.push(template);
            }
            return;
        }
        // What the built-in module has only for reading notation is no type of the schema.
        if id.module == ModuleId::BUILT_IN
            && (name.ends_with("Notation") || name.ends_with("-CLASS"))
        {
            return;
        }
        // A pass reads it, so only a reference needs its meaning now.
        if let AssignmentKind::XmlValue { root, xml } = &assignment.kind {
            if let Some(ty) = self.xml_root_type(root, Context::of_module(id.module)) {
                let value = XmlValue { name, doc, ty, xml: *xml };
                self.schema.modules[id.module.0].xml_values.push(value);
            }
            return;
        }
        match (self.plain_definition(id), &assignment.kind) {
            (Entity::Type(ty), _) => self.schema.modules[id.module.0].types.push(ty),
            (Entity::Value(value), AssignmentKind::Value { value: written, .. })
                if !self.is_root_arc(value) =>
            {
                let (ty, value) = (*self.typed_value(value)).clone();
                let value = WrittenValue { value, span: written.span };
                self.schema.modules[id.module.0].values.push(NamedValue { name, doc, ty, value });
            }
            _ => {}
        }
    }

    fn defines_type(&mut self, id: AssignmentId) -> bool {
        match &self.assignment(id).kind {
            AssignmentKind::Type(ty) | AssignmentKind::Set { governor: ty, .. } => {
                !self.is_class(ty, Context::of_module(id.module))
            }
            _ => false,
        }
    }

    /// The type that the root element of an XML value names (X.680 14.2).
    pub(crate) fn xml_root_type(&mut self, root: &ast::Name, context: Context) -> Option<TypeId> {
        let span = root.span;
        let simple = [" ", "-"]
            .iter()
            .find_map(|separator| ast::SimpleType::from_name(&root.text.replace('_', separator)));
        let kind = match (simple, root.text.as_str()) {
            (Some(simple), _) => ast::TypeKind::Simple(simple),
            (_, "INTEGER") => ast::TypeKind::Integer(Vec::new()),
            (_, "BIT_STRING") => ast::TypeKind::BitString(Vec::new()),
            (_, text) => {
                let to_name = |text: &str| ast::Name { text: text.to_owned(), span };
                let (module, name) = match text.split_once('.') {
                    Some((module, name)) => (Some(to_name(module)), to_name(name)),
                    None => (None, to_name(text)),
                };
                let (arguments, fields) = (Vec::new(), Vec::new());
                let reference = ast::Reference { module, name, arguments, fields, span };
                ast::TypeKind::Reference(Box::new(reference))
            }
        };
        let ty = self.arenas.types.alloc(ast::Type { kind, constraints: Vec::new(), span });
        let ty = self.node(ty, context);
        self.schema[ty].xml_name = root.text.clone();
        self.require_sound(ty, span)?;
        self.known_base(ty).map(|_| ty)
    }

    /// The meaning of an assignment that has no parameters.
    pub(crate) fn plain_definition(&mut self, id: AssignmentId) -> Entity {
        self.definition(id, Context::of_module(id.module))
    }

    /// The meaning of an assignment whose dummies `context` binds.
    pub(crate) fn definition(&mut self, id: AssignmentId, context: Context) -> Entity {
        let assignment = self.assignment(id);
        self.memoised(Job::Assignment(id, context.environment), assignment.name.span, |this| {
            if this.is_assignment_set_aside(id) {
                return this.stand_in(id);
            }
            let title = this.instance_title(&assignment.name.text, context);
            let ty = match &assignment.kind {
                AssignmentKind::Class(class) => {
                    this.check_class_name(&assignment.name);
                    return Some(Entity::Class(this.new_class(class, context, title)));
                }
                AssignmentKind::Type(ty) if this.is_class(ty, context) => {
                    return this.class(ty, context).map(Entity::Class);
                }
                AssignmentKind::Type(ty) => this.node(ty, context),
                AssignmentKind::Value { governor, value } => {
                    return this.value_or_object(governor, value, context, &title);
                }
                AssignmentKind::XmlValue { root, xml } => {
                    return this.xml_value(&assignment.name, root, *xml, context);
                }
                AssignmentKind::Set { governor, block } if this.is_class(governor, context) => {
                    let class = this.class(governor, context)?;
                    return this.named_set(*block, class, context, title).map(Entity::Set);
                }
                AssignmentKind::Set { governor, block } => {
                    let ty = this.node(governor, context);
                    this.nodes[ty.0].value_set = Some(this.element_sets(*block));
                    ty
                }
                _ => return None,
            };
            let origin = match assignment.parameters.is_empty() {
                true => Origin::Assignment,
                false => Origin::Instance(title.notation),
            };
            let (doc, parameters) = (assignment.doc.clone(), this.actual_parameters(context));
            let node = &mut this.schema[ty];
            node.xml_name = assignment.name.text.clone();
            node.definition = Some(Definition { name: title.name, origin, doc, parameters });
            this.nodes[ty.0].assignment = Some(id);
            Some(Entity::Type(ty))
        })
    }

    fn value_or_object(
        &mut self,
        governor: &'a ast::Type,
        value: &'a ast::Value,
        context: Context,
        title: &Title,
    ) -> Option<Entity> {
        if self.is_class(governor, context) {
            let class = self.class(governor, context)?;
            return self.object(value, class, context, title).map(Entity::Object);
        }
        let ty = self.titled_node(governor, context, &title.field("Type"));
        if let Some(arc) = self.root_arc(value, ty, context) {
            return Some(arc);
        }
        let value = self.value(value, ty, context)?;
        Some(self.value_entity(ty, value))
    }

    /// The meaning of a whole reference.
    pub(crate) fn reference(&mut self, reference: &'a ast::Reference, context: Context) -> Entity {
        let head = self.reference_head(reference, context);
        self.select_fields(head, reference).unwrap_or(Entity::Unknown)
    }

    /// The meaning of a reference without its fields.
    pub(crate) fn reference_head(&mut self, reference: &'a ast::Reference, at: Context) -> Entity {
        let name = &reference.name;
        let entity = match self.lookup_in_any_case(reference, at) {
            Lookup::Dummy(entity) if reference.arguments.is_empty() => {
                self.check_use_in_governor(name, at);
                Some(entity)
            }
            Lookup::Dummy(_) => {
                let message = format!("the dummy `{}` takes no parameters", name.text);
                self.fail(Code::ParameterCount, message, reference.span, "has parameters")
            }
            Lookup::Assignment(id) => {
                self.check_not_imported_too(id, reference, at);
                let entity = self.referenced_assignment(id, reference, at);
                if matches!(entity, None | Some(Entity::Unknown)) && self.is_doomed(id) {
                    self.report_need(&name.text, name.span);
                }
                entity
            }
            failure => {
                self.report_lookup(failure, reference, at);
                None
            }
        };
        entity.unwrap_or(Entity::Unknown)
    }

    fn referenced_assignment(
        &mut self,
        id: AssignmentId,
        reference: &'a ast::Reference,
        context: Context,
    ) -> Option<Entity> {
        let assignment = self.assignment(id);
        let name = &reference.name;
        match &assignment.kind {
            _ if self.is_assignment_set_aside(id) => Some(self.plain_definition(id)),
            AssignmentKind::Broken => None,
            _ if self.is_skipped(id) => {
                self.note_skipped_reference(name);
                None
            }
            _ if assignment.parameters.is_empty() && reference.arguments.is_empty() => {
                Some(self.plain_definition(id))
            }
            _ => self.instantiate(id, reference, context),
        }
    }

    /// Whether `ty` names a class. Only names are followed, so asking lowers nothing.
    pub(crate) fn is_class(&mut self, mut ty: &'a ast::Type, mut context: Context) -> bool {
        // The assignments entered so far, each with its actual parameters and their context.
        let mut callers: Vec<(&ast::Assignment, &'a [ast::ActualParameter], Context)> = Vec::new();
        for _ in 0..MAX_DEPTH {
            let ast::TypeKind::Reference(reference) = &ty.kind else { break };
            if !reference.fields.is_empty() || !ty.constraints.is_empty() {
                break;
            }
            if let (Some(&(template, actuals, caller)), Some(name)) =
                (callers.last(), reference.as_name())
                && let Some(at) =
                    template.parameters.iter().position(|it| it.name.text == name.text)
            {
                let Some(actual) = actuals.get(at).and_then(|it| it.ty.as_ref()) else { break };
                (ty, context) = (actual, caller);
                callers.pop();
                continue;
            }
            match self.lookup_in_any_case(reference, context) {
                Lookup::Dummy(entity) => return matches!(entity, Entity::Class(_)),
                Lookup::Assignment(id) => match &self.assignment(id).kind {
                    AssignmentKind::Class(_) => return true,
                    AssignmentKind::Type(next) => {
                        callers.push((self.assignment(id), &reference.arguments, context));
                        (ty, context) = (next, Context::of_module(id.module));
                    }
                    _ => break,
                },
                _ => break,
            }
        }
        false
    }

    /// The class that `ty` names, given that [`Self::is_class`] holds.
    pub(crate) fn class(&mut self, ty: &'a ast::Type, context: Context) -> Option<ClassId> {
        let ast::TypeKind::Reference(reference) = &ty.kind else { return None };
        match self.reference(reference, context) {
            Entity::Class(class) => Some(class),
            other => self.wrong_kind(other, "a class", ty.span),
        }
    }

    /// What `name`, a field or a dummy, takes under `governor`.
    pub(crate) fn governed(
        &mut self,
        name: &ast::Name,
        governor: &'a ast::Type,
        context: Context,
        title: Option<&Title>,
    ) -> Expected {
        if self.is_class(governor, context) {
            let expected = if name.is_upper() { Expected::ObjectSet } else { Expected::Object };
            return self.class(governor, context).map_or(Expected::Unknown, expected);
        }
        let expected = if name.is_upper() { Expected::ValueSet } else { Expected::Value };
        self.root_type(governor, context, title).map_or(Expected::Unknown, expected)
    }

    /// The meaning of a field's setting, which has a `title`, or of an actual parameter.
    pub(crate) fn setting(
        &mut self,
        setting: Setting<'a>,
        expected: Expected,
        context: Context,
        title: Option<&Title>,
    ) -> Option<Entity> {
        let wanted = match (expected, setting.ty, setting.value, setting.block()) {
            (Expected::Unknown, ..) => return None,
            (Expected::TypeOrClass, Some(ty), ..) if self.is_class(ty, context) => {
                return self.class(ty, context).map(Entity::Class);
            }
            (Expected::Type | Expected::TypeOrClass | Expected::ValueSet(_), Some(ty), ..) => {
                return self.root_type(ty, context, title).map(Entity::Type);
            }
            (Expected::Value(ty), _, Some(value), _) => {
                let value = self.checked_value(value, ty, context)?;
                return Some(self.value_entity(ty, value));
            }
            (Expected::ValueSet(ty), .., Some(block)) => {
                return self.value_set(block, ty, context).map(Entity::Type);
            }
            (Expected::Object(class), _, Some(value), _) => {
                let title = title.cloned().unwrap_or_default();
                return self.object(value, class, context, &title).map(Entity::Object);
            }
            (Expected::ObjectSet(class), .., Some(block)) => {
                return self.inline_set(block, class, context).map(Entity::Set);
            }
            (Expected::ObjectSet(class), Some(ty), ..) => {
                return self.referenced_set(ty, class, context).map(Entity::Set);
            }
            (Expected::Type, ..) => "a type",
            (Expected::TypeOrClass, ..) => "a type or a class",
            (Expected::Value(_), ..) => "a value",
            (Expected::ValueSet(_), ..) => "a value set in braces",
            (Expected::Object(_), ..) => "an object",
            (Expected::ObjectSet(_), ..) => "an object set in braces",
        };
        if let Expected::Value(ty) | Expected::ValueSet(ty) = expected {
            self.require_sound(ty, setting.span)?;
            self.known_base(ty)?;
        }
        let message = format!("`{}` is not {wanted}", self.excerpt(setting.span));
        self.fail(Code::WrongKind, message, setting.span, format!("expected {wanted}"))
    }
}
