//! Character data and attribute values: references, line ends and normalisation
//! (XML 1.0 2.4, 2.11, 3.3.3, 4.1).

use alloc::borrow::Cow;
use alloc::string::String;

use xmlparser::XmlCharExt;

use super::Excerpt;
use super::markup::{self, Kind, Markup, is_ncname};
use super::plain::plain_length;
use crate::{Error, Result};

/// Whether `octet` is white space in XML.
#[inline(always)]
pub(crate) const fn is_space(octet: u8) -> bool {
    matches!(octet, b' ' | b'\t' | b'\n' | b'\r')
}

/// Whether `text` is only white space.
pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(is_space)
}

/// `text` without white space around it.
pub(crate) fn trim(text: &str) -> &str {
    // The one ASCII space that XML lacks, form feed, is no character of it at all.
    text.trim_ascii()
}

/// A part of some text.
pub(super) enum Piece<'a> {
    /// Characters that stand for themselves.
    Plain(&'a str),
    /// A carriage return, with the line feed after it if there is one.
    LineEnd(&'a str),
    /// A character reference.
    Numbered(char),
    /// A reference to an entity with this name.
    Entity(&'a str),
}

impl<'a> Piece<'a> {
    /// Takes the first piece from `text`.
    pub(super) fn take(text: &mut &'a str) -> Result<Option<Self>> {
        let Some(first) = text.chars().next() else { return Ok(None) };
        let length = match first {
            '&' => return Self::take_reference(text).map(Some),
            '\r' if text.starts_with("\r\n") => 2,
            _ if !first.is_xml_char() => return Err(markup::forbidden(first.into())),
            _ => plain_length(text.as_bytes(), usize::MAX).max(first.len_utf8()),
        };
        let (piece, rest) = text.split_at_checked(length).unwrap_or((text, ""));
        *text = rest;
        Ok(Some(if first == '\r' { Self::LineEnd(piece) } else { Self::Plain(piece) }))
    }

    fn take_reference(text: &mut &'a str) -> Result<Self> {
        let stray =
            || Error::malformed("this & starts no reference; write &amp; for the character");
        let (name, rest) = text[1..].split_once(';').ok_or_else(stray)?;
        let (digits, radix) = match name.strip_prefix('#') {
            Some(number) => number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16)),
            None if is_ncname(name) => {
                *text = rest;
                return Ok(Self::Entity(name));
            }
            None => return Err(stray()),
        };
        let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'));
        let code = code.ok_or_else(stray)?;
        let character = char::from_u32(code).filter(XmlCharExt::is_xml_char);
        let character = character.ok_or_else(|| markup::forbidden(code))?;
        *text = rest;
        Ok(Self::Numbered(character))
    }
}

/// The character that a predefined entity stands for.
pub(crate) fn predefined(name: &str) -> Option<char> {
    Some(match name {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "apos" => '\'',
        "quot" => '"',
        _ => return None,
    })
}

#[cold]
pub(super) fn undeclared(name: &str) -> Error {
    let name = Excerpt(name.as_bytes());
    Error::malformed(format_args!("the entity {name} is not declared in the document"))
}

/// Fails at the start of `]]>`.
pub(super) fn refuse_cdata_end(text: &str) -> Result<()> {
    match text.starts_with("]]>") {
        true => Err(Error::malformed("]]> is not allowed in text; write ]]&gt;")),
        false => Ok(()),
    }
}

/// Reads character data from `start` up to a tag, and gives the offset of that.
pub(super) fn read(
    input: &[u8],
    mut start: usize,
    keeps_returns: bool,
) -> Result<(Cow<'_, str>, usize)> {
    let mut data = Cow::Borrowed("");
    loop {
        let rest = input.get(start..).unwrap_or_default();
        let length = memchr::memchr(b'<', rest).ok_or_else(|| markup::incomplete(input))?;
        let mut text = markup::utf8(&rest[..length], start)?;
        start += length;
        while !text.is_empty() {
            let offset = start - text.len();
            append_piece(&mut data, &mut text, keeps_returns).map_err(|error| error.at(offset))?;
        }
        match input.get(start + 1) {
            Some(b'!' | b'?') => {}
            Some(_) => return Ok((data, start)),
            None => return Err(markup::incomplete(input)),
        }
        let markup = Markup::at(input, start)?;
        match markup.content()? {
            text if markup.kind == Kind::Cdata && text.contains('\r') => {
                data.to_mut().push_str(&with_line_feeds(text));
            }
            text => append(&mut data, text),
        }
        start = markup.end();
    }
}

/// `text` with each line end as one line feed.
pub(crate) fn with_line_feeds(text: &str) -> Cow<'_, str> {
    match text.contains('\r') {
        true => Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")),
        false => Cow::Borrowed(text),
    }
}

fn append<'a>(data: &mut Cow<'a, str>, text: &'a str) {
    if data.is_empty() {
        *data = Cow::Borrowed(text);
    } else if !text.is_empty() {
        data.to_mut().push_str(text);
    }
}

fn append_piece<'a>(
    data: &mut Cow<'a, str>,
    text: &mut &'a str,
    keeps_returns: bool,
) -> Result<()> {
    refuse_cdata_end(text)?;
    let character = match Piece::take(text)? {
        None => return Ok(()),
        Some(Piece::LineEnd(_)) if !keeps_returns => '\n',
        Some(Piece::Plain(plain) | Piece::LineEnd(plain)) => {
            append(data, plain);
            return Ok(());
        }
        Some(Piece::Numbered(character)) => character,
        Some(Piece::Entity(name)) => predefined(name).ok_or_else(|| undeclared(name))?,
    };
    data.to_mut().reserve(text.len() + character.len_utf8());
    data.to_mut().push(character);
    Ok(())
}

/// The normalised value of an attribute that is written as `raw`.
pub(super) fn attribute_value(mut raw: &str) -> Result<Cow<'_, str>> {
    if !raw.bytes().any(|octet| octet < b' ' || octet == b'&') {
        return Ok(Cow::Borrowed(raw));
    }
    let mut value = String::with_capacity(raw.len());
    while let Some(piece) = Piece::take(&mut raw)? {
        if let Some(name) = normalise(&mut value, &piece) {
            return Err(undeclared(name));
        }
    }
    Ok(Cow::Owned(value))
}

/// Adds `piece` to an attribute's value, or else gives the name of the entity to add.
pub(super) fn normalise<'a>(value: &mut String, piece: &Piece<'a>) -> Option<&'a str> {
    match *piece {
        Piece::Plain(text) => value.extend(text.chars().map(|it| it.max(' '))),
        Piece::LineEnd(_) => value.push(' '),
        Piece::Numbered(character) => value.push(character),
        Piece::Entity(name) => match predefined(name) {
            Some(character) => value.push(character),
            None => return Some(name),
        },
    }
    None
}

/// Appends `="value"`, written so that it reads back as `value`.
pub(crate) fn escape_attribute(out: &mut String, value: &str) {
    out.push_str("=\"");
    for character in value.chars() {
        match character {
            '"' => out.push_str("&quot;"),
            '\t' => out.push_str("&#9;"),
            '\n' => out.push_str("&#10;"),
            '>' => out.push('>'),
            _ => escape(out, character),
        }
    }
    out.push('"');
}

/// Appends `character`, written so that it reads back as itself in character data.
pub(super) fn escape(out: &mut String, character: char) {
    match character {
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '&' => out.push_str("&amp;"),
        '\r' => out.push_str("&#13;"),
        _ => out.push(character),
    }
}
