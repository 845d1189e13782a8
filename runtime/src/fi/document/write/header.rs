//! Writes what comes before the children of a document (X.891 12, C.2).

use alloc::vec::Vec;

use super::Writer;
use super::strings::{Place, flags, unicode};
use crate::Result;
use crate::fi::document::tables::{Role, Table, Tables};
use crate::fi::document::{ExternalId, Header, Vocabulary, forms, legal};

impl<S> Writer<'_, S> {
    pub(super) fn write_header(&mut self, header: &Header, external: Option<&str>) -> Result<()> {
        let has_entries =
            |it: &&Vocabulary| Table::ALL.iter().any(|&table| it.0.strings(table).len() > 0);
        let initial = header.initial_vocabulary.as_ref().filter(has_entries);
        if let Some(declaration) = header.declaration {
            self.out.extend_from_slice(declaration.text().as_bytes());
        }
        self.out.extend_from_slice(&forms::MAGIC);
        let present = [
            !header.additional_data.is_empty(),
            external.is_some() || initial.is_some(),
            !header.notations.is_empty(),
            !header.unparsed_entities.is_empty(),
            header.encoding.is_some(),
            header.standalone.is_some(),
            header.version.is_some(),
        ];
        self.out.push(bits(present) as u8);
        self.count(header.additional_data.len())?;
        for datum in &header.additional_data {
            self.plain("the URI of additional data", datum.uri.as_bytes())?;
            self.plain("additional data", &datum.octets)?;
        }
        if external.is_some() || initial.is_some() {
            self.vocabularies(external, initial)?;
        }
        self.declarations(header)?;
        if let Some(encoding) = &header.encoding {
            legal::encoding(encoding)?;
            self.plain("the name of an encoding", encoding.as_bytes())?;
        }
        self.out.extend(header.standalone.map(u8::from));
        if let Some(version) = &header.version {
            legal::version(version)?;
            self.other_string(version)?;
        }
        self.scope.is_xml_1_1 = header.is_xml_1_1();
        Ok(())
    }

    /// Writes the length of a list, unless it is empty and so left out.
    fn count(&mut self, count: usize) -> Result<()> {
        if count == 0 { Ok(()) } else { forms::COUNT.write(&mut self.out, 0, count as u64) }
    }

    fn vocabularies(&mut self, external: Option<&str>, initial: Option<&Vocabulary>) -> Result<()> {
        let strings =
            Table::ALL.map(|table| initial.is_some_and(|it| it.0.strings(table).len() > 0));
        let names = Role::ALL.map(|role| initial.is_some_and(|it| !it.0.names(role).is_empty()));
        let present = bits([external.is_some()].into_iter().chain(strings).chain(names));
        self.out.extend_from_slice(&present.to_be_bytes());
        if let Some(uri) = external {
            self.plain("the URI of an external vocabulary", uri.as_bytes())?;
        }
        let Some(Vocabulary(layer)) = initial else { return Ok(()) };
        for table in Table::ALL {
            self.count(layer.strings(table).len())?;
            for entry in layer.strings(table) {
                self.tables.push_listed(table, entry)?;
                if table.holds_values() {
                    let (format, octets) = unicode(entry, self.is_utf16, &mut self.scratch);
                    Place::of(Table::OtherString).literal(&mut self.out, false, format, octets)?;
                } else {
                    self.plain("an entry", entry.as_bytes())?;
                }
            }
        }
        let listed = Tables::over(layer);
        for role in Role::ALL {
            self.count(layer.names(role).len())?;
            for &name in layer.names(role) {
                // An external vocabulary moves the indexes of the parts.
                let name = listed.spell(name);
                let surrogate = self.tables.intern_parts(name)?;
                self.tables.push_listed_name(role, surrogate)?;
                self.out.push(flags(name.prefix, name.namespace));
                for part in surrogate.parts().into_iter().filter(|&part| part != 0) {
                    forms::INDEX_2.write(&mut self.out, 0, part.into())?;
                }
            }
        }
        Ok(())
    }

    fn declarations(&mut self, header: &Header) -> Result<()> {
        let terminate = |out: &mut Vec<u8>, count| out.extend((count > 0).then_some(forms::END));
        for notation in &header.notations {
            let id = ExternalId { system: &notation.system, public: &notation.public };
            self.external(forms::NOTATION, Some(&notation.name), id)?;
        }
        terminate(&mut self.out, header.notations.len());
        for entity in &header.unparsed_entities {
            self.out.push(forms::UNPARSED_ENTITY | flags("", &entity.public));
            self.identifier(Table::OtherNcName, &entity.name)?;
            self.identifier(Table::OtherUri, &entity.system)?;
            self.optional(Table::OtherUri, &entity.public)?;
            self.identifier(Table::OtherNcName, &entity.notation)?;
        }
        terminate(&mut self.out, header.unparsed_entities.len());
        Ok(())
    }
}

/// One bit for each flag; the last is the least significant.
fn bits(flags: impl IntoIterator<Item = bool>) -> u16 {
    flags.into_iter().fold(0, |bits, flag| bits << 1 | u16::from(flag))
}
