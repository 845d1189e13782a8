//! The document type declaration, whose parts Fast Infoset spreads over a document.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use super::spelling::Spelling;
use crate::fi::document::{ExternalId, Header};
use crate::{Error, Result};

/// A declaration that is gathered while the XML after it is held back.
pub(super) struct Doctype {
    spelling: Spelling,
    is_standalone: bool,
    /// The spelling of its identifiers, if the document has the item.
    pub(super) id: Option<String>,
    pub(super) subset: String,
    /// The spelling of the identifiers of each entity that is declared or referred to.
    entities: BTreeMap<String, String>,
    is_written: bool,
    /// What follows the place of the declaration is held back up to this length, since that needs
    /// the name of the root and the identifiers of the entities.
    pub(super) hold: usize,
}

impl Doctype {
    pub(super) fn new(
        header: &Header,
        is_standalone: bool,
        spelling: Spelling,
        hold: usize,
    ) -> Result<Self> {
        let (mut subset, mut entities) = (String::new(), BTreeMap::new());
        for it in &header.notations {
            let id = spelling.identifiers(ExternalId { system: &it.system, public: &it.public })?;
            subset.extend(["<!NOTATION ", &it.name, &id, ">"]);
        }
        for it in &header.unparsed_entities {
            let id = spelling.external_id(ExternalId { system: &it.system, public: &it.public })?;
            let id = format!("{id} NDATA {}", it.notation);
            subset.extend(["<!ENTITY ", &it.name, &id, ">"]);
            if entities.insert(it.name.clone(), id).is_some() || is_predefined(&it.name) {
                return Err(conflict(&it.name));
            }
        }
        Ok(Self { spelling, is_standalone, id: None, subset, entities, is_written: false, hold })
    }

    /// Makes a reference to `name` well-formed (XML 1.0 4.1).
    pub(super) fn declare(&mut self, name: &str, id: ExternalId<'_>) -> Result<()> {
        let id = self.spell(id)?;
        match self.entities.get(name) {
            Some(known) if *known == id => return Ok(()),
            None if !is_predefined(name) => {}
            _ => return Err(conflict(name)),
        }
        let has_external_subset = self.id.as_ref().is_some_and(|id| !id.is_empty());
        if id.is_empty() && (self.is_standalone || !has_external_subset) {
            return Err(Error::inexpressible(format_args!(
                "the entity {name:.60} has no identifier, and no external DTD can declare it"
            )));
        }
        if !id.is_empty() && self.is_written {
            return Err(match self.id {
                Some(_) => {
                    let what = format!(
                        "the text between the DOCTYPE and the first use of the entity {name:.60}"
                    );
                    Error::limit(&what, "max_expansion", self.hold)
                }
                None => Error::inexpressible(format_args!(
                    "the entity {name:.60} is first used too far into a document without a DOCTYPE \
                     to be declared"
                )),
            });
        }
        if !id.is_empty() {
            self.subset.extend(["<!ENTITY ", name, &id, ">"]);
        }
        if !self.is_written {
            self.entities.insert(name.into(), id);
        }
        Ok(())
    }

    /// Identifiers, which may both be absent.
    pub(super) fn spell(&self, id: ExternalId<'_>) -> Result<String> {
        if id == ExternalId::default() { Ok(String::new()) } else { self.spelling.external_id(id) }
    }

    /// The declaration, or nothing if the document needs none. No more can be added to it.
    pub(super) fn write(&mut self, root: &str) -> String {
        self.is_written = true;
        let id = self.id.as_deref().unwrap_or_default();
        match core::mem::take(&mut self.subset).as_str() {
            "" if self.id.is_none() => String::new(),
            "" => format!("<!DOCTYPE {root}{id}>\n"),
            subset => format!("<!DOCTYPE {root}{id} [{subset}]>\n"),
        }
    }
}

fn is_predefined(name: &str) -> bool {
    crate::xml::read::predefined(name).is_some()
}

fn conflict(name: &str) -> Error {
    Error::inexpressible(format_args!("the entity {name:.60} has two different meanings"))
}
