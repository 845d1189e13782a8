//! The limits of [`Options`](crate::Options) that hold in every set of rules.

use super::Context;
use crate::value::longest_arc;
use crate::{Error, ErrorKind, Integer, Real, Result};

/// Nesting up to this depth is not watched, which keeps most messages clear of the cost.
pub(super) const SHALLOW: usize = 8;

/// How much memory a byte of input accounts for.
const MEMORY_PER_BYTE: usize = 32;

/// The exponents of `f64` are within this, and changing their base is quick.
const ORDINARY_EXPONENT: u64 = 1100;

/// Roughly where the stack has got to. Sanitizers move locals, but alike for one function.
#[inline(never)]
fn stack_position() -> usize {
    let marker = 0u8;
    core::ptr::from_ref(core::hint::black_box(&marker)).addr()
}

/// Whether `error` is a limit that the enclosing values share. Any other is a fault of one value,
/// which chance can give the octets in a CONTAINING string, such as a signature.
pub(super) fn ends_the_run(error: &Error) -> bool {
    let is_local = matches!(
        error.option(),
        None | Some("max_integer_size" | "max_arc_size" | "max_real_exponent")
    );
    error.kind() == ErrorKind::Limit && !is_local
}

impl Context {
    /// Goes one level deeper.
    #[inline(always)]
    pub(crate) fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > self.unwatched_depth { self.check_depth() } else { Ok(()) }
    }

    /// Undoes [`Self::descend`]. An error skips this: whoever goes on after one restores a checkpoint.
    #[inline(always)]
    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// The stack is measured as well, since a level of a wide type can take any amount of it.
    #[inline(never)]
    fn check_depth(&mut self) -> Result<()> {
        if self.depth > self.options.max_depth {
            return Err(Error::limit("the depth of nesting", "max_depth", self.options.max_depth));
        }
        if self.depth == self.unwatched_depth + 1 {
            self.stack_start = stack_position();
        } else if self.stack_start.abs_diff(stack_position()) > self.options.max_stack
            && !cfg!(miri)
        {
            let limit = self.options.max_stack;
            return Err(Error::limit("the stack that nesting takes", "max_stack", limit));
        }
        Ok(())
    }

    /// Adds to the memory that values may take, for an input of `length` bytes.
    #[inline]
    pub(crate) fn allow_for(&mut self, length: usize) {
        self.memory_left = self.memory_left.saturating_add(length.saturating_mul(MEMORY_PER_BYTE));
    }

    /// Counts a list item, a box, a default or padding, which can be far larger than its encoding.
    #[inline(always)]
    pub fn count_memory(&mut self, size: usize) -> Result<()> {
        self.memory_left = self.memory_left.checked_sub(size).ok_or_else(|| self.too_bulky())?;
        Ok(())
    }

    #[cold]
    fn too_bulky(&self) -> Error {
        let what = "the memory of the items, beyond what their input accounts for,";
        Error::limit(what, "max_item_memory", self.options.max_item_memory)
    }

    /// Counts items that took no input, of which a few octets can promise any number.
    #[cfg(any(feature = "oer", feature = "per"))]
    #[cold]
    pub(crate) fn count_empty_items(&mut self, count: usize) -> Result<()> {
        self.empty_items = self.empty_items.saturating_add(count);
        let limit = self.options.max_empty_items;
        if self.empty_items > limit {
            return Err(Error::limit("the count of zero-width items", "max_empty_items", limit));
        }
        Ok(())
    }

    /// Fails if `text` has a number that is surely too large, before time is spent on converting it.
    #[inline]
    pub(crate) fn limit_numerals(&self, text: &[u8]) -> Result<()> {
        // An octet is worth under 2.5 digits, and any `i64` passes.
        let most = (self.options.max_integer_size / 2).saturating_mul(5).saturating_add(20);
        let has_longer = || text.split(|octet| !octet.is_ascii_digit()).any(|run| run.len() > most);
        if text.len() > most && has_longer() { Err(self.too_large()) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn limit_integer(&self, value: &Integer) -> Result<()> {
        let is_over = value.large_size().is_some_and(|size| size > self.options.max_integer_size);
        if is_over { Err(self.too_large()) } else { Ok(()) }
    }

    #[cold]
    fn too_large(&self) -> Error {
        Error::limit("the size of a number", "max_integer_size", self.options.max_integer_size)
    }

    /// `contents` are those of X.690 8.19.
    #[inline(always)]
    pub(super) fn limit_arcs(&self, contents: &[u8]) -> Result<()> {
        let limit = self.options.max_arc_size;
        if contents.len() > limit && longest_arc(contents) > limit {
            return Err(Error::limit("the size of an arc", "max_arc_size", limit));
        }
        Ok(())
    }

    pub(super) fn limit_real(&self, value: &Real) -> Result<()> {
        let limit = self.options.max_real_exponent;
        if value.exponent_magnitude() > limit as u64 {
            return Err(Error::limit("the exponent of a REAL", "max_real_exponent", limit));
        }
        let is_over = value.mantissa_size() > self.options.max_integer_size;
        if is_over { Err(self.too_large()) } else { Ok(()) }
    }

    /// Pays for a change of base, in which an exponent of a few octets becomes as many digits.
    pub(super) fn count_real_digits(&mut self, value: &Real) -> Result<()> {
        let exponent = value.exponent_magnitude();
        if exponent > ORDINARY_EXPONENT {
            self.real_digits += exponent.min(Real::MAX_DIGITS) as usize;
        }
        let limit = self.options.max_real_digits;
        if self.real_digits > limit {
            let what = "the count of digits that extreme REALs stand for";
            return Err(Error::limit(what, "max_real_digits", limit));
        }
        Ok(())
    }
}
