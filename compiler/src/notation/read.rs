//! Reads values. The resolver does the work, so they are read as those in a module are.

use std::ops::Range;

use asn1c_rs_grammar::{FileId, Fragments, Span, ValuePlace};
use asn1c_rs_runtime::{Any, Options, Rules};

use crate::diagnostic::{Code, Diagnostic};
use crate::dynamic::{Linker, settle_for};
use crate::model::{Schema, TypeId, Value};
use crate::report::Report;
use crate::resolve::{self, Input};
use crate::source::SourceText;

const SYNTAX_HELP: &str =
    "Start each value on a new line, in the notation that `sample --to value` shows.";

/// Reads the values of one type.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    /// That of the schema, which has its sources.
    pub(crate) report: &'a Report,
    pub(crate) ty: TypeId,
    /// What diagnostics call the text.
    pub(crate) name: &'a str,
    /// The rules that the values will be written in, and so those of any part whose type the schema
    /// does not give.
    pub(crate) target: Rules,
    /// Whether to take values outside their constraints, foreign characters and malformed times.
    pub(crate) is_lenient: bool,
}

/// The values that precede the first faulty one, and what is wrong with that.
pub(crate) struct Reading {
    pub(crate) values: Vec<Value>,
    pub(crate) faults: Option<Report>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(report: &'a Report, ty: TypeId) -> Self {
        Self { report, ty, name: "standard input", target: Rules::Der, is_lenient: false }
    }

    /// Reads a text that has exactly one value.
    pub(crate) fn one(self, text: &[u8]) -> Reading {
        self.read(text, false)
    }

    /// Reads any number of values. The schema is resolved once for them all, if they are sound.
    pub(crate) fn many(self, text: &[u8]) -> Reading {
        self.read(text, true)
    }

    fn read(self, text: &[u8], is_many: bool) -> Reading {
        let source = SourceText::decode(text.to_vec());
        let (values, mut errors) = match self.places(&source, is_many) {
            Ok(places) => {
                let (values, mut errors) = self.sound_values(source.as_str(), &places);
                if let Some(faulty) = places.get(values.len()) {
                    self.offer_lenience(source.as_str(), *faulty, &mut errors);
                }
                (values, errors)
            }
            Err(error) => (Vec::new(), vec![*error]),
        };
        // The code's own remedy speaks of a module.
        for error in errors.iter_mut().filter(|error| error.code == Code::Syntax) {
            error.help.get_or_insert_with(|| SYNTAX_HELP.to_owned());
        }
        let faults = (!errors.is_empty()).then(|| self.report.about(self.name, source, errors));
        Reading { values, faults }
    }

    fn places(
        self,
        source: &SourceText,
        is_many: bool,
    ) -> Result<Vec<ValuePlace>, Box<Diagnostic>> {
        let offset = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        let file = FileId(offset(self.report.sources().len()));
        let span = |Range { start, end }| Span { file, start: offset(start), end: offset(end) };
        let fail = |code, message, span, label, help| {
            Err(Box::new(Diagnostic::new(code, message, span, label).help(help)))
        };
        let whole = span(0..source.as_str().len());
        if whole.end == u32::MAX {
            let message = "the text is 4 GiB or more";
            return fail(Code::Limit, message, span(0..0), "too long", "Use encoding rules.");
        }
        if let Some(range) = source.ambiguous().next() {
            let message = "the text is not UTF-8, so the characters of this value are not known";
            return fail(
                Code::InvalidValue,
                message,
                span(range),
                "not UTF-8",
                "Save it as UTF-8.",
            );
        }
        let places = Fragments::new(source.as_str()).value_places(whole);
        match places[..] {
            [] if !is_many => {
                let message = "expected a value, found the end";
                fail(Code::InvalidValue, message, whole, "no value", "Write one value.")
            }
            [_, second, ..] if !is_many => {
                let help = "Read several values with --all.";
                fail(Code::InvalidValue, "more follows the value", second.value, "another", help)
            }
            _ => Ok(places),
        }
    }

    /// Names `--lenient` in the errors of the value at `place`, if with that it is read and written.
    fn offer_lenience(self, text: &str, place: ValuePlace, errors: &mut [Diagnostic]) {
        if self.is_lenient {
            return;
        }
        let read = resolve::read_values(&self.inputs(), self.ty, text, &[place], true);
        let Ok((schema, values)) = read else { return };
        let (values, _) = settled(&schema, values, &[place], Self { is_lenient: true, ..self });
        let codec = Linker::new(&schema).codec(self.ty);
        if values.iter().any(|it| codec.encode(self.target, it, &Options::lenient()).is_ok()) {
            for error in errors.iter_mut().filter(|it| it.primary.span.start < place.value.end) {
                error.help = Some("Correct the value, or let it pass with --lenient.".to_owned());
            }
        }
    }

    fn inputs(self) -> Vec<Input<'a>> {
        let sources = self.report.sources().iter();
        sources.map(crate::source::Source::input).collect()
    }

    fn sound_values(self, text: &str, places: &[ValuePlace]) -> (Vec<Value>, Vec<Diagnostic>) {
        let inputs = self.inputs();
        let (mut places, mut errors) = (places, Vec::new());
        // No value leaves a resolution that has errors, so those before the first are read again.
        while !places.is_empty() {
            match resolve::read_values(&inputs, self.ty, text, places, self.is_lenient) {
                Ok((schema, values)) => {
                    let (values, earlier) = settled(&schema, values, places, self);
                    return (values, if earlier.is_empty() { errors } else { earlier });
                }
                Err(found) => errors = found,
            }
            let first = errors.first().map_or(Span::default(), |error| error.primary.span);
            let is_before =
                |it: &ValuePlace| it.value.file == first.file && it.value.end < first.start;
            places = &places[..places.partition_point(is_before).min(places.len() - 1)];
        }
        (Vec::new(), errors)
    }
}

/// The values as a decoder of the target rules would give them.
fn settled(
    schema: &Schema,
    values: Vec<Value>,
    places: &[ValuePlace],
    Reader { ty, target, is_lenient, .. }: Reader,
) -> (Vec<Value>, Vec<Diagnostic>) {
    let options = if is_lenient { Options::lenient() } else { Options::new() };
    let (mut linker, mut done) = (Linker::new(schema), Vec::new());
    for (value, place) in values.into_iter().zip(places) {
        let mut fault = None;
        let value = settle_for(schema, ty, &value, target, &mut |ty, value, rules| {
            // Fast Infoset keeps a value of unknown type as XML.
            let rules = if rules == Rules::Fi { Rules::Exer } else { rules };
            let encoded = linker.codec(ty).encode(rules, value, &options);
            encoded.map(|it| Any::new(rules, it.bytes)).map_err(|error| fault = Some(error)).ok()
        });
        if let Some(error) = fault {
            let message = format!("a value of an open type in here cannot be encoded: {error}");
            let label = format!("no encoding in {target}");
            return (
                done,
                vec![Diagnostic::new(Code::UnencodableValue, message, place.value, label)],
            );
        }
        done.push(value);
    }
    (done, Vec::new())
}
