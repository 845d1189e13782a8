//! The types without components: their constraints, checked on the way in and on the way out.

use core::fmt::Display;

use super::decoder::narrow;
use super::{Codec, Coded, Context, Decoder, Encoder};
use crate::check::{Subject, simple as check_rule};
use crate::descriptor::{Bounds, Kind, Ty, Type};
use crate::message::{Plain, Signed};
use crate::value::*;
use crate::{Error, ErrorKind, Result, Rules};

/// Implements [`Coded`] from a check, and how a codec reads and writes the value.
macro_rules! primitive {
    (
        $rust:ty, $kind:expr, |$value:ident, $ty:ident, $codec:ident|
        check: $check:expr, read: $read:expr, write: $write:expr $(,)?
    ) => {
        impl Coded for $rust {
            const TYPE: Type = Type::new($kind);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode(&self, $codec: &mut impl Encoder, $ty: Ty) -> Result<()> {
                let $value = self;
                $check?;
                $write
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode($codec: &mut impl Decoder, $ty: Ty) -> Result<Self> {
                let decoded: Self = $read?;
                let $value = &decoded;
                $check?;
                Ok(decoded)
            }
        }
    };
}

#[inline(always)]
pub(super) fn check_size(
    size: impl FnOnce() -> usize,
    subject: Subject<'_>,
    ty: Ty,
    context: &mut Context,
) -> Result<()> {
    let permitted = &ty.constraints.permitted;
    if *permitted != Bounds::ALL {
        let size = size();
        if !permitted.contains(size as i128) {
            return context.violated(wrong_size(size, ty));
        }
    }
    check_rule(subject, ty, context)
}

#[cold]
fn wrong_size(size: usize, ty: Ty) -> Error {
    let (sizes, size) = (&ty.constraints.permitted, Plain(size));
    Error::constraint(format_args!("expected SIZE ({sizes}), found {size}"))
}

#[cold]
pub(super) fn out_of_range(value: &Integer, ty: Ty) -> Error {
    octets_out_of_range(&value.to_signed_bytes_be(), ty)
}

/// As [`out_of_range`], for a number in two's complement.
#[cold]
pub(crate) fn octets_out_of_range(octets: &[u8], ty: Ty) -> Error {
    let value = Signed(octets);
    let found: &dyn Display =
        if value.is_readable() { &value } else { &Plain("a far larger number") };
    Error::constraint(format_args!("expected {}, found {found}", ty.constraints.permitted))
}

#[inline(always)]
fn check_integer(value: &Integer, ty: Ty, context: &mut Context) -> Result<()> {
    if !ty.constraints.permitted.contains_integer(value) {
        return context.violated(out_of_range(value, ty));
    }
    check_rule(Subject::Integer(value), ty, context)
}

#[inline(always)]
fn check_small_integer(value: i64, ty: Ty, context: &mut Context) -> Result<()> {
    if ty.constraints.rule.is_none() && ty.constraints.permitted.contains(value.into()) {
        return Ok(());
    }
    check_small_integer_fully(value, ty, context)
}

#[inline(never)]
fn check_small_integer_fully(value: i64, ty: Ty, context: &mut Context) -> Result<()> {
    if !ty.constraints.permitted.contains(value.into()) {
        return context.violated(too_wide(value, ty));
    }
    check_rule(Subject::Integer(&value.into()), ty, context)
}

#[cold]
fn too_wide(value: i64, ty: Ty) -> Error {
    octets_out_of_range(&value.to_be_bytes(), ty)
}

primitive!(bool, Kind::Boolean, |value, ty, codec|
    check: check_rule(Subject::Boolean(*value), ty, codec.context()),
    read: codec.boolean(ty),
    write: codec.boolean(ty, *value),
);

primitive!((), Kind::Null, |_value, ty, codec|
    check: Ok::<(), Error>(()),
    read: codec.null(ty),
    write: codec.null(ty),
);

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_integer(decoder: &mut impl Decoder, ty: Ty) -> Result<Integer> {
    let value = decoder.integer(ty)?;
    decoder.context().limit_integer(&value)?;
    Ok(value)
}

primitive!(Integer, Kind::Integer, |value, ty, codec|
    check: check_integer(value, ty, codec.context()),
    read: read_integer(codec, ty),
    write: codec.integer(ty, value),
);

macro_rules! native_integers {
    (small: $($small:ty)*; wide: $($wide:ty)*) => {
        $(primitive!($small, Kind::Integer, |value, ty, codec|
            check: check_small_integer(i64::from(*value), ty, codec.context()),
            read: codec
                .small_integer(ty)
                .and_then(|value| <$small>::try_from(value).map_err(|_| too_wide(value, ty))),
            write: codec.small_integer(ty, i64::from(*value)),
        );)*
        $(primitive!($wide, Kind::Integer, |value, ty, codec|
            check: check_integer(&Integer::from(*value), ty, codec.context()),
            read: codec.integer(ty).and_then(|value| narrow(&value, ty)),
            write: codec.integer(ty, &Integer::from(*value)),
        );)*
    };
}

native_integers!(small: u8 u16 u32 i8 i16 i32 i64; wide: u64 u128 i128);

primitive!(Real, Kind::Real, |value, ty, codec|
    check: check_rule(Subject::Real(value), ty, codec.context()),
    read: read_real(codec, ty),
    write: write_real(value, codec, ty),
);

fn read_real<D: Decoder>(decoder: &mut D, ty: Ty) -> Result<Real> {
    let value = decoder.real(ty)?;
    decoder.context().limit_real(&value)?;
    if <D::Codec as Codec>::RULES.is_textual() || ty.constraints.rule.is_some() {
        decoder.context().count_real_digits(&value)?;
    }
    Ok(value)
}

fn write_real<E: Encoder>(value: &Real, encoder: &mut E, ty: Ty) -> Result<()> {
    if <E::Codec as Codec>::RULES.is_textual() {
        encoder.context().count_real_digits(value)?;
    }
    encoder.real(ty, value)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_oid(decoder: &mut impl Decoder, ty: Ty) -> Result<OctetString> {
    let contents = decoder.oid(ty)?;
    if let Some(contents) = contents.unless_inline() {
        decoder.context().limit_arcs(contents)?;
    }
    Ok(contents)
}

primitive!(BitString, Kind::BitString, |value, ty, codec|
    check: check_size(|| value.len(), Subject::Bits(value), ty, codec.context()),
    read: codec.bit_string(ty),
    write: codec.bit_string(ty, value),
);

primitive!(OctetString, Kind::OctetString, |value, ty, codec|
    check: check_size(|| value.len(), Subject::Octets(value), ty, codec.context()),
    read: codec.octet_string(ty),
    write: codec.octet_string(ty, value),
);

primitive!(ObjectIdentifier, Kind::ObjectIdentifier, |value, ty, codec|
    check: check_rule(Subject::Octets(value.contents()), ty, codec.context()),
    read: read_oid(codec, ty).map(ObjectIdentifier::from_checked),
    write: codec.oid(ty, &value.octets()),
);

primitive!(RelativeOid, Kind::RelativeOid, |value, ty, codec|
    check: check_rule(Subject::Octets(value.contents()), ty, codec.context()),
    read: read_oid(codec, ty).map(RelativeOid::from_checked),
    write: codec.oid(ty, &value.octets()),
);

primitive!(NamedBits, Kind::BitString, |value, ty, codec|
    check: check_named_bits(value.as_bit_string(), ty, codec.context()),
    read: codec.bit_string(ty).map(NamedBits::from),
    write: write_named_bits(value.as_bit_string(), ty, codec),
);

/// Trailing zeros mean nothing, so they may be added to reach a size (X.680 22.7).
#[inline]
fn check_named_bits(bits: &BitString, ty: Ty, context: &mut Context) -> Result<()> {
    let padded = || bits.len().max(ty.constraints.permitted.min_size());
    check_size(padded, Subject::Bits(bits), ty, context)
}

#[inline]
fn write_named_bits<E: Encoder>(bits: &BitString, ty: Ty, encoder: &mut E) -> Result<()> {
    let least = ty.constraints.permitted.min_size().max(ty.constraints.per.min_size());
    // CER and DER have no trailing zeros, whatever the size (X.690 11.2.2).
    if matches!(<E::Codec as Codec>::RULES, Rules::Cer | Rules::Der) || bits.len() >= least {
        return encoder.bit_string(ty, bits);
    }
    // In XER, each bit is a byte.
    encoder.context().count_memory(least - bits.len())?;
    let mut padded = bits.clone();
    padded.resize(least);
    encoder.bit_string(ty, &padded)
}

#[inline(always)]
pub(crate) fn check_text(ty: Ty, text: &Text, context: &mut Context) -> Result<()> {
    check_size(|| text.char_count(), Subject::Text(text), ty, context)
}

/// Reads a character string, time or IRI.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_text<D: Decoder>(decoder: &mut D, ty: Ty, kind: TextKind) -> Result<Text> {
    let text = decoder.text(ty, kind)?;
    if matches!(kind, TextKind::Time | TextKind::Duration) {
        decoder.context().limit_numerals(text.as_bytes())?;
    }
    if <D::Codec as Codec>::RULES.is_canonical() && needs_respelling(kind, &text) {
        return Err(Error::not_canonical("the time is not in the form of X.690 11.7 to 11.9"));
    }
    check_text(ty, &text, decoder.context())?;
    Ok(text)
}

/// Writes a character string, time or IRI.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encode_text<E: Encoder>(encoder: &mut E, ty: Ty, kind: TextKind, text: &Text) -> Result<()> {
    check_text(ty, text, encoder.context())?;
    if <E::Codec as Codec>::RULES.is_canonical() && needs_respelling(kind, text) {
        return encode_canonical_time(encoder, ty, kind, text);
    }
    if <E::Codec as Codec>::RULES.is_textual() && text.undecodable_octets().is_some() {
        encoder.context().lose_octets(ty)?;
    }
    encoder.text(ty, kind, text)
}

/// Whether `text` is a time that is not in canonical form. One that is malformed has no other form.
#[inline(always)]
fn needs_respelling(kind: TextKind, text: &Text) -> bool {
    kind.is_time() && !kind.is_canonical(text) && kind.has(text)
}

#[cold]
fn encode_canonical_time(
    encoder: &mut impl Encoder,
    ty: Ty,
    kind: TextKind,
    text: &Text,
) -> Result<()> {
    let canonical = kind.canonical(text).map_err(|error| Error::inexpressible(error.reason()))?;
    check_text(ty, &canonical, encoder.context())?;
    encoder.text(ty, kind, &canonical)
}

macro_rules! text_types {
    ($($rust:ident)*) => {$(
        impl Coded for $rust {
            const TYPE: Type = Type::new(Kind::Text(Self::KIND));

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
                encode_text(encoder, ty, Self::KIND, self.text())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self> {
                decode_text(decoder, ty, Self::KIND).map(Self::from_text)
            }
        }
    )*};
}

text_types!(
    Utf8String NumericString PrintableString TeletexString VideotexString Ia5String GraphicString
    VisibleString GeneralString UniversalString BmpString ObjectDescriptor UtcTime GeneralizedTime
    Time Date TimeOfDay DateTime Duration OidIri RelativeOidIri
);

/// Both bodies of the type that stands for `definition`, which was set aside.
#[cold]
pub fn set_aside<T>(_codec: impl Sized, _: Ty, definition: &str) -> Result<T> {
    let message = format_args!("the value needs {definition}, which has an error in the schema");
    Err(Error::new(ErrorKind::SetAside, message))
}
