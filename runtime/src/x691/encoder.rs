//! Writes each type (X.691 12 to 32).

use alloc::vec::Vec;

use super::characters::has_known_multiplier;
use super::layout::{Size, WORD, WideRange, check_preamble, narrow_range, room, width};
use super::writer::Writer;
use super::{Variant, time};
use crate::check::Rule;
use crate::codec::predefined::may_be_left_out;
use crate::codec::{Coded, Components, Context, Encoder, NO_EXTENSIONS, Visitor};
use crate::descriptor::{Bounds, Field, Items, Predefined, Presence, Shape, Ty};
use crate::value::{Text, TextKind};
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Unknown, x690};

impl<V: Variant> Writer<'_, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn field<T: Coded>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        value.encode(self, field.ty).map_err(|error| error.in_field(field.name))
    }

    /// Writes any INTEGER but one in a narrow root.
    #[inline(never)]
    fn wide_integer(&mut self, ty: Ty, value: &Integer) -> Result<()> {
        let root = &ty.constraints.per;
        let (is_extensible, mut in_root) =
            (ty.constraints.per_extensible, root.contains_integer(value));
        if !in_root && !is_extensible {
            // Constraint violations are accepted, or the value would not have come this far.
            if !WideRange::of(root).has_room_for(value, V::IS_ALIGNED) {
                return Err(no_room(root));
            }
            in_root = true;
        }
        self.extension_bit(is_extensible, in_root, "a number")?;
        let offset = |min| (value - min).to_unsigned_bytes_be().unwrap_or_default();
        match &WideRange::of(if in_root { root } else { &Bounds::ALL }) {
            WideRange::Unconstrained => self.octets(&value.to_signed_bytes_be()),
            WideRange::SemiConstrained(min) => self.octets(&offset(min)),
            WideRange::Distant(min, span) => {
                self.whole_number(u64::try_from(value - min).unwrap_or_default(), *span);
            }
            WideRange::Constrained(min, bits) => self.wide_offset(&offset(min), *bits),
        }
        Ok(())
    }

    /// Writes a number outside a narrow range without a marker, as [`Self::wide_integer`] would.
    /// It spares the types with such a range the code of big numbers.
    #[cold]
    fn stray_integer(&mut self, root: &Bounds, min: i64, span: u64, value: i64) -> Result<()> {
        if value < min || width(value.abs_diff(min)) > room(span, V::IS_ALIGNED) {
            return Err(no_room(root));
        }
        self.whole_number(value.abs_diff(min), span);
        Ok(())
    }

    /// Writes a constrained whole number of up to `bits` bits, which is more than a word.
    fn wide_offset(&mut self, octets: &[u8], mut bits: usize) {
        if V::IS_ALIGNED {
            self.index(octets.len().saturating_sub(1), bits.div_ceil(8));
            self.align();
            bits = octets.len() * 8;
        }
        let mut padded = alloc::vec![0; (bits / 8 + 1).saturating_sub(octets.len())];
        padded.extend_from_slice(octets);
        self.bits(padded[0].into(), bits as u32 % 8);
        self.leading_bits(&padded[1..], bits - bits % 8);
    }

    /// Writes the index of an enumeration item or alternative (X.691 14, 23).
    #[inline(always)]
    fn rank(&mut self, rank: usize, root_len: usize, extensible: bool) {
        if extensible {
            self.bit(rank >= root_len);
        }
        match rank.checked_sub(root_len) {
            None => self.index(rank, root_len),
            Some(place) => self.small_number(place as u64),
        }
    }

    /// Writes the index of an alternative, and gives its field.
    #[inline(always)]
    fn pick(&mut self, shape: &'static Shape, index: usize) -> &'static Field {
        self.rank(shape.rank_of(index), shape.root_len, shape.insertion_point.is_some());
        &shape.fields[index]
    }

    /// Whether a record has additions of a later version to write.
    #[inline(always)]
    fn relays(&mut self, ty: Ty, shape: &Shape, unknown: &Extensions) -> Result<bool> {
        check_preamble(shape)?;
        Ok(shape.insertion_point.is_some()
            && !unknown.is_empty()
            && self.has_unknown(ty, shape, unknown)?)
    }

    /// Writes the extension bit, the presence bits and the components of the root.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root(
        &mut self,
        ty: Ty,
        shape: &Shape,
        components: &impl Components,
        is_extended: bool,
    ) -> Result<()> {
        let count = shape.insertion_point.is_some().into();
        let mut preamble = Preamble { writer: self, bits: is_extended.into(), count };
        components.visit(&mut preamble)?;
        preamble.writer.bits(preamble.bits, preamble.count);
        components.visit(&mut Root { writer: self, predefined: ty.constraints.predefined })
    }

    /// As [`Self::rank`], for one of a later version, of which this version has `known` additions.
    fn unknown_rank(&mut self, unknown: &Unknown, known: usize) -> Result<()> {
        unknown.require_family_of(V::RULES)?;
        if unknown.place() < known as u64 {
            return Err(Error::inexpressible("an unknown extension is from another type"));
        }
        self.bit(true);
        self.small_number(unknown.place());
        Ok(())
    }

    #[inline(never)]
    fn other_text(&mut self, kind: TextKind, value: &Text) {
        if x690::text::is_verbatim(kind) {
            self.octets(value.octets());
        } else {
            self.octets(&x690::text::contents(kind, value));
        }
    }
}

#[cold]
fn no_room(root: &Bounds) -> Error {
    Error::inexpressible(format_args!("the field that PER has for {root} cannot hold the number"))
}

/// Named bits with zeros up to the next size that `ty` has, if theirs is in a gap (X.691 16.3).
fn padded_past_gap(ty: Ty, bits: &BitString) -> Option<BitString> {
    let Some(Rule::Size(sizes)) = ty.constraints.rule else { return None };
    let range = sizes.iter().find(|range| range.max_size().is_none_or(|max| bits.len() <= max))?;
    // The bound on a constrained length also bounds the memory that this takes.
    (Size::of(ty).span().is_some() && bits.len() < range.min_size()).then(|| {
        let mut padded = bits.clone();
        padded.resize(range.min_size());
        padded
    })
}

/// Stands for the known additions of a record that has none.
struct NoComponents;

impl Components for NoComponents {
    fn visit(&self, _: &mut impl Visitor) -> Result<()> {
        Ok(())
    }
}

/// Finds out whether any addition is present.
struct AnyAddition(bool);

impl Visitor for AnyAddition {
    const SEES_ROOT: bool = false;
    const SEES_VALUES: bool = false;
    const RESPELLS_TIMES: bool = true;

    #[inline(always)]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, _: &T) -> Result<()> {
        self.0 |= shape.fields[index].addition.is_some();
        Ok(())
    }
}

/// Writes the presence bits of the root (X.691 19.2), a word at a time.
struct Preamble<'w, 'a, V> {
    writer: &'w mut Writer<'a, V>,
    bits: u64,
    count: u32,
}

impl<V: Variant> Preamble<'_, '_, V> {
    #[inline(always)]
    fn note(&mut self, field: &Field, is_present: bool) -> Result<()> {
        if field.addition.is_none() && field.presence != Presence::Required {
            if self.count == WORD {
                self.writer.bits(self.bits, self.count);
                (self.bits, self.count) = (0, 0);
            }
            self.bits = self.bits << 1 | u64::from(is_present);
            self.count += 1;
        }
        Ok(())
    }
}

impl<V: Variant> Visitor for Preamble<'_, '_, V> {
    const SEES_ADDITIONS: bool = false;
    const SEES_VALUES: bool = false;
    const RESPELLS_TIMES: bool = true;

    #[inline(always)]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, _: &T) -> Result<()> {
        self.note(&shape.fields[index], true)
    }

    #[inline(always)]
    fn absent(&mut self, shape: &'static Shape, index: usize) -> Result<()> {
        self.note(&shape.fields[index], false)
    }
}

/// Writes the components of the root.
struct Root<'w, 'a, V> {
    writer: &'w mut Writer<'a, V>,
    predefined: Option<&'static Predefined>,
}

impl<V: Variant> Visitor for Root<'_, '_, V> {
    const SEES_ADDITIONS: bool = false;
    const RESPELLS_TIMES: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        let field = &shape.fields[index];
        if const { may_be_left_out::<V, T>() }
            && let (0, Some(predefined)) = (index, self.predefined)
        {
            return predefined.require::<V, T>(field, value, self.writer.context);
        }
        if field.addition.is_none() { self.writer.field(field, value) } else { Ok(()) }
    }
}

impl<V: Variant> Encoder for Writer<'_, V> {
    type Codec = V;

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    #[inline(always)]
    fn boolean(&mut self, _: Ty, value: bool) -> Result<()> {
        self.bit(value);
        Ok(())
    }

    #[inline(always)]
    fn null(&mut self, _: Ty) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn integer(&mut self, ty: Ty, value: &Integer) -> Result<()> {
        match value.to_i64() {
            Some(small) => self.small_integer(ty, small),
            None => self.wide_integer(ty, value),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn small_integer(&mut self, ty: Ty, value: i64) -> Result<()> {
        match narrow_range(&ty.constraints.per) {
            Some((min, span)) if value >= min && value.abs_diff(min) <= span => {
                self.extension_bit(ty.constraints.per_extensible, true, "a number")?;
                self.whole_number(value.abs_diff(min), span);
                Ok(())
            }
            Some((min, span)) if !ty.constraints.per_extensible => {
                self.stray_integer(&ty.constraints.per, min, span, value)
            }
            _ => self.wide_integer(ty, &value.into()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enumerated(&mut self, _: Ty, items: &'static Items, index: usize) -> Result<()> {
        self.rank(index, items.root_len, items.extensible);
        Ok(())
    }

    fn unknown_item(&mut self, _: Ty, items: &'static Items, item: &Unknown) -> Result<()> {
        if items.extensible {
            return self.unknown_rank(item, items.items.len() - items.root_len);
        }
        // An undeclared item, whose index was read from these same bits.
        item.require_family_of(V::RULES)?;
        self.whole_number(item.place(), items.root_len.saturating_sub(1) as u64);
        Ok(())
    }

    fn real(&mut self, _: Ty, value: &Real) -> Result<()> {
        let mut contents = Vec::new();
        value.write_contents(&mut contents);
        self.octets(&contents);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bit_string(&mut self, ty: Ty, value: &BitString) -> Result<()> {
        let padded = if ty.names.is_empty() { None } else { padded_past_gap(ty, value) };
        let (value, size) = (padded.as_ref().unwrap_or(value), Size::of(ty));
        let run = self.first_run(value.len(), size, size.aligns_string(1))?;
        self.string(run, value.as_bytes(), value.len(), 1);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn octet_string(&mut self, ty: Ty, value: &OctetString) -> Result<()> {
        let size = Size::of(ty);
        let run = self.first_run(value.len(), size, size.aligns_string(8))?;
        self.string(run, value, value.len(), 8);
        Ok(())
    }

    fn oid(&mut self, _: Ty, contents: &OctetString) -> Result<()> {
        self.octets(contents);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, ty: Ty, kind: TextKind, value: &Text) -> Result<()> {
        match kind {
            TextKind::UtcTime | TextKind::GeneralizedTime => self.timestamp(ty, kind, value),
            _ if has_known_multiplier(kind) => self.characters(ty, kind, value),
            _ if kind.is_time() => time::encode(self, ty, kind, value),
            _ => {
                self.other_text(kind, value);
                Ok(())
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        let relays = self.relays(ty, shape, unknown)?;
        let mut extended = AnyAddition(relays);
        components.visit(&mut extended)?;
        self.root(ty, shape, components, extended.0)?;
        if shape.insertion_point.is_some() && extended.0 {
            let unknown = if relays || unknown.is_empty() { unknown } else { NO_EXTENSIONS };
            self.additions(ty, shape, components, unknown)?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root_record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        let relays = self.relays(ty, shape, unknown)?;
        self.root(ty, shape, components, relays)?;
        if relays { self.additions(ty, shape, &NoComponents, unknown) } else { Ok(()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<T: Coded>(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let field = &shape.fields[index];
        if field.addition.is_none() {
            return self.root_choice(ty, shape, index, value);
        }
        self.pick(shape, index);
        self.open(field.ty, shape, index, value).map_err(|error| error.in_field(field.name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root_choice<T: Coded>(
        &mut self,
        _: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let field = self.pick(shape, index);
        self.field(field, value)
    }

    fn unknown_alternative(&mut self, _: Ty, shape: &'static Shape, value: &Unknown) -> Result<()> {
        self.unknown_rank(value, shape.addition_slots)?;
        self.octets(value.as_bytes());
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(&mut self, ty: Ty, item: &'static Field, items: &[T]) -> Result<()> {
        let mut run = self.first_run(items.len(), Size::of(ty), false)?;
        let mut rest = items.iter().enumerate();
        loop {
            for (index, value) in rest.by_ref().take(run.count) {
                value.encode(self, item.ty).map_err(|error| error.in_item(index))?;
            }
            if !run.is_fragment {
                return Ok(());
            }
            run = self.run(rest.len());
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<T: Coded>(
        &mut self,
        _: Ty,
        variants: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let window = self.open_window();
        value.encode(self, variants.fields[index].ty)?;
        self.close_window(window);
        Ok(())
    }

    fn any(&mut self, _: Ty, value: &Any) -> Result<()> {
        value.require_family_of(V::RULES)?;
        self.octets(value.as_bytes());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::{Codec, encode_whole};
    use crate::descriptor::Constraints;
    use crate::x691::{Aper, Uper};
    use crate::{ErrorKind, Options};

    #[test]
    fn a_number_outside_its_range_is_written_if_its_field_has_room() {
        fn write<C: Codec>(value: i32) -> Result<alloc::vec::Vec<u8>, ErrorKind> {
            const TYPE: Ty = &i32::TYPE.constrained(&Constraints::range(1, 300));
            let context = &mut Context::new(&Options::lenient());
            encode_whole::<C, _>(&value, TYPE, context).map_err(|error| error.kind())
        }
        assert_eq!(write::<Uper>(512), Ok([0xFF, 0x80].into()));
        assert_eq!(write::<Uper>(513), Err(ErrorKind::Inexpressible));
        assert_eq!(write::<Uper>(0), Err(ErrorKind::Inexpressible));
        assert_eq!(write::<Aper>(65536), Ok([0xFF, 0xFF].into()));
        assert_eq!(write::<Aper>(65537), Err(ErrorKind::Inexpressible));
    }
}
