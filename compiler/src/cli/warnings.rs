//! What `convert` says of a value that did not get through exactly as it came.

use std::fmt::Display;

use asn1c_rs_runtime::{ErrorKind, Faults};

use super::format::{Format, Translator};
use super::progress::{MOST_OF_A_KIND, Progress};
use super::records::Records;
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

    /// Warns of the faults in the input that `--lenient` has let pass. Each option is a kind.
    pub(super) fn of_input(&mut self, faults: &Faults) {
        for fault in &faults.listed {
            // The fault names its record itself, and ends with the option that lets it pass.
            self.progress.warn(fault.option().unwrap_or_default(), fault);
        }
        for (option, count) in &faults.unlisted {
            self.progress.count(option, *count);
        }
    }

    /// As [`Self::of_input`], for the latest of `records`. Finding the place of a fault takes a
    /// reading of its own, which is spared where the warning would not be shown.
    pub(super) fn of_record(&mut self, records: &dyn Records) {
        let counted = records.faults(0);
        match counted.unlisted.iter().any(|(option, _)| self.progress.shows(option)) {
            true => self.of_input(&records.faults(MOST_OF_A_KIND)),
            false => self.of_input(&counted),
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
            self.warn("parts left out", format_args!("left out of the output: {dropped}"));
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
            let is_acceptable = fault.option().is_some_and(|it| it.starts_with("accept_"));
            let flag = if is_acceptable { ", as does --lenient" } else { "" };
            self.warn("contents with a fault", format_args!("{path} {remark}: {fault}{flag}"));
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
