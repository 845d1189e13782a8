//! What becomes of the damaged records of a file.

use std::fmt::Display;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use asn1c_rs_runtime::__private::RawRecord;
use clap::Args;

use super::streams;
use crate::Error;
use crate::report::printable;

#[derive(Args)]
#[group(id = "recovery")]
pub(super) struct Recovery {
    /// Report a damaged record and go on with the next; the exit status is still 1
    #[arg(long)]
    pub(super) keep_going: bool,

    /// Save the damaged records in this file, as they were
    #[arg(long, value_name = "FILE", requires = "keep_going")]
    rejects: Option<PathBuf>,
}

impl Recovery {
    pub(super) fn rejects(&self) -> Option<&Path> {
        self.rejects.as_deref()
    }

    /// Begins a run that reads or writes the files `in_use`. Records that are text get line ends.
    pub(super) fn begin(
        &self,
        in_use: &[Option<&Path>],
        is_text: bool,
    ) -> Result<Tally<'_>, Error> {
        let create = |path| {
            if streams::named_file(Some(path)).is_none() {
                return Err(Error::usage("--rejects needs the name of a file"));
            } else if in_use.iter().any(|&other| streams::is_same_file(Some(path), other)) {
                return Err(Error::usage("--rejects must not name the input or the output"));
            }
            Ok((path, File::create(path).map_err(|error| Error::io("write", path, error))?))
        };
        let rejects = self.rejects().map(create).transpose()?;
        Ok(Tally { keeps_going: self.keep_going, rejects, is_text, sound: 0, damaged: 0 })
    }
}

/// The records of one run.
pub(super) struct Tally<'a> {
    keeps_going: bool,
    rejects: Option<(&'a Path, File)>,
    is_text: bool,
    pub(super) sound: u64,
    damaged: u64,
}

impl Tally<'_> {
    /// The number of the record that is being read, from 1.
    pub(super) fn number(&self) -> u64 {
        self.sound + self.damaged + 1
    }

    /// Deals with the `fault` of a record. It is the error unless the run can go on.
    pub(super) fn add_damaged(
        &mut self,
        fault: impl Display,
        record: Option<RawRecord<'_>>,
    ) -> Result<(), Error> {
        let RawRecord { offset, bytes, .. } = match (record, self.keeps_going) {
            (Some(record), true) if record.is_whole => record,
            (Some(record), false) if record.is_whole => {
                return Err(Error::input(format!("{fault}; --keep-going skips this record")));
            }
            (_, false) => return Err(Error::input(fault.to_string())),
            (record, true) => {
                tell_error(fault);
                let cause = record.map_or("it is not known where the next record starts".to_owned(), |record| {
                    format!(
                        "the end of record {} is not known, so the input from offset {} on is left out",
                        self.number(), record.offset
                    )
                });
                let before = if self.damaged == 0 {
                    String::new()
                } else {
                    format!("; before it, {}", self.summary())
                };
                return Err(Error::input(format!("cannot go on: {cause}{before}")));
            }
        };
        let (number, size) = (self.number(), bytes.len());
        let end = offset + size as u64;
        tell_error(fault);
        streams::tell(format_args!(
            "note: skipped record {number}: bytes {offset}..{end} ({size} in all)\n"
        ));
        self.damaged += 1;
        let Some((path, file)) = &mut self.rejects else { return Ok(()) };
        let line_end: &[u8] = if self.is_text && !bytes.ends_with(b"\n") { b"\n" } else { b"" };
        (file.write_all(bytes).and_then(|()| file.write_all(line_end)))
            .map_err(|error| Error::io("write", path, error))
    }

    /// Fails if a record was skipped.
    pub(super) fn finish(&self) -> Result<(), Error> {
        if self.damaged == 0 { Ok(()) } else { Err(Error::input(self.summary())) }
    }

    fn summary(&self) -> String {
        let (damaged, all) = (self.damaged, self.number() - 1);
        let (plural, verb) =
            (if all == 1 { "" } else { "s" }, if damaged == 1 { "was" } else { "were" });
        format!("{damaged} of {all} record{plural} {verb} damaged and skipped")
    }
}

fn tell_error(fault: impl Display) {
    streams::tell(format_args!("error: {}\n", printable(&fault.to_string())));
}
