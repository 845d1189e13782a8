//! Strings and names, literal or by index (X.891 C.13 to C.20).

use alloc::string::String;

use super::checked::{Checked, utf8};
use super::item::Item;
use super::parser::Parser;
use crate::fi::document::forms::{self, Form, Format};
use crate::fi::document::layer::Span;
use crate::fi::document::surrogate::Surrogate;
use crate::fi::document::tables::{Role, Table, Tables, missing};
use crate::fi::document::{Settings, algorithms, alphabet, legal};
use crate::{Error, Result};

/// Where a non-identifying string is.
#[derive(Clone, Copy)]
pub(super) enum Value {
    Entry(u32),
    /// In the document's own layer of its table.
    Own(Span),
    /// In [`Parser::literal`].
    Literal,
}

impl<S> Parser<'_, S> {
    /// Counts text that an index stands for.
    #[inline(always)]
    fn expand(&mut self, length: usize) -> Result<()> {
        match self.credit.checked_sub(length as u64) {
            Some(credit) => self.credit = credit,
            None => self.renew_credit(length)?,
        }
        Ok(())
    }

    #[cold]
    fn renew_credit(&mut self, length: usize) -> Result<()> {
        let expanded = (self.allowance - self.credit).saturating_add(length as u64);
        let ratio = self.options.max_index_expansion;
        let earned = (ratio as u64).saturating_mul(self.input.offset() as u64);
        self.allowance = earned.saturating_add(self.options.max_expansion as u64);
        if expanded > self.allowance {
            let what = "the text that indexes stand for, per byte read,";
            return Err(Error::limit(what, "max_index_expansion", ratio));
        }
        self.credit = self.allowance - expanded;
        Ok(())
    }

    /// Reads an identifying string (C.13), and gives its lowest index.
    pub(super) fn identifier(&mut self, table: Table) -> Result<u32> {
        let start = self.input.offset();
        let first = self.input.octet()?;
        self.identifier_from(table, first).map_err(|error| error.at(start))
    }

    fn identifier_from(&mut self, table: Table, first: u8) -> Result<u32> {
        if first & 0x80 == 0 {
            let (start, octets) = self.input.string(&forms::LENGTH_2, first)?;
            return self.tables.push(table, utf8(octets, start)?);
        }
        let index = self.input.index(&forms::INDEX_2, first)?;
        let lowest = self.tables.lowest(table, index)?;
        self.expand(self.tables.text(table, lowest).len())?;
        Ok(lowest)
    }

    /// An identifying string if `flag` is not 0, and otherwise 0.
    pub(super) fn optional(&mut self, table: Table, flag: u8) -> Result<u32> {
        if flag == 0 { Ok(0) } else { self.identifier(table) }
    }

    /// The system and public identifiers that the last two bits of `first` announce.
    pub(super) fn external_id(&mut self, first: u8) -> Result<[u32; 2]> {
        Ok([self.optional(Table::OtherUri, first & 2)?, self.optional(Table::OtherUri, first & 1)?])
    }

    /// Reads the name that starts in `first` (C.17, C.18).
    pub(super) fn name(&mut self, role: Role, first: u8) -> Result<Surrogate> {
        if role.is_literal(first) {
            return self.literal_name(role, first);
        }
        let index = self.input.index(role.index_form(), first)?;
        let name = self.tables.name(role, index).ok_or_else(|| missing(role.title(), index))?;
        self.expand(self.tables.spell(name).length())?;
        Ok(name)
    }

    fn literal_name(&mut self, role: Role, first: u8) -> Result<Surrogate> {
        let prefix = self.optional(Table::Prefix, first & 2)?;
        let namespace = self.optional(Table::NamespaceName, first & 1)?;
        let local = self.identifier(Table::LocalName)?;
        let name = self.tables.surrogate([prefix, namespace, local])?;
        self.tables.push_name(role, name).map(|_| name)
    }

    /// Reads a non-identifying string that starts on the first bit (C.14).
    #[inline(always)]
    pub(super) fn value(&mut self, table: Table) -> Result<Value> {
        let start = self.input.offset();
        let value = match self.input.octet()? {
            forms::EMPTY => Ok(Value::Entry(0)),
            first @ 0x80.. => self.indexed(table, &forms::INDEX_2, first),
            first if first & 0x30 == 0 => {
                self.utf8_literal(table, &forms::LENGTH_5, first, first & 0x40 != 0)
            }
            first => self.literal_value(table, first),
        };
        value.map_err(|error| error.at(start))
    }

    #[inline(never)]
    fn literal_value(&mut self, table: Table, first: u8) -> Result<Value> {
        self.characters(first, 4, &forms::LENGTH_5)?;
        self.accept(table, first & 0x40 != 0)
    }

    /// Reads a literal chunk (C.15).
    pub(super) fn literal_chunk(&mut self, first: u8) -> Result<Item> {
        let format = self.characters(first, 2, &forms::LENGTH_7)?;
        let value = self.accept(Table::Chunk, first & 0x10 != 0)?;
        Ok(if format == Format::Algorithm(algorithms::CDATA) {
            Item::Cdata
        } else {
            Item::Text(value)
        })
    }

    /// Reads a literal chunk in UTF-8.
    #[inline(always)]
    pub(super) fn utf8_chunk(&mut self, first: u8) -> Result<Value> {
        self.utf8_literal(Table::Chunk, &forms::LENGTH_7, first, first & 0x10 != 0)
    }

    #[inline(always)]
    fn utf8_literal(
        &mut self,
        table: Table,
        length: &Form,
        first: u8,
        is_added: bool,
    ) -> Result<Value> {
        let (start, octets) = self.input.string(length, first)?;
        let text = Checked::new(octets, start, self.scope.allows_controls(table))?;
        if is_added && !self.tables.is_full(table) {
            let entry = self.tables.append_with(
                table,
                octets.len(),
                None,
                #[inline(always)]
                |arena| text.append_to(arena),
            )?;
            return Ok(Value::Own(entry.span));
        }
        self.literal.clear();
        text.append_to(&mut self.literal);
        Ok(Value::Literal)
    }

    #[inline(always)]
    pub(super) fn indexed(&mut self, table: Table, form: &Form, first: u8) -> Result<Value> {
        let index = self.input.index(form, first)?;
        let length =
            self.tables.length(table, index).ok_or_else(|| missing(table.title(), index))?;
        self.expand(length)?;
        Ok(Value::Entry(index))
    }

    /// Checks the literal, and adds it to its table if that is wanted and there is room.
    fn accept(&mut self, table: Table, is_added: bool) -> Result<Value> {
        legal::characters(&self.literal, self.scope.allows_controls(table))?;
        if is_added && !self.tables.is_full(table) {
            self.tables.append(table, &self.literal, None)?;
        }
        Ok(Value::Literal)
    }

    /// Reads encoded characters (C.19, C.20) into the literal. In `first`, the format is followed by
    /// `rest` bits.
    pub(super) fn characters(&mut self, first: u8, rest: u32, length: &Form) -> Result<Format> {
        let (format, last) = match first >> rest & 3 {
            0 => (Format::Utf8, first),
            1 => (Format::Utf16, first),
            kind => {
                let second = self.input.octet()?;
                let index = u32::from((u16::from_be_bytes([first, second]) >> rest) as u8) + 1;
                (if kind == 2 { Format::Alphabet(index) } else { Format::Algorithm(index) }, second)
            }
        };
        let (start, octets) = self.input.string(length, last)?;
        self.literal.clear();
        if let Format::Utf8 | Format::Algorithm(algorithms::CDATA) = format {
            self.literal.push_str(utf8(octets, start)?);
        } else {
            check_growth(format, octets, self.options.max_table_memory)?;
            decode(format, octets, &self.tables, &self.options.fi, &mut self.literal)?;
        }
        Ok(format)
    }

    #[inline(always)]
    pub(super) fn text_of(&self, table: Table, value: Value) -> &str {
        match value {
            Value::Entry(index) => self.tables.text(table, index),
            Value::Own(span) => self.tables.own().of(table).at(span),
            Value::Literal => &self.literal,
        }
    }
}

/// Limits the two formats whose text can be many times longer than their octets.
fn check_growth(format: Format, octets: &[u8], limit: usize) -> Result<()> {
    let growth = match format {
        Format::Algorithm(algorithms::BOOLEAN) => 8 * "false ".len(),
        Format::Alphabet(index) if alphabet::built_in(index).is_none() => 4 * char::MAX.len_utf8(),
        _ => 0,
    };
    if octets.len().saturating_mul(growth) > limit {
        return Err(Error::limit("the room for the text of a string", "max_table_memory", limit));
    }
    Ok(())
}

#[inline(never)]
fn decode(
    format: Format,
    octets: &[u8],
    tables: &Tables,
    settings: &Settings,
    text: &mut String,
) -> Result<()> {
    match format {
        Format::Alphabet(index) => {
            let characters = alphabet::built_in(index)
                .or_else(|| tables.alphabet(index).map(|it| it.characters.as_slice()))
                .ok_or_else(|| missing(Table::Alphabet.title(), index))?;
            alphabet::decode(characters, octets, text)
        }
        Format::Algorithm(index @ ..algorithms::CDATA) => algorithms::decode(index, octets, text),
        Format::Algorithm(index) => {
            let uri = tables.get(Table::Algorithm, index);
            let uri = uri.ok_or_else(|| missing(Table::Algorithm.title(), index))?;
            match settings.algorithm(uri)?.decode(octets, text) {
                Ok(()) if text.is_empty() => Err(legal::refused_by(uri, "it gives no text")),
                result => result.map_err(|reason| legal::refused_by(uri, &reason)),
            }
        }
        Format::Utf8 | Format::Utf16 => {
            let not_utf16 = || Error::malformed("the text is not UTF-16");
            let (units, []) = octets.as_chunks() else { return Err(not_utf16()) };
            for character in char::decode_utf16(units.iter().copied().map(u16::from_be_bytes)) {
                text.push(character.map_err(|_| not_utf16())?);
            }
            Ok(())
        }
    }
}
