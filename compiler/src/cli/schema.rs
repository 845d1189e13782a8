//! What the commands that read a schema share.

use std::path::{Path, PathBuf};

use clap::Args;

use super::streams;
use crate::Error;
use crate::driver::{self, Analysis};
use crate::model::{ModuleId, Schema, TypeId};
use crate::report::{Policy, Report, did_you_mean};
use crate::source::Inputs;

#[derive(Args, Clone)]
pub(super) struct Search {
    /// A folder to search for imported modules, whatever their files are called
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,

    /// Repair the flaws in a module that have one evident meaning, and set other broken definitions aside
    #[arg(long)]
    permissive: bool,

    /// Give each member of a SEQUENCE, SET or CHOICE an explicit tag, numbered in order, as NCBI's tools do
    #[arg(long)]
    explicit_member_tags: bool,
}

impl Search {
    /// `policy`, which is permissive if that is asked for.
    pub(super) fn policy(&self, policy: Policy) -> Policy {
        Policy { permissive: self.permissive, ..policy }
    }

    pub(super) fn analyse(self, paths: Vec<PathBuf>, policy: Policy) -> Result<Analysis, Error> {
        let policy = self.policy(policy);
        let inputs = Inputs {
            paths,
            include: self.include,
            texts: Vec::new(),
            explicit_member_tags: self.explicit_member_tags,
        };
        driver::analyse(&inputs, policy, &mut Vec::new())
    }
}

#[derive(Args)]
pub(super) struct Modules {
    /// A file of modules, or a folder that stands for its .asn and .asn1 files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    search: Search,

    /// Make errors of the departures from the standard that are otherwise warnings
    #[arg(long)]
    strict: bool,

    /// Make errors of all warnings
    #[arg(long)]
    deny_warnings: bool,

    /// Silence the warning with this code, even under --strict or --deny-warnings
    #[arg(short = 'A', long = "allow", value_name = "CODE", value_delimiter = ',')]
    allowed: Vec<String>,
}

impl Modules {
    pub(super) fn analyse(self) -> Result<Analysis, Error> {
        let Self { paths, search, strict, deny_warnings, allowed } = self;
        search.analyse(paths, Policy { strict, deny_warnings, allowed, ..Policy::default() })
    }
}

/// Shows diagnostics to a person.
pub(super) fn show(report: &Report) {
    let summary = report.summary();
    if !summary.is_empty() {
        streams::tell(format_args!("{}{summary}\n", report.human(streams::style())));
    }
    count_recoveries(report);
}

/// Says how much `--permissive` has repaired and set aside.
pub(super) fn count_recoveries(report: &Report) {
    if let Some(counts) = report.recoveries() {
        streams::tell(format_args!("--permissive: {counts}\n"));
    }
}

/// Refuses an `output` that is one of the files of the schema.
pub(super) fn protect(report: &Report, output: Option<&Path>) -> Result<(), Error> {
    streams::named_file(output)
        .map_or(Ok(()), |path| crate::output::protect(report.sources(), path))
}

/// The type that `Type` or `Module.Type` names, unless it is set aside.
pub(super) fn find_type(schema: &Schema, wanted: &str) -> Result<TypeId, Error> {
    let (module_name, name) = match wanted.split_once('.') {
        Some((module, name)) => (Some(module), name),
        None => (None, wanted),
    };
    let all = (schema.modules.iter().enumerate())
        .filter(|&(index, _)| ModuleId(index) != ModuleId::BUILT_IN)
        .map(|(_, module)| module);
    let modules: Vec<_> =
        all.clone().filter(|module| module_name.is_none_or(|name| module.name == name)).collect();
    if let (Some(module), []) = (module_name, modules.as_slice()) {
        let hint = did_you_mean(module, all.map(|it| it.name.as_str()));
        return Err(Error::usage(format!("the schema has no module `{module}`{hint}")));
    }
    let is_wanted =
        |id: &&TypeId| schema[**id].definition.as_ref().is_some_and(|it| it.name == name);
    let found: Vec<_> = (modules.iter())
        .filter_map(|module| Some((&module.name, *module.types.iter().find(is_wanted)?)))
        .collect();
    match found.as_slice() {
        [] => {
            let definitions = (modules.iter().flat_map(|module| &module.types))
                .filter_map(|&id| schema[id].definition.as_ref());
            let hint = did_you_mean(name, definitions.map(|it| it.name.as_str()));
            Err(Error::usage(format!("the schema has no type `{wanted}`{hint}")))
        }
        [(_, id)] => Error::unless_set_aside(schema, *id),
        _ => {
            let names: Vec<_> =
                found.iter().map(|(module, _)| format!("{module}.{name}")).collect();
            let names = names.join(" or ");
            Err(Error::usage(format!("several modules define `{name}`: write {names}")))
        }
    }
}
