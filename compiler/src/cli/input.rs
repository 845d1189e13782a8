//! Where encoded data comes from, and how it is spelled there.

use std::io::{BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::armour::{self, Armour, Unarmoured};
use super::streams::Source;
use crate::Error;

/// The arguments that name the input of a command.
#[derive(Args)]
pub(super) struct Input {
    /// The file to read [default: standard input]
    input: Option<PathBuf>,

    /// How the input is spelled [default: raw, but binary input may be PEM]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    input_format: Option<Spelling>,
}

/// How octets are written in a file.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Spelling {
    Raw,
    Hex,
    Base64,
    Pem,
}

/// What a command takes its input for.
#[derive(Clone, Copy)]
pub(super) struct Expected {
    /// Whether it is binary, and so may be PEM without saying so.
    pub(super) is_binary: bool,
    /// Whether it may have many values, and so many PEM blocks.
    pub(super) is_many: bool,
}

impl Input {
    pub(super) fn path(&self) -> Option<&Path> {
        self.input.as_deref()
    }

    /// Whether `--input-format` is given.
    pub(super) fn has_format(&self) -> bool {
        self.input_format.is_some()
    }

    /// The octets, as they come.
    pub(super) fn open(&self, expected: Expected) -> Result<Source, Error> {
        let pem = if expected.is_many { Armour::PemBundle } else { Armour::PemBlock };
        Source::open(self.path())?.through(|mut stream| {
            let (start, armour) = match self.input_format {
                None if expected.is_binary => {
                    let (start, is_pem) = armour::sniff(&mut stream)?;
                    (start, is_pem.then_some(pem))
                }
                None | Some(Spelling::Raw) => (Vec::new(), None),
                Some(Spelling::Hex) => (Vec::new(), Some(Armour::Hex)),
                Some(Spelling::Base64) => (Vec::new(), Some(Armour::Base64)),
                Some(Spelling::Pem) => (Vec::new(), Some(pem)),
            };
            let stream = Cursor::new(start).chain(stream);
            Ok(match armour {
                Some(armour) => Box::new(Unarmoured::new(BufReader::new(stream), armour)),
                None => Box::new(stream),
            })
        })
    }

    /// All of the octets.
    pub(super) fn read(&self, expected: Expected) -> Result<Vec<u8>, Error> {
        self.open(expected)?.read_all()
    }
}
