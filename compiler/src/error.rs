//! The one error type of the library.

use std::path::Path;
use std::{fmt, io};

use crate::model::{Schema, TypeId};
use crate::report::{Report, Style, printable};

/// Why a compilation failed: faults in the schema, a file that cannot be read or written, or a
/// [`Builder`](crate::Builder) that lacks a setting.
///
/// `Display` and `Debug` both give the full text, with diagnostics as the command line shows them,
/// so a build script can return this error from `main` or unwrap it.
pub struct Error {
    fault: Fault,
    text: String,
}

/// What is to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    /// The schema or the data.
    Input,
    /// The way the compiler is called, or the file system.
    Environment,
}

impl Error {
    /// `root`, a type that the user has asked for, unless it has no values for being broken.
    pub(crate) fn unless_set_aside(schema: &Schema, root: TypeId) -> Result<TypeId, Self> {
        match schema.set_aside_name(root) {
            Some(name) => Err(Self::input(format!(
                "`{name}` has an error and is set aside, so it cannot be a root: `asn1c-rs check \
                 --permissive` says why"
            ))),
            None => Ok(root),
        }
    }

    pub(crate) fn schema(report: &Report) -> Self {
        let text = format!("the schema has {}\n\n{}", report.summary(), report.human(Style::Plain));
        Self { fault: Fault::Input, text: text.trim_end().to_owned() }
    }

    pub(crate) fn input(message: impl AsRef<str>) -> Self {
        Self { fault: Fault::Input, text: printable(message.as_ref()) }
    }

    pub(crate) fn usage(message: impl AsRef<str>) -> Self {
        Self { fault: Fault::Environment, text: printable(message.as_ref()) }
    }

    pub(crate) fn io(verb: &str, object: impl AsRef<Path>, error: io::Error) -> Self {
        Self::usage(format!("cannot {verb} {}: {error}", object.as_ref().display()))
    }

    /// Whether what was read is at fault, rather than a setting or the file system.
    pub fn is_invalid_input(&self) -> bool {
        self.fault == Fault::Input
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
