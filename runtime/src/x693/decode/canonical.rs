//! CXER (X.693 9): a document is canonical if it is what the encoder writes for its value.

use alloc::vec::Vec;

use crate::xml::read::{Excerpt, is_space};
use crate::{Error, ErrorKind, Result};

/// The length of `written`, if `input` starts with it.
pub(super) fn compare(input: &[u8], written: Result<Vec<u8>>) -> Result<usize> {
    let written = written.map_err(|error| match error.kind() {
        ErrorKind::Inexpressible => {
            let cause = Error::not_canonical(error.message()).at(0);
            error.caused_by(cause).in_text(input)
        }
        _ => error,
    })?;
    if input.starts_with(&written) {
        return Ok(written.len());
    }
    let same = input.iter().zip(&written).take_while(|(read, written)| read == written).count();
    let (same, expected) = written.split_at(same);
    let same = same.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let expected = Excerpt(written.get(same.len()..).unwrap_or(expected));
    let error = Error::not_canonical(format_args!("canonical XER has \"{expected}\" here"));
    Err(error.at(same.len()).in_text(input))
}

/// Checks what X.693 9.1 asks of an element whatever its type. Offsets count from its start.
pub(in crate::x693) fn check_untyped(xml: &str) -> Result<()> {
    let refuse = |offset, what| {
        Err(Error::not_canonical(format_args!("canonical XER has no {what}")).at(offset))
    };
    if let Some(offset) = xml.find("&#") {
        return refuse(offset, "character references");
    }
    for (offset, _) in xml.match_indices('<') {
        let (tag, after) = xml[offset + 1..].split_once('>').unwrap_or_default();
        if tag.starts_with(['!', '?']) || tag.bytes().any(is_space) {
            return refuse(offset, "markup other than tags that are just a name");
        }
        if !tag.starts_with('/') && !tag.ends_with('/') && after.starts_with("</") {
            return refuse(offset, "end tag for an empty element");
        }
    }
    Ok(())
}
