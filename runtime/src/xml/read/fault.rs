//! Says what is wrong with markup that the tokenizer has refused, and where.

use alloc::format;
use alloc::string::String;
use core::fmt::Display;

use xmlparser::XmlCharExt;

use super::Excerpt;
use super::markup::{Kind, is_ncname};

/// The first fault in some markup.
pub(super) struct Fault {
    /// From the start of the markup.
    pub(super) offset: usize,
    pub(super) reason: String,
}

/// The first fault in `text`. There is none if only its place in the document is wrong.
pub(super) fn find(kind: Kind, text: &str) -> Option<Fault> {
    let mut cursor = Cursor { length: text.len(), rest: text };
    match kind {
        Kind::Start => cursor.start_tag(),
        Kind::End => cursor.end_tag(),
        Kind::Comment => cursor.comment(),
        Kind::Instruction => cursor.instruction(),
        Kind::Cdata | Kind::Declaration => Ok(()),
    }
    .err()
}

struct Cursor<'a> {
    length: usize,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn start_tag(&mut self) -> Result<(), Fault> {
        self.take("<");
        self.name("the name of an element (write &lt; for the character <)")?;
        loop {
            let is_spaced = self.space();
            if self.take("/") || self.rest.starts_with('>') {
                return self.require(">", "> after /");
            }
            if !is_spaced {
                return Err(self.expected("white space, > or />"));
            }
            self.attribute()?;
        }
    }

    fn attribute(&mut self) -> Result<(), Fault> {
        let name = Excerpt(self.name("an attribute, > or />")?.as_bytes());
        self.space();
        self.require("=", format_args!("= after the attribute {name}"))?;
        self.space();
        let quote = ["\"", "'"].into_iter().find(|quote| self.take(quote));
        let quote =
            quote.ok_or_else(|| self.expected(format_args!("the value of {name} in quotes")))?;
        self.take_while(|it| it != '<' && !quote.starts_with(it));
        self.require(quote, format_args!("{quote} to end the value of {name} (write &lt; for <)"))
    }

    fn end_tag(&mut self) -> Result<(), Fault> {
        self.take("</");
        self.name("the name of an element")?;
        self.space();
        self.require(">", "> after the name")
    }

    fn comment(&mut self) -> Result<(), Fault> {
        self.take("<!--");
        self.rest = self.rest.find("--").map_or("", |at| &self.rest[at..]);
        if self.take("-->") { Ok(()) } else { Err(self.fault("only its end may have --".into())) }
    }

    fn instruction(&mut self) -> Result<(), Fault> {
        self.take("<?");
        let reserved =
            self.fault("the target xml is for the declaration that starts a document".into());
        if self.name("a target")?.eq_ignore_ascii_case("xml") {
            return Err(reserved);
        }
        if self.space() { Ok(()) } else { self.require("?>", "white space or ?>") }
    }

    /// Takes a qualified name, which is `what` is expected.
    fn name(&mut self, what: &str) -> Result<&'a str, Fault> {
        if !self.rest.starts_with(|first: char| first.is_xml_name_start()) {
            return Err(self.expected(what));
        }
        let offset = self.offset();
        let name = self.take_while(|it| it.is_xml_name());
        if name.splitn(2, ':').all(is_ncname) {
            return Ok(name);
        }
        let name = Excerpt(name.as_bytes());
        Err(Fault { offset, reason: format!("{name} is neither a name nor prefix:name") })
    }

    fn space(&mut self) -> bool {
        !self.take_while(|it| it.is_ascii_whitespace()).is_empty()
    }

    fn take(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|it| !is_wanted(it)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn require(&mut self, text: &str, what: impl Display) -> Result<(), Fault> {
        if self.take(text) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: impl Display) -> Fault {
        self.fault(match self.rest.chars().next() {
            Some(found) => format!("expected {what}, found {found:?}"),
            None => format!("expected {what}"),
        })
    }

    fn fault(&self, reason: String) -> Fault {
        Fault { offset: self.offset(), reason }
    }

    fn offset(&self) -> usize {
        self.length - self.rest.len()
    }
}
