//! What a conversion says on standard error while it runs.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use super::streams::tell;
use crate::report::printable;

/// A run that is shorter shows no progress.
const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(200);
/// A file that has one oddity tends to have it in every record.
pub(super) const MOST_OF_A_KIND: usize = 5;

/// Warnings, and a line of progress that is erased before each and at the end.
#[derive(Default)]
pub(super) struct Progress {
    /// When to show the line next, if ever.
    due: Option<Instant>,
    /// The length of the line that is showing.
    width: usize,
    /// How many there have been of each kind.
    warnings: BTreeMap<&'static str, usize>,
}

impl Progress {
    /// Shows progress if standard error is a terminal.
    pub(super) fn on_terminal() -> Self {
        let due = io::stderr().is_terminal().then(|| Instant::now() + DELAY);
        Self { due, width: 0, warnings: BTreeMap::new() }
    }

    /// `done` bytes of the input have been read, of `size` if that is known.
    pub(super) fn update(&mut self, records: u64, done: u64, size: Option<u64>) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let share = size.and_then(|size| done.saturating_mul(100).checked_div(size));
        let share = share.map_or(String::new(), |share| format!(" ({}%)", share.min(100)));
        let line = format!("{records} records, {:.1} MB{share}", done as f64 / 1e6);
        tell(format_args!("\r{line}"));
        (self.due, self.width) = (Some(Instant::now() + INTERVAL), line.len());
    }

    /// Shows the first few warnings of each `kind`. The rest are counted under that name.
    pub(super) fn warn(&mut self, kind: &'static str, warning: impl Display) {
        let count = self.warnings.entry(kind).or_default();
        *count += 1;
        if *count <= MOST_OF_A_KIND {
            self.erase();
            tell(format_args!("warning: {}\n", printable(&warning.to_string())));
        }
    }

    /// Whether another warning of `kind` would be shown.
    pub(super) fn shows(&self, kind: &str) -> bool {
        self.warnings.get(kind).is_none_or(|&count| count < MOST_OF_A_KIND)
    }

    /// Counts `more` warnings of a `kind` that is not shown any longer.
    pub(super) fn count(&mut self, kind: &'static str, more: usize) {
        *self.warnings.entry(kind).or_default() += more;
    }

    pub(super) fn erase(&mut self) {
        if let width @ 1.. = std::mem::take(&mut self.width) {
            tell(format_args!("\r{:width$}\r", ""));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
        for (kind, count) in &self.warnings {
            match count.saturating_sub(MOST_OF_A_KIND) {
                0 => {}
                1 => tell(format_args!("warning: {kind}: 1 more warning is not shown\n")),
                more => tell(format_args!("warning: {kind}: {more} more warnings are not shown\n")),
            }
        }
    }
}
