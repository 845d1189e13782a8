//! CHOICE.

use super::{Decoder, Pick};
use crate::Result;
use crate::descriptor::{Shape, Ty};

/// Reads a CHOICE; see [`Decoder::choice`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_choice<D: Decoder, C>(
    decoder: &mut D,
    ty: Ty,
    shape: &'static Shape,
    read: impl FnMut(&mut D, Pick) -> Result<C>,
) -> Result<C> {
    decoder.context().descend()?;
    let value = decoder.choice(ty, shape, read);
    decoder.context().ascend();
    value
}

impl Pick {
    /// The error for a pick that a type does not have. No decoder makes one.
    #[inline(always)]
    pub fn refuse<T>(self) -> Result<T> {
        Err(self.refusal())
    }

    #[cold]
    fn refusal(self) -> crate::Error {
        crate::Error::malformed("the type has no such alternative or item")
    }
}
