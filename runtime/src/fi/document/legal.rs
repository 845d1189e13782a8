//! What XML allows in each kind of string.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use super::Table;
use crate::xml::read::is_ncname;
pub(super) use crate::xml::scan::is_plain;
use crate::xml::scan::is_surely_legal;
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

/// Checks that XML has every character. XML 1.1 also has the control characters but NUL.
pub(super) fn characters(text: &str, is_xml_1_1: bool) -> Result<()> {
    if is_surely_legal(text.as_bytes()) { Ok(()) } else { each_character(text, is_xml_1_1) }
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
