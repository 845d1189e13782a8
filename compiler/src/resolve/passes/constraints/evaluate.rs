//! Whether a rule holds of a written value. The runtime does the same for data, and lends its
//! tests of patterns, reals and times.

use asn1c_rs_runtime::__private::{
    Pattern, compare_reals, compare_times, has_real_parts, has_time_property, has_time_settings,
    time_part,
};

use super::Pass;
use super::algebra::characters_of;
use crate::model::{Kind, Ranges, Rule, TypeId, Value};

impl Pass<'_> {
    pub(super) fn holds(&self, rule: &Rule, ty: TypeId, value: &Value) -> bool {
        let steps = if let Value::Text(text) = value { text.as_bytes().len() } else { 0 };
        if self.budget.spend(1 + steps).is_none() {
            return true;
        }
        match (rule, self.kind(ty), value) {
            (_, _, Value::Error) => true,
            (Rule::All(rules), ..) => rules.iter().all(|rule| self.holds(rule, ty, value)),
            (Rule::Any(rules), ..) => rules.iter().any(|rule| self.holds(rule, ty, value)),
            (Rule::Not(rule), ..) => !self.holds(rule, ty, value),
            (Rule::Present(index), _, Value::Text(time)) => {
                time_part(time.as_str(), *index).is_some()
            }
            (Rule::Component(index, rule), _, Value::Text(time)) => {
                time_part(time.as_str(), *index)
                    .is_none_or(|number| self.holds(rule, ty, &Value::Integer(number)))
            }
            (Rule::Present(index), ..) => self.component(ty, value, *index).is_some(),
            (Rule::Component(index, rule), ..) => self
                .component(ty, value, *index)
                .is_none_or(|(ty, value)| self.holds(rule, ty, value)),
            (_, Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
                self.holds_of_list(rule, list.item, items)
            }
            (Rule::Size(sizes), Kind::BitString(names), Value::Bits(bits)) if !names.is_empty() => {
                let most = sizes.hull().map(|hull| hull.max);
                most.is_some_and(|most| most.is_none_or(|most| most >= (bits.len() as u64).into()))
            }
            (
                Rule::Enumerated(name, _),
                Kind::Enumerated(enumeration),
                Value::Enumerated(index),
            ) => enumeration.items.get(*index).is_some_and(|item| item.name == *name),
            (_, _, Value::Text(text)) => holds_of_text(rule, text.as_str()),
            _ => holds_of_simple(rule, value),
        }
    }

    /// The component at `index`, unless it is absent or at its default.
    fn component<'v>(
        &self,
        ty: TypeId,
        value: &'v Value,
        index: usize,
    ) -> Option<(TypeId, &'v Value)> {
        let (Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record)) = self.kind(ty)
        else {
            return None;
        };
        let value = match value {
            Value::Record(values, _) => values.get(index)?.as_ref()?,
            Value::Choice(chosen, value) if *chosen == index => value,
            _ => return None,
        };
        let component = record.components.get(index)?;
        (!self.schema.is_default(component, value)).then_some((component.ty, value))
    }

    fn holds_of_list(&self, rule: &Rule, ty: TypeId, items: &[Value]) -> bool {
        match rule {
            Rule::Size(sizes) => has_size(sizes, items.len()),
            Rule::Each(rule) => items.iter().all(|item| self.holds(rule, ty, item)),
            Rule::Item(index, rule) => {
                items.get(*index).is_some_and(|item| self.holds(rule, ty, item))
            }
            Rule::Count(least, rule) => {
                items.iter().filter(|item| self.holds(rule, ty, item)).count() >= *least
            }
            _ => false,
        }
    }

    /// Whether it is plain that no value of `ty` satisfies `rule`.
    pub(super) fn admits_nothing(&self, ty: TypeId, rule: &Rule) -> bool {
        let fails = |value| !self.holds(rule, ty, &value);
        match self.kind(ty) {
            Kind::Boolean => [false, true].map(Value::Boolean).into_iter().all(fails),
            Kind::Enumerated(enumeration) if enumeration.extension_start.is_none() => {
                let count = enumeration.items.len();
                count > 0 && (0..count).map(Value::Enumerated).all(fails)
            }
            _ => rule.sizes().is_empty(),
        }
    }
}

fn has_size(sizes: &Ranges, size: usize) -> bool {
    sizes.contains(&(size as u64).into())
}

fn holds_of_text(rule: &Rule, text: &str) -> bool {
    match rule {
        Rule::Size(sizes) => has_size(sizes, text.chars().count()),
        Rule::Alphabet(alphabet) => alphabet.includes(&characters_of(text)),
        Rule::Text(expected) => **expected == *text,
        Rule::Pattern(pattern) => {
            let crate::model::Pattern { source, runs, table, accepting } = &**pattern;
            Pattern { source, runs, table, accepting }.matches(text)
        }
        Rule::Time(how, other) => compare_times(text, other).is_some_and(|order| how.admits(order)),
        Rule::Settings(list) => has_time_settings(text, list),
        Rule::Property(name) => has_time_property(text, name),
        _ => false,
    }
}

fn holds_of_simple(rule: &Rule, value: &Value) -> bool {
    match (rule, value) {
        (Rule::Boolean(expected), Value::Boolean(value)) => expected == value,
        (Rule::Integer(values), Value::Integer(value)) => values.contains(value),
        (Rule::Size(sizes), Value::Bits(bits)) => has_size(sizes, bits.len()),
        (Rule::Size(sizes), Value::Octets(octets)) => has_size(sizes, octets.len()),
        (Rule::Bits(expected), Value::Bits(bits)) => expected == bits,
        (Rule::Octets(expected), Value::Octets(octets)) => **expected == **octets,
        (Rule::Identifier(_, expected), Value::ObjectIdentifier(oid)) => {
            **expected == *oid.contents()
        }
        (Rule::Identifier(_, expected), Value::RelativeOid(oid)) => **expected == *oid.contents(),
        (Rule::Real(how, other), Value::Real(real)) => how.admits(compare_reals(real, other)),
        (Rule::RealParts(base, parts), Value::Real(real)) => {
            let [mantissa, exponent] = parts.clone().map(|part| [part.min, part.max]);
            has_real_parts(real, *base, mantissa, exponent)
        }
        // The size of a string that holds a value depends on the encoding rules.
        (_, Value::Containing(_)) => true,
        _ => false,
    }
}
