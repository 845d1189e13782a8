//! The short form of EMBEDDED PDV and CHARACTER STRING: PER and OER leave out an `identification`
//! that the type fixes (X.691 28, 31).
//!
//! The first release wrote the general form, which is read where the input cannot be a short one.

use alloc::vec::Vec;

use super::{Codec, Coded, Context, Decoder, limits};
use crate::associated::{Identification, IdentificationSyntaxes};
use crate::descriptor::{Field, Kind, Predefined, Ty};
use crate::{ObjectIdentifier, OctetString, Result, Rules};

/// What a run knows of the forms in its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Forms {
    Unmet,
    Short,
    /// The input has failed to decode with short forms.
    General,
}

/// Whether `C` may leave out a `T`. As a constant, this spares other types the code below. A
/// schema-driven value has the descriptor of an open type.
pub(crate) const fn may_be_left_out<C: Codec, T: Coded>() -> bool {
    matches!(C::RULES, Rules::Uper | Rules::Aper | Rules::Oer | Rules::Coer)
        && (matches!(T::TYPE.kind, Kind::Open)
            || matches!(T::TYPE.name.as_bytes(), b"Identification"))
}

impl Predefined {
    fn value(self) -> Identification {
        let oid = |contents: &[u8]| ObjectIdentifier::from_checked(contents.into());
        match self {
            Self::Fixed => Identification::Fixed(()),
            Self::Syntaxes(r#abstract, transfer) => Identification::Syntaxes(
                IdentificationSyntaxes::new(oid(r#abstract), oid(transfer)),
            ),
        }
    }

    /// The identification as a value of `field`, unless the input has it too.
    #[cold]
    pub(super) fn implied<T: Coded, D: Decoder>(
        self,
        decoder: &mut D,
        field: &Field,
    ) -> Result<Option<T>> {
        if self.comes_next(decoder) {
            return Ok(None);
        }
        let context = decoder.context();
        if context.forms == Forms::Unmet {
            context.forms = Forms::Short;
        }
        let encoding = encoding::<D::Codec, _>(&self.value(), &Identification::TYPE, context)?;
        Ok(Some(<D::Codec>::decode(&encoding, field.ty, context)?.0))
    }

    /// In OER, the tag of either alternative is no length that the input has room for. In PER only
    /// the whole input can tell.
    fn comes_next<D: Decoder>(self, decoder: &mut D) -> bool {
        let is_oer = matches!(<D::Codec>::RULES, Rules::Oer | Rules::Coer);
        (is_oer || decoder.context().forms == Forms::General)
            && peek(decoder) == Some(self.value())
            && !(is_oer && peek::<OctetString>(decoder).is_some())
    }

    /// Fails if `value` is another identification, as it can be where violations are accepted.
    #[cold]
    #[cfg(any(feature = "per", feature = "oer"))]
    pub(crate) fn require<C: Codec, T: Coded>(
        self,
        field: &Field,
        value: &T,
        context: &mut Context,
    ) -> Result<()> {
        let expected = encoding::<C, _>(&self.value(), &Identification::TYPE, context)?;
        if encoding::<C, T>(value, field.ty, context)? != expected {
            let error = crate::Error::inexpressible(
                "these rules have only the identification that the type fixes",
            );
            return Err(error.in_field(field.name));
        }
        Ok(())
    }
}

fn encoding<C: Codec, T: Coded>(value: &T, ty: Ty, context: &mut Context) -> Result<Vec<u8>> {
    let mut output = Vec::new();
    C::encode(value, ty, context, &mut output).map(|()| output)
}

/// The `T` that comes next, if one does. The decoder stays where it is.
fn peek<T: Coded>(decoder: &mut impl Decoder) -> Option<T> {
    let context = decoder.context();
    let (checkpoint, faults) = (context.checkpoint(), context.fault_count());
    let mark = decoder.mark();
    let value = T::decode(decoder, &T::TYPE).ok();
    decoder.rewind(mark);
    decoder.context().restore(checkpoint);
    decoder.context().forget_faults_after(faults);
    value
}

/// Reads a complete encoding. If that fails in PER after a short form, reads it with general forms.
#[inline(always)]
pub(super) fn in_either_form<C: Codec, T>(
    context: &mut Context,
    read: impl Fn(&mut Context) -> Result<T>,
) -> Result<T> {
    if const { !matches!(C::RULES, Rules::Uper | Rules::Aper) } {
        return read(context);
    }
    let (checkpoint, faults) = (context.checkpoint(), context.fault_count());
    let mut result = read(context);
    if context.forms == Forms::Short
        && result.as_ref().is_err_and(|error| !limits::ends_the_run(error))
    {
        context.restore(checkpoint);
        context.forget_faults_after(faults);
        context.forms = Forms::General;
        result = result.or_else(|error| read(context).map_err(|_| error));
        context.forms = Forms::Short;
    }
    result
}
