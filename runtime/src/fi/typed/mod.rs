//! Typed values: the EXTENDED-XER codec, on the items of a Fast Infoset document.

mod sink;
mod source;
mod vocabulary;

use alloc::vec::Vec;

use self::sink::DocumentSink;
pub use self::vocabulary::{vocabulary_for, vocabulary_of};
use crate::codec::{Asn1Type, Codec, Context};
use crate::descriptor::Ty;
use crate::x693::{decode, encode};
use crate::{Result, Rules};

/// The EXTENDED-XER infoset in Fast Infoset.
#[derive(Debug)]
pub enum Fi {}

impl Codec for Fi {
    const RULES: Rules = Rules::Fi;

    fn decode<T: Asn1Type>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)> {
        let options = context.options.clone();
        source::read_document(input, &options, |reader| decode::extended(reader, ty, context))
    }

    fn encode<T: Asn1Type>(
        value: &T,
        ty: Ty,
        context: &mut Context,
        output: &mut Vec<u8>,
    ) -> Result<()> {
        let sink = DocumentSink::new(output, &context.options)?;
        let mut writer = encode::Writer::<Self, _>::new(sink, context);
        writer.typed_value(ty, value)?;
        writer.sink.finish()
    }
}
