//! Strings, literal or by index (X.891 C.13 to C.15, C.19, C.20).

use alloc::vec::Vec;

use super::Writer;
use crate::fi::document::forms::{self, Form, Format};
use crate::fi::document::index::Key;
use crate::fi::document::tables::{CAP, Table};
use crate::fi::document::{Data, algorithms, alphabet, legal};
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

    #[inline(always)]
    pub(super) fn by_index(&self, out: &mut Vec<u8>, index: u32) -> Result<()> {
        self.index.write(out, self.lead | 8 << self.rest, index.into())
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

impl<S> Writer<'_, S> {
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

    /// Writes a non-identifying string (C.14, C.15). If it must be a literal and `alphabet` is given,
    /// it is already in that alphabet in the scratch buffer.
    #[inline(always)]
    pub(super) fn value(&mut self, table: Table, text: &str, alphabet: Option<u32>) -> Result<()> {
        let place = Place::of(table);
        if text.is_empty() {
            self.out.push(forms::EMPTY);
            return Ok(());
        }
        let key = self.tables.key(table, text);
        if let Some(key) = key
            && let Some(index) = self.tables.find_key(table, key)
        {
            return place.by_index(&mut self.out, index);
        }
        let is_plain = legal::is_plain(text.as_bytes());
        if !is_plain {
            self.check(table, text)?;
        }
        let is_added = self.is_wanted(table, text, is_plain) && self.tables.can_spare(table, text);
        if is_added {
            let index = self.tables.append(table, text, None)?.lowest;
            let key = key.unwrap_or_else(|| Key::new(text.as_bytes()));
            self.tables.make_findable(table, key, index);
        }
        let (format, octets) = match alphabet {
            Some(index) => (Format::Alphabet(index), self.scratch.as_slice()),
            None => unicode(text, self.is_utf16, &mut self.scratch),
        };
        place.literal(&mut self.out, is_added, format, octets)
    }

    #[inline(always)]
    pub(super) fn check(&self, table: Table, text: &str) -> Result<()> {
        legal::characters(text, self.scope.allows_controls(table))
    }

    #[inline(always)]
    pub(super) fn is_wanted(&self, table: Table, text: &str, is_ascii: bool) -> bool {
        let limit = match table {
            Table::AttributeValue => self.indexing.attribute_values,
            Table::Chunk => self.indexing.text,
            _ => self.indexing.other_strings,
        };
        // A code unit takes one to three octets of UTF-8.
        text.len() < limit
            || !is_ascii && text.len() / 3 < limit && text.encode_utf16().count() < limit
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
