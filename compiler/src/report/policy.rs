//! Which findings are shown, and which fail a compilation.

use super::{Severity, did_you_mean, printable};
use crate::Error;
use crate::diagnostic::{Code, Level};

/// What becomes of the findings that are not errors.
#[derive(Clone, Debug, Default)]
pub(crate) struct Policy {
    /// Departures from the standard fail.
    pub(crate) strict: bool,
    /// All fail.
    pub(crate) deny_warnings: bool,
    /// The codes, as the user wrote them, that are neither shown nor fail, whatever else is set.
    pub(crate) allowed: Vec<String>,
}

impl Policy {
    /// Fails unless each allowed code is that of a departure or a warning.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let allowable = Code::ALL.iter().filter(|code| code.level() != Level::Error);
        self.allowed.iter().try_for_each(|name| {
            let reason = match Code::ALL.iter().find(|code| code.name() == name) {
                Some(code) if code.level() != Level::Error => return Ok(()),
                Some(_) => "it is an error, and only warnings can be allowed".to_owned(),
                None => {
                    let hint = did_you_mean(name, allowable.clone().map(|code| code.name()));
                    format!("no diagnostic has this code{hint}")
                }
            };
            Err(Error::usage(format!("cannot allow `{}`: {reason}", printable(name))))
        })
    }

    pub(super) fn allows(&self, code: Code) -> bool {
        code.level() != Level::Error && self.allowed.iter().any(|name| name == code.name())
    }

    pub(super) fn severity(&self, code: Code) -> Severity {
        match code.level() {
            Level::Departure if !self.strict && !self.deny_warnings => Severity::Warning,
            Level::Warning if !self.deny_warnings => Severity::Warning,
            _ => Severity::Error,
        }
    }
}
