//! Finds an entry by its content.
//!
//! Without `std` there is no secret to key a hash with. So a key is tried in a few slots only, and
//! goes to a tree if they are taken: keys chosen to collide cost a logarithm each, never a scan.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

const MAX_PROBES: usize = 32;

#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    /// 0 if the slot is free.
    index: u32,
}

#[derive(Default)]
pub(super) struct Index {
    /// A power of two of them, at most half taken.
    slots: Vec<Slot>,
    taken: usize,
    overflow: BTreeMap<Box<[u8]>, u32>,
}

impl Index {
    /// The index of `key`. `is_it` tells whether the entry at an index is `key`.
    #[inline]
    pub(super) fn find(&self, key: &[u8], is_it: impl Fn(u32) -> bool) -> Option<u32> {
        let hash = hash(key);
        for place in self.places(hash).take(MAX_PROBES) {
            let slot = self.slots.get(place)?;
            if slot.index == 0 {
                break;
            }
            if slot.hash == hash && is_it(slot.index) {
                return Some(slot.index);
            }
        }
        if self.overflow.is_empty() { None } else { self.overflow.get(key).copied() }
    }

    /// Records a key that is new.
    pub(super) fn insert(&mut self, key: &[u8], index: u32) {
        if self.taken * 2 >= self.slots.len() {
            self.grow();
        }
        if self.place(Slot { hash: hash(key), index }) {
            self.taken += 1;
        } else {
            self.overflow.insert(key.into(), index);
        }
    }

    #[inline]
    fn places(&self, hash: u32) -> impl Iterator<Item = usize> + use<> {
        let mask = self.slots.len().wrapping_sub(1);
        (0..).map(move |step| (hash as usize).wrapping_add(step) & mask)
    }

    fn place(&mut self, slot: Slot) -> bool {
        let free = self.places(slot.hash).take(MAX_PROBES).find(|&at| self.slots[at].index == 0);
        free.map(|at| self.slots[at] = slot).is_some()
    }

    /// Moves each run of slots in order from its start. No key then ends further from its first
    /// place than it was, so each finds a slot.
    #[cold]
    fn grow(&mut self) {
        let size = (self.slots.len() * 2).max(16);
        let old = core::mem::replace(&mut self.slots, vec![Slot::default(); size]);
        let (wrapped, rest) = old.split_at(old.iter().position(|it| it.index == 0).unwrap_or(0));
        for &slot in rest.iter().chain(wrapped).filter(|slot| slot.index != 0) {
            let is_placed = self.place(slot);
            debug_assert!(is_placed);
        }
    }
}

/// `==`, without a call for the short strings that most names and values are.
#[inline(always)]
pub(super) fn is_same(left: &str, right: &str) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk()
            && left.last_chunk::<N>() == right.last_chunk()
    }
    let (left, right) = (left.as_bytes(), right.as_bytes());
    left.len() == right.len()
        && match left.len() {
            0 => true,
            1 => ends::<1>(left, right),
            2..4 => ends::<2>(left, right),
            4..8 => ends::<4>(left, right),
            8..16 => ends::<8>(left, right),
            16..=32 => ends::<16>(left, right),
            _ => left == right,
        }
}

#[inline(always)]
pub(super) fn hash(key: &[u8]) -> u32 {
    const ODD: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93];
    let mix = |state: u64, word: u64| {
        let product = u128::from(state ^ word) * u128::from(ODD[0]);
        product as u64 ^ (product >> 64) as u64
    };
    let mut state = ODD[1].wrapping_mul(key.len() as u64 + 1);
    let last = if let Some(last) = key.last_chunk() {
        for word in key[..key.len() - 1].as_chunks().0 {
            state = mix(state, u64::from_le_bytes(*word));
        }
        u64::from_le_bytes(*last)
    } else if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
        u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last))
    } else {
        key.iter().fold(0, |word, &octet| word << 8 | u64::from(octet))
    };
    (mix(state, last).wrapping_mul(ODD[1]) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_collide_go_to_the_tree_and_are_found() {
        let all = (0u32..).map(u32::to_le_bytes);
        let keys: Vec<_> = all.filter(|key| hash(key) % 512 >= 508).take(600).collect();
        let mut index = Index::default();
        for (at, key) in (1..).zip(&keys) {
            assert_eq!(index.find(key, |at| keys[at as usize - 1] == *key), None);
            index.insert(key, at);
        }
        assert!(index.overflow.len() > 300);
        for (at, key) in (1..).zip(&keys) {
            assert_eq!(index.find(key, |at| keys[at as usize - 1] == *key), Some(at));
        }
    }
}
