//! What XML allows in each kind of string.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use super::Table;
use crate::xml::read::is_ncname;
use crate::xml::write::is_character;
use crate::{Error, Result};

/// The start of `text`, quoted and escaped for a message.
pub(super) fn excerpt(text: impl Display) -> String {
    let text = text.to_string();
    let end = text.floor_char_boundary(80);
    format!("{:?}{}", &text[..end], if end < text.len() { "..." } else { "" })
}

/// An application's algorithm has failed.
#[cold]
pub(super) fn refused_by(uri: &str, reason: &str) -> Error {
    Error::malformed(format_args!("the algorithm {} failed: {reason}", excerpt(uri)))
}

/// Checks a string that enters a table for the first time.
pub(super) fn entry(table: Table, text: &str) -> Result<()> {
    match table {
        _ if text.is_empty() => {
            Err(Error::malformed(format_args!("an entry of {} cannot be empty", table.title())))
        }
        Table::Prefix | Table::LocalName | Table::OtherNcName if !is_ncname(text) => Err(
            Error::malformed(format_args!("{} is not an XML name without a colon", excerpt(text))),
        ),
        Table::Prefix | Table::LocalName | Table::OtherNcName | Table::Alphabet => Ok(()),
        _ => characters(text, false),
    }
}

/// Whether every octet is from 20 to 7F: ASCII that is allowed everywhere.
#[inline(always)]
pub(super) fn is_plain(octets: &[u8]) -> bool {
    #[inline(always)]
    fn all<const N: usize>(octets: Option<&[u8; N]>) -> bool {
        // Without an early exit, this takes them all at a step.
        octets.is_some_and(|it| {
            it.iter().fold(true, |all, octet| all & (octet.cast_signed() >= 0x20))
        })
    }
    match octets.len() {
        ..4 => octets.iter().all(|octet| matches!(octet, 0x20..0x80)),
        4..8 => all::<4>(octets.first_chunk()) & all::<4>(octets.last_chunk()),
        8..16 => all::<8>(octets.first_chunk()) & all::<8>(octets.last_chunk()),
        16.. => {
            let mut rest = octets;
            while rest.len() > 16 && all::<16>(rest.first_chunk()) {
                rest = &rest[16..];
            }
            rest.len() <= 16 && all::<16>(octets.last_chunk())
        }
    }
}

/// Checks that XML has every character. XML 1.1 also has the control characters but NUL.
pub(super) fn characters(text: &str, is_xml_1_1: bool) -> Result<()> {
    // U+FFFE and U+FFFF start with EF. Without an early exit, this takes many octets at a step.
    let is_suspect =
        |octets: &[u8]| octets.iter().fold(false, |any, &it| any | (it < 0x20) | (it == 0xEF));
    let octets = text.as_bytes();
    let needs_care = match octets.last_chunk::<16>() {
        Some(last) => {
            is_suspect(last) || octets.as_chunks::<16>().0.iter().any(|it| is_suspect(it))
        }
        None => is_suspect(octets),
    };
    if needs_care { each_character(text, is_xml_1_1) } else { Ok(()) }
}

#[inline(never)]
fn each_character(text: &str, is_xml_1_1: bool) -> Result<()> {
    let is_allowed = |it| is_character(it) || is_xml_1_1 && matches!(it, '\x01'..='\x1F');
    match text.chars().find(|&it| !is_allowed(it)).map(u32::from) {
        Some(code) => {
            Err(Error::malformed(format_args!("XML does not allow the character U+{code:04X}")))
        }
        None => Ok(()),
    }
}

/// XML 1.0, 2.5.
pub(super) fn comment(text: &str) -> Result<()> {
    if text.contains("--") || text.ends_with('-') {
        return Err(Error::malformed("a comment cannot contain `--` or end in `-`"));
    }
    Ok(())
}

/// XML 1.0, 2.6.
pub(super) fn instruction(target: &str, content: &str) -> Result<()> {
    if target.eq_ignore_ascii_case("xml") {
        return Err(Error::malformed("the target of a processing instruction cannot be `xml`"));
    }
    if content.contains("?>") {
        return Err(Error::malformed("a processing instruction cannot contain `?>`"));
    }
    Ok(())
}

/// XML 1.0, 2.8.
pub(super) fn version(text: &str) -> Result<()> {
    match text.strip_prefix("1.") {
        Some(minor) if !minor.is_empty() && minor.bytes().all(|it| it.is_ascii_digit()) => Ok(()),
        _ => Err(Error::malformed(format_args!("{} is not an XML version", excerpt(text)))),
    }
}

/// XML 1.0, 4.3.3.
pub(super) fn encoding(text: &str) -> Result<()> {
    let is_allowed = |it: u8| it.is_ascii_alphanumeric() || b"._-".contains(&it);
    if text.starts_with(|it: char| it.is_ascii_alphabetic()) && text.bytes().all(is_allowed) {
        return Ok(());
    }
    Err(Error::malformed(format_args!("{} is not the name of an encoding", excerpt(text))))
}
