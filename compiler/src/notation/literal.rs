//! The values that have no parts.

use std::fmt::Write;

use asn1c_rs_runtime::{BitString, Integer, Real};

use crate::model::NamedNumber;

/// Whether a terminal might obey `character`, or a reader be unable to see it.
pub(crate) fn is_unsafe_to_show(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{A0}' | '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}' | '\u{FEFF}' | '\u{FFF9}'..='\u{FFFF}')
}

/// A quoted string, or a list of them and of the characters that must not be shown (X.680 41.8).
pub(super) fn string(text: &str, is_ia5: bool) -> String {
    let quoted = |run: &str| format!("\"{}\"", run.replace('"', "\"\""));
    if !text.contains(is_unsafe_to_show) {
        return quoted(text);
    }
    let mut parts = Vec::new();
    for piece in text.split_inclusive(is_unsafe_to_show) {
        let run = piece.trim_end_matches(is_unsafe_to_show);
        parts.extend((!run.is_empty()).then(|| quoted(run)));
        parts.extend(piece.chars().next_back().filter(|it| is_unsafe_to_show(*it)).map(|hidden| {
            match u32::from(hidden).to_be_bytes() {
                [0, 0, 0, code @ ..0x80] if is_ia5 => format!("{{{}, {}}}", code / 16, code % 16),
                [group, plane, row, cell] => format!("{{{group}, {plane}, {row}, {cell}}}"),
            }
        }));
    }
    braced(&parts, ", ")
}

pub(super) fn octets(octets: &[u8]) -> String {
    hstring(octets, octets.len() * 2)
}

fn hstring(octets: &[u8], digits: usize) -> String {
    let mut text = String::from("'");
    for octet in octets {
        let _ = write!(text, "{octet:02X}");
    }
    text.truncate(1 + digits);
    text + "'H"
}

/// The names of the bits that are set if each has one, and otherwise the digits.
pub(super) fn bits(bits: &BitString, names: &[NamedNumber]) -> String {
    let set = bits.iter().zip(0_u64..).filter(|(bit, _)| *bit);
    let named: Option<Vec<_>> = set.map(|(_, index)| name_of(&index.into(), names)).collect();
    match named {
        Some(named) if !names.is_empty() => braced(&named, ", "),
        _ if bits.len().is_multiple_of(4) => hstring(bits.as_bytes(), bits.len() / 4),
        _ => format!("'{}'B", bits.iter().map(|it| if it { '1' } else { '0' }).collect::<String>()),
    }
}

pub(super) fn name_of<'a>(number: &Integer, names: &'a [NamedNumber]) -> Option<&'a str> {
    names.iter().find(|it| it.number == *number).map(|it| it.name.as_str())
}

/// A number in base 2 is written in parts, since a numeral is in base 10 (X.680 21.6).
pub(crate) fn real(real: &Real) -> String {
    match real.parts() {
        Some((mantissa, 2, exponent)) => {
            format!("{{ mantissa {mantissa}, base 2, exponent {exponent} }}")
        }
        _ if *real == Real::INFINITY => "PLUS-INFINITY".into(),
        _ if *real == Real::NEG_INFINITY => "MINUS-INFINITY".into(),
        _ if *real == Real::NAN => "NOT-A-NUMBER".into(),
        _ => real.to_string(),
    }
}

pub(super) fn braced(parts: &[impl std::borrow::Borrow<str>], separator: &str) -> String {
    if parts.is_empty() { "{ }".into() } else { format!("{{ {} }}", parts.join(separator)) }
}
