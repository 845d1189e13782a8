//! Whether a component is at its DEFAULT. Every encoder, decoder and check asks here.
//!
//! For most defaults, equality says so. But a time, a contained value or an open type can be held
//! in several forms that canonical rules write alike. There an encoder compares the encodings
//! (X.690 11.5, X.696 31.9).

use alloc::vec::Vec;

use super::{Codec, Coded, Context, Visitor};
use crate::descriptor::{Field, Ty};
use crate::x690::Der;
use crate::{Error, Options, Result};

/// How many comparisons of encodings may be under way, one inside the other. Each doubles the
/// work, and a value of a recursive type could ask for any number.
const MAX_NESTED_COMPARISONS: u8 = 4;

/// Whether `value` is the default of `field` in the very form that the schema gives it.
///
/// Canonical decoders refuse only this. The first release wrote a default out if its time had
/// another spelling, and such data must still be read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_plainly_default<T: Coded + PartialEq>(
    field: &Field,
    value: &T,
    default: &T,
) -> bool {
    value.is_same_as(default, field.ty)
}

/// Whether `value` is the default of `field` in the rules `C`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_default<C: Codec, T: Coded + PartialEq>(
    field: &Field,
    value: &T,
    default: &T,
    context: &mut Context,
) -> Result<bool> {
    if is_plainly_default(field, value, default) {
        Ok(true)
    } else if const { C::RULES.is_canonical() } && field.default_has_forms {
        are_written_alike::<C, T>(value, default, field.ty, context)
    } else {
        Ok(false)
    }
}

/// As [`is_default`], for a visitor that has no canonical rules. If it respells times, DER stands in.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_default_for<V: Visitor + ?Sized, T: Coded + PartialEq>(
    field: &Field,
    value: &T,
    default: &T,
) -> bool {
    is_plainly_default(field, value, default)
        || V::RESPELLS_TIMES
            && field.default_has_forms
            && are_alike_in_der(value, default, field.ty)
}

#[inline(never)]
fn are_alike_in_der<T: Coded>(value: &T, default: &T, ty: Ty) -> bool {
    are_written_alike::<Der, T>(value, default, ty, &mut Context::new(&Options::new()))
        .unwrap_or(false)
}

#[inline(never)]
fn are_written_alike<C: Codec, T: Coded>(
    value: &T,
    default: &T,
    ty: Ty,
    outer: &mut Context,
) -> Result<bool> {
    if outer.comparisons == MAX_NESTED_COMPARISONS {
        return Err(Error::inexpressible("the value is nested too deeply to be a default"));
    }
    let mut context = outer.for_comparison();
    let (mut written, mut expected) = (Vec::new(), Vec::new());
    if let Err(error) = C::encode(value, ty, &mut context, &mut written) {
        // The comparisons around this one end too. Then the encoder meets the fault, if it is one.
        return if outer.comparisons > 0 { Err(error) } else { Ok(false) };
    }
    let is_alike = C::encode(default, ty, &mut outer.for_comparison(), &mut expected).is_ok()
        && written == expected;
    if is_alike && let Some(reports) = outer.reports() {
        reports.extend(context.into_dropped());
    }
    Ok(is_alike)
}

/// [`Visitor::is_default`] for a visitor whose `writer` writes the rules `$codec`.
macro_rules! defaults_as_in {
    ($codec:ty) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn is_default<T: $crate::codec::Coded + PartialEq>(
            &mut self,
            field: &$crate::descriptor::Field,
            value: &T,
            default: &T,
        ) -> $crate::Result<bool> {
            let context = $crate::codec::Encoder::context(self.writer);
            $crate::codec::is_default::<$codec, T>(field, value, default, context)
        }
    };
}

pub(crate) use defaults_as_in;
