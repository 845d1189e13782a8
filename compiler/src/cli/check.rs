//! `asn1c-rs check`

use clap::{Args, ValueEnum};

use super::schema::{self, Modules};
use super::{Status, streams};
use crate::Error;
use crate::report::Report;

/// Check modules against X.680 to X.683, and generate nothing
#[derive(Args)]
#[command(after_help = "\
Examples:
  asn1c-rs check ldap.asn -I imports/
  asn1c-rs check asn1/ --deny-warnings --allow any-type --message-format github")]
pub(super) struct Check {
    #[command(flatten)]
    modules: Modules,

    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: Format,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum Format {
    /// With excerpts, on standard error
    #[default]
    Human,
    /// One object a line, on standard output
    Json,
    /// Annotations for GitHub Actions, on standard output
    Github,
}

impl Format {
    pub(super) fn print(self, report: &Report) -> Result<(), Error> {
        match self {
            Self::Human => {
                schema::show(report);
                return Ok(());
            }
            Self::Json => streams::write(None, report.json().to_string().as_bytes())?,
            Self::Github => streams::write(None, report.github().to_string().as_bytes())?,
        }
        schema::count_recoveries(report);
        Ok(())
    }
}

impl Check {
    pub(super) fn run(self) -> Result<Status, Error> {
        let report = self.modules.analyse()?.report;
        self.message_format.print(&report)?;
        Ok(if report.has_errors() { Status::InvalidInput } else { Status::Done })
    }
}
