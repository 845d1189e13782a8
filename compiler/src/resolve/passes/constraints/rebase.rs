//! Gives decimal numerals the base of their type: `1.5` is how a value of a REAL that has only
//! base 2 is written too. One that base 2 cannot hold is rounded as a decoder rounds it, in a
//! constraint as in a value: `0.1` must be a value of `Double (0..0.1)` (X.694 12.5.2.2).

use std::rc::Rc;

use asn1c_rs_runtime::__private::RealForm;
use asn1c_rs_runtime::Real;

use super::Known;
use crate::model::{Kind, Rule, Schema, TypeId, Value};

pub(super) fn apply(schema: &mut Schema, bases: &[TypeId], known: &mut [Option<Rc<Known>>]) {
    if !schema.types.iter().any(|node| is_binary(node.constraints.real)) {
        return;
    }
    for (index, known) in known.iter_mut().enumerate() {
        let (ty, own) = (TypeId(index), &mut schema.types[index].constraints);
        let mut rules = [own.rule.take(), own.inner.take()];
        let mut has_changed = false;
        for rule in rules.iter_mut().flatten() {
            has_changed |= rebase_rule(schema, bases, ty, rule);
        }
        if let Some(known) = known.as_mut().filter(|_| has_changed) {
            rebase_rule(schema, bases, ty, &mut Rc::make_mut(known).set.permitted);
        }
        let own = &mut schema.types[index].constraints;
        [own.rule, own.inner] = rules;
    }
    schema.change_written_values(|schema, ty, value| rebase(schema, bases, ty, value));
}

fn is_binary(form: RealForm) -> bool {
    !matches!(form, RealForm::Any | RealForm::Decimal)
}

/// Tells whether `real` has changed. One that rounds to zero or infinity stays as it is written.
fn round(real: &mut Real, form: RealForm) -> bool {
    let is_in_reach = || Real::from(real.to_f64()).parts().is_some();
    let rounded = (is_binary(form) && is_in_reach()).then(|| real.in_form(form)).flatten();
    let rounded = rounded.filter(|rounded| rounded.parts().is_some() && rounded != real);
    rounded.map(|rounded| *real = rounded).is_some()
}

/// Tells whether `rule`, which is about the values of `ty`, has changed.
fn rebase_rule(schema: &Schema, bases: &[TypeId], ty: TypeId, rule: &mut Rule) -> bool {
    let within = |ty, rule: &mut Rule| rebase_rule(schema, bases, ty, rule);
    match (rule, &schema[bases[ty.0]].kind) {
        (Rule::Real(_, real), _) => round(real, schema[ty].constraints.real),
        (Rule::All(rules) | Rule::Any(rules), _) => {
            rules.iter_mut().fold(false, |has_changed, rule| within(ty, rule) | has_changed)
        }
        (Rule::Not(rule), _) => within(ty, rule),
        (
            Rule::Component(index, rule),
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record),
        ) => record.components.get(*index).is_some_and(|component| within(component.ty, rule)),
        (
            Rule::Each(rule) | Rule::Item(_, rule) | Rule::Count(_, rule),
            Kind::SequenceOf(list) | Kind::SetOf(list),
        ) => within(list.item, rule),
        _ => false,
    }
}

fn rebase(schema: &Schema, bases: &[TypeId], ty: TypeId, value: &mut Value) {
    match (&schema[bases[ty.0]].kind, value) {
        (_, Value::Real(real)) => {
            round(real, schema[ty].constraints.real);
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
