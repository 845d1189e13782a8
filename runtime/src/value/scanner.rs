//! A cursor over the ASCII notations of numbers and times.

use super::InvalidValue;

pub(super) struct Scanner<'a> {
    rest: &'a [u8],
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { rest: text }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    /// Consumes `byte` if it is next.
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        self.rest.first() == Some(&byte) && self.rest.split_off_first().is_some()
    }

    /// Consumes a full stop or a comma.
    pub(super) fn decimal_sign(&mut self) -> bool {
        self.eat(b'.') || self.eat(b',')
    }

    /// Consumes a sign if one is next, and tells whether it is a minus.
    pub(super) fn sign(&mut self) -> Option<bool> {
        if self.eat(b'-') { Some(true) } else { self.eat(b'+').then_some(false) }
    }

    pub(super) fn count_digits(&self) -> usize {
        self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    /// Consumes all the digits that are next, which may be none.
    pub(super) fn digits(&mut self) -> &'a [u8] {
        self.rest.split_off(..self.count_digits()).unwrap_or_default()
    }

    /// Consumes two digits if they are next.
    pub(super) fn pair(&mut self) -> Option<u8> {
        let [tens @ b'0'..=b'9', units @ b'0'..=b'9', rest @ ..] = self.rest else { return None };
        self.rest = rest;
        Some((tens - b'0') * 10 + (units - b'0'))
    }

    /// Consumes a decimal sign and its digits if they are next, and returns the digits.
    pub(super) fn fraction(&mut self) -> Result<&'a [u8], InvalidValue> {
        if !self.decimal_sign() {
            return Ok(&[]);
        }
        match self.digits() {
            [] => Err(InvalidValue::new("decimal sign is not followed by a digit")),
            digits => Ok(digits),
        }
    }
}

/// The value of ASCII digits, if there are any and it fits.
pub(super) fn number(digits: &[u8]) -> Option<u64> {
    digits.first()?;
    digits.iter().try_fold(0u64, |n, digit| n.checked_mul(10)?.checked_add((digit & 15).into()))
}
