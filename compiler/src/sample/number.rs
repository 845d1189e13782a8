//! Integers, sizes and reals.

use asn1c_rs_runtime::__private::{Comparison, RealForm};
use asn1c_rs_runtime::{Integer, Real};

use super::Draw;
use super::demands::Demands;
use crate::model::{Bounds, Keyword, NamedNumber, Ranges, Rule, TypeId, offset};

/// The sizes around which a length takes another octet.
const LONG_SIZES: [usize; 4] = [127, 128, 255, 256];
/// The sizes around which CER and PER cut a value into fragments.
const HUGE_SIZES: [usize; 8] = [1000, 1001, 16383, 16384, 16385, 65535, 65536, 65537];

impl Draw<'_, '_> {
    pub(super) fn integer(
        &mut self,
        id: TypeId,
        names: &[NamedNumber],
        demands: &Demands,
    ) -> Option<Integer> {
        let numbers = self.near_root(id, demands);
        match self.random.pick(names) {
            Some(named) if self.random.one_in(2) && numbers.contains(&named.number) => {
                Some(named.number.clone())
            }
            _ => self.member(&numbers),
        }
    }

    /// What `demands` leave of an extensible root or, now and then, of its two neighbours.
    fn near_root(&mut self, id: TypeId, demands: &Demands) -> Ranges {
        let (constraints, numbers) = (&self.schema[id].constraints, demands.numbers());
        if !constraints.per_extensible {
            return numbers;
        }
        let root = &constraints.per;
        let wanted = if self.random.one_in(6) && !self.is_frugal() {
            let ends = [(&root.min, -1), (&root.max, 1)].into_iter();
            let outside = ends.filter_map(|(end, step)| Some(offset(end.as_ref()?, step)));
            outside.map(|it| Bounds::between(it.clone(), it)).collect()
        } else {
            Ranges::from(root.clone())
        };
        Some(numbers.and(&wanted)).filter(|it| !it.is_empty()).unwrap_or(numbers)
    }

    pub(super) fn member(&mut self, numbers: &Ranges) -> Option<Integer> {
        let part = self.random.pick(numbers.parts())?;
        let (magnitude, step) = (self.magnitude(), self.random.below(2) as i64);
        let candidate = match (self.random.below(8), &part.min, &part.max) {
            (0, Some(min), _) => offset(min, step),
            (1, _, Some(max)) => offset(max, -step),
            // PER counts from the lower bound.
            (2, Some(min), _) => min + &magnitude,
            (3 | 4, ..) => -&magnitude,
            _ => magnitude.clone(),
        };
        if part.contains(&candidate) {
            return Some(candidate);
        }
        Some(match (&part.min, &part.max) {
            (Some(min), Some(max)) => {
                let span = (max - min).to_i128().unwrap_or(i128::MAX).unsigned_abs();
                min + &Integer::from(u128::from(self.random.next()) % (span + 1))
            }
            (Some(min), None) => min + &magnitude,
            (None, Some(max)) => max - &magnitude,
            (None, None) => candidate,
        })
    }

    /// A natural number: small, or beside a power of two, or of any length.
    pub(super) fn magnitude(&mut self) -> Integer {
        match self.random.below(8) {
            0..3 => Integer::from(self.random.below(20) as u64),
            3..6 => {
                let bits =
                    self.random.among([7, 7, 8, 8, 14, 15, 16, 24, 31, 32, 63, 64, 127, 128]);
                let mut octets = vec![0; bits / 8 + 1];
                octets[0] = 1 << (bits % 8);
                offset(&Integer::from_unsigned_bytes_be(&octets), self.random.among([-1, 0, 1]))
            }
            _ => {
                let count = self.random.among([1, 2, 2, 3, 4, 8, 20]);
                Integer::from_unsigned_bytes_be(&self.random.octets(count))
            }
        }
    }

    /// The size of a string.
    pub(super) fn size(&mut self, id: TypeId, demands: &Demands) -> Option<usize> {
        let most = if self.is_frugal() { 4 } else { self.ceiling(16, 12, true) };
        self.size_up_to(most, id, demands)
    }

    /// The number of items in a list.
    pub(super) fn count(&mut self, id: TypeId, item: TypeId, demands: &Demands) -> Option<usize> {
        let most = match self.sampler.heights.of(item) {
            _ if self.is_frugal() => 0,
            0 => self.ceiling(4, 40, self.path.len() == 1),
            1 => self.ceiling(3, 100, false),
            _ => 3,
        };
        self.size_up_to(most, id, demands)
    }

    /// `usual`, but once in `rarity` a long size, and more rarely a huge one.
    fn ceiling(&mut self, usual: usize, rarity: usize, may_be_huge: bool) -> usize {
        if !self.random.one_in(rarity) {
            usual
        } else if may_be_huge && !self.has_huge_part && self.random.one_in(20) {
            self.has_huge_part = true;
            self.random.among(HUGE_SIZES)
        } else {
            self.random.among(LONG_SIZES)
        }
    }

    /// A size that passes `most` only if the constraints leave no other.
    fn size_up_to(&mut self, most: usize, id: TypeId, demands: &Demands) -> Option<usize> {
        let end = |end: &Option<Integer>, open| match end {
            Some(end) if end.is_negative() => 0,
            Some(end) => end.to_i64().and_then(|it| it.try_into().ok()).unwrap_or(usize::MAX),
            None => open,
        };
        let sizes = self.near_root(id, demands);
        let natural =
            sizes.parts().iter().filter(|it| !it.max.as_ref().is_some_and(Integer::is_negative));
        let parts: Vec<_> = natural.map(|it| (end(&it.min, 0), end(&it.max, usize::MAX))).collect();
        let reach = if self.is_frugal() { most } else { most.max(LONG_SIZES[3]) };
        let reachable = parts.partition_point(|&(min, _)| min <= reach).max(1);
        let &(min, max) = self.random.pick(parts.get(..reachable)?)?;
        let size = if most >= LONG_SIZES[0] {
            most.clamp(min, max)
        } else {
            self.random.between(min, max.min(min.saturating_add(most)))
        };
        // A size that is out of reach costs nothing, so that there is fuel for another choice.
        self.fuel = self.fuel.checked_sub(size)?;
        Some(size)
    }

    pub(super) fn real(&mut self, id: TypeId, demands: &Demands) -> Option<Real> {
        let (mut parts, mut ends) = (None, Vec::new());
        for rule in &demands.rules {
            match rule {
                Rule::Real(Comparison::Equal, only) => return Some(only.clone()),
                Rule::Real(_, end) => ends.push(end),
                Rule::RealParts(base, bounds) => parts = Some((*base, &**bounds)),
                _ => {}
            }
        }
        let node = &self.schema[id];
        let base = match (parts, node.constraints.real) {
            (Some((base, _)), _) => base,
            (
                _,
                RealForm::Binary | RealForm::Binary32 | RealForm::Binary53 | RealForm::Binary64,
            ) => 2,
            // XML has no base, and is read in base 10.
            (_, RealForm::Any) if !self.is_xml() && !node.xer.has(Keyword::Decimal) => {
                self.random.among([2, 10])
            }
            _ => 10,
        };
        let make = if base == 2 { Real::binary } else { Real::decimal };
        if let Some(end) = self.random.pick(&ends).filter(|_| !self.random.one_in(3)) {
            // The end itself or a neighbour, which the checks refuse if it is on the wrong side.
            let Some((mantissa, own_base, exponent)) = end.parts() else {
                return Some((*end).clone());
            };
            let make = if own_base == 2 { Real::binary } else { Real::decimal };
            let twice = &mantissa + &mantissa;
            let scaled = if own_base == 2 { twice } else { format!("{mantissa}0").parse().ok()? };
            let near =
                make(offset(&scaled, self.random.among([-1, 0, 1])), exponent.checked_sub(1)?);
            return near.ok().filter(|_| own_base == base || !self.is_xml());
        }
        if self.random.one_in(6) {
            let special =
                [Real::ZERO, Real::MINUS_ZERO, Real::INFINITY, Real::NEG_INFINITY, Real::NAN];
            return Some(self.random.among(special));
        }
        let reach = self.random.among([3, 3, 20, 130, 1100]);
        let usual = Ranges::from(Bounds::between(-reach, reach));
        let (mantissas, exponents) = match parts {
            Some((_, [mantissas, exponents])) => {
                let exponents = Ranges::from(exponents.clone());
                let near = Some(exponents.and(&usual)).filter(|it| !it.is_empty());
                (mantissas.clone().into(), near.unwrap_or(exponents))
            }
            None => (Ranges::all(), usual),
        };
        make(self.member(&mantissas)?, self.member(&exponents)?.to_i64()?).ok()
    }
}
