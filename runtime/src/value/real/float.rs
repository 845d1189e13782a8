//! Conversions between REAL and IEEE 754 numbers.

use alloc::format;
use core::str::FromStr;

use super::{Form, Real};
use crate::value::Integer;
use crate::value::natural::Binary;

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// The weight of the last bit of a subnormal `f64` is two to this power.
const MIN_EXPONENT: i64 = -1074;

/// No point halfway between two `f64` values has this many significant digits.
const DECISIVE_DIGITS: usize = 800;

impl Real {
    /// The nearest `f64`, with ties to even. A number beyond its range becomes an infinity.
    pub fn to_f64(&self) -> f64 {
        let magnitude = match &self.0 {
            Form::Zero | Form::MinusZero => 0.0,
            Form::Infinity | Form::MinusInfinity => f64::INFINITY,
            Form::NotANumber => f64::NAN,
            Form::Binary { mantissa, exponent } => round_binary(&mantissa.magnitude(), *exponent),
            Form::Decimal { digits, exponent, .. } => {
                round_decimal(digits.as_str(), *exponent).unwrap_or(f64::NAN)
            }
        };
        if self.is_negative() { -magnitude } else { magnitude }
    }

    /// The nearest `f32`, unless the number is in base 2 and no `f64` holds it.
    pub(super) fn to_f32(&self) -> f32 {
        // Going by way of an `f64` would round a decimal twice.
        let Form::Decimal { negative, digits, exponent } = &self.0 else {
            return self.to_f64() as f32;
        };
        let magnitude = round_decimal(digits.as_str(), *exponent).unwrap_or(f32::NAN);
        if *negative { -magnitude } else { magnitude }
    }
}

fn round_binary(odd: &Binary, exponent: i64) -> f64 {
    let exponent = i128::from(exponent);
    let top = exponent + i128::from(odd.bit_length());
    if top > f64::MAX_EXP.into() {
        return f64::INFINITY;
    }
    let last_place = (top - i128::from(f64::MANTISSA_DIGITS)).max(MIN_EXPONENT.into());
    let significand = match u64::try_from(last_place - exponent) {
        Ok(dropped @ 1..) => {
            let with_half = odd.shr(dropped - 1).low_u64();
            // The number is odd, so it lies exactly halfway only if a single bit is dropped.
            let rounds_up = with_half & 1 == 1 && (dropped > 1 || with_half & 2 != 0);
            (with_half >> 1) + u64::from(rounds_up)
        }
        _ => odd.low_u64() << (exponent - last_place),
    };
    // The leading bit, and any carry from rounding, add to the exponent field.
    let field = (last_place - i128::from(MIN_EXPONENT)) as u64;
    f64::from_bits((field << FRACTION_BITS) + significand)
}

fn round_decimal<F: FromStr>(digits: &str, exponent: i64) -> Option<F> {
    let top = (i128::from(exponent) + digits.len() as i128).clamp(-1000, 1000);
    let (head, tail) = digits.split_at_checked(DECISIVE_DIGITS).unwrap_or((digits, ""));
    let sticky = if tail.is_empty() { "" } else { "1" };
    format!("0.{head}{sticky}e{top}").parse().ok()
}

/// The same number, in base 2.
impl From<f64> for Real {
    fn from(value: f64) -> Self {
        let negative = value.is_sign_negative();
        if value.is_nan() {
            return Self::NAN;
        } else if value.is_infinite() {
            return if negative { Self::NEG_INFINITY } else { Self::INFINITY };
        } else if value == 0.0 {
            return Self::zero(negative);
        }
        let bits = value.abs().to_bits() as i64;
        let scale = ((bits >> FRACTION_BITS) - 1).max(0);
        let significand = bits - (scale << FRACTION_BITS);
        let zeros = significand.trailing_zeros();
        let odd = significand >> zeros;
        let mantissa = Integer::from_i64(if negative { -odd } else { odd });
        Self(Form::Binary { mantissa, exponent: MIN_EXPONENT + scale + i64::from(zeros) })
    }
}

/// The same number, in base 2.
impl From<f32> for Real {
    fn from(value: f32) -> Self {
        f64::from(value).into()
    }
}
