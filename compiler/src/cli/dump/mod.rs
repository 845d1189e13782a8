//! `asn1c-rs dump`

mod contents;
mod walk;

use std::io::{self, BufWriter, Write};

use clap::Args;

use self::contents::Style;
use self::walk::{Body, Fault, Node, Walk};
use super::Status;
use super::input::{Expected, Input};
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
    input: Input,
}

impl Dump {
    pub(super) fn run(self) -> Result<Status, Error> {
        let input = self.input.read(Expected { is_binary: true, is_many: true })?;
        let mut output = BufWriter::new(io::stdout().lock());
        match self.tree(&input, &mut output).and_then(|fault| output.flush().map(|()| fault)) {
            Ok(Some(Fault { offset, message })) => {
                Err(Error::input(format!("at offset {offset}: {message}")))
            }
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::io("write to", "standard output", error))
            }
            _ => Ok(Status::Done),
        }
    }

    /// Writes a line for each encoding, up to the fault if there is one.
    fn tree(&self, input: &[u8], output: &mut impl Write) -> io::Result<Option<Fault>> {
        if input.is_empty() {
            return Ok(Some(Fault {
                offset: 0,
                message: "expected a value, found the end".into(),
            }));
        }
        let width = input.len().to_string().len().max("offset".len());
        writeln!(output, "{:>width$} {:>width$}", "offset", "length")?;
        let mut walk = Walk::new(input, !self.opaque);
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
        writeln!(output, "{}{space}{value}", contents::name(header.tag))
    }
}
