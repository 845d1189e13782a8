//! Reads the numbers and strings whose JSON takes more than a glance.

use alloc::vec::Vec;
use core::str::FromStr;

use super::reader::Reader;
use super::real::bare_value;
use super::tape::{Sort, Token};
use super::{BASE_10, BITS_LENGTH, BITS_VALUE, fixed_size};
use crate::descriptor::{RealForm, Ty};
use crate::value::{Text, TextKind};
use crate::{BitString, Error, Integer, InvalidValue, Real, Result, digits};

impl Reader<'_, '_> {
    /// The INTEGER at `at` (X.697 21).
    pub(super) fn integer_at(&self, at: usize) -> Result<Integer> {
        let source = self.tape.source(self.require(at, Sort::Integer, "an integer")?);
        small(source).map_or_else(|| self.parse(source), |small| Ok(small.into()))
    }

    /// The octets that the string at `at` spells (X.697 25).
    pub(super) fn hex_at(&self, at: usize) -> Result<Vec<u8>> {
        const WHAT: &str = "a string of pairs of hexadecimal digits";
        let text = self.tape.string(self.require(at, Sort::String, WHAT)?);
        match digits::read_hex(text.iter().copied()) {
            Some((octets, None)) => Ok(octets),
            _ => Err(self.tape.expected(&WHAT, at)),
        }
    }

    /// The next string, as a `T`.
    pub(super) fn parsed<T: FromStr<Err = InvalidValue>>(&self) -> Result<T> {
        self.parse(&self.tape.string(self.require(self.at, Sort::String, "a string")?))
    }

    pub(super) fn characters(&mut self, kind: TextKind) -> Result<Text> {
        let token = self.require(self.at, Sort::String, "a string")?;
        let utf8 = self.tape.string(token);
        let input = self.tape.input.get(token.start + 1..).filter(|_| !token.is_escaped);
        self.context.text(kind, input.unwrap_or(&utf8), utf8.len())
    }

    /// X.697 24.
    pub(super) fn bits(&self, ty: Ty) -> Result<BitString> {
        let (value, length) = match fixed_size(ty) {
            Some(size) => (self.at, size),
            None => {
                let [value, length] = self.members([BITS_VALUE, BITS_LENGTH])?;
                let count = u64::try_from(&self.integer_at(length)?).ok();
                let count = count.and_then(|count| usize::try_from(count).ok());
                (value, count.ok_or_else(|| self.tape.expected(&"a number of bits", length))?)
            }
        };
        let octets = self.hex_at(value)?;
        match BitString::from_bytes_with_len(&*octets, length) {
            Ok(bits) if bits.as_bytes() == octets => Ok(bits),
            _ => {
                let what = format_args!("{length} bits, with zeros up to a whole octet");
                Err(self.tape.expected(&what, value))
            }
        }
    }

    /// X.697 23.
    pub(super) fn real_of(&self, ty: Ty) -> Result<Real> {
        const WHAT: &str = r#"a number, "INF", "-INF", "NaN" or "-0""#;
        let token = self.tape.token(self.at);
        match token.sort {
            Sort::String => match &*self.tape.string(token) {
                special @ (b"INF" | b"-INF" | b"NaN" | b"-0") => self.parse(special),
                _ => Err(self.tape.expected(&WHAT, self.at)),
            },
            Sort::Object if ty.constraints.real == RealForm::Any => {
                let [at] = self.members([BASE_10])?;
                self.parse(self.tape.source(self.number_at(at, "a number")?))
            }
            _ => {
                let numeral = self.parse(self.tape.source(self.number_at(self.at, WHAT)?))?;
                bare_value(&numeral, ty).ok_or_else(digits::real_too_large)
            }
        }
    }

    fn parse<T: FromStr<Err = InvalidValue>>(&self, text: &[u8]) -> Result<T> {
        self.context.limit_numerals(text)?;
        Ok(utf8(text)?.parse()?)
    }

    fn number_at(&self, at: usize, what: &str) -> Result<Token> {
        let token = Some(self.tape.token(at));
        let number = token.filter(|token| matches!(token.sort, Sort::Integer | Sort::Number));
        number.ok_or_else(|| self.tape.expected(&what, at))
    }
}

/// The value of an integer token that is too short to overflow.
#[inline]
fn small(source: &[u8]) -> Option<i64> {
    let (sign, digits) = source.strip_prefix(b"-").map_or((1, source), |digits| (-1, digits));
    let add = |number, digit: &u8| number * 10 + i64::from(digit & 0x0F);
    (digits.len() <= 18).then(|| sign * digits.iter().fold(0, add))
}

fn utf8(text: &[u8]) -> Result<&str> {
    str::from_utf8(text).map_err(|cause| Error::malformed(format_args!("{cause}")))
}
