//! The values without components: their spellings, and the characters that XML cannot hold as they are.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Target, Writer};
use crate::codec::Codec;
use crate::descriptor::{Item, Kind, RealForm, Ty, Whitespace, Xml};
use crate::digits::{self, Radix};
use crate::value::Text;
use crate::x693::lexical::CONTROL_NAMES;
use crate::xml::read::is_space;
use crate::xml::scan::has_any;
use crate::xml::write::{Name, Sink, is_character};
use crate::{BitString, Error, Integer, ObjectIdentifier, OctetString, Real, RelativeOid, Result};

/// What TEXT gives an identifier (X.693 31.3).
#[inline(always)]
fn text_for(xml: &Xml, identifier: &str) -> Option<&'static str> {
    xml.texts.iter().find(|text| text.0 == identifier).map(|text| text.1)
}

#[cold]
pub(super) fn foreign_character(utf8: &[u8]) -> Error {
    let foreign = String::from_utf8_lossy(utf8).chars().find(|&c| !is_character(c));
    let code = foreign.map_or(0, u32::from);
    Error::inexpressible(format_args!("XML cannot hold the character U+{code:04X} here"))
}

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    /// Whether values go to the sink, and nothing has to go before them.
    #[inline(always)]
    fn is_direct(&self) -> bool {
        !Self::IS_EXTENDED || self.is_in_content() && self.state.markup.is_empty()
    }

    /// Notes that white space around the value being written is no part of it.
    #[inline(always)]
    pub(super) fn note_trimmed(&mut self) {
        if Self::IS_EXTENDED {
            self.state.is_trimmed |= self.is_in_content();
        }
    }

    /// Writes character data in which there can be no element.
    #[inline(never)]
    pub(super) fn characters(&mut self, utf8: &[u8]) -> Result<()> {
        if let Target::Characters(characters) = &mut self.state.target {
            characters.extend_from_slice(utf8);
            return Ok(());
        }
        if !self.begin_content(utf8.len())? {
            return Ok(());
        }
        self.sink.characters(utf8).map_err(|_| foreign_character(utf8))
    }

    /// Whether `length` things are anything to write, and if so writes what goes before them.
    pub(super) fn begin_content(&mut self, length: usize) -> Result<bool> {
        if length > 0 && !self.is_direct() {
            self.write_due_markup()?;
        }
        Ok(length > 0)
    }

    #[inline(always)]
    fn token(&mut self, ascii: &[u8]) -> Result<()> {
        if !self.is_direct() {
            return self.characters(ascii);
        }
        self.sink.token(ascii);
        Ok(())
    }

    /// Writes a value that is known by a name: as an empty element, or else as text.
    #[inline(always)]
    pub(super) fn named(&mut self, xml: &Xml, element: &str, text: &str) -> Result<()> {
        if Self::IS_EXTENDED {
            return self.named_as_instructed(xml, element, text);
        }
        self.sink.symbol(element);
        Ok(())
    }

    #[inline(never)]
    fn named_as_instructed(&mut self, xml: &Xml, element: &str, text: &str) -> Result<()> {
        match text_for(xml, element) {
            Some(text) => self.characters(text.as_bytes()),
            None if xml.modified || !self.is_in_content() => self.characters(text.as_bytes()),
            None => {
                let renamed = xml.value_names.iter().find(|name| name.0 == element);
                self.value_element(renamed.map_or(element, |name| name.1))
            }
        }
    }

    /// Writes the empty element that stands for a value.
    pub(super) fn value_element(&mut self, local: &str) -> Result<()> {
        self.write_due_markup()?;
        self.note_element();
        self.sink.symbol(local);
        Ok(())
    }

    #[inline]
    pub(super) fn write_boolean(&mut self, ty: Ty, value: bool) -> Result<()> {
        if Self::IS_EXTENDED
            && let Target::Numbers(numbers) = &mut self.state.target
        {
            numbers.push(value.into());
            return Ok(());
        }
        match value {
            true => self.named(ty.xml, "true", "true"),
            false => self.named(ty.xml, "false", "false"),
        }
    }

    #[inline]
    pub(super) fn write_item(&mut self, ty: Ty, (name, number): Item) -> Result<()> {
        match &mut self.state.target {
            Target::Strings(strings) if Self::IS_EXTENDED => {
                strings.push(Text::from_static(name));
                Ok(())
            }
            _ if Self::xml(ty).use_number => self.number(number),
            _ => self.named(ty.xml, name, name),
        }
    }

    #[inline]
    pub(super) fn number(&mut self, number: i64) -> Result<()> {
        if Self::IS_EXTENDED
            && let Target::Numbers(numbers) = &mut self.state.target
        {
            numbers.push(number);
            return Ok(());
        }
        self.token(digits::decimal(number, &mut [0; _]))
    }

    /// Writes an INTEGER that is large, or whose type has TEXT.
    #[inline(never)]
    pub(super) fn write_integer(&mut self, ty: Ty, value: &Integer) -> Result<()> {
        if let Target::Numbers(_) = self.state.target {
            return Ok(());
        }
        // The number is always allowed (X.693 31.3.5), and fits a LIST where some texts do not.
        let text = ty.name_of(value).and_then(|name| text_for(Self::xml(ty), name));
        match text.filter(|text| !text.is_empty() && !text.bytes().any(is_space)) {
            Some(text) => self.characters(text.as_bytes()),
            None => self.token(value.to_string().as_bytes()),
        }
    }

    #[inline(never)]
    pub(super) fn write_real(&mut self, ty: Ty, value: &Real) -> Result<()> {
        let (xml, mut text) = (Self::xml(ty), Vec::new());
        let form = ty.constraints.real;
        let shortest = (Self::IS_EXTENDED && !matches!(form, RealForm::Any | RealForm::Decimal))
            .then(|| value.shortest_numeral(form, |numeral| numeral.in_form(form)))
            .flatten();
        let value = shortest.as_ref().unwrap_or(value);
        let written = if xml.decimal {
            value.write_plain(&mut text)
        } else {
            value.write_scientific(&mut text)
        };
        written.map_err(|invalid| Error::inexpressible(invalid.reason()))?;
        match text.as_slice() {
            b"INF" | b"-INF" | b"NaN" | b"-0" if xml.decimal => {
                Err(Error::inexpressible(format_args!("DECIMAL has no form for {value}")))
            }
            b"INF" => self.named(xml, "PLUS-INFINITY", "INF"),
            b"-INF" => self.named(xml, "MINUS-INFINITY", "-INF"),
            b"NaN" => self.named(xml, "NOT-A-NUMBER", "NaN"),
            number => self.token(number),
        }
    }

    #[inline(never)]
    pub(super) fn write_bits(&mut self, ty: Ty, bits: &BitString) -> Result<()> {
        self.note_trimmed();
        if let Some(texts) = Self::bit_texts(ty, bits) {
            return self.characters(texts.join(" ").as_bytes());
        }
        // X.693 9.3.2.
        let is_trimmed = Self::IS_CANONICAL && !ty.names.is_empty();
        let length = if is_trimmed { bits.trimmed_len() } else { bits.len() };
        for (index, octet) in bits.as_bytes().iter().take(length.div_ceil(8)).enumerate() {
            let digits: [u8; 8] = core::array::from_fn(|bit| b'0' + (octet >> (7 - bit) & 1));
            self.token(&digits[..(length - index * 8).min(8)])?;
        }
        Ok(())
    }

    /// Under TEXT, the word for each bit that is set, if all of those have names (X.693 31.3.3).
    fn bit_texts(ty: Ty, bits: &BitString) -> Option<Vec<&'static str>> {
        let xml = Some(Self::xml(ty)).filter(|xml| !xml.texts.is_empty())?;
        let set = (0..).zip(bits.iter()).filter(|(_, is_set)| *is_set);
        set.map(|(number, _)| {
            let (name, _) = ty.names.iter().find(|named| named.1 == number)?;
            Some(text_for(xml, name).unwrap_or(name))
        })
        .collect()
    }

    #[inline(never)]
    pub(super) fn write_octets(&mut self, ty: Ty, octets: &[u8]) -> Result<()> {
        self.note_trimmed();
        let radix = if Self::xml(ty).base64 { Radix::Base64 } else { Radix::Hex };
        if let Target::Characters(characters) = &mut self.state.target {
            radix.spell(octets, |digits| characters.extend_from_slice(digits));
        } else if self.begin_content(octets.len())? {
            self.sink.octets(octets, radix);
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn write_oid(&mut self, ty: Ty, contents: &OctetString) -> Result<()> {
        match ty.kind {
            Kind::RelativeOid => self.arcs(&mut RelativeOid::from_checked(contents.clone()).arcs()),
            _ => self.arcs(&mut ObjectIdentifier::from_checked(contents.clone()).arcs()),
        }
    }

    fn arcs(&mut self, arcs: &mut dyn Iterator<Item = Integer>) -> Result<()> {
        for (index, arc) in arcs.enumerate() {
            self.token(if index == 0 { b"" } else { b"." })?;
            match arc.to_i64() {
                Some(small) => self.number(small)?,
                None => self.token(arc.to_string().as_bytes())?,
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn write_text(&mut self, ty: Ty, text: &Text) -> Result<()> {
        let (xml, utf8) = (Self::xml(ty), text.as_bytes());
        let is_usual = self.is_direct()
            && !xml.base64
            && xml.whitespace == Whitespace::Preserve
            && !(Self::IS_CANONICAL && utf8.contains(&b'\r'));
        if is_usual && self.sink.string(utf8, || text.is_plain_ascii()).is_ok() {
            return Ok(());
        }
        self.write_unusual_text(ty, text)
    }

    #[inline(never)]
    fn write_unusual_text(&mut self, ty: Ty, text: &Text) -> Result<()> {
        let (xml, utf8) = (Self::xml(ty), text.as_bytes());
        if let Target::Strings(strings) = &mut self.state.target {
            strings.push(text.clone());
            return Ok(());
        }
        if xml.base64 {
            return self.write_octets(ty, utf8);
        }
        check_whitespace(xml.whitespace, utf8)?;
        if xml.whitespace == Whitespace::Collapse {
            self.note_trimmed();
        }
        if Self::IS_CANONICAL && utf8.contains(&b'\r') {
            return self.text_with_returns(xml, utf8);
        }
        if !self.is_in_content() {
            return self.characters(utf8);
        }
        self.text_content(xml, utf8)
    }

    /// X.680 has no element for a carriage return, and X.693 9.1.3 forbids `&#13;`.
    #[cold]
    fn text_with_returns(&mut self, xml: &Xml, utf8: &[u8]) -> Result<()> {
        for (index, piece) in utf8.split(|&octet| octet == b'\r').enumerate() {
            if let Some(text) = self.sink.as_text().filter(|_| index > 0) {
                text.carriage_return();
            }
            self.text_content(xml, piece)?;
        }
        Ok(())
    }

    /// Writes text in which control characters are elements.
    #[inline]
    fn text_content(&mut self, xml: &Xml, utf8: &[u8]) -> Result<()> {
        if !self.begin_content(utf8.len())? || self.sink.characters(utf8).is_ok() {
            return Ok(());
        }
        let control = |octet: &u8| CONTROL_NAMES.get(usize::from(*octet)).filter(|n| !n.is_empty());
        for piece in utf8.split_inclusive(|octet| control(octet).is_some()) {
            match piece.split_last().and_then(|(last, before)| Some((before, control(last)?))) {
                Some((before, name)) => {
                    self.characters(before)?;
                    self.control_character(xml, name);
                }
                None => self.characters(piece)?,
            }
        }
        Ok(())
    }

    /// X.693 16.8.2.
    fn control_character(&mut self, xml: &Xml, local: &'static str) {
        let Some(namespace) = xml.value_namespace else { return self.sink.symbol(local) };
        let name = Name { namespace: Some(namespace.into()), local };
        self.sink.mixed_content();
        self.sink.start(name);
        self.sink.end(name);
    }
}

/// Fails if a decoder would change the text (X.693 39.2).
fn check_whitespace(whitespace: Whitespace, utf8: &[u8]) -> Result<()> {
    if !has_any(utf8, |octet| octet <= b' ') {
        return Ok(());
    }
    let is_replaced = || utf8.iter().any(|&octet| octet != b' ' && is_space(octet));
    let is_collapsed = || !utf8.is_empty() && utf8.split(|&o| o == b' ').any(<[u8]>::is_empty);
    match whitespace {
        Whitespace::Replace | Whitespace::Collapse if is_replaced() => Err(Error::inexpressible(
            "WHITESPACE would turn a tab or a line end in this text into a space",
        )),
        Whitespace::Collapse if is_collapsed() => Err(Error::inexpressible(
            "WHITESPACE COLLAPSE would drop a leading, trailing or repeated space from this text",
        )),
        _ => Ok(()),
    }
}
