//! Constraints on REAL.

use core::cmp::Ordering;

use crate::{Integer, Real};

/// Whether `real` meets the constraints of `ty`.
#[cfg(feature = "jer")]
pub(crate) fn admits_real(ty: crate::descriptor::Ty, real: &Real) -> bool {
    use super::logic::{Candidate, Mode};
    use super::subject::{Simple, Subject};
    let mut candidate = Simple { ty, domain: &super::Domain::REAL, subject: Subject::Real(real) };
    ty.constraints.rule.is_none_or(|rule| candidate.satisfies(rule, Mode::Required).is_ok())
}

/// The order of value ranges (X.680 51.4): numeric whatever the bases, with minus zero below zero
/// and NOT-A-NUMBER above all.
pub fn compare_reals(left: &Real, right: &Real) -> Ordering {
    let rank = |real: &Real| i8::from(*real == Real::NAN) - i8::from(*real == Real::MINUS_ZERO);
    left.numeric_cmp(right).unwrap_or(Ordering::Equal).then_with(|| rank(left).cmp(&rank(right)))
}

/// Whether `real` is a special value, or can be written in `base` with a mantissa and an exponent
/// between these ends.
pub fn has_real_parts(
    real: &Real,
    base: u8,
    mantissa: [Option<Integer>; 2],
    exponent: [Option<Integer>; 2],
) -> bool {
    let [min, max] = &mantissa;
    let zero = Integer::from_i64(0);
    let Some((own_base, own_exponent)) = real.scale() else {
        return *real != Real::ZERO
            || min.iter().all(|min| *min <= zero) && max.iter().all(|max| *max >= zero);
    };
    if own_base != base {
        return false;
    }
    let saturated =
        |end: Integer| end.to_i64().unwrap_or(if end.is_negative() { i64::MIN } else { i64::MAX });
    let [least, greatest] = exponent.map(|end| end.map(saturated));
    // How the mantissa that goes with `exponent` compares with `end`.
    let compare = |end: &Integer, exponent| {
        let scale = if base == 2 { Real::binary } else { Real::decimal };
        real.numeric_cmp(&scale(end.clone(), exponent).ok()?)
    };
    // Each step down in the exponent takes the mantissa further from zero: up to the near end of
    // its range, within as many steps as that has bits, but not past the far end.
    let (near, far, outwards) = match compare_reals(real, &Real::ZERO) {
        Ordering::Less => (max, min, Ordering::Less),
        _ => (min, max, Ordering::Greater),
    };
    let near = near.as_ref().filter(|&near| near.cmp(&zero) == outwards);
    let exponents = least.unwrap_or(i64::MIN)..=own_exponent.min(greatest.unwrap_or(i64::MAX));
    let reaches = |&exponent: &i64| {
        near.is_none_or(|near| compare(near, exponent) != Some(outwards.reverse()))
    };
    let first = exponents.rev().find(reaches);
    first.is_some_and(|exponent| far.iter().all(|far| compare(far, exponent) != Some(outwards)))
}
