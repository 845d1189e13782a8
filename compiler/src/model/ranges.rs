//! Sets of integers: values, sizes and characters.

use std::sync::Arc;

use asn1c_rs_runtime::Integer;

use super::Bounds;

/// A set of integers, as sorted ranges that neither overlap nor touch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ranges(Arc<[Bounds]>);

impl Bounds {
    /// `min..max`
    pub(crate) fn between(min: impl Into<Integer>, max: impl Into<Integer>) -> Self {
        Self { min: Some(min.into()), max: Some(max.into()) }
    }

    /// `min..MAX`
    pub(crate) fn at_least(min: impl Into<Integer>) -> Self {
        Self { min: Some(min.into()), max: None }
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!((&self.min, &self.max), (Some(min), Some(max)) if min > max)
    }

    pub(crate) fn contains(&self, number: &Integer) -> bool {
        self.min.as_ref().is_none_or(|min| min <= number) && !self.lies_below(number)
    }

    fn lies_below(&self, number: &Integer) -> bool {
        self.max.as_ref().is_some_and(|max| max < number)
    }
}

/// `number + by`
pub(crate) fn offset(number: &Integer, by: i64) -> Integer {
    number + &Integer::from(by)
}

impl Ranges {
    pub(crate) fn all() -> Self {
        Bounds::default().into()
    }

    pub(crate) fn empty() -> Self {
        Self(Arc::new([]))
    }

    pub(crate) fn only(number: impl Into<Integer>) -> Self {
        let number = number.into();
        Bounds::between(number.clone(), number).into()
    }

    pub(crate) fn of_characters(ranges: &[(u32, u32)]) -> Self {
        ranges.iter().map(|&(first, last)| Bounds::between(first, last)).collect()
    }

    pub(crate) fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        sets.into_iter().flat_map(Self::parts).cloned().collect()
    }

    pub(crate) fn intersection<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        sets.into_iter().flat_map(Self::gaps).collect::<Self>().complement()
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        Self::intersection([self, other])
    }

    pub(crate) fn complement(&self) -> Self {
        Self(self.gaps().into())
    }

    fn gaps(&self) -> Vec<Bounds> {
        let mut gaps = Vec::new();
        let mut min = None;
        for part in self.parts() {
            if let Some(next) = &part.min {
                gaps.push(Bounds { min: min.take(), max: Some(offset(next, -1)) });
            }
            let Some(max) = &part.max else { return gaps };
            min = Some(offset(max, 1));
        }
        gaps.push(Bounds { min, max: None });
        gaps
    }

    pub(crate) fn parts(&self) -> &[Bounds] {
        &self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn is_all(&self) -> bool {
        matches!(self.parts(), [Bounds { min: None, max: None }])
    }

    pub(crate) fn includes(&self, other: &Self) -> bool {
        self.and(other) == *other
    }

    pub(crate) fn contains(&self, number: &Integer) -> bool {
        let place = self.0.partition_point(|part| part.lies_below(number));
        self.0.get(place).is_some_and(|part| part.contains(number))
    }

    /// The least range that holds the set, unless the set is empty.
    pub(crate) fn hull(&self) -> Option<Bounds> {
        Some(Bounds { min: self.0.first()?.min.clone(), max: self.0.last()?.max.clone() })
    }

    /// The members that are character codes.
    pub(crate) fn characters(&self) -> Vec<(u32, u32)> {
        let code = |end: &Option<Integer>| u32::try_from(end.as_ref()?.to_i64()?).ok();
        let codes = self.and(&Bounds::between(0, u32::MAX).into());
        codes.parts().iter().filter_map(|part| code(&part.min).zip(code(&part.max))).collect()
    }
}

impl From<Bounds> for Ranges {
    fn from(bounds: Bounds) -> Self {
        if bounds.is_empty() { Self::empty() } else { Self(Arc::new([bounds])) }
    }
}

impl FromIterator<Bounds> for Ranges {
    fn from_iter<I: IntoIterator<Item = Bounds>>(parts: I) -> Self {
        let mut parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        parts.sort_by(|a, b| a.min.cmp(&b.min));
        parts.dedup_by(|next, kept| {
            let apart = next.min.as_ref().is_some_and(|min| kept.lies_below(&offset(min, -1)));
            if !apart {
                kept.max = kept.max.take().zip(next.max.take()).map(|(a, b)| a.max(b));
            }
            !apart
        });
        Self(parts.into())
    }
}
