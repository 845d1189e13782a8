//! `asn1c-rs compat`

use std::path::{Path, PathBuf};

use asn1c_rs_runtime::Rules;
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::Status;
use super::check::Format;
use super::schema::{self, Search};
use crate::Error;
use crate::compat::{self, RuleSet};
use crate::driver::Analysis;
use crate::report::{Policy, Report};

/// Say whether a change to a schema breaks peers that use the old version
#[derive(Args)]
#[command(after_help = "\
Examples:
  asn1c-rs compat v1.asn v2.asn
  asn1c-rs compat released/ asn1/ --rules uper,jer -t Message --message-format github

The exit status is 1 if a change breaks any of the rules that are asked about.")]
pub(super) struct Compat {
    /// The old version: a file of modules, or a folder that stands for its .asn and .asn1 files
    old: PathBuf,

    /// The new version
    new: PathBuf,

    #[command(flatten)]
    search: Search,

    /// The encoding rules that peers use [default: all]
    #[arg(long, value_name = "RULES", value_delimiter = ',', ignore_case = true,
        value_parser = PossibleValuesParser::new(Rules::ALL.iter().map(|rules| rules.name()))
            .try_map(|name| name.parse::<Rules>()))]
    rules: Vec<Rules>,

    /// Compare only this type of the old version, and what it is made of
    #[arg(short, long = "type", value_name = "[MODULE.]TYPE")]
    types: Vec<String>,

    /// Fail on warnings too, such as new values that old peers refuse
    #[arg(long)]
    deny_warnings: bool,

    /// Accept the changes with this code
    #[arg(short = 'A', long = "allow", value_name = "CODE", value_delimiter = ',')]
    allowed: Vec<String>,

    /// How to print findings
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: Format,
}

impl Compat {
    pub(super) fn run(self) -> Result<Status, Error> {
        let (deny_warnings, allowed) = (self.deny_warnings, self.allowed.clone());
        let policy = self.search.policy(Policy { deny_warnings, allowed, ..Policy::default() });
        policy.validate()?;
        let (old, new) = (self.analyse(&self.old)?, self.analyse(&self.new)?);
        let (Some(old_schema), Some(new_schema)) = (&old.schema, &new.schema) else {
            self.message_format.print(&old.report)?;
            self.message_format.print(&new.report)?;
            return Ok(Status::InvalidInput);
        };
        let messages = self.types.iter().map(|name| schema::find_type(old_schema, name));
        let messages = messages.collect::<Result<Vec<_>, _>>()?;
        let rules = if self.rules.is_empty() { RuleSet::ALL } else { RuleSet::of(&self.rules) };

        let found = compat::compare(old_schema, new_schema, &messages, rules);
        let report = Report::comparing(old.report, new.report, found, policy);
        self.message_format.print(&report)?;
        Ok(if report.has_errors() { Status::InvalidInput } else { Status::Done })
    }

    /// One version. Its warnings are for `check`, but for the flaws that `--permissive` gets past.
    fn analyse(&self, path: &Path) -> Result<Analysis, Error> {
        let policy = Policy { allowed: self.allowed.clone(), ..Policy::default() };
        let mut analysis = self.search.clone().analyse(vec![path.to_owned()], policy)?;
        analysis.report.keep_only_flaws();
        Ok(analysis)
    }
}
