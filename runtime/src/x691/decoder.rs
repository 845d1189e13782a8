//! Reads each type (X.691 12 to 32).

use alloc::vec::Vec;

use super::additions::Progress;
use super::characters::has_known_multiplier;
use super::layout::{Size, WORD, WideRange, check_preamble, narrow_range};
use super::reader::{Mark, Reader, out_of_range};
use super::{Variant, time};
use crate::codec::{Coded, Context, Decoder, Pick, Sink, narrow};
use crate::descriptor::{Bounds, Field, Items, Presence, Shape, Ty};
use crate::raw::ItemBy;
use crate::value::{Checker, Text, TextKind};
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Unknown, x690};

/// How far a SEQUENCE or SET has been read.
#[derive(Clone, Copy)]
pub(super) struct Record {
    /// The presence bits that are left, from the top down; if a word cannot hold all of them, the
    /// place of the next.
    presence: u64,
    is_extended: bool,
    additions: Progress,
    next_rank: usize,
}

#[inline(always)]
fn presence_fits_a_word(shape: &Shape) -> bool {
    shape.root_optionals <= WORD as usize
}

impl<V: Variant> Reader<'_, V> {
    #[inline(always)]
    fn is_extended(&mut self, extensible: bool) -> Result<bool> {
        Ok(extensible && self.bit()?)
    }

    #[inline(always)]
    fn next_presence_bit(&self, record: &mut Record, shape: &Shape) -> bool {
        let presence = record.presence;
        if presence_fits_a_word(shape) {
            record.presence <<= 1;
            presence >> (u64::BITS - 1) == 1
        } else {
            record.presence += 1;
            self.is_set(presence as usize)
        }
    }

    #[inline(always)]
    fn narrow_integer(&mut self, ty: Ty, min: i64, span: u64) -> Result<Integer> {
        match self.whole_number(span)? {
            offset if offset <= span => Ok(Integer::from_i64(min.wrapping_add_unsigned(offset))),
            offset => self.beyond_bounds(ty, (i128::from(min) + i128::from(offset)).into()),
        }
    }

    /// Judges a number whose bits hold more than the bounds of its encoding. If the type does not
    /// permit it, the caller's check says more about it.
    #[cold]
    fn beyond_bounds(&mut self, ty: Ty, value: Integer) -> Result<Integer> {
        if ty.constraints.permitted.contains_integer(&value) {
            self.context.violated(out_of_range("a number"))?;
        }
        Ok(value)
    }

    #[inline(never)]
    fn wide_integer(&mut self, ty: Ty, bounds: &Bounds) -> Result<Integer> {
        let (min, octets) = match WideRange::of(bounds) {
            WideRange::Unconstrained => (None, self.octets()?),
            WideRange::SemiConstrained(min) => (Some(min), self.octets()?),
            WideRange::Distant(min, span) => {
                (Some(min), self.whole_number(span)?.to_be_bytes().into())
            }
            WideRange::Constrained(min, bits) => (Some(min), self.wide_offset(bits)?.into()),
        };
        if octets.is_empty() {
            return Err(Error::malformed("an integer has no octets"));
        }
        let value = match min {
            None => Integer::from_signed_bytes_be(&octets),
            Some(min) => &min + &Integer::from_unsigned_bytes_be(&octets),
        };
        if bounds.contains_integer(&value) { Ok(value) } else { self.beyond_bounds(ty, value) }
    }

    /// Reads a constrained whole number of up to `bits` bits, as octets.
    fn wide_offset(&mut self, mut bits: usize) -> Result<Vec<u8>> {
        if V::IS_ALIGNED {
            bits = 8 * (self.index(bits.div_ceil(8), "the length of a number")? + 1);
            self.align();
        }
        let mut octets = alloc::vec![self.bits(bits as u32 % 8)? as u8];
        self.append_bits(bits - bits % 8, &mut octets)?;
        Ok(octets)
    }

    #[inline(never)]
    fn added_item(&mut self, items: &Items) -> Result<Pick> {
        let place = self.small_number()?;
        Ok(match known_addition(place, items.root_len, items.items.len()) {
            Some(index) => Pick::Known(index),
            None => Pick::Unknown(
                Unknown::new(place, Any::decoded(V::RULES, OctetString::new()))
                    .into_item(ItemBy::Index),
            ),
        })
    }

    /// Judges an index that its bits can hold, and the root of the enumeration cannot.
    #[cold]
    fn undeclared_item(&mut self, items: &Items, index: u64) -> Result<Pick> {
        let fault = out_of_range("the index of an enumeration item");
        if items.extensible {
            return Err(fault);
        }
        self.context.undeclared_item(items, fault)?;
        Ok(Pick::Unknown(Unknown::new(index, Any::decoded(V::RULES, OctetString::new()))))
    }

    #[inline(never)]
    fn added_alternative(&mut self, shape: &Shape) -> Result<Pick> {
        let place = self.small_number()?;
        Ok(match known_addition(place, shape.root_len, shape.fields.len()) {
            Some(rank) => Pick::Known(shape.index_at(rank)),
            None => Pick::Unknown(Unknown::new(place, Any::decoded(V::RULES, self.octets()?))),
        })
    }

    /// Reads the index of an alternative. This and the next are apart from their generic callers, so
    /// that they are optimised once, not for each type.
    #[inline(always)]
    fn pick(&mut self, shape: &Shape) -> Result<Pick> {
        if self.is_extended(shape.insertion_point.is_some())? {
            return self.added_alternative(shape);
        }
        Ok(Pick::Known(shape.index_at(self.index(shape.root_len, "the index of an alternative")?)))
    }

    /// Goes to the component at `index`, and gives its field if it is present.
    #[inline(always)]
    fn present_field(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<&'static Field>> {
        let field = &shape.fields[index];
        let is_present = match field.addition {
            None => field.presence == Presence::Required || self.next_presence_bit(record, shape),
            Some(_) if !record.is_extended => false,
            Some(addition) => {
                // Most records of a wide type have no additions, and their code stays together.
                core::hint::cold_path();
                let (progress, is_present) =
                    self.seek_addition(record.additions, shape, index, addition)?;
                record.additions = progress;
                is_present
            }
        };
        Ok(is_present.then_some(field))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Coded>(&mut self, field: &'static Field) -> Result<T> {
        let start = self.position;
        match T::decode(self, field.ty) {
            Err(error) => Err(self.locate_in_field(error, start, field.name)),
            value => value,
        }
    }

    #[cold]
    #[inline(never)]
    fn locate_in_field(&self, error: Error, start: usize, name: &'static str) -> Error {
        self.locate(error, start).in_field(name)
    }

    #[inline(never)]
    fn other_text(&mut self, checker: Checker) -> Result<Text> {
        x690::text::read(checker, &self.octets()?, self.context)
    }
}

/// The rank of the addition at `place`, if this version has it.
fn known_addition(place: u64, root_len: usize, len: usize) -> Option<usize> {
    usize::try_from(place).ok()?.checked_add(root_len).filter(|&rank| rank < len)
}

impl<V: Variant> Decoder for Reader<'_, V> {
    type Codec = V;
    type Record = Record;
    type Mark = Mark;

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    #[inline(always)]
    fn boolean(&mut self, _: Ty) -> Result<bool> {
        self.bit()
    }

    #[inline(always)]
    fn null(&mut self, _: Ty) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(&mut self, ty: Ty) -> Result<Integer> {
        let bounds = match self.is_extended(ty.constraints.per_extensible)? {
            true => &Bounds::ALL,
            false => &ty.constraints.per,
        };
        match narrow_range(bounds) {
            Some((min, span)) => self.narrow_integer(ty, min, span),
            None => self.wide_integer(ty, bounds),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn small_integer(&mut self, ty: Ty) -> Result<i64> {
        match narrow_range(&ty.constraints.per) {
            // The caller checks the range, and says more about it.
            Some((min, span)) if !ty.constraints.per_extensible => {
                let offset = self.whole_number(span)?;
                min.checked_add_unsigned(offset).ok_or_else(|| out_of_range("a number"))
            }
            _ => narrow(&self.integer(ty)?, ty),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enumerated(&mut self, _: Ty, items: &'static Items) -> Result<Pick> {
        if self.is_extended(items.extensible)? {
            return self.added_item(items);
        }
        match self.whole_number(items.root_len.saturating_sub(1) as u64)? {
            index if index < items.root_len as u64 => Ok(Pick::Known(index as usize)),
            index => self.undeclared_item(items, index),
        }
    }

    fn real(&mut self, _: Ty) -> Result<Real> {
        Ok(Real::from_contents(&self.octets()?, false)?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bit_string(&mut self, ty: Ty) -> Result<BitString> {
        let size = Size::of(ty);
        let run = self.first_run(size, size.aligns_string(1))?;
        let (octets, count) = self.string(run, 1)?;
        Ok(BitString::from_bytes_with_len(octets, count)?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn octet_string(&mut self, ty: Ty) -> Result<OctetString> {
        let size = Size::of(ty);
        let run = self.first_run(size, size.aligns_string(8))?;
        Ok(self.string(run, 8)?.0)
    }

    fn oid(&mut self, _: Ty) -> Result<OctetString> {
        let contents = self.octets()?;
        self.context.oid(&contents, contents.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, ty: Ty, kind: TextKind) -> Result<Text> {
        match kind {
            _ if has_known_multiplier(kind) => self.characters(ty, kind),
            _ if kind.is_time() => time::decode(self, ty, kind),
            _ => self.other_text(kind.checker()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin(&mut self, _: Ty, shape: &'static Shape) -> Result<Record> {
        check_preamble(shape)?;
        let is_extended = self.is_extended(shape.insertion_point.is_some())?;
        let count = shape.root_optionals;
        let presence = match presence_fits_a_word(shape) {
            true => self.bits(count as u32)?.unbounded_shl(u64::BITS - count as u32),
            false => self.skip(count)? as u64,
        };
        Ok(Record { presence, is_extended, additions: Progress::default(), next_rank: 0 })
    }

    #[inline(always)]
    fn next_component(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
    ) -> Result<Option<usize>> {
        let rank = record.next_rank;
        record.next_rank += 1;
        Ok((rank < shape.fields.len()).then(|| shape.index_at(rank)))
    }

    #[inline(always)]
    fn lacks_additions(record: &Record) -> bool {
        !record.is_extended
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn component<T: Coded>(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<T>> {
        match self.present_field(record, shape, index)? {
            Some(field) => self.field(field).map(Some),
            None => Ok(None),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mandatory<T: Coded>(
        &mut self,
        _: &mut Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<T> {
        self.field(&shape.fields[index])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, record: Record, shape: &'static Shape) -> Result<Extensions> {
        if record.is_extended {
            self.end_additions(record.additions, shape)
        } else {
            Ok(Extensions::new())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<C>(
        &mut self,
        _: Ty,
        shape: &'static Shape,
        mut read: impl FnMut(&mut Self, Pick) -> Result<C>,
    ) -> Result<C> {
        let pick = self.pick(shape)?;
        read(self, pick)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn alternative<T: Coded>(&mut self, shape: &'static Shape, index: usize) -> Result<T> {
        let field = &shape.fields[index];
        match field.addition {
            None => self.field(field),
            Some(_) => {
                self.open(field.ty, shape, index).map_err(|error| error.in_field(field.name))
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root_alternative<T: Coded>(&mut self, shape: &'static Shape, index: usize) -> Result<T> {
        self.field(&shape.fields[index])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(
        &mut self,
        ty: Ty,
        item: &'static Field,
        items: &mut impl Sink<T>,
    ) -> Result<()> {
        let mut run = self.first_run(Size::of(ty), false)?;
        items.expect(run.count.min(self.remaining()), 0);
        let mut done = 0;
        loop {
            for index in done..done + run.count {
                let start = self.position;
                self.context.count_memory(size_of::<T>())?;
                items.add(self.value(item.ty).map_err(|error| error.in_item(index))?);
                if self.position == start {
                    self.context.count_empty_items(1)?;
                }
            }
            if !run.is_fragment {
                return Ok(());
            }
            done += run.count;
            run = self.run()?;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<T: Coded>(&mut self, _: Ty, variants: &'static Shape, index: usize) -> Result<T> {
        let window = self.open_window()?;
        let value = self.value(variants.fields[index].ty)?;
        self.close_window(window)?;
        Ok(value)
    }

    fn any(&mut self, _: Ty) -> Result<Any> {
        Ok(Any::decoded(V::RULES, self.octets()?))
    }

    #[inline]
    fn mark(&mut self) -> Mark {
        self.place()
    }

    fn rewind(&mut self, mark: Mark) {
        self.go_back(mark);
    }
}
