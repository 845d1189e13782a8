//! Finds a name of a schema by where its text is, without reading that.

use alloc::vec::Vec;
use core::ptr;

use crate::fi::document::surrogate::Surrogate;

/// How many names are kept. With half of the slots free, a search is short and always ends.
const MOST: usize = 128;
/// Most documents have fewer names.
const USUAL: usize = 64;

/// A namespace name, perhaps empty, and a local name. Neither can change or move.
#[derive(Clone, Copy)]
pub(crate) struct StaticName {
    pub(crate) uri: &'static str,
    pub(crate) local: &'static str,
}

/// The names that have been written lately. Equal texts in two places count as two names.
pub(super) struct Addresses {
    /// 0, or one more than an index of `names`.
    slots: [u8; 2 * MOST],
    names: Vec<(StaticName, Surrogate)>,
}

impl Addresses {
    pub(super) fn new() -> Self {
        Self { slots: [0; _], names: Vec::with_capacity(USUAL) }
    }

    /// The surrogate of `name`, or else the slot to [`insert`](Self::insert) it in.
    #[inline(always)]
    pub(super) fn find(&self, name: StaticName) -> Result<&Surrogate, u8> {
        let mut slot = first_slot(name);
        loop {
            let index = usize::from(self.slots[usize::from(slot)]).wrapping_sub(1);
            let (known, surrogate) = self.names.get(index).ok_or(slot)?;
            if ptr::eq(known.local, name.local) && ptr::eq(known.uri, name.uri) {
                return Ok(surrogate);
            }
            slot = slot.wrapping_add(1);
        }
    }

    /// Adds a name. If there are too many, it forgets them all instead.
    #[inline(always)]
    pub(super) fn insert(&mut self, slot: u8, name: StaticName, surrogate: Surrogate) {
        if self.names.len() < MOST {
            self.names.push((name, surrogate));
            self.slots[usize::from(slot)] = self.names.len() as u8;
        } else {
            self.names.clear();
            self.slots.fill(0);
        }
    }
}

#[inline(always)]
fn first_slot(name: StaticName) -> u8 {
    ((name.local.as_ptr().addr() as u32).wrapping_mul(0x9E37_79B9) >> 24) as u8
}
