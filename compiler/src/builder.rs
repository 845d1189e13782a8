//! The entry point for build scripts.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::driver::{self, Analysis};
use crate::model::Schema;
use crate::report::{Policy, printable};
use crate::source::{Inputs, Source};
use crate::threads;
use crate::{Error, generate, output};

/// Compiles ASN.1 modules to Rust, usually from `build.rs`.
///
/// ```no_run
/// fn main() -> Result<(), asn1c_rs::Error> {
///     asn1c_rs::Builder::new().file("asn1/personnel.asn").output("schema.rs").compile()
/// }
/// ```
///
/// The crate then takes the code in with `include!(concat!(env!("OUT_DIR"), "/schema.rs"));`, and
/// depends on `asn1c-rs-runtime`.
///
/// In a build script, [`compile`](Self::compile), [`generate`](Self::generate) and
/// [`check`](Self::check) tell Cargo to run the script again when a file or folder that they read
/// changes, and show one warning of each kind. Elsewhere they print nothing.
///
/// # Paths
///
/// Options name things as the ASN.1 does: `*` is every type, `Module` those of a module,
/// `Module.Type` one, and `Module.Type.component` a component or the type written there. The
/// module may be left out; a word that names both a module and a type stands for both. The item of
/// a list is `*` unless it has an identifier, and the name of a parameterized type stands for all of
/// its instances.
#[derive(Clone, Debug, Default)]
#[must_use = "a builder does nothing until `compile`, `generate` or `check` is called"]
pub struct Builder {
    inputs: Inputs,
    output: Option<PathBuf>,
    policy: Policy,
    options: generate::Options,
}

impl Builder {
    /// A builder with no input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, or a folder that stands for its `.asn` and `.asn1` files.
    ///
    /// A file may hold several modules. The order of files does not matter, nor does naming one twice.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.paths.push(path.as_ref().to_owned());
        self
    }

    /// Adds each path as [`file`](Self::file) does.
    pub fn files(self, paths: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        paths.into_iter().fold(self, Self::file)
    }

    /// Adds modules that are in memory. Diagnostics call the text `name`.
    pub fn source(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.inputs.texts.push((name.into(), text.into()));
        self
    }

    /// Adds a folder to search for modules that are imported and not given.
    ///
    /// A module is found by its own name, whatever its file is called. Folders are searched in the
    /// order in which they are added, without their subfolders.
    pub fn include(mut self, folder: impl AsRef<Path>) -> Self {
        self.inputs.include.push(folder.as_ref().to_owned());
        self
    }

    /// Names the file that [`compile`](Self::compile) writes: `schema.rs` unless it is set.
    ///
    /// A relative path starts from `OUT_DIR`.
    pub fn output(mut self, path: impl AsRef<Path>) -> Self {
        self.output = Some(path.as_ref().to_owned());
        self
    }

    /// Makes errors of the departures from the standard that are otherwise warnings.
    pub fn strict(mut self, strict: bool) -> Self {
        self.policy.strict = strict;
        self
    }

    /// Gets past the errors in modules, with a warning of each.
    ///
    /// A flaw that has one evident meaning is repaired. Any other broken definition is set aside: it
    /// becomes a type with no values, and everything that does not need it works.
    pub fn permissive(mut self, permissive: bool) -> Self {
        self.policy.permissive = permissive;
        self
    }

    /// Gives every member of a SEQUENCE, SET or CHOICE an explicit context tag, numbered in order,
    /// as NCBI's tools do.
    ///
    /// A module that says `EXPLICIT TAGS` or `IMPLICIT TAGS` is left as it is, and so is a type that
    /// writes a tag on any of its members.
    pub fn explicit_member_tags(mut self, explicit: bool) -> Self {
        self.inputs.explicit_member_tags = explicit;
        self
    }

    /// Makes errors of all warnings.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.policy.deny_warnings = deny;
        self
    }

    /// Silences the warning with this code, such as `any-type`, even under [`strict`](Self::strict)
    /// or [`deny_warnings`](Self::deny_warnings).
    ///
    /// Compiling fails if the code is unknown, or is that of an error and the builder is not
    /// [`permissive`](Self::permissive).
    pub fn allow(mut self, code: impl Into<String>) -> Self {
        self.policy.allowed.push(code.into());
        self
    }

    /// Chooses the style of the generated code: 1, the default, or 2, which new code should use.
    ///
    /// Style 2 has a variant for each row of a table, fills in identifiers from the rows, and has
    /// better names. Both write the same octets. Compiling fails for any other number.
    pub fn style(mut self, style: u32) -> Self {
        self.options.style = Some(style);
        self
    }

    /// Gives `name` in Rust to the module, type, value, component, item or row at
    /// [`path`](Self#paths).
    ///
    /// The type that is written as a component has the path of that and `.Type`. Types that are
    /// named after a renamed one follow it.
    pub fn rename(mut self, path: impl Into<String>, name: impl Into<String>) -> Self {
        self.options.renames.push((path.into(), name.into()));
        self
    }

    /// Says that each of `words`, such as `"PLMN"` or `"eNodeB"`, is one word wherever a name has it.
    pub fn words(mut self, words: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.words.extend(words.into_iter().map(Into::into));
        self
    }

    /// Adds `derives`, such as `"Default"`, to the types at [`path`](Self#paths) and to
    /// those written inside them. One that a type has already is not repeated.
    pub fn derive(mut self, path: impl Into<String>, derives: impl Into<String>) -> Self {
        self.options.derives.push((path.into(), derives.into()));
        self
    }

    /// Puts `attribute`, such as `"#[non_exhaustive]"`, on the types at [`path`](Self#paths).
    pub fn attribute(mut self, path: impl Into<String>, attribute: impl Into<String>) -> Self {
        self.options.attributes.push((path.into(), attribute.into()));
        self
    }

    /// Puts `attribute` on the field or variant at [`path`](Self#paths).
    pub fn field_attribute(
        mut self,
        path: impl Into<String>,
        attribute: impl Into<String>,
    ) -> Self {
        self.options.field_attributes.push((path.into(), attribute.into()));
        self
    }

    /// Derives serde's `Serialize` and `Deserialize` for every type.
    ///
    /// The crate needs the feature `serde` of `asn1c-rs-runtime`, and no dependency on serde.
    pub fn serde(mut self, derive: bool) -> Self {
        self.options.serde = derive.into();
        self
    }

    /// Takes the types of `module`, and of the modules that it imports, from another crate.
    ///
    /// `rust_path` is where that crate includes its generated file: `pkix` if at its root. The
    /// ASN.1 is still an input. Only the instances of parameterized types that the other crate
    /// lacks are generated here. Both crates must be generated by the same version of this one.
    pub fn extern_module(
        mut self,
        module: impl Into<String>,
        rust_path: impl Into<String>,
    ) -> Self {
        self.options.extern_modules.push((module.into(), rust_path.into()));
        self
    }

    /// Adds the types at [`path`](Self#paths) to the roots. If there are any, only they, the types
    /// that they need and the constants whose types remain are generated, under their usual names.
    ///
    /// A path can also be `Set.object`. The tables of that set then have types only for the rows
    /// that roots name, and the values of the others are `Raw`.
    pub fn root(mut self, path: impl Into<String>) -> Self {
        self.options.roots.push(path.into());
        self
    }

    /// Makes the component at [`path`](Self#paths) an `asn1c_rs_runtime::Original`, which has the
    /// bytes that it was read from, so that a signature over them can be verified.
    pub fn keep_bytes(mut self, path: impl Into<String>) -> Self {
        self.options.keep_bytes.push(path.into());
        self
    }

    /// Writes the Rust for the modules to the [`output`](Self::output) file.
    ///
    /// A file that is up to date is not touched. Any other is replaced in one step.
    ///
    /// # Errors
    ///
    /// As [`generate`](Self::generate); also if the file cannot be written or is an input, or
    /// if its path is relative and `OUT_DIR` is not set. An earlier output file then stays as it was.
    pub fn compile(&self) -> Result<(), Error> {
        let path = self.output_path()?;
        let rust = self.run(|schema, sources| {
            output::protect(sources, &path)?;
            generate::rust(schema, sources, &self.options)
        })?;
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(|error| Error::io("create", folder, error))?;
        }
        output::write(&path, rust.as_bytes())
    }

    /// Returns the Rust for the modules.
    ///
    /// ```
    /// let module = "Shapes DEFINITIONS ::= BEGIN Point ::= SEQUENCE { x REAL, y REAL } END";
    /// let rust = asn1c_rs::Builder::new().source("shapes.asn", module).generate()?;
    /// assert!(rust.contains("pub struct Point"));
    /// # Ok::<(), asn1c_rs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`check`](Self::check); also if an option is malformed, or its path names nothing.
    pub fn generate(&self) -> Result<String, Error> {
        self.run(|schema, sources| generate::rust(schema, sources, &self.options))
    }

    /// Checks the modules, and generates nothing.
    ///
    /// # Errors
    ///
    /// If there is no input, if an input cannot be read, or if the modules have errors.
    pub fn check(&self) -> Result<(), Error> {
        self.run(|_, _| Ok(generate::Output::default())).map(drop)
    }

    /// Resolves the modules, and gives the Rust that `back_end` makes of them.
    fn run(
        &self,
        back_end: impl FnOnce(&Schema, &[Source]) -> Result<generate::Output, Error> + Send,
    ) -> Result<String, Error> {
        threads::on_large_stack(|| {
            let mut read = Vec::new();
            let analysis = driver::analyse(&self.inputs, self.policy.clone(), &mut read);
            for path in BTreeSet::from_iter(read) {
                tell_cargo("rerun-if-changed", &printable(&path.to_string_lossy()));
            }
            let Analysis { schema, mut report } = analysis?;
            let mut output = schema.map(|schema| back_end(&schema, report.sources()));
            if let Some(Ok(output)) = &mut output {
                report.add(std::mem::take(&mut output.warnings));
            }
            for warning in report.terse_warnings() {
                tell_cargo("warning", &warning);
            }
            if let Some(counts) = report.recoveries() {
                tell_cargo("warning", &format!("permissive: {counts}"));
            }
            report.drop_warnings();
            let output = output.filter(|_| !report.has_errors());
            Ok(output.ok_or_else(|| Error::schema(&report))??.rust)
        })
    }

    fn output_path(&self) -> Result<PathBuf, Error> {
        let path = self.output.as_deref().unwrap_or(Path::new("schema.rs"));
        match env::var_os("OUT_DIR") {
            Some(folder) => Ok(Path::new(&folder).join(path)),
            None if path.is_absolute() => Ok(path.to_owned()),
            None => Err(Error::usage(format!(
                "OUT_DIR is not set, so {} has no place: outside a build script, give \
                 `Builder::output` an absolute path",
                path.display()
            ))),
        }
    }
}

/// Prints an instruction if this is a build script. Tests see `OUT_DIR` too, but not `TARGET`.
fn tell_cargo(key: &str, value: &str) {
    if env::var_os("OUT_DIR").is_some() && env::var_os("TARGET").is_some() {
        println!("cargo::{key}={value}");
    }
}
