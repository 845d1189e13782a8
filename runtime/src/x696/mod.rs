//! BASIC-OER and CANONICAL-OER (X.696): one decoder and one encoder, and a type that says which
//! rules apply.

mod decoder;
mod encoder;
mod form;
mod presence;
mod reader;
mod real;
mod record;
mod time;
mod writer;

use alloc::vec::Vec;

use self::reader::Reader;
use self::writer::Writer;
use crate::codec::{Asn1Type, Codec, Context};
use crate::descriptor::Ty;
use crate::{Result, Rules};

/// One of the two sets of rules.
trait Variant: Codec {
    const IS_CANONICAL: bool = Self::RULES.is_canonical();
}

macro_rules! variants {
    ($($name:ident $doc:literal)*) => {$(
        #[doc = $doc]
        #[derive(Debug)]
        pub enum $name {}

        impl Variant for $name {}

        impl Codec for $name {
            const RULES: Rules = Rules::$name;

            #[inline]
            fn decode<T: Asn1Type>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)> {
                let mut reader = Reader::<Self>::new(input, context);
                reader.value(ty).map(|value| (value, reader.offset_of(reader.rest)))
            }

            #[inline]
            fn encode<T: Asn1Type>(
                value: &T,
                ty: Ty,
                context: &mut Context,
                output: &mut Vec<u8>,
            ) -> Result<()> {
                Writer::<Self>::append(output, context, |writer| value.encode(writer, ty))
            }
        }
    )*};
}

variants! {
    Oer "The Basic Octet Encoding Rules."
    Coer "The Canonical Octet Encoding Rules."
}
