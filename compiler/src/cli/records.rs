//! The input of `convert --all`, a value at a time.

use std::io::Read;

use asn1c_rs_runtime::__private::Splitter;
use asn1c_rs_runtime::Rules;
use clap::ValueEnum;

use super::format::{Format, Translator};
use super::value_batches::Batches;
use crate::model::Value;

/// The octets that may lie between records.
#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Filler {
    None,
    #[value(name = "00")]
    Zeros,
    #[value(name = "ff")]
    Ones,
    Both,
}

impl Filler {
    fn octets(self) -> &'static [u8] {
        match self {
            Self::None => &[],
            Self::Zeros => &[0x00],
            Self::Ones => &[0xFF],
            Self::Both => &[0x00, 0xFF],
        }
    }
}

pub(super) type Values<'a> = Box<dyn Iterator<Item = Result<Value, String>> + 'a>;

/// The values in `stream`. An error names its record.
pub(super) fn read<'a>(
    translator: &'a Translator<'a>,
    format: Format,
    filler: Option<Filler>,
    stream: impl Read + 'a,
) -> Values<'a> {
    match format {
        Format::Encoded(rules) => Box::new(encoded(translator, rules, filler, stream)),
        Format::Value => Box::new(Batches::new(translator, stream)),
    }
}

fn encoded(
    Translator { codec, options, .. }: &Translator<'_>,
    rules: Rules,
    filler: Option<Filler>,
    mut stream: impl Read,
) -> impl Iterator<Item = Result<Value, String>> {
    let mut splitter = Splitter::new(rules, codec.outline().0, options);
    if let Some(filler) = filler {
        splitter.set_filler(filler.octets());
    }
    std::iter::from_fn(move || {
        let record = codec.decode_next(rules, &mut splitter, &mut stream)?;
        Some(record.map_err(|error| error.to_string()))
    })
}
