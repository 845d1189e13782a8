//! Events as XML text. The reader has checked their order, names, prefixes and characters.

use alloc::string::{String, ToString};
use std::io::Write;

use super::doctype::Doctype;
use super::spelling::Spelling;
use crate::fi::document::{Event, Header, Name, XmlVersion};
use crate::{Error, Options, Result};

/// How much is written at a time.
const BLOCK: usize = 1 << 16;

pub(super) struct Printer<'w> {
    output: &'w mut dyn Write,
    spelling: Spelling,
    xml: String,
    /// Where in `xml` the DOCTYPE belongs, while it is not written.
    place: Option<usize>,
    doctype: Doctype,
    is_in_doctype: bool,
    root: Option<String>,
    /// The namespace declarations of the next element.
    declarations: String,
    is_in_tag: bool,
    depth: usize,
}

impl<'w> Printer<'w> {
    pub(super) fn new(
        output: &'w mut dyn Write,
        header: &Header,
        options: &Options,
    ) -> Result<Self> {
        let declared = header.declaration.unwrap_or_default();
        let usual = if declared.version == Some(XmlVersion::V1_1) { "1.1" } else { "1.0" };
        let version = header.version.as_deref().unwrap_or(usual);
        let standalone = header.standalone.or(declared.standalone);
        let spelling = Spelling { is_1_1: version == "1.1" };
        let mut xml = String::from("<?xml version");
        spelling.value(&mut xml, version);
        xml.push_str(match standalone {
            None => " encoding=\"UTF-8\"?>\n",
            Some(true) => " encoding=\"UTF-8\" standalone=\"yes\"?>\n",
            Some(false) => " encoding=\"UTF-8\" standalone=\"no\"?>\n",
        });
        Ok(Self {
            output,
            spelling,
            xml,
            place: None,
            doctype: Doctype::new(
                header,
                standalone == Some(true),
                spelling,
                options.max_expansion,
            )?,
            is_in_doctype: false,
            root: None,
            declarations: String::new(),
            is_in_tag: false,
            depth: 0,
        })
    }

    pub(super) fn event(&mut self, event: Event<'_>) -> Result<()> {
        let (spelling, was_in_tag) = (self.spelling, self.is_in_tag);
        self.is_in_tag = matches!(event, Event::Start(_) | Event::Attribute { .. });
        if was_in_tag && !matches!(event, Event::Attribute { .. } | Event::End(_)) {
            self.xml.push('>');
        }
        match event {
            Event::Namespace { prefix, uri } => {
                self.declarations.extend([
                    " xmlns",
                    if prefix.is_empty() { "" } else { ":" },
                    prefix,
                ]);
                spelling.value(&mut self.declarations, uri);
            }
            Event::Start(name) => self.start(name),
            Event::Attribute { name, value } => {
                self.name(" ", name, "");
                spelling.value(&mut self.xml, value);
            }
            Event::End(_) if was_in_tag => self.xml.push_str("/>"),
            Event::End(name) => self.name("</", name, ">"),
            Event::Text(text) => spelling.text(&mut self.xml, text),
            Event::Cdata(text) => spelling.cdata(&mut self.xml, text),
            Event::Comment(text) => spelling.comment(&mut self.xml, text)?,
            Event::Instruction { target, content } => {
                let out = if self.is_in_doctype { &mut self.doctype.subset } else { &mut self.xml };
                spelling.instruction(out, target, content)?;
            }
            Event::EntityReference { name, id } => {
                self.doctype.declare(name, id)?;
                self.xml.extend(["&", name, ";"]);
            }
            Event::StartDoctype(id) => {
                self.doctype.id = Some(self.doctype.spell(id)?);
                (self.place, self.is_in_doctype) = (Some(self.xml.len()), true);
            }
            Event::EndDoctype => self.is_in_doctype = false,
        }
        self.depth = self.depth.saturating_sub(usize::from(matches!(event, Event::End(_))));
        let ends_line =
            matches!(event, Event::End(_) | Event::Comment(_) | Event::Instruction { .. });
        if ends_line && self.depth == 0 && !self.is_in_doctype {
            self.xml.push('\n');
        }
        self.drain()
    }

    fn start(&mut self, name: Name<'_>) {
        if self.root.is_none() {
            self.root = Some(name.to_string());
            self.place.get_or_insert(self.xml.len());
        }
        self.name("<", name, "");
        self.xml.push_str(&self.declarations);
        self.declarations.clear();
        self.depth += 1;
    }

    fn name(&mut self, before: &str, name: Name<'_>, after: &str) {
        let colon = if name.prefix.is_empty() { "" } else { ":" };
        self.xml.extend([before, name.prefix, colon, name.local, after]);
    }

    /// Writes what has gathered, if that is enough and may go.
    fn drain(&mut self) -> Result<()> {
        let hold = self.doctype.hold;
        let is_held = self.place.is_some() && self.doctype.id.is_some();
        if self.xml.len() + self.doctype.subset.len() <= if is_held { hold } else { BLOCK } {
            return Ok(());
        }
        if is_held && self.root.is_none() {
            let what = "the length of the DTD and what is between it and the root element";
            return Err(Error::limit(what, "max_expansion", hold));
        }
        self.write()
    }

    fn write(&mut self) -> Result<()> {
        if let (Some(place), Some(root)) = (self.place.take(), &self.root) {
            self.xml.insert_str(place, &self.doctype.write(root));
        }
        self.output.write_all(self.xml.as_bytes()).map_err(Error::io)?;
        self.xml.clear();
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.write()?;
        self.output.flush().map_err(Error::io)
    }
}
