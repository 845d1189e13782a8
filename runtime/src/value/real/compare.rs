//! The numeric order of REAL values, for constraints.

use core::cmp::Ordering;

use super::{Form, Real, magnitude_of};
use crate::value::natural::Binary;

impl Real {
    /// Compares as numbers, exactly and whatever the bases. The zeros are equal, and NOT-A-NUMBER
    /// has no order.
    #[doc(hidden)]
    pub fn numeric_cmp(&self, other: &Self) -> Option<Ordering> {
        let by_class = self.class()?.cmp(&other.class()?);
        Some(by_class.then_with(|| {
            let by_size = cmp_magnitudes(&self.0, &other.0);
            if self.is_negative() { by_size.reverse() } else { by_size }
        }))
    }

    /// The base and exponent of [`Self::parts`], without the cost of the mantissa.
    pub(crate) fn scale(&self) -> Option<(u8, i64)> {
        match self.0 {
            Form::Binary { exponent, .. } => Some((2, exponent)),
            Form::Decimal { exponent, .. } => Some((10, exponent)),
            _ => None,
        }
    }

    /// From -2 for minus infinity to 2 for plus infinity.
    fn class(&self) -> Option<i8> {
        let size = match self.0 {
            Form::NotANumber => return None,
            Form::Zero | Form::MinusZero => 0,
            Form::Binary { .. } | Form::Decimal { .. } => 1,
            Form::Infinity | Form::MinusInfinity => 2,
        };
        Some(if self.is_negative() { -size } else { size })
    }
}

/// Compares the absolute values of two numbers of one class.
fn cmp_magnitudes(left: &Form, right: &Form) -> Ordering {
    match (left, right) {
        (
            Form::Decimal { digits: left, exponent: left_exponent, .. },
            Form::Decimal { digits: right, exponent: right_exponent, .. },
        ) => {
            let top = |digits: &[u8], exponent: i64| digits.len() as i128 + i128::from(exponent);
            let by_top =
                top(left.as_bytes(), *left_exponent).cmp(&top(right.as_bytes(), *right_exponent));
            by_top.then_with(|| left.cmp(right))
        }
        (Form::Binary { mantissa, exponent }, _) => {
            let left = Scaled::new(mantissa.magnitude(), *exponent);
            match right {
                Form::Binary { mantissa, exponent } => {
                    left.compare(&Scaled::new(mantissa.magnitude(), *exponent))
                }
                Form::Decimal { digits, exponent, .. } => {
                    let (right, fives) = (Scaled::new(magnitude_of(digits), *exponent), *exponent);
                    if fives < 0 {
                        cmp_with_fives(&left, fives.unsigned_abs(), &right)
                    } else {
                        cmp_with_fives(&right, fives.unsigned_abs(), &left).reverse()
                    }
                }
                _ => Ordering::Equal,
            }
        }
        (Form::Decimal { .. }, Form::Binary { .. }) => cmp_magnitudes(right, left).reverse(),
        _ => Ordering::Equal,
    }
}

/// Compares `left` × 5<sup>`fives`</sup> with `right`.
///
/// The power may be too large to hold, so it is bracketed ever more closely until both bounds give
/// one answer. The sides are equal only if the power divides `right`, and then it is small enough
/// for the bounds to meet.
fn cmp_with_fives(left: &Scaled, fives: u64, right: &Scaled) -> Ordering {
    let mut precision = 128;
    loop {
        let [low, high] = [0, 1]
            .map(|round_up| left.mul(&power_of_five(fives, precision, round_up)).compare(right));
        if low == high {
            return low;
        }
        precision *= 2;
    }
}

/// A bound of 5<sup>`exponent`</sup> that has `precision` bits: `round_up` is added wherever bits
/// are dropped.
fn power_of_five(exponent: u64, precision: u64, round_up: u64) -> Scaled {
    let five = Scaled::new(Binary::new(5), 0);
    let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
    bits.fold(Scaled::new(Binary::new(1), 0), |power, bit| {
        let square = power.mul(&power);
        let mut power = if exponent >> bit & 1 == 1 { square.mul(&five) } else { square };
        let excess = power.bits.bit_length().saturating_sub(precision);
        if excess > 0 {
            power.bits = power.bits.shr(excess);
            power.bits.add(&Binary::new(round_up));
            power.exponent += i128::from(excess);
        }
        power
    })
}

/// A positive number: `bits` × 2<sup>`exponent`</sup>.
struct Scaled {
    bits: Binary,
    exponent: i128,
}

impl Scaled {
    fn new(bits: Binary, exponent: i64) -> Self {
        Self { bits, exponent: exponent.into() }
    }

    fn mul(&self, other: &Self) -> Self {
        Self { bits: self.bits.mul(&other.bits), exponent: self.exponent + other.exponent }
    }

    fn compare(&self, other: &Self) -> Ordering {
        let (length, other_length) = (self.bits.bit_length(), other.bits.bit_length());
        let Some(excess) = length.checked_sub(other_length) else {
            return other.compare(self).reverse();
        };
        (self.exponent + i128::from(excess))
            .cmp(&other.exponent)
            .then_with(|| self.bits.shr(excess).cmp(&other.bits))
            .then_with(|| (self.bits.trailing_zeros() < excess).cmp(&false))
    }
}
