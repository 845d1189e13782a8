//! The effective constraints that encodings depend on (X.691 10.3 and annex B, X.696 8.2).
//!
//! Both standards project a constraint on each dimension apart, ignore EXCEPT, and take a part
//! that they do not see as admitting everything.

use std::collections::BTreeMap;

use asn1c_rs_runtime::__private::RealForm;
use asn1c_rs_runtime::__private::iso8601::Property;
use asn1c_rs_runtime::Integer;

use crate::model::{Bounds, Ranges};

/// Something of a value that an encoding can take advantage of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Dimension {
    /// The value of an INTEGER, or the size of a string or list.
    Number,
    Alphabet,
    Mantissa,
    Base,
    Exponent,
    /// The setting of a time's property, as a number.
    Setting(Property),
    /// The index of the alternative of an `identification`.
    Alternative,
    /// The component at this index of its `syntaxes`, as a number.
    Syntax(usize),
}

/// The effective constraint in one dimension.
#[derive(Clone, Debug)]
pub(super) struct Effective {
    pub(super) root: Ranges,
    /// What is left if extensible parts are invisible, as they are to OER and in alphabets.
    pub(super) firm: Ranges,
    pub(super) extensible: bool,
}

/// The effective constraint in each dimension that has one.
#[derive(Clone, Debug, Default)]
pub(super) struct Visible(BTreeMap<Dimension, Effective>);

impl Visible {
    pub(super) fn new(sets: impl IntoIterator<Item = (Dimension, Ranges)>) -> Self {
        let effective = |set: Ranges| Effective { root: set.clone(), firm: set, extensible: false };
        Self(sets.into_iter().map(|(dimension, set)| (dimension, effective(set))).collect())
    }

    pub(super) fn cost(&self) -> usize {
        self.0.values().map(|it| it.root.cost() + it.firm.cost()).sum()
    }

    pub(super) fn get(&self, dimension: Dimension) -> Option<&Effective> {
        self.0.get(&dimension)
    }

    /// The one value that no version can depart from in `dimension`.
    pub(super) fn sole(&self, dimension: Dimension) -> Option<Integer> {
        let Bounds { min, max } = self.get(dimension)?.firm.hull()?;
        min.filter(|min| max.as_ref() == Some(min))
    }

    /// The constraint on a number, as one on `dimension` of the value that has the number.
    pub(super) fn moved_to(mut self, dimension: Dimension) -> Self {
        Self(self.0.remove(&Dimension::Number).map(|it| (dimension, it)).into_iter().collect())
    }

    pub(super) fn extended(mut self) -> Self {
        for effective in self.0.values_mut() {
            (effective.firm, effective.extensible) = (Ranges::all(), true);
        }
        self
    }

    pub(super) fn inextensible(&self) -> Self {
        Self::new(self.0.iter().map(|(&dimension, it)| (dimension, it.root.clone())))
    }

    /// As a contained subtype: an extensible alphabet stays invisible (X.691 10.3.20 note 2).
    pub(super) fn contained(&self) -> Self {
        Self::new(self.0.iter().map(|(&dimension, it)| match dimension {
            Dimension::Alphabet => (dimension, it.firm.clone()),
            _ => (dimension, it.root.clone()),
        }))
    }

    /// Visible in `dimension`, if only as admitting everything. An extension marker can tell.
    pub(super) fn spanning(self, dimension: Dimension) -> Self {
        Self::intersection(&[self, Self::new([(dimension, Ranges::all())])])
    }

    pub(super) fn is_invisible(&self) -> bool {
        self.0.is_empty()
    }

    /// A dimension that one part leaves free is free in the union. Among visible parts, a size that
    /// is free can still be extensible (X.691 B.3, A15).
    pub(super) fn union(parts: &[Self]) -> Self {
        let union = |parts: &[Self]| Self::combine(parts, parts.len(), |sets| Ranges::union(sets));
        let sized = parts.iter().filter(|part| part.get(Dimension::Number).is_some()).count();
        if sized == 0 || sized == parts.len() || parts.iter().any(Self::is_invisible) {
            return union(parts);
        }
        union(&parts.iter().map(|it| it.clone().spanning(Dimension::Number)).collect::<Vec<_>>())
    }

    pub(super) fn intersection(parts: &[Self]) -> Self {
        Self::combine(parts, 1, |sets| Ranges::intersection(sets))
    }

    /// Merges each dimension that at least `quorum` parts constrain.
    fn combine(parts: &[Self], quorum: usize, merge: fn(Vec<&Ranges>) -> Ranges) -> Self {
        let mut dimensions = BTreeMap::<_, Vec<_>>::new();
        for (&dimension, effective) in parts.iter().flat_map(|part| &part.0) {
            dimensions.entry(dimension).or_default().push(effective);
        }
        dimensions.retain(|_, parts| parts.len() >= quorum);
        let merged = |parts: Vec<&Effective>| Effective {
            root: merge(parts.iter().map(|part| &part.root).collect()),
            firm: merge(parts.iter().map(|part| &part.firm).collect()),
            extensible: parts.iter().any(|part| part.extensible),
        };
        Self(dimensions.into_iter().map(|(dimension, parts)| (dimension, merged(parts))).collect())
    }

    /// X.696 12.2 and 12.3.
    pub(super) fn real_form(&self) -> RealForm {
        let within = |dimension, min: i64, max: i64| {
            let limits = Ranges::from(Bounds::between(min, max));
            self.get(dimension).is_some_and(|it| !it.firm.is_empty() && limits.includes(&it.firm))
        };
        let has_bits = |bits: u32| within(Dimension::Mantissa, 1 - (1 << bits), (1 << bits) - 1);
        let fits = |bits, min, max| has_bits(bits) && within(Dimension::Exponent, min, max);
        match (within(Dimension::Base, 2, 2), within(Dimension::Base, 10, 10)) {
            (true, _) if fits(24, -149, 104) => RealForm::Binary32,
            (true, _) if fits(53, -1074, 971) => RealForm::Binary64,
            (true, _) if has_bits(53) => RealForm::Binary53,
            (true, _) => RealForm::Binary,
            (_, true) => RealForm::Decimal,
            _ => RealForm::Any,
        }
    }
}
