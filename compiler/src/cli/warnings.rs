//! What `convert` says of a value that did not get through exactly as it came.

use std::fmt::Display;

use super::format::Translator;
use super::progress::Progress;
use crate::dynamic::Encoded;
use crate::model::Value;

/// The warnings about one value.
pub(super) struct Warnings<'a> {
    pub(super) progress: &'a mut Progress,
    /// The number of the value, if it is one of many.
    pub(super) record: Option<u64>,
}

impl Warnings<'_> {
    /// Gives one warning. `kind` names all that are like it, where they are only counted.
    pub(super) fn warn(&mut self, kind: &'static str, warning: impl Display) {
        match self.record {
            Some(number) => self.progress.warn(kind, format_args!("record {number}: {warning}")),
            None => self.progress.warn(kind, warning),
        }
    }

    /// Warns of each part of `value` that was not converted when it was `encoded`.
    pub(super) fn of_output(&mut self, translator: &Translator, value: &Value, encoded: &Encoded) {
        translator.codec.contained_faults(value, &mut |path, fault| {
            let remark = "is passed on as octets, since its contents have a fault";
            self.warn("contents with a fault", format_args!("{path} {remark}: {fault}"));
        });
        for dropped in &encoded.dropped {
            self.warn("extensions left out", format_args!("left out of the output: {dropped}"));
        }
    }
}
