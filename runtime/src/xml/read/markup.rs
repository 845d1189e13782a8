//! Finds where a piece of markup ends, and has the tokenizer take it apart.
//!
//! The tokenizer gets one whole piece at a time. So input that is cut off is told apart from input
//! that is wrong, and nothing after the document is looked at.

use memchr::memmem;
use xmlparser::{ElementEnd, Token, Tokenizer, XmlCharExt};

use super::characters::is_space;
use super::fault::{self, Fault};
use crate::{Error, ErrorKind, Result};

/// The kinds of markup.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Start,
    End,
    Comment,
    Instruction,
    Cdata,
    /// A declaration in a DTD, or the head of a DOCTYPE up to its `[`.
    Declaration,
}

/// One piece of markup.
#[derive(Clone, Copy)]
pub(super) struct Markup<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) start: usize,
}

/// A start tag or empty-element tag, less its attributes.
pub(super) struct StartTag<'a> {
    pub(super) name: &'a str,
    pub(super) prefix: &'a str,
    pub(super) local: &'a str,
    pub(super) is_empty: bool,
}

const DELIMITED: [(Kind, &str, &str); 3] = [
    (Kind::Comment, "<!--", "-->"),
    (Kind::Instruction, "<?", "?>"),
    (Kind::Cdata, "<![CDATA[", "]]>"),
];

impl<'a> Markup<'a> {
    /// The markup whose `<` is at `start`.
    pub(super) fn at(input: &'a [u8], start: usize) -> Result<Self> {
        let rest = input.get(start..).unwrap_or_default();
        let delimited = DELIMITED.iter().find(|(_, open, _)| rest.starts_with(open.as_bytes()));
        let (kind, length) = match (delimited, rest) {
            (Some((kind, open, close)), _) => {
                let inside = memmem::find(&rest[open.len()..], close.as_bytes());
                (*kind, inside.map(|inside| open.len() + inside + close.len()))
            }
            _ if DELIMITED.iter().any(|(_, open, _)| open.as_bytes().starts_with(rest)) => {
                return Err(incomplete(input));
            }
            (None, [_, b'!', ..]) => (Kind::Declaration, tag_length(rest)),
            (None, [_, b'/', ..]) => (Kind::End, tag_length(rest)),
            (None, _) => (Kind::Start, tag_length(rest)),
        };
        let text = length.and_then(|length| rest.get(..length)).ok_or_else(|| incomplete(input))?;
        Ok(Self { kind, text: utf8(text, start)?, start })
    }

    pub(super) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    fn tokens(&self) -> Tokenizer<'a> {
        Tokenizer::from_fragment(self.text, 0..self.text.len())
    }

    #[cold]
    pub(super) fn ill_formed(&self) -> Error {
        if let Err(error) = check_characters(self.text, self.start) {
            return error;
        }
        let what = match self.kind {
            Kind::Start => "start tag",
            Kind::End => "end tag",
            Kind::Comment => "comment",
            Kind::Instruction => "processing instruction",
            Kind::Cdata => "CDATA section",
            Kind::Declaration => "declaration",
        };
        match fault::find(self.kind, self.text) {
            Some(Fault { offset, reason }) => {
                Error::malformed(format_args!("this {what} is not well-formed: {reason}"))
                    .at(self.start + offset)
            }
            None => Error::malformed(format_args!("this {what} is not well-formed XML here"))
                .at(self.start),
        }
    }

    /// Checks a comment, processing instruction or CDATA section, and gives its character data.
    pub(super) fn content(&self) -> Result<&'a str> {
        match self.tokens().next() {
            Some(Ok(Token::Comment { .. })) => Ok(""),
            Some(Ok(Token::Cdata { text, .. })) => Ok(text.as_str()),
            Some(Ok(Token::ProcessingInstruction { target, content, .. }))
                if is_ncname(&target)
                    && !target.eq_ignore_ascii_case("xml")
                    && content.is_none_or(|content| content.start() > target.end()) =>
            {
                Ok("")
            }
            _ => Err(self.ill_formed()),
        }
    }

    /// The text of a comment.
    #[cfg(feature = "fi")]
    pub(super) fn comment(&self) -> Result<&'a str> {
        self.content().map(|_| self.inside("<!--", "-->"))
    }

    /// The target and content of a processing instruction.
    pub(super) fn instruction(&self) -> Result<(&'a str, &'a str)> {
        let inside = self.content().map(|_| self.inside("<?", "?>"))?;
        let (target, content) = inside.split_once([' ', '\t', '\r', '\n']).unwrap_or((inside, ""));
        Ok((target, content.trim_ascii_start()))
    }

    fn inside(&self, open: &str, close: &str) -> &'a str {
        self.text.strip_prefix(open).and_then(|text| text.strip_suffix(close)).unwrap_or_default()
    }

    /// Takes a start tag apart. `attribute` gets each prefix, local name, raw value and offset.
    pub(super) fn start_tag(
        &self,
        mut attribute: impl FnMut(&'a str, &'a str, &'a str, usize) -> Result<()>,
    ) -> Result<StartTag<'a>> {
        let mut tokens = self.tokens();
        let Some(Ok(Token::ElementStart { prefix, local, span })) = tokens.next() else {
            return Err(self.ill_formed());
        };
        let name = span.as_str().strip_prefix('<').filter(|name| !name.starts_with(':'));
        let name = name.ok_or_else(|| self.ill_formed())?;
        loop {
            match tokens.next() {
                Some(Ok(Token::Attribute { prefix, local, value, span }))
                    if !span.starts_with(':') =>
                {
                    let offset = self.start + span.start();
                    attribute(prefix.as_str(), local.as_str(), value.as_str(), offset)?;
                }
                Some(Ok(Token::ElementEnd { end, .. })) => {
                    let (prefix, local) = (prefix.as_str(), local.as_str());
                    return Ok(StartTag {
                        name,
                        prefix,
                        local,
                        is_empty: end == ElementEnd::Empty,
                    });
                }
                _ => return Err(self.ill_formed()),
            }
        }
    }

    /// The name in an end tag, as it is written.
    pub(super) fn end_tag(&self) -> Result<&'a str> {
        match self.tokens().next() {
            Some(Ok(Token::ElementEnd { end: ElementEnd::Close(_, local), .. })) => {
                self.text.get("</".len()..local.end()).ok_or_else(|| self.ill_formed())
            }
            _ => Err(self.ill_formed()),
        }
    }
}

/// The length up to the first `>` outside quotes, or up to what a tag cannot go on after.
fn tag_length(tag: &[u8]) -> Option<usize> {
    let is_declaration = tag.starts_with(b"<!");
    let mut at = 1;
    loop {
        at += tag.get(at..)?.iter().position(|octet| b"<>[\"'".contains(octet))?;
        let quote @ (b'"' | b'\'') = *tag.get(at)? else { return Some(at + 1) };
        let stop = if is_declaration { quote } else { b'<' };
        at += 1 + memchr::memchr2(quote, stop, tag.get(at + 1..)?)?;
        if tag.get(at) != Some(&quote) {
            return Some(at + 1);
        }
        at += 1;
    }
}

/// The offset after the white space at `start`.
#[inline]
pub(super) fn after_space(input: &[u8], start: usize) -> usize {
    start + input.iter().skip(start).take_while(|&&octet| is_space(octet)).count()
}

/// `octets`, which are at `start`, as text.
#[inline]
pub(super) fn utf8(octets: &[u8], start: usize) -> Result<&str> {
    str::from_utf8(octets)
        .map_err(|error| Error::malformed("the text is not UTF-8").at(start + error.valid_up_to()))
}

/// Fails if `text`, which is at `start`, has a character that XML lacks.
pub(super) fn check_characters(text: &str, start: usize) -> Result<()> {
    match text.char_indices().find(|(_, character)| !character.is_xml_char()) {
        Some((at, character)) => Err(forbidden(character.into()).at(start + at)),
        None => Ok(()),
    }
}

#[cold]
pub(super) fn forbidden(code: u32) -> Error {
    Error::malformed(format_args!("XML does not allow the character U+{code:04X}"))
}

#[cold]
pub(super) fn incomplete(input: &[u8]) -> Error {
    Error::new(ErrorKind::Incomplete, "the XML document is not finished").at(input.len())
}

/// Whether `name` is a name without a colon.
pub(crate) fn is_ncname(name: &str) -> bool {
    super::is_ascii_ncname(name.as_bytes())
        || name.starts_with(|first: char| first.is_xml_name_start())
            && name.chars().all(|it| it != ':' && it != '\u{80}' && it.is_xml_name())
}
