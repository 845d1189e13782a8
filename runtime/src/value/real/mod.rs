//! REAL.

mod compare;
mod contents;
mod float;
mod notation;
mod rounding;

use super::natural::{Binary, Decimal};
use super::{Integer, InvalidValue, Text};

const EXPONENT_RANGE: InvalidValue = InvalidValue::new("exponent of a REAL does not fit 64 bits");

/// A change of base multiplies the digits by the exponent, so it stops at about this many.
const MAX_DIGITS: u64 = 20_000;

/// A REAL, held exactly: a number in base 2 or base 10, or a special value.
///
/// As in X.680 21, the base is part of the value, so `==` tells one half in base 2 from 0.5 in
/// base 10. It also finds [`Real::NAN`] equal to itself.
///
/// ```
/// # use asn1c_rs_runtime::Real;
/// let price: Real = "19.990".parse()?;
/// assert_eq!(price, Real::decimal(1999.into(), -2)?);
/// assert_eq!(price.to_f64(), 19.99);
/// assert_eq!(Real::from(0.75).parts(), Some((3.into(), 2, -2)));
/// # Ok::<(), asn1c_rs_runtime::InvalidValue>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Real(Form);

#[derive(Clone, Default, PartialEq, Eq, Hash)]
enum Form {
    #[default]
    Zero,
    MinusZero,
    Infinity,
    MinusInfinity,
    NotANumber,
    /// The mantissa is odd.
    Binary {
        mantissa: Integer,
        exponent: i64,
    },
    /// The digits neither start nor end with zero.
    Decimal {
        negative: bool,
        digits: Text,
        exponent: i64,
    },
}

impl Real {
    /// Zero.
    pub const ZERO: Self = Self(Form::Zero);
    /// Minus zero.
    pub const MINUS_ZERO: Self = Self(Form::MinusZero);
    /// PLUS-INFINITY.
    pub const INFINITY: Self = Self(Form::Infinity);
    /// MINUS-INFINITY.
    pub const NEG_INFINITY: Self = Self(Form::MinusInfinity);
    /// NOT-A-NUMBER.
    pub const NAN: Self = Self(Form::NotANumber);

    /// `mantissa` × 2<sup>`exponent`</sup>.
    ///
    /// # Errors
    ///
    /// If the exponent overflows when the mantissa is made odd.
    pub fn binary(mantissa: Integer, exponent: i64) -> Result<Self, InvalidValue> {
        Self::from_bits(mantissa.is_negative(), &mantissa.magnitude(), exponent.into())
    }

    /// `mantissa` × 10<sup>`exponent`</sup>.
    ///
    /// # Errors
    ///
    /// If the exponent overflows when the mantissa loses its trailing zeros.
    pub fn decimal(mantissa: Integer, exponent: i64) -> Result<Self, InvalidValue> {
        let digits: Decimal = mantissa.magnitude().convert();
        Self::from_digits(mantissa.is_negative(), &digits.to_digits(), exponent.into())
    }

    /// Takes an odd mantissa, in big-endian two's complement.
    #[doc(hidden)]
    pub const fn binary_from_static(mantissa: &'static [u8], exponent: i64) -> Self {
        Self(Form::Binary { mantissa: Integer::from_static(mantissa), exponent })
    }

    /// Takes digits that neither start nor end with zero.
    #[doc(hidden)]
    pub const fn decimal_from_static(negative: bool, digits: &'static str, exponent: i64) -> Self {
        Self(Form::Decimal { negative, digits: Text::from_static(digits), exponent })
    }

    /// The mantissa, base and exponent of a finite value other than zero. The base does not divide
    /// the mantissa.
    pub fn parts(&self) -> Option<(Integer, u8, i64)> {
        match &self.0 {
            Form::Binary { mantissa, exponent } => Some((mantissa.clone(), 2, *exponent)),
            Form::Decimal { negative, digits, exponent } => {
                Some((Integer::from_magnitude(*negative, &magnitude_of(digits)), 10, *exponent))
            }
            _ => None,
        }
    }

    /// The same number in base 2, if it has such a form and that is of a reasonable size.
    #[doc(hidden)]
    pub fn to_base_2(&self) -> Option<Self> {
        let Form::Decimal { negative, digits, exponent } = &self.0 else {
            return Some(self.clone());
        };
        let power = exponent.unsigned_abs();
        let magnitude = if *exponent >= 0 {
            (power <= MAX_DIGITS).then(|| magnitude_of(digits).mul(&Binary::power(5, power)))?
        } else {
            // Dividing by 5^n is multiplying by 2^n and dropping n zeros. 5^n has over n/2 digits.
            let digits = digits.as_bytes();
            let zeros = usize::try_from(power).ok().filter(|zeros| zeros / 2 <= digits.len())?;
            let scaled = Decimal::from_digits(digits).mul(&Decimal::power(2, power)).to_digits();
            Decimal::from_digits(scaled.strip_suffix(&"0".repeat(zeros))?.as_bytes()).convert()
        };
        Self::from_bits(*negative, &magnitude, (*exponent).into()).ok()
    }

    /// As [`Self::to_base_2`], if the result can be written as text again.
    pub(crate) fn to_printable_base_2(&self) -> Option<Self> {
        self.to_base_2().filter(|exact| exact.to_decimal().is_ok())
    }

    pub(crate) const MAX_DIGITS: u64 = MAX_DIGITS;

    pub(crate) fn exponent_magnitude(&self) -> u64 {
        match self.0 {
            Form::Binary { exponent, .. } | Form::Decimal { exponent, .. } => {
                exponent.unsigned_abs()
            }
            _ => 0,
        }
    }

    /// About how many octets the mantissa takes in binary, if it is beyond `i64`.
    pub(crate) fn mantissa_size(&self) -> usize {
        match &self.0 {
            Form::Binary { mantissa, .. } => mantissa.large_size().unwrap_or(0),
            Form::Decimal { digits, .. } => digits.as_bytes().len().saturating_sub(19) / 5 * 2,
            _ => 0,
        }
    }

    const fn zero(negative: bool) -> Self {
        if negative { Self::MINUS_ZERO } else { Self::ZERO }
    }

    fn is_zero(&self) -> bool {
        matches!(self.0, Form::Zero | Form::MinusZero)
    }

    fn is_negative(&self) -> bool {
        match &self.0 {
            Form::Zero | Form::Infinity | Form::NotANumber => false,
            Form::MinusZero | Form::MinusInfinity => true,
            Form::Binary { mantissa, .. } => mantissa.is_negative(),
            Form::Decimal { negative, .. } => *negative,
        }
    }

    fn from_bits(negative: bool, bits: &Binary, exponent: i128) -> Result<Self, InvalidValue> {
        if bits.bit_length() == 0 {
            return Ok(Self::zero(negative));
        }
        let zeros = bits.trailing_zeros();
        let exponent = i64::try_from(exponent + i128::from(zeros)).map_err(|_| EXPONENT_RANGE)?;
        let mantissa = Integer::from_magnitude(negative, &bits.shr(zeros));
        Ok(Self(Form::Binary { mantissa, exponent }))
    }

    fn from_digits(negative: bool, digits: &str, exponent: i128) -> Result<Self, InvalidValue> {
        let digits = digits.trim_start_matches('0');
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(Self::zero(negative));
        }
        let zeros = (digits.len() - significant.len()) as i128;
        let exponent = i64::try_from(exponent + zeros).map_err(|_| EXPONENT_RANGE)?;
        Ok(Self(Form::Decimal { negative, digits: significant.into(), exponent }))
    }
}

fn magnitude_of(digits: &Text) -> Binary {
    Decimal::from_digits(digits.as_bytes()).convert()
}
