//! Finds an entry by its content.
//!
//! Without `std` there is no secret to key a hash with. So a key is tried in a few groups of slots
//! only, and goes to a tree if they are full: keys chosen to collide cost a logarithm each, never a
//! scan.
//!
//! A group has an octet of the hash of each of its keys, and one step compares them all.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

/// The slots in a group.
const WIDTH: usize = 8;
/// How many keys there may be for each group.
const MAX_LOAD: usize = 6;
/// How many groups are tried.
const MAX_PROBES: usize = 8;
const LOW_BITS: u64 = u64::from_ne_bytes([0x01; WIDTH]);
const HIGH_BITS: u64 = u64::from_ne_bytes([0x80; WIDTH]);

/// Octets with their hash, so that one hash serves every layer and then the insertion.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    pub(super) octets: &'a [u8],
    pub(super) hash: u32,
}

impl<'a> Key<'a> {
    #[inline(always)]
    pub(super) fn new(octets: &'a [u8]) -> Self {
        Self { octets, hash: hash(octets) }
    }
}

#[derive(Clone, Copy, Default)]
struct Group {
    /// An octet for each slot: 0 if it is free, and otherwise the [`tag`] of its key.
    tags: u64,
    slots: [u32; WIDTH],
}

#[derive(Default)]
pub(super) struct Index {
    /// A power of two of them.
    groups: Vec<Group>,
    /// The hash and the index of each key in a slot, oldest first.
    placed: Vec<(u32, u32)>,
    /// The keys whose groups are all full.
    overflow: BTreeMap<Box<[u8]>, u32>,
}

impl Index {
    /// The index of `key`. `is_it` tells whether the entry at an index is `key`.
    #[inline(always)]
    pub(super) fn find(&self, key: Key<'_>, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        // One group and one comparison settle nearly every search.
        let &Group { tags, ref slots } = self.groups.get(self.group(key.hash, 0))?;
        match matching(tags, key.hash) {
            0 if free(tags) != 0 => return None,
            0 => {}
            matches => {
                let index = slots[first_marked(matches)];
                if is_it(index) {
                    return Some(index);
                }
            }
        }
        self.search(key, is_it)
    }

    #[inline(never)]
    fn search(&self, key: Key<'_>, is_it: impl Fn(u32) -> bool) -> Option<u32> {
        for probe in 0..MAX_PROBES {
            let &Group { tags, ref slots } = self.groups.get(self.group(key.hash, probe))?;
            let mut matches = matching(tags, key.hash);
            while matches != 0 {
                let index = slots[first_marked(matches)];
                if is_it(index) {
                    return Some(index);
                }
                matches &= matches - 1;
            }
            if free(tags) != 0 {
                return None;
            }
        }
        self.overflow.get(key.octets).copied()
    }

    /// Records a key that is new.
    #[inline(always)]
    pub(super) fn insert(&mut self, key: Key<'_>, index: u32) {
        if self.placed.len() >= self.groups.len() * MAX_LOAD {
            self.grow();
        }
        if !self.admit(key.hash, index) {
            self.insert_overflow(key.octets, index);
        }
    }

    #[cold]
    fn insert_overflow(&mut self, octets: &[u8], index: u32) {
        self.overflow.insert(octets.into(), index);
    }

    #[inline(always)]
    fn admit(&mut self, hash: u32, index: u32) -> bool {
        let is_placed = self.place(hash, index);
        if is_placed {
            self.placed.push((hash, index));
        }
        is_placed
    }

    #[inline(always)]
    fn group(&self, hash: u32, probe: usize) -> usize {
        (hash as usize).wrapping_add(probe) & self.groups.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn place(&mut self, hash: u32, index: u32) -> bool {
        for probe in 0..MAX_PROBES {
            let group = self.group(hash, probe);
            let Some(Group { tags, slots }) = self.groups.get_mut(group) else { break };
            let free = free(*tags);
            if free != 0 {
                let slot = first_marked(free);
                *tags |= tag(hash) << (8 * slot);
                slots[slot] = index;
                return true;
            }
        }
        false
    }

    /// Places the keys again, in the same order. A group is then full only if the one that it split
    /// from was full at that point, so each key finds a slot.
    #[cold]
    fn grow(&mut self) {
        let groups = (self.groups.len() * 2).max(16);
        self.groups = vec![Group::default(); groups];
        let mut placed = core::mem::take(&mut self.placed);
        placed.reserve_exact((groups * MAX_LOAD).saturating_sub(placed.len()));
        for &(hash, index) in &placed {
            let is_placed = self.place(hash, index);
            debug_assert!(is_placed);
        }
        self.placed = placed;
        if self.overflow.is_empty() {
            return;
        }
        let mut overflow = core::mem::take(&mut self.overflow);
        overflow.retain(|octets, &mut index| !self.admit(hash(octets), index));
        self.overflow = overflow;
    }
}

/// The high bit, and the seven bits of the hash that are the last to choose a group.
#[inline(always)]
fn tag(hash: u32) -> u64 {
    u64::from(hash >> 24 | 0x80)
}

/// Marks each slot that has the tag of `hash`, and rarely a taken slot after one that has.
#[inline(always)]
fn matching(tags: u64, hash: u32) -> u64 {
    let difference = tags ^ (tag(hash) * LOW_BITS);
    difference.wrapping_sub(LOW_BITS) & !difference & HIGH_BITS
}

/// Marks each slot that is free.
#[inline(always)]
fn free(tags: u64) -> u64 {
    !tags & HIGH_BITS
}

/// The first octet of `marks` that is not 0.
#[inline(always)]
fn first_marked(marks: u64) -> usize {
    marks.trailing_zeros() as usize / 8 % WIDTH
}

#[inline(always)]
fn hash(key: &[u8]) -> u32 {
    const ODD: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93];
    let mix = |left: u64, right: u64| {
        let product = u128::from(left ^ ODD[0]) * u128::from(right ^ ODD[1]);
        product as u64 ^ (product >> 64) as u64
    };
    let (left, right) = if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
        let mut state = u64::from_le_bytes(*first);
        if key.len() > 16 {
            for word in key[8..key.len() - 1].as_chunks().0 {
                state = mix(state, u64::from_le_bytes(*word));
            }
        }
        (state, u64::from_le_bytes(*last))
    } else if let (Some(first), Some(last)) = (key.first_chunk(), key.last_chunk()) {
        (u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into())
    } else {
        let at = |place: usize| key.get(place).copied().map_or(0, u64::from);
        (at(0) << 8 | at(key.len() / 2), at(key.len().wrapping_sub(1)))
    };
    (mix(left, right).wrapping_add(key.len() as u64).wrapping_mul(ODD[0]) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::scan::is_equal;

    #[test]
    fn keys_that_collide_go_to_the_tree_and_are_found() {
        let all = (0u32..).map(u32::to_le_bytes);
        let colliding = all.clone().filter(|key| hash(key) % 512 >= 508).take(600);
        let others = all.filter(|key| hash(key) % 512 < 508).take(5000);
        let keys: Vec<_> = colliding.chain(others).collect();
        let find = |index: &Index, key: &[u8; 4]| {
            index.find(Key::new(key), |at| keys[at as usize - 1] == *key)
        };
        let mut index = Index::default();
        for (at, key) in (1..).zip(&keys) {
            assert_eq!(find(&index, key), None);
            index.insert(Key::new(key), at);
        }
        assert!(index.overflow.len() > 200);
        for (at, key) in (1..).zip(&keys) {
            assert_eq!(find(&index, key), Some(at));
        }
    }

    #[test]
    fn every_octet_counts() {
        for length in 0..70 {
            let key = vec![b'a'; length];
            assert!(is_equal(&key, &key.clone()) && !is_equal(&key, &vec![b'a'; length + 1]));
            for at in 0..length {
                let mut other = key.clone();
                other[at] = b'b';
                assert!(!is_equal(&key, &other) && hash(&key) != hash(&other), "{at} of {length}");
            }
        }
    }
}
