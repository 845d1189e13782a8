//! `asn1c-rs check`

use clap::{Args, ValueEnum};

use super::schema::{self, Modules};
use super::{Status, streams};
use crate::Error;

/// Check modules against X.680 to X.683, and generate nothing
#[derive(Args)]
#[command(after_help = "Example:\n  asn1c-rs check asn1/ --strict --message-format github")]
pub(super) struct Check {
    #[command(flatten)]
    modules: Modules,

    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: Format,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// With excerpts, on standard error
    #[default]
    Human,
    /// One object a line, on standard output
    Json,
    /// Annotations for GitHub Actions, on standard output
    Github,
}

impl Check {
    pub(super) fn run(self) -> Result<Status, Error> {
        let report = self.modules.analyse()?.report;
        match self.message_format {
            Format::Human => schema::show(&report),
            Format::Json => streams::write(None, report.json().to_string().as_bytes())?,
            Format::Github => streams::write(None, report.github().to_string().as_bytes())?,
        }
        Ok(if report.has_errors() { Status::InvalidInput } else { Status::Done })
    }
}
