//! The writer.
#![allow(unused_variables, dead_code)]
use super::vocabulary::pending;
use super::{Data, Event, Header, Name};
use crate::{Options, Result};
use alloc::vec::Vec;

/// Writes one document, in the order of [`Event`]. After an error, every call fails.
#[derive(Debug)]
pub struct Writer<'a>(&'a mut Vec<u8>);

impl<'a> Writer<'a> {
    /// Starts a document, which `finish` appends to `output`.
    pub fn new(output: &'a mut Vec<u8>, header: &Header, options: &Options) -> Result<Self> {
        pending()
    }
    /// Starts a document that goes to `output` as it grows. `output` needs no buffering.
    #[cfg(feature = "std")]
    pub fn to_io(
        output: impl std::io::Write + 'a,
        header: &Header,
        options: &Options,
    ) -> Result<Self> {
        pending()
    }
    /// Writes any event. Empty text is left out.
    pub fn event(&mut self, event: Event<'_>) -> Result<()> {
        pending()
    }
    /// Declares a namespace on the element that starts **next**.
    pub fn namespace(&mut self, prefix: &str, uri: &str) -> Result<()> {
        pending()
    }
    /// Starts an element.
    pub fn start(&mut self, name: Name<'_>) -> Result<()> {
        pending()
    }
    /// Adds an attribute to the element that has just started.
    pub fn attribute(&mut self, name: Name<'_>, value: &str) -> Result<()> {
        pending()
    }
    /// Adds an attribute whose value is in a compact form.
    pub fn attribute_data(&mut self, name: Name<'_>, value: Data<'_>) -> Result<()> {
        pending()
    }
    /// Writes a chunk of text.
    pub fn text(&mut self, text: &str) -> Result<()> {
        pending()
    }
    /// Writes a chunk of text in a compact form.
    pub fn data(&mut self, data: Data<'_>) -> Result<()> {
        pending()
    }
    /// Ends the innermost element.
    pub fn end(&mut self) -> Result<()> {
        pending()
    }
    /// Ends the document and flushes it.
    pub fn finish(self) -> Result<()> {
        pending()
    }
}
