//! What `--from` and `--to` name, and reading and writing a value in each.

use std::fmt;

use asn1c_rs_runtime::{Options, Rules};
use clap::builder::{PossibleValuesParser, TypedValueParser};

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

impl Format {
    pub(super) fn parser() -> impl TypedValueParser<Value = Self> {
        PossibleValuesParser::new(Rules::ALL.iter().map(|rules| rules.name()).chain([VALUE]))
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

/// Reads and writes the values of one type in any [`Format`].
pub(super) struct Translator<'s> {
    pub(super) schema: &'s Schema,
    pub(super) ty: TypeId,
    pub(super) codec: Codec,
    pub(super) options: Options,
    pub(super) notation: Reader<'s>,
}

impl Translator<'_> {
    pub(super) fn decode(&self, format: Format, input: &[u8]) -> Result<Value, String> {
        match format {
            Format::Encoded(rules) => {
                self.codec.decode(rules, input, &self.options).map_err(|error| error.to_string())
            }
            Format::Value => match self.notation.one(input) {
                Reading { faults: Some(faults), .. } => Err(shown(&faults)),
                Reading { mut values, .. } => values.pop().ok_or_else(|| "no value".into()),
            },
        }
    }

    pub(super) fn encode(&self, format: Format, value: &Value) -> Result<Encoded, String> {
        match format {
            Format::Encoded(rules) => {
                self.codec.encode(rules, value, &self.options).map_err(|error| error.to_string())
            }
            Format::Value => {
                Printer::new(self.schema).print(self.ty, value).map_err(|error| error.to_string())
            }
        }
    }
}

/// Shows the faults in value notation, and sums them up.
pub(super) fn shown(faults: &Report) -> String {
    streams::tell(faults.human(streams::style()));
    format!("the notation has {}", faults.summary())
}
