//! From indexes to the strings of an event.

use super::parser::Parser;
use super::strings::Value;
use crate::fi::document::surrogate::Surrogate;
use crate::fi::document::tables::Table;
use crate::fi::document::{Event, ExternalId};

/// An event that borrows nothing yet.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Namespace(u32, u32),
    Start(Surrogate),
    Attribute(Surrogate, Value),
    End(Surrogate),
    Text(Value),
    Cdata,
    Comment(Value),
    Instruction(u32, Value),
    EntityReference(u32, [u32; 2]),
    StartDoctype([u32; 2]),
    EndDoctype,
    Finished,
}

impl<S> Parser<'_, S> {
    pub(super) fn event(&self, item: Item) -> Option<Event<'_>> {
        let text = |table, index| self.tables.text(table, index);
        let id = |[system, public]: [u32; 2]| ExternalId {
            system: text(Table::OtherUri, system),
            public: text(Table::OtherUri, public),
        };
        Some(match item {
            Item::Namespace(prefix, uri) => Event::Namespace {
                prefix: text(Table::Prefix, prefix),
                uri: text(Table::NamespaceName, uri),
            },
            Item::Start(name) => Event::Start(self.tables.spell(name)),
            Item::Attribute(name, value) => Event::Attribute {
                name: self.tables.spell(name),
                value: self.text_of(Table::AttributeValue, value),
            },
            Item::End(name) => Event::End(self.tables.spell(name)),
            Item::Text(value) => Event::Text(self.text_of(Table::Chunk, value)),
            Item::Cdata => Event::Cdata(&self.literal),
            Item::Comment(value) => Event::Comment(self.text_of(Table::OtherString, value)),
            Item::Instruction(target, content) => Event::Instruction {
                target: text(Table::OtherNcName, target),
                content: self.text_of(Table::OtherString, content),
            },
            Item::EntityReference(name, uris) => {
                Event::EntityReference { name: text(Table::OtherNcName, name), id: id(uris) }
            }
            Item::StartDoctype(uris) => Event::StartDoctype(id(uris)),
            Item::EndDoctype => Event::EndDoctype,
            Item::Finished => return None,
        })
    }
}
