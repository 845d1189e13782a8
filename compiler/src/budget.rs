//! Bounds on work that a short schema can make very long.

use std::cell::Cell;

/// How much of some work is left. It is counted rather than timed, so that the outcome is the same
/// on every machine.
#[derive(Debug)]
pub(crate) struct Budget(Cell<Option<usize>>);

impl Budget {
    pub(crate) fn new(amount: usize) -> Self {
        Self(Cell::new(Some(amount)))
    }

    /// `None` if less than `amount` is left, and ever after.
    pub(crate) fn spend(&self, amount: usize) -> Option<()> {
        self.0.update(|left| left?.checked_sub(amount));
        self.0.get().map(drop)
    }

    /// Allows for work that is in proportion to the input.
    pub(crate) fn grant(&self, amount: usize) {
        self.0.update(|left| Some(left?.saturating_add(amount)));
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.0.get().is_none()
    }
}
