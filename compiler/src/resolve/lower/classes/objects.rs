//! Information objects, and information from them (X.681 11 and 15).

use asn1c_rs_grammar::{Span, ast};

use super::syntax::Settings;
use super::{Field, FieldType};
use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::lower::context::{
    ClassId, Context, Entity, Expected, ObjectId, Setting, Title,
};
use crate::resolve::lower::resolver::{Job, Resolver};

pub(super) struct Object<'a> {
    pub(super) class: ClassId,
    pub(super) span: Span,
    context: Context,
    title: Title,
    /// As the name of the title, but it keeps the sign of a number.
    pub(super) row_name: String,
    pub(super) settings: Settings<'a>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn object_name(&self, object: ObjectId) -> &str {
        &self.objects.objects[object.0].title.name
    }

    /// The object that `written` defines or refers to. One that has no `title` is called after its
    /// identifier.
    pub(crate) fn object(
        &mut self,
        written: &'a ast::Value,
        class: ClassId,
        context: Context,
        title: &Title,
    ) -> Option<ObjectId> {
        match &written.kind {
            ast::ValueKind::Block(block) => self.define_object(*block, class, context, title),
            ast::ValueKind::Reference(reference) => match self.reference(reference, context) {
                Entity::Object(object) => {
                    let found = self.objects.objects[object.0].class;
                    self.check_class(found, class, written.span).map(|()| object)
                }
                other => self.wrong_kind(other, "an object", written.span),
            },
            _ => {
                let message = format!("expected an object of class `{}`", self.class_name(class));
                self.fail(Code::WrongKind, message, written.span, "a value")
            }
        }
    }

    fn define_object(
        &mut self,
        block: ast::Block,
        class: ClassId,
        at: Context,
        title: &Title,
    ) -> Option<ObjectId> {
        let span = block.span;
        if let Some(&object) = self.objects.by_block.get(&(span, at.environment)) {
            return Some(object);
        }
        let settings = self.read_settings(block, class)?;
        let [title, signed] = ["", "minus"].map(|minus| match title.name.is_empty() {
            true => self.title_by_identifier(class, &settings, minus),
            false => title.clone(),
        });
        let row_name = signed.name;
        let object = ObjectId(self.objects.objects.len());
        let context = Context { within: None, ..at };
        self.objects.objects.push(Object { class, span, context, title, row_name, settings });
        self.objects.by_block.insert((span, at.environment), object);
        Some(object)
    }

    /// The words of the UNIQUE setting, or else of the first value. `minus` stands for its sign.
    fn title_by_identifier(&self, class: ClassId, settings: &Settings, minus: &str) -> Title {
        let values =
            self.field_specs(class).iter().zip(settings).filter(|it| !it.0.name.is_upper());
        let identifier =
            values.filter_map(|(spec, it)| Some((!spec.unique, it.as_ref()?.span))).min();
        let text = identifier.map(|(_, span)| self.excerpt(span)).unwrap_or_default();
        let words =
            text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let mut words: Vec<_> = words.collect();
        if !words.first().is_some_and(|word| word.starts_with(|c: char| c.is_ascii_alphabetic())) {
            let sign = text.starts_with('-').then_some(minus).filter(|word| !word.is_empty());
            words.splice(0..0, [self.class_name(class)].into_iter().chain(sign));
        }
        Title::plain(&words.join("-"))
    }

    pub(super) fn check_object(&mut self, object: ObjectId) {
        let Object { class, span, .. } = self.objects.objects[object.0];
        let mut missing = Vec::new();
        for (index, spec) in self.field_specs(class).iter().enumerate() {
            if self.field_at(object, index).is_none() && !spec.optional {
                missing.push(spec);
            }
        }
        if !missing.is_empty() {
            let names: Vec<_> =
                missing.iter().map(|spec| format!("`{}`", spec.name.text)).collect();
            let message = format!(
                "an object of class `{}` lacks {}",
                self.class_name(class),
                names.join(", ")
            );
            let error = Diagnostic::new(Code::MissingField, message, span, "incomplete");
            let label = "neither OPTIONAL nor DEFAULT";
            self.report(missing.iter().fold(error, |error, spec| error.related(spec.span, label)));
        }
    }

    /// The field `name` of `object`, unless the object leaves it out.
    pub(crate) fn object_field(&mut self, object: ObjectId, name: &ast::Name) -> Option<Entity> {
        match self.field_index(self.objects.objects[object.0].class, name) {
            Some(index) => self.field_at(object, index),
            None => Some(Entity::Unknown),
        }
    }

    pub(super) fn field_at(&mut self, object: ObjectId, index: usize) -> Option<Entity> {
        let Object { class, context, ref settings, .. } = self.objects.objects[object.0];
        let (spec, written) = (&self.field_specs(class)[index], settings[index]);
        let span = written.map(|it| it.span).or(spec.default.as_ref().map(|it| it.span))?;
        let entity = self.memoised(Job::Field(object, index), span, |this| {
            let may_be_left_out = spec.optional || spec.default.is_some();
            let field = this.field(class, index);
            let written =
                written.filter(|&it| !(may_be_left_out && this.is_empty_cell(it, field, context)));
            if written.is_none() && spec.default.is_none() {
                this.objects.empty_cells.insert((object, index));
                return None;
            }
            let expected = match field {
                Field::Fixed(expected) => expected,
                Field::Variable(path) => this.variable_field(object, &spec.name, path, span)?,
            };
            let Some(written) = written else {
                return Some(this.field_default(class, index, expected));
            };
            let title = this.objects.objects[object.0].title.field(&spec.name.text);
            this.setting(written, expected, context, Some(&title))
        });
        (!self.objects.empty_cells.contains(&(object, index))).then_some(entity)
    }

    /// Whether `written`, a setting of `field`, is only a field that its object leaves out
    /// (X.681 15.12).
    fn is_empty_cell(&mut self, written: Setting<'a>, field: Field, at: Context) -> bool {
        let written = match (written.block(), field) {
            (Some(block), Field::Fixed(Expected::ValueSet(_)) | Field::Variable(_)) => {
                let sets = self.try_element_sets(block).ok().filter(|sets| sets.marker.is_none());
                match sets.and_then(|sets| sets.root.as_deref()).map(|root| &root.kind) {
                    Some(ast::ElementKind::Type(ty)) => Setting::from(&**ty),
                    Some(ast::ElementKind::Value(value)) => Setting::from(value),
                    _ => return false,
                }
            }
            _ => written,
        };
        let reference = match (written.ty, written.value) {
            (Some(ast::Type { kind: ast::TypeKind::Reference(it), constraints, .. }), _)
                if constraints.is_empty() =>
            {
                it
            }
            (_, Some(ast::Value { kind: ast::ValueKind::Reference(it), .. })) => it,
            _ => return false,
        };
        if reference.fields.is_empty() || reference.name.is_upper() {
            return false;
        }
        let head = self.reference_head(reference, at);
        let cell = reference.fields.iter().try_fold(head, |entity, name| match entity {
            Entity::Object(object) => self.object_field(object, name),
            _ => Some(Entity::Unknown),
        });
        cell.is_none()
    }

    /// What a variable-type field of `object` takes (X.681 9.8, 9.10).
    fn variable_field(
        &mut self,
        object: ObjectId,
        name: &ast::Name,
        path: &[ast::Name],
        span: Span,
    ) -> Option<Expected> {
        let class = self.objects.objects[object.0].class;
        self.last_field(FieldType { class, path })?;
        match self.follow(Entity::Object(object), path, span)? {
            Entity::Type(ty) if name.is_upper() => Some(Expected::ValueSet(ty)),
            Entity::Type(ty) => Some(Expected::Value(ty)),
            _ => None,
        }
    }

    /// The DEFAULT of a field.
    pub(super) fn field_default(
        &mut self,
        class: ClassId,
        index: usize,
        expected: Expected,
    ) -> Entity {
        let spec = &self.field_specs(class)[index];
        let Some(default) = &spec.default else { return Entity::Unknown };
        self.memoised(Job::FieldDefault(class, index, expected), default.span, |this| {
            let class = &this.objects.classes[class.0];
            let (context, title) =
                (class.context, class.title.field(&spec.name.text).field("DEFAULT"));
            this.setting(default.into(), expected, context, Some(&title))
        })
    }

    /// What the fields of `reference` select from `head`.
    pub(crate) fn select_fields(
        &mut self,
        head: Entity,
        reference: &ast::Reference,
    ) -> Option<Entity> {
        match head {
            _ if reference.fields.is_empty() => Some(head),
            Entity::Object(_) | Entity::Set(_) => {
                self.follow(head, &reference.fields, reference.span)
            }
            // An alias of a class that is missing looks like a type.
            Entity::Type(ty) if self.known_base(ty).is_none() => {
                self.require_sound(ty, reference.name.span).and(None)
            }
            other => self.wrong_kind(other, "an object or an object set", reference.name.span),
        }
    }

    fn follow(&mut self, mut current: Entity, path: &[ast::Name], span: Span) -> Option<Entity> {
        let mut previous = None;
        for name in path {
            current = match current {
                Entity::Object(object) => match self.object_field(object, name) {
                    Some(entity) => entity,
                    None => self.absent_field(object, name)?,
                },
                Entity::Set(set) => self.column(set, name, span)?,
                Entity::Unknown => return None,
                _ => return self.report_no_link(previous?),
            };
            previous = Some(name);
        }
        Some(current)
    }

    /// An object set that is left out is empty. Anything else is needed (X.681 15.12).
    fn absent_field(&mut self, object: ObjectId, name: &ast::Name) -> Option<Entity> {
        let Object { class, span, .. } = self.objects.objects[object.0];
        let index = self.find_field(class, name)?;
        if let Field::Fixed(Expected::ObjectSet(class)) = self.field(class, index) {
            return Some(Entity::Set(self.empty_set(class)));
        }
        // An object that lacks a required field has a diagnostic of its own.
        if self.field_specs(class)[index].optional {
            let message = format!("`{}` does not set `{}`", self.object_name(object), name.text);
            let error = Diagnostic::new(Code::MissingField, message, name.span, "needed here");
            self.report(error.related(span, "the object"));
        }
        None
    }
}
