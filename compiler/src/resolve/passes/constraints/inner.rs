//! Inner subtyping (X.680 51.8).

use std::collections::HashSet;

use asn1c_rs_runtime::__private::{Comparison, TimePart};
use asn1c_rs_runtime::Real;

use super::algebra::{Estimate, natural_numbers};
use super::elements::{Domain, Lowering};
use super::predefined::visible_identification;
use super::set::Set;
use super::strings::Family;
use super::visible::{Dimension, Visible};
use crate::diagnostic::Code;
use crate::model::{
    Bounds, ComponentSubtype, Kind, Presence, PresenceConstraint, Ranges, Record, Rule, Subtype,
    TypeId,
};

/// Up to how many ranges of a mantissa or an exponent the gaps between them are checked.
const MAX_REAL_RANGES: usize = 16;

impl Lowering<'_, '_> {
    /// The values of `ty` that `subtype` leaves.
    fn within(&mut self, subtype: &Subtype, ty: TypeId) -> Estimate {
        let parent = self.pass.known(ty).map(|known| known.set.root.possible.integers());
        let domain = Domain::Type(self.pass.bases[ty.0], parent.unwrap_or_else(Ranges::all));
        let values = self.subtype(subtype, &domain).into_inner();
        let schema = self.pass.schema;
        let mut chain = schema.reference_chain(ty);
        if !values.possible.always_holds()
            && chain.any(|id| matches!(schema[id].kind, Kind::Containing(_)))
        {
            let what = "an inner constraint on a string that has CONTAINING";
            return self.unchecked(what, subtype.root.span).into_inner();
        }
        values
    }

    pub(super) fn item(&mut self, subtype: &Subtype, domain: &Domain) -> Option<Set> {
        let Domain::Type(id, _) = domain else { return None };
        let (Kind::SequenceOf(list) | Kind::SetOf(list)) = self.pass.kind(*id) else { return None };
        Some(Set::new(self.within(subtype, list.item).map(Rule::each)))
    }

    pub(super) fn components(
        &mut self,
        partial: bool,
        listed: &[ComponentSubtype],
        domain: &Domain,
    ) -> Option<Set> {
        let estimate = match domain {
            Domain::Fraction => self.fraction(listed),
            Domain::Type(id, _) => match self.pass.kind(*id) {
                Kind::Sequence(record) => {
                    self.check_order(listed, record);
                    let values = self.record(partial, listed, record);
                    let visible = visible_identification(self.pass.schema, *id, &values.possible);
                    return Some(Set::new(values).seen_as(visible));
                }
                Kind::Set(record) => self.record(partial, listed, record),
                Kind::Choice(record) => self.choice(partial, listed, record),
                Kind::Real => return Some(self.real(listed)),
                _ if self.family(domain) == Some(Family::Time) => self.duration(partial, listed),
                _ => return None,
            },
            _ => return None,
        };
        Some(Set::new(estimate))
    }

    /// The components of a SEQUENCE are listed in its own order.
    fn check_order(&mut self, listed: &[ComponentSubtype], record: &Record) {
        let mut pairs = listed.iter().zip(listed.iter().skip(1));
        if let Some((_, entry)) = pairs.find(|(before, entry)| entry.index < before.index)
            && let Some(component) = record.components.get(entry.index)
        {
            let message = format!("`{}` is listed out of order", component.name);
            self.fault(Code::IrregularComponents, message, entry.span, "belongs earlier");
        }
    }

    fn record(&mut self, partial: bool, listed: &[ComponentSubtype], record: &Record) -> Estimate {
        let mut parts = Vec::new();
        for entry @ &ComponentSubtype { index, .. } in listed {
            let Some(component) = record.components.get(index) else { continue };
            if let Some(subtype) = &entry.subtype {
                let values = self.within(subtype, component.ty);
                parts.push(values.map(|rule| {
                    // A component that is left out has its default, which must satisfy the rule too.
                    let needed = matches!(&component.presence, Presence::Default(default)
                        if !self.pass.holds(&rule, component.ty, &default.value));
                    let present = needed.then_some(Rule::Present(index));
                    Rule::all(present.into_iter().chain([Rule::component(index, rule)]))
                }));
            }
            parts.push(match (&component.presence, entry.presence) {
                (Presence::Optional, _) => presence(index, entry.presence, partial),
                (_, None | Some(PresenceConstraint::Optional)) => continue,
                (Presence::Required, _) => match (component.addition, entry.presence) {
                    (None, Some(PresenceConstraint::Present)) => continue,
                    (None, _) => {
                        let message =
                            format!("`{}` is required, so it cannot be ABSENT", component.name);
                        self.fault(Code::IrregularComponents, message, entry.span, "ignored");
                        continue;
                    }
                    _ => presence(index, entry.presence, partial),
                },
                // A value does not tell whether its default was written out.
                (Presence::Default(_), Some(PresenceConstraint::Present)) => Estimate::UNKNOWN,
                (Presence::Default(_), Some(PresenceConstraint::Absent)) => absent(index),
            });
        }
        if !partial {
            self.pass.budget.spend(record.components.len());
            let optional = |&index: &usize| {
                let component = &record.components[index];
                matches!(component.presence, Presence::Optional) || component.addition.is_some()
            };
            parts.extend(unlisted(listed, record.components.len()).filter(optional).map(absent));
        }
        Estimate::all(parts)
    }

    fn choice(&mut self, partial: bool, listed: &[ComponentSubtype], record: &Record) -> Estimate {
        let having = |presence| listed.iter().filter(move |entry| entry.presence == Some(presence));
        let required: Vec<_> = having(PresenceConstraint::Present).map(|it| it.index).collect();
        let selection = match required[..] {
            [index] => Rule::Present(index),
            [_, _, ..] => Rule::NEVER,
            [] if partial => Rule::all(
                having(PresenceConstraint::Absent).map(|it| Rule::Present(it.index).negated()),
            ),
            [] => Rule::any(
                (listed.iter().filter(|entry| entry.presence != Some(PresenceConstraint::Absent)))
                    .map(|entry| Rule::Present(entry.index)),
            ),
        };
        let mut parts = vec![Estimate::exact(selection)];
        for entry in listed {
            if let Some((subtype, it)) =
                entry.subtype.as_ref().zip(record.components.get(entry.index))
            {
                parts.push(
                    self.within(subtype, it.ty).map(|rule| Rule::component(entry.index, rule)),
                );
            }
        }
        Estimate::all(parts)
    }

    /// X.680 21.5. Published modules count on this to keep the special values, and zero along with
    /// a mantissa of zero, so it admits them; under EXCEPT it does not take them away.
    fn real(&mut self, listed: &[ComponentSubtype]) -> Set {
        let bases: Ranges = [Bounds::between(2, 2), Bounds::between(10, 10)].into_iter().collect();
        let dimensions = [
            (Dimension::Mantissa, Ranges::all()),
            (Dimension::Base, bases),
            (Dimension::Exponent, Ranges::all()),
        ];
        let mut sets = [Set::everything(), Set::everything(), Set::everything()];
        let mut visible = Vec::new();
        for entry in listed {
            if let Some((subtype, (dimension, all))) =
                entry.subtype.as_ref().zip(dimensions.get(entry.index))
            {
                let set = self.subtype(subtype, &Domain::Number(all.clone()));
                visible.push(set.visible.clone().moved_to(*dimension));
                sets[entry.index] = set;
            }
        }
        let possible = sets.each_ref().map(|set| set.permitted.integers());
        let possible = real_parts(possible.map(|set| match set.hull() {
            Some(hull) if set.parts().len() > MAX_REAL_RANGES => hull.into(),
            _ => set,
        }));
        let certain = real_parts(sets.each_ref().map(|set| set.root.certain.integers()));
        let is = |real| Rule::Real(Comparison::Equal, real).negated();
        let special = [Real::NEG_INFINITY, Real::MINUS_ZERO, Real::ZERO, Real::INFINITY, Real::NAN];
        let certain = Rule::all([certain].into_iter().chain(special.map(is)));
        Set::new(Estimate { possible, certain }).seen_as(Visible::intersection(&visible))
    }

    /// X.680 38.4.4.
    fn duration(&mut self, partial: bool, listed: &[ComponentSubtype]) -> Estimate {
        const FRACTION: usize = TimePart::Fraction as usize;
        let mut parts = Vec::new();
        for entry in listed {
            parts.push(presence(entry.index, entry.presence, partial));
            parts.extend(entry.subtype.as_ref().map(|subtype| match entry.index {
                FRACTION => self.subtype(subtype, &Domain::Fraction).into_inner(),
                index => self.time_part(index, subtype),
            }));
        }
        if !partial {
            parts.extend(unlisted(listed, FRACTION + 1).map(absent));
        }
        Estimate::all(parts)
    }

    /// `number-of-digits` and `fractional-value`.
    fn fraction(&mut self, listed: &[ComponentSubtype]) -> Estimate {
        Estimate::all(listed.iter().filter_map(|entry| {
            let index = TimePart::FractionDigits as usize + entry.index;
            Some(self.time_part(index, entry.subtype.as_ref()?))
        }))
    }

    fn time_part(&mut self, index: usize, subtype: &Subtype) -> Estimate {
        let values = self.subtype(subtype, &Domain::Number(natural_numbers())).into_inner();
        values.map(|rule| Rule::component(index, rule))
    }
}

/// The presence of an OPTIONAL component. To list it in a full specification is to require it,
/// unless a keyword says otherwise (X.680 51.8.10.3).
fn presence(index: usize, written: Option<PresenceConstraint>, partial: bool) -> Estimate {
    match (written, partial) {
        (Some(PresenceConstraint::Absent), _) => absent(index),
        (Some(PresenceConstraint::Present), _) | (None, false) => {
            Estimate::exact(Rule::Present(index))
        }
        (Some(PresenceConstraint::Optional), _) | (None, true) => Estimate::exact(Rule::ALWAYS),
    }
}

fn absent(index: usize) -> Estimate {
    Estimate::exact(Rule::Present(index).negated())
}

fn unlisted(listed: &[ComponentSubtype], count: usize) -> impl Iterator<Item = usize> {
    let listed: HashSet<_> = listed.iter().map(|entry| entry.index).collect();
    (0..count).filter(move |index| !listed.contains(index))
}

fn real_parts([mantissas, bases, exponents]: [Ranges; 3]) -> Rule {
    let bases: Vec<u8> = [2, 10].into_iter().filter(|&base| bases.contains(&base.into())).collect();
    if bases.len() == 2 && mantissas.is_all() && exponents.is_all() {
        return Rule::ALWAYS;
    }
    let mut rules = Vec::new();
    for base in bases {
        for mantissa in mantissas.parts().iter().take(MAX_REAL_RANGES) {
            rules.extend(exponents.parts().iter().take(MAX_REAL_RANGES).map(|exponent| {
                Rule::RealParts(base, Box::new([mantissa.clone(), exponent.clone()]))
            }));
        }
    }
    Rule::any(rules)
}
