//! `asn1c-rs sample`

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use asn1c_rs_runtime::{Options, Rules};
use clap::Args;

use super::convert::rules;
use super::schema::{self, Search};
use super::{Status, streams};
use crate::Error;
use crate::driver::Analysis;
use crate::report::Policy;
use crate::sample::Sampler;

/// Write a random valid value of a type, such as a test message
#[derive(Args)]
#[command(after_help = "Example:\n  asn1c-rs sample -s ldap.asn -t LDAPMessage --to xer --seed 7")]
pub(super) struct Sample {
    /// A file of modules, or a folder that stands for its .asn and .asn1 files
    #[arg(short, long, required = true, value_name = "PATH")]
    schema: Vec<PathBuf>,

    #[command(flatten)]
    search: Search,

    /// The type of the value
    #[arg(short, long = "type", value_name = "[MODULE.]TYPE")]
    type_name: String,

    /// The encoding rules of the output
    #[arg(long, value_name = "RULES", value_parser = rules(), ignore_case = true)]
    to: Rules,

    /// The same seed gives the same value [default: a new one each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Sample {
    pub(super) fn run(self) -> Result<Status, Error> {
        let Analysis { schema, mut report } =
            self.search.analyse(self.schema, Policy::default())?;
        report.drop_warnings();
        schema::show(&report);
        let Some(schema) = schema else { return Ok(Status::InvalidInput) };
        let id = schema::find_type(&schema, &self.type_name)?;

        let (name, to) = (&self.type_name, self.to);
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let mut sampler = Sampler::new(&schema);
        let value = sampler.sample(id, to, seed, &mut |_, _| true).ok_or_else(|| {
            Error::input(format!(
                "seed {seed} finds no value of `{name}` in {to}: its constraints leave few or none, \
                 or only huge ones"
            ))
        })?;
        let encoded =
            (sampler.codec(id).encode(to, &value, &Options::default())).map_err(|error| {
                Error::input(format!("cannot encode {to} with seed {seed}: {error}"))
            })?;
        streams::write(self.output.as_deref(), &encoded.bytes)?;
        Ok(Status::Done)
    }
}
