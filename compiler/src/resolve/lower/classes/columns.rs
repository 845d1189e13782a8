//! Classes and objects as the model keeps them: only their values and value sets.

use std::collections::HashMap;
use std::sync::Arc;

use super::Field;
use crate::model::{Cell, CellContent, Class, Column, Object, Value};
use crate::resolve::lower::context::{ClassId, Entity, Expected, ObjectId};
use crate::resolve::lower::resolver::Resolver;

/// Many tables share a class or an object, so each is made once.
#[derive(Default)]
pub(super) struct Memo {
    classes: HashMap<ClassId, Arc<Class>>,
    objects: HashMap<(ObjectId, ClassId), Arc<Object>>,
}

impl Resolver<'_> {
    pub(crate) fn model_class(&mut self, id: ClassId) -> Arc<Class> {
        if let Some(class) = self.objects.columns.classes.get(&id) {
            return Arc::clone(class);
        }
        let (mut columns, mut type_fields) = (Vec::new(), 0);
        let specs = self.field_specs(id);
        for (index, spec) in specs.iter().enumerate() {
            match self.field(id, index) {
                Field::Fixed(Expected::Type) | Field::Variable(_) => type_fields += 1,
                Field::Fixed(Expected::Value(ty) | Expected::ValueSet(ty)) => {
                    columns.push(Column {
                        name: spec.name.text.trim_start_matches('&').to_owned(),
                        ty,
                        is_set: spec.name.is_upper(),
                        is_optional: spec.optional && spec.default.is_none(),
                        span: spec.name.span,
                    })
                }
                Field::Fixed(_) => {}
            }
        }
        let name = self.class_name(id).to_owned();
        let module = self.module_of(self.objects.classes[id.0].context);
        let span = specs.first().map(|spec| spec.span).unwrap_or_default();
        let class = Arc::new(Class { name, module, span, type_fields, columns });
        self.objects.columns.classes.insert(id, Arc::clone(&class));
        class
    }

    /// `id` as a row of a table of `class`, which may be a copy of the object's own.
    pub(crate) fn model_object(&mut self, id: ObjectId, class: ClassId) -> Arc<Object> {
        if let Some(object) = self.objects.columns.objects.get(&(id, class)) {
            return Arc::clone(object);
        }
        let columns = &self.model_class(class).columns;
        let cells = columns.iter().map(|column| self.cell(id, column)).collect();
        let (name, span) =
            (self.objects.objects[id.0].row_name.clone(), self.objects.objects[id.0].span);
        let object = Arc::new(Object { name, span, cells });
        self.objects.columns.objects.insert((id, class), Arc::clone(&object));
        object
    }

    fn cell(&mut self, id: ObjectId, column: &Column) -> Option<Cell> {
        let specs = self.field_specs(self.objects.objects[id.0].class);
        let names = specs.iter().map(|spec| spec.name.text.trim_start_matches('&'));
        let index = self.search(names, &column.name)?;
        let content = match self.field_at(id, index)? {
            Entity::Value(value) => {
                let (ty, value) = &*self.typed_value(value);
                // The indexes in a value mean something only beside its own type.
                let is_alike = self.known_base(*ty)? == self.known_base(column.ty)?;
                let has_indexes =
                    matches!(value, Value::Enumerated(_) | Value::Record(..) | Value::Choice(..));
                (is_alike || !has_indexes).then(|| CellContent::Value(value.clone()))?
            }
            Entity::Type(ty) => CellContent::ValueSet(ty),
            _ => return None,
        };
        let written = self.objects.objects[id.0].settings[index].map(|it| it.span);
        let span = written.or(specs[index].default.as_ref().map(|it| it.span))?;
        Some(Cell { notation: self.excerpt(span), content })
    }
}
