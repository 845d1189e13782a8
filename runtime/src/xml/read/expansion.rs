//! Writes out a document element with the entities and attribute defaults of its DTD in place.

use alloc::string::String;
use alloc::vec::Vec;

use super::characters::{escape, escape_attribute};
use super::dtd::{Dtd, Inclusion};
use super::expand::{self, Consumer, Origin};
use super::markup::{self, Kind, Markup};
use crate::Result;

/// A document element that needs no DTD.
pub(super) struct Expansion {
    pub(super) text: String,
    /// The offset after the original, or the fault at which `text` stops.
    pub(super) end: Result<usize>,
    /// Where each piece of the original starts in `text`, and where it started.
    origins: Vec<(usize, usize)>,
}

impl Expansion {
    /// Expands the element at `start` of `source`.
    pub(super) fn new(source: &str, start: usize, dtd: &mut Dtd) -> Self {
        let mut writer = Writer { dtd, text: String::new(), origins: Vec::new(), depth: 0 };
        let end = writer.element(source, start);
        Self { text: writer.text, end, origins: writer.origins }
    }

    /// The offset in the original of the piece that is at `offset` of the text.
    pub(super) fn origin(&self, offset: usize) -> usize {
        let after = self.origins.partition_point(|origin| origin.0 <= offset);
        self.origins.get(after.saturating_sub(1)).map_or(0, |origin| origin.1)
    }
}

/// An [`Expansion`] in the making.
struct Writer<'d> {
    dtd: &'d mut Dtd,
    text: String,
    origins: Vec<(usize, usize)>,
    depth: usize,
}

impl Writer<'_> {
    fn element(&mut self, source: &str, mut offset: usize) -> Result<usize> {
        // A reference that is cut off is not a stray ampersand.
        let text_end = source.rfind('<').unwrap_or(0);
        loop {
            if offset > text_end {
                return Err(markup::incomplete(source.as_bytes()));
            }
            self.origins.push((self.text.len(), offset));
            let length = expand::first_piece(source.get(offset..).unwrap_or_default(), self);
            offset += length.map_err(|error| error.at(0).moved(|at| offset + at))?;
            if self.depth == 0 {
                return Ok(offset);
            }
        }
    }

    fn start_tag(&mut self, markup: Markup<'_>) -> Result<()> {
        let (tag, attributes) = expand::attributes(markup, self.dtd)?;
        self.text.extend(["<", tag.name]);
        for (name, value) in &attributes {
            self.text.extend([" ", name]);
            escape_attribute(&mut self.text, value);
        }
        self.text.push_str(if tag.is_empty { "/>" } else { ">" });
        self.depth += usize::from(!tag.is_empty);
        Ok(())
    }
}

impl Consumer for Writer<'_> {
    fn depth(&self) -> usize {
        self.depth
    }

    fn text(&mut self, text: &str) -> Result<()> {
        text.chars().for_each(|character| escape(&mut self.text, character));
        Ok(())
    }

    fn markup(&mut self, markup: Markup<'_>, origin: Origin) -> Result<()> {
        match markup.kind {
            Kind::Start => return self.start_tag(markup),
            // Only a reference keeps a carriage return, and a CDATA section can have none.
            Kind::Cdata if markup.text.contains('\r') => {
                return self.text(&origin.normal(markup.content()?));
            }
            // The reader would find a fault too, but not where in the markup it was.
            Kind::End => self.depth = markup.end_tag().map(|_| self.depth.saturating_sub(1))?,
            Kind::Comment | Kind::Instruction => _ = markup.content()?,
            Kind::Cdata | Kind::Declaration => {}
        }
        self.text.push_str(markup.text);
        Ok(())
    }

    fn enter(&mut self, name: &str) -> Result<Option<Inclusion>> {
        self.dtd.enter(name).map(Some)
    }

    fn leave(&mut self, inclusion: &Inclusion) {
        self.dtd.leave(inclusion);
    }
}
