//! Checks values against the constraints that bounds alone cannot express (X.680 49 to 51).

mod alphabet;
mod domain;
mod logic;
mod notation;
mod pattern;
mod probe;
mod real;
mod rule;
mod subject;
#[cfg(test)]
mod tests;
mod time;

pub use self::alphabet::Alphabet;
pub use self::domain::Domain;
pub use self::pattern::Pattern;
pub use self::probe::verify;
#[cfg(feature = "jer")]
pub(crate) use self::real::admits_real;
pub use self::real::{compare_reals, has_real_parts};
pub use self::rule::{Comparison, Rule};
pub(crate) use self::subject::{Subject, simple};
pub use self::time::{TimePart, compare_times, has_time_property, has_time_settings, time_part};
