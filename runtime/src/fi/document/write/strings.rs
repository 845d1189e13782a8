//! Strings and names, literal or by index (X.891 C.13 to C.20).

use alloc::vec::Vec;

use super::Writer;
use crate::fi::document::forms::{self, Form, Format};
use crate::fi::document::index::is_same;
use crate::fi::document::surrogate::Surrogate;
use crate::fi::document::tables::{CAP, Role, Table};
use crate::fi::document::{Data, Name, algorithms, alphabet, index, legal};
use crate::{Error, Result};

/// Where in its first octet a non-identifying string starts.
pub(super) struct Place {
    /// The bits before it.
    lead: u8,
    /// How many bits follow the format.
    rest: u32,
    index: &'static Form,
    length: &'static Form,
}

impl Place {
    #[inline(always)]
    pub(super) const fn of(table: Table) -> Self {
        match table {
            Table::Chunk => {
                Self { lead: 0x80, rest: 2, index: &forms::INDEX_4, length: &forms::LENGTH_7 }
            }
            _ => Self { lead: 0, rest: 4, index: &forms::INDEX_2, length: &forms::LENGTH_5 },
        }
    }

    /// Writes a literal (C.19, C.20) of at least one octet.
    #[inline(always)]
    pub(super) fn literal(
        &self,
        out: &mut Vec<u8>,
        is_added: bool,
        format: Format,
        octets: &[u8],
    ) -> Result<()> {
        let mut lead = self.lead | u8::from(is_added) << (self.rest + 2);
        match format {
            Format::Utf8 => {}
            Format::Utf16 => lead |= 1 << self.rest,
            Format::Alphabet(index) | Format::Algorithm(index) => {
                let kind = if matches!(format, Format::Alphabet(_)) { 2 } else { 3 };
                let [high, low] = (((kind << 8 | (index - 1)) << self.rest) as u16).to_be_bytes();
                out.push(lead | high);
                lead = low;
            }
        }
        self.length.write(out, lead, octets.len() as u64)?;
        out.extend_from_slice(octets);
        Ok(())
    }
}

/// Two bits that tell which of two optional strings are present.
pub(super) fn flags(first: &str, second: &str) -> u8 {
    u8::from(!first.is_empty()) << 1 | u8::from(!second.is_empty())
}

const fn name_index(role: Role) -> &'static Form {
    match role {
        Role::Element => &forms::INDEX_3,
        Role::Attribute => &forms::INDEX_2,
    }
}

impl Writer<'_> {
    /// Writes a padding bit and a string of octets.
    pub(super) fn plain(&mut self, what: &str, octets: &[u8]) -> Result<()> {
        if octets.is_empty() {
            return Err(Error::malformed(format_args!("{what} cannot be empty")));
        }
        forms::LENGTH_2.write(&mut self.out, 0, octets.len() as u64)?;
        self.out.extend_from_slice(octets);
        Ok(())
    }

    /// Writes an identifying string (C.13), and gives its lowest index.
    pub(super) fn identifier(&mut self, table: Table, text: &str) -> Result<u32> {
        if let Some(index @ ..=CAP) = self.tables.find(table, text) {
            return forms::INDEX_2.write(&mut self.out, 0x80, index.into()).map(|()| index);
        }
        self.plain("a name or identifier", text.as_bytes())?;
        self.tables.push(table, text)
    }

    /// Writes an identifying string unless it is empty.
    pub(super) fn optional(&mut self, table: Table, text: &str) -> Result<u32> {
        if text.is_empty() { Ok(0) } else { self.identifier(table, text) }
    }

    /// Writes a name (C.17, C.18).
    #[inline(always)]
    pub(super) fn name(&mut self, role: Role, name: Name<'_>) -> Result<Surrogate> {
        let slot = index::hash(name.local.as_bytes()) as usize % super::RECENT;
        let recent = self.recent[role as usize][slot];
        if let Some(known) = self.tables.name(role, recent)
            && self.is_named(known, name)
        {
            name_index(role).write(&mut self.out, 0, recent.into())?;
            return Ok(known);
        }
        self.unguessed_name(role, name, slot)?;
        Ok(self.unguessed)
    }

    #[inline(never)]
    fn unguessed_name(&mut self, role: Role, name: Name<'_>, slot: usize) -> Result<()> {
        let Some(found) = self.tables.find_name(role, name) else {
            self.unguessed = self.literal_name(role, name)?;
            return Ok(());
        };
        (self.recent[role as usize][slot], self.unguessed) = found;
        name_index(role).write(&mut self.out, 0, found.0.into())
    }

    #[inline(always)]
    pub(super) fn is_named(&self, known: Surrogate, name: Name<'_>) -> bool {
        let known = self.tables.spell(known);
        is_same(known.local, name.local)
            && is_same(known.namespace, name.namespace)
            && is_same(known.prefix, name.prefix)
    }

    fn literal_name(&mut self, role: Role, name: Name<'_>) -> Result<Surrogate> {
        let tag = if role == Role::Element { forms::ELEMENT_NAME } else { forms::ATTRIBUTE_NAME };
        self.out.push(tag | flags(name.prefix, name.namespace));
        let prefix = self.optional(Table::Prefix, name.prefix)?;
        let namespace = self.optional(Table::NamespaceName, name.namespace)?;
        let local = self.identifier(Table::LocalName, name.local)?;
        let name = self.tables.surrogate([prefix, namespace, local])?;
        self.tables.push_name(role, name)?;
        Ok(name)
    }

    /// Writes a non-identifying string (C.14, C.15). If it must be a literal and `alphabet` is given,
    /// it is already in that alphabet in the scratch buffer.
    #[inline(always)]
    pub(super) fn value(&mut self, table: Table, text: &str, alphabet: Option<u32>) -> Result<()> {
        let place = Place::of(table);
        if text.is_empty() {
            self.out.push(forms::EMPTY);
            return Ok(());
        }
        if let Some(index) = self.tables.find(table, text) {
            return place.index.write(&mut self.out, place.lead | 8 << place.rest, index.into());
        }
        self.check(table, text)?;
        let is_added = self.is_wanted(table, text) && self.tables.can_spare(table, text);
        if is_added {
            self.tables.append(table, text, None)?;
        }
        let (format, octets) = match alphabet {
            Some(index) => (Format::Alphabet(index), self.scratch.as_slice()),
            None => unicode(text, self.is_utf16, &mut self.scratch),
        };
        place.literal(&mut self.out, is_added, format, octets)
    }

    #[inline(always)]
    pub(super) fn check(&self, table: Table, text: &str) -> Result<()> {
        legal::characters(text, self.scope.is_xml_1_1 && table != Table::OtherString)
    }

    #[inline(always)]
    fn is_wanted(&self, table: Table, text: &str) -> bool {
        let limit = match table {
            Table::AttributeValue => self.indexing.attribute_values,
            Table::Chunk => self.indexing.text,
            _ => self.indexing.other_strings,
        };
        // A code unit takes one to three octets of UTF-8.
        text.len() < limit
            || text.len() / 3 < limit && !text.is_ascii() && text.encode_utf16().count() < limit
    }

    /// Writes a non-identifying string in a compact form.
    pub(super) fn compact(&mut self, table: Table, data: Data<'_>) -> Result<()> {
        self.scratch.clear();
        let out = &mut self.scratch;
        let (algorithm, octets) = match data {
            Data::Hex(octets) => (algorithms::HEX, octets),
            Data::Base64(octets) => (algorithms::BASE64, octets),
            Data::Uuids(uuids) => (algorithms::UUID, uuids.as_flattened()),
            Data::Shorts(list) => (algorithms::SHORT, words(list, i16::to_be_bytes, out)),
            Data::Ints(list) => (algorithms::INT, words(list, i32::to_be_bytes, out)),
            Data::Longs(list) => (algorithms::LONG, words(list, i64::to_be_bytes, out)),
            Data::Floats(list) => (algorithms::FLOAT, words(list, f32::to_be_bytes, out)),
            Data::Doubles(list) => (algorithms::DOUBLE, words(list, f64::to_be_bytes, out)),
            Data::Booleans(list) => {
                algorithms::encode_booleans(list, out);
                (algorithms::BOOLEAN, out.as_slice())
            }
            Data::Numeric(text) => return self.restricted(table, alphabet::NUMERIC, text),
            Data::DateTime(text) => return self.restricted(table, alphabet::DATE_TIME, text),
            Data::Alphabet { alphabet, text } => {
                return self.restricted(table, self.listed(Table::Alphabet, alphabet)?, text);
            }
            Data::Application { uri, text } => {
                let index = self.listed(Table::Algorithm, uri)?;
                self.check(table, text)?;
                let encoded = self.settings.algorithm(uri)?.encode(text, &mut self.scratch);
                encoded.map_err(|reason| legal::refused_by(uri, &reason))?;
                if self.scratch.is_empty() {
                    return Err(legal::refused_by(uri, "it gives no octets"));
                }
                (index, self.scratch.as_slice())
            }
        };
        Place::of(table).literal(&mut self.out, false, Format::Algorithm(algorithm), octets)
    }

    fn listed(&self, table: Table, entry: &str) -> Result<u32> {
        self.tables.find(table, entry).ok_or_else(|| {
            let entry = legal::excerpt(entry);
            Error::malformed(format_args!("the {} table does not have {entry}", table.title()))
        })
    }

    fn restricted(&mut self, table: Table, index: u32, text: &str) -> Result<()> {
        let packed = match self.tables.alphabet(index) {
            Some(alphabet) => alphabet.encode(text, &mut self.scratch),
            None => alphabet::encode_built_in(index, text, &mut self.scratch),
        };
        self.value(table, text, packed.map(|()| index))
    }
}

#[inline(always)]
pub(super) fn unicode<'a>(
    text: &'a str,
    is_utf16: bool,
    scratch: &'a mut Vec<u8>,
) -> (Format, &'a [u8]) {
    if !is_utf16 {
        return (Format::Utf8, text.as_bytes());
    }
    scratch.clear();
    scratch.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    (Format::Utf16, scratch)
}

fn words<'a, T: Copy, const N: usize>(
    list: &[T],
    octets: impl Fn(T) -> [u8; N],
    out: &'a mut Vec<u8>,
) -> &'a [u8] {
    out.extend(list.iter().copied().flat_map(octets));
    out
}
