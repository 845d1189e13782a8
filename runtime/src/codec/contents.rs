//! Strings with a CONTAINING constraint (X.682 11).

use alloc::vec::Vec;

use super::list::item_of;
use super::predefined::in_either_form;
use super::{Codec, Coded, Context, Decoder, Encoder, Outline, limits};
use crate::descriptor::{Field, Kind, Ty, Type};
use crate::raw::Encoding;
use crate::x690::Ber;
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
    let context = decoder.context();
    let is_untyped = has_no_type::<T>(contained.ty, context);
    if spelled_out && !is_untyped {
        return Ok(Containing::undecoded(bits));
    }
    let (checkpoint, faults) = (context.checkpoint(), context.fault_count());
    context.descend()?;
    // Octets of no type, such as a signature, have no faults to let pass.
    let was_strict = context.is_strict;
    context.is_strict |= is_untyped;
    let outer_contents = context.contents_depth.replace(context.depth);
    let value = match spelled_out {
        // Text does not name the rules. What is one value in BER is `Raw`, as it was before the trip.
        true => decode_string::<Ber, T>(&bits, contained.ty, context),
        false => decode_string::<M::Codec<D::Codec>, T>(&bits, contained.ty, context),
    };
    (context.is_strict, context.contents_depth) = (was_strict, outer_contents);
    context.restore(checkpoint);
    let value = match value {
        Ok(value) => Ok(value),
        Err(_) if is_untyped => Err(no_type()),
        Err(error) if limits::ends_the_run(&error) => return Err(error.relocated(None)),
        Err(error) => {
            context.forget_faults_after(faults);
            Err(error)
        }
    };
    let rules = (!spelled_out).then_some(<M::Codec<D::Codec>>::RULES);
    Ok(Containing::decoded(value, Encoding { bits, rules }))
}

/// Whether the schema says nothing of the contents here, not even their tag.
fn has_no_type<T: Coded>(ty: Ty, context: &Context) -> bool {
    ty.kind == Kind::Open && ty.wrappers.is_empty() && T::stays_raw(context, ty)
}

#[cold]
fn no_type() -> Error {
    Error::inexpressible("the schema gives the contents no type; `octets()` has them")
}

/// Unlike [`Codec::decode_all`], this is no outermost value: more input cannot complete it, and
/// the path of an error does not start here.
fn decode_string<C: Codec, T: Coded>(bits: &BitString, ty: Ty, context: &mut Context) -> Result<T> {
    let octets = bits.as_bytes();
    in_either_form::<C, T>(context, |context| match C::decode_bits(bits, ty, context) {
        Ok((value, length)) if length == octets.len() => Ok(value),
        Ok((value, length)) => context.left_over(C::RULES, octets, length).map(|()| value),
        Err(error) => Err(error.at(0).in_whole_input()),
    })
}

/// Writes a string that holds a value of `contained`.
pub fn encode_contents<M: Embedding, T: Coded, E: Encoder>(
    encoder: &mut E,
    ty: Ty,
    contained: &'static Field,
    string: &Containing<T>,
) -> Result<()> {
    let rules = <M::Codec<E::Codec>>::RULES;
    // A signature may cover the octets, so not even CER and DER rewrite those of their relatives.
    let fits = |kept: Rules| {
        kept == rules
            || kept.family() == rules
            || (kept.family() == Rules::Ber && rules.family() == Rules::Ber)
    };
    match string.parts() {
        Err(bits) => encode_undecoded::<M, E>(encoder, ty, bits),
        Ok((value, Some(kept))) if kept.rules.is_some_and(fits) => {
            value.check_selection(encoder.context(), contained.ty)?;
            encode_string(encoder, ty, &kept.bits)
        }
        Ok((value, Some(kept))) if has_no_type::<T>(contained.ty, encoder.context()) => {
            value.check_selection(encoder.context(), contained.ty)?;
            encode_undecoded::<M, E>(encoder, ty, &kept.bits)
        }
        Ok((value, _)) if const { M::IS_ENCLOSING && <E::Codec as Codec>::RULES.is_textual() } => {
            encoder.contained(ty, contained, value)
        }
        Ok((value, _)) if ty.kind == Kind::BitString => {
            let bits = <M::Codec<E::Codec>>::encode_bits(value, contained.ty, encoder.context())?;
            encode_string(encoder, ty, &bits)
        }
        Ok((value, _)) => {
            let mut octets = Vec::new();
            <M::Codec<E::Codec>>::encode(value, contained.ty, encoder.context(), &mut octets)?;
            encode_string(encoder, ty, &BitString::from_bytes(octets))
        }
    }
}

fn encode_undecoded<M: Embedding, E: Encoder>(
    encoder: &mut E,
    ty: Ty,
    bits: &BitString,
) -> Result<()> {
    if const { M::IS_ENCLOSING && matches!(<E::Codec as Codec>::RULES, Rules::Cxer) } {
        return Err(Error::inexpressible(
            "canonical XER has contents only as an element (X.693 9.3.1, 9.4)",
        ));
    }
    encode_string(encoder, ty, bits)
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
