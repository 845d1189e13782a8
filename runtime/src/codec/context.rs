//! The state of one run of a codec that does not depend on its rules.

use alloc::vec::Vec;

use super::Site;
use crate::descriptor::Ty;
use crate::{Error, Options, Result, Rules, Unknown};

/// The options, and what must be remembered between one value and those inside it.
#[derive(Debug)]
pub struct Context {
    pub(crate) options: Options,
    /// How many more levels of nesting are allowed.
    depth_left: usize,
    /// How many items that took no input have been read.
    #[cfg(any(feature = "oer", feature = "per"))]
    empty_items: usize,
    /// What each enclosing identifier selects for its open type, innermost last.
    pub(super) selections: Vec<(Site, Option<usize>)>,
    /// Whether a value is being read only to find its identifiers.
    pub(super) previewing: bool,
    /// Whether a value is being walked only to check a rule on its components.
    pub(crate) verifying: bool,
    /// Whether the rules that are being written cannot tell hexadecimal from a value of a type.
    pub(crate) hex_is_ambiguous: bool,
    /// Present if unknown additions may be left out: a report of each that was.
    dropped: Option<Vec<Error>>,
}

/// The nesting of a [`Context`] at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    depth_left: usize,
    selections: usize,
    previewing: bool,
}

impl Context {
    /// The state at the start of a run.
    #[inline]
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            depth_left: options.max_depth,
            #[cfg(any(feature = "oer", feature = "per"))]
            empty_items: 0,
            selections: Vec::new(),
            previewing: false,
            verifying: false,
            hex_is_ambiguous: false,
            dropped: None,
        }
    }

    /// As [`Self::new`], for an encoder that leaves out the additions that it cannot express.
    pub fn lossy(options: &Options) -> Self {
        Self { dropped: Some(Vec::new()), ..Self::new(options) }
    }

    /// A report of each addition that was left out.
    pub fn into_dropped(self) -> Vec<Error> {
        self.dropped.unwrap_or_default()
    }

    /// Goes one level deeper.
    #[inline(always)]
    pub(crate) fn descend(&mut self) -> Result<()> {
        match self.depth_left.checked_sub(1) {
            Some(left) => {
                self.depth_left = left;
                Ok(())
            }
            None => Err(self.too_deep()),
        }
    }

    #[cold]
    fn too_deep(&self) -> Error {
        Error::limit("the depth of nesting", "max_depth", self.options.max_depth)
    }

    /// Undoes [`Self::descend`]. An error skips this: whoever goes on after one restores a checkpoint.
    #[inline(always)]
    pub(crate) fn ascend(&mut self) {
        self.depth_left += 1;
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

    /// Notes the nesting, to come back to it.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            depth_left: self.depth_left,
            selections: self.selections.len(),
            previewing: self.previewing,
        }
    }

    /// Comes back to a checkpoint, forgetting the selections made since.
    #[inline]
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        self.depth_left = checkpoint.depth_left;
        self.selections.truncate(checkpoint.selections);
        self.previewing = checkpoint.previewing;
    }

    /// Whether to write an unknown addition of `ty` with `rules`. One that they cannot express is
    /// an error, or is reported as dropped.
    pub(crate) fn keeps(&mut self, addition: &Unknown, ty: Ty, rules: Rules) -> Result<bool> {
        match (addition.require_family_of(rules), &mut self.dropped) {
            (Ok(()), _) => Ok(true),
            (Err(error), None) => Err(error),
            (Err(error), Some(dropped)) => {
                dropped.push(error.in_field(ty.name));
                Ok(false)
            }
        }
    }
}
