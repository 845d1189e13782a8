//! The entry point for build scripts.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::driver::{self, Analysis};
use crate::model::Schema;
use crate::report::{Policy, printable};
use crate::source::Inputs;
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

    /// Makes errors of all warnings.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.policy.deny_warnings = deny;
        self
    }

    /// Writes the Rust for the modules to the [`output`](Self::output) file.
    ///
    /// A file that is up to date is not touched. Any other is replaced in one step.
    ///
    /// # Errors
    ///
    /// As [`check`](Self::check); also if the file cannot be written, or if its path is relative
    /// and `OUT_DIR` is not set. An earlier output file then stays as it was.
    pub fn compile(&self) -> Result<(), Error> {
        let path = self.output_path()?;
        let rust = self.generate()?;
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
    /// As [`check`](Self::check).
    pub fn generate(&self) -> Result<String, Error> {
        self.with_schema(|schema| generate::rust(schema, &self.options))
    }

    /// Checks the modules, and generates nothing.
    ///
    /// # Errors
    ///
    /// If there is no input, if an input cannot be read, or if the modules have errors.
    pub fn check(&self) -> Result<(), Error> {
        self.with_schema(|_| ())
    }

    fn with_schema<T: Send>(&self, back_end: impl FnOnce(&Schema) -> T + Send) -> Result<T, Error> {
        driver::on_large_stack(|| {
            let mut read = Vec::new();
            let analysis = driver::analyse(&self.inputs, self.policy, &mut read);
            for path in BTreeSet::from_iter(read) {
                tell_cargo("rerun-if-changed", &printable(&path.to_string_lossy()));
            }
            let Analysis { schema, mut report } = analysis?;
            for warning in report.terse_warnings() {
                tell_cargo("warning", &warning);
            }
            report.drop_warnings();
            schema.as_ref().map(back_end).ok_or_else(|| Error::schema(&report))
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
