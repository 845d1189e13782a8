//! SEQUENCE and SET: presence, defaults and extension groups.

use super::decoder::missing;
use super::default::is_plainly_default;
use super::predefined::may_be_left_out;
use super::walk::FirstError;
use super::{Codec, Coded, Components, Context, Decoder, Visitor};
use crate::descriptor::{Addition, Field, Predefined, Presence, Shape, Ty};
use crate::{Error, Extensions, Result, Rules};

/// The unknown additions of a type without an extension marker.
pub const NO_EXTENSIONS: &Extensions = &Extensions::new();

/// Reads the components of one SEQUENCE or SET, in either order that [`Decoder::begin`] describes.
///
/// The codec only ever sees a copy of `record`, so this never has an address, and the optimiser can
/// keep `shape` a constant.
#[derive(Debug)]
pub struct Reader<'d, D: Decoder> {
    decoder: &'d mut D,
    shape: &'static Shape,
    record: D::Record,
    predefined: Option<&'static Predefined>,
    /// What [`Self::pending`] gives, once the decoder has been asked.
    pending: Option<Option<usize>>,
    /// `maybe` and `added` leave their error here, and `required`, `optional` or `end` gives it.
    error: FirstError,
}

/// Starts on a SEQUENCE or SET, for [`Reader::new`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn begin_record<D: Decoder>(
    decoder: &mut D,
    ty: Ty,
    shape: &'static Shape,
) -> Result<D::Record> {
    decoder.context().descend()?;
    decoder.begin(ty, shape)
}

impl<'d, D: Decoder> Reader<'d, D> {
    /// Starts on a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(decoder: &'d mut D, ty: Ty, shape: &'static Shape) -> Result<Self> {
        let record = begin_record(decoder, ty, shape)?;
        Ok(Self::new(decoder, ty, shape, record))
    }

    /// Goes on from [`begin_record`]. A reader that passes through a `?` may lose its constant
    /// shape when code is optimised for size, and the program then links the code for every shape.
    #[inline(always)]
    pub fn new(decoder: &'d mut D, ty: Ty, shape: &'static Shape, record: D::Record) -> Self {
        let (predefined, error) = (ty.constraints.predefined, FirstError::NONE);
        Self { decoder, shape, record, predefined, pending: None, error }
    }

    /// The state that all codecs share.
    #[inline(always)]
    pub fn context(&mut self) -> &mut Context {
        self.decoder.context()
    }

    /// Reads a component that every encoding has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required<T: Coded>(&mut self, index: usize) -> Result<T> {
        self.error.take()?;
        if const { may_be_left_out::<D::Codec, T>() }
            && let (0, Some(predefined)) = (index, self.predefined)
            && let Some(value) = predefined.implied(self.decoder, &self.shape.fields[index])?
        {
            return Ok(value);
        }
        let mut record = self.record;
        let value = self.decoder.mandatory(&mut record, self.shape, index);
        self.record = record;
        value
    }

    /// Reads a component that may be absent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional<T: Coded>(&mut self, index: usize) -> Result<Option<T>> {
        self.error.take()?;
        let mut record = self.record;
        let value = self.decoder.component(&mut record, self.shape, index);
        self.record = record;
        value
    }

    /// As [`Self::optional`], but an error comes out later. A `?` for each component is costly to
    /// check and to optimise.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn maybe<T: Coded>(&mut self, index: usize) -> Option<T> {
        let outcome = self.optional(index);
        self.error.value(outcome)
    }

    /// As [`Self::maybe`], for an extension addition. Most are absent, so the code for the value is
    /// not inlined, and all additions of one type share it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn added<T: Coded>(&mut self, index: usize) -> Option<T> {
        if self.error.is_set() || D::lacks_additions(&self.record) {
            return None;
        }
        let (mut record, mut error) = (self.record, FirstError::NONE);
        let value = component_apart(self.decoder, &mut record, self.shape, index, &mut error);
        (self.record, self.error) = (record, error);
        value
    }

    /// Reads a component that has a default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn defaulted<T: Coded + PartialEq>(&mut self, index: usize, default: T) -> Result<T> {
        let value = self.optional(index)?;
        self.or_default(index, value, default)
    }

    /// The index of a component that may come next. While there is one, slots are offered to
    /// [`Self::fill`]. In the order of the input, one round does, and folds into straight-line code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pending(&mut self) -> Result<Option<usize>> {
        if self.pending.is_none() {
            self.ask()?;
        }
        Ok(self.pending.flatten())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask(&mut self) -> Result<()> {
        let mut record = self.record;
        self.pending = Some(self.decoder.next_component(&mut record, self.shape)?);
        self.record = record;
        Ok(())
    }

    /// Reads a component into its slot, if it comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill<T: Coded>(&mut self, index: usize, slot: &mut Option<T>) -> Result<()> {
        if self.pending != Some(Some(index)) {
            return Ok(());
        } else if slot.is_some() {
            return Err(repeated(&self.shape.fields[index]));
        }
        if let Some(value) = self.optional(index)? {
            *slot = Some(value);
        }
        self.ask()
    }

    /// The value in the slot of a component that every encoding has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn filled<T>(&self, index: usize, slot: Option<T>) -> Result<T> {
        let field = &self.shape.fields[index];
        slot.ok_or_else(|| missing(field))
    }

    /// The value in the slot of a component that has a default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn or_default<T: Coded + PartialEq>(
        &mut self,
        index: usize,
        slot: Option<T>,
        default: T,
    ) -> Result<T> {
        self.check_default(index, slot.as_ref(), &default)?;
        Ok(slot.unwrap_or(default))
    }

    /// Fails if the rules forbid the way that a component with a default is there, or is not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check_default<T: Coded + PartialEq>(
        &mut self,
        index: usize,
        slot: Option<&T>,
        default: &T,
    ) -> Result<()> {
        let field = &self.shape.fields[index];
        let rules = <D::Codec as Codec>::RULES;
        // Canonical XER always writes a default (X.693 9.5); the other canonical rules never do
        // (X.690 11.5, X.696 31.9).
        let is_written = rules == Rules::Cxer && !field.default_is_always_absent();
        match slot {
            None if is_written && field.addition.is_none() => Err(default_absent(field)),
            None => self.context().count_memory(field.default_size as usize),
            Some(value)
                if rules.is_canonical()
                    && !is_written
                    && is_plainly_default(field, value, default) =>
            {
                Err(default_present(field))
            }
            Some(_) => Ok(()),
        }
    }

    /// Finishes the value, and gives the additions that its type lacks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(mut self) -> Result<Extensions> {
        self.error.take()?;
        self.decoder.context().ascend();
        self.decoder.end(self.record, self.shape)
    }
}

#[inline(never)]
fn component_apart<D: Decoder, T: Coded>(
    decoder: &mut D,
    record: &mut D::Record,
    shape: &'static Shape,
    index: usize,
    error: &mut FirstError,
) -> Option<T> {
    error.value(decoder.component(record, shape, index))
}

/// Finishes a value that can have no additions, and gives its last component back. A struct that is
/// built after that need not be moved.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn last<T>(component: T, reader: Reader<'_, impl Decoder>) -> Result<T> {
    // Dropping the component in place would need its address. Moved out first, it can stay in registers.
    let component = core::mem::ManuallyDrop::new(component);
    match reader.end() {
        Ok(_) => Ok(core::mem::ManuallyDrop::into_inner(component)),
        Err(error) => {
            drop(core::mem::ManuallyDrop::into_inner(component));
            Err(error)
        }
    }
}

#[cold]
fn repeated(field: &Field) -> Error {
    Error::malformed("this component occurs twice").in_field(field.name)
}

#[cold]
fn default_absent(field: &Field) -> Error {
    Error::not_canonical("the default value must be written").in_field(field.name)
}

#[cold]
fn default_present(field: &Field) -> Error {
    Error::not_canonical("the default value must be left out").in_field(field.name)
}

/// Fails if an extension addition group is there without one of its required components
/// (X.680 25.15).
#[inline]
pub fn check_groups(components: &impl Components) -> Result<()> {
    components.visit(&mut Groups { slot: 0, started: false, lacking: None })
}

/// What has been seen of the current group. A group's members are visited together.
struct Groups {
    slot: usize,
    started: bool,
    lacking: Option<&'static Field>,
}

impl Groups {
    #[inline(always)]
    fn see(&mut self, field: &'static Field, present: bool) -> Result<()> {
        let Some(Addition { slot, grouped: true }) = field.addition else { return Ok(()) };
        if slot != self.slot {
            *self = Self { slot, started: false, lacking: None };
        }
        self.started |= present;
        if !present && field.presence == Presence::Required {
            self.lacking = Some(field);
        }
        match self.lacking {
            Some(lacking) if self.started => Err(incomplete_group(lacking)),
            _ => Ok(()),
        }
    }
}

#[cold]
fn incomplete_group(lacking: &Field) -> Error {
    Error::constraint("this component is missing, though others of its group are present")
        .in_field(lacking.name)
}

impl Visitor for Groups {
    const SEES_ROOT: bool = false;
    const SEES_VALUES: bool = false;

    #[inline(always)]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, _: &T) -> Result<()> {
        self.see(&shape.fields[index], true)
    }

    #[inline(always)]
    fn absent(&mut self, shape: &'static Shape, index: usize) -> Result<()> {
        self.see(&shape.fields[index], false)
    }
}
