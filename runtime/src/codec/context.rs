//! The state of one run of a codec that does not depend on its rules.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::faults::FaultLog;
use super::open::Selections;
use super::predefined::Forms;
use crate::descriptor::Ty;
use crate::{Error, Options, Result, Rules, Unknown};

/// The options, and what must be remembered between one value and those inside it.
#[derive(Debug)]
pub struct Context {
    pub(crate) options: Options,
    /// How many levels of nesting are open.
    pub(super) depth: usize,
    /// How many may be open before anything is checked.
    pub(super) unwatched_depth: usize,
    /// Where the stack was at the first level past those.
    pub(super) stack_start: usize,
    /// How many more bytes list items and boxes may take.
    pub(super) memory_left: usize,
    /// How many digits the extreme REALs so far stand for.
    pub(super) real_digits: usize,
    /// How many items that took no input have been read.
    #[cfg(any(feature = "oer", feature = "per"))]
    pub(super) empty_items: usize,
    /// How far the XML and Fast Infoset documents have expanded.
    #[cfg(feature = "xer")]
    pub(crate) budget: crate::xml::read::Budget,
    /// What each enclosing identifier selects for its open type, innermost last.
    pub(super) selections: Selections,
    /// The depth at which the contents of the innermost CONTAINING string start.
    pub(super) contents_depth: Option<usize>,
    /// How the EMBEDDED PDV and CHARACTER STRING values with a fixed identification are read.
    pub(super) forms: Forms,
    /// Whether a value is being read only to find its identifiers.
    pub(super) previewing: bool,
    /// Whether a value is being walked only to check a rule on its components.
    pub(crate) verifying: bool,
    /// How many comparisons with a default this run is part of.
    pub(super) comparisons: u8,
    /// Whether no fault is let pass for now, whatever the options.
    pub(crate) is_strict: bool,
    /// Whether any has been, if only in an attempt that was given up.
    pub(crate) has_let_pass: bool,
    /// Present if the faults that are let pass are being counted. Whoever puts it here takes it
    /// back, so that other runs need not drop it.
    pub(super) faults: ManuallyDrop<Option<Box<FaultLog>>>,
    /// Whether the rules that are being written cannot tell hexadecimal from a value of a type.
    pub(crate) hex_is_ambiguous: bool,
    /// Present if unknown additions may be left out: a report of each that was.
    dropped: Option<Vec<Error>>,
}

/// The nesting of a [`Context`] at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    depth: usize,
    selections: usize,
    previewing: bool,
}

impl Context {
    /// The state at the start of a run. It is inlined even for size, so that code which only some
    /// options need is not linked where the options are constants.
    #[inline(always)]
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            depth: 0,
            unwatched_depth: options.max_depth.min(super::limits::SHALLOW),
            stack_start: 0,
            memory_left: options.max_item_memory,
            real_digits: 0,
            #[cfg(any(feature = "oer", feature = "per"))]
            empty_items: 0,
            #[cfg(feature = "xer")]
            budget: crate::xml::read::Budget::default(),
            selections: Selections::new(),
            contents_depth: None,
            forms: Forms::Unmet,
            previewing: false,
            verifying: false,
            comparisons: 0,
            is_strict: false,
            has_let_pass: false,
            faults: ManuallyDrop::new(None),
            hex_is_ambiguous: false,
            dropped: None,
        }
    }

    /// As [`Self::new`], for an encoder. No code hangs on its options, so this need not be inlined.
    #[inline]
    pub(crate) fn for_writing(options: &Options) -> Self {
        Self::new(options)
    }

    /// As [`Self::new`], for an encoder that leaves out the additions that it cannot express.
    pub(crate) fn lossy(options: &Options) -> Self {
        Self { dropped: Some(Vec::new()), ..Self::new(options) }
    }

    /// The state for another attempt at an encoding, in which values may break their constraints.
    pub(super) fn accepting_violations(&self) -> Self {
        let mut context = Self::for_writing(&self.options);
        context.options.accept_constraint_violations = true;
        if self.dropped.is_some() {
            context.dropped = Some(Vec::new());
        }
        context
    }

    /// The state for an encoding that is only compared, and so needs no rule on components checked.
    pub(super) fn for_comparison(&self) -> Self {
        Self {
            comparisons: self.comparisons + 1,
            verifying: true,
            dropped: self.dropped.as_ref().map(|_| Vec::new()),
            ..Self::new(&self.options)
        }
    }

    /// The reports so far, if additions may be left out.
    #[inline]
    pub(crate) fn reports(&mut self) -> Option<&mut Vec<Error>> {
        self.dropped.as_mut()
    }

    /// A report of each addition that was left out.
    pub(crate) fn into_dropped(self) -> Vec<Error> {
        self.dropped.unwrap_or_default()
    }

    /// Notes the nesting, to come back to it.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            depth: self.depth,
            selections: self.selections.len,
            previewing: self.previewing,
        }
    }

    /// Comes back to a checkpoint, forgetting the selections made since.
    #[inline]
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        self.depth = checkpoint.depth;
        self.selections.len = self.selections.len.min(checkpoint.selections);
        self.previewing = checkpoint.previewing;
    }

    /// Fails, or else reports, when a text encoding is to have a string whose octets are no text.
    #[cold]
    pub(crate) fn lose_octets(&mut self, ty: Ty) -> Result<()> {
        let error = Error::inexpressible("octets that are no characters become U+FFFD in text");
        match &mut self.dropped {
            _ if self.verifying => {}
            Some(dropped) => dropped.push(error.in_field(ty.name)),
            None => return Err(error),
        }
        Ok(())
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
