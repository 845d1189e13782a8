//! One way to satisfy some rules: each union is narrowed to a branch. What cannot be said here is
//! left out, for the real checks to catch.

use super::random::Random;
use crate::model::{Bounds, Ranges, Rule};

/// A rule that must hold, or that must not.
#[derive(Clone, Copy)]
pub(super) struct Demand<'a> {
    pub(super) rule: &'a Rule,
    pub(super) holds: bool,
}

impl<'a> Demand<'a> {
    pub(super) fn that(rule: &'a Rule) -> Self {
        Self { rule, holds: true }
    }
}

/// What is wanted of one value.
#[derive(Default)]
pub(super) struct Demands<'a> {
    numbers: Vec<Ranges>,
    pub(super) alphabets: Vec<&'a Ranges>,
    /// The other rules that must hold, none of them a union, an intersection or an exclusion.
    pub(super) rules: Vec<&'a Rule>,
    presence: Vec<(usize, bool)>,
    components: Vec<(usize, Demand<'a>)>,
}

impl<'a> Demands<'a> {
    pub(super) fn add(&mut self, Demand { rule, holds }: Demand<'a>, random: &mut Random) {
        let part = |rule| Demand { rule, holds };
        match (rule, holds) {
            (Rule::All(rules), true) | (Rule::Any(rules), false) => {
                rules.iter().for_each(|rule| self.add(part(rule), random));
            }
            (Rule::Any(rules), true) | (Rule::All(rules), false) => {
                if let Some(rule) = random.pick(rules) {
                    self.add(part(rule), random);
                }
            }
            (Rule::Not(rule), _) => self.add(Demand { rule, holds: !holds }, random),
            (Rule::Integer(set) | Rule::Size(set), true) => self.numbers.push(set.clone()),
            (Rule::Integer(set) | Rule::Size(set), false) => self.numbers.push(set.complement()),
            (Rule::Alphabet(set), true) => self.alphabets.push(set),
            (Rule::Present(index), _) => self.presence.push((*index, holds)),
            (Rule::Component(index, rule), _) => {
                self.presence.extend((!holds).then_some((*index, true)));
                self.components.push((*index, part(rule)));
            }
            (_, true) => self.rules.push(rule),
            (_, false) => {}
        }
    }

    /// Wants the integer or the size to be within `bounds`.
    pub(super) fn bound(&mut self, bounds: Bounds) {
        self.numbers.push(bounds.into());
    }

    /// The integers or sizes that are left.
    pub(super) fn numbers(&self) -> Ranges {
        match self.numbers.as_slice() {
            [only] => only.clone(),
            several => Ranges::intersection(several),
        }
    }

    /// Whether the component at `index` must be present, or must be absent.
    pub(super) fn presence(&self, index: usize) -> Option<bool> {
        self.presence.iter().find(|(other, _)| *other == index).map(|&(_, present)| present)
    }

    pub(super) fn of_component(&self, index: usize) -> Vec<Demand<'a>> {
        self.components.iter().filter(|(other, _)| *other == index).map(|&(_, it)| it).collect()
    }
}
