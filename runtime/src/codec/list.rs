//! SEQUENCE OF and SET OF.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ops::Deref;

use super::primitive::check_size;
use super::{Coded, Context, Decoder, Encoder, Outline, Sink};
use crate::check::Subject;
use crate::descriptor::{Field, Kind, Ty, Type};
use crate::{Result, SetOf};

/// A Rust type for the items of a list.
pub trait List<T>: Default + Sink<T> + Deref<Target = [T]> {
    /// Makes a list of one item, if that needs no allocation. Such a list must not allocate in
    /// [`Sink::expect`] either.
    const OF_ONE: Option<fn(T) -> Self> = None;
}

impl<T> List<T> for Vec<T> {}
impl<T> List<T> for SetOf<T> {
    const OF_ONE: Option<fn(T) -> Self> = Some(Self::one);
}

/// Keeps an only item apart from the list. The list must be in memory, since an error drops it, but
/// the item can then stay in registers until it is in its place.
struct Gathered<'l, T, L> {
    items: &'l mut L,
    only: ManuallyDrop<Option<T>>,
}

impl<T, L: List<T>> Sink<T> for Gathered<'_, T, L> {
    #[inline(always)]
    fn spares_one(&self) -> bool {
        L::OF_ONE.is_some()
    }

    #[inline(always)]
    fn expect(&mut self, count: usize, octets: usize) {
        self.items.expect(count, octets);
    }

    #[inline(always)]
    fn add(&mut self, item: T) {
        self.items.add(item);
    }

    #[inline(always)]
    fn add_only(&mut self, item: T) {
        self.only = ManuallyDrop::new(Some(item));
    }
}

impl<T> Sink<T> for Vec<T> {
    #[inline]
    fn expect(&mut self, count: usize, octets: usize) {
        // An item in memory can be far larger than its encoding, so a promise is only trusted so far.
        let most_bytes = octets.saturating_mul(4).max(1 << 16);
        let count = count.min(most_bytes / size_of::<T>().max(1));
        if self.capacity() == 0 {
            *self = Self::with_capacity(count);
        }
    }

    #[inline(always)]
    fn add(&mut self, item: T) {
        // Growing can unwind, and an item that may then be dropped has to be built on the stack.
        let item = ManuallyDrop::new(item);
        self.reserve(1);
        if self.len() < self.capacity() {
            self.push(ManuallyDrop::into_inner(item));
        }
    }
}

impl<T> Sink<T> for SetOf<T> {
    #[inline(always)]
    fn expect(&mut self, _: usize, _: usize) {}

    #[inline(always)]
    fn add(&mut self, item: T) {
        self.push(item);
    }
}

/// Reads a list of `item`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decode_list<T: Coded, L: List<T>>(
    decoder: &mut impl Decoder,
    ty: Ty,
    item: &'static Field,
) -> Result<L> {
    let mut items = L::default();
    decoder.context().descend()?;
    let mut gathered = Gathered { items: &mut items, only: ManuallyDrop::new(None) };
    decoder.list(ty, item, &mut gathered)?;
    decoder.context().ascend();
    if let Some(of_one) = L::OF_ONE
        && let Some(only) = ManuallyDrop::into_inner(gathered.only)
    {
        debug_assert!(items.is_empty());
        // It is empty, but dropping it would be a call.
        core::mem::forget(items);
        check_count(1, ty, decoder.context())?;
        return Ok(of_one(only));
    }
    check_count(items.len(), ty, decoder.context())?;
    Ok(items)
}

/// Writes a list of `item`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encode_list<T: Coded>(
    encoder: &mut impl Encoder,
    ty: Ty,
    item: &'static Field,
    items: &[T],
) -> Result<()> {
    check_count(items.len(), ty, encoder.context())?;
    encoder.list(ty, item, items)
}

#[inline(always)]
fn check_count(count: usize, ty: Ty, context: &mut Context) -> Result<()> {
    check_size(|| count, Subject::Size(count), ty, context)
}

/// The item of a list or the contents of a string: as `ty` has it, or else `T` as it is assigned.
#[inline(always)]
pub(super) fn item_of<T: Coded>(ty: Ty) -> &'static Field {
    ty.item.unwrap_or(const { &Field::new("", &T::TYPE) })
}

macro_rules! lists {
    ($($list:ident $kind:ident),*) => {$(
        impl<T: Coded> Coded for $list<T> {
            const TYPE: Type = Type::new(Kind::$kind);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
                encode_list(encoder, ty, item_of::<T>(ty), self)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self> {
                decode_list(decoder, ty, item_of::<T>(ty))
            }

            fn outline(ty: Ty) -> Outline {
                Outline::Item(item_of::<T>(ty), T::outline)
            }
        }
    )*};
}

lists!(Vec SequenceOf, SetOf SetOf);
