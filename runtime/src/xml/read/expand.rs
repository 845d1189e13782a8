//! Writes out a document element with the entities and attribute defaults of its DTD in place.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use super::characters::{Piece, escape, escape_attribute, predefined, refuse_cdata_end};
use super::dtd::{Dtd, Inclusion};
use super::markup::{self, Kind, Markup, StartTag};
use crate::{Error, Result};

/// A document element that needs no DTD.
pub(super) struct Expansion {
    pub(super) text: String,
    /// The offset after the original, or the fault at which `text` stops.
    pub(super) end: Result<usize>,
    /// Where each piece of the original starts in `text`, and where it started.
    origins: Vec<(usize, usize)>,
    depth: usize,
}

impl Expansion {
    /// Expands the element at `start` of `source`.
    pub(super) fn new(source: &str, start: usize, dtd: &mut Dtd) -> Self {
        let mut expansion = Self { text: String::new(), end: Ok(0), origins: Vec::new(), depth: 0 };
        expansion.end = expansion.element(source, start, dtd);
        expansion
    }

    /// The offset in the original of the piece that is at `offset` of the text.
    pub(super) fn origin(&self, offset: usize) -> usize {
        let after = self.origins.partition_point(|origin| origin.0 <= offset);
        self.origins.get(after.saturating_sub(1)).map_or(0, |origin| origin.1)
    }

    fn element(&mut self, source: &str, mut offset: usize, dtd: &mut Dtd) -> Result<usize> {
        // A reference that is cut off is not a stray ampersand.
        let text_end = source.rfind('<').unwrap_or(0);
        loop {
            if offset > text_end {
                return Err(markup::incomplete(source.as_bytes()));
            }
            self.origins.push((self.text.len(), offset));
            let step = self.step(source, offset, dtd, false);
            let (end, inclusion) = step.map_err(|error| error.at(offset))?;
            if let Some(inclusion) = inclusion {
                let included = self.include(inclusion, dtd);
                included.map_err(|error| error.in_whole_input().relocated(Some(offset)))?;
            }
            offset = end;
            if self.depth == 0 {
                return Ok(offset);
            }
        }
    }

    fn include(&mut self, first: Inclusion, dtd: &mut Dtd) -> Result<()> {
        let mut open = alloc::vec![(first, self.depth)];
        while let Some((mut top, depth)) = open.pop() {
            let rest = top.text.get(top.offset..).unwrap_or_default();
            require_balance(rest, self.depth > depth)?;
            if rest.is_empty() {
                dtd.leave(&top);
                continue;
            }
            let (end, inner) = self.step(&top.text, top.offset, dtd, true)?;
            top.offset = end;
            open.push((top, depth));
            open.extend(inner.map(|inner| (inner, self.depth)));
        }
        Ok(())
    }

    /// Writes the piece at `start`. Gives the offset after it, and the entity that it refers to.
    fn step(
        &mut self,
        source: &str,
        start: usize,
        dtd: &mut Dtd,
        is_included: bool,
    ) -> Result<(usize, Option<Inclusion>)> {
        let mut rest = source.get(start..).unwrap_or_default();
        if rest.starts_with('<') {
            let markup = Markup::at(source.as_bytes(), start)?;
            match markup.kind {
                Kind::Start => self.start_tag(markup, dtd)?,
                _ => self.text.push_str(markup.text),
            }
            self.depth = self.depth.saturating_sub(usize::from(markup.kind == Kind::End));
            return Ok((markup.end(), None));
        }
        refuse_cdata_end(rest)?;
        let mut inclusion = None;
        match Piece::take(&mut rest)? {
            None => {}
            Some(Piece::LineEnd(_)) if !is_included => self.text.push('\n'),
            Some(Piece::Plain(text) | Piece::LineEnd(text)) => {
                text.chars().for_each(|character| escape(&mut self.text, character));
            }
            Some(Piece::Numbered(character)) => escape(&mut self.text, character),
            Some(Piece::Entity(name)) => match predefined(name) {
                Some(character) => escape(&mut self.text, character),
                None => inclusion = Some(dtd.enter(name)?),
            },
        }
        Ok((source.len() - rest.len(), inclusion))
    }

    fn start_tag(&mut self, markup: Markup<'_>, dtd: &mut Dtd) -> Result<()> {
        let (tag, attributes) = attributes(markup, dtd)?;
        self.text.extend(["<", tag.name]);
        attributes.iter().for_each(|(name, value)| self.attribute(name, value));
        self.text.push_str(if tag.is_empty { "/>" } else { ">" });
        self.depth += usize::from(!tag.is_empty);
        Ok(())
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name]);
        escape_attribute(&mut self.text, value);
    }
}

/// Fails if `rest`, what is left of an entity, leaves an element open or ends one from outside.
pub(super) fn require_balance(rest: &str, has_open_element: bool) -> Result<()> {
    match has_open_element {
        true if rest.is_empty() => {
            Err(Error::malformed("an entity starts an element that it does not end"))
        }
        false if rest.starts_with("</") => {
            Err(Error::malformed("an entity ends an element that it did not start"))
        }
        _ => Ok(()),
    }
}

/// Takes a start tag apart, and gives the names and values of its attributes, with the defaults.
pub(super) fn attributes<'a>(
    markup: Markup<'a>,
    dtd: &mut Dtd,
) -> Result<(StartTag<'a>, Vec<(String, String)>)> {
    let mut written = Vec::new();
    let tag = markup.start_tag(|prefix, local, raw, _| {
        written.push(([prefix, if prefix.is_empty() { "" } else { ":" }, local].concat(), raw));
        Ok(())
    })?;
    let declared = dtd.elements.get(tag.name).cloned().unwrap_or_default();
    let mut attributes = Vec::new();
    for (name, raw) in &written {
        let is_tokenized = declared.is_tokenized.get(name) == Some(&true);
        attributes.push((name.clone(), dtd.attribute(raw, is_tokenized)?));
    }
    let names: BTreeSet<_> = written.iter().map(|(name, _)| name).collect();
    for (name, value) in declared.defaults.iter().filter(|(name, _)| !names.contains(name)) {
        dtd.spend(name.len() + value.len())?;
        attributes.push((name.clone(), value.clone()));
    }
    Ok((tag, attributes))
}
