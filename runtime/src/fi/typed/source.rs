//! A Fast Infoset document as a source for the XML reader. The decoder goes back and forth in it,
//! so its events are recorded first.

use alloc::string::String;
use alloc::vec::Vec;

use crate::fi::document::{self, Event};
use crate::xml::read::{Budget, Excerpt, Reader, Recording};
use crate::{Error, ErrorKind, Options, Result};

/// Lets `read` read the element of the document at the start of `input`. Gives its length too.
pub(super) fn read_document<T>(
    input: &[u8],
    options: &Options,
    budget: Budget,
    read: impl FnOnce(Reader<'_>) -> Result<T>,
) -> Result<(T, usize)> {
    let empty = || Recording::new(input.len(), options, budget);
    let mut recording = empty();
    let skimmed = document::skim(input, options, &mut recording);
    let length = skimmed.ok_or(()).or_else(|()| {
        recording = empty();
        record(input, options, &mut recording)
    });
    // What precedes a fault is decoded all the same, which finds the path to it.
    match recording.play(options, read) {
        Ok(value) => Ok((value, length?)),
        Err(error) if error.kind() == ErrorKind::Incomplete => {
            // A skimmed document stops at a bad text, and the general reader can say what is wrong.
            let fault =
                if skimmed.is_some() { record(input, options, &mut empty()) } else { length };
            Err(match fault {
                Err(fault) => error.caused_by(fault),
                Ok(_) => error,
            })
        }
        Err(error) => Err(error),
    }
}

/// Records the document element, and gives the length of the document.
pub(super) fn record(
    input: &[u8],
    options: &Options,
    recording: &mut Recording<'_>,
) -> Result<usize> {
    let mut reader = document::Reader::new(input, options)?;
    reader.allow_trailing_data();
    let mut declarations = Vec::<(String, String, usize)>::new();
    let mut depth = 0_usize;
    while let Some((offset, event)) = reader.next_with_offset()? {
        match event {
            Event::Namespace { prefix, uri } => {
                declarations.push((prefix.into(), uri.into(), offset));
            }
            Event::Start(name) => {
                depth += 1;
                let start = declarations.first().map_or(offset, |first| offset.min(first.2));
                recording.start(name.prefix, name.local, start)?;
                for (prefix, uri, offset) in declarations.drain(..) {
                    recording.declaration(&prefix, &uri, offset)?;
                }
            }
            Event::Attribute { name, value } => {
                recording.attribute(name.prefix, name.local, value, offset)?;
            }
            Event::End(_) => {
                depth -= 1;
                recording.end(offset)?;
            }
            Event::Text(text) | Event::Cdata(text) => recording.characters(text, offset)?,
            Event::Comment(content) if depth > 0 => recording.comment(content, offset)?,
            Event::Instruction { target, content } if depth > 0 => {
                recording.instruction(target, content, offset)?;
            }
            Event::EntityReference { name, .. } => {
                let name = Excerpt(name.as_bytes());
                let message = format_args!("the text of the entity {name} is not in the document");
                return Err(Error::malformed(message).at(offset));
            }
            Event::Comment(_)
            | Event::Instruction { .. }
            | Event::StartDoctype(_)
            | Event::EndDoctype => {}
        }
    }
    Ok(reader.offset())
}
