//! A whole document, from a stream of octets.

use alloc::string::String;
use std::io::Read;

use super::super::document::before_element;
use super::super::dtd::{self, Dtd};
use super::super::encoding::Declaration;
use super::super::{is_blank, markup};
use super::content::Content;
use super::window::Window;
use super::{Outline, Sink};
use crate::{ErrorKind, Options, Result};

/// What is known of a document before its first item.
pub(crate) struct Prolog {
    pub(crate) version: Option<String>,
    pub(crate) standalone: Option<bool>,
    pub(crate) outline: Outline,
}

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
                Err(_) if self.content.is_over() && is_blank(self.window.rest()) => {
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
    let mut dtd = Dtd::new(options, 0);
    let end = dtd::is_at(octets, start).then(|| dtd.read(text, start)).transpose()?;
    let doctype = end.map(|end| (dtd, end - start));
    let outline = doctype.as_ref().map(|(dtd, _)| dtd.outline.clone()).unwrap_or_default();
    let content = Content::new(doctype, standalone, options);
    Ok((Prolog { version, standalone, outline }, content, length))
}
