//! The contents octets of character strings, times and IRIs (X.690 8.21 to 8.26).

use alloc::string::String;
use alloc::vec::Vec;
use core::char::REPLACEMENT_CHARACTER;

use crate::codec::Context;
use crate::options::Leniency;
use crate::value::{Checker, Text, TextKind, Undecodable};
use crate::{Error, Options, Result};

/// How a kind's characters become octets.
enum Form {
    Utf8,
    /// So many octets for each character.
    Fixed(usize),
    /// The value notation without the characters that this pattern fixes; `#` stands for a digit.
    Abridged(&'static str),
    /// The value notation without its first letter.
    Duration,
}

#[inline(always)]
const fn form(kind: TextKind) -> Form {
    use TextKind::*;
    match kind {
        Teletex | Videotex | Graphic | General | ObjectDescriptor => Form::Fixed(1),
        Bmp => Form::Fixed(2),
        Universal => Form::Fixed(4),
        Date => Form::Abridged("####-##-##"),
        TimeOfDay => Form::Abridged("##:##:##"),
        DateTime => Form::Abridged("####-##-##T##:##:##"),
        Duration => Form::Duration,
        _ => Form::Utf8,
    }
}

/// Whether the contents are the text itself.
#[inline(always)]
pub(crate) const fn is_verbatim(kind: TextKind) -> bool {
    matches!(form(kind), Form::Utf8)
}

/// Whether the encoding may be constructed.
#[inline(always)]
pub(super) const fn may_be_segmented(kind: TextKind) -> bool {
    use TextKind::*;
    !matches!(kind, Time | Date | TimeOfDay | DateTime | Duration | OidIri | RelativeOidIri)
}

/// The text that has these contents.
pub(crate) fn read(checker: Checker, contents: &[u8], context: &mut Context) -> Result<Text> {
    let utf8: Vec<u8> = match form(checker.kind) {
        Form::Utf8 => return context.checked_text(checker, contents, contents.len()),
        Form::Fixed(width) => return read_fixed(contents, width, context),
        Form::Abridged(pattern) => {
            if contents.len() != pattern.matches('#').count() {
                return Err(Error::malformed(format_args!("expected the digits of {pattern}")));
            }
            let mut digits = contents.iter().copied();
            pattern
                .bytes()
                .filter_map(|p| if p == b'#' { digits.next() } else { Some(p) })
                .collect()
        }
        Form::Duration => [b"P", contents].concat(),
    };
    context.checked_text(checker, &utf8, utf8.len())
}

/// The text that has these contents, with no fault let pass.
pub fn read_strictly(kind: TextKind, contents: &[u8]) -> Result<Text> {
    read(kind.checker(), contents, &mut Context::new(&Options::new()))
}

fn read_fixed(contents: &[u8], width: usize, context: &mut Context) -> Result<Text> {
    let code = |octets: &[u8]| octets.iter().fold(0, |code, &octet| code << 8 | u32::from(octet));
    let character = |octets: &[u8]| char::from_u32(code(octets)).filter(|_| octets.len() == width);
    let text: Result<String, &[u8]> =
        contents.chunks(width).map(|octets| character(octets).ok_or(octets)).collect();
    let fault = match text {
        // Each kind has all the characters that its width can hold.
        Ok(text) => return Ok(text.as_str().into()),
        Err(octets) if octets.len() == width => {
            Error::malformed(format_args!("U+{:04X} is not a character", code(octets)))
        }
        Err(_) => Error::malformed(format_args!("each character must have {width} octets")),
    };
    context.tolerate(Leniency::UndecodableStrings, fault)?;
    let text = contents.chunks(width).map(|it| character(it).unwrap_or(REPLACEMENT_CHARACTER));
    Ok(Undecodable::new(text.collect::<String>().into(), contents).into())
}

/// Whether the contents for `text` give it back, though it is no value of `kind`.
pub(crate) fn keeps(kind: TextKind, text: &[u8]) -> bool {
    let fits = |(p, octet): (u8, &u8)| if p == b'#' { octet.is_ascii_digit() } else { p == *octet };
    match form(kind) {
        Form::Utf8 | Form::Fixed(_) => true,
        Form::Abridged(pattern) => {
            pattern.len() == text.len() && pattern.bytes().zip(text).all(fits)
        }
        Form::Duration => text.starts_with(b"P") && text.is_ascii(),
    }
}

/// The contents for `text`.
pub(crate) fn contents(kind: TextKind, text: &Text) -> Vec<u8> {
    let utf8 = text.as_bytes();
    match form(kind) {
        _ if let Some(octets) = text.undecodable_octets() => octets.to_vec(),
        Form::Utf8 => utf8.to_vec(),
        Form::Fixed(width) => {
            let octets = |character| u32::from(character).to_be_bytes().into_iter().skip(4 - width);
            text.as_str().chars().flat_map(octets).collect()
        }
        Form::Abridged(_) => utf8.iter().copied().filter(u8::is_ascii_digit).collect(),
        Form::Duration => utf8.get(1..).unwrap_or_default().to_vec(),
    }
}
