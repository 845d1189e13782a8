//! What to try when the input cannot be decoded. A hint that can be tried here is given only if it
//! works.

use asn1c_rs_runtime::__private::RawRecord;
use asn1c_rs_runtime::{Error, ErrorKind, Framing, Rules};

use super::format::{Fault, Format, Translator};
use super::limits::with_flags;

/// How much of the start of a stream [`Disguises::hint`] needs.
pub(super) const SAMPLE: usize = 4096;

/// The ways in which the input may not be what the flags say.
#[derive(Clone, Copy)]
pub(super) struct Disguises {
    /// Whether it is taken for raw octets, without `--input-format` saying so.
    pub(super) may_be_text: bool,
    /// The flags that read a CDR file, unless headers are being skipped already.
    pub(super) framing_flags: Option<&'static str>,
}

impl Disguises {
    /// What input that begins with `start` seems to be instead.
    pub(super) fn hint(self, start: &[u8]) -> Option<String> {
        let start = &start[..start.len().min(SAMPLE)];
        if let Some(name) = spelling(start).filter(|_| self.may_be_text) {
            return Some(format!("the input looks like {name}; if so, use --input-format {name}"));
        }
        let flags = Framing::suggested_by(start).and(self.framing_flags)?;
        Some(format!("the input looks like a 3GPP CDR file; if so, use {flags}"))
    }
}

/// The `--input-format` in which `text` spells octets, if it is long enough to tell.
fn spelling(text: &[u8]) -> Option<&'static str> {
    let marks = || text.iter().filter(|it| !it.is_ascii_whitespace());
    let count = marks().count();
    if count < if text.ends_with(b"\n") { 2 } else { 4 } {
        return None;
    } else if marks().all(|it| it.is_ascii_hexdigit() || *it == b':') {
        return Some("hex");
    }
    // Words with spaces between them are prose.
    let is_base64 = marks().all(|it| it.is_ascii_alphanumeric() || b"+/=".contains(it))
        && text.split(|&it| it == b'\n').all(|line| !line.trim_ascii().contains(&b' '))
        && (count % 4 != 1 || text.len() == SAMPLE);
    is_base64.then_some("base64")
}

/// Words the faults in the input of `convert`.
pub(super) struct Hints<'a> {
    pub(super) translator: &'a Translator<'a>,
    pub(super) from: Format,
    pub(super) is_lenient: bool,
}

impl Hints<'_> {
    /// `fault`, with `hint` if there is one, and otherwise with the option that lets it pass.
    pub(super) fn explain(&self, fault: &Fault, hint: Option<String>) -> String {
        let is_acceptable = matches!(fault, Fault::Encoding(error)
            if error.option().is_some_and(|option| option.starts_with("accept_")));
        let lenient = if is_acceptable && !self.is_lenient { ", as does --lenient" } else { "" };
        let hint = hint.map_or(String::new(), |hint| format!("; {hint}"));
        format!("cannot decode {}: {}{lenient}{hint}", self.from, with_flags(&fault.to_string()))
    }

    /// For input that should be one value.
    pub(super) fn for_value(&self, fault: &Fault, input: &[u8]) -> Option<String> {
        let (error, rules) = self.encoding(fault)?;
        if self.has_second_value(error, rules, input) {
            return Some("another value follows, so use --all".to_owned());
        }
        let is_ber = matches!(rules, Rules::Ber | Rules::Cer | Rules::Der);
        if is_ber && error.kind() == ErrorKind::TrailingData {
            let only_filler = self.soundness(rules, input).eq([true]);
            return only_filler.then(|| "only filler follows, which --all skips".to_owned());
        }
        let basic = basic_form(rules)?;
        let Translator { codec, options, .. } = self.translator;
        codec.decode(basic, input, options).is_ok().then(|| use_rules(basic))
    }

    /// For one record of many.
    pub(super) fn for_record(&self, fault: &Fault, record: RawRecord<'_>) -> Option<String> {
        let basic = basic_form(self.encoding(fault)?.1)?;
        self.soundness(basic, record.bytes.get(record.header_size..)?)
            .next()?
            .then(|| use_rules(basic))
    }

    fn encoding<'f>(&self, fault: &'f Fault) -> Option<(&'f Error, Rules)> {
        match (fault, self.from) {
            (Fault::Encoding(error), Format::Encoded(rules)) => Some((error, rules)),
            _ => None,
        }
    }

    fn has_second_value(&self, error: &Error, rules: Rules, input: &[u8]) -> bool {
        let mut records = self.soundness(rules, input);
        let rest = error.offset().and_then(|offset| input.get(offset..)).unwrap_or_default();
        let is_padding = [0x00, 0xFF].iter().any(|filler| rest.iter().all(|it| it == filler));
        error.kind() == ErrorKind::TrailingData
            && match rules {
                // Nearly any bits are a value in PER, and many octets are in OER.
                Rules::Uper | Rules::Aper => false,
                Rules::Oer | Rules::Coer => !is_padding && records.all(|is_sound| is_sound),
                _ => records.nth(1) == Some(true),
            }
    }

    /// Whether each record of `input` decodes, up to the first that does not.
    fn soundness(&self, rules: Rules, mut input: &[u8]) -> impl Iterator<Item = bool> {
        let (mut splitter, codec) = (self.translator.splitter(rules), self.translator.codec);
        std::iter::from_fn(move || {
            Some(splitter.next_record(&mut input, codec.decoder(rules))?.is_ok())
        })
    }
}

/// The rules that read all that canonical `rules` do, and the other ways to write it.
fn basic_form(rules: Rules) -> Option<Rules> {
    match rules {
        Rules::Cer | Rules::Der => Some(Rules::Ber),
        Rules::Cxer => Some(Rules::Xer),
        Rules::Coer => Some(Rules::Oer),
        _ => None,
    }
}

fn use_rules(rules: Rules) -> String {
    format!("--from {rules} reads it")
}
