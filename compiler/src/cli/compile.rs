//! `asn1c-rs compile`

use std::path::PathBuf;

use clap::Args;

use super::schema::{self, Modules};
use super::{Status, streams};
use crate::driver::Analysis;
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

    #[command(flatten)]
    shaping: Shaping,
}

#[derive(Args)]
#[command(
    next_help_heading = "Generated code (a TYPE is *, Module, Module.Type or Module.Type.inner)"
)]
struct Shaping {
    /// 1 is the default; 2 has a variant for each row of a table, and better names
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u32).range(1..=2))]
    style: Option<u32>,

    /// Choose the Rust name of a module, type, value, component, item or row
    #[arg(long, value_name = "PATH=NAME", value_parser = setting)]
    rename: Vec<(String, String)>,

    /// Take these as one word each wherever a name has them, as in PLMN,eNodeB
    #[arg(long, value_name = "WORD,...", value_delimiter = ',')]
    words: Vec<String>,

    /// Add derives to types, and to those written inside them
    #[arg(long, value_name = "TYPE=DERIVE,...", value_parser = setting)]
    derive: Vec<(String, String)>,

    /// Put an attribute on types
    #[arg(long, value_name = "TYPE=#[...]", value_parser = setting)]
    attribute: Vec<(String, String)>,

    /// Put an attribute on a field or variant
    #[arg(long, value_name = "TYPE.COMPONENT=#[...]", value_parser = setting)]
    field_attribute: Vec<(String, String)>,

    /// Derive Serialize and Deserialize; the runtime then needs its feature `serde`
    #[arg(long)]
    serde: bool,

    /// Take a module and its imports from the generated file that a crate includes at RUST_PATH
    #[arg(long, value_name = "MODULE=RUST_PATH", value_parser = setting)]
    extern_module: Vec<(String, String)>,

    /// Generate only such types, and what they need; Set.object keeps only such rows of a table
    #[arg(long, value_name = "TYPE")]
    root: Vec<String>,

    /// Keep the bytes that a component is read from, to verify a signature over them
    #[arg(long, value_name = "TYPE.COMPONENT")]
    keep_bytes: Vec<String>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name, `=` and a setting")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

impl From<Shaping> for generate::Options {
    fn from(flags: Shaping) -> Self {
        Self {
            style: flags.style,
            renames: flags.rename,
            words: flags.words,
            derives: flags.derive,
            attributes: flags.attribute,
            field_attributes: flags.field_attribute,
            serde: flags.serde.into(),
            extern_modules: flags.extern_module,
            roots: flags.root,
            keep_bytes: flags.keep_bytes,
        }
    }
}

impl Compile {
    pub(super) fn run(self) -> Result<Status, Error> {
        let Analysis { schema, mut report } = self.modules.analyse()?;
        let mut output = schema.map(|schema| {
            schema::protect(&report, self.output.as_deref())?;
            generate::rust(&schema, report.sources(), &self.shaping.into())
        });
        if let Some(Ok(output)) = &mut output {
            report.add(std::mem::take(&mut output.warnings));
        }
        schema::show(&report);
        let Some(output) = output.filter(|_| !report.has_errors()) else {
            return Ok(Status::InvalidInput);
        };
        let rust = output?.rust;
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
