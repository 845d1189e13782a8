//! Checks the contents octets of the simple types, whether or not a schema names them.

use super::Variant;
use super::strings::split_unused_bits;
use crate::codec::Context;
use crate::descriptor::{Bound, Ty};
use crate::options::Leniency;
use crate::{BitString, Error, Integer, OctetString, Real, Result};

/// X.690 8.2 and 11.1.
#[inline]
pub(super) fn read_boolean<V: Variant>(contents: &[u8]) -> Result<bool> {
    match contents {
        [0x01..=0xFE] if V::IS_CANONICAL => {
            Err(Error::not_canonical("TRUE must be FF (X.690 11.1)"))
        }
        [octet] => Ok(*octet != 0),
        _ => Err(Error::malformed("a BOOLEAN must have one contents octet (X.690 8.2.1)")),
    }
}

/// The contents of an INTEGER or ENUMERATED value in the fewest octets (X.690 8.3).
#[inline(always)]
pub(super) fn read_integer<'a>(contents: &'a [u8], context: &mut Context) -> Result<&'a [u8]> {
    match contents {
        [] | [0x00, ..0x80, ..] | [0xFF, 0x80..=0xFF, ..] => irregular_integer(contents, context),
        _ => Ok(contents),
    }
}

#[cold]
pub(super) fn no_contents() -> Error {
    Error::malformed("an integer has no contents (X.690 8.3.1)")
}

/// The contents that an integer with none, or with padding, should have had.
#[cold]
fn irregular_integer<'a>(mut contents: &'a [u8], context: &mut Context) -> Result<&'a [u8]> {
    if contents.is_empty() {
        return context.tolerate(Leniency::EmptyIntegers, no_contents()).map(|()| &[0][..]);
    }
    let fault = Error::malformed("an integer is not in the fewest octets (X.690 8.3.2)");
    context.tolerate(Leniency::PaddedIntegers, fault)?;
    while let [0x00, 0x00..=0x7F, ..] | [0xFF, 0x80..=0xFF, ..] = contents {
        contents = &contents[1..];
    }
    Ok(contents)
}

/// The value of `ty` whose contents start with a sign bit. If the type has no negative values, the
/// sender may have left out a leading zero.
#[inline(never)]
pub(super) fn read_negative(contents: &[u8], ty: Ty, context: &mut Context) -> Result<Integer> {
    let unsigned = Integer::from_unsigned_bytes_be(contents);
    if ty.constraints.permitted.contains_integer(&unsigned) && is_unsigned(ty, context)? {
        return Ok(unsigned);
    }
    read_integer(contents, context).map(super::decoder::integer)
}

/// As [`read_negative`] for a type within `i64`, which needs no big numbers. It gives `None` if the
/// contents are to be read as usual.
#[inline(never)]
pub(super) fn read_unsigned(contents: &[u8], ty: Ty, context: &mut Context) -> Result<Option<i64>> {
    let unsigned = contents.iter().fold(0, |value, &octet| value << 8 | i64::from(octet));
    let fits =
        contents.len() < size_of::<i64>() && ty.constraints.permitted.contains(unsigned.into());
    Ok((fits && is_unsigned(ty, context)?).then_some(unsigned))
}

/// Whether contents that `ty` permits if they have no sign are to be read so.
fn is_unsigned(ty: Ty, context: &mut Context) -> Result<bool> {
    let permitted = &ty.constraints.permitted;
    let has_no_negatives = matches!(permitted.min, Bound::At(0..) | Bound::Wide([..0x80, ..]));
    // Who accepts violations and not this fault has asked for the negative number.
    let wants_negative = context.accepts(Leniency::ConstraintViolations)
        && !context.accepts(Leniency::UnsignedIntegers);
    if !has_no_negatives || wants_negative {
        return Ok(false);
    }
    let message = format_args!(
        "expected {permitted}, found a negative number: it may lack a leading zero octet"
    );
    context.tolerate(Leniency::UnsignedIntegers, Error::constraint(message)).map(|()| true)
}

#[inline(always)]
pub(super) fn read_null(contents: &[u8]) -> Result<()> {
    match contents {
        [] => Ok(()),
        _ => Err(Error::malformed("a NULL has contents (X.690 8.8.2)")),
    }
}

/// X.690 8.5 and 11.3.
pub(crate) fn read_real(contents: &[u8], canonical: bool) -> Result<Real> {
    Real::from_contents(contents, canonical).map_err(|invalid| {
        match Real::from_contents(contents, false) {
            Ok(_) => Error::not_canonical(invalid.reason()),
            Err(invalid) => invalid.into(),
        }
    })
}

/// X.690 8.6.2 and 11.2.1.
#[inline]
pub(super) fn read_bits<V: Variant>(contents: &[u8]) -> Result<BitString> {
    let (unused, octets) = split_unused_bits(contents)?;
    if V::IS_CANONICAL && octets.last().is_some_and(|last| last.trailing_zeros() < unused.into()) {
        return Err(Error::not_canonical("unused bits must be zero (X.690 11.2.1)"));
    }
    let copy = OctetString::from_prefix(octets, octets.len());
    Ok(BitString::from_bytes_with_len(copy, octets.len() * 8 - usize::from(unused))?)
}
