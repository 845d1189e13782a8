//! The little arithmetic on large numbers that INTEGER, REAL and OID arcs need. It is here because
//! the runtime has no dependencies.
//!
//! Numbers exist in a binary and in a decimal radix. Conversion between the two multiplies in the
//! target radix and never divides, so with Karatsuba's method it takes less than quadratic time.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// An unsigned number: limbs below `RADIX`, least significant first, without leading zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Natural<const RADIX: u64>(Vec<u32>);

pub(super) type Binary = Natural<{ 1 << 32 }>;
pub(super) type Decimal = Natural<1_000_000_000>;

const DIGITS_PER_LIMB: usize = 9;

/// Up to this many limbs, the quadratic methods are the quicker ones.
const SCHOOLBOOK_LIMBS: usize = 32;

impl<const RADIX: u64> Natural<RADIX> {
    pub(super) fn new(value: u64) -> Self {
        let mut number = Self::default();
        number.mul_add(0, value);
        number
    }

    fn from_limbs(limbs: impl Into<Vec<u32>>) -> Self {
        let mut number = Self(limbs.into());
        number.trim();
        number
    }

    fn trim(&mut self) {
        while self.0.pop_if(|limb| *limb == 0).is_some() {}
    }

    /// Multiplies by `factor` and adds `addend`. Either the number is zero, or both are limbs of
    /// some radix or that radix itself, so that no step overflows.
    fn mul_add(&mut self, factor: u64, addend: u64) {
        let mut carry = addend;
        for limb in &mut self.0 {
            carry += u64::from(*limb) * factor;
            *limb = (carry % RADIX) as u32;
            carry /= RADIX;
        }
        while carry != 0 {
            self.0.push((carry % RADIX) as u32);
            carry /= RADIX;
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.add_at(0, other);
    }

    /// Adds `other`, shifted up by `offset` limbs.
    fn add_at(&mut self, offset: usize, other: &Self) {
        self.0.resize(self.0.len().max(offset + other.0.len()) + 1, 0);
        let mut addends = other.0.iter();
        let mut carry = 0;
        for limb in self.0.iter_mut().skip(offset) {
            carry += u64::from(*limb) + addends.next().map_or(0, |&addend| u64::from(addend));
            *limb = (carry % RADIX) as u32;
            carry /= RADIX;
        }
        self.trim();
    }

    /// Subtracts `other`, which must not be the greater.
    pub(super) fn sub(&mut self, other: &Self) {
        let mut subtrahends = other.0.iter();
        let mut borrow = 0;
        for limb in &mut self.0 {
            let taken = borrow + subtrahends.next().map_or(0, |&limb| u64::from(limb));
            borrow = u64::from(u64::from(*limb) < taken);
            *limb = (u64::from(*limb) + borrow * RADIX - taken) as u32;
        }
        self.trim();
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        if self.0.len().min(other.0.len()) <= SCHOOLBOOK_LIMBS {
            return self.schoolbook_mul(other);
        }
        let half = self.0.len().max(other.0.len()) / 2;
        let (mut left, left_high) = self.split(half);
        let (mut right, right_high) = other.split(half);
        let mut product = left.mul(&right);
        let high = left_high.mul(&right_high);
        left.add(&left_high);
        right.add(&right_high);
        let mut middle = left.mul(&right);
        middle.sub(&product);
        middle.sub(&high);
        product.add_at(half, &middle);
        product.add_at(2 * half, &high);
        product
    }

    fn schoolbook_mul(&self, other: &Self) -> Self {
        let mut product = vec![0; self.0.len() + other.0.len()];
        for (offset, &factor) in self.0.iter().enumerate() {
            let mut carry = 0;
            for (sum, &limb) in product[offset..].iter_mut().zip(&other.0) {
                carry += u64::from(*sum) + u64::from(limb) * u64::from(factor);
                *sum = (carry % RADIX) as u32;
                carry /= RADIX;
            }
            product[offset + other.0.len()] = carry as u32;
        }
        Self::from_limbs(product)
    }

    /// The `count` low limbs, and the others.
    fn split(&self, count: usize) -> (Self, Self) {
        let (low, high) = self.0.split_at(count.min(self.0.len()));
        (Self::from_limbs(low), Self::from_limbs(high))
    }

    pub(super) fn power(base: u64, exponent: u64) -> Self {
        let base = Self::new(base);
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::new(1), |power, bit| {
            let square = power.mul(&power);
            if exponent >> bit & 1 == 1 { square.mul(&base) } else { square }
        })
    }

    /// The same number in another radix.
    pub(super) fn convert<const TARGET: u64>(&self) -> Natural<TARGET> {
        let convert_chunk = |limbs: &[u32]| {
            let mut part = Natural::default();
            limbs.iter().rev().for_each(|&limb| part.mul_add(RADIX, limb.into()));
            part
        };
        let mut parts: Vec<_> = self.0.chunks(SCHOOLBOOK_LIMBS).map(convert_chunk).collect();
        let mut weight: Option<Natural<TARGET>> = None;
        while parts.len() > 1 {
            let weight = weight.insert(match &weight {
                Some(weight) => weight.mul(weight),
                None => Natural::power(RADIX, SCHOOLBOOK_LIMBS as u64),
            });
            let join = |pair: &[Natural<TARGET>]| {
                let mut joined = pair.get(1).map(|high| high.mul(weight)).unwrap_or_default();
                joined.add(&pair[0]);
                joined
            };
            parts = parts.chunks(2).map(join).collect();
        }
        parts.pop().unwrap_or_default()
    }
}

impl Binary {
    /// Reads big-endian digits of `width` bits, at most 8. Higher bits of each are ignored.
    pub(super) fn from_be_digits(digits: &[u8], width: u32) -> Self {
        let mut limbs = Vec::with_capacity(digits.len() / 4 + 1);
        let (mut pending, mut count) = (0, 0);
        for &digit in digits.iter().rev() {
            pending |= (u64::from(digit) & ((1 << width) - 1)) << count;
            count += width;
            if count >= 32 {
                limbs.push(pending as u32);
                pending >>= 32;
                count -= 32;
            }
        }
        limbs.push(pending as u32);
        Self::from_limbs(limbs)
    }

    /// The fewest big-endian digits of `width` bits, at most 8; zero has one.
    pub(super) fn to_be_digits(&self, width: u32) -> Vec<u8> {
        let count = self.bit_length().div_ceil(width.into()).max(1);
        let digit = |index| self.bits_from(index * u64::from(width)) & ((1 << width) - 1);
        (0..count).rev().map(|index| digit(index) as u8).collect()
    }

    /// The 32 bits from bit `start` up.
    fn bits_from(&self, start: u64) -> u32 {
        let limb = |index| {
            let limb = usize::try_from(index).ok().and_then(|index| self.0.get(index));
            limb.map_or(0, |&limb| u64::from(limb))
        };
        ((limb(start / 32 + 1) << 32 | limb(start / 32)) >> (start % 32)) as u32
    }

    pub(super) fn low_u64(&self) -> u64 {
        u64::from(self.bits_from(32)) << 32 | u64::from(self.bits_from(0))
    }

    pub(super) fn bit_length(&self) -> u64 {
        self.0.last().map_or(0, |top| self.0.len() as u64 * 32 - u64::from(top.leading_zeros()))
    }

    pub(super) fn trailing_zeros(&self) -> u64 {
        let lowest = (0..).zip(&self.0).find(|&(_, &limb)| limb != 0);
        lowest.map_or(0, |(index, limb)| index * 32 + u64::from(limb.trailing_zeros()))
    }

    pub(super) fn shr(&self, bits: u64) -> Self {
        let starts = (bits..self.bit_length()).step_by(32);
        Self(starts.map(|start| self.bits_from(start)).collect())
    }
}

impl Decimal {
    /// Reads ASCII digits, which the caller has checked.
    pub(super) fn from_digits(digits: &[u8]) -> Self {
        let limb = |digits: &[u8]| digits.iter().fold(0, |n, digit| n * 10 + u32::from(digit & 15));
        Self::from_limbs(digits.rchunks(DIGITS_PER_LIMB).map(limb).collect::<Vec<_>>())
    }

    pub(super) fn to_digits(&self) -> String {
        let digits = self.0.iter().rev().flat_map(|&limb| {
            (0..DIGITS_PER_LIMB as u32).rev().map(move |place| limb / 10u32.pow(place) % 10)
        });
        let digits = digits.skip_while(|&digit| digit == 0);
        let digits: String = digits.map(|digit| char::from(b'0' + digit as u8)).collect();
        if digits.is_empty() { "0".into() } else { digits }
    }
}

impl<const RADIX: u64> PartialOrd for Natural<RADIX> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const RADIX: u64> Ord for Natural<RADIX> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_limbs = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.0.len().cmp(&other.0.len()).then_with(by_limbs)
    }
}
