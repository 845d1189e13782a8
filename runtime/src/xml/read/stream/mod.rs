//! Reads a document of any size from a stream, and reports all its information items.

mod content;
mod window;

use alloc::borrow::Cow;
use alloc::string::String;
use std::io::Read;

use self::content::Content;
use self::window::Window;
use super::document::before_element;
use super::dtd::{self, Dtd};
use super::encoding::Declaration;
use super::markup;
pub(crate) use super::outline::{ExternalId, Outline};
use crate::{ErrorKind, Options, Result};

/// What is known of a document before its first item.
pub(crate) struct Prolog {
    pub(crate) version: Option<String>,
    pub(crate) standalone: Option<bool>,
    pub(crate) outline: Outline,
}

/// The name of an element or attribute. What it lacks is empty.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) prefix: &'a str,
    pub(crate) namespace: &'a str,
    pub(crate) local: &'a str,
}

/// An information item, or the end of one.
pub(crate) enum Item<'a> {
    /// The place of the declaration that [`Prolog::outline`] describes.
    Doctype,
    Start {
        name: Name<'a>,
        /// Prefixes with their namespace names.
        declarations: &'a [(&'a str, Cow<'a, str>)],
        attributes: &'a [(Name<'a>, &'a str)],
    },
    End(Name<'a>),
    /// Some character data. A long run comes in parts.
    Text(&'a str),
    /// A CDATA section. A long one comes in parts.
    Cdata(&'a str),
    Comment(&'a str),
    Instruction(&'a str, &'a str),
    /// A reference to an entity that is not read.
    Reference(&'a str, &'a ExternalId),
}

/// Takes each item, and checks that the attributes of a tag differ. An error from it is given the
/// place of the item.
pub(crate) type Sink<'s> = &'s mut dyn FnMut(Item<'_>) -> Result<()>;

/// A document whose prolog is known.
pub(crate) struct Stream<'s> {
    window: Window<'s>,
    content: Content,
}

impl<'s> Stream<'s> {
    /// Looks ahead to the end of the DTD.
    pub(crate) fn open(source: &'s mut dyn Read, options: &Options) -> Result<(Self, Prolog)> {
        let mut window = Window::open(source)?;
        loop {
            match look_ahead(window.rest(), options) {
                Ok((prolog, content, length)) => {
                    window.pass(length);
                    return Ok((Self { window, content }, prolog));
                }
                Err(error) if error.kind() == ErrorKind::Incomplete && window.grow()? => {}
                Err(error) => return Err(window.locate(error)),
            }
        }
    }

    /// Reports every item, up to the end of the stream.
    pub(crate) fn read(mut self, sink: Sink<'_>) -> Result<()> {
        loop {
            match self.content.advance(self.window.rest(), sink) {
                Ok(length) => self.window.pass(length),
                Err(error) if error.kind() != ErrorKind::Incomplete => {
                    return Err(self.window.locate(error));
                }
                Err(_) if self.window.grow()? => {}
                Err(_) if self.content.is_over() && super::is_blank(self.window.rest()) => {
                    return Ok(());
                }
                Err(error) => return Err(self.window.locate(error)),
            }
        }
    }
}

/// Also gives the length of the XML declaration.
fn look_ahead(text: &str, options: &Options) -> Result<(Prolog, Content, usize)> {
    let octets = text.as_bytes();
    let Declaration { version, standalone, length, .. } = Declaration::read(octets)?;
    let start = before_element(octets, length)?;
    if octets.get(start..).is_some_and(|rest| b"<!DOCTYPE".starts_with(rest)) {
        return Err(markup::incomplete(octets));
    }
    let doctype = dtd::is_at(octets, start).then(|| Dtd::read(text, start, options)).transpose()?;
    let outline = doctype.as_ref().map(|(dtd, _)| dtd.outline.clone()).unwrap_or_default();
    let content = Content::new(doctype.map(|(dtd, end)| (dtd, end - start)), standalone);
    Ok((Prolog { version, standalone, outline }, content, length))
}
