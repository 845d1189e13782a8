//! Streaming conversion between XML text and Fast Infoset, without a schema.
//!
//! Neither stream needs buffering, and nothing that a document names is ever opened. After an
//! error the output may hold the start of a document.
//!
//! ```
//! use asn1c_rs_runtime::{Options, fi};
//!
//! let (options, mut binary, mut xml) = (Options::new(), Vec::new(), Vec::new());
//! fi::text::encode("<a x='1'/>".as_bytes(), &mut binary, &options)?;
//! fi::text::decode(binary.as_slice(), &mut xml, &options)?;
//! assert!(xml.ends_with(b"<a x=\"1\"/>\n"));
//! # Ok::<(), asn1c_rs_runtime::Error>(())
//! ```

mod doctype;
mod parse;
mod print;
mod spelling;
#[cfg(test)]
mod tests;

use std::io::{Read, Write};

use self::print::Printer;
use super::document::{Reader, Vocabulary, Writer};
use crate::{Options, Result};

/// Converts an XML document to Fast Infoset, with the vocabulary and policy of `options.fi`.
///
/// # Errors
/// If the XML is not well-formed with namespaces, with the line and column; if it passes a limit;
/// or if a stream fails.
pub fn encode(mut xml: impl Read, mut output: impl Write, options: &Options) -> Result<()> {
    let (header, events) = parse::open(&mut xml, options)?;
    let mut writer = Writer::from_writer(&mut output as &mut dyn Write, &header, options)?;
    events.read(&mut |event| writer.event(event))?;
    writer.finish()
}

/// Converts a Fast Infoset document to XML in UTF-8.
///
/// # Errors
/// If the document is malformed, passes a limit, or holds what XML cannot express, with the
/// offset; or if a stream fails.
pub fn decode(mut input: impl Read, mut xml: impl Write, options: &Options) -> Result<()> {
    let mut reader = Reader::from_reader(&mut input as &mut dyn Read, options)?;
    let mut printer = Printer::new(&mut xml, reader.header(), options).map_err(|it| it.at(0))?;
    while let Some((offset, event)) = reader.next_with_offset()? {
        printer.event(event).map_err(|error| error.at(offset))?;
    }
    printer.finish()
}

impl Vocabulary {
    /// Every name and string of a sample XML document, each once (X.891 7.2.14 b).
    ///
    /// # Errors
    /// As for [`encode`].
    pub fn from_xml(mut sample: impl Read, options: &Options) -> Result<Self> {
        let (header, events) = parse::open(&mut sample, options)?;
        let mut nowhere = std::io::sink();
        // Only a writer checks a whole document.
        let mut checker = Writer::from_writer(&mut nowhere as &mut dyn Write, &header, options)?;
        let mut builder = Self::builder();
        builder.learn_header(&header)?;
        events.read(&mut |event| checker.event(event).and_then(|()| builder.learn(event)))?;
        Ok(builder.build())
    }
}
