//! The contents octets of a REAL (X.690 8.5 and 11.3).

use alloc::format;
use alloc::vec::Vec;

use super::notation::Numeral;
use super::{EXPONENT_RANGE, Form, Real};
use crate::value::invalid::ensure;
use crate::value::natural::Binary;
use crate::value::{Integer, InvalidValue};

// The first octet of a decimal encoding names a form of ISO 6093.
const NR1: u8 = 1;
const NR2: u8 = 2;
const NR3: u8 = 3;

const PLUS_INFINITY: u8 = 0x40;
const MINUS_INFINITY: u8 = 0x41;
const NOT_A_NUMBER: u8 = 0x42;
const MINUS_ZERO: u8 = 0x43;

// Bits in the first octet of a binary encoding.
const BINARY: u8 = 0x80;
const NEGATIVE: u8 = 0x40;
const COUNTED_EXPONENT: u8 = 0x03;

impl Real {
    /// Reads any form of X.690 8.5, or if `canonical` only that of 11.3.
    pub(crate) fn from_contents(contents: &[u8], canonical: bool) -> Result<Self, InvalidValue> {
        let number = match *contents {
            [] => return Ok(Self::ZERO),
            [PLUS_INFINITY] => return Ok(Self::INFINITY),
            [MINUS_INFINITY] => return Ok(Self::NEG_INFINITY),
            [NOT_A_NUMBER] => return Ok(Self::NAN),
            [MINUS_ZERO] => return Ok(Self::MINUS_ZERO),
            [PLUS_INFINITY..=MINUS_ZERO, ..] => {
                return Err(InvalidValue::new("special REAL value has more than one octet"));
            }
            [first @ BINARY..=0xFF, ref rest @ ..] => read_binary(first, rest)?,
            [form @ NR1..=NR3, ref field @ ..] => read_decimal(form, field)?,
            _ => return Err(InvalidValue::new("first octet of a REAL is a reserved one")),
        };
        ensure(!number.is_zero(), "REAL zero is written as a number (X.690 8.5.2, 8.5.3)")?;
        if canonical {
            let mut expected = Vec::with_capacity(contents.len());
            number.write_contents(&mut expected);
            ensure(expected == contents, "REAL is not in the canonical form of X.690 11.3")?;
        }
        Ok(number)
    }

    /// Appends the canonical form.
    pub(crate) fn write_contents(&self, out: &mut Vec<u8>) {
        match &self.0 {
            Form::Zero => {}
            Form::MinusZero => out.push(MINUS_ZERO),
            Form::Infinity => out.push(PLUS_INFINITY),
            Form::MinusInfinity => out.push(MINUS_INFINITY),
            Form::NotANumber => out.push(NOT_A_NUMBER),
            Form::Binary { mantissa, exponent } => {
                let first = if mantissa.is_negative() { BINARY | NEGATIVE } else { BINARY };
                let exponent = Integer::from_i64(*exponent).to_signed_bytes_be();
                match exponent.len() as u8 {
                    len @ 1..=3 => out.push(first | (len - 1)),
                    len => out.extend([first | COUNTED_EXPONENT, len]),
                }
                exponent.append_to(out);
                out.extend(mantissa.magnitude().to_be_digits(8));
            }
            Form::Decimal { negative, digits, exponent } => {
                let sign = if *negative { "-" } else { "" };
                let exponent_sign = if *exponent == 0 { "+" } else { "" };
                out.push(NR3);
                out.extend(format!("{sign}{digits}.E{exponent_sign}{exponent}").bytes());
            }
        }
    }
}

/// X.690 8.5.7.
fn read_binary(first: u8, mut rest: &[u8]) -> Result<Real, InvalidValue> {
    const TRUNCATED: InvalidValue = InvalidValue::new("REAL ends before its mantissa");
    let bits_per_digit = match first >> 4 & 3 {
        0 => 1,
        1 => 3,
        2 => 4,
        _ => return Err(InvalidValue::new("base of a REAL is not 2, 8 or 16")),
    };
    let is_counted = first & COUNTED_EXPONENT == COUNTED_EXPONENT;
    let len = if is_counted { *rest.split_off_first().ok_or(TRUNCATED)? } else { (first & 3) + 1 };
    let split = rest.split_at_checked(len.into()).filter(|(_, mantissa)| !mantissa.is_empty());
    let (octets, mantissa) = split.ok_or(TRUNCATED)?;
    let exponent = Integer::from_signed_bytes_be(octets);
    let is_valid = !is_counted || exponent.to_signed_bytes_be() == octets;
    ensure(is_valid, "exponent of a REAL is empty or padded")?;
    let exponent = i128::from(exponent.to_i64().ok_or(EXPONENT_RANGE)?);
    let exponent = exponent * bits_per_digit + i128::from(first >> 2 & 3);
    Real::from_bits(first & NEGATIVE != 0, &Binary::from_be_digits(mantissa, 8), exponent)
}

/// X.690 8.5.8. A missing decimal sign is let pass, since senders omit it from NR3.
fn read_decimal(form: u8, mut field: &[u8]) -> Result<Real, InvalidValue> {
    while let [b' ', rest @ ..] = field {
        field = rest;
    }
    let Numeral { value, has_point, has_exponent } = Numeral::parse(field)?;
    let has_form = match form {
        NR1 => !has_point && !has_exponent,
        NR2 => !has_exponent,
        _ => has_exponent,
    };
    ensure(has_form, "decimal REAL is not in the ISO 6093 form that it names")?;
    Ok(value)
}
