//! The Rust integers that hold the values of bounded INTEGER types.

use asn1c_rs_runtime::Integer;

use super::{Bounds, Schema, TypeId};

/// A Rust integer: its name, and its least and greatest values.
type Native = (&'static str, i128, u128);

/// The native integers with their ranges, smallest first.
const NATIVE_INTEGERS: &[Native] = &[
    ("u8", 0, u8::MAX as u128),
    ("i8", i8::MIN as i128, i8::MAX as u128),
    ("u16", 0, u16::MAX as u128),
    ("i16", i16::MIN as i128, i16::MAX as u128),
    ("u32", 0, u32::MAX as u128),
    ("i32", i32::MIN as i128, i32::MAX as u128),
    ("u64", 0, u64::MAX as u128),
    ("i64", i64::MIN as i128, i64::MAX as u128),
    ("u128", 0, u128::MAX),
    ("i128", i128::MIN, i128::MAX as u128),
];

fn holds(&(_, least, most): &Native, number: &Integer) -> bool {
    *number >= least.into() && *number <= most.into()
}

fn smallest(bounds: &Bounds) -> Option<&'static Native> {
    let (min, max) = (bounds.min.as_ref()?, bounds.max.as_ref()?);
    NATIVE_INTEGERS.iter().find(|native| holds(native, min) && holds(native, max))
}

/// The smallest native integer that holds all of `bounds`.
pub(crate) fn native_integer(bounds: &Bounds) -> Option<&'static str> {
    smallest(bounds).map(|native| native.0)
}

impl Schema {
    /// Whether the Rust type of `id` can hold `number`, whichever of its references gives that type.
    pub(crate) fn has_room_for(&self, id: TypeId, number: &Integer) -> bool {
        (self.reference_chain(id).filter_map(|id| smallest(&self[id].constraints.permitted)))
            .all(|native| holds(native, number))
    }
}
