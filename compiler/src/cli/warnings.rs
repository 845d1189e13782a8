//! What `convert` says of a value that did not get through exactly as it came.

use std::fmt::Display;

use asn1c_rs_runtime::ErrorKind;

use super::format::{Format, Translator};
use super::progress::Progress;
use crate::dynamic::{Encoded, Spelling};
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

    /// Warns of each part of `value` that was not converted when it was `encoded` as `format`.
    pub(super) fn of_output(
        &mut self,
        translator: &Translator,
        format: Format,
        value: &Value,
        encoded: &Encoded,
    ) {
        if translator.notation.is_lenient {
            self.of_notation(translator, value);
        }
        self.of_contents(translator, format, value);
        for dropped in &encoded.dropped {
            self.warn("extensions left out", format_args!("left out of the output: {dropped}"));
        }
        for replaced in &encoded.replaced {
            let (path, reason) = (replaced.path(), replaced.message());
            let place = if path.is_empty() { path } else { path + ": " };
            self.warn("placeholders", format_args!("a placeholder is written: {place}{reason}"));
        }
    }

    fn of_contents(&mut self, translator: &Translator, format: Format, value: &Value) {
        let Translator { codec, options, .. } = translator;
        codec.contained_faults(value, &mut |path, fault| {
            let remark = "is passed on as octets, since its contents have a fault";
            self.warn("contents with a fault", format_args!("{path} {remark}: {fault}"));
        });
        let spelling = match format {
            Format::Value => Spelling::All,
            Format::Encoded(rules) if rules.is_textual() => Spelling::Enclosed,
            Format::Encoded(_) => Spelling::None,
        };
        codec.lost_octets(value, spelling, options, &mut |path, rules| {
            let warning = format_args!(
                "{path} is written as its value, and {rules} will give other octets for that; \
                 a signature over them will not hold"
            );
            self.warn("contents whose octets are lost", warning);
        });
    }

    /// Warns of what only `--lenient` reads in value notation.
    fn of_notation(&mut self, translator: &Translator, value: &Value) {
        let Translator { codec, options, notation, .. } = translator;
        codec.invalid_texts(value, &mut |path, is_time, fault| {
            let kind = if is_time { "malformed times" } else { "foreign characters" };
            self.warn(kind, format_args!("let pass in {path}: {fault}"));
        });
        let mut options = options.clone();
        options.accept_constraint_violations = false;
        if let Err(fault) = codec.encode(notation.target, value, &options)
            && fault.kind() == ErrorKind::Constraint
        {
            let warning = format_args!("let pass in {}: {}", fault.path(), fault.message());
            self.warn("values outside their constraints", warning);
        }
    }
}
