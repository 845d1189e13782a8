//! `asn1c-rs dump`

mod contents;
mod walk;

use std::io::{self, BufWriter, Write};

use asn1c_rs_runtime::__private::{Context, RawRecord, Splitter, Ty};
use asn1c_rs_runtime::{Any, Asn1Type, ErrorKind, Options, Rules};
use clap::Args;

use self::contents::Style;
use self::walk::{Body, Fault, Node, Walk};
use super::damage::{Recovery, Tally};
use super::hints::Disguises;
use super::input::{Expected, Input};
use super::layout::Layout;
use super::{Status, streams};
use crate::Error;

/// Deeper levels are numbered, so that the output stays in proportion to the input.
const MAX_INDENT: usize = 32;

/// Show any BER, CER or DER as a tree, with no schema
#[derive(Args)]
#[command(
    after_help = "Examples:\n  asn1c-rs dump cert.pem\n  asn1c-rs dump --full records.ber | less"
)]
pub(super) struct Dump {
    /// Show long values whole
    #[arg(long)]
    full: bool,

    /// Do not look for encodings within OCTET STRINGs and BIT STRINGs
    #[arg(long)]
    opaque: bool,

    #[command(flatten)]
    layout: Layout,

    #[command(flatten)]
    recovery: Recovery,

    #[command(flatten)]
    input: Input,
}

impl Dump {
    pub(super) fn run(self) -> Result<Status, Error> {
        let input = self.input.read(Expected { is_binary: true, is_many: true })?;
        if input.is_empty() {
            return Err(Error::input("at offset 0: expected a value, found the end"));
        }
        let mut tally = self.recovery.begin(&[self.input.path()], false)?;
        streams::produce(None, |sink| self.trees(&input, &mut tally, &mut BufWriter::new(sink)))?;
        Ok(Status::Done)
    }

    /// Writes the tree of each record, as far as it goes.
    fn trees(&self, input: &[u8], tally: &mut Tally, output: &mut impl Write) -> Result<(), Error> {
        let width = input.len().to_string().len().max("offset".len());
        writeln!(output, "{:>width$} {:>width$}", "offset", "length")
            .map_err(streams::unwritable)?;
        let (mut splitter, mut stream) = (self.splitter(input), input);
        while let Some(outcome) = splitter.next_record(&mut stream, measure) {
            let disguise = outcome.as_ref().err().and_then(|_| self.disguises().hint(input));
            if outcome.is_err() && (disguise.is_none() || self.recovery.keep_going) {
                splitter.pass_damaged(&mut stream, measure);
            }
            let record = splitter.latest();
            let fault = record.map(|record| self.tree(input, record, width, output)).transpose();
            let fault = match (fault.map_err(streams::unwritable)?.flatten(), outcome) {
                (Some(Fault { offset, message }), _) => {
                    format!("record {}: at offset {offset}: {message}", tally.number())
                }
                (None, Err(error)) => error.to_string(),
                (None, Ok(())) => {
                    tally.sound += 1;
                    continue;
                }
            };
            output.flush().map_err(streams::unwritable)?;
            let hint = disguise.map_or(String::new(), |hint| format!("; {hint}"));
            tally.add_damaged(fault + &hint, record)?;
        }
        output.flush().map_err(streams::unwritable)?;
        tally.finish()
    }

    fn splitter(&self, input: &[u8]) -> Splitter {
        let mut options = Options::new();
        options.max_record_size = usize::MAX;
        let mut splitter = Splitter::new(Rules::Ber, type_of::<Any>(), &options);
        if let Some(start) = self.layout.start_of_plain_records() {
            // With no type to say so, FF starts a tag only in a file whose first value has such a tag.
            let starts_tag = matches!(input.get(start..), Some([0xFF, ..=0xFE, ..]))
                && Walk::of_value_at(start, input, false).finish().is_ok();
            splitter.set_filler(if starts_tag { &[0x00] } else { &[0x00, 0xFF] });
        }
        self.layout.apply(&mut splitter);
        splitter
    }

    fn disguises(&self) -> Disguises {
        let framing_flags = (!self.layout.has_headers()).then_some("--framing ts32297");
        Disguises { may_be_text: !self.input.has_format(), framing_flags }
    }

    /// Writes a line for each encoding in `record`, up to the fault if there is one.
    fn tree(
        &self,
        input: &[u8],
        record: RawRecord<'_>,
        width: usize,
        output: &mut impl Write,
    ) -> io::Result<Option<Fault>> {
        let start = record.offset as usize;
        let end = if record.is_whole { start + record.bytes.len() } else { input.len() };
        let mut walk = Walk::of_value_at(start + record.header_size, &input[..end], !self.opaque);
        loop {
            match walk.next() {
                Ok(Some(node)) => self.line(&node, width, output)?,
                end => return Ok(end.err()),
            }
        }
    }

    fn line(&self, node: &Node, width: usize, output: &mut impl Write) -> io::Result<()> {
        let Node { offset, depth, header, .. } = *node;
        let length = header.length.map_or("indef".to_owned(), |length| length.to_string());
        let indent = 2 * depth.min(MAX_INDENT);
        write!(output, "{offset:>width$} {length:>width$}  {:indent$}", "")?;
        if depth > MAX_INDENT {
            write!(output, "(level {depth}) ")?;
        }
        let value = match node.body {
            Body::Constructed => String::new(),
            Body::Encapsulated => "containing".to_owned(),
            Body::Primitive(contents) => Style { full: self.full }.value(header.tag, contents),
        };
        let space = if value.is_empty() { "" } else { " " };
        writeln!(output, "{}{space}{value}", header.tag.name())
    }
}

fn type_of<T: Asn1Type>() -> Ty {
    &T::TYPE
}

/// The length of the value that `input` starts with. More input may mend any fault, for all it knows.
fn measure(input: &[u8], _: Ty, _: &mut Context) -> asn1c_rs_runtime::Result<((), usize)> {
    let length = Walk::of_value_at(0, input, false).finish();
    let incomplete = |it: Fault| asn1c_rs_runtime::Error::new(ErrorKind::Incomplete, it.message);
    Ok(((), length.map_err(incomplete)?))
}
