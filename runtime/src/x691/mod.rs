//! The Packed Encoding Rules (X.691): one decoder and one encoder, and a type that says whether
//! fields are aligned.

mod additions;
mod characters;
mod decoder;
mod encoder;
mod layout;
mod reader;
mod time;
mod writer;

use alloc::vec::Vec;

use self::reader::Reader;
use self::writer::Writer;
use crate::codec::{Codec, Coded, Context, variants};
use crate::descriptor::Ty;
use crate::{Result, Rules};

/// One of the two variants.
trait Variant: Codec {
    const IS_ALIGNED: bool = matches!(Self::RULES, Rules::Aper);
}

impl Variant for Uper {}
impl Variant for Aper {}

variants! {
    /// The unaligned variant.
    Uper;
    /// The aligned variant.
    Aper;

    impl Codec {
        #[inline]
        fn decode<T: Coded>(
            input: &[u8],
            ty: Ty,
            context: &mut Context,
        ) -> Result<(T, usize)> {
            let mut reader = Reader::<Self>::new(input, context);
            let value = reader.value(ty)?;
            Ok((value, reader.finish()?))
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
