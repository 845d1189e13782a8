//! What `--from` and `--to` name, and reading and writing a value in each.

use std::ffi::OsStr;
use std::fmt;

use asn1c_rs_runtime::__private::Splitter;
use asn1c_rs_runtime::{ErrorKind, Faults, Options, Rules};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};

use super::streams;
use crate::dynamic::{Codec, Encoded};
use crate::model::{Schema, TypeId, Value};
use crate::notation::{Printer, Reader, Reading};
use crate::report::Report;

/// A set of encoding rules, or the value notation of X.680.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Encoded(Rules),
    Value,
}

const VALUE: &str = "value";

/// What else people call the formats. Spelling alone would suggest others, such as `der` for `per`.
const OTHER_NAMES: &[(&[&str], &[&str])] = &[
    (&["json", "jsonl", "ndjson"], &["jer"]),
    (&["per"], &["uper", "aper"]),
    (&["unaligned", "unaligned-per", "per-unaligned"], &["uper"]),
    (&["aligned", "aligned-per", "per-aligned"], &["aper"]),
    (&["xml"], &["xer", "exer"]),
    (&["basic-xer"], &["xer"]),
    (&["e-xer", "extended-xer"], &["exer"]),
    (&["fastinfoset", "fast-infoset", "finf"], &["fi"]),
    (&["asn", "asn1", "asn.1", "text", "txt", "gser", "avn", "notation"], &[VALUE]),
];

#[derive(Clone)]
struct Names(PossibleValuesParser);

impl TypedValueParser for Names {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        name: &OsStr,
    ) -> Result<String, clap::Error> {
        self.0.parse_ref(command, argument, name).map_err(|mut error| {
            let is_among = |names: &[&str]| names.iter().any(|it| name.eq_ignore_ascii_case(it));
            if let Some((_, meant)) = OTHER_NAMES.iter().find(|(names, _)| is_among(names)) {
                let meant = meant.iter().map(|&it| it.to_owned()).collect();
                error.insert(ContextKind::SuggestedValue, ContextValue::Strings(meant));
            } else if is_among(&["hex", "base64", "pem"]) {
                let tip =
                    "name the encoding rules here, and this with --input-format or --output-format";
                error.remove(ContextKind::SuggestedValue);
                error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
            }
            error
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        self.0.possible_values()
    }
}

impl Format {
    pub(super) fn parser() -> impl TypedValueParser<Value = Self> {
        let names = Rules::ALL.iter().map(|rules| rules.name()).chain([VALUE]);
        Names(PossibleValuesParser::new(names))
            .map(|name| name.parse().map_or(Self::Value, Self::Encoded))
    }

    /// The rules of a part whose type the schema does not give.
    pub(super) fn raw_rules(self) -> Rules {
        match self {
            Self::Encoded(rules) => rules,
            Self::Value => Rules::Ber,
        }
    }

    pub(super) fn is_binary(self) -> bool {
        use Rules::{Cxer, Exer, Jer, Xer};
        !matches!(self, Self::Value | Self::Encoded(Xer | Cxer | Exer | Jer))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Encoded(rules) => rules.fmt(f),
            Self::Value => f.write_str(VALUE),
        }
    }
}

/// Why input is not a value.
pub(super) enum Fault {
    Encoding(asn1c_rs_runtime::Error),
    Notation(String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Encoding(error) => error.fmt(f),
            Self::Notation(summary) => f.write_str(summary),
        }
    }
}

/// Reads and writes the values of one type in any [`Format`].
pub(super) struct Translator<'s> {
    pub(super) schema: &'s Schema,
    pub(super) ty: TypeId,
    pub(super) codec: Codec,
    pub(super) options: Options,
    pub(super) notation: Reader<'s>,
}

impl Translator<'_> {
    /// The state at the start of a stream of values.
    pub(super) fn splitter(&self, rules: Rules) -> Splitter {
        Splitter::new(rules, self.codec.outline().0, &self.options)
    }

    pub(super) fn decode(&self, format: Format, input: &[u8]) -> Result<(Value, Faults), Fault> {
        match format {
            Format::Encoded(rules) => {
                self.codec.decode_with_faults(rules, input, &self.options).map_err(Fault::Encoding)
            }
            Format::Value => match self.notation.one(input) {
                Reading { faults: Some(faults), .. } => Err(Fault::Notation(shown(&faults))),
                Reading { mut values, .. } => {
                    let value = values.pop().ok_or_else(|| Fault::Notation("no value".into()))?;
                    Ok((value, Faults::default()))
                }
            },
        }
    }

    pub(super) fn encode(&self, format: Format, value: &Value) -> Result<Encoded, String> {
        match format {
            Format::Encoded(rules) => {
                self.codec.encode(rules, value, &self.options).map_err(|error| {
                    let is_lenience = error.option().is_some() && error.kind() != ErrorKind::Limit;
                    format!("{error}{}", if is_lenience { ", as does --lenient" } else { "" })
                })
            }
            Format::Value => Printer::new(self.schema)
                .with_placeholders(self.options.write_placeholders)
                .print(self.ty, value)
                .map_err(|error| error.to_string()),
        }
    }
}

/// Shows the faults in value notation, and sums them up.
pub(super) fn shown(faults: &Report) -> String {
    streams::tell(faults.human(streams::style()));
    format!("the notation has {}", faults.summary())
}
