//! BASIC-XER, CXER and EXTENDED-XER (X.693).

pub(crate) mod decode;
pub(crate) mod encode;
mod lexical;
pub(crate) mod spelling;

use alloc::vec::Vec;

use crate::Result;
use crate::codec::{Coded, Context, variants};
use crate::descriptor::Ty;

variants! {
    /// BASIC-XER.
    Xer;
    /// Canonical XER.
    Cxer;
    /// EXTENDED-XER.
    Exer;

    impl Codec {
        #[inline]
        fn decode<T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)> {
            decode::from_text::<Self, T>(input, ty, context)
        }

        #[inline]
        fn encode<T: Coded>(
            value: &T,
            ty: Ty,
            context: &mut Context,
            output: &mut Vec<u8>,
        ) -> Result<()> {
            encode::to_text::<Self, T>(value, ty, context, output)
        }
    }
}
