//! An element in XML text as its items, with the prefixes, comments and processing instructions
//! that the reader otherwise hides.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use xmlparser::{Token, Tokenizer};

use super::characters::{append_piece, with_line_feeds};
use super::{Next, Path, Reader, markup};
use crate::{Options, Result};

/// A name. An empty prefix or namespace name is none.
#[derive(Clone, Copy)]
pub(crate) struct Qualified<'a> {
    pub(crate) prefix: &'a str,
    pub(crate) uri: &'a str,
    pub(crate) local: &'a str,
}

/// One step through an element.
pub(crate) enum Item<'a> {
    Start(Qualified<'a>),
    /// A prefix and a namespace name, for the element just started.
    Declaration(&'a str, &'a str),
    Attribute(Qualified<'a>, &'a str),
    Characters(&'a str),
    Comment(&'a str),
    /// A target and its content.
    Instruction(&'a str, &'a str),
    End,
}

/// Shows `visit` the items of the element that `xml` starts with.
pub(crate) fn read_items(
    xml: &str,
    options: &Options,
    visit: &mut dyn FnMut(Item<'_>),
) -> Result<()> {
    let mut reader = Reader::new(xml.as_bytes(), 0, options, Path::Literal);
    let mut open = Vec::new();
    loop {
        if reader.peek()? == Next::Start {
            let first_binding = reader.scope.bindings.len();
            let name = markup::utf8(reader.tag.name, reader.tag.start)?;
            let (prefix, local) = name.split_once(':').unwrap_or(("", name));
            let uri = reader.uri(reader.tag.space).unwrap_or_default();
            visit(Item::Start(Qualified { prefix, uri, local }));
            open.push(reader.enter()?);
            for binding in reader.scope.bindings.iter().skip(first_binding) {
                visit(Item::Declaration(&binding.prefix, &binding.uri));
            }
            for attribute in reader.attributes() {
                let uri = reader.uri(attribute.space).unwrap_or_default();
                let name = Qualified { prefix: attribute.prefix, uri, local: attribute.local };
                visit(Item::Attribute(name, &attribute.value));
            }
        } else if let Some(element) = open.pop() {
            reader.close(element)?;
            visit(Item::End);
        }
        if open.is_empty() {
            return Ok(());
        }
        let start = reader.offset();
        reader.characters()?;
        between_tags(xml.get(start..reader.offset()).unwrap_or_default(), visit)?;
    }
}

/// `written` has been checked.
fn between_tags(written: &str, visit: &mut dyn FnMut(Item<'_>)) -> Result<()> {
    for token in Tokenizer::from_fragment(written, 0..written.len()).flatten() {
        match token {
            Token::Text { text } => {
                let (mut data, mut text) = (Cow::Borrowed(""), text.as_str());
                while !text.is_empty() {
                    append_piece(&mut data, &mut text)?;
                }
                visit(Item::Characters(&data));
            }
            Token::Cdata { text, .. } => visit(Item::Characters(&with_line_feeds(&text))),
            Token::Comment { text, .. } => visit(Item::Comment(&with_line_feeds(&text))),
            Token::ProcessingInstruction { target, content, .. } => {
                let content = content.map_or("", |content| content.as_str());
                visit(Item::Instruction(&target, &with_line_feeds(content)));
            }
            _ => {}
        }
    }
    Ok(())
}
