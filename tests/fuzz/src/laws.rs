//! What must hold of any bytes, as any type in any rules.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;

use asn1c_rs::workbench::{Part, Type, Value, Workbench};
use asn1c_rs_runtime::__private::{Kind, TextKind};
use asn1c_rs_runtime::{Error, ErrorKind, Options, Result, Rules};

use crate::findings::Finding;

type Verdict = Result<(), Finding>;

/// Canonical rules, each with the basic rules that it narrows.
const CANONICAL: [(Rules, Rules); 4] = [
    (Rules::Der, Rules::Ber),
    (Rules::Cer, Rules::Ber),
    (Rules::Cxer, Rules::Xer),
    (Rules::Coer, Rules::Oer),
];

fn basic_form(rules: Rules) -> Option<Rules> {
    CANONICAL.iter().find(|it| it.0 == rules).map(|it| it.1)
}

/// One input, and what it is read as.
pub struct Trial<'a> {
    pub bench: &'a mut Workbench<'static>,
    pub options: &'a Options,
    /// The DER that earlier trials wrote, by type and meaning.
    pub encodings: &'a mut HashMap<String, Vec<u8>>,
    pub ty: &'a Type,
    pub rules: Rules,
    pub input: &'a [u8],
}

impl Trial<'_> {
    /// A value that is accepted is also taken through DER, the canonical form of its rules, and
    /// the `other` rules.
    pub fn judge(&mut self, other: Rules) -> Verdict {
        let outcome = self.decode(self.rules, self.input);
        self.float_bounds(&outcome)?;
        match outcome {
            Err(error) => self.refusal(&error),
            Ok(value) => {
                self.wider_decoders(&value)?;
                self.round_trip(self.rules, &value)?;
                let narrower = CANONICAL.iter().find(|it| it.1 == self.rules).map(|it| it.0);
                let mut others = BTreeSet::from([Rules::Der, narrower.unwrap_or(other), other]);
                others.remove(&self.rules);
                others.into_iter().try_for_each(|rules| self.round_trip(rules, &value))?;
                self.one_encoding(&value)
            }
        }
    }

    /// An error has a place and harmless text, and the option that it names gets past it.
    fn refusal(&mut self, error: &Error) -> Verdict {
        let Self { ty, rules, input, .. } = *self;
        if error.offset().is_none_or(|offset| offset > input.len()) {
            return self.broken("an error has no place", rules, error);
        } else if error.to_string().contains(char::is_control) {
            return self.broken("an error has a control character", rules, error);
        }
        let Some(option) = error.option().filter(|it| it.starts_with("accept_")) else {
            return Ok(());
        };
        let options = accepting(self.options, |name| name == option);
        match self.bench.decode_with(ty, rules, input, &options) {
            Err(next) if next.option() == Some(option) => {
                self.broken_for(option, "the named option does not help", rules, next)
            }
            Err(_) => Ok(()),
            // A faulty value may have no encoding, but the attempt must not panic.
            Ok(value) => {
                let _ = self.bench.encode_with(ty, rules, &value, &options);
                Ok(())
            }
        }
    }

    /// Lenient decoding reads what strict decoding does, and basic rules what canonical ones do.
    fn wider_decoders(&mut self, value: &Value) -> Verdict {
        let lenient = accepting(self.options, |_| true);
        // Only CXER keeps a carriage return, and COER spells a TIME in its own way.
        let differs = match self.rules {
            Rules::Cxer => self.input.contains(&b'\r'),
            Rules::Coer => self.bench.has_part(self.ty, value, is_iso_time),
            _ => false,
        };
        let basic = (basic_form(self.rules).filter(|_| !differs))
            .map(|it| ("basic rules read otherwise", it, self.options));
        let lenient = ("lenient decoding reads otherwise", self.rules, &lenient);
        for (law, rules, options) in [lenient].into_iter().chain(basic) {
            match self.bench.decode_with(self.ty, rules, self.input, options) {
                Ok(read) if self.is_raw(value) || self.means_the_same(value, &read) => {}
                read => return self.broken(law, rules, format_args!("{value:?}\n{read:?}")),
            }
        }
        Ok(())
    }

    /// What `rules` write, they read as the same value; and canonical rules have one way to write it.
    fn round_trip(&mut self, rules: Rules, value: &Value) -> Verdict {
        let written = match self.encode(rules, value) {
            Ok(written) => written,
            Err(error) => return self.unwritten(rules, value, &error),
        };
        let (shown, is_canonical) = (written.escape_ascii(), basic_form(rules).is_some());
        if is_canonical && rules == self.rules {
            return match written == self.input {
                true => Ok(()),
                false => self.broken("canonical input is written otherwise", rules, shown),
            };
        }
        let read = match self.decode(rules, &written) {
            Ok(read) => read,
            Err(error) if error.kind() == ErrorKind::Limit => return Ok(()),
            Err(error) => {
                return self.broken("output is refused", rules, format_args!("{shown}\n{error}"));
            }
        };
        let is_comparable = rules == self.rules || self.is_portable(value, rules, &read);
        if is_comparable && !self.means_the_same(value, &read) {
            let detail = format_args!("{shown}\n{value:?}\n{read:?}");
            return self.broken("the value changes", rules, detail);
        } else if is_canonical && self.encode(rules, &read).is_ok_and(|again| again != written) {
            return self.broken("canonical output is written otherwise", rules, shown);
        }
        Ok(())
    }

    /// Values that mean the same have the same DER, so a default is left out however it is spelled.
    /// Only short values of the types with defaults are remembered.
    fn one_encoding(&mut self, value: &Value) -> Verdict {
        // A meaning has neither the base of a REAL, nor more of a time than its nanoseconds.
        let is_blurred =
            |part: &Part| part.is_raw() || part.real().is_some() || part.size() > Some(25);
        if !self.ty.name.starts_with("Fuzz-Defaults.") {
            return Ok(());
        }
        let Ok(written) = self.encode(Rules::Der, value) else { return Ok(()) };
        let Ok(read) = self.decode(Rules::Der, &written) else { return Ok(()) };
        if written.len() > 24 || self.bench.has_part(self.ty, &read, is_blurred) {
            return Ok(());
        }
        let meaning = format!("{} {:?}", self.ty.name, self.bench.meaning(self.ty, &read));
        let earlier = self.encodings.entry(meaning).or_insert_with(|| written.clone());
        if *earlier == written {
            return Ok(());
        }
        let both = format!("{}\n{}", earlier.escape_ascii(), written.escape_ascii());
        self.broken("one value has two encodings", Rules::Der, both)
    }

    /// Whether `value` has to mean the same when other `rules` have made `read` of it.
    fn is_portable(&self, value: &Value, rules: Rules, read: &Value) -> bool {
        // Only these keep the text of a TIME.
        let is_respelled =
            !matches!(rules, Rules::Ber | Rules::Xer | Rules::Exer | Rules::Fi | Rules::Jer)
                && self.bench.has_part(self.ty, value, is_iso_time);
        // Within a family, the octets of a CONTAINING string stay as they came.
        let family = |rules| basic_form(rules).unwrap_or(rules);
        let has_foreign_contents = family(rules) == family(self.rules) && self.is_raw(read);
        !self.is_raw(value) && !is_respelled && !has_foreign_contents
    }

    /// Rules write what they have read. Others may lack a form for it, but canonical rules lack one
    /// only where their basic rules do, or for what is raw, or for a time that they cannot put in UTC.
    fn unwritten(&mut self, rules: Rules, value: &Value, error: &Error) -> Verdict {
        let is_excused = match error.kind() {
            ErrorKind::Limit => true,
            _ if rules == self.rules => false,
            _ if self.is_raw(value) => true,
            // XER instructions have constraints of their own.
            ErrorKind::Constraint => matches!(rules, Rules::Exer | Rules::Fi),
            ErrorKind::Inexpressible => basic_form(rules).is_none_or(|basic| {
                self.bench.has_part(self.ty, value, is_time_outside_utc)
                    || self.encode(basic, value).is_err()
            }),
            _ => false,
        };
        if is_excused {
            return Ok(());
        }
        let cause = error.message().replace(|it: char| it.is_ascii_digit(), "");
        self.broken_for(&format!("{cause:.60}"), "a value is not written", rules, error)
    }

    /// A float in XML is within its bounds if Rust's own floats say so (XML Schema 2, 3.2.4).
    fn float_bounds(&self, outcome: &Result<Value>) -> Verdict {
        let expected = || {
            let name =
                self.ty.name.strip_prefix("Fuzz-Xml.").filter(|_| self.rules == Rules::Exer)?;
            let text = str::from_utf8(self.input).ok()?.strip_prefix(&format!("<{name}>"))?;
            let number = text.strip_suffix(&format!("</{name}>"))?;
            let (whole, fraction) = number.split_once('.')?;
            let is_plain = whole.len() == 1
                && (1..30).contains(&fraction.len())
                && whole.bytes().chain(fraction.bytes()).all(|it| it.is_ascii_digit());
            match name {
                "Double-Share" if is_plain => Some(number.parse::<f64>().ok()? <= 0.2),
                "Single-Share" if is_plain => Some(number.parse::<f32>().ok()? <= 0.2),
                _ => None,
            }
        };
        match expected() {
            Some(is_within) if is_within != outcome.is_ok() => {
                self.broken("a float is judged wrongly", self.rules, format_args!("{outcome:?}"))
            }
            _ => Ok(()),
        }
    }

    fn decode(&mut self, rules: Rules, input: &[u8]) -> Result<Value> {
        self.bench.decode_with(self.ty, rules, input, self.options)
    }

    fn encode(&mut self, rules: Rules, value: &Value) -> Result<Vec<u8>> {
        self.bench.encode_with(self.ty, rules, value, self.options)
    }

    fn is_raw(&self, value: &Value) -> bool {
        self.bench.has_part(self.ty, value, |part| part.is_raw())
    }

    fn means_the_same(&self, one: &Value, other: &Value) -> bool {
        one == other || self.bench.meaning(self.ty, one) == self.bench.meaning(self.ty, other)
    }

    /// The finding that `rules` break `law`.
    fn broken(&self, law: &str, rules: Rules, detail: impl Display) -> Verdict {
        self.broken_for(&self.ty.name, law, rules, detail)
    }

    /// As [`Self::broken`], where `cause` sorts findings better than their type does.
    fn broken_for(&self, cause: &str, law: &str, rules: Rules, detail: impl Display) -> Verdict {
        let (name, input) = (&self.ty.name, self.input.escape_ascii());
        Err(Finding {
            kind: format!("{law}: {cause} in {rules}"),
            detail: format!("{name} from {}: {input}\n{detail}", self.rules),
        })
    }
}

fn is_iso_time(part: &Part) -> bool {
    use TextKind::{DateTime, Duration, Time, TimeOfDay};
    matches!(part.kind(), Kind::Text(Time | TimeOfDay | DateTime | Duration))
}

fn is_time_outside_utc(part: &Part) -> bool {
    matches!(part.kind(), Kind::Text(TextKind::GeneralizedTime | TextKind::UtcTime))
        && part.text().is_some_and(|time| !time.ends_with('Z'))
}

/// `options`, with each `accept_` field on whose name `is_wanted`.
fn accepting(options: &Options, is_wanted: impl Fn(&str) -> bool) -> Options {
    let mut options = options.clone();
    macro_rules! set {
        ($($field:ident)*) => { $(options.$field = is_wanted(stringify!($field));)* };
    }
    set! {
        accept_foreign_characters accept_padded_integers accept_constraint_violations
        accept_trailing_bits accept_long_open_types accept_mismatched_open_types
        accept_malformed_raw_values accept_undeclared_components accept_undeclared_items
        accept_reordered_components accept_undecodable_strings accept_empty_integers
        accept_unsigned_integers accept_padded_arcs accept_padded_tags accept_malformed_times
    }
    options
}
