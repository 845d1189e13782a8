//! `asn1c-rs inspect`

mod instructions;
mod outline;

use clap::Args;

use self::outline::Outline;
use super::schema::{self, Search};
use super::{Status, streams};
use crate::Error;
use crate::driver::Analysis;
use crate::report::Policy;

/// Show a type as resolved: its tags, constraints and final XER instructions, and their sources
#[derive(Args)]
#[command(after_help = "Example:\n  asn1c-rs inspect cap/ -t Alert")]
pub(super) struct Inspect {
    /// A file of modules, or a folder that stands for its .asn and .asn1 files
    #[arg(required_unless_present = "schema", value_name = "PATH")]
    paths: Vec<std::path::PathBuf>,

    /// The same as PATH, spelled as for `convert`
    #[arg(short, long, value_name = "PATH")]
    schema: Vec<std::path::PathBuf>,

    #[command(flatten)]
    search: Search,

    /// The type to show
    #[arg(short, long = "type", value_name = "[MODULE.]TYPE")]
    type_name: String,
}

impl Inspect {
    pub(super) fn run(self) -> Result<Status, Error> {
        let paths = [self.paths, self.schema].concat();
        let Analysis { schema, mut report } = self.search.analyse(paths, Policy::default())?;
        report.drop_warnings();
        schema::show(&report);
        let Some(schema) = schema else { return Ok(Status::InvalidInput) };
        let outline = Outline::of(&schema, &report, schema::find_type(&schema, &self.type_name)?)?;
        streams::write(None, outline.as_bytes())?;
        Ok(Status::Done)
    }
}
