//! The messages of `vectors/traffic`, which other implementations wrote.

use anyhow::{Context, Result, bail};
use asn1c_rs::workbench::Type;
use asn1c_rs_runtime::Rules;

use crate::project;

/// A row of `messages.tsv`.
pub(crate) struct Message {
    pub(crate) line: usize,
    /// The folder of its modules in `corpus/modules`.
    pub(crate) set: String,
    pub(crate) type_name: String,
    pub(crate) rules: Rules,
    pub(crate) octets: Vec<u8>,
}

impl Message {
    pub(crate) fn all() -> Result<Vec<Self>> {
        let table = project::read(&project::shared().join("vectors/traffic/messages.tsv"))?;
        let parse = |(line, row)| Self::parse(line, row).with_context(|| format!("line {line}"));
        (1..).zip(table.lines()).skip(1).map(parse).collect()
    }

    fn parse(line: usize, row: &str) -> Result<Self> {
        let [set, type_name, rules, hex, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            bail!("there are too few columns");
        };
        let rules = Rules::ALL.iter().copied().find(|known| known.to_string() == rules);
        Ok(Self {
            line,
            set: set.to_owned(),
            type_name: type_name.to_owned(),
            rules: rules.context("there are no such rules")?,
            octets: from_hex(hex).context("the message is not in hex")?,
        })
    }

    /// Its type among those of a schema.
    pub(crate) fn type_in<'t>(&self, types: &'t [Type]) -> Result<&'t Type> {
        let suffix = format!(".{}", self.type_name);
        types.iter().find(|ty| ty.name.ends_with(&suffix)).context("there is no such type")
    }
}

fn from_hex(hex: &str) -> Option<Vec<u8>> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok()).collect()
}
