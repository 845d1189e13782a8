//! XML text as a header and events.

use alloc::string::String;
use std::io::Read;

use crate::fi::document::{Event, ExternalId, Header, Name, Notation, UnparsedEntity};
use crate::xml::read::stream::{self, Item, Outline, Prolog, Stream};
use crate::{Error, Options, Result};

/// The events of a document whose header has been read.
pub(super) struct Events<'s> {
    stream: Stream<'s>,
    outline: Outline,
}

/// The header leaves out what goes without saying, and the encoding, which the text no longer has.
pub(super) fn open<'s>(xml: &'s mut dyn Read, options: &Options) -> Result<(Header, Events<'s>)> {
    let (stream, Prolog { version, standalone, outline }) = Stream::open(xml, options)?;
    let mut header =
        Header { standalone, version: version.filter(|it| it != "1.0"), ..Header::default() };
    for (name, id) in &outline.notations {
        let (system, public) = owned(identifiers(id)?);
        header.notations.push(Notation { name: name.clone(), system, public });
    }
    for (name, id, notation) in &outline.unparsed_entities {
        let (name, (system, public)) = (name.clone(), owned(identifiers(id)?));
        let entity = UnparsedEntity { name, system, public, notation: notation.clone() };
        header.unparsed_entities.push(entity);
    }
    Ok((header, Events { stream, outline }))
}

impl Events<'_> {
    pub(super) fn read(self, sink: &mut dyn FnMut(Event<'_>) -> Result<()>) -> Result<()> {
        let Self { stream, outline } = self;
        stream.read(&mut |item| {
            // An offset from the sink is not one in the XML.
            report(item, &outline, sink).map_err(|error| error.relocated(None))
        })
    }
}

fn report(
    item: Item<'_>,
    outline: &Outline,
    sink: &mut dyn FnMut(Event<'_>) -> Result<()>,
) -> Result<()> {
    match item {
        Item::Doctype => {
            sink(Event::StartDoctype(identifiers(&outline.id)?))?;
            for (target, content) in &outline.instructions {
                sink(Event::Instruction { target, content })?;
            }
            sink(Event::EndDoctype)
        }
        Item::Start { name, declarations, attributes } => {
            for (prefix, uri) in declarations {
                sink(Event::Namespace { prefix, uri })?;
            }
            sink(Event::Start(qualified(name)))?;
            (attributes.iter()).try_for_each(|&(name, value)| {
                sink(Event::Attribute { name: qualified(name), value })
            })
        }
        Item::End(name) => sink(Event::End(qualified(name))),
        Item::Text(text) => sink(Event::Text(text)),
        Item::Cdata(text) => sink(Event::Cdata(text)),
        Item::Comment(text) => sink(Event::Comment(text)),
        Item::Instruction(target, content) => sink(Event::Instruction { target, content }),
        Item::Reference(name, id) => sink(Event::EntityReference { name, id: identifiers(id)? }),
    }
}

fn qualified(name: stream::Name<'_>) -> Name<'_> {
    Name::new(name.prefix, name.namespace, name.local)
}

fn identifiers(id: &stream::ExternalId) -> Result<ExternalId<'_>> {
    match [id.system.as_deref(), id.public.as_deref()] {
        [Some(""), _] | [_, Some("")] => {
            Err(Error::inexpressible("Fast Infoset has no empty system or public identifier"))
        }
        [system, public] => {
            Ok(ExternalId { system: system.unwrap_or(""), public: public.unwrap_or("") })
        }
    }
}

fn owned(id: ExternalId<'_>) -> (String, String) {
    (id.system.into(), id.public.into())
}
