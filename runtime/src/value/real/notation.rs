//! REAL as decimal text.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use super::{Form, MAX_DIGITS, Real};
use crate::value::InvalidValue;
use crate::value::invalid::ensure;
use crate::value::natural::Decimal;
use crate::value::scanner::{Scanner, number};

const MALFORMED: &str = "REAL is not a decimal number with an optional exponent";
const TOO_LONG: &str = "REAL takes more than 20,000 decimal digits";

/// A decimal number that has been read, with the parts that it was written with.
pub(super) struct Numeral {
    pub(super) value: Real,
    pub(super) has_point: bool,
    pub(super) has_exponent: bool,
}

impl Numeral {
    /// Reads `[sign] digits [. digits] [E [sign] digits]`, where a comma may stand for the point
    /// and the digits on one side of it may be missing.
    pub(super) fn parse(text: &[u8]) -> Result<Self, InvalidValue> {
        let mut scanner = Scanner::new(text);
        let negative = scanner.sign() == Some(true);
        let whole = scanner.digits();
        let has_point = scanner.decimal_sign();
        let fraction = scanner.digits();
        let has_exponent = scanner.eat(b'E') || scanner.eat(b'e');
        let mut exponent = 0;
        if has_exponent {
            let sign = if scanner.sign() == Some(true) { -1 } else { 1 };
            ensure(scanner.count_digits() > 0, MALFORMED)?;
            exponent = sign * i128::from(number(scanner.digits()).unwrap_or(u64::MAX));
        }
        let digits: String = whole.iter().chain(fraction).copied().map(char::from).collect();
        ensure(scanner.is_done() && !digits.is_empty(), MALFORMED)?;
        let value = Real::from_digits(negative, &digits, exponent - fraction.len() as i128)?;
        Ok(Self { value, has_point, has_exponent })
    }
}

/// A value on its way to text.
enum Expansion<'a> {
    Special(&'static str),
    /// `sign` 0.`digits` × 10<sup>`point`</sup>, where the digits neither start nor end with zero.
    Number {
        sign: &'static str,
        digits: Cow<'a, str>,
        point: i128,
    },
}

impl Expansion<'_> {
    fn scientific(&self) -> Cow<'static, str> {
        match self {
            Self::Special(text) => (*text).into(),
            Self::Number { sign, digits, point } => {
                let (first, rest) = digits.split_at_checked(1).unwrap_or_default();
                let rest = if rest.is_empty() { "0" } else { rest };
                format!("{sign}{first}.{rest}E{}", point - 1).into()
            }
        }
    }

    /// The text without an exponent, unless that takes more than `max_zeros` of padding.
    fn plain(&self, max_zeros: u64) -> Option<Cow<'static, str>> {
        let (sign, digits, point) = match self {
            Self::Special(text) => return Some((*text).into()),
            Self::Number { sign, digits, point } => (sign, digits, *point),
        };
        let zeros = |count: i128| (count <= max_zeros.into()).then(|| "0".repeat(count as usize));
        let len = digits.len() as i128;
        Some(Cow::Owned(if point <= 0 {
            format!("{sign}0.{}{digits}", zeros(-point)?)
        } else if point >= len {
            format!("{sign}{digits}{}", zeros(point - len)?)
        } else {
            let (whole, fraction) = digits.split_at_checked(point as usize)?;
            format!("{sign}{whole}.{fraction}")
        }))
    }
}

impl Real {
    /// Appends the exact value in the form of canonical XER (X.693 9.2), such as `1.5625E-1`,
    /// `1.0E0`, `0` or `-0`. The special values are `INF`, `-INF` and `NaN`.
    #[cfg_attr(not(feature = "xer"), allow(dead_code))]
    pub(crate) fn write_scientific(&self, out: &mut Vec<u8>) -> Result<(), InvalidValue> {
        out.extend_from_slice(self.expand()?.scientific().as_bytes());
        Ok(())
    }

    /// As [`Self::write_scientific`], but without an exponent: `0.15625`, `100`.
    #[cfg_attr(not(feature = "xer"), allow(dead_code))]
    pub(crate) fn write_plain(&self, out: &mut Vec<u8>) -> Result<(), InvalidValue> {
        let text = self.expand()?.plain(MAX_DIGITS).ok_or(InvalidValue::new(TOO_LONG))?;
        out.extend_from_slice(text.as_bytes());
        Ok(())
    }

    /// The exact value in decimal, with an exponent only if it is very large or small.
    pub(crate) fn to_decimal(&self) -> Result<Cow<'static, str>, InvalidValue> {
        const MAX_ZEROS: u64 = 15;
        let expansion = self.expand()?;
        Ok(expansion.plain(MAX_ZEROS).unwrap_or_else(|| expansion.scientific()))
    }

    /// Fails only for base 2, where a short encoding can stand for endless digits.
    fn expand(&self) -> Result<Expansion<'_>, InvalidValue> {
        let sign = if self.is_negative() { "-" } else { "" };
        Ok(match &self.0 {
            Form::Zero => Expansion::Special("0"),
            Form::MinusZero => Expansion::Special("-0"),
            Form::Infinity => Expansion::Special("INF"),
            Form::MinusInfinity => Expansion::Special("-INF"),
            Form::NotANumber => Expansion::Special("NaN"),
            Form::Decimal { digits, exponent, .. } => {
                let point = digits.as_bytes().len() as i128 + i128::from(*exponent);
                Expansion::Number { sign, digits: digits.as_str().into(), point }
            }
            Form::Binary { mantissa, exponent } => {
                // 2^-n is 5^n / 10^n. A factor of 2 adds 0.3 digits, and one of 5 adds 0.7.
                let (factor, tenths) = if *exponent < 0 { (5, 7) } else { (2, 3) };
                let (bits, power) = (mantissa.magnitude(), exponent.unsigned_abs());
                let size = u128::from(bits.bit_length()) * 3 + u128::from(power) * tenths;
                ensure(size / 10 <= MAX_DIGITS.into(), TOO_LONG)?;
                let mut digits = Decimal::power(factor, power).mul(&bits.convert()).to_digits();
                let point = digits.len() as i128 + i128::from(*exponent).min(0);
                digits.truncate(digits.trim_end_matches('0').len());
                Expansion::Number { sign, digits: digits.into(), point }
            }
        })
    }
}

/// Reads a number such as `-1.5e3` exactly, in base 10; or `INF`, `-INF` or `NaN`.
impl FromStr for Real {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        match text {
            "INF" => Ok(Self::INFINITY),
            "-INF" => Ok(Self::NEG_INFINITY),
            "NaN" => Ok(Self::NAN),
            // In running text, a comma is as likely to separate thousands.
            _ if text.contains(',') => Err(InvalidValue::new(MALFORMED)),
            _ => Numeral::parse(text.as_bytes()).map(|numeral| numeral.value),
        }
    }
}

/// Prints the exact value in decimal, with an exponent if it is very large or small. A number in
/// base 2 that takes more than about 20,000 digits prints as in `3*2^100000`.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match (self.to_decimal(), &self.0) {
            (Ok(text), _) => text,
            (Err(_), Form::Binary { mantissa, exponent }) => {
                format!("{mantissa}*2^{exponent}").into()
            }
            (Err(_), _) => return Err(fmt::Error),
        };
        f.pad_integral(!self.is_negative(), "", text.trim_start_matches('-'))
    }
}

/// Shows the base, which `==` heeds: `0.75` in base 10 is `3*2^-2` in base 2.
impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Binary { mantissa, exponent } => write!(f, "{mantissa}*2^{exponent}"),
            _ => fmt::Display::fmt(self, f),
        }
    }
}
