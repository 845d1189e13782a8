//! Lets later passes try a value against the constraints in effect.

use asn1c_rs_runtime::Integer;

use super::{Pass, order};
use crate::model::{Schema, TypeId, Value};

/// Tries values against a schema whose constraints are set.
pub(crate) struct Admission<'a> {
    schema: &'a Schema,
    bases: Vec<TypeId>,
}

impl<'a> Admission<'a> {
    pub(crate) fn new(schema: &'a Schema) -> Self {
        Self { schema, bases: order::bases(schema) }
    }

    /// Whether the constraints of `ty` itself allow `value`. Its parts are not tried.
    pub(crate) fn admits(&self, ty: TypeId, value: &Value) -> bool {
        let constraints = &self.schema[ty].constraints;
        let size = |size: usize| Some(Integer::from(size as u64));
        let bounded = match value {
            Value::Integer(number) => Some(number.clone()),
            Value::Text(text) => size(text.as_str().chars().count()),
            Value::Octets(octets) => size(octets.len()),
            Value::List(items) => size(items.len()),
            _ => None,
        };
        let pass = Pass::new(self.schema, &self.bases, Vec::new());
        let mut rules = constraints.rule.iter().chain(&constraints.inner);
        bounded.is_none_or(|number| constraints.permitted.contains(&number))
            && rules.all(|rule| pass.holds(rule, ty, value))
    }
}
