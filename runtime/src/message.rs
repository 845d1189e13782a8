//! The wording of errors, without the parts of `core::fmt` and of big numbers that it has no use for.
//!
//! Every program links the messages of its codec. The `Display` of a string or a number would add
//! padding and alignment to them, and that of an [`Integer`](crate::Integer) fast multiplication.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter, Write};

/// What an error can be made from.
pub(crate) trait Message {
    fn into_string(self) -> String;
}

impl Message for &str {
    fn into_string(self) -> String {
        self.into()
    }
}

impl Message for String {
    fn into_string(self) -> String {
        self
    }
}

impl Message for fmt::Arguments<'_> {
    fn into_string(self) -> String {
        /// Has a smaller `write_char` than a `String` has.
        struct Sink(String);

        impl Write for Sink {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.write_str(text)
            }
        }

        let mut text = Sink(String::new());
        // Writing to a `String` cannot fail.
        let _ = text.write_fmt(self);
        text.0
    }
}

/// Shows a string or a count, whatever width is asked for.
pub(crate) struct Plain<T>(pub(crate) T);

impl Display for Plain<&str> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl Display for Plain<usize> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_digits(f, self.0 as u64, 1)
    }
}

/// Writes `number` with at least `width` digits.
fn write_digits(f: &mut Formatter<'_>, number: u64, width: usize) -> fmt::Result {
    if number > 9 || width > 1 {
        write_digits(f, number / 10, width.saturating_sub(1))?;
    }
    f.write_char(char::from(b'0' + (number % 10) as u8))
}

/// Shows big-endian two's complement in decimal, in quadratic time.
pub(crate) struct Signed<'a>(pub(crate) &'a [u8]);

impl Signed<'_> {
    /// Whether a number from the input is worth showing: nobody reads more than some 80 digits.
    pub(crate) fn is_readable(&self) -> bool {
        self.0.len() <= 33
    }
}

impl Display for Signed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const DIGITS: usize = 16;
        const BASE: u64 = 10_u64.pow(DIGITS as u32);
        let is_negative = matches!(self.0, [0x80..=0xFF, ..]);
        // The magnitude, least significant first.
        let mut limbs: Vec<u64> = Vec::new();
        for (index, &octet) in self.0.iter().enumerate() {
            let mut carry = match is_negative {
                true => u64::from(!octet) + u64::from(index + 1 == self.0.len()),
                false => octet.into(),
            };
            for limb in &mut limbs {
                carry += *limb << 8;
                (*limb, carry) = (carry % BASE, carry / BASE);
            }
            if carry != 0 || limbs.is_empty() {
                limbs.push(carry);
            }
        }
        f.write_str(if is_negative { "-" } else { "" })?;
        let mut width = 1;
        while let Some(limb) = limbs.pop() {
            write_digits(f, limb, width)?;
            width = DIGITS;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn numbers_read_as_those_of_core() {
        let powers = (0..127).map(|bits| 1_i128 << bits).chain((0..39).map(|n| 10_i128.pow(n)));
        let near = powers.flat_map(|it| [it - 1, it, it + 1, 1 - it, -it, -it - 1]);
        for number in near.chain([i128::MIN, i128::MAX]) {
            assert_eq!(Signed(&number.to_be_bytes()).to_string(), number.to_string());
            if let Ok(count) = usize::try_from(number) {
                assert_eq!(Plain(count).to_string(), count.to_string());
            }
        }
    }
}
