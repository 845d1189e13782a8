//! `asn1c-rs convert`

use std::cell::RefCell;
use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::PathBuf;

use asn1c_rs_runtime::__private::vocabulary_for;
use asn1c_rs_runtime::Options;
use clap::Args;
use clap::builder::NonEmptyStringValueParser;

use super::destination::{Destination, Speller};
use super::format::{Format, Translator};
use super::input::{Expected, Input};
use super::limits::{Limits, with_flags};
use super::progress::Progress;
use super::records::{self, Filler};
use super::schema::{self, Search};
use super::warnings::Warnings;
use super::{Status, streams};
use crate::Error;
use crate::driver::Analysis;
use crate::dynamic::Codec;
use crate::model::Value;
use crate::notation::Reader;
use crate::report::Policy;

/// Convert a value, or a file of many, from one set of encoding rules to another
#[derive(Args)]
#[command(after_help = EXAMPLES)]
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
    #[arg(long, value_name = "RULES", value_parser = Format::parser(), ignore_case = true)]
    from: Format,

    /// The encoding rules of the output
    #[arg(long, value_name = "RULES", value_parser = Format::parser(), ignore_case = true)]
    to: Format,

    /// Convert every value in the input, one at a time
    #[arg(long)]
    all: bool,

    /// The octets to skip between records [default: in ber, cer and der, those that cannot start one]
    #[arg(long, value_name = "OCTETS", requires = "all", ignore_case = true)]
    filler: Option<Filler>,

    /// Refuse a record that is larger
    #[arg(long, value_name = "BYTES", requires = "all")]
    #[arg(default_value_t = Options::new().max_record_size)]
    max_record_size: usize,

    #[command(flatten)]
    limits: Limits,

    /// Accept foreign characters in strings, padded integers, and values outside their constraints
    #[arg(long)]
    lenient: bool,

    /// Start each XML element or JSON member on an indented line, except in canonical output
    #[arg(long)]
    indent: bool,

    /// In fi, use the names that the type can reach as the external vocabulary with this URI
    #[arg(long, value_name = "URI", value_parser = NonEmptyStringValueParser::new())]
    schema_vocabulary: Option<String>,

    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    destination: Destination,
}

const EXAMPLES: &str = "\
Examples:
  asn1c-rs convert -s cms/ -t ContentInfo --from ber --to der in.ber -o out.der
  asn1c-rs convert -s pkix/ -t Certificate --from der --to jer --all bundle.pem
  echo 3003020105 | asn1c-rs convert -s m.asn -t T --from ber --to value --input-format hex";

impl Convert {
    pub(super) fn run(self) -> Result<Status, Error> {
        let Analysis { schema, mut report } =
            self.search.clone().analyse(self.schema.clone(), Policy::default())?;
        // Whoever converts data has seldom written the schema; its warnings are for `check`.
        report.drop_warnings();
        schema::show(&report);
        let Some(schema) = schema else { return Ok(Status::InvalidInput) };
        schema::protect(&report, self.destination.path())?;
        let ty = schema::find_type(&schema, &self.type_name)?;
        let codec = Codec::new(&schema, ty);
        let mut notation = Reader { target: self.to.raw_rules(), ..Reader::new(&report, ty) };
        let file = streams::named_file(self.input.path()).map(|path| path.to_string_lossy());
        notation.name = file.as_deref().unwrap_or(notation.name);
        let options = self.options(codec)?;
        let translator = Translator { schema: &schema, ty, codec, options, notation };
        if self.all { self.convert_all(&translator) } else { self.convert_one(&translator) }?;
        Ok(Status::Done)
    }

    fn options(&self, codec: Codec) -> Result<Options, Error> {
        let mut options = if self.lenient { Options::lenient() } else { Options::new() };
        options.indent = if self.indent { 2 } else { 0 };
        options.max_record_size = self.max_record_size;
        self.limits.apply(&mut options);
        if let Some(uri) = self.schema_vocabulary.clone() {
            let (ty, outliner) = codec.outline();
            let vocabulary = vocabulary_for(ty, outliner)
                .map_err(|error| Error::input(format!("cannot make the vocabulary: {error}")))?;
            options.fi.encode_with(uri, vocabulary);
        }
        Ok(options)
    }

    fn expected(&self) -> Expected {
        Expected { is_binary: self.from.is_binary(), is_many: self.all }
    }

    fn convert_one(&self, translator: &Translator<'_>) -> Result<(), Error> {
        let input = self.input.read(self.expected())?;
        let value = translator.decode(self.from, &input).map_err(|it| self.undecodable(&it))?;
        let bytes = self.encode(translator, &value, None, &mut Progress::default())?;
        self.destination.write(self.to, &self.type_name, &bytes)
    }

    fn convert_all(&self, translator: &Translator<'_>) -> Result<(), Error> {
        let mut source = self.input.open(self.expected())?;
        let (size, may_keep_part) = (source.size(), !self.replaces_input());
        let read_so_far = source.counter();
        streams::produce(self.destination.path(), |sink| {
            let speller = self.destination.speller(self.to, &self.type_name, sink)?;
            let ends_lines =
                matches!(speller, Speller::Raw | Speller::Shown(_)) && !self.to.is_binary();
            // Records on the terminal show progress enough.
            let mut progress =
                if sink.is_terminal { Progress::default() } else { Progress::on_terminal() };
            let mut count = 0;
            let output = RefCell::new(BufWriter::with_capacity(1 << 16, &mut *sink));
            let stream = Prompt { input: &mut source, output: &output };
            let converted = (records::read(translator, self.from, self.filler, stream))
                .try_for_each(|value| {
                    let value = value.map_err(|it| self.undecodable(&it))?;
                    let number = Some(count + 1);
                    let mut bytes = self.encode(translator, &value, number, &mut progress)?;
                    if ends_lines && !bytes.ends_with(b"\n") {
                        bytes.push(b'\n');
                    }
                    speller
                        .write(&mut *output.borrow_mut(), &bytes)
                        .map_err(streams::unwritable)?;
                    count += 1;
                    progress.update(count, read_so_far.get(), size);
                    Ok(())
                });
            let flushed = output.into_inner().flush().map_err(streams::unwritable);
            sink.keeps_part = may_keep_part && count != 0;
            source.check().and(converted).and(flushed)
        })
    }

    fn replaces_input(&self) -> bool {
        let real = |path| fs::canonicalize(streams::named_file(path)?).ok();
        real(self.input.path()).is_some_and(|input| Some(input) == real(self.destination.path()))
    }

    /// Encodes `value`, and warns of what is not converted. Only one of many has a `number`.
    fn encode(
        &self,
        translator: &Translator<'_>,
        value: &Value,
        number: Option<u64>,
        progress: &mut Progress,
    ) -> Result<Vec<u8>, Error> {
        let record = || number.map_or(String::new(), |number| format!("record {number}: "));
        let encoded = translator.encode(self.to, value).map_err(|error| {
            Error::input(with_flags(&format!("cannot encode {}: {}{error}", self.to, record())))
        })?;
        Warnings { progress, record: number }.of_output(translator, value, &encoded);
        Ok(encoded.bytes)
    }

    fn undecodable(&self, fault: &str) -> Error {
        let fault = with_flags(fault);
        let flag = if fault.ends_with("lets this pass") {
            ", as does --lenient"
        } else if fault.starts_with("trailing data") && !self.all {
            "; if it has several values, use --all"
        } else if self.lenient && self.from == Format::Value {
            "; --lenient does not apply to value notation"
        } else {
            ""
        };
        Error::input(format!("cannot decode {}: {fault}{flag}", self.from))
    }
}

/// Input that is not waited for while output is held back.
struct Prompt<'a, R, W> {
    input: R,
    output: &'a RefCell<W>,
}

impl<R: Read, W: Write> Read for Prompt<'_, R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.output.borrow_mut().flush()?;
        self.input.read(buffer)
    }
}
