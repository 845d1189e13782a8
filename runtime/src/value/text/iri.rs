//! The syntax of OID-IRI and RELATIVE-OID-IRI (X.680 34 and 35).

use crate::value::InvalidValue;
use crate::value::invalid::ensure;

pub(super) fn check_absolute(text: &str) -> Result<(), InvalidValue> {
    let labels = text.strip_prefix('/');
    check_relative(labels.ok_or(InvalidValue::new("OID-IRI does not start with a solidus"))?)
}

pub(super) fn check_relative(text: &str) -> Result<(), InvalidValue> {
    text.split('/').try_for_each(check_label)
}

/// X.660 7.5.
fn check_label(label: &str) -> Result<(), InvalidValue> {
    ensure(!label.is_empty(), "arc label is empty")?;
    if label.bytes().all(|byte| byte.is_ascii_digit()) {
        return ensure(label == "0" || !label.starts_with('0'), "arc has a leading zero");
    }
    ensure(label.chars().all(is_unreserved), "arc label has a character that IRIs reserve")?;
    let is_trimmed = !label.starts_with('-') && !label.ends_with('-');
    ensure(is_trimmed, "arc label starts or ends with a hyphen")?;
    let looks_like_punycode = label.chars().skip(2).take(2).eq(['-', '-']);
    ensure(!looks_like_punycode, "arc label has hyphens in its third and fourth places")
}

fn is_unreserved(character: char) -> bool {
    match u32::from(character) {
        0xA0..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFEF => true,
        code @ (0x1_0000..=0xD_FFFF | 0xE_1000..=0xE_FFFF) => code & 0xFFFF <= 0xFFFD,
        _ => character.is_ascii_alphanumeric() || matches!(character, '-' | '.' | '_' | '~'),
    }
}
