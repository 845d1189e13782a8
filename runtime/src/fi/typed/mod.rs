//! Typed values: the EXTENDED-XER codec, on the items of a Fast Infoset document.

mod sink;
mod source;
#[cfg(all(test, feature = "std"))]
mod tests;
mod vocabulary;

use alloc::vec::Vec;

use self::sink::DocumentSink;
pub use self::vocabulary::{vocabulary_for, vocabulary_of};
use crate::codec::{Codec, Coded, Context};
use crate::descriptor::Ty;
use crate::x693::{decode, encode};
use crate::{Result, Rules};

/// The EXTENDED-XER infoset in Fast Infoset.
#[derive(Debug)]
pub enum Fi {}

impl Codec for Fi {
    const RULES: Rules = Rules::Fi;

    fn decode<T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)> {
        let options = context.options.clone();
        source::read_document(input, &options, context.budget, |reader| {
            decode::extended(reader, ty, context)
        })
    }

    fn encode<T: Coded>(
        value: &T,
        ty: Ty,
        context: &mut Context,
        output: &mut Vec<u8>,
    ) -> Result<()> {
        let (options, start, mut reserved) = (context.options.clone(), output.len(), Vec::new());
        loop {
            let mut writer =
                encode::Writer::<Self, _>::new(DocumentSink::new(output, &options)?, context);
            let stands = writer.document(ty, value, &mut reserved)?;
            writer.sink.finish()?;
            if stands {
                return Ok(());
            }
            output.truncate(start);
        }
    }
}
