//! The internal subset of a DTD, as a processor that does not validate must read it (XML 1.0 5.1).
//! Nothing external is ever opened.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use xmlparser::XmlCharExt;

use super::Excerpt;
use super::characters::{Piece, normalise, undeclared, with_line_feeds};
use super::declarations::{Entity, Words};
use super::encoding::Declaration;
use super::markup::{self, Kind, Markup, is_ncname};
use super::outline::Outline;
use crate::{Error, Options, Result};

/// Whether a document type declaration is at `offset`.
#[inline]
pub(super) fn is_at(text: &[u8], offset: usize) -> bool {
    text.get(offset..).is_some_and(|rest| rest.starts_with(b"<!DOCTYPE"))
}

/// The declarations that change what a document says.
pub(super) struct Dtd {
    /// Replacement texts, or `None` for what is external. A parameter entity's name starts with `%`.
    entities: BTreeMap<String, Option<Rc<str>>>,
    pub(super) elements: BTreeMap<String, Rc<Attributes>>,
    pub(super) outline: Outline,
    /// The entities that are being expanded.
    active: BTreeSet<String>,
    /// Whether an entity that was not read might have overruled the declarations that follow.
    is_overruled: bool,
    /// Whether the document says that none does.
    is_standalone: bool,
    limit: usize,
    pub(super) spent: usize,
}

/// What is declared of the attributes of one element.
#[derive(Clone, Default)]
pub(super) struct Attributes {
    /// For each, whether its type is other than CDATA.
    pub(super) is_tokenized: BTreeMap<String, bool>,
    pub(super) defaults: Vec<(String, String)>,
}

/// The replacement text of an entity, while it is read.
pub(super) struct Inclusion {
    name: String,
    pub(super) text: Rc<str>,
    pub(super) offset: usize,
}

impl Dtd {
    /// No declarations, in a run whose earlier DTDs have added `spent` bytes.
    pub(super) fn new(options: &Options, spent: usize) -> Self {
        Self {
            entities: BTreeMap::new(),
            elements: BTreeMap::new(),
            outline: Outline::default(),
            active: BTreeSet::new(),
            is_overruled: false,
            is_standalone: false,
            limit: options.max_expansion,
            spent,
        }
    }

    /// Reads the document type declaration at `start`, and gives the offset after it.
    pub(super) fn read(&mut self, text: &str, start: usize) -> Result<usize> {
        let octets = text.as_bytes();
        self.is_standalone = Declaration::read(octets)?.standalone == Some(true);
        let head = Markup::at(octets, start)?;
        markup::check_characters(head.text, start)?;
        self.outline.id = Words(head.text).doctype().ok_or_else(|| head.ill_formed())?;
        if head.text.ends_with('>') {
            return Ok(head.end());
        }
        let mut offset = markup::after_space(octets, head.end());
        while octets.get(offset) != Some(&b']') {
            let end = self.read_with_inclusions(text, offset).map_err(|error| error.at(offset))?;
            offset = markup::after_space(octets, end);
        }
        offset = markup::after_space(octets, offset + 1);
        match octets.get(offset) {
            Some(b'>') => Ok(offset + 1),
            Some(_) => Err(Error::malformed("expected > after the internal subset").at(offset)),
            None => Err(markup::incomplete(octets)),
        }
    }

    /// Reads one item of the subset, and all that it includes.
    fn read_with_inclusions(&mut self, text: &str, start: usize) -> Result<usize> {
        let (end, first) = self.read_item(text, start)?;
        let mut open = Vec::from_iter(first);
        while let Some(mut top) = open.pop() {
            let offset = markup::after_space(top.text.as_bytes(), top.offset);
            if offset == top.text.len() {
                self.leave(&top);
                continue;
            }
            let item = self.read_item(&top.text, offset);
            let (end, inner) = item.map_err(|error| error.in_whole_input().relocated(None))?;
            top.offset = end;
            open.push(top);
            open.extend(inner);
        }
        Ok(end)
    }

    fn read_item(&mut self, text: &str, start: usize) -> Result<(usize, Option<Inclusion>)> {
        let rest = text.get(start..).unwrap_or_default();
        if let Some(after) = rest.strip_prefix('%') {
            let length = after.find(|it: char| !it.is_xml_name());
            let length = length.ok_or_else(|| markup::incomplete(text.as_bytes()))?;
            if !is_ncname(&after[..length]) || !after[length..].starts_with(';') {
                return Err(Error::malformed("this % starts no reference"));
            }
            let name = &rest[..=length];
            let is_internal = matches!(self.entities.get(name), Some(Some(_)));
            self.is_overruled |= !is_internal && !self.is_standalone;
            return Ok((start + length + 2, is_internal.then(|| self.enter(name)).transpose()?));
        }
        if !rest.is_empty() && !rest.starts_with('<') {
            return Err(Error::malformed("expected a declaration or the end of the DTD"));
        }
        let markup = Markup::at(text.as_bytes(), start)?;
        if markup.kind == Kind::Comment {
            markup.content()?;
        } else if markup.kind == Kind::Instruction {
            let (target, content) = markup.instruction()?;
            self.outline.instructions.push((target.into(), with_line_feeds(content).into()));
        } else {
            markup::check_characters(markup.text, start)?;
            self.declare(Words(markup.text))?.ok_or_else(|| markup.ill_formed())?;
        }
        Ok((markup.end(), None))
    }

    /// Gives `None` for a fault of syntax.
    fn declare(&mut self, mut words: Words<'_>) -> Result<Option<()>> {
        if words.keyword("<!ENTITY") {
            let Some((name, entity)) = words.entity() else { return Ok(None) };
            self.declare_entity(name, entity)?;
        } else if words.keyword("<!NOTATION") {
            return Ok(words.notation().map(|notation| self.outline.notations.push(notation)));
        } else if words.keyword("<!ATTLIST") {
            let Some(element) = words.name() else { return Ok(None) };
            // Looked up once, since the name may be long and the attributes many.
            let mut shared = self.elements.remove(element).unwrap_or_default();
            let declared = Rc::make_mut(&mut shared);
            while !words.is_done() {
                let Some((name, is_tokenized, default)) = words.attribute() else {
                    return Ok(None);
                };
                if self.is_overruled {
                    continue;
                }
                let default = default.map(|raw| self.attribute(raw, is_tokenized)).transpose()?;
                if !declared.is_tokenized.contains_key(name) {
                    declared.is_tokenized.insert(name.into(), is_tokenized);
                    declared.defaults.extend(default.map(|value| (name.into(), value)));
                }
            }
            self.elements.insert(element.into(), shared);
        } else {
            return Ok(words.element());
        }
        Ok(Some(()))
    }

    fn declare_entity(&mut self, name: String, entity: Entity<'_>) -> Result<()> {
        let text = match entity {
            Entity::Literal(literal) => Some(replacement_text(literal)?),
            _ => None,
        };
        if self.is_overruled || self.entities.contains_key(&name) {
            return Ok(());
        }
        match entity {
            Entity::Literal(_) => {}
            Entity::External(id) => drop(self.outline.external_entities.insert(name.clone(), id)),
            Entity::Unparsed(id, notation) => {
                self.outline.unparsed_entities.push((name.clone(), id, notation.into()));
            }
        }
        self.entities.insert(name, text);
        Ok(())
    }

    /// Counts `length` bytes that the DTD adds to the document.
    pub(super) fn spend(&mut self, length: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(length);
        match self.spent > self.limit {
            true => {
                Err(Error::limit("the text that the DTD expands to", "max_expansion", self.limit))
            }
            false => Ok(()),
        }
    }

    /// Starts on the replacement text of an entity.
    pub(super) fn enter(&mut self, name: &str) -> Result<Inclusion> {
        let refuse = |fault| {
            Error::malformed(format_args!("the entity {} {fault}", Excerpt(name.as_bytes())))
        };
        let text = self.entities.get(name).ok_or_else(|| undeclared(name))?.clone();
        let text = text.ok_or_else(|| refuse("is external, and such are never opened"))?;
        if !self.active.insert(name.into()) {
            return Err(refuse("refers to itself"));
        }
        self.spend(text.len())?;
        Ok(Inclusion { name: name.into(), text, offset: 0 })
    }

    pub(super) fn leave(&mut self, inclusion: &Inclusion) {
        self.active.remove(&inclusion.name);
    }

    /// The normalised value of an attribute that is written as `raw` (XML 1.0 3.3.3).
    pub(super) fn attribute(&mut self, raw: &str, is_tokenized: bool) -> Result<String> {
        let mut value = String::new();
        let mut open = alloc::vec![Inclusion { name: String::new(), text: raw.into(), offset: 0 }];
        while let Some(mut top) = open.pop() {
            let mut rest = top.text.get(top.offset..).unwrap_or_default();
            let inner = match Piece::take(&mut rest)? {
                None => {
                    self.leave(&top);
                    continue;
                }
                Some(Piece::Plain("<")) => {
                    return Err(Error::malformed("the value of an attribute has a <"));
                }
                // In a replacement text these came from references, and are not one line end.
                Some(Piece::LineEnd(ends)) if !open.is_empty() => {
                    normalise(&mut value, &Piece::Plain(ends))
                }
                Some(piece) => normalise(&mut value, &piece),
            };
            let inner = inner.map(|name| self.enter(name)).transpose()?;
            top.offset = top.text.len() - rest.len();
            open.push(top);
            open.extend(inner);
        }
        if is_tokenized {
            value = value.split(' ').filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ");
        }
        Ok(value)
    }
}

#[cfg(feature = "fi")]
impl Dtd {
    /// Whether `entity` is unknown, and a part of the DTD has not been read.
    pub(super) fn may_hide(&self, entity: &str) -> bool {
        (self.is_overruled || self.outline.id.system.is_some())
            && !self.entities.contains_key(entity)
    }

    pub(super) fn is_unparsed(&self, entity: &str) -> bool {
        self.entities.get(entity) == Some(&None)
            && !self.outline.external_entities.contains_key(entity)
    }

    /// Takes back some of what [`Self::spend`] has counted.
    pub(super) fn refund(&mut self, length: usize) {
        self.spent = self.spent.saturating_sub(length);
    }
}

/// XML 1.0 4.5.
fn replacement_text(mut literal: &str) -> Result<Rc<str>> {
    if literal.contains('%') {
        return Err(Error::malformed("a declaration in the internal subset has a % in its value"));
    }
    let mut text = String::with_capacity(literal.len());
    while let Some(piece) = Piece::take(&mut literal)? {
        match piece {
            Piece::Plain(plain) => text.push_str(plain),
            Piece::LineEnd(_) => text.push('\n'),
            Piece::Numbered(character) => text.push(character),
            Piece::Entity(name) => text.extend(["&", name, ";"]),
        }
    }
    Ok(text.into())
}
