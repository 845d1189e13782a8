//! The syntax of the declarations in a DTD (XML 1.0 2.8, 3.2, 3.3, 4.2, 4.7). A fault is `None`.

use alloc::string::String;

use xmlparser::XmlCharExt;

use super::outline::{ExternalId, is_public_character};
use super::{is_ncname, trim};

/// What an entity is declared to be.
pub(super) enum Entity<'a> {
    Literal(&'a str),
    External(ExternalId),
    /// With the name of its notation.
    Unparsed(ExternalId, &'a str),
}

/// What is left of one declaration. The tokenizer passes over most of these unread.
pub(super) struct Words<'a>(pub(super) &'a str);

impl<'a> Words<'a> {
    fn eat(&mut self, word: &str) -> bool {
        self.0.strip_prefix(word).map(|rest| self.0 = rest).is_some()
    }

    fn space(&mut self) -> Option<()> {
        let before = self.0;
        self.0 = before.trim_ascii_start();
        (self.0.len() < before.len()).then_some(())
    }

    /// Takes `word` and the white space that must follow it.
    pub(super) fn keyword(&mut self, word: &str) -> bool {
        let mut after = Self(self.0);
        (after.eat(word) && after.space().is_some()).then(|| *self = after).is_some()
    }

    /// As [`Self::keyword`], after white space.
    fn next_keyword(&mut self, word: &str) -> bool {
        let mut after = Self(self.0);
        (after.space().is_some() && after.keyword(word)).then(|| *self = after).is_some()
    }

    pub(super) fn is_done(&self) -> bool {
        self.0.trim_ascii_start() == ">"
    }

    fn token(&mut self) -> Option<&'a str> {
        let (token, rest) = self.0.split_at(self.0.find(|it: char| !it.is_xml_name())?);
        self.0 = rest;
        Some(token).filter(|token| !token.is_empty())
    }

    pub(super) fn name(&mut self) -> Option<&'a str> {
        self.token().filter(|name| name.splitn(2, ':').all(is_ncname))
    }

    fn literal(&mut self) -> Option<&'a str> {
        let quote = self.0.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let (literal, rest) = self.0[1..].split_once(quote)?;
        self.0 = rest;
        Some(literal)
    }

    fn public_literal(&mut self) -> Option<&'a str> {
        self.literal().filter(|literal| literal.chars().all(is_public_character))
    }

    /// Takes white space and an external identifier, if one is there.
    fn external_id(&mut self, needs_system: bool) -> Option<Option<ExternalId>> {
        let mut public = None;
        if self.next_keyword("PUBLIC") {
            public = Some(self.public_literal()?);
            if !needs_system && self.is_done() {
                return Some(Some(ExternalId::new(None, public)));
            }
            self.space()?;
        } else if !self.next_keyword("SYSTEM") {
            return Some(None);
        }
        self.literal().map(|system| Some(ExternalId::new(Some(system), public)))
    }

    /// The identifiers of the external subset.
    pub(super) fn doctype(mut self) -> Option<ExternalId> {
        self.keyword("<!DOCTYPE").then_some(())?;
        self.name()?;
        let id = self.external_id(true)?;
        matches!(trim(self.0), ">" | "[").then(|| id.unwrap_or_default())
    }

    /// The name of an entity, and what it is.
    pub(super) fn entity(&mut self) -> Option<(String, Entity<'a>)> {
        let sigil = if self.keyword("%") { "%" } else { "" };
        let name = [sigil, self.token().filter(|name| is_ncname(name))?].concat();
        let entity = match self.external_id(true)? {
            None => Entity::Literal(self.space().and_then(|()| self.literal())?),
            Some(id) if sigil.is_empty() && self.next_keyword("NDATA") => {
                Entity::Unparsed(id, self.name()?)
            }
            Some(id) => Entity::External(id),
        };
        self.is_done().then_some((name, entity))
    }

    /// The name and identifiers of a notation.
    pub(super) fn notation(mut self) -> Option<(String, ExternalId)> {
        let (name, id) = (self.name()?, self.external_id(false)??);
        self.is_done().then(|| (name.into(), id))
    }

    /// The name of an attribute, whether its type is other than CDATA, and its default.
    pub(super) fn attribute(&mut self) -> Option<(&'a str, bool, Option<&'a str>)> {
        const TOKENIZED: [&str; 7] =
            ["ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS"];
        self.space()?;
        let name = self.name()?;
        self.space()?;
        let is_tokenized = !self.keyword("CDATA");
        if is_tokenized && !TOKENIZED.iter().any(|word| self.keyword(word)) {
            self.keyword("NOTATION");
            self.eat("(").then_some(())?;
            self.alternatives(false)?;
            self.space()?;
        }
        if self.eat("#REQUIRED") || self.eat("#IMPLIED") {
            return Some((name, is_tokenized, None));
        }
        self.keyword("#FIXED");
        Some((name, is_tokenized, Some(self.literal()?)))
    }

    /// Takes tokens with `|` between them up to `)`, and tells whether there was a `|`.
    fn alternatives(&mut self, is_first_taken: bool) -> Option<bool> {
        let (mut is_due, mut has_bar) = (!is_first_taken, false);
        loop {
            self.space();
            if is_due {
                self.token()?;
            } else if self.eat("|") {
                has_bar = true;
            } else {
                return self.eat(")").then_some(has_bar);
            }
            is_due = !is_due;
        }
    }

    pub(super) fn element(mut self) -> Option<()> {
        self.keyword("<!ELEMENT").then_some(())?;
        self.name()?;
        self.space()?;
        if !self.eat("EMPTY") && !self.eat("ANY") {
            self.content_model()?;
        }
        self.is_done().then_some(())
    }

    /// XML 1.0 3.2.1 and 3.2.2.
    fn content_model(&mut self) -> Option<()> {
        self.eat("(").then_some(())?;
        self.space();
        if self.eat("#PCDATA") {
            let has_names = self.alternatives(true)?;
            return (self.eat("*") || !has_names).then_some(());
        }
        // The separator of each open group, once it has one.
        let mut groups = alloc::vec![None];
        loop {
            self.space();
            if self.eat("(") {
                groups.push(None);
                continue;
            }
            self.name()?;
            loop {
                let _ = self.eat("?") || self.eat("*") || self.eat("+");
                if groups.is_empty() {
                    return Some(());
                }
                self.space();
                if !self.eat(")") {
                    break;
                }
                groups.pop();
            }
            let separator = ["|", ","].into_iter().find(|separator| self.eat(separator))?;
            (*groups.last_mut()?.get_or_insert(separator) == separator).then_some(())?;
        }
    }
}
