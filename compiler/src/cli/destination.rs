//! Where encoded data goes, and how it is spelled there.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use asn1c_rs_runtime::Rules;
use clap::Args;
use data_encoding::{BASE64, HEXUPPER};
use heck::ToTitleCase;

use super::format::Format;
use super::input::Spelling;
use super::streams::{self, Sink};
use crate::Error;
use crate::terminal;

/// The arguments that name the output of a command.
#[derive(Args)]
pub(super) struct Destination {
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// How to spell the output [default: raw, but binary output to a terminal is hex]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    output_format: Option<Spelling>,

    /// Write PEM with this label [default: the words of the type's name, in capitals]
    #[arg(long, value_name = "LABEL", value_parser = label)]
    pem_label: Option<String>,
}

/// RFC 7468 3.
fn label(text: &str) -> Result<String, &'static str> {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_graphic());
    (text.split([' ', '-']).all(is_word).then(|| text.into()))
        .ok_or("expected ASCII words with one space or hyphen between them")
}

impl Destination {
    pub(super) fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// Writes the one encoding of a value of `type_name`.
    pub(super) fn write(&self, format: Format, type_name: &str, bytes: &[u8]) -> Result<(), Error> {
        streams::produce(self.path(), |sink| {
            let speller = self.speller(format, type_name, sink)?;
            speller.write(sink, bytes).map_err(streams::unwritable)?;
            // The prompt needs a line of its own, but canonical output is exact.
            let needs_line_end = sink.is_terminal
                && speller.leaves_line_open(bytes)
                && format != Format::Encoded(Rules::Cxer);
            if needs_line_end { writeln!(sink).map_err(streams::unwritable) } else { Ok(()) }
        })
    }

    /// How to write encodings in `format` to `sink`.
    pub(super) fn speller(
        &self,
        format: Format,
        type_name: &str,
        sink: &Sink<'_>,
    ) -> Result<Speller, Error> {
        let would_garble = format.is_binary() && sink.is_terminal;
        Ok(match (self.output_format, &self.pem_label) {
            (None | Some(Spelling::Pem), Some(label)) => Speller::Pem(label.clone()),
            (_, Some(_)) => return Err(Error::usage("--pem-label needs --output-format pem")),
            (Some(Spelling::Pem), None) => {
                let name = type_name.rsplit('.').next().unwrap_or(type_name);
                Speller::Pem(name.to_title_case().to_ascii_uppercase())
            }
            (Some(Spelling::Base64), None) => Speller::Base64,
            (Some(Spelling::Hex), None) => Speller::Hex,
            (Some(Spelling::Raw), None) if would_garble => return Err(streams::binary_refused()),
            (None, None) if would_garble => {
                streams::tell("note: this is hex; for the octets, use -o or a pipe\n");
                Speller::Hex
            }
            (None | Some(Spelling::Raw), None) => match format {
                Format::Encoded(rules) if sink.is_terminal => Speller::Shown(rules),
                _ => Speller::Raw,
            },
        })
    }
}

/// A way to write encodings.
#[derive(PartialEq, Eq)]
pub(super) enum Speller {
    Raw,
    /// JSON or XML for a terminal.
    Shown(Rules),
    /// A line for each.
    Hex,
    /// A line for each.
    Base64,
    /// A block for each, with this label.
    Pem(String),
}

impl Speller {
    /// Whether the output for `text` lacks a line end.
    pub(super) fn leaves_line_open(&self, text: &[u8]) -> bool {
        matches!(self, Self::Raw | Self::Shown(_)) && !text.ends_with(b"\n")
    }

    pub(super) fn write(&self, output: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
        /// These make a line of 64 digits (RFC 7468 2).
        const OCTETS_IN_LINE: usize = 48;
        match self {
            Self::Raw => output.write_all(bytes),
            Self::Shown(rules) => {
                let escape = if *rules == Rules::Jer { terminal::json } else { terminal::xml };
                output.write_all(escape(&String::from_utf8_lossy(bytes)).as_bytes())
            }
            Self::Hex => writeln!(output, "{}", HEXUPPER.encode_display(bytes)),
            Self::Base64 => writeln!(output, "{}", BASE64.encode_display(bytes)),
            Self::Pem(label) => {
                writeln!(output, "-----BEGIN {label}-----")?;
                for line in bytes.chunks(OCTETS_IN_LINE) {
                    Self::Base64.write(output, line)?;
                }
                writeln!(output, "-----END {label}-----")
            }
        }
    }
}
