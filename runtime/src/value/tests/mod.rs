//! Tables and seeded property tests, with native numbers as oracles.

mod containers;
mod integer;
mod iso8601;
mod oid;
mod real;
mod text;
mod timestamp;

use alloc::vec::Vec;

/// A xorshift generator with a fixed seed.
struct Random(u64);

impl Random {
    fn new() -> Self {
        Self(0x9E37_79B9_7F4A_7C15)
    }

    fn next(&mut self) -> u64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        self.0
    }

    fn below(&mut self, limit: u64) -> u64 {
        self.next() % limit
    }

    /// Every magnitude is as likely as any other.
    fn i128(&mut self) -> i128 {
        (i128::from(self.next()) << 64 | i128::from(self.next())) >> self.below(128)
    }
}

fn hex(digits: &str) -> Vec<u8> {
    let octet = |start| u8::from_str_radix(&digits[start..start + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(octet).collect()
}
