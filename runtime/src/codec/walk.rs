//! Shows the components of a record to a visitor, for generated code.
//!
//! A walk keeps its first error and gives it at the end, so generated code has no `?` for each
//! component. That is much cheaper to check and to optimise.

use core::mem::ManuallyDrop;

use super::{Coded, Visitor};
use crate::descriptor::Shape;
use crate::{Error, Result};

/// The first error of a walk or a reader. Its owner always gives it back, so needs no destructor.
#[derive(Debug)]
pub(super) struct FirstError(Option<ManuallyDrop<Error>>);

impl FirstError {
    pub(super) const NONE: Self = Self(None);

    /// The value in `outcome`, or else `None`, with its error kept.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value<T>(&mut self, outcome: Result<Option<T>>) -> Option<T> {
        match outcome {
            Ok(value) => value,
            Err(error) => {
                self.0 = Some(ManuallyDrop::new(error));
                None
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_set(&self) -> bool {
        self.0.is_some()
    }

    #[inline(always)]
    pub(super) fn keep(&mut self, outcome: Result<()>) {
        self.0 = outcome.err().map(ManuallyDrop::new);
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Result<()> {
        self.0.take().map_or(Ok(()), |error| Err(ManuallyDrop::into_inner(error)))
    }
}

/// One visit to the components of a SEQUENCE or SET. Each method takes the index of a field.
#[derive(Debug)]
pub struct Walk<'v, V> {
    visitor: &'v mut V,
    shape: &'static Shape,
    error: FirstError,
}

impl<'v, V: Visitor> Walk<'v, V> {
    /// Starts on a record.
    #[inline(always)]
    pub fn new(visitor: &'v mut V, shape: &'static Shape) -> Self {
        Self { visitor, shape, error: FirstError::NONE }
    }

    /// Visits a component that every encoding has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required<T: Coded>(&mut self, index: usize, value: &T) {
        if const { V::SEES_ROOT && V::SEES_VALUES } {
            if !self.error.is_set() {
                self.error.keep(self.visitor.present(self.shape, index, value));
            }
        } else if const { V::SEES_ROOT } {
            self.note(index, true);
        }
    }

    /// Visits an OPTIONAL component of the root.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional<T: Coded>(&mut self, index: usize, value: &Option<T>) {
        if const { V::SEES_ROOT && V::SEES_VALUES }
            && let Some(value) = value
        {
            self.required(index, value);
        } else if const { V::SEES_ROOT } {
            self.note(index, value.is_some());
        }
    }

    /// Visits a component that has a default, in the root or not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn defaulted<T: Coded + PartialEq>(&mut self, index: usize, value: &T, default: &T) {
        if !self.error.is_set() {
            self.error.keep(self.visitor.defaulted(self.shape, index, value, default));
        }
    }

    /// Visits an extension addition without a default. Most are absent, so the code for the value is
    /// not inlined, and all additions of one type share it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn added<T: Coded>(&mut self, index: usize, value: &Option<T>) {
        if const { V::SEES_ADDITIONS && V::SEES_VALUES }
            && let Some(value) = value
        {
            if !self.error.is_set() {
                self.error.keep(present_apart(self.visitor, self.shape, index, value));
            }
        } else if const { V::SEES_ADDITIONS } {
            self.note(index, value.is_some());
        }
    }

    /// Visits a component that is absent, or whose value the visitor does not see.
    #[inline(always)]
    fn note(&mut self, index: usize, is_present: bool) {
        if !self.error.is_set() {
            self.error.keep(match is_present {
                true if const { !V::SEES_VALUES } => self.visitor.present(self.shape, index, &()),
                _ => self.visitor.absent(self.shape, index),
            });
        }
    }

    /// The first error, if there was one.
    #[inline(always)]
    pub fn end(mut self) -> Result<()> {
        self.error.take()
    }
}

#[inline(never)]
fn present_apart<T: Coded>(
    visitor: &mut impl Visitor,
    shape: &'static Shape,
    index: usize,
    value: &T,
) -> Result<()> {
    visitor.present(shape, index, value)
}
