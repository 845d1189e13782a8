//! The contents octets of character strings, times and IRIs (X.690 8.21 to 8.26).

use alloc::string::String;
use alloc::vec::Vec;

use crate::value::{Text, TextKind};
use crate::{Error, Result};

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
pub fn read(kind: TextKind, contents: &[u8]) -> Result<Text> {
    let utf8: Vec<u8> = match form(kind) {
        Form::Utf8 => return Ok(Text::checked(kind, contents)?),
        Form::Fixed(width) => read_fixed(contents, width)?.into_bytes(),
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
    Ok(Text::checked(kind, &utf8)?)
}

fn read_fixed(contents: &[u8], width: usize) -> Result<String> {
    if !contents.len().is_multiple_of(width) {
        return Err(Error::malformed(format_args!("each character must have {width} octets")));
    }
    let character = |octets: &[u8]| {
        let code = octets.iter().fold(0, |code, &octet| code << 8 | u32::from(octet));
        char::from_u32(code)
            .ok_or_else(|| Error::malformed(format_args!("U+{code:04X} is not a character")))
    };
    contents.chunks_exact(width).map(character).collect()
}

/// The contents for a valid `text`.
pub(crate) fn contents(kind: TextKind, text: &Text) -> Vec<u8> {
    let utf8 = text.as_bytes();
    match form(kind) {
        Form::Utf8 => utf8.to_vec(),
        Form::Fixed(width) => {
            let octets = |character| u32::from(character).to_be_bytes().into_iter().skip(4 - width);
            text.as_str().chars().flat_map(octets).collect()
        }
        Form::Abridged(_) => utf8.iter().copied().filter(u8::is_ascii_digit).collect(),
        Form::Duration => utf8.get(1..).unwrap_or_default().to_vec(),
    }
}
