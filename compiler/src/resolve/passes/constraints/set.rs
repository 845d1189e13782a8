//! Sets of values with their extensibility (X.680 50, 52 and annex I.4).

use super::algebra::Estimate;
use super::visible::Visible;
use crate::model::Rule;

/// The values of a type or of a constraint.
#[derive(Clone, Debug)]
pub(super) struct Set {
    pub(super) root: Estimate,
    /// What this version or a later one may hold.
    pub(super) permitted: Rule,
    pub(super) visible: Visible,
}

impl Set {
    pub(super) fn new(root: Estimate) -> Self {
        Self { permitted: root.possible.clone(), root, visible: Visible::default() }
    }

    pub(super) fn exact(rule: Rule) -> Self {
        Self::new(Estimate::exact(rule))
    }

    pub(super) fn everything() -> Self {
        Self::exact(Rule::ALWAYS)
    }

    pub(super) fn unchecked() -> Self {
        Self::new(Estimate::UNKNOWN)
    }

    pub(super) fn seen_as(self, visible: Visible) -> Self {
        Self { visible, ..self }
    }

    pub(super) fn union(parts: Vec<Self>) -> Self {
        let (roots, permitted, visible) = Self::unzip(parts);
        Self {
            root: Estimate::any(roots),
            permitted: Rule::any(permitted),
            visible: Visible::union(&visible),
        }
    }

    pub(super) fn intersection(parts: Vec<Self>) -> Self {
        let (roots, permitted, visible) = Self::unzip(parts);
        Self {
            root: Estimate::all(roots),
            permitted: Rule::all(permitted),
            visible: Visible::intersection(&visible),
        }
    }

    fn unzip(parts: Vec<Self>) -> (Vec<Estimate>, Vec<Rule>, Vec<Visible>) {
        parts.into_iter().map(|part| (part.root, part.permitted, part.visible)).collect()
    }

    pub(super) fn except(self, excluded: Self) -> Self {
        let rest = excluded.root.negated();
        Self {
            permitted: Rule::all([self.permitted, rest.possible.clone()]),
            root: Estimate::all([self.root, rest]),
            visible: self.visible,
        }
    }

    /// With an extension marker: a later version may add any value of the parent.
    pub(super) fn extended(self) -> Self {
        Self { root: self.root, permitted: Rule::ALWAYS, visible: self.visible.extended() }
    }

    /// The root alone, which is all that a further constraint starts from.
    pub(super) fn inextensible(&self) -> Self {
        Self::new(self.root.clone()).seen_as(self.visible.inextensible())
    }

    /// The root alone, as a contained subtype.
    pub(super) fn contained(&self) -> Self {
        Self::new(self.root.clone()).seen_as(self.visible.contained())
    }

    /// Applies a change under which a larger set gives a larger set.
    pub(super) fn map(self, change: impl Fn(Rule) -> Rule) -> Self {
        Self { permitted: change(self.permitted), root: self.root.map(change), ..self }
    }

    /// As a constraint on a component, whose extensibility is not that of the enclosing type.
    pub(super) fn into_inner(self) -> Estimate {
        Estimate { possible: self.permitted, certain: self.root.certain }
    }

    /// What it costs to combine this set with another.
    pub(super) fn cost(&self) -> usize {
        self.rules().into_iter().map(Rule::cost).sum::<usize>() + self.visible.cost()
    }

    pub(super) fn rules(&self) -> [&Rule; 3] {
        [&self.root.possible, &self.root.certain, &self.permitted]
    }
}
