//! Writes the components of a SEQUENCE or SET, and the bits that say which are there (X.696 16, 18).
//!
//! The bits are written as zeros and set on the way, so the root takes one pass.

use alloc::vec::Vec;

use super::form::{group_bits, has_presence_bit, preamble_bits};
use super::{Variant, Writer};
use crate::codec::predefined::may_be_left_out;
use crate::codec::{Coded, Components, Visitor, defaults_as_in};
use crate::descriptor::{Addition, Predefined, Shape, Ty};
use crate::{Error, Extensions, Result, Unknown};

/// Writes the root, and notes how far the additions go.
struct Root<'w, 'a, V> {
    writer: &'w mut Writer<'a, V>,
    /// The offset of the preamble, and its next bit.
    preamble: usize,
    bit: usize,
    /// One more than the slot of the last addition that is present, or 0.
    slots_needed: usize,
    predefined: Option<&'static Predefined>,
}

impl<V: Variant> Visitor for Root<'_, '_, V> {
    defaults_as_in!(V);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        let field = &shape.fields[index];
        if const { may_be_left_out::<V, T>() }
            && let (0, Some(predefined)) = (index, self.predefined)
        {
            return predefined.require::<V, T>(field, value, self.writer.context);
        }
        if let Some(addition) = field.addition {
            self.slots_needed = addition.slot + 1;
            return Ok(());
        }
        if has_presence_bit(field) {
            self.writer.set_bit(self.preamble, self.bit);
            self.bit += 1;
        }
        self.writer.field(field, value)
    }

    #[inline(always)]
    fn absent(&mut self, shape: &'static Shape, index: usize) -> Result<()> {
        let field = &shape.fields[index];
        self.bit += usize::from(field.addition.is_none() && has_presence_bit(field));
        Ok(())
    }
}

/// Writes the additions.
struct Additions<'w, 'a, V> {
    writer: &'w mut Writer<'a, V>,
    /// The offset of the presence bitmap.
    bitmap: usize,
    /// The slot that is being written, and the offset of the contents of its open type.
    current: Option<(usize, usize)>,
    /// Those of a later version, with their slots.
    unknown: Vec<(usize, &'w Unknown)>,
}

impl<V: Variant> Visitor for Additions<'_, '_, V> {
    const SEES_ROOT: bool = false;

    defaults_as_in!(V);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        let field = &shape.fields[index];
        let Some(addition) = field.addition else { return Ok(()) };
        self.announce(shape, index, addition);
        self.writer.field(field, value)
    }
}

impl<'w, 'a, V: Variant> Additions<'w, 'a, V> {
    /// Sets the extension bit and writes the bitmap, unless there is no addition to write.
    #[inline(never)]
    fn begin(
        root: Root<'w, 'a, V>,
        ty: Ty,
        shape: &Shape,
        extensions: &'w Extensions,
    ) -> Result<Option<Self>> {
        let Root { writer, preamble, mut slots_needed, .. } = root;
        let mut unknown = Vec::new();
        for addition in extensions.as_slice() {
            if writer.context.keeps(addition, ty, V::RULES)? {
                let slot = usize::try_from(addition.place()).ok();
                let slot = slot.filter(|&slot| slot >= shape.addition_slots).ok_or_else(|| {
                    Error::inexpressible("an unknown addition has the place of a known one")
                })?;
                unknown.push((slot, addition));
                slots_needed = slot + 1;
            }
        }
        if slots_needed == 0 {
            return Ok(None);
        }
        writer.set_bit(preamble, 0);
        let slots = extensions.slots(slots_needed, shape.addition_slots);
        writer.bits_header(slots);
        Ok(Some(Self { bitmap: writer.clear_bits(slots), writer, current: None, unknown }))
    }

    /// Writes all that must precede the value of the field at `index`.
    #[inline(never)]
    fn announce(&mut self, shape: &Shape, index: usize, Addition { slot, grouped }: Addition) {
        let (earlier, later) = shape.fields.split_at(index);
        let bit = group_bits(earlier.iter().rev(), slot);
        let start = match self.current {
            Some((current, start)) if current == slot => start,
            _ => {
                self.close();
                self.writer.set_bit(self.bitmap, slot);
                let start = self.writer.enter();
                if grouped {
                    self.writer.clear_bits(bit + group_bits(later.iter(), slot));
                }
                self.current = Some((slot, start));
                start
            }
        };
        if grouped && has_presence_bit(&shape.fields[index]) {
            self.writer.set_bit(start, bit);
        }
    }

    fn close(&mut self) {
        if let Some((_, start)) = self.current.take() {
            self.writer.leave(start);
        }
    }

    #[inline(never)]
    fn end(mut self) {
        self.close();
        for (slot, addition) in self.unknown {
            self.writer.set_bit(self.bitmap, slot);
            self.writer.counted(addition.as_bytes());
        }
    }
}

impl<V: Variant> Writer<'_, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn components(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        let is_extensible = shape.insertion_point.is_some();
        let preamble = self.clear_bits(preamble_bits(shape));
        let mut root = Root {
            writer: self,
            preamble,
            bit: is_extensible.into(),
            slots_needed: 0,
            predefined: ty.constraints.predefined,
        };
        components.visit(&mut root)?;
        if is_extensible
            && (root.slots_needed > 0 || !unknown.is_empty())
            && let Some(mut additions) = Additions::begin(root, ty, shape, unknown)?
        {
            if shape.addition_slots > 0 {
                components.visit(&mut additions)?;
            }
            additions.end();
        }
        Ok(())
    }
}
