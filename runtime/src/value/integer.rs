//! INTEGER without bounds.

use alloc::string::String;
use core::cmp::Ordering;
use core::fmt;
use core::ops::{Add, Neg, Sub};
use core::str::FromStr;

use super::invalid::ensure;
use super::natural::{Binary, Decimal};
use super::{InvalidValue, OctetString};

/// An INTEGER of any size. Up to 32 octets need no allocation.
///
/// ```
/// # use asn1c_rs_runtime::Integer;
/// let serial: Integer = "18446744073709551616".parse()?;
/// assert_eq!(format!("{serial:X}"), "10000000000000000");
/// assert_eq!(u64::try_from(&serial - &Integer::from(1))?, u64::MAX);
/// # Ok::<(), asn1c_rs_runtime::InvalidValue>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Storage);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Storage {
    Small(i64),
    /// Minimal big-endian two's complement, of more than eight octets.
    Large(OctetString),
}

impl Integer {
    /// As `From<i64>`, for constants.
    #[inline]
    pub const fn from_i64(value: i64) -> Self {
        Self(Storage::Small(value))
    }

    /// Refers to big-endian two's complement without copying it.
    #[doc(hidden)]
    pub const fn from_static(octets: &'static [u8]) -> Self {
        match without_sign_extension(octets) {
            octets if octets.len() <= 8 => Self::from_i64(sign_extend(octets)),
            octets => Self(Storage::Large(OctetString::from_static(octets))),
        }
    }

    /// Reads big-endian two's complement. No octets are zero.
    #[inline]
    pub fn from_signed_bytes_be(octets: &[u8]) -> Self {
        match without_sign_extension(octets) {
            octets if octets.len() <= 8 => Self::from_i64(sign_extend(octets)),
            octets => Self(Storage::Large(octets.into())),
        }
    }

    /// Reads an unsigned big-endian number. No octets are zero.
    pub fn from_unsigned_bytes_be(octets: &[u8]) -> Self {
        match octets {
            [0x80..=0xFF, ..] => Self::from_signed_bytes_be(&[&[0], octets].concat()),
            _ => Self::from_signed_bytes_be(octets),
        }
    }

    /// The shortest big-endian two's complement: the contents octets of X.690 8.3.
    #[inline]
    pub fn to_signed_bytes_be(&self) -> OctetString {
        match &self.0 {
            Storage::Small(value) => without_sign_extension(&value.to_be_bytes()).into(),
            Storage::Large(octets) => octets.clone(),
        }
    }

    /// The shortest unsigned big-endian form, of at least one octet, unless the value is negative.
    pub fn to_unsigned_bytes_be(&self) -> Option<OctetString> {
        let signed = self.to_signed_bytes_be();
        match signed.as_slice() {
            [0x80..=0xFF, ..] => None,
            [0, rest @ ..] if !rest.is_empty() => Some(rest.into()),
            _ => Some(signed),
        }
    }

    /// The value, if it fits.
    #[inline]
    pub const fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Storage::Small(value) => Some(value),
            Storage::Large(_) => None,
        }
    }

    /// How many octets the value takes, if it is beyond `i64`.
    #[inline(always)]
    pub(crate) fn large_size(&self) -> Option<usize> {
        match &self.0 {
            Storage::Small(_) => None,
            Storage::Large(octets) => Some(octets.len()),
        }
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Storage::Small(value) => Some((*value).into()),
            Storage::Large(octets) => {
                widen(octets, if self.is_negative() { 0xFF } else { 0 }).map(i128::from_be_bytes)
            }
        }
    }

    fn to_u128(&self) -> Option<u128> {
        widen(&self.to_unsigned_bytes_be()?, 0).map(u128::from_be_bytes)
    }

    /// Whether the value is below zero.
    #[inline]
    pub const fn is_negative(&self) -> bool {
        match &self.0 {
            Storage::Small(value) => *value < 0,
            Storage::Large(octets) => matches!(octets.as_slice(), [0x80..=0xFF, ..]),
        }
    }

    /// The number of bits in the absolute value: 0 for zero, 8 for 255 and for -255.
    #[doc(hidden)]
    pub fn bit_length(&self) -> usize {
        match self.0 {
            Storage::Small(value) => (u64::BITS - value.unsigned_abs().leading_zeros()) as usize,
            Storage::Large(_) => self.magnitude().bit_length().try_into().unwrap_or(usize::MAX),
        }
    }

    pub(super) fn magnitude(&self) -> Binary {
        match &self.0 {
            Storage::Small(value) => Binary::new(value.unsigned_abs()),
            Storage::Large(octets) if self.is_negative() => {
                let mut octets = octets.to_vec();
                negate(&mut octets);
                Binary::from_be_digits(&octets, 8)
            }
            Storage::Large(octets) => Binary::from_be_digits(octets, 8),
        }
    }

    pub(super) fn from_magnitude(negative: bool, magnitude: &Binary) -> Self {
        let mut octets = magnitude.to_be_digits(8);
        octets.insert(0, 0);
        if negative {
            negate(&mut octets);
        }
        Self::from_signed_bytes_be(&octets)
    }

    /// Adds the number that has this sign and magnitude.
    fn add_magnitude(&self, negative: bool, mut other: Binary) -> Self {
        let mut own = self.magnitude();
        if negative == self.is_negative() {
            own.add(&other);
        } else if own >= other {
            own.sub(&other);
        } else {
            other.sub(&own);
            return Self::from_magnitude(negative, &other);
        }
        Self::from_magnitude(self.is_negative(), &own)
    }

    fn fmt_hex(&self, f: &mut fmt::Formatter<'_>, alphabet: &[u8; 16]) -> fmt::Result {
        let digits = self.magnitude().to_be_digits(4).into_iter();
        let digits: String = digits.map(|digit| char::from(alphabet[usize::from(digit)])).collect();
        f.pad_integral(!self.is_negative(), "0x", &digits)
    }
}

#[inline]
const fn without_sign_extension(mut octets: &[u8]) -> &[u8] {
    while let [0, 0..=0x7F, ..] | [0xFF, 0x80..=0xFF, ..] = octets {
        octets = octets.split_at(1).1;
    }
    octets
}

#[inline]
const fn sign_extend(mut octets: &[u8]) -> i64 {
    let mut value = if matches!(octets, [0x80..=0xFF, ..]) { -1 } else { 0 };
    while let [octet, rest @ ..] = octets {
        value = value << 8 | *octet as i64;
        octets = rest;
    }
    value
}

fn widen(octets: &[u8], fill: u8) -> Option<[u8; 16]> {
    let mut wide = [fill; 16];
    wide[16usize.checked_sub(octets.len())?..].copy_from_slice(octets);
    Some(wide)
}

fn negate(octets: &mut [u8]) {
    let mut carry = true;
    for octet in octets.iter_mut().rev() {
        (*octet, carry) = (!*octet).overflowing_add(carry.into());
    }
}

macro_rules! convert_natives {
    ($widen:ident, $from_bytes:ident: $($native:ident)*) => {$(
        impl From<$native> for Integer {
            #[inline]
            fn from(value: $native) -> Self {
                i64::try_from(value)
                    .map_or_else(|_| Self::$from_bytes(&value.to_be_bytes()), Self::from_i64)
            }
        }

        impl TryFrom<&Integer> for $native {
            type Error = InvalidValue;

            #[inline]
            fn try_from(value: &Integer) -> Result<Self, InvalidValue> {
                match value.to_i64() {
                    Some(small) => Self::try_from(small).ok(),
                    None => value.$widen().and_then(|wide| Self::try_from(wide).ok()),
                }
                .ok_or(InvalidValue::new(concat!("integer does not fit ", stringify!($native))))
            }
        }

        impl TryFrom<Integer> for $native {
            type Error = InvalidValue;

            #[inline]
            fn try_from(value: Integer) -> Result<Self, InvalidValue> {
                Self::try_from(&value)
            }
        }
    )*};
}

convert_natives!(to_i128, from_signed_bytes_be: i8 i16 i32 i64 i128 isize);
convert_natives!(to_u128, from_unsigned_bytes_be: u8 u16 u32 u64 u128 usize);

impl Default for Integer {
    fn default() -> Self {
        Self::from_i64(0)
    }
}

impl Add for &Integer {
    type Output = Integer;

    fn add(self, other: Self) -> Integer {
        match (self.to_i64(), other.to_i64()) {
            (Some(left), Some(right)) => (i128::from(left) + i128::from(right)).into(),
            _ => self.add_magnitude(other.is_negative(), other.magnitude()),
        }
    }
}

impl Sub for &Integer {
    type Output = Integer;

    fn sub(self, other: Self) -> Integer {
        match (self.to_i64(), other.to_i64()) {
            (Some(left), Some(right)) => (i128::from(left) - i128::from(right)).into(),
            _ => self.add_magnitude(!other.is_negative(), other.magnitude()),
        }
    }
}

impl Neg for &Integer {
    type Output = Integer;

    fn neg(self) -> Integer {
        &Integer::default() - self
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let outwards = |large: &Self, size: Ordering| {
            if large.is_negative() { size.reverse() } else { size }
        };
        match (&self.0, &other.0) {
            (Storage::Small(left), Storage::Small(right)) => left.cmp(right),
            (Storage::Large(_), Storage::Small(_)) => outwards(self, Ordering::Greater),
            (Storage::Small(_), Storage::Large(_)) => outwards(other, Ordering::Less),
            (Storage::Large(left), Storage::Large(right)) => (other.is_negative())
                .cmp(&self.is_negative())
                .then(outwards(self, left.len().cmp(&right.len())))
                .then_with(|| left.cmp(right)),
        }
    }
}

impl FromStr for Integer {
    type Err = InvalidValue;

    /// Reads decimal digits, after an optional sign.
    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        if let Ok(small) = text.parse() {
            return Ok(Self::from_i64(small));
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text).as_bytes();
        let is_number = !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
        ensure(is_number, "integer is not decimal digits after an optional sign")?;
        Ok(Self::from_magnitude(text.starts_with('-'), &Decimal::from_digits(digits).convert()))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(small) = self.to_i64() {
            return fmt::Display::fmt(&small, f);
        }
        let magnitude: Decimal = self.magnitude().convert();
        f.pad_integral(!self.is_negative(), "", &magnitude.to_digits())
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Prints a sign and the absolute value, not two's complement.
impl fmt::UpperHex for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fmt_hex(f, b"0123456789ABCDEF")
    }
}

/// Prints a sign and the absolute value, not two's complement.
impl fmt::LowerHex for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fmt_hex(f, b"0123456789abcdef")
    }
}
