//! Strings with a CONTAINING constraint (X.682 11).

use alloc::vec::Vec;

use super::entry::trailing_data;
use super::list::item_of;
use super::{Codec, Coded, Context, Decoder, Encoder, Outline, limits};
use crate::descriptor::{Field, Kind, Ty, Type};
use crate::raw::Encoding;
use crate::{BitString, Containing, Error, OctetString, Result, Rules};

/// Says which rules encode the contents of a string: a [`Codec`] for ENCODED BY, or [`Enclosing`].
pub trait Embedding {
    /// Whether the contents follow the rules of the enclosing encoding.
    const IS_ENCLOSING: bool;
    /// The rules for the contents, within an encoding by `Outer`.
    type Codec<Outer: Codec>: Codec;
}

/// The embedding of a string without ENCODED BY.
#[derive(Debug)]
pub enum Enclosing {}

impl Embedding for Enclosing {
    const IS_ENCLOSING: bool = true;
    type Codec<Outer: Codec> = Outer;
}

impl<C: Codec> Embedding for C {
    const IS_ENCLOSING: bool = false;
    type Codec<Outer: Codec> = C;
}

/// Reads a string that holds a value of `contained`.
pub fn decode_contents<M: Embedding, T: Coded, D: Decoder>(
    decoder: &mut D,
    ty: Ty,
    contained: &'static Field,
) -> Result<Containing<T>> {
    let spelled_out = const { M::IS_ENCLOSING && <D::Codec as Codec>::RULES.is_textual() };
    if spelled_out && !decoder.is_opaque(ty)? {
        decoder.context().descend()?;
        let value = decoder.contained(ty, contained)?;
        decoder.context().ascend();
        return Ok(Containing::new(value));
    }
    let bits = match ty.kind {
        Kind::BitString => BitString::decode(decoder, ty)?,
        _ => BitString::from_bytes(OctetString::decode(decoder, ty)?),
    };
    if spelled_out {
        return Ok(Containing::undecoded(bits));
    }
    let context = decoder.context();
    let checkpoint = context.checkpoint();
    context.descend()?;
    let value = decode_octets::<M::Codec<D::Codec>, T>(bits.as_bytes(), contained.ty, context);
    context.restore(checkpoint);
    match value {
        Err(error) if limits::ends_the_run(&error) => Err(error.relocated(None)),
        value => {
            let rules = Some(<M::Codec<D::Codec>>::RULES);
            Ok(Containing::decoded(value, Encoding { bits, rules }))
        }
    }
}

/// Unlike [`Codec::decode_all`], this is no outermost value: more input cannot complete it, and
/// the path of an error does not start here.
fn decode_octets<C: Codec, T: Coded>(octets: &[u8], ty: Ty, context: &mut Context) -> Result<T> {
    match C::decode(octets, ty, context) {
        Ok((value, length)) if length == octets.len() => Ok(value),
        Ok((_, length)) => Err(trailing_data(octets, length)),
        Err(error) => Err(error.at(0).in_whole_input()),
    }
}

/// Writes a string that holds a value of `contained`.
pub fn encode_contents<M: Embedding, T: Coded, E: Encoder>(
    encoder: &mut E,
    ty: Ty,
    contained: &'static Field,
    string: &Containing<T>,
) -> Result<()> {
    let rules = <M::Codec<E::Codec>>::RULES;
    let still_fits =
        |kept: &Encoding| kept.rules.is_some_and(|r| r == rules || r.family() == rules);
    match string.parts() {
        Err(_) if const { M::IS_ENCLOSING && matches!(<E::Codec as Codec>::RULES, Rules::Cxer) } => {
            Err(Error::inexpressible(
                "canonical XER has contents only as an element (X.693 9.3.1, 9.4)",
            ))
        }
        Err(bits) => encode_string(encoder, ty, bits),
        Ok((value, Some(kept))) if still_fits(kept) => {
            value.check_selection(encoder.context(), contained.ty)?;
            encode_string(encoder, ty, &kept.bits)
        }
        Ok((value, _)) if const { M::IS_ENCLOSING && <E::Codec as Codec>::RULES.is_textual() } => {
            encoder.contained(ty, contained, value)
        }
        Ok((value, _)) => {
            let mut octets = Vec::new();
            <M::Codec<E::Codec>>::encode(value, contained.ty, encoder.context(), &mut octets)?;
            encode_string(encoder, ty, &BitString::from_bytes(octets))
        }
    }
}

fn encode_string(encoder: &mut impl Encoder, ty: Ty, bits: &BitString) -> Result<()> {
    match ty.kind {
        Kind::BitString => bits.encode(encoder, ty),
        _ => bits.octets().encode(encoder, ty),
    }
}

impl<T: Coded> Coded for Containing<T> {
    const TYPE: Type = Type::new(Kind::OctetString);

    fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        encode_contents::<Enclosing, T, _>(encoder, ty, item_of::<T>(ty), self)
    }

    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self> {
        decode_contents::<Enclosing, T, _>(decoder, ty, item_of::<T>(ty))
    }

    fn outline(ty: Ty) -> Outline {
        Outline::Item(item_of::<T>(ty), T::outline)
    }
}
