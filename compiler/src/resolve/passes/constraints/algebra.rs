//! Set arithmetic on rules (X.680 50). Every operation leaves its result simplified, so that plain
//! constraints end as one set of numbers.

use std::collections::BTreeMap;

use crate::model::{Bounds, Ranges, Rule};

impl Rule {
    pub(super) const ALWAYS: Self = Self::All(Vec::new());
    pub(super) const NEVER: Self = Self::Any(Vec::new());

    pub(super) fn always_holds(&self) -> bool {
        matches!(self, Self::All(rules) if rules.is_empty())
    }

    pub(super) fn never_holds(&self) -> bool {
        matches!(self, Self::Any(rules) if rules.is_empty())
    }

    pub(super) fn constant(holds: bool) -> Self {
        if holds { Self::ALWAYS } else { Self::NEVER }
    }

    pub(super) fn integer(values: Ranges) -> Self {
        if values.is_all() || values.is_empty() {
            return Self::constant(values.is_all());
        }
        Self::Integer(values)
    }

    pub(super) fn size(sizes: &Ranges) -> Self {
        let (all, sizes) = (natural_numbers(), sizes.and(&natural_numbers()));
        if sizes == all || sizes.is_empty() {
            return Self::constant(sizes == all);
        }
        Self::Size(sizes)
    }

    pub(super) fn each(rule: Self) -> Self {
        if rule.always_holds() { rule } else { Self::Each(Box::new(rule)) }
    }

    pub(super) fn component(index: usize, rule: Self) -> Self {
        if rule.always_holds() { rule } else { Self::Component(index, Box::new(rule)) }
    }

    pub(super) fn all(rules: impl IntoIterator<Item = Self>) -> Self {
        let (mut values, mut sizes, mut alphabets) = (Vec::new(), Vec::new(), Vec::new());
        let (mut presence, mut others) = (BTreeMap::new(), Vec::new());
        for rule in rules.into_iter().flat_map(Self::into_conjuncts) {
            if let Some((index, present)) = rule.presence() {
                match presence.insert(index, present) {
                    Some(earlier) if earlier == present => continue,
                    Some(_) => return Self::NEVER,
                    None => {}
                }
            }
            match rule {
                Self::Integer(set) => values.push(set),
                Self::Size(set) => sizes.push(set),
                Self::Alphabet(set) => alphabets.push(set),
                other => others.push(other),
            }
        }
        let merged = |sets: &[Ranges]| (!sets.is_empty()).then(|| Ranges::intersection(sets));
        let mut rules: Vec<_> = (merged(&values).map(Self::integer).into_iter())
            .chain(merged(&sizes).as_ref().map(Self::size))
            .chain(merged(&alphabets).map(Self::Alphabet))
            .chain(others)
            .collect();
        if rules.iter().any(Self::never_holds) {
            return Self::NEVER;
        }
        rules.dedup();
        <[Self; 1]>::try_from(rules).map_or_else(Self::All, |[only]| only)
    }

    pub(super) fn any(rules: impl IntoIterator<Item = Self>) -> Self {
        let (mut values, mut sizes, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for rule in rules.into_iter().flat_map(Self::into_disjuncts) {
            match rule {
                Self::Integer(set) => values.push(set),
                Self::Size(set) => sizes.push(set),
                other => others.push(other),
            }
        }
        let merged = |sets: &[Ranges]| (!sets.is_empty()).then(|| Ranges::union(sets));
        let mut rules: Vec<_> = (merged(&values).map(Self::integer).into_iter())
            .chain(merged(&sizes).as_ref().map(Self::size))
            .chain(others)
            .collect();
        if rules.iter().any(Self::always_holds) {
            return Self::ALWAYS;
        }
        rules.dedup();
        <[Self; 1]>::try_from(rules).map_or_else(Self::Any, |[only]| only)
    }

    pub(super) fn negated(self) -> Self {
        match self {
            Self::All(rules) => Self::any(rules.into_iter().map(Self::negated)),
            Self::Any(rules) => Self::all(rules.into_iter().map(Self::negated)),
            Self::Not(rule) => *rule,
            Self::Integer(values) => Self::integer(values.complement()),
            Self::Size(sizes) => Self::size(&sizes.complement()),
            Self::Boolean(value) => Self::Boolean(!value),
            other => Self::Not(Box::new(other)),
        }
    }

    pub(super) fn into_conjuncts(self) -> Vec<Self> {
        if let Self::All(rules) = self { rules } else { vec![self] }
    }

    fn into_disjuncts(self) -> Vec<Self> {
        if let Self::Any(rules) = self { rules } else { vec![self] }
    }

    /// The component that this rule requires to be present or absent, if that is all it says.
    fn presence(&self) -> Option<(usize, bool)> {
        match self {
            Self::Present(index) => Some((*index, true)),
            Self::Not(rule) => rule.presence().map(|(index, present)| (index, !present)),
            _ => None,
        }
    }

    pub(crate) fn children(&self) -> &[Self] {
        match self {
            Self::All(rules) | Self::Any(rules) => rules,
            Self::Not(rule)
            | Self::Each(rule)
            | Self::Component(_, rule)
            | Self::Item(_, rule)
            | Self::Count(_, rule) => std::slice::from_ref(rule),
            _ => &[],
        }
    }

    /// How many rules this one is made of.
    pub(super) fn weight(&self) -> usize {
        1 + self.children().iter().map(Self::weight).sum::<usize>()
    }

    pub(super) fn depth(&self) -> usize {
        1 + self.children().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// The integers that a rule on an INTEGER admits.
    pub(crate) fn integers(&self) -> Ranges {
        match self {
            Self::Integer(values) => values.clone(),
            _ if self.never_holds() => Ranges::empty(),
            _ => Ranges::all(),
        }
    }

    /// Sizes outside which the rule cannot hold.
    pub(crate) fn sizes(&self) -> Ranges {
        let parts = || self.children().iter().map(Self::sizes).collect::<Vec<_>>();
        match self {
            Self::Size(sizes) => sizes.clone(),
            Self::All(_) => Ranges::intersection(&parts()).and(&natural_numbers()),
            Self::Any(_) => Ranges::union(&parts()),
            _ => natural_numbers(),
        }
    }

    /// Characters outside which the rule cannot hold.
    pub(crate) fn alphabet(&self) -> Ranges {
        let parts = || self.children().iter().map(Self::alphabet).collect::<Vec<_>>();
        match self {
            Self::Alphabet(alphabet) => alphabet.clone(),
            Self::Text(text) => characters_of(text),
            Self::All(_) => Ranges::intersection(&parts()),
            Self::Any(_) => Ranges::union(&parts()),
            _ => Ranges::all(),
        }
    }
}

pub(super) fn natural_numbers() -> Ranges {
    Bounds::at_least(0).into()
}

pub(super) fn characters_of(text: &str) -> Ranges {
    text.chars().map(u32::from).map(|code| Bounds::between(code, code)).collect()
}

/// A set of values that may have unchecked parts, between a rule that admits too much and one that
/// admits too little. EXCEPT takes away the latter, so no unchecked part rejects a value.
#[derive(Clone, Debug)]
pub(super) struct Estimate {
    pub(super) possible: Rule,
    pub(super) certain: Rule,
}

impl Estimate {
    pub(super) const UNKNOWN: Self = Self { possible: Rule::ALWAYS, certain: Rule::NEVER };

    pub(super) fn exact(rule: Rule) -> Self {
        Self { possible: rule.clone(), certain: rule }
    }

    pub(super) fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let (possible, certain) = Self::unzip(parts);
        Self { possible: Rule::all(possible), certain: Rule::all(certain) }
    }

    pub(super) fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let (possible, certain) = Self::unzip(parts);
        Self { possible: Rule::any(possible), certain: Rule::any(certain) }
    }

    fn unzip(parts: impl IntoIterator<Item = Self>) -> (Vec<Rule>, Vec<Rule>) {
        parts.into_iter().map(|part| (part.possible, part.certain)).unzip()
    }

    pub(super) fn negated(self) -> Self {
        Self { possible: self.certain.negated(), certain: self.possible.negated() }
    }

    /// Applies a change under which a larger set gives a larger set.
    pub(super) fn map(self, change: impl Fn(Rule) -> Rule) -> Self {
        Self { possible: change(self.possible), certain: change(self.certain) }
    }
}
