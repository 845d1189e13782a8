//! JSON and XML may hold characters that a terminal obeys. Both have escapes that mean the same.

use std::io::{self, Write};

use crate::notation::is_unsafe_to_show;

/// A JSON text, with such characters escaped. They can only be within its strings.
pub(crate) fn json(text: &str) -> String {
    escaped(text, |code| format!("\\u{code:04x}"))
}

/// An XML document, with references for such characters.
pub(crate) fn xml(text: &str) -> String {
    escaped(text, |code| format!("&#x{code:X};"))
}

fn escaped(text: &str, escape: fn(u32) -> String) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' | '\n' => shown.push(character),
            _ if is_unsafe_to_show(character) => shown += &escape(character.into()),
            _ => shown.push(character),
        }
    }
    shown
}

/// Passes on a document in UTF-8 as [`xml`] has it, however the document is cut into pieces.
pub(crate) struct XmlWriter<W> {
    output: W,
    /// The start of a character.
    pending: Vec<u8>,
}

impl<W> XmlWriter<W> {
    pub(crate) fn new(output: W) -> Self {
        Self { output, pending: Vec::new() }
    }
}

impl<W: Write> Write for XmlWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend(bytes);
        let whole = match str::from_utf8(&self.pending) {
            Err(fault) if fault.error_len().is_none() => fault.valid_up_to(),
            _ => self.pending.len(),
        };
        let shown = xml(&String::from_utf8_lossy(self.pending.drain(..whole).as_slice()));
        self.output.write_all(shown.as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
