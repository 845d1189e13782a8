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
use crate::Result;
use crate::codec::{Codec, Coded, Context, variants};
use crate::descriptor::Ty;

/// One of the two sets of rules.
trait Variant: Codec {
    const IS_CANONICAL: bool = Self::RULES.is_canonical();
}

impl Variant for Oer {}
impl Variant for Coer {}

variants! {
    /// The Basic Octet Encoding Rules.
    Oer;
    /// The Canonical Octet Encoding Rules.
    Coer;

    impl Codec {
        #[inline]
        fn decode<T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)> {
            let mut reader = Reader::<Self>::new(input, context);
            reader.value(ty).map(|value| (value, reader.input.offset_of(reader.rest)))
        }

        #[inline]
        fn encode<T: Coded>(
            value: &T,
            ty: Ty,
            context: &mut Context,
            output: &mut Vec<u8>,
        ) -> Result<()> {
            Writer::<Self>::append(output, context, |writer| value.encode(writer, ty))
        }
    }
}
