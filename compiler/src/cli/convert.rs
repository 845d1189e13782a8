//! `asn1c-rs convert`

use std::io::{self, BufWriter, Read, Write};
use std::path::PathBuf;

use asn1c_rs_runtime::__private::vocabulary_for;
use asn1c_rs_runtime::Options;
use clap::Args;
use clap::builder::NonEmptyStringValueParser;

use super::damage::Recovery;
use super::destination::Destination;
use super::format::{Format, Translator};
use super::hints::{Disguises, Hints, SAMPLE};
use super::input::{Expected, Input};
use super::layout::Layout;
use super::limits::{Limits, with_flags};
use super::progress::{MOST_OF_A_KIND, Progress};
use super::records::{self, Stalled};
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
#[command(mut_group("layout", |it| it.requires("all")))]
#[command(mut_group("recovery", |it| it.requires("all")))]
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

    #[command(flatten)]
    layout: Layout,

    #[command(flatten)]
    recovery: Recovery,

    /// Refuse a record that is larger
    #[arg(long, value_name = "BYTES", requires = "all")]
    #[arg(default_value_t = Options::new().max_record_size)]
    max_record_size: usize,

    #[command(flatten)]
    limits: Limits,

    /// Accept the common faults of real senders, with a warning of each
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
  asn1c-rs convert -s cdr/ -t CallRecord --from ber --to jer --all --framing ts32297 --keep-going in.cdr
  echo 3003020105 | asn1c-rs convert -s m.asn -t T --from ber --to value --input-format hex";

impl Convert {
    pub(super) fn run(self) -> Result<Status, Error> {
        if self.from == Format::Value && self.layout.has_headers() {
            return Err(Error::usage("value notation has no file or record headers to skip"));
        }
        let Analysis { schema, mut report } =
            self.search.clone().analyse(self.schema.clone(), Policy::default())?;
        // Whoever converts data has seldom written the schema; its warnings are for `check`.
        report.drop_warnings();
        schema::show(&report);
        let Some(schema) = schema else { return Ok(Status::InvalidInput) };
        schema::protect(&report, self.destination.path())?;
        schema::protect(&report, self.recovery.rejects())?;
        let ty = schema::find_type(&schema, &self.type_name)?;
        let codec = Codec::new(&schema, ty);
        let mut notation = Reader { target: self.to.raw_rules(), ..Reader::new(&report, ty) };
        let file = streams::named_file(self.input.path()).map(|path| path.to_string_lossy());
        notation.name = file.as_deref().unwrap_or(notation.name);
        notation.is_lenient = self.lenient && self.from == Format::Value;
        let options = self.options(codec)?;
        let translator = Translator { schema: &schema, ty, codec, options, notation };
        if self.all { self.convert_all(&translator) } else { self.convert_one(&translator) }?;
        Ok(Status::Done)
    }

    fn options(&self, codec: Codec) -> Result<Options, Error> {
        let mut options = if self.lenient { Options::lenient() } else { Options::new() };
        options.indent = if self.indent { 2 } else { 0 };
        options.max_listed_faults = MOST_OF_A_KIND;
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
        let (value, faults) = translator.decode(self.from, &input).map_err(|fault| {
            let hints = self.hints(translator);
            let hint = self.disguises().hint(&input).or_else(|| hints.for_value(&fault, &input));
            Error::input(hints.explain(&fault, hint))
        })?;
        let mut progress = Progress::default();
        Warnings { progress: &mut progress, record: None }.of_input(&faults);
        let bytes = self.encode(translator, &value, None, &mut progress)?;
        drop(progress);
        self.destination.write(self.to, &self.type_name, &bytes)
    }

    fn convert_all(&self, translator: &Translator<'_>) -> Result<(), Error> {
        let mut source = self.input.open(self.expected())?;
        let files = [self.input.path(), self.destination.path()];
        let mut tally = self.recovery.begin(&files, !self.from.is_binary())?;
        let (size, may_keep_part) = (source.size(), !streams::is_same_file(files[0], files[1]));
        let (read_so_far, hints) = (source.counter(), self.hints(translator));
        streams::produce(self.destination.path(), |sink| {
            let speller = self.destination.speller(self.to, &self.type_name, sink)?;
            // Records on the terminal show progress enough.
            let mut progress =
                if sink.is_terminal { Progress::default() } else { Progress::on_terminal() };
            let output = BufWriter::with_capacity(1 << 16, &mut *sink);
            let mut streams = Prompt { input: &mut source, output, start: Vec::new() };
            let mut records = records::open(translator, self.from, self.layout);
            let mut convert = || {
                while let Some(record) = records.next(&mut streams) {
                    let number = tally.number();
                    if self.lenient && record.is_ok() {
                        Warnings { progress: &mut progress, record: Some(number) }
                            .of_record(&*records);
                    }
                    let fault = match record
                        .map(|value| self.encode(translator, &value, Some(number), &mut progress))
                    {
                        Ok(Ok(mut bytes)) => {
                            if !self.to.is_binary() && speller.leaves_line_open(&bytes) {
                                bytes.push(b'\n');
                            }
                            speller
                                .write(&mut streams.output, &bytes)
                                .map_err(streams::unwritable)?;
                            tally.sound += 1;
                            progress.update(number, read_so_far.get(), size);
                            continue;
                        }
                        Ok(Err(unencodable)) => unencodable.to_string(),
                        Err(fault) => {
                            let disguise =
                                self.disguises().hint(&streams.start).filter(|_| tally.sound == 0);
                            // Input that is in another form has no records to speak of skipping.
                            if self.recovery.keep_going || disguise.is_none() && size.is_some() {
                                records.pass_damaged(&mut streams);
                            } else if disguise.is_none() {
                                // A mere hint is no reason to wait for a pipe.
                                records.pass_damaged(&mut Stalled);
                            }
                            let hint =
                                disguise.or_else(|| hints.for_record(&fault, records.latest()?));
                            hints.explain(&fault, hint)
                        }
                    };
                    streams.output.flush().map_err(streams::unwritable)?;
                    streams.input.check()?;
                    progress.erase();
                    tally.add_damaged(fault, records.latest())?;
                }
                tally.finish()
            };
            let converted = convert();
            let flushed = streams.output.flush().map_err(streams::unwritable);
            drop(streams);
            sink.keeps_part = may_keep_part && tally.sound != 0;
            source.check().and(converted).and(flushed)
        })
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
        Warnings { progress, record: number }.of_output(translator, self.to, value, &encoded);
        Ok(encoded.bytes)
    }

    fn hints<'a>(&self, translator: &'a Translator<'a>) -> Hints<'a> {
        Hints { translator, from: self.from, is_lenient: self.lenient }
    }

    fn disguises(&self) -> Disguises {
        let flags = if self.all { "--framing ts32297" } else { "--all --framing ts32297" };
        Disguises {
            may_be_text: self.from.is_binary() && !self.input.has_format(),
            framing_flags: (!self.layout.has_headers()).then_some(flags),
        }
    }
}

/// Input that is not waited for while output is held back.
struct Prompt<R, W> {
    input: R,
    output: W,
    /// How the input began, for hints.
    start: Vec<u8>,
}

impl<R: Read, W: Write> Read for Prompt<R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.output.flush()?;
        let count = self.input.read(buffer)?;
        self.start.extend(&buffer[..count.min(SAMPLE - self.start.len())]);
        Ok(count)
    }
}
