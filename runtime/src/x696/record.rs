//! Finds out which components a SEQUENCE or SET has, and where its additions are (X.696 16, 18).

use alloc::vec::Vec;

use super::form::{group_bits, has_presence_bit, preamble_bits};
use super::reader::Frame;
use super::{Reader, Variant};
use crate::descriptor::{Addition, Field, Shape};
use crate::{Error, Extensions, Result, Unknown};

/// How far a SEQUENCE or SET has been read.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    preamble: Preamble<'a>,
    /// The place in [`Shape::order`] of the next field.
    pub(super) rank: usize,
    /// Present if the extension bit is set.
    additions: Option<Additions<'a>>,
}

/// Presence bits, read one after another.
#[derive(Clone, Copy, Default)]
struct Preamble<'a> {
    octets: &'a [u8],
    next: usize,
}

/// How far the extension additions have been read.
#[derive(Clone, Copy, Default)]
struct Additions<'a> {
    /// The presence bitmap and its length in bits, once the root has been read.
    bitmap: Option<(&'a [u8], usize)>,
    current: Option<Current<'a>>,
}

/// The addition or group whose open type is being read.
#[derive(Clone, Copy)]
struct Current<'a> {
    slot: usize,
    /// The last component that was read from it.
    field: &'static Field,
    frame: Frame<'a>,
    preamble: Preamble<'a>,
}

#[inline(always)]
fn is_set(octets: &[u8], bit: usize) -> bool {
    octets.get(bit / 8).is_some_and(|octet| octet & (0x80 >> (bit % 8)) != 0)
}

fn is_clear(octets: &[u8]) -> bool {
    octets.iter().all(|&octet| octet == 0)
}

impl Preamble<'_> {
    #[inline(always)]
    fn take(&mut self) -> bool {
        self.next += 1;
        is_set(self.octets, self.next - 1)
    }

    /// Whether `field`, which comes next, is present.
    #[inline(always)]
    fn has(&mut self, field: &Field) -> bool {
        !has_presence_bit(field) || self.take()
    }
}

impl<'a, V: Variant> Reader<'a, V> {
    #[inline(always)]
    pub(super) fn begin_record(&mut self, shape: &Shape) -> Result<Record<'a>> {
        let mut preamble = Preamble { octets: self.bits(preamble_bits(shape))?, next: 0 };
        let is_extended = shape.insertion_point.is_some() && preamble.take();
        Ok(Record { preamble, rank: 0, additions: is_extended.then(Additions::default) })
    }

    /// Whether the field at `index` is present. If so, its encoding comes next.
    #[inline(always)]
    pub(super) fn find_component(
        &mut self,
        record: &mut Record<'a>,
        shape: &'static Shape,
        index: usize,
    ) -> Result<bool> {
        let field = &shape.fields[index];
        let Some(addition) = field.addition else { return Ok(record.preamble.has(field)) };
        // A copy, so that the record itself never has an address.
        let Some(mut additions) = record.additions else { return Ok(false) };
        let found = self.find_addition(&mut additions, shape, index, addition);
        record.additions = Some(additions);
        found
    }

    #[inline(always)]
    pub(super) fn end_record(&mut self, record: Record<'a>, shape: &Shape) -> Result<Extensions> {
        match record.additions {
            Some(additions) => self.unknown_additions(additions, shape.addition_slots),
            None => Ok(Extensions::new()),
        }
    }

    #[inline(never)]
    fn find_addition(
        &mut self,
        additions: &mut Additions<'a>,
        shape: &'static Shape,
        index: usize,
        Addition { slot, grouped }: Addition,
    ) -> Result<bool> {
        let field = &shape.fields[index];
        if additions.current.is_none_or(|current| current.slot != slot) {
            let (bitmap, slots) = self.next_addition(additions)?;
            if slot >= slots || !is_set(bitmap, slot) {
                return Ok(false);
            }
            let in_field = |error: Error| error.in_field(field.name);
            let frame = self.enter().map_err(in_field)?;
            let preamble = match grouped {
                true => self.located(|reader| reader.group_preamble(&shape.fields[index..], slot)),
                false => Ok(Preamble::default()),
            };
            let preamble = preamble.map_err(in_field)?;
            additions.current = Some(Current { slot, field, frame, preamble });
        }
        let Some(current) = &mut additions.current else { return Ok(false) };
        let is_present = !grouped || current.preamble.has(field);
        if is_present {
            current.field = field;
        }
        Ok(is_present)
    }

    /// Reads the preamble of the group that `fields` starts with (X.696 16.5).
    fn group_preamble(&mut self, fields: &[Field], slot: usize) -> Result<Preamble<'a>> {
        let octets = self.bits(group_bits(fields.iter(), slot))?;
        let mut members = fields.iter().take_while(|f| f.addition.is_some_and(|a| a.slot == slot));
        if V::IS_CANONICAL && is_clear(octets) && members.all(has_presence_bit) {
            return Err(Error::not_canonical("a group with no components must be left out"));
        }
        Ok(Preamble { octets, next: 0 })
    }

    /// Finishes the root or the current addition, and gives the bitmap.
    fn next_addition(&mut self, additions: &mut Additions<'a>) -> Result<(&'a [u8], usize)> {
        if let Some(Current { frame, field, .. }) = additions.current.take() {
            self.leave(frame).map_err(|error| error.in_field(field.name))?;
        }
        match additions.bitmap {
            Some(bitmap) => Ok(bitmap),
            None => Ok(*additions.bitmap.insert(self.located(Self::bitmap)?)),
        }
    }

    /// Reads the extension addition presence bitmap (X.696 16.4).
    fn bitmap(&mut self) -> Result<(&'a [u8], usize)> {
        let (octets, slots) = Self::split_bits(self.counted()?)?;
        if V::IS_CANONICAL && is_clear(octets) {
            return Err(Error::not_canonical("the extension bit is set, but there is no addition"));
        }
        Ok((octets, slots))
    }

    #[inline(never)]
    fn unknown_additions(
        &mut self,
        mut additions: Additions<'a>,
        known: usize,
    ) -> Result<Extensions> {
        let (bitmap, slots) = self.next_addition(&mut additions)?;
        let unknown = (known..slots)
            .filter(|&slot| is_set(bitmap, slot))
            .map(|slot| Ok(Unknown::new(slot as u64, self.untyped()?)));
        Ok(Extensions::in_slots(unknown.collect::<Result<Vec<_>>>()?, slots, known))
    }
}
