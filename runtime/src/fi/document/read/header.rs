//! Reads what comes before the children of a document (X.891 12, C.2).

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::checked::utf8;
use super::parser::{Parser, unexpected};
use crate::fi::document::surrogate::Surrogate;
use crate::fi::document::tables::{ENTRY_COST, Purpose, Role, Table, Tables};
use crate::fi::document::{AdditionalData, Declaration, Notation, UnparsedEntity, forms, legal};
use crate::{Error, Result};

impl<S> Parser<'_, S> {
    pub(super) fn read_header(&mut self) -> Result<()> {
        self.identification()?;
        let present = self.input.padded(0x80)?;
        if present & 0x40 != 0 {
            self.list(Self::additional_data)?;
        }
        if present & 0x20 != 0 {
            self.initial_vocabulary()?;
        }
        if present & 0x10 != 0 {
            self.declarations(forms::NOTATION, 3, "a notation", Self::notation)?;
        }
        if present & 0x08 != 0 {
            self.declarations(forms::UNPARSED_ENTITY, 1, "an unparsed entity", Self::entity)?;
        }
        if present & 0x04 != 0 {
            let encoding = self.plain_text()?;
            legal::encoding(&encoding)?;
            self.header.encoding = Some(encoding);
        }
        if present & 0x02 != 0 {
            self.header.standalone = Some(self.input.padded(0xFE)? == 1);
        }
        if present & 0x01 != 0 {
            self.start = self.input.offset();
            let version = self.value(Table::OtherString)?;
            let version = self.text_of(Table::OtherString, version);
            legal::version(version)?;
            self.header.version = Some(version.into());
        }
        self.scope.is_xml_1_1 = self.header.is_xml_1_1();
        Ok(())
    }

    fn identification(&mut self) -> Result<()> {
        let mut octet = self.input.octet()?;
        if octet == b'<' {
            self.header.declaration = Some(self.declaration()?);
            self.start = self.input.offset();
            octet = self.input.octet()?;
        }
        if octet != forms::MAGIC[0] || self.input.octet()? != forms::MAGIC[1] {
            return Err(Error::malformed("a Fast Infoset document starts with E0 00"));
        }
        self.start = self.input.offset();
        match u16::from_be_bytes([self.input.octet()?, self.input.octet()?]) {
            1 => Ok(()),
            other => Err(Error::malformed(format_args!("Fast Infoset version {other} is not 1"))),
        }
    }

    /// Reads an XML declaration after its `<`.
    fn declaration(&mut self) -> Result<Declaration> {
        let mut candidates: Vec<_> = Declaration::all().map(|it| (it, it.text())).collect();
        for at in 1.. {
            let octet = self.input.octet()?;
            candidates.retain(|(_, text)| text.as_bytes().get(at) == Some(&octet));
            match candidates.as_slice() {
                [] => break,
                [(declaration, text)] if text.len() == at + 1 => return Ok(*declaration),
                _ => {}
            }
        }
        Err(Error::malformed(
            "this is not one of the XML declarations of Fast Infoset; is it XML text?",
        ))
    }

    /// Reads a count, and that many items.
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let first = self.begin_item()?;
        (0..self.input.index(&forms::COUNT, first)?).try_for_each(|_| item(self))
    }

    /// Reads items that start with `tag` and some `flags`, and the terminator.
    fn declarations(
        &mut self,
        tag: u8,
        flags: u8,
        what: &str,
        item: fn(&mut Self, u8) -> Result<()>,
    ) -> Result<()> {
        let mut first = self.begin_item()?;
        while first & !flags == tag {
            item(self, first)?;
            first = self.begin_item()?;
            if first == forms::END {
                return Ok(());
            }
        }
        Err(unexpected(first, what))
    }

    /// Reads a padding bit and a string of octets.
    fn plain_octets(&mut self) -> Result<(usize, Vec<u8>)> {
        self.start = self.input.offset();
        let first = self.input.padded(0x80)?;
        let (start, octets) = self.input.string(&forms::LENGTH_2, first)?;
        self.tables.check_room(octets.len())?;
        Ok((start, octets.into()))
    }

    fn plain_text(&mut self) -> Result<String> {
        let (start, octets) = self.plain_octets()?;
        utf8(&octets, start).map(str::to_owned)
    }

    fn additional_data(&mut self) -> Result<()> {
        let (uri, (_, octets)) = (self.plain_text()?, self.plain_octets()?);
        self.tables.charge(uri.len() + octets.len() + 4 * ENTRY_COST)?;
        self.header.additional_data.push(AdditionalData { uri, octets });
        Ok(())
    }

    fn initial_vocabulary(&mut self) -> Result<()> {
        self.start = self.input.offset();
        let present = u16::from_be_bytes([self.input.padded(0xE0)?, self.input.octet()?]);
        if present == 0 {
            return Err(Error::malformed("the initial vocabulary has no component"));
        }
        if present & 0x1000 != 0 {
            self.external_vocabulary()?;
        }
        for (at, table) in Table::ALL.into_iter().enumerate() {
            if present & 0x800 >> at != 0 {
                self.list(|parser| parser.listed_string(table))?;
            }
        }
        for (at, role) in Role::ALL.into_iter().enumerate() {
            if present & 2 >> at != 0 {
                self.list(|parser| parser.listed_name(role))?;
            }
        }
        Ok(())
    }

    fn external_vocabulary(&mut self) -> Result<()> {
        let uri = self.plain_text()?;
        let Some(vocabulary) = self.options.fi.vocabulary(&uri) else {
            let uri = legal::excerpt(uri);
            return Err(Error::malformed(format_args!(
                "the external vocabulary {uri} is not registered"
            )));
        };
        let (base, spent) = (Some(Arc::clone(&vocabulary.0)), self.tables.memory());
        self.tables = Tables::new(base, Purpose::Reading, self.options.max_table_memory);
        self.header.external_vocabulary = Some((uri, vocabulary.clone()));
        self.tables.charge(spent)
    }

    fn listed_string(&mut self, table: Table) -> Result<()> {
        if table.holds_values() {
            self.start = self.input.offset();
            let first = self.input.padded(0xC0)?;
            self.characters(first, 4, &forms::LENGTH_5)?;
        } else {
            self.literal = self.plain_text()?;
        }
        self.tables.push_listed(table, &self.literal).map(drop)
    }

    /// C.16.
    fn listed_name(&mut self, role: Role) -> Result<()> {
        self.start = self.input.offset();
        let (present, mut parts) = (self.input.padded(0xFC)? << 1 | 1, [0; 3]);
        for (at, table) in Surrogate::TABLES.into_iter().enumerate() {
            if present & 4 >> at != 0 {
                let first = self.input.padded(0x80)?;
                parts[at] = self.tables.lowest(table, self.input.index(&forms::INDEX_2, first)?)?;
            }
        }
        self.tables.push_listed_name(role, self.tables.surrogate(parts)?).map(drop)
    }

    /// Reads an identifying string if `flag` is not 0, and gives a copy for the header.
    fn copy(&mut self, table: Table, flag: u8) -> Result<String> {
        let index = self.optional(table, flag)?;
        self.tables.charge(self.tables.text(table, index).len() + 2 * ENTRY_COST)?;
        Ok(self.tables.text(table, index).into())
    }

    fn notation(&mut self, first: u8) -> Result<()> {
        let name = self.copy(Table::OtherNcName, 1)?;
        let system = self.copy(Table::OtherUri, first & 2)?;
        let public = self.copy(Table::OtherUri, first & 1)?;
        self.header.notations.push(Notation { name, system, public });
        Ok(())
    }

    fn entity(&mut self, first: u8) -> Result<()> {
        let name = self.copy(Table::OtherNcName, 1)?;
        let system = self.copy(Table::OtherUri, 1)?;
        let public = self.copy(Table::OtherUri, first & 1)?;
        let notation = self.copy(Table::OtherNcName, 1)?;
        self.header.unparsed_entities.push(UnparsedEntity { name, system, public, notation });
        Ok(())
    }
}
