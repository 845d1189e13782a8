//! Spellings that the compiler needs too, for the text of DEFAULT-FOR-EMPTY.

use alloc::string::String;
use alloc::vec::Vec;

use crate::Real;
use crate::digits::Radix;

/// `octets` as BASE64 writes them, or else in hexadecimal.
pub fn spell_octets(octets: &[u8], base64: bool) -> String {
    let radix = if base64 { Radix::Base64 } else { Radix::Hex };
    let mut text = String::new();
    radix.spell(octets, |digits| text.extend(digits.iter().copied().map(char::from)));
    text
}

/// `real` as DECIMAL writes it, or else with an exponent. `None` if it has too many digits.
pub fn spell_real(real: &Real, decimal: bool) -> Option<String> {
    let mut text = Vec::new();
    if decimal { real.write_plain(&mut text) } else { real.write_scientific(&mut text) }.ok()?;
    String::from_utf8(text).ok()
}

/// Stands before both parts of a name that needs no prefix. No XML has this character.
const PART: char = '\0';

/// A value of USE-QNAME in a form whose meaning no namespace declaration changes.
pub fn spell_expanded_name(uri: Option<&str>, local: &str) -> String {
    alloc::format!("{PART}{}{PART}{local}", uri.unwrap_or_default())
}

/// The namespace name and local name, if `text` comes from [`spell_expanded_name`].
pub(super) fn expanded_name(text: &str) -> Option<(Option<String>, String)> {
    let (uri, local) = text.strip_prefix(PART)?.split_once(PART)?;
    Some(((!uri.is_empty()).then(|| uri.into()), local.into()))
}
