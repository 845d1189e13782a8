//! What a later version of a schema adds, kept so that it can be passed on (X.680 52).

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::{fmt, slice};

use crate::{Any, Error, Result, Rules};

/// An extension addition, alternative or enumeration item that this version of the schema lacks.
///
/// It is written back with the rules that it was read with, and their relatives. Other rules
/// cannot express it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unknown(Box<Kept>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Kept {
    /// What the rules need beside the bytes to put it back, such as an index in PER.
    place: u64,
    encoding: Any,
}

impl Unknown {
    pub(crate) fn new(place: u64, encoding: Any) -> Self {
        Self(Box::new(Kept { place, encoding }))
    }

    /// The encoding as it was read. For an enumeration item that is its number or its name.
    pub fn as_bytes(&self) -> &[u8] {
        self.0.encoding.as_bytes()
    }

    /// The rules that it was read with.
    pub fn rules(&self) -> Option<Rules> {
        self.0.encoding.rules()
    }

    pub(crate) fn place(&self) -> u64 {
        self.0.place
    }

    pub(crate) fn encoding(&self) -> &Any {
        &self.0.encoding
    }

    /// Fails unless `rules` can write it.
    pub(crate) fn require_family_of(&self, rules: Rules) -> Result<()> {
        match self.0.encoding.rules() {
            Some(own) if own.family() != rules.family() => Err(Error::inexpressible(format_args!(
                "an unknown extension that was read as {own} has no encoding in {rules}"
            ))),
            _ => Ok(()),
        }
    }
}

/// The extension additions of a SEQUENCE or SET that this version of the schema lacks.
///
/// It is the size of a pointer, and allocates nothing while it is empty.
#[derive(Clone, Default)]
pub struct Extensions(Option<Box<Additions>>);

#[derive(Clone)]
struct Additions {
    list: Vec<Unknown>,
    /// The length of the sender's presence bitmap in PER or OER, or 0. It is no part of the value.
    #[cfg_attr(not(any(feature = "oer", feature = "per")), expect(dead_code))]
    slots: usize,
}

impl Extensions {
    /// None.
    pub const fn new() -> Self {
        Self(None)
    }

    pub(crate) fn from_vec(list: Vec<Unknown>) -> Self {
        Self((!list.is_empty()).then(|| Box::new(Additions { list, slots: 0 })))
    }

    /// The additions of a sender that has `slots` of them where this version has `known`. Each one's
    /// place is its slot.
    #[cfg(any(feature = "oer", feature = "per"))]
    pub(crate) fn in_slots(list: Vec<Unknown>, slots: usize, known: usize) -> Self {
        Self((slots != known).then(|| Box::new(Additions { list, slots })))
    }

    /// How long a presence bitmap to write, if the last addition present is in slot `needed - 1`:
    /// the sender's, so that relaying changes nothing, or else this version's.
    #[cfg(any(feature = "oer", feature = "per"))]
    pub(crate) fn slots(&self, needed: usize, known: usize) -> usize {
        let senders = self.0.as_ref().map(|additions| additions.slots);
        senders.filter(|&slots| slots >= needed).unwrap_or(known.max(needed))
    }

    /// The additions, in the order in which they were read.
    #[inline]
    pub fn as_slice(&self) -> &[Unknown] {
        self.0.as_ref().map_or(&[], |additions| &additions.list)
    }

    /// Each of [`Self::as_slice`].
    pub fn iter(&self) -> slice::Iter<'_, Unknown> {
        self.as_slice().iter()
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.as_slice().len()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.as_slice().is_empty()
    }

    /// Discards them.
    pub fn clear(&mut self) {
        self.0 = None;
    }
}

impl<'a> IntoIterator for &'a Extensions {
    type Item = &'a Unknown;
    type IntoIter = slice::Iter<'a, Unknown>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Extensions {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl Eq for Extensions {}

impl Hash for Extensions {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_slice().hash(state);
    }
}

impl fmt::Debug for Extensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}
