//! BIT STRING.

use core::fmt;
use core::str::FromStr;

use super::invalid::ensure;
use super::{InvalidValue, OctetString};

/// A BIT STRING. Bit 0 is the most significant bit of the first octet. It prints and parses as
/// binary digits.
///
/// ```
/// # use asn1c_rs_runtime::BitString;
/// let mut bits = BitString::new();
/// bits.set(2, true);
/// assert_eq!(bits.to_string(), "001");
/// assert_eq!(bits.as_bytes(), [0x20]);
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitString {
    /// The fewest octets that hold the bits. Unused bits are zero.
    octets: OctetString,
    len: usize,
}

impl BitString {
    /// The empty string.
    #[inline]
    pub const fn new() -> Self {
        Self { octets: OctetString::new(), len: 0 }
    }

    /// Refers to the first `bit_len` bits of `bytes` without copying them.
    ///
    /// # Panics
    ///
    /// If `bytes` is too short, or has a bit set past those. In a `const`, the build fails instead.
    pub const fn from_static(bytes: &'static [u8], bit_len: usize) -> Self {
        assert!(bit_len.div_ceil(8) <= bytes.len(), "too few octets for the bits");
        assert!(significant_bits(bytes) <= bit_len, "an unused bit is set");
        let octets = OctetString::from_static(bytes.split_at(bit_len.div_ceil(8)).0);
        Self { octets, len: bit_len }
    }

    /// All the bits of `bytes`.
    #[inline]
    pub fn from_bytes(bytes: impl Into<OctetString>) -> Self {
        let octets = bytes.into();
        Self { len: octets.len().saturating_mul(8), octets }
    }

    /// The first `bit_len` bits of `bytes`. The unused bits of the last octet are cleared.
    ///
    /// # Errors
    ///
    /// If `bit_len` bits take more or fewer octets than `bytes` has.
    #[inline]
    pub fn from_bytes_with_len(
        bytes: impl Into<OctetString>,
        bit_len: usize,
    ) -> Result<Self, InvalidValue> {
        let octets = bytes.into();
        ensure(octets.len() == bit_len.div_ceil(8), "number of bits does not match the octets")?;
        let mut bits = Self { octets, len: bit_len };
        if bits.unused_bits() != 0 {
            bits.clear_unused_bits();
        }
        Ok(bits)
    }

    /// `value` in `bit_len` bits, the most significant first.
    ///
    /// ```
    /// # use asn1c_rs_runtime::BitString;
    /// let cell = BitString::from_u64(0x1234567, 28)?;
    /// assert_eq!(cell.as_bytes(), [0x12, 0x34, 0x56, 0x70]);
    /// assert_eq!(cell.to_u64(), Some(0x1234567));
    /// # Ok::<(), asn1c_rs_runtime::InvalidValue>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `value` needs more bits, or `bit_len` is above 64.
    pub fn from_u64(value: u64, bit_len: usize) -> Result<Self, InvalidValue> {
        ensure(bit_len <= 64, "number of bits is above 64")?;
        ensure(value.unbounded_shr(bit_len as u32) == 0, "number does not fit in the bits")?;
        let octets = value.unbounded_shl(64 - bit_len as u32).to_be_bytes();
        Ok(Self { octets: octets[..bit_len.div_ceil(8)].into(), len: bit_len })
    }

    /// The bits as a number, the most significant first, if there are at most 64.
    pub fn to_u64(&self) -> Option<u64> {
        let push = |value: u64, &octet| value << 8 | u64::from(octet);
        (self.len <= 64).then(|| self.as_bytes().iter().fold(0, push) >> self.unused_bits())
    }

    /// The number of bits.
    #[inline]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bit at `index`, if the string reaches that far.
    #[inline]
    pub fn get(&self, index: usize) -> Option<bool> {
        let octet = self.octets.get(index / 8).filter(|_| index < self.len)?;
        Some(octet & mask(index) != 0)
    }

    /// Sets the bit at `index`, extending the string with zeros to reach it.
    pub fn set(&mut self, index: usize, bit: bool) {
        if index >= self.len {
            self.resize(index.saturating_add(1));
        }
        if let Some(octet) = self.octets.as_mut_slice().get_mut(index / 8) {
            *octet = if bit { *octet | mask(index) } else { *octet & !mask(index) };
        }
    }

    /// Adds a bit at the end.
    pub fn push(&mut self, bit: bool) {
        self.set(self.len, bit);
    }

    /// Truncates the string, or extends it with zeros.
    pub fn resize(&mut self, bit_len: usize) {
        if bit_len.div_ceil(8) != self.octets.len() {
            self.octets.resize(bit_len.div_ceil(8));
        }
        self.len = bit_len;
        self.clear_unused_bits();
    }

    /// The bits, from bit 0 on.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator + Clone + '_ {
        (0..self.len).map(|index| self.get(index) == Some(true))
    }

    /// The bits, padded with zeros to whole octets.
    #[inline]
    pub const fn as_bytes(&self) -> &[u8] {
        self.octets.as_slice()
    }

    pub(crate) const fn octets(&self) -> &OctetString {
        &self.octets
    }

    /// The number of padding bits in the last octet, from 0 to 7.
    #[inline]
    pub const fn unused_bits(&self) -> u8 {
        (self.len.wrapping_neg() % 8) as u8
    }

    /// The length without trailing zeros.
    #[doc(hidden)]
    #[inline]
    pub const fn trimmed_len(&self) -> usize {
        significant_bits(self.as_bytes())
    }

    fn clear_unused_bits(&mut self) {
        let used = 0xFF << self.unused_bits();
        if let Some(last) = self.octets.as_mut_slice().last_mut() {
            *last &= used;
        }
    }
}

const fn mask(index: usize) -> u8 {
    0x80 >> (index % 8)
}

/// The number of bits up to and including the last one that is set.
#[inline]
pub(super) const fn significant_bits(mut octets: &[u8]) -> usize {
    while let [rest @ .., 0] = octets {
        octets = rest;
    }
    match octets.last() {
        Some(last) => octets.len().saturating_mul(8) - last.trailing_zeros() as usize,
        None => 0,
    }
}

impl FromIterator<bool> for BitString {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut string = Self::new();
        string.extend(bits);
        string
    }
}

impl Extend<bool> for BitString {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        bits.into_iter().for_each(|bit| self.push(bit));
    }
}

impl FromStr for BitString {
    type Err = InvalidValue;

    fn from_str(digits: &str) -> Result<Self, InvalidValue> {
        ensure(digits.bytes().all(|digit| matches!(digit, b'0' | b'1')), "bit is not 0 or 1")?;
        Ok(digits.bytes().map(|digit| digit == b'1').collect())
    }
}

impl fmt::Display for BitString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|bit| f.write_str(if bit { "1" } else { "0" }))
    }
}

impl fmt::Debug for BitString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unused_bits() {
            0 => fmt::Debug::fmt(&self.octets, f),
            _ => write!(f, "'{self}'B"),
        }
    }
}
