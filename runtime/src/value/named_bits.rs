//! BIT STRING with a list of named bits.

use core::fmt;

use super::BitString;
use super::bit_string::significant_bits;

/// A BIT STRING with named bits: a set of bit numbers. Trailing zeros have no meaning in such a
/// type (X.680 22.7), so it keeps none.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NamedBits(BitString);

impl NamedBits {
    /// No bit set.
    #[inline]
    pub const fn new() -> Self {
        Self(BitString::new())
    }

    /// As [`BitString::from_static`].
    #[doc(hidden)]
    pub const fn from_static(bytes: &'static [u8], bit_len: usize) -> Self {
        let significant = significant_bits(bytes);
        assert!(significant <= bit_len, "an unused bit is set");
        Self(BitString::from_static(bytes, significant))
    }

    /// Whether bit `index` is set.
    #[inline]
    pub fn get(&self, index: usize) -> bool {
        self.0.get(index) == Some(true)
    }

    /// Sets or clears bit `index`.
    pub fn set(&mut self, index: usize, bit: bool) {
        if bit != self.get(index) {
            self.0.set(index, bit);
            self.trim();
        }
    }

    /// The numbers of the bits that are set, in ascending order.
    pub fn ones(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.0.len()).filter(|&index| self.get(index))
    }

    /// The bits up to the last one that is set.
    #[inline]
    pub const fn as_bit_string(&self) -> &BitString {
        &self.0
    }

    #[inline]
    fn trim(&mut self) {
        let len = self.0.trimmed_len();
        if len != self.0.len() {
            self.0.resize(len);
        }
    }
}

impl From<BitString> for NamedBits {
    #[inline]
    fn from(bits: BitString) -> Self {
        let mut bits = Self(bits);
        bits.trim();
        bits
    }
}

impl From<NamedBits> for BitString {
    fn from(bits: NamedBits) -> Self {
        bits.0
    }
}

impl FromIterator<usize> for NamedBits {
    fn from_iter<I: IntoIterator<Item = usize>>(ones: I) -> Self {
        let mut bits = Self::new();
        ones.into_iter().for_each(|index| bits.set(index, true));
        bits
    }
}

impl fmt::Debug for NamedBits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.ones()).finish()
    }
}
