//! OCTET STRING, which is also the storage of the other binary types.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Deref;

use super::inline::Inline;

/// An OCTET STRING. Up to 32 octets need no allocation. It prints as hexadecimal digits.
///
/// ```
/// # use asn1c_rs_runtime::OctetString;
/// let key = OctetString::from([0xCA, 0xFE]);
/// assert_eq!(key.len(), 2);
/// assert_eq!(key.to_string(), "CAFE");
/// ```
#[derive(Clone)]
pub struct OctetString(Storage);

#[derive(Clone)]
pub(super) enum Storage {
    Inline(Inline),
    Static(&'static [u8]),
    Heap(Vec<u8>),
}

/// A box comes back in registers, where a `Vec` would come back through memory.
#[inline(never)]
fn boxed(octets: &[u8]) -> alloc::boxed::Box<[u8]> {
    octets.into()
}

impl OctetString {
    /// The empty string.
    #[inline]
    pub const fn new() -> Self {
        Self::from_inline(Inline::EMPTY)
    }

    /// Refers to `octets` without copying them.
    #[inline]
    pub const fn from_static(octets: &'static [u8]) -> Self {
        Self(Storage::Static(octets))
    }

    #[inline]
    pub(super) const fn from_inline(octets: Inline) -> Self {
        Self(Storage::Inline(octets))
    }

    #[inline(always)]
    pub(super) fn into_storage(self) -> Storage {
        self.0
    }

    /// The first `len` octets of `input`, which is quickest when more input follows them.
    #[inline(always)]
    pub(crate) fn from_prefix(input: &[u8], len: usize) -> Self {
        match Inline::from_prefix(input, len) {
            Some(octets) => Self::from_inline(octets),
            None => Self(Storage::Heap(boxed(input.get(..len).unwrap_or(input)).into_vec())),
        }
    }

    /// The octets.
    #[inline]
    pub const fn as_slice(&self) -> &[u8] {
        match &self.0 {
            Storage::Inline(octets) => octets.as_slice(),
            Storage::Static(octets) => octets,
            Storage::Heap(octets) => octets.as_slice(),
        }
    }

    /// The octets if they are many. Unlike [`Self::as_slice`], it does not need the string's address.
    #[inline(always)]
    pub(crate) fn unless_inline(&self) -> Option<&[u8]> {
        match &self.0 {
            Storage::Inline(_) => None,
            Storage::Static(octets) => Some(octets),
            Storage::Heap(octets) => Some(octets),
        }
    }

    /// The octets, in the string's own allocation if it has one.
    pub fn into_vec(self) -> Vec<u8> {
        match self.0 {
            Storage::Heap(octets) => octets,
            _ => self.to_vec(),
        }
    }

    #[inline]
    pub(crate) fn append_to(&self, out: &mut Vec<u8>) {
        match &self.0 {
            Storage::Inline(octets) => octets.append_to(out),
            _ => out.extend_from_slice(self),
        }
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [u8] {
        if let Storage::Static(octets) = self.0 {
            *self = Self::from(octets);
        }
        match &mut self.0 {
            Storage::Inline(octets) => octets.as_mut_slice(),
            Storage::Heap(octets) => octets,
            Storage::Static(_) => &mut [],
        }
    }

    /// Truncates the string, or extends it with zeros.
    pub(super) fn resize(&mut self, len: usize) {
        if let Storage::Heap(octets) = &mut self.0 {
            return octets.resize(len, 0);
        }
        let kept = self.get(..len).unwrap_or(self);
        if let Some(mut octets) = Inline::new(kept)
            && (kept.len()..len).all(|_| octets.push(0))
        {
            *self = Self::from_inline(octets);
        } else {
            let mut octets = kept.to_vec();
            octets.resize(len, 0);
            *self = Self::from(octets);
        }
    }
}

impl Default for OctetString {
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for OctetString {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        self.as_slice()
    }
}

impl AsRef<[u8]> for OctetString {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Borrow<[u8]> for OctetString {
    fn borrow(&self) -> &[u8] {
        self
    }
}

impl From<&[u8]> for OctetString {
    fn from(octets: &[u8]) -> Self {
        Inline::new(octets).map_or_else(|| Self::from(octets.to_vec()), Self::from_inline)
    }
}

impl From<Vec<u8>> for OctetString {
    #[inline]
    fn from(octets: Vec<u8>) -> Self {
        Self(Storage::Heap(octets))
    }
}

impl<const N: usize> From<[u8; N]> for OctetString {
    fn from(octets: [u8; N]) -> Self {
        Self::from(octets.as_slice())
    }
}

impl<const N: usize> From<&[u8; N]> for OctetString {
    fn from(octets: &[u8; N]) -> Self {
        Self::from(octets.as_slice())
    }
}

impl From<OctetString> for Vec<u8> {
    fn from(octets: OctetString) -> Self {
        octets.into_vec()
    }
}

impl FromIterator<u8> for OctetString {
    fn from_iter<I: IntoIterator<Item = u8>>(octets: I) -> Self {
        Self::from(Vec::from_iter(octets))
    }
}

impl<'a> IntoIterator for &'a OctetString {
    type Item = &'a u8;
    type IntoIter = core::slice::Iter<'a, u8>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

macro_rules! compare_with {
    ($([$($generics:tt)*] $other:ty),*) => {$(
        impl<$($generics)*> PartialEq<$other> for OctetString {
            #[inline]
            fn eq(&self, other: &$other) -> bool {
                self[..] == other[..]
            }
        }
    )*};
}

compare_with!(
    [] OctetString, [] [u8], [] &[u8], [] Vec<u8>,
    [const N: usize] [u8; N], [const N: usize] &[u8; N]
);

impl Eq for OctetString {}

impl PartialOrd for OctetString {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for OctetString {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_slice().cmp(other)
    }
}

impl Hash for OctetString {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_slice().hash(state);
    }
}

impl fmt::Display for OctetString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|octet| write!(f, "{octet:02X}"))
    }
}

impl fmt::Debug for OctetString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{self}'H")
    }
}
