//! Turns one piece of a document after another into items.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::super::Excerpt;
use super::super::characters::{attribute_value, undeclared, with_line_feeds};
use super::super::dtd::{self, Dtd, Inclusion};
use super::super::expand::{self, Consumer, Origin};
use super::super::markup::{self, Kind, Markup};
use super::super::scope::{Scope, Space};
use super::{BLOCK, ExternalId, Item, Name, Sink};
use crate::{Error, ErrorKind, Options, Result};

/// How many bytes a DTD may add for each byte of the document, over its limit.
const EXPANSION_PER_BYTE: usize = 16;

#[derive(Default)]
pub(super) struct Content {
    dtd: Option<Dtd>,
    /// The length of the document type declaration, until it is passed.
    doctype_length: Option<usize>,
    is_standalone: bool,
    scope: Scope<'static>,
    /// The names of the open elements, joined.
    names: String,
    /// For each open element, where its name and its bindings start.
    open: Vec<(usize, usize)>,
    has_root: bool,
    is_in_cdata: bool,
    /// Character data that is not reported yet.
    text: String,
    /// How many more bytes of namespace names may be reported. A sink has to look at each, which
    /// the document spells only once.
    credit: usize,
    /// What each byte of a start tag adds to that.
    credit_per_byte: usize,
}

impl Content {
    pub(super) fn new(
        doctype: Option<(Dtd, usize)>,
        standalone: Option<bool>,
        options: &Options,
    ) -> Self {
        let (dtd, doctype_length) = doctype.unzip();
        Self {
            dtd,
            doctype_length,
            is_standalone: standalone == Some(true),
            credit: options.max_expansion,
            credit_per_byte: options.max_index_expansion,
            ..Self::default()
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.has_root && self.open.is_empty()
    }

    /// Reads the first piece of `rest`, and gives its length. If it is cut off, nothing changes.
    pub(super) fn advance(&mut self, rest: &str, sink: Sink<'_>) -> Result<usize> {
        let length = match rest.as_bytes().first() {
            _ if self.is_in_cdata => self.cdata(rest, 0, sink)?,
            _ if self.open.is_empty() => self.outside(rest, sink)?,
            Some(b'<') if rest.starts_with("<![CDATA[") => {
                self.cdata(rest, "<![CDATA[".len(), sink)?
            }
            _ if is_cut_off(rest) => return Err(markup::incomplete(rest.as_bytes())),
            _ => expand::first_piece(rest, &mut Reporter { content: self, sink })?,
        };
        if let Some(dtd) = &mut self.dtd {
            dtd.refund(length.saturating_mul(EXPANSION_PER_BYTE));
        }
        Ok(length)
    }

    /// Reads a piece before or after the document element, or the start tag of that.
    fn outside(&mut self, rest: &str, sink: Sink<'_>) -> Result<usize> {
        let octets = rest.as_bytes();
        // A carriage return at the end may be half of a line end.
        let known = octets.strip_suffix(b"\r").unwrap_or(octets);
        match (markup::after_space(known, 0), known.first()) {
            (_, None) => return Err(markup::incomplete(octets)),
            (0, Some(b'<')) => {}
            (0, _) => return Err(Error::malformed("there is text outside the document element")),
            (length, _) => return Ok(length),
        }
        if let Some(length) = self.doctype_length.take_if(|_| dtd::is_at(octets, 0)) {
            return sink(Item::Doctype).map(|()| length);
        }
        let markup = Markup::at(octets, 0)?;
        match markup.kind {
            Kind::Start if self.has_root => {
                Err(Error::new(ErrorKind::TrailingData, "a document has one element at its top"))
            }
            Kind::End | Kind::Cdata => Err(markup.ill_formed()),
            _ => self.markup(markup, Origin::Document, sink).map(|()| markup.end()),
        }
    }

    /// Reads as much of a CDATA section as is in `rest` from `start` on.
    fn cdata(&mut self, rest: &str, start: usize, sink: Sink<'_>) -> Result<usize> {
        let inside = rest.get(start..).unwrap_or_default();
        let (text, close) = match inside.split_once("]]>") {
            Some((text, _)) => (text, "]]>"),
            None if inside.len() < BLOCK => return Err(markup::incomplete(rest.as_bytes())),
            None => {
                let text = &inside[..inside.floor_char_boundary(inside.len() - "]]".len())];
                (text.strip_suffix('\r').unwrap_or(text), "")
            }
        };
        markup::check_characters(text, start)?;
        self.flush(sink)?;
        sink(Item::Cdata(&with_line_feeds(text)))?;
        self.is_in_cdata = close.is_empty();
        Ok(start + text.len() + close.len())
    }

    fn reference(&mut self, name: &str, sink: Sink<'_>) -> Result<Option<Inclusion>> {
        let dtd = self.dtd.as_mut().ok_or_else(|| undeclared(name))?;
        let id = match dtd.outline.external_entities.get(name) {
            Some(id) => id.clone(),
            // XML 1.0 4.1: its declaration may be in a part of the DTD that is not read.
            None if !self.is_standalone && dtd.may_hide(name) => ExternalId::default(),
            None if dtd.is_unparsed(name) => {
                let name = Excerpt(name.as_bytes());
                return Err(Error::malformed(format_args!("the entity {name} is unparsed")));
            }
            None => return dtd.enter(name).map(Some),
        };
        dtd.spend([&id.system, &id.public].into_iter().flatten().map(String::len).sum())?;
        self.flush(sink)?;
        sink(Item::Reference(name, &id)).map(|()| None)
    }

    fn flush(&mut self, sink: Sink<'_>) -> Result<()> {
        if !self.text.is_empty() {
            sink(Item::Text(&self.text))?;
            self.text.clear();
        }
        Ok(())
    }

    fn markup(&mut self, markup: Markup<'_>, origin: Origin, sink: Sink<'_>) -> Result<()> {
        self.flush(sink)?;
        let normal = |text| origin.normal(text);
        match markup.kind {
            Kind::Start => {
                let length = if origin == Origin::Entity { 0 } else { markup.text.len() };
                self.credit =
                    self.credit.saturating_add(length.saturating_mul(self.credit_per_byte));
                self.start(markup, sink)
            }
            Kind::End => {
                let expected = self.open.last().and_then(|open| self.names.get(open.0..));
                let (expected, found) = (expected.unwrap_or_default(), markup.end_tag()?);
                if expected != found {
                    let [expected, found] = [expected, found].map(|it| Excerpt(it.as_bytes()));
                    return Err(Error::malformed(format_args!(
                        "expected </{expected}>, found </{found}>"
                    )));
                }
                self.end(sink)
            }
            Kind::Comment => sink(Item::Comment(&normal(markup.comment()?))),
            Kind::Instruction => {
                let (target, content) = markup.instruction()?;
                sink(Item::Instruction(target, &normal(content)))
            }
            Kind::Cdata => sink(Item::Cdata(&normal(markup.content()?))),
            Kind::Declaration => Err(markup.ill_formed()),
        }
    }

    fn start(&mut self, markup: Markup<'_>, sink: Sink<'_>) -> Result<()> {
        let expanded = self.dtd.as_mut().map(|dtd| expand::attributes(markup, dtd)).transpose()?;
        let mut written = Vec::new();
        let tag = markup.start_tag(|prefix, local, raw, offset| {
            if expanded.is_none() {
                written.push((prefix, local, attribute_value(raw).map_err(|it| it.at(offset))?));
            }
            Ok(())
        })?;
        for (name, value) in expanded.iter().flat_map(|(_, attributes)| attributes) {
            let (prefix, local) = name.split_once(':').unwrap_or(("", name));
            written.push((prefix, local, Cow::Borrowed(value)));
        }

        let first = self.scope.bindings.len();
        let mut declarations = Vec::new();
        for (prefix, local, uri) in
            written.extract_if(.., |it| matches!(it, ("", "xmlns", _) | ("xmlns", ..)))
        {
            let prefix = if prefix.is_empty() { "" } else { local };
            self.scope.declare(
                Cow::Owned(prefix.into()),
                Cow::Owned(uri.as_ref().into()),
                first,
            )?;
            declarations.push((prefix, uri));
        }
        let name = |prefix, local, space| Name {
            prefix,
            namespace: self.scope.uri(space).unwrap_or_default(),
            local,
        };
        let mut attributes = Vec::with_capacity(written.len());
        for (prefix, local, value) in &written {
            let space = if prefix.is_empty() {
                Space::None
            } else {
                self.scope.require(prefix.as_bytes())?
            };
            attributes.push((name(*prefix, *local, space), value.as_ref()));
        }
        let name = name(tag.prefix, tag.local, self.scope.require(tag.prefix.as_bytes())?);
        let credit = (attributes.iter().map(|attribute| attribute.0).chain([name]))
            .try_fold(self.credit, |left, name| left.checked_sub(name.namespace.len()));
        self.credit = credit.ok_or_else(|| {
            let what = "the text that namespace prefixes stand for, per byte read,";
            Error::limit(what, "max_index_expansion", self.credit_per_byte)
        })?;
        sink(Item::Start { name, declarations: &declarations, attributes: &attributes })?;

        self.has_root = true;
        self.open.push((self.names.len(), first));
        self.names.push_str(tag.name);
        if tag.is_empty { self.end(sink) } else { Ok(()) }
    }

    fn end(&mut self, sink: Sink<'_>) -> Result<()> {
        let Some((start, first_binding)) = self.open.pop() else { return Ok(()) };
        let name = self.names.get(start..).unwrap_or_default();
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let namespace = self.scope.uri(self.scope.require(prefix.as_bytes())?).unwrap_or_default();
        sink(Item::End(Name { prefix, namespace, local }))?;
        self.names.truncate(start);
        self.scope.truncate(first_binding);
        Ok(())
    }
}

/// Reports expanded content to a sink.
struct Reporter<'r> {
    content: &'r mut Content,
    sink: Sink<'r>,
}

impl Consumer for Reporter<'_> {
    fn depth(&self) -> usize {
        self.content.open.len()
    }

    fn text(&mut self, text: &str) -> Result<()> {
        self.content.text.push_str(text);
        if self.content.text.len() >= BLOCK { self.content.flush(self.sink) } else { Ok(()) }
    }

    fn markup(&mut self, markup: Markup<'_>, origin: Origin) -> Result<()> {
        self.content.markup(markup, origin, self.sink)
    }

    fn enter(&mut self, name: &str) -> Result<Option<Inclusion>> {
        self.content.reference(name, self.sink)
    }

    fn leave(&mut self, inclusion: &Inclusion) {
        self.content.dtd.iter_mut().for_each(|dtd| dtd.leave(inclusion));
    }
}

/// Whether what follows `rest` could change its first piece of character data.
fn is_cut_off(rest: &str) -> bool {
    match rest.as_bytes() {
        [] | b"\r" | b"]" | b"]]" => true,
        [b'&', name @ ..] => !name.iter().any(|octet| b";<& \t\r\n".contains(octet)),
        _ => false,
    }
}
