//! Keeps an encoder from naming an option that would not help.

use alloc::vec::Vec;

use super::{Codec, Coded, Context};
use crate::Error;
use crate::descriptor::Ty;
use crate::options::Leniency;

/// `error`, which names `accept_constraint_violations` only if `value` can be written with that.
///
/// Constraints are checked before the rules see a value, and PER and OER may have no room for one
/// that breaks them. Only a second attempt can tell.
#[cold]
pub(super) fn with_true_hint<C: Codec, T: Coded>(
    error: Error,
    value: &T,
    ty: Ty,
    context: &Context,
) -> Error {
    if error.option() != Some(Leniency::ConstraintViolations.option()) {
        return error;
    }
    let mut context = context.accepting_violations();
    match C::encode(value, ty, &mut context, &mut Vec::new()) {
        Err(next) if next.option().is_none() => error.without_option(),
        _ => error,
    }
}
