//! From a set of values to what codecs need to know of it.

use asn1c_rs_runtime::__private::TextKind;

use super::predefined::predefined;
use super::set::Set;
use super::strings::{is_known_multiplier, repertoire};
use super::time_form::time_form;
use super::visible::Dimension;
use crate::model::{Bounds, Constraints, Kind, Ranges, Rule};

pub(super) fn constraints(set: &Set, kind: &Kind) -> Constraints {
    let mut constraints = Constraints::default();
    let is_integer = matches!(kind, Kind::Integer(_));
    let bounds = |numbers: &Ranges| match numbers.hull() {
        hull if is_integer => hull.unwrap_or_default(),
        _ => size_bounds(numbers),
    };

    let numbers = if is_integer { set.permitted.integers() } else { set.permitted.sizes() };
    constraints.permitted = bounds(&numbers);
    let (mut rules, mut inner) = (Vec::new(), Vec::new());
    for rule in set.permitted.clone().into_conjuncts() {
        match (&rule, kind) {
            (Rule::Integer(set) | Rule::Size(set), _) if set.parts().len() == 1 => {}
            (Rule::Size(_), _) => rules.push(rule),
            (_, Kind::Sequence(_) | Kind::Set(_) | Kind::Choice(_))
            | (_, Kind::SequenceOf(_) | Kind::SetOf(_)) => inner.push(rule),
            _ => rules.push(rule),
        }
    }
    let unless_trivial = |rules| Some(Rule::all(rules)).filter(|rule| !rule.always_holds());
    (constraints.rule, constraints.inner) = (unless_trivial(rules), unless_trivial(inner));

    match kind {
        Kind::Real => constraints.real = set.visible.real_form(),
        Kind::Sequence(_) => constraints.predefined = predefined(&set.visible),
        Kind::Text(TextKind::Time) => constraints.time = time_form(&set.visible),
        Kind::Text(kind) if !is_known_multiplier(*kind) => return constraints,
        Kind::Text(kind) => {
            let all = repertoire(*kind);
            let alphabet =
                set.visible.get(Dimension::Alphabet).filter(|it| !it.firm.includes(&all));
            constraints.per_alphabet = alphabet.map(|it| it.firm.and(&all).characters());
        }
        _ => {}
    }
    if let Some(effective) = set.visible.get(Dimension::Number) {
        constraints.per = bounds(&effective.root);
        constraints.per_extensible = effective.extensible;
        constraints.oer = bounds(&effective.firm);
    }
    constraints
}

/// `0..MAX` is no constraint on a size.
fn size_bounds(sizes: &Ranges) -> Bounds {
    let hull = sizes.and(&Bounds::at_least(0).into()).hull();
    hull.filter(|hull| *hull != Bounds::at_least(0)).unwrap_or_default()
}
