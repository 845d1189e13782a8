//! `asn1c-rs fi`

mod vocabulary;

use std::path::PathBuf;

use asn1c_rs_runtime::Options;
use asn1c_rs_runtime::fi::document::Indexing;
use asn1c_rs_runtime::fi::text;
use clap::{Args, Subcommand};

use self::vocabulary::Source;
use super::limits::{Limits, with_flags};
use super::{Status, streams};
use crate::Error;
use crate::terminal::XmlWriter;

/// Convert between XML and Fast Infoset (X.891), without a schema
#[derive(Args)]
#[command(after_help = "Example:\n  asn1c-rs fi encode order.xml -o order.finf")]
pub(super) struct Fi {
    #[command(subcommand)]
    direction: Direction,
}

#[derive(Subcommand)]
enum Direction {
    /// Convert XML to Fast Infoset
    #[command(after_help = "Example:\n  asn1c-rs fi encode order.xml -o order.finf")]
    Encode {
        #[command(flatten)]
        files: Files,

        /// Which strings go in the tables: default, annex-d, java, or those under N characters
        #[arg(long, value_name = "POLICY", default_value = "default", value_parser = indexing)]
        indexing: Indexing,

        /// Write text and attribute values in UTF-16
        #[arg(long)]
        utf16: bool,
    },
    /// Convert Fast Infoset to XML
    #[command(after_help = "Example:\n  asn1c-rs fi decode order.finf -o order.xml")]
    Decode(Files),
}

#[derive(Args)]
struct Files {
    /// The file to read [default: standard input]
    input: Option<PathBuf>,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// An external vocabulary: a sample in XML or Fast Infoset, or a tab-separated table. `decode`
    /// takes any number, and `encode` one
    #[arg(long, value_name = "URI=FILE", value_parser = Source::parse)]
    vocabulary: Vec<Source>,

    #[command(flatten)]
    limits: Limits,
}

fn indexing(policy: &str) -> Result<Indexing, &'static str> {
    Ok(match policy {
        "default" => Indexing::DEFAULT,
        "annex-d" => Indexing::ANNEX_D,
        "java" => Indexing::JAVA,
        _ => {
            Indexing::under(policy.parse().or(Err("expected default, annex-d, java or a number"))?)
        }
    })
}

impl Fi {
    pub(super) fn run(self) -> Result<Status, Error> {
        let mut options = Options::new();
        let (Direction::Encode { files, .. } | Direction::Decode(files)) = &self.direction;
        files.limits.apply(&mut options);
        match self.direction {
            Direction::Encode { files, indexing, utf16 } => {
                match files.vocabulary.as_slice() {
                    [] => {}
                    [source] => drop(options.fi.encode_with(&source.uri, source.load()?)),
                    _ => return Err(Error::usage("a document has one vocabulary; give only one")),
                }
                options.fi.set_indexing(indexing).set_utf16(utf16);
                streams::filter(files.input.as_deref(), files.output.as_deref(), |xml, output| {
                    if output.is_terminal {
                        return Err(streams::binary_refused());
                    }
                    (text::encode(xml, output, &options)).map_err(|error| {
                        Error::input(with_flags(&format!("cannot encode the XML: {error}")))
                    })
                })?;
            }
            Direction::Decode(files) => {
                for source in &files.vocabulary {
                    options.fi.register(&source.uri, source.load()?);
                }
                streams::filter(files.input.as_deref(), files.output.as_deref(), |input, xml| {
                    let decoded = match xml.is_terminal {
                        true => text::decode(input, XmlWriter::new(xml), &options),
                        false => text::decode(input, xml, &options),
                    };
                    decoded.map_err(|error| {
                        Error::input(with_flags(&format!("cannot decode fi: {error}")))
                    })
                })?;
            }
        }
        Ok(Status::Done)
    }
}
