//! The values without components: their spellings as text and as empty elements.

use alloc::borrow::Cow;
use alloc::string::String;

use super::spelling::{self, expected};
use super::{Given, Parser};
use crate::codec::Context;
use crate::codec::{Codec, Pick};
use crate::descriptor::{Items, Ty, Whitespace, Xml};
use crate::raw::ItemBy;
use crate::value::{Text, TextKind};
use crate::x693::lexical::CONTROL_NAMES;
use crate::xml::read::{Excerpt, Next, is_blank, trim};
use crate::{BitString, Error, Integer, OctetString, Real, Result};

/// Text with more octets than this is worth a few calls that take it in long steps.
const LONG_TEXT: usize = 256;

/// How a value is written.
enum Spelling<'a> {
    Text(Cow<'a, str>),
    /// As an empty element with this name.
    Element(&'a [u8]),
}

impl Spelling<'_> {
    fn is_element(&self) -> bool {
        matches!(self, Self::Element(_))
    }

    /// Whether this is the text or the element for `identifier`, as TEXT and NAME have left them.
    fn stands_for(&self, identifier: &str, xml: &Xml) -> bool {
        let changed = |changes: &[(&str, &'static str)]| {
            changes.iter().find(|change| change.0 == identifier).map(|change| change.1)
        };
        match self {
            Self::Text(text) => trim(text) == trim(changed(xml.texts).unwrap_or(identifier)),
            Self::Element(name) => {
                *name == changed(xml.value_names).unwrap_or(identifier).as_bytes()
            }
        }
    }

    fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Text(text) => trim(text).as_bytes(),
            Self::Element(name) => name,
        }
    }

    #[cold]
    fn refuse(&self, what: &str) -> Error {
        match self {
            Self::Text(text) => expected(what, text),
            Self::Element(name) => {
                Error::malformed(format_args!("expected {what}, found <{}>", Excerpt(name)))
            }
        }
    }
}

impl<'a, C: Codec> Parser<'a, '_, C> {
    /// Reads a value that may be text or an empty element.
    fn spelling(&mut self, ty: Ty) -> Result<Spelling<'a>> {
        let may_be_element = self.is_in_content() && !Self::xml(ty).modified;
        let text = self.characters()?;
        if may_be_element && is_blank(&text) && self.reader.peek()? == Next::Start {
            return self.empty_element(ty).map(Spelling::Element);
        }
        Ok(Spelling::Text(text))
    }

    /// Reads the empty element that comes next, and gives its local name (X.693 16.8.3).
    fn empty_element(&mut self, ty: Ty) -> Result<&'a [u8]> {
        let allowed = Self::xml(ty).value_namespace.map(|namespace| namespace.uri);
        let namespace = self.reader.next_name()?.and_then(|name| name.namespace);
        if namespace != allowed {
            return Err(self.reader.unexpected(&match allowed {
                Some(_) => "an element in the namespace that NAMESPACE gives control characters",
                None => "an element without a namespace",
            }));
        }
        let element = self.reader.enter()?;
        self.close(element)?;
        Ok(self.reader.name_in_tag(element).1)
    }

    /// Whether the next value, if it has a name, may be spelled as text (X.693 8.3, 10.2.7, 31.1.3).
    fn allows_words(&self, ty: Ty) -> bool {
        let xml = Self::xml(ty);
        xml.modified || !xml.texts.is_empty() || !self.is_in_content()
    }

    #[inline(never)]
    pub(super) fn read_boolean(&mut self, ty: Ty) -> Result<bool> {
        let allows_words = self.allows_words(ty);
        let (xml, spelling) = (Self::xml(ty), self.spelling(ty)?);
        let is_digit = |digit: &[u8], identifier| {
            spelling.as_bytes() == digit && xml.texts.iter().all(|text| text.0 != identifier)
        };
        match () {
            () if !allows_words && !spelling.is_element() => {
                Err(spelling.refuse("<true/> or <false/>"))
            }
            () if spelling.stands_for("true", xml) => Ok(true),
            () if spelling.stands_for("false", xml) || is_digit(b"0", "false") => Ok(false),
            () if is_digit(b"1", "true") => Ok(true),
            () => Err(spelling.refuse("a BOOLEAN")),
        }
    }

    #[inline(never)]
    pub(super) fn read_null(&mut self) -> Result<()> {
        let text = self.characters()?;
        if is_blank(&text) { Ok(()) } else { Err(expected("nothing for a NULL", &text)) }
    }

    /// Reads a number, if it needs no more than looking at its digits.
    #[inline(always)]
    pub(super) fn literal_number(&mut self, ty: Ty) -> Option<i64> {
        let is_plain = self.is_in_content() && Self::xml(ty).texts.is_empty();
        if is_plain { self.reader.literal_number() } else { None }
    }

    /// `text` without white space at its ends, unless a number in it is too long to convert.
    pub(super) fn numerals<'t>(&self, text: &'t str) -> Result<&'t str> {
        self.context.limit_numerals(text.as_bytes()).map(|()| trim(text))
    }

    #[inline(never)]
    pub(super) fn read_integer(&mut self, ty: Ty) -> Result<Integer> {
        let allows_words = self.allows_words(ty);
        let (xml, spelling) = (Self::xml(ty), self.spelling(ty)?);
        let named = ty.names.iter().find(|named| spelling.stands_for(named.0, xml));
        // BASIC-XER has only the number (X.693 8.3.4).
        let is_allowed = if spelling.is_element() { Self::IS_EXTENDED } else { allows_words };
        match (named.filter(|_| is_allowed), &spelling) {
            (Some(named), _) => Ok(named.1.into()),
            (None, Spelling::Text(text)) => spelling::integer(self.numerals(text)?, xml.modified),
            (None, Spelling::Element(_)) => Err(spelling.refuse("an INTEGER")),
        }
    }

    #[inline(never)]
    pub(super) fn read_enumerated(&mut self, ty: Ty, items: &Items) -> Result<Pick> {
        let xml = Self::xml(ty);
        if let Given::Number(number) = self.given {
            self.given = Given::Nothing;
            let index = i64::try_from(number).ok().and_then(|number| items.position_of(number));
            let lacking = || Error::constraint("the enumeration has no item for this component");
            return index.map(Pick::Known).ok_or_else(lacking);
        }
        let (allows_words, spelling) = (self.allows_words(ty), self.spelling(ty)?);
        let index = match &spelling {
            Spelling::Text(text) if xml.use_number => {
                let number = spelling::integer(self.numerals(text)?, xml.modified)?.to_i64();
                number.and_then(|number| items.position_of(number))
            }
            Spelling::Element(_) if xml.use_number => return Err(spelling.refuse("a number")),
            Spelling::Text(_) if !allows_words => return Err(spelling.refuse("an empty element")),
            _ => find_item(&spelling, items, xml),
        };
        let name = spelling.as_bytes();
        match index {
            Some(index) => Ok(Pick::Known(index)),
            None if name.is_empty() => Err(self.reader.unexpected(&"an enumeration item")),
            None => {
                if !items.extensible {
                    let message = format_args!("the enumeration has no item {}", Excerpt(name));
                    self.context.undeclared_item(items, Error::constraint(message))?;
                }
                let by = if xml.use_number { ItemBy::Numeral } else { ItemBy::Name };
                Ok(Pick::Unknown(self.keep_text(&String::from_utf8_lossy(name)).into_item(by)))
            }
        }
    }

    #[inline(never)]
    pub(super) fn read_real(&mut self, ty: Ty) -> Result<Real> {
        let allows_words = self.allows_words(ty);
        match self.spelling(ty)? {
            Spelling::Element(b"PLUS-INFINITY") => Ok(Real::INFINITY),
            Spelling::Element(b"MINUS-INFINITY") => Ok(Real::NEG_INFINITY),
            Spelling::Element(b"NOT-A-NUMBER") => Ok(Real::NAN),
            Spelling::Text(text) => spelling::real(
                self.numerals(&text)?,
                allows_words,
                Self::xml(ty),
                ty.constraints.real,
            ),
            other => Err(other.refuse("a REAL")),
        }
    }

    #[inline(never)]
    pub(super) fn read_bits(&mut self, ty: Ty) -> Result<BitString> {
        let (xml, mut bits) = (Self::xml(ty), BitString::new());
        let find = |spelling: &Spelling<'_>| {
            let named = ty.names.iter().find(|named| spelling.stands_for(named.0, xml));
            named.and_then(|named| usize::try_from(named.1).ok())
        };
        let mut set = |spelling: &Spelling<'_>| {
            let index = find(spelling).ok_or_else(|| spelling.refuse("the name of a bit"))?;
            bits.resize(bits.len().max(index.saturating_add(1)));
            bits.set(index, true);
            Ok::<(), Error>(())
        };
        let allows_words = self.allows_words(ty);
        match self.spelling(ty)? {
            Spelling::Text(text) => {
                let mut words = text.split_ascii_whitespace().map(|it| Spelling::Text(it.into()));
                if !allows_words || words.clone().next().as_ref().and_then(find).is_none() {
                    return spelling::bits(&text);
                }
                words.try_for_each(|word| set(&word))?;
            }
            // X.693 8.3.5.
            first if !Self::IS_EXTENDED => return Err(first.refuse("binary digits")),
            first => {
                set(&first)?;
                while self.reader.peek()? == Next::Start {
                    set(&Spelling::Element(self.empty_element(ty)?))?;
                }
            }
        }
        Ok(bits)
    }

    #[inline(never)]
    pub(super) fn read_octets(&mut self, ty: Ty) -> Result<OctetString> {
        let (xml, text) = (Self::xml(ty), self.characters()?);
        Ok(if xml.base64 { spelling::base64(&text)? } else { spelling::hex(&text, xml.modified)? }
            .into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_text(&mut self, ty: Ty, kind: TextKind) -> Result<Text> {
        let xml = Self::xml(ty);
        if self.is_in_content()
            && !xml.base64
            && let Some((input, length)) = self.reader.literal_text(LONG_TEXT)
        {
            if is_verbatim(kind, xml) {
                return self.context.text(kind, input, length);
            }
            return tidy_text(
                input.get(..length).unwrap_or_default(),
                kind,
                xml.whitespace,
                self.context,
            );
        }
        self.read_long_or_escaped_text(ty, kind)
    }

    #[inline(never)]
    fn read_long_or_escaped_text(&mut self, ty: Ty, kind: TextKind) -> Result<Text> {
        let xml = Self::xml(ty);
        if self.is_in_content() && !xml.base64 {
            if let Some(text) = self.reader.recorded_short_text(LONG_TEXT) {
                return match is_verbatim(kind, xml) {
                    true => self.context.text(kind, text.from, text.length),
                    false => tidy_text(text.octets(), kind, xml.whitespace, self.context),
                };
            }
            let ascii = |octets: &[u8]| Text::from_plain_ascii(kind, octets);
            if is_verbatim(kind, xml)
                && let Some(text) = (self.reader.text_without_markup(ascii))
                    .or_else(|| self.reader.recorded_text(|text| ascii(text.octets())))
            {
                return Ok(text);
            }
            if let Some((input, length)) = self.reader.literal_text(usize::MAX) {
                return tidy_text(
                    input.get(..length).unwrap_or_default(),
                    kind,
                    xml.whitespace,
                    self.context,
                );
            }
        }
        self.read_escaped_text(ty, kind)
    }

    fn read_escaped_text(&mut self, ty: Ty, kind: TextKind) -> Result<Text> {
        let (xml, is_in_content) = (Self::xml(ty), self.is_in_content());
        let mut text = self.characters()?;
        if xml.base64 {
            let octets = spelling::base64(&text)?;
            return self.context.text(kind, &octets, octets.len());
        }
        while is_in_content && let Some(name) = self.reader.next_name()? {
            let code = (0u8..).zip(CONTROL_NAMES).find(|it| it.1.as_bytes() == name.local);
            let (code, _) = code.ok_or_else(|| self.reader.unexpected(&"text"))?;
            self.empty_element(ty)?;
            text.to_mut().push(code.into());
            text.to_mut().push_str(&self.reader.characters()?);
        }
        tidy_text(text.as_bytes(), kind, xml.whitespace, self.context)
    }
}

/// The item that `spelling` stands for. An exact TEXT goes before one that differs in white space.
fn find_item(spelling: &Spelling<'_>, items: &Items, xml: &Xml) -> Option<usize> {
    let changed = match spelling {
        Spelling::Text(text) => xml.texts.iter().find(|it| it.1 == text).or_else(|| {
            // X.694 12.3.1 gives an enumeration WHITESPACE, for the spaces within its texts.
            let tidy = |text| spelling::apply_whitespace(str::as_bytes(text), xml.whitespace);
            let text = tidy(text);
            xml.texts.iter().find(|it| tidy(it.1) == text)
        }),
        Spelling::Element(_) => None,
    };
    match changed {
        Some((identifier, _)) => items.items.iter().position(|item| item.0 == *identifier),
        None => items.items.iter().position(|item| spelling.stands_for(item.0, xml)),
    }
}

/// Whether a value keeps all the white space of its character data.
#[inline(always)]
fn is_verbatim(kind: TextKind, xml: &Xml) -> bool {
    xml.whitespace == Whitespace::Preserve && !is_token(kind)
}

/// Whether white space around a value of `kind` is not part of it.
#[inline(always)]
fn is_token(kind: TextKind) -> bool {
    kind.is_time() || matches!(kind, TextKind::OidIri | TextKind::RelativeOidIri)
}

#[inline(never)]
fn tidy_text(
    utf8: &[u8],
    kind: TextKind,
    whitespace: Whitespace,
    context: &mut Context,
) -> Result<Text> {
    let utf8 = if is_token(kind) { utf8.trim_ascii() } else { utf8 };
    let utf8 = spelling::apply_whitespace(utf8, whitespace);
    context.text(kind, &utf8, utf8.len())
}
