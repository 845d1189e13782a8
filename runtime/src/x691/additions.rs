//! The extension additions of a SEQUENCE or SET (X.691 19.7 to 19.9): a bitmap, then an open type
//! field for each addition or group that is present.

use alloc::vec::Vec;

use super::Variant;
use super::reader::{self, Reader};
use super::writer::{self, Writer};
use crate::codec::{Coded, Components, Visitor};
use crate::descriptor::{Addition, Field, Presence, Shape, Ty};
use crate::{Any, Error, Extensions, Result, Unknown};

/// How far the additions have been read.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// The place and length of the bitmap, once it has been passed.
    bitmap: Option<(usize, usize)>,
    /// One more than the slot of the last field that was asked for.
    reached: usize,
    /// The field of that slot, if it is present.
    window: Option<reader::Window>,
    /// In a group, the place of the next presence bit.
    presence: usize,
}

/// How many members of the group that starts at `index` have a presence bit.
fn optional_members(shape: &Shape, index: usize) -> usize {
    let group = shape.fields[index].addition;
    let members = shape.fields[index..].iter().take_while(|field| field.addition == group);
    members.filter(|field| field.presence != Presence::Required).count()
}

impl<V: Variant> Reader<'_, V> {
    /// Goes to the addition at `index`, and tells whether it is present.
    #[inline(never)]
    pub(super) fn seek_addition(
        &mut self,
        mut progress: Progress,
        shape: &Shape,
        index: usize,
        Addition { slot, grouped }: Addition,
    ) -> Result<(Progress, bool)> {
        if progress.reached != slot + 1 {
            let (bitmap, slots) = self.between_additions(&mut progress)?;
            progress.reached = slot + 1;
            if slot < slots && self.is_set(bitmap + slot) {
                progress.window = Some(self.open_window()?);
                progress.presence =
                    self.skip(if grouped { optional_members(shape, index) } else { 0 })?;
            }
        }
        let mut is_present = progress.window.is_some();
        if is_present && grouped && shape.fields[index].presence != Presence::Required {
            is_present = self.is_set(progress.presence);
            progress.presence += 1;
        }
        Ok((progress, is_present))
    }

    /// Leaves the last addition, or passes the bitmap before the first, and gives the bitmap.
    fn between_additions(&mut self, progress: &mut Progress) -> Result<(usize, usize)> {
        if let Some(window) = progress.window.take() {
            self.close_window(window)?;
        }
        if let Some(bitmap) = progress.bitmap {
            return Ok(bitmap);
        }
        // A normally small length (X.691 11.9.3.4).
        let slots = match self.bit()? {
            false => self.bits(6)? as usize + 1,
            true => {
                Some(self.run()?)
                    .filter(|run| !run.is_fragment)
                    .ok_or_else(|| Error::malformed("a type has 16K extension additions or more"))?
                    .count
            }
        };
        Ok(*progress.bitmap.insert((self.skip(slots)?, slots)))
    }

    /// Reads the additions that `shape` lacks.
    #[inline(never)]
    pub(super) fn end_additions(
        &mut self,
        mut progress: Progress,
        shape: &Shape,
    ) -> Result<Extensions> {
        let (bitmap, slots) = self.between_additions(&mut progress)?;
        let mut unknown = Vec::new();
        for slot in shape.addition_slots..slots {
            if self.is_set(bitmap + slot) {
                unknown.push(Unknown::new(slot as u64, Any::decoded(V::RULES, self.octets()?)));
            }
        }
        Ok(Extensions::in_slots(unknown, slots, shape.addition_slots))
    }
}

/// Which additions are present, by index of field from the first addition on.
#[derive(Default)]
struct Census {
    first: u128,
    others: Vec<usize>,
}

impl Census {
    fn has(&self, rank: usize) -> bool {
        match self.first.checked_shr(u32::try_from(rank).unwrap_or(u32::MAX)) {
            Some(bits) => bits & 1 == 1,
            None => self.others.binary_search(&rank).is_ok(),
        }
    }
}

/// The additions stand together among the fields: the index of the first, and all of them.
#[inline(always)]
fn additions(shape: &'static Shape) -> (usize, &'static [Field]) {
    let end = shape.insertion_point.unwrap_or(0);
    let start = end.saturating_sub(shape.fields.len() - shape.root_len);
    (start, &shape.fields[start..end])
}

impl Visitor for Census {
    const SEES_ROOT: bool = false;
    const SEES_VALUES: bool = false;
    const RESPELLS_TIMES: bool = true;

    #[inline(always)]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, _: &T) -> Result<()> {
        if shape.fields[index].addition.is_some() {
            match index - additions(shape).0 {
                rank @ ..128 => self.first |= 1 << rank,
                rank => self.others.push(rank),
            }
        }
        Ok(())
    }
}

/// Writes each addition that is present.
struct Pass<'w, 'a, V> {
    writer: &'w mut Writer<'a, V>,
    census: Census,
    /// The slot that is being written, and its field.
    open: Option<(usize, writer::Window)>,
}

impl<V: Variant> Pass<'_, '_, V> {
    /// Starts the field of `addition`, unless an earlier member of its group has.
    #[inline(never)]
    fn enter(&mut self, shape: &'static Shape, addition: Addition) {
        if self.open.is_some_and(|(slot, _)| slot == addition.slot) {
            return;
        }
        self.leave();
        self.open = Some((addition.slot, self.writer.open_window()));
        for (rank, field) in additions(shape).1.iter().enumerate().filter(|_| addition.grouped) {
            if field.addition == Some(addition) && field.presence != Presence::Required {
                self.writer.bit(self.census.has(rank));
            }
        }
    }

    fn leave(&mut self) {
        if let Some((_, window)) = self.open.take() {
            self.writer.close_window(window);
        }
    }

    /// Ends the last known addition, and writes those of a later version.
    #[inline(never)]
    fn finish(mut self, kept: Vec<&Unknown>) {
        self.leave();
        kept.iter().for_each(|addition| self.writer.octets(addition.as_bytes()));
    }

    /// Writes the bitmap, and gives the unknown additions that are in it.
    fn bitmap<'u>(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        unknown: &'u Extensions,
    ) -> Result<Vec<&'u Unknown>> {
        let kept = self.writer.kept_additions(ty, shape, unknown)?;
        let known =
            additions(shape).1.iter().enumerate().filter(|(rank, _)| self.census.has(*rank));
        let known = known.filter_map(|(_, field)| Some(field.addition?.slot));
        let present = known.chain(kept.iter().map(|addition| addition.place() as usize));
        let needed = present.clone().last().map_or(1, |last| last + 1);
        let slots = unknown.slots(needed, shape.addition_slots);
        if slots <= 64 {
            self.writer.bits(slots as u64 - 1, 7);
        } else {
            self.writer.bit(true);
            if self.writer.run(slots).is_fragment {
                return Err(Error::inexpressible("a type has 16K extension additions or more"));
            }
        }
        let mut written = 0;
        for slot in present {
            (written..=slot).for_each(|other| self.writer.bit(other == slot));
            written = slot + 1;
        }
        (written..slots).for_each(|_| self.writer.bit(false));
        Ok(kept)
    }
}

impl<V: Variant> Visitor for Pass<'_, '_, V> {
    const SEES_ROOT: bool = false;
    const RESPELLS_TIMES: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        let field = &shape.fields[index];
        let Some(addition) = field.addition else { return Ok(()) };
        self.enter(shape, addition);
        self.writer.field(field, value)
    }
}

impl<V: Variant> Writer<'_, V> {
    /// Whether any unknown addition can be written. If none can, each is reported or refused.
    #[inline(never)]
    pub(super) fn has_unknown(
        &mut self,
        ty: Ty,
        shape: &Shape,
        unknown: &Extensions,
    ) -> Result<bool> {
        // All came from one decoder, so they are of one family.
        let is_ours = |addition: &Unknown| addition.require_family_of(V::RULES).is_ok();
        if !unknown.as_slice().iter().any(is_ours) {
            self.kept_additions(ty, shape, unknown)?;
            return Ok(false);
        }
        Ok(true)
    }

    fn kept_additions<'u>(
        &mut self,
        ty: Ty,
        shape: &Shape,
        unknown: &'u Extensions,
    ) -> Result<Vec<&'u Unknown>> {
        let mut kept = Vec::new();
        for addition in unknown.as_slice() {
            if self.context.keeps(addition, ty, V::RULES)? {
                if addition.place() < shape.addition_slots as u64 {
                    return Err(Error::inexpressible("an unknown addition is from another type"));
                }
                kept.push(addition);
            }
        }
        Ok(kept)
    }

    /// Writes the additions of a record that has some. `unknown` are those that can be written.
    #[inline(never)]
    pub(super) fn additions(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        let mut census = Census::default();
        components.visit(&mut census)?;
        let mut pass = Pass { writer: self, census, open: None };
        let kept = pass.bitmap(ty, shape, unknown)?;
        components.visit(&mut pass)?;
        pass.finish(kept);
        Ok(())
    }
}
