//! The error of every fallible constructor.

use core::fmt;

/// The input is not a value of the type that it was to become.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InvalidValue {
    reason: &'static str,
}

impl InvalidValue {
    pub(crate) const fn new(reason: &'static str) -> Self {
        Self { reason }
    }

    /// What is wrong, such as "month is not 01 to 12".
    pub const fn reason(&self) -> &'static str {
        self.reason
    }
}

impl fmt::Display for InvalidValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason)
    }
}

impl core::error::Error for InvalidValue {}

/// Fails with `reason` unless `condition` holds.
#[inline]
pub(super) const fn ensure(condition: bool, reason: &'static str) -> Result<(), InvalidValue> {
    if condition { Ok(()) } else { Err(InvalidValue::new(reason)) }
}
