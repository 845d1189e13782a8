//! `asn1c-rs compile`

use std::path::PathBuf;

use clap::Args;

use super::schema::{self, Modules};
use super::{Status, streams};
use crate::{Error, generate, output};

/// Compile modules to one file of Rust
#[derive(Args)]
#[command(after_help = "Example:\n  asn1c-rs compile personnel.asn -I imports/ -o src/schema.rs")]
pub(super) struct Compile {
    #[command(flatten)]
    modules: Modules,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write nothing, and fail unless the output file is up to date
    #[arg(long, requires = "output")]
    check: bool,
}

impl Compile {
    pub(super) fn run(self) -> Result<Status, Error> {
        let analysis = self.modules.analyse()?;
        schema::show(&analysis.report);
        let Some(schema) = analysis.schema else { return Ok(Status::InvalidInput) };
        let rust = generate::rust(&schema, &generate::Options::default());
        match streams::named_file(self.output.as_deref()) {
            path if !self.check => streams::write(path, rust.as_bytes())?,
            Some(path) if output::is_current(path, rust.as_bytes()) => {}
            Some(path) => {
                let path = path.display();
                return Err(Error::input(format!(
                    "{path} is out of date: compile without --check"
                )));
            }
            None => return Err(Error::usage("--check needs a file to compare with")),
        }
        Ok(Status::Done)
    }
}
