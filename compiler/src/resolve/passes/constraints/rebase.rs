//! Gives decimal numerals the base of their type: `1.5` is how a value of a REAL that has only
//! base 2 is written too. One that base 2 cannot hold is rounded as IEEE 754 does.

use asn1c_rs_runtime::__private::RealForm;
use asn1c_rs_runtime::Real;

use crate::model::{Kind, Schema, TypeId, Value};

pub(super) fn apply(schema: &mut Schema, bases: &[TypeId]) {
    if !schema.types.iter().any(|node| is_binary(node.constraints.real)) {
        return;
    }
    schema.change_written_values(|schema, ty, value| rebase(schema, bases, ty, value));
}

fn is_binary(form: RealForm) -> bool {
    matches!(form, RealForm::Binary | RealForm::Binary32 | RealForm::Binary64)
}

fn rebase(schema: &Schema, bases: &[TypeId], ty: TypeId, value: &mut Value) {
    let form = schema[ty].constraints.real;
    match (&schema[bases[ty.0]].kind, value) {
        (_, Value::Real(real)) if is_binary(form) && matches!(real.parts(), Some((_, 10, _))) => {
            let rounded = match form {
                RealForm::Binary32 => Real::from(real.to_f64() as f32),
                _ => Real::from(real.to_f64()),
            };
            // A number that rounds to zero or infinity stays, to be reported.
            if rounded.parts().is_some() {
                *real = rounded;
            }
        }
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(values, _)) => {
            for (component, value) in record.components.iter().zip(values) {
                value.iter_mut().for_each(|value| rebase(schema, bases, component.ty, value));
            }
        }
        (Kind::Choice(record), Value::Choice(index, value)) => {
            if let Some(chosen) = record.components.get(*index) {
                rebase(schema, bases, chosen.ty, value);
            }
        }
        (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
            items.iter_mut().for_each(|item| rebase(schema, bases, list.item, item));
        }
        (_, Value::Open(ty, value)) => rebase(schema, bases, *ty, value),
        _ => {}
    }
}
