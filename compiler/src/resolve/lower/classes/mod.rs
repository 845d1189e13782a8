//! Information object classes, and the types that their fields give (X.681 9 and 14).

mod columns;
mod irregular;
mod objects;
mod sets;
mod syntax;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, FieldGovernor};

use self::objects::Object;
use self::sets::ObjectSet;
use super::context::{ClassId, Context, EnvironmentId, Expected, ObjectId, SetId, Title};
use super::resolver::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, ModuleId, Open, TypeId};

pub(super) use self::syntax::syntax_length;

/// All classes, objects and object sets.
#[derive(Default)]
pub(crate) struct Objects<'a> {
    classes: Vec<Class<'a>>,
    objects: Vec<Object<'a>>,
    sets: Vec<Rc<ObjectSet>>,
    /// The object that each block defines.
    by_block: HashMap<(Span, EnvironmentId), ObjectId>,
    /// The sets that no assignment defines, by their class, name, objects and extensibility.
    anonymous_sets: HashMap<(ClassId, String, Vec<ObjectId>, bool), SetId>,
    /// The fields that are set to a field which another object leaves out, and so are left out too.
    empty_cells: HashSet<(ObjectId, usize)>,
    columns: columns::Memo,
    checked_classes: usize,
    checked_objects: usize,
    checked_sets: usize,
}

struct Class<'a> {
    written: &'a ast::Class,
    context: Context,
    title: Title,
    /// What each field takes, once that is known.
    fields: Vec<Option<Field<'a>>>,
}

/// What a field takes.
#[derive(Clone, Copy)]
pub(crate) enum Field<'a> {
    Fixed(Expected),
    /// A value or value set of the type that these fields of the same object lead to.
    Variable(&'a [ast::Name]),
}

/// `CLASS.&field`, where the path may pass through objects.
#[derive(Clone, Copy)]
pub(crate) struct FieldType<'a> {
    pub(crate) class: ClassId,
    pub(crate) path: &'a [ast::Name],
}

impl<'a> Resolver<'a> {
    pub(crate) fn new_class(
        &mut self,
        written: &'a ast::Class,
        context: Context,
        title: Title,
    ) -> ClassId {
        // The names of the built-in classes are reserved words, so their assignments have a suffix.
        let title = match self.module_of(context) {
            ModuleId::BUILT_IN => Title::plain(title.name.trim_end_matches("-CLASS")),
            _ => title,
        };
        let fields = vec![None; written.fields.len()];
        self.objects.classes.push(Class { written, context, title, fields });
        ClassId(self.objects.classes.len() - 1)
    }

    pub(crate) fn class_name(&self, class: ClassId) -> &str {
        &self.objects.classes[class.0].title.name
    }

    fn field_specs(&self, class: ClassId) -> &'a [ast::FieldSpec] {
        &self.objects.classes[class.0].written.fields
    }

    fn find_field(&self, class: ClassId, name: &ast::Name) -> Option<usize> {
        self.search(self.field_specs(class).iter().map(|spec| spec.name.text.as_str()), &name.text)
    }

    pub(crate) fn has_field(&self, class: ClassId, name: &ast::Name) -> bool {
        self.find_field(class, name).is_some()
    }

    /// As [`Self::find_field`], and reports that there is none.
    fn field_index(&mut self, class: ClassId, name: &ast::Name) -> Option<usize> {
        self.find_field(class, name).or_else(|| {
            let message =
                format!("class `{}` has no field `{}`", self.class_name(class), name.text);
            let error = Diagnostic::new(Code::UnknownField, message, name.span, "no such field");
            let known = self.field_specs(class).iter().map(|spec| spec.name.text.as_str());
            self.report(self.with_suggestion(error, &name.text, known));
            None
        })
    }

    fn field(&mut self, class: ClassId, index: usize) -> Field<'a> {
        let Class { written, context, title, fields } = &self.objects.classes[class.0];
        if let Some(field) = fields[index] {
            return field;
        }
        let (spec, context) = (&written.fields[index], *context);
        let title = title.field(&spec.name.text);
        let field = match &spec.governor {
            None => Field::Fixed(Expected::Type),
            Some(FieldGovernor::Field(path)) => Field::Variable(path),
            Some(FieldGovernor::Type(governor)) => {
                let governed = |this: &mut Self| {
                    Some(this.governed(&spec.name, governor, context, Some(&title)))
                };
                Field::Fixed(self.nested(spec.span, governed).unwrap_or(Expected::Unknown))
            }
        };
        *self.objects.classes[class.0].fields[index].get_or_insert(field)
    }

    /// The field at the end of a path.
    pub(crate) fn last_field(
        &mut self,
        FieldType { mut class, path }: FieldType,
    ) -> Option<Field<'a>> {
        let (last, links) = path.split_last()?;
        for link in links {
            let index = self.field_index(class, link)?;
            class = match self.field(class, index) {
                Field::Fixed(Expected::Object(next) | Expected::ObjectSet(next)) => next,
                Field::Fixed(Expected::Unknown) => return None,
                _ => return self.report_no_link(link),
            };
        }
        let index = self.field_index(class, last)?;
        Some(self.field(class, index))
    }

    fn report_no_link<T>(&mut self, field: &ast::Name) -> Option<T> {
        let message = format!("`{}` holds no object, so no field can follow it", field.text);
        self.fail(Code::WrongKind, message, field.span, "not an object or an object set")
    }

    /// What the node `id` is, which is written as `field` (X.681 14.2 to 14.5).
    pub(crate) fn field_kind(&mut self, id: TypeId, field: FieldType<'a>) -> Option<Kind> {
        self.nodes[id.0].field = Some(field);
        match self.last_field(field)? {
            Field::Fixed(Expected::Value(ty) | Expected::ValueSet(ty)) => Some(Kind::Reference(ty)),
            Field::Fixed(Expected::Type) | Field::Variable(_) => Some(Kind::Open(Open::default())),
            Field::Fixed(Expected::Unknown) => None,
            Field::Fixed(_) => {
                let name = field.path.last()?;
                let message = format!("`{}` holds objects, so it gives no type", name.text);
                self.fail(Code::WrongKind, message, name.span, "not a type or value field")
            }
        }
    }

    /// Whether an object of `found` can stand for one of `wanted`. Published modules repeat one
    /// another's classes, so one with the same fields is only a departure (X.681 8.2).
    pub(crate) fn check_class(
        &mut self,
        found: ClassId,
        wanted: ClassId,
        span: Span,
    ) -> Option<()> {
        let names = |class| self.field_specs(class).iter().map(|spec| &spec.name.text);
        // Instances of one parameterized class count as one class.
        if std::ptr::eq(self.field_specs(found), self.field_specs(wanted)) {
            return Some(());
        }
        let are_alike = names(found).eq(names(wanted));
        let are_namesakes = self.class_name(found) == self.class_name(wanted);
        let [found, wanted] = [found, wanted].map(|class| {
            let module = &self.schema[self.module_of(self.objects.classes[class.0].context)];
            match are_namesakes {
                true => format!("`{}` of module `{}`", self.class_name(class), module.name),
                false => format!("`{}`", self.class_name(class)),
            }
        });
        let message = format!("`{}` is of class {found}, not {wanted}", self.excerpt(span));
        let label = format!("expected class {wanted}");
        let code = if are_alike { Code::OtherClass } else { Code::WrongKind };
        self.report(Diagnostic::new(code, message, span, label));
        are_alike.then_some(())
    }

    /// Reads what nothing has needed so far of one more class, object or set, if any is left.
    pub(crate) fn check_next_class_object_or_set(&mut self) -> bool {
        let all = &mut self.objects;
        let next = |checked: &mut usize| std::mem::replace(checked, *checked + 1);
        if all.checked_classes < all.classes.len() {
            let class = ClassId(next(&mut all.checked_classes));
            self.check_fields(class);
            self.check_regular_fields(class);
            if self.check_defined_syntax(class).is_some() {
                self.check_regular_syntax(class);
            }
        } else if all.checked_objects < all.objects.len() {
            let object = ObjectId(next(&mut all.checked_objects));
            self.check_object(object);
        } else if all.checked_sets < all.sets.len() {
            let set = SetId(next(&mut all.checked_sets));
            self.check_unique_fields(set);
        } else {
            return false;
        }
        true
    }

    fn check_fields(&mut self, class: ClassId) {
        let specs = self.field_specs(class);
        self.check_distinct(specs.iter().map(|spec| &spec.name));
        for (index, spec) in specs.iter().enumerate() {
            let field = self.field(class, index);
            let fault = match field {
                Field::Variable(path) => match self.last_field(FieldType { class, path }) {
                    None | Some(Field::Fixed(Expected::Type)) => None,
                    Some(_) => Some("must take its type from a type field"),
                },
                Field::Fixed(Expected::Type) if !spec.name.is_upper() => {
                    Some("is a value or an object, so it needs a type or a class")
                }
                Field::Fixed(Expected::Value(_) | Expected::Unknown) => None,
                Field::Fixed(_) => {
                    spec.unique.then_some("is UNIQUE, which only a value field can be")
                }
            };
            if let Some(fault) = fault {
                let message = format!("`{}` {fault}", spec.name.text);
                self.report(Diagnostic::new(Code::InvalidClass, message, spec.span, "this field"));
            }
            if let Field::Fixed(expected) = field {
                self.field_default(class, index, expected);
            }
        }
    }
}
