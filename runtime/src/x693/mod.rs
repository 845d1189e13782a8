//! BASIC-XER, CXER and EXTENDED-XER (X.693).

pub(crate) mod decode;
pub(crate) mod encode;
mod lexical;
pub(crate) mod spelling;

use alloc::vec::Vec;

use crate::codec::{Asn1Type, Codec, Context};
use crate::descriptor::Ty;
use crate::{Result, Rules};

macro_rules! variants {
    ($($name:ident $doc:literal)*) => {$(
        #[doc = $doc]
        #[derive(Debug)]
        pub enum $name {}

        impl Codec for $name {
            const RULES: Rules = Rules::$name;

            #[inline]
            fn decode<T: Asn1Type>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)> {
                decode::from_text::<Self, T>(input, ty, context)
            }

            #[inline]
            fn encode<T: Asn1Type>(
                value: &T,
                ty: Ty,
                context: &mut Context,
                output: &mut Vec<u8>,
            ) -> Result<()> {
                encode::to_text::<Self, T>(value, ty, context, output)
            }
        }
    )*};
}

variants! {
    Xer "BASIC-XER."
    Cxer "Canonical XER."
    Exer "EXTENDED-XER."
}
