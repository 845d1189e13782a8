//! BASIC-XER, CXER and EXTENDED-XER (X.693).

use alloc::vec::Vec;

use crate::codec::{Asn1Type, Codec, Context};
use crate::descriptor::Ty;
use crate::{Error, Result, Rules};

macro_rules! variants {
    ($($name:ident $doc:literal)*) => {$(
        #[doc = $doc]
        #[derive(Debug)]
        pub enum $name {}

        impl Codec for $name {
            const RULES: Rules = Rules::$name;

            #[inline]
            fn decode<T: Asn1Type>(_: &[u8], _: Ty, _: &mut Context) -> Result<(T, usize)> {
                Err(Error::inexpressible("there is no XER decoder"))
            }

            #[inline]
            fn encode<T: Asn1Type>(_: &T, _: Ty, _: &mut Context, _: &mut Vec<u8>) -> Result<()> {
                Err(Error::inexpressible("there is no XER encoder"))
            }
        }
    )*};
}

variants! {
    Xer "BASIC-XER."
    Cxer "Canonical XER."
    Exer "EXTENDED-XER."
}
