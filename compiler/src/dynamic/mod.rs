//! Schema-driven values: [`Value`] as one more implementation of the runtime's traits, so that
//! `convert` runs the codecs that generated code runs.
//!
//! The runtime's descriptors are `'static`, so those made here are leaked. That is a cost for each
//! schema, not for each value.
//!
//! This depends on the model alone, so any pass that has a model without errors may use it.

mod constraints;
#[cfg(feature = "cli")]
mod faults;
mod link;
mod record;
mod settle;
#[cfg(test)]
mod tests;
mod value;

use asn1c_rs_runtime::__private::{self as rt, Context, Ty};
use asn1c_rs_runtime::{__with_codec as with_codec, Error, Options, Rules};

#[cfg(feature = "cli")]
pub(crate) use self::faults::Spelling;
pub(crate) use self::link::Linker;
pub(crate) use self::settle::settle;
#[cfg(feature = "cli")]
pub(crate) use self::settle::settle_for;
use crate::model::Value;

/// Reads and writes the values of one type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Codec {
    ty: Ty,
}

/// An encoding, and a report of each unknown addition that its rules could not express.
#[derive(Debug)]
pub(crate) struct Encoded {
    pub(crate) bytes: Vec<u8>,
    #[cfg_attr(not(any(feature = "cli", feature = "workbench")), expect(dead_code))]
    pub(crate) dropped: Vec<Error>,
    /// A report of each value for which a placeholder stands.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) replaced: Vec<Error>,
}

impl Codec {
    #[cfg(feature = "cli")]
    pub(crate) fn new(schema: &crate::model::Schema, ty: crate::model::TypeId) -> Self {
        Linker::new(schema).codec(ty)
    }

    /// The type, and the way to those inside it.
    #[cfg(any(feature = "cli", feature = "workbench"))]
    pub(crate) fn outline(&self) -> (Ty, rt::Outliner) {
        (self.ty, rt::outline::<Value>)
    }

    pub(crate) fn decode(
        &self,
        rules: Rules,
        input: &[u8],
        options: &Options,
    ) -> rt::Result<Value> {
        self.decode_in(&mut Context::new(options), rules, input)
    }

    /// As [`Self::decode`], with the faults that `options` let pass.
    #[cfg(feature = "cli")]
    pub(crate) fn decode_with_faults(
        &self,
        rules: Rules,
        input: &[u8],
        options: &Options,
    ) -> rt::Result<(Value, rt::Faults)> {
        rt::decode_with_faults(options, &mut |context| self.decode_in(context, rules, input))
    }

    fn decode_in(&self, context: &mut Context, rules: Rules, input: &[u8]) -> rt::Result<Value> {
        with_codec!(rules, C => rt::decode_whole::<C, Value>(input, self.ty, context))
    }

    /// What reads the value at the start of some bytes, and gives its length.
    #[cfg(feature = "cli")]
    pub(crate) fn decoder(
        self,
        rules: Rules,
    ) -> impl Fn(&[u8], Ty, &mut Context) -> rt::Result<(Value, usize)> {
        move |input, ty, context| with_codec!(rules, C => <C as rt::Codec>::decode(input, ty, context))
    }

    pub(crate) fn encode(
        &self,
        rules: Rules,
        value: &Value,
        options: &Options,
    ) -> rt::Result<Encoded> {
        let rt::Lossy { bytes, dropped, .. } =
            with_codec!(rules, C => rt::encode_lossy::<C, _>(value, self.ty, options))?;
        let (replaced, dropped) = dropped.into_iter().partition(|it| it.option().is_some());
        Ok(Encoded { bytes, dropped, replaced })
    }
}
