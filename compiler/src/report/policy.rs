//! Which findings are shown, and which fail a compilation.

use super::{Severity, did_you_mean, printable};
use crate::Error;
use crate::diagnostic::{Code, Diagnostic, Level, Recovery};

/// What becomes of the findings that are not errors.
#[derive(Clone, Debug, Default)]
pub(crate) struct Policy {
    /// Errors that resolution has got past are warnings.
    pub(crate) permissive: bool,
    /// Departures from the standard fail.
    pub(crate) strict: bool,
    /// All fail.
    pub(crate) deny_warnings: bool,
    /// The codes, as the user wrote them, that are neither shown nor fail, whatever else is set.
    pub(crate) allowed: Vec<String>,
}

impl Policy {
    /// Fails unless each allowed code is one that a warning can have.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let is_allowable = |code: &&Code| self.permissive || code.level() != Level::Error;
        let allowable = Code::ALL.iter().filter(is_allowable);
        self.allowed.iter().try_for_each(|name| {
            let reason = match Code::ALL.iter().find(|code| code.name() == name) {
                Some(code) if is_allowable(&code) => return Ok(()),
                Some(_) => "it is an error, and only warnings can be allowed".to_owned(),
                None => {
                    let hint = did_you_mean(name, allowable.clone().map(|code| code.name()));
                    format!("no diagnostic has this code{hint}")
                }
            };
            Err(Error::usage(format!("cannot allow `{}`: {reason}", printable(name))))
        })
    }

    /// The level of `finding`, given what resolution has done about it.
    fn level(&self, finding: &Diagnostic) -> Level {
        match finding.recovery {
            Some(_) if self.permissive => Level::Warning,
            _ => finding.code.level(),
        }
    }

    /// `finding`, with what is done about it if that is accepted, and otherwise with how to ask.
    pub(super) fn worded(&self, mut finding: Diagnostic) -> Diagnostic {
        let outcome = match &finding.recovery {
            None => return finding,
            Some(Recovery::Repaired(assumption)) => assumption.clone(),
            Some(Recovery::SetAside(what, _)) => format!("{what} is set aside"),
            Some(Recovery::Skipped) => "the text is skipped".to_owned(),
        };
        if self.permissive {
            finding.message = format!("{}; {outcome}", finding.message);
        } else {
            let help = super::remedy(&finding);
            finding.help = Some(format!("{help} With --permissive, {outcome}."));
        }
        finding
    }

    pub(super) fn allows(&self, finding: &Diagnostic) -> bool {
        self.level(finding) != Level::Error
            && self.allowed.iter().any(|name| name == finding.code.name())
    }

    pub(super) fn severity(&self, finding: &Diagnostic) -> Severity {
        match self.level(finding) {
            Level::Departure if !self.strict && !self.deny_warnings => Severity::Warning,
            Level::Warning if !self.deny_warnings => Severity::Warning,
            _ => Severity::Error,
        }
    }
}
