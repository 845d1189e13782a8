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
use crate::{BitString, Result, Rules};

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
            Writer::<Self>::append(output, context, |writer| value.encode(writer, ty))?;
            Ok(())
        }

        fn decode_bits<T: Coded>(
            bits: &BitString,
            ty: Ty,
            context: &mut Context,
        ) -> Result<(T, usize)> {
            let mut reader = Reader::<Self>::of_bits(bits, context);
            let value = reader.value(ty)?;
            Ok((value, reader.finish()?))
        }

        /// Only the aligned variant pads here (X.691 11.1.3.2, 11.1.4).
        fn encode_bits<T: Coded>(value: &T, ty: Ty, context: &mut Context) -> Result<BitString> {
            let mut octets = Vec::new();
            let padding =
                Writer::<Self>::append(&mut octets, context, |writer| value.encode(writer, ty))?;
            let count = octets.len() * 8 - if Self::IS_ALIGNED { 0 } else { padding };
            Ok(BitString::from_bytes_with_len(octets, count)?)
        }
    }
}
