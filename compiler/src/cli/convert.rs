//! `asn1c-rs convert`

use std::path::PathBuf;

use asn1c_rs_runtime::__private::vocabulary_for;
use asn1c_rs_runtime::{Options, Rules};
use clap::Args;
use clap::builder::{NonEmptyStringValueParser, PossibleValuesParser, TypedValueParser};

use super::schema::{self, Search};
use super::{Status, streams};
use crate::Error;
use crate::driver::Analysis;
use crate::dynamic::Codec;
use crate::report::{Policy, printable};

/// Convert a value from one set of encoding rules to another
#[derive(Args)]
#[command(
    after_help = "Example:\n  asn1c-rs convert -s cms/ -t ContentInfo --from ber --to der in.ber -o out.der"
)]
pub(super) struct Convert {
    /// A file of modules, or a folder that stands for its .asn and .asn1 files
    #[arg(short, long, required = true, value_name = "PATH")]
    schema: Vec<PathBuf>,

    #[command(flatten)]
    search: Search,

    /// The type of the value
    #[arg(short, long = "type", value_name = "[MODULE.]TYPE")]
    type_name: String,

    /// The encoding rules of the input
    #[arg(long, value_name = "RULES", value_parser = rules(), ignore_case = true)]
    from: Rules,

    /// The encoding rules of the output
    #[arg(long, value_name = "RULES", value_parser = rules(), ignore_case = true)]
    to: Rules,

    /// Start each XML element or JSON member on an indented line, except in canonical output
    #[arg(long)]
    indent: bool,

    /// In fi, use the names that the type can reach as the external vocabulary with this URI
    #[arg(long, value_name = "URI", value_parser = NonEmptyStringValueParser::new())]
    schema_vocabulary: Option<String>,

    /// The file to read [default: standard input]
    input: Option<PathBuf>,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn rules() -> impl TypedValueParser<Value = Rules> {
    PossibleValuesParser::new(Rules::ALL.iter().map(|rules| rules.name()))
        .try_map(|name| name.parse::<Rules>())
}

impl Convert {
    pub(super) fn run(self) -> Result<Status, Error> {
        let Analysis { schema, mut report } =
            self.search.analyse(self.schema, Policy::default())?;
        // Whoever converts data has seldom written the schema; its warnings are for `check`.
        report.drop_warnings();
        schema::show(&report);
        let Some(schema) = schema else { return Ok(Status::InvalidInput) };
        let codec = Codec::new(&schema, schema::find_type(&schema, &self.type_name)?);

        let (from, to, mut options) = (self.from, self.to, Options::default());
        options.indent = if self.indent { 2 } else { 0 };
        if let Some(uri) = self.schema_vocabulary {
            let (ty, outliner) = codec.outline();
            let vocabulary = vocabulary_for(ty, outliner)
                .map_err(|error| Error::input(format!("cannot make the vocabulary: {error}")))?;
            options.fi.encode_with(uri, vocabulary);
        }
        let input = streams::read(self.input.as_deref())?;
        let value = (codec.decode(from, &input, &options))
            .map_err(|error| Error::input(format!("cannot decode {}: {error}", from.name())))?;
        let encoded = (codec.encode(to, &value, &options))
            .map_err(|error| Error::input(format!("cannot encode {}: {error}", to.name())))?;
        for dropped in &encoded.dropped {
            let dropped = printable(&dropped.to_string());
            streams::tell(format_args!("warning: left out of the output: {dropped}\n"));
        }
        streams::write(self.output.as_deref(), &encoded.bytes)?;
        Ok(Status::Done)
    }
}
