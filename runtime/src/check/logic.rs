//! Intersection, union and exclusion, whatever the value.

use super::Rule;
use crate::{Error, Result};

/// Where in a rule the part being tested stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// The value is at fault unless the part holds, so a failure is an error.
    Required,
    /// Another part may hold instead, so a failure costs no allocation.
    Tentative,
    /// As `Tentative`, within an odd number of exclusions.
    Excluded,
}

impl Mode {
    pub(super) fn tentative(self) -> Self {
        if self == Self::Excluded { self } else { Self::Tentative }
    }

    /// The verdict that does not reject a value, for what cannot be tested.
    pub(super) fn benefit_of_doubt(self) -> bool {
        self != Self::Excluded
    }
}

/// A value that rules are tested on.
pub(super) trait Candidate {
    /// Whether a rule holds that is not `All`, `Any` or `Not`.
    fn meets(&mut self, rule: &Rule, mode: Mode) -> Result<bool>;

    /// Says that `rule` does not hold.
    fn violation(&self, rule: &Rule) -> Error;

    /// Whether `rule` holds. Where it is required, the answer is never `Ok(false)`.
    fn satisfies(&mut self, rule: &Rule, mode: Mode) -> Result<bool> {
        let holds = match rule {
            Rule::All(rules) => !self.finds(rules, mode, false)?,
            Rule::Any(rules) => self.finds(rules, mode.tentative(), true)?,
            Rule::Not(rule) if mode == Mode::Excluded => !self.satisfies(rule, Mode::Tentative)?,
            Rule::Not(rule) => !self.satisfies(rule, Mode::Excluded)?,
            _ => self.meets(rule, mode)?,
        };
        if !holds && mode == Mode::Required { Err(self.violation(rule)) } else { Ok(holds) }
    }

    /// Whether one of `rules` gets this verdict.
    fn finds(&mut self, rules: &[Rule], mode: Mode, verdict: bool) -> Result<bool> {
        for rule in rules {
            if self.satisfies(rule, mode)? == verdict {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
