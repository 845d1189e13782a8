//! `asn1c-rs sample`

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use asn1c_rs_runtime::Options;
use clap::Args;

use super::Status;
use super::destination::Destination;
use super::format::{Format, Translator};
use super::schema::{self, Search};
use crate::Error;
use crate::driver::Analysis;
use crate::notation::Reader;
use crate::report::Policy;
use crate::sample::{FUEL, Sampler};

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
    #[arg(long, value_name = "RULES", value_parser = Format::parser(), ignore_case = true)]
    to: Format,

    /// The same seed gives the same value [default: a new one each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    #[command(flatten)]
    destination: Destination,
}

impl Sample {
    pub(super) fn run(self) -> Result<Status, Error> {
        let Analysis { schema, mut report } =
            self.search.analyse(self.schema, Policy::default())?;
        report.drop_warnings();
        schema::show(&report);
        let Some(schema) = schema else { return Ok(Status::InvalidInput) };
        schema::protect(&report, self.destination.path())?;
        let id = schema::find_type(&schema, &self.type_name)?;

        let (name, to) = (&self.type_name, self.to);
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let mut sampler = Sampler::new(&schema);
        let rules = to.raw_rules();
        let value = sampler.sample(id, rules, seed, &mut |_, _| true).ok_or_else(|| {
            if let Some(broken) = sampler.broken_part(id) {
                return Error::input(format!(
                    "`{name}` has no value: it needs `{broken}`, which has an error and is set aside; \
                     `asn1c-rs check --permissive` says why"
                ));
            }
            Error::input(format!(
                "seed {seed} finds no value of `{name}` in {to}: its constraints leave few or none, \
                 or only ones of more than {FUEL} parts or {} levels", Options::new().max_depth
            ))
        })?;
        let (codec, options) = (sampler.codec(id), Options::default());
        let notation = Reader::new(&report, id);
        let translator = Translator { schema: &schema, ty: id, codec, options, notation };
        let encoded = translator.encode(to, &value).map_err(|error| {
            Error::input(format!("cannot encode {to} with seed {seed}: {error}"))
        })?;
        self.destination.write(to, name, &encoded.bytes)?;
        Ok(Status::Done)
    }
}
