//! JER (X.697), without encoding instructions.
//!
//! The JSON is our own: libraries round numbers to `f64` or need `std`, let duplicate members pass,
//! or forget where a value stood.

mod decoder;
mod encoder;
mod escape;
mod parser;
mod path;
mod printer;
mod reader;
mod real;
mod simple;
mod tape;

use alloc::vec::Vec;

use self::encoder::Writer;
use self::reader::Reader;
use self::tape::Tape;
use crate::codec::{Codec, Coded, Context};
use crate::descriptor::Ty;
use crate::value::TextKind;
use crate::{Result, Rules};

/// The members of a BIT STRING whose size is not fixed (X.697 24).
const BITS_VALUE: &str = "value";
const BITS_LENGTH: &str = "length";
/// The member that spells out the value in a string (X.697 24, 25).
const CONTAINING: &str = "containing";
/// The member that tells a REAL of base 10 from one of base 2 (X.697 23).
const BASE_10: &str = "base10Value";

/// The JSON Encoding Rules.
#[derive(Debug)]
pub enum Jer {}

impl Codec for Jer {
    const RULES: Rules = Rules::Jer;

    #[inline]
    fn decode<T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)> {
        let mut tape = Tape::new(input);
        let length = match parser::parse(&mut tape, &context.options) {
            Ok(length) => length,
            Err(error) => return Err(path::locate(error, &tape, ty, T::outline).in_text(input)),
        };
        match Reader::new(tape, context).value(0, ty) {
            Ok(value) => Ok((value, length)),
            Err(error) => Err(error.in_text(input)),
        }
    }

    #[inline]
    fn encode<T: Coded>(
        value: &T,
        ty: Ty,
        context: &mut Context,
        output: &mut Vec<u8>,
    ) -> Result<()> {
        let outer = core::mem::replace(&mut context.hex_is_ambiguous, true);
        let mut writer = Writer::new(core::mem::take(output), context);
        let outcome = value.encode(&mut writer, ty);
        *output = writer.finish();
        context.hex_is_ambiguous = outer;
        outcome
    }
}

/// The size of a BIT STRING, if constraints that are not extensible fix it (X.697 7.2).
#[inline]
fn fixed_size(ty: Ty) -> Option<usize> {
    let sizes = &ty.constraints.oer;
    sizes.max_size().filter(|&most| most == sizes.min_size())
}

/// Whether a string is written as the hexadecimal of its X.690 contents (X.697 38).
#[inline(always)]
const fn is_hexadecimal(kind: TextKind) -> bool {
    use TextKind::*;
    matches!(kind, Teletex | Videotex | Graphic | General | ObjectDescriptor)
}
