//! Puts the entities and attribute defaults of a DTD in place (XML 1.0 3.3.2, 4.4), for the pull
//! reader and the stream alike.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use super::characters::{Piece, predefined, refuse_cdata_end, with_line_feeds};
use super::dtd::{Dtd, Inclusion};
use super::markup::{Markup, StartTag};
use crate::{Error, Result};

/// Where a piece of content is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Document,
    Entity,
}

impl Origin {
    /// `text` with its line ends normalised. An entity's are already, and a carriage return in it
    /// comes from a reference (XML 1.0 2.11, 4.5).
    pub(super) fn normal(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Document => with_line_feeds(text),
            Self::Entity => Cow::Borrowed(text),
        }
    }
}

/// Takes the content of elements, with no reference left in it.
pub(super) trait Consumer {
    /// How many elements are open.
    fn depth(&self) -> usize;

    /// Takes characters that stand for themselves.
    fn text(&mut self, text: &str) -> Result<()>;

    fn markup(&mut self, markup: Markup<'_>, origin: Origin) -> Result<()>;

    /// Starts on the entity `name`, unless it is to stay a reference.
    fn enter(&mut self, name: &str) -> Result<Option<Inclusion>>;

    fn leave(&mut self, inclusion: &Inclusion);
}

/// Hands over the first piece of `content` with all that it includes, and gives its length.
pub(super) fn first_piece(content: &str, consumer: &mut impl Consumer) -> Result<usize> {
    let (length, inclusion) = step(content, Origin::Document, consumer)?;
    if let Some(inclusion) = inclusion {
        include(inclusion, consumer).map_err(|error| error.in_whole_input().relocated(None))?;
    }
    Ok(length)
}

fn include(first: Inclusion, consumer: &mut impl Consumer) -> Result<()> {
    let mut open = alloc::vec![(first, consumer.depth())];
    while let Some((mut top, depth)) = open.pop() {
        let rest = top.text.get(top.offset..).unwrap_or_default();
        require_balance(rest, consumer.depth() > depth)?;
        if rest.is_empty() {
            consumer.leave(&top);
            continue;
        }
        let (length, inner) = step(rest, Origin::Entity, consumer)?;
        top.offset += length;
        open.push((top, depth));
        open.extend(inner.map(|inner| (inner, consumer.depth())));
    }
    Ok(())
}

/// Hands over the first piece of `source`. Gives its length, and the entity that it refers to.
fn step(
    source: &str,
    origin: Origin,
    consumer: &mut impl Consumer,
) -> Result<(usize, Option<Inclusion>)> {
    if source.starts_with('<') {
        let markup = Markup::at(source.as_bytes(), 0)?;
        return consumer.markup(markup, origin).map(|()| (markup.end(), None));
    }
    refuse_cdata_end(source)?;
    let (mut rest, mut inclusion) = (source, None);
    match Piece::take(&mut rest)? {
        None => {}
        Some(Piece::LineEnd(_)) if origin == Origin::Document => consumer.text("\n")?,
        Some(Piece::Plain(text) | Piece::LineEnd(text)) => consumer.text(text)?,
        Some(Piece::Numbered(character)) => consumer.text(character.encode_utf8(&mut [0; 4]))?,
        Some(Piece::Entity(name)) => match predefined(name) {
            Some(character) => consumer.text(character.encode_utf8(&mut [0; 4]))?,
            None => inclusion = consumer.enter(name)?,
        },
    }
    Ok((source.len() - rest.len(), inclusion))
}

/// Fails if `rest`, what is left of an entity, leaves an element open or ends one from outside.
fn require_balance(rest: &str, has_open_element: bool) -> Result<()> {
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
