//! BER, CER and DER (X.690): one decoder and one encoder, and a type that says which rules apply.

mod contents;
mod decoder;
mod disorder;
mod encoder;
mod header;
mod reader;
mod record;
mod strings;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod untyped;
mod writer;

use alloc::vec::Vec;

#[cfg(feature = "oer")]
pub(crate) use self::contents::read_real;
#[cfg(feature = "oer")]
pub(crate) use self::decoder::no_item;
#[cfg(feature = "std")]
pub(crate) use self::header::skip_header;
pub use self::header::{Header, read as read_header};
use self::reader::Reader;
#[cfg(feature = "oer")]
pub(crate) use self::record::has_tag;
use self::writer::Writer;
use crate::codec::{Codec, Coded, Context, variants};
use crate::descriptor::Ty;
use crate::{Result, Rules};

/// The most contents octets in a primitive string in CER (X.690 9.2).
const CER_SEGMENT: usize = 1000;

/// One of the three sets of rules.
trait Variant: Codec {
    const IS_CER: bool = matches!(Self::RULES, Rules::Cer);
    const IS_DER: bool = matches!(Self::RULES, Rules::Der);
    const IS_CANONICAL: bool = Self::IS_CER || Self::IS_DER;
}

impl Variant for Ber {}
impl Variant for Cer {}
impl Variant for Der {}

variants! {
    /// The Basic Encoding Rules.
    Ber;
    /// The Canonical Encoding Rules.
    Cer;
    /// The Distinguished Encoding Rules.
    Der;

    impl Codec {
        #[inline]
        fn decode<T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)> {
            Reader::<Self>::new(input, context).whole(ty)
        }

        #[inline]
        fn decode_all<T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<T> {
            Reader::<Self>::new(input, context).only(ty)
        }

        #[inline]
        fn encode<T: Coded>(
            value: &T,
            ty: Ty,
            context: &mut Context,
            output: &mut Vec<u8>,
        ) -> Result<()> {
            Writer::<Self>::append(output, context, |writer| writer.value(ty, value))
        }
    }
}
