//! Restricted alphabets (X.891 8.2, 9).

use alloc::string::String;
use alloc::vec::Vec;

use crate::{Error, Result};

pub(super) const NUMERIC: u32 = 1;
pub(super) const DATE_TIME: u32 = 2;

/// The characters of a built-in alphabet.
pub(super) const fn built_in(index: u32) -> Option<&'static [char]> {
    match index {
        NUMERIC => {
            Some(&['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '-', '+', '.', 'e', ' '])
        }
        DATE_TIME => {
            Some(&['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '-', ':', 'T', 'Z', ' '])
        }
        _ => None,
    }
}

/// An application's alphabet.
pub(super) struct Alphabet {
    pub(super) characters: Vec<char>,
    /// The code of each character, in the order of the characters.
    codes: Vec<(char, u32)>,
}

impl Alphabet {
    /// The bytes that each character takes.
    pub(super) const CHARACTER_COST: usize = 12;

    pub(super) fn new(text: &str) -> Result<Self> {
        let mut codes: Vec<_> = text.chars().zip(0..).collect();
        codes.sort_unstable();
        if !(2..=1 << 20).contains(&codes.len()) || codes.windows(2).any(|it| it[0].0 == it[1].0) {
            return Err(Error::malformed("an alphabet has 2 to 2^20 characters, all different"));
        }
        Ok(Self { characters: text.chars().collect(), codes })
    }

    /// Appends the octets for `text`. `None` if the alphabet lacks a character.
    pub(super) fn encode(&self, text: &str, out: &mut Vec<u8>) -> Option<()> {
        let code = |it| self.codes.get(self.codes.binary_search_by_key(&it, |pair| pair.0).ok()?);
        pack(text, self.codes.len(), |it| code(it).map(|pair| pair.1), out)
    }
}

/// [`Alphabet::encode`] for a built-in alphabet. It never writes `e`, which some read as `E`.
pub(super) fn encode_built_in(index: u32, text: &str, out: &mut Vec<u8>) -> Option<()> {
    let characters = built_in(index)?;
    let position = |it| characters.iter().position(|&known| known == it && it != 'e');
    let code = |it: char| it.to_digit(10).or_else(|| position(it).map(|at| at as u32));
    pack(text, characters.len(), code, out)
}

/// The bits for each character, which leave the code of all ones free.
fn width(size: usize) -> u32 {
    usize::BITS - size.leading_zeros()
}

fn pack(
    text: &str,
    size: usize,
    code: impl Fn(char) -> Option<u32>,
    out: &mut Vec<u8>,
) -> Option<()> {
    let (width, mut bits, mut count) = (width(size), 0u32, 0);
    for character in text.chars() {
        (bits, count) = (bits << width | code(character)?, count + width);
        while count >= 8 {
            count -= 8;
            out.push((bits >> count) as u8);
        }
    }
    if count > 0 {
        out.push((bits << (8 - count)) as u8 | 0xFF >> count);
    }
    Some(())
}

/// Appends the text for `octets`.
pub(super) fn decode(characters: &[char], octets: &[u8], text: &mut String) -> Result<()> {
    let (width, mut bits, mut count) = (width(characters.len()), 0u32, 0);
    let ones = |count: u32| (1 << count) - 1;
    for (left, &octet) in (0..octets.len()).rev().zip(octets) {
        (bits, count) = (bits << 8 | u32::from(octet), count + 8);
        while count >= width {
            let code = bits >> (count - width) & ones(width);
            match characters.get(code as usize) {
                Some(&character) => text.push(character),
                None if left == 0 && code == ones(width) => break,
                None => {
                    return Err(Error::malformed(format_args!("the alphabet has no code {code}")));
                }
            }
            count -= width;
        }
    }
    if count >= 8 || bits & ones(count) != ones(count) {
        return Err(Error::malformed("text in an alphabet is padded with at most seven 1 bits"));
    }
    Ok(())
}
