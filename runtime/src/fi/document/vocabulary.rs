//! Tables that are agreed before a document is written (X.891 7.2.13).

use alloc::sync::Arc;
use core::fmt;

use super::layer::Layer;
use super::tables::{Purpose, Role, Table, Tables};
use super::{Event, Header, Name, Reader};
use crate::{Error, Options, Result};

/// A full set of tables, for use as an external or initial vocabulary.
///
/// Clones share the tables, and so do the documents that have them as their external vocabulary.
///
/// ```
/// use asn1c_rs_runtime::Options;
/// use asn1c_rs_runtime::fi::document::{Name, Table, Vocabulary};
///
/// let mut builder = Vocabulary::builder();
/// builder.push_element(Name::local("order"))?;
/// builder.push(Table::AttributeValue, "open")?;
///
/// let mut options = Options::new();
/// options.fi.encode_with("urn:example:orders", builder.build());
/// # Ok::<(), asn1c_rs_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Vocabulary(pub(super) Arc<Layer>);

impl Vocabulary {
    /// Starts with the built-in entries.
    pub fn builder() -> VocabularyBuilder {
        VocabularyBuilder(Tables::new(None, Purpose::Writing, usize::MAX))
    }

    /// The final tables of a Fast Infoset document (7.2.14 a).
    ///
    /// # Errors
    /// If the document cannot be read, or has an external vocabulary itself.
    pub fn from_document(document: &[u8], options: &Options) -> Result<Self> {
        let mut reader = Reader::new(document, options)?;
        if reader.header().external_vocabulary.is_some() {
            return Err(Error::malformed(
                "a document that has an external vocabulary cannot define one (X.891 7.2.14)",
            ));
        }
        while reader.next_event()?.is_some() {}
        let (tables, mut builder) = (reader.tables(), Self::builder());
        for table in Table::ALL {
            for entry in tables.own().strings(table) {
                builder.push(table, entry)?;
            }
        }
        for role in Role::ALL {
            for &name in tables.own().names(role) {
                builder.0.push_listed_name(role, name)?;
            }
        }
        Ok(builder.build())
    }
}

impl fmt::Debug for Vocabulary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Vocabulary ")?;
        let strings = Table::ALL.map(|table| (table.title(), self.0.strings(table).len()));
        let names = Role::ALL.map(|role| (role.title(), self.0.names(role).len()));
        f.debug_map().entries(strings.into_iter().chain(names).filter(|it| it.1 > 0)).finish()
    }
}

/// Makes a [`Vocabulary`], entry by entry or from the events of a sample document.
///
/// Every method fails on a string that XML 1.0 does not allow in its place.
pub struct VocabularyBuilder(Tables);

impl VocabularyBuilder {
    /// Appends an entry, even if there is an equal one, and gives its index.
    ///
    /// # Errors
    /// If the entry is empty or the table is full.
    pub fn push(&mut self, table: Table, entry: &str) -> Result<u32> {
        self.0.push_listed(table, entry)
    }

    /// Appends an element name, and those of its parts that are new. Gives its index.
    ///
    /// # Errors
    /// If a table is full.
    pub fn push_element(&mut self, name: Name<'_>) -> Result<u32> {
        self.push_name(Role::Element, name)
    }

    /// Appends an attribute name, and those of its parts that are new. Gives its index.
    ///
    /// # Errors
    /// If a table is full.
    pub fn push_attribute(&mut self, name: Name<'_>) -> Result<u32> {
        self.push_name(Role::Attribute, name)
    }

    fn push_name(&mut self, role: Role, name: Name<'_>) -> Result<u32> {
        let name = self.0.intern_parts(name)?;
        self.0.push_listed_name(role, name)
    }

    /// Adds whatever is new in the header of a sample document. Call it before [`learn`](Self::learn).
    pub fn learn_header(&mut self, header: &Header) -> Result<()> {
        for notation in &header.notations {
            self.learn_strings(Table::OtherNcName, &[&notation.name])?;
            self.learn_strings(Table::OtherUri, &[&notation.system, &notation.public])?;
        }
        for entity in &header.unparsed_entities {
            self.learn_strings(Table::OtherNcName, &[&entity.name, &entity.notation])?;
            self.learn_strings(Table::OtherUri, &[&entity.system, &entity.public])?;
        }
        self.learn_strings(Table::OtherString, header.version.as_deref().as_slice())
    }

    /// Adds whatever is new in an event of a sample document, while there is room (7.2.14 b).
    pub fn learn(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Namespace { prefix, uri } => {
                self.learn_strings(Table::Prefix, &[prefix])?;
                self.learn_strings(Table::NamespaceName, &[uri])
            }
            Event::Start(name) => self.learn_name(Role::Element, name),
            Event::Attribute { name, value } => {
                self.learn_name(Role::Attribute, name)?;
                self.learn_strings(Table::AttributeValue, &[value])
            }
            Event::Text(text) | Event::Cdata(text) => self.learn_strings(Table::Chunk, &[text]),
            Event::Comment(text) => self.learn_strings(Table::OtherString, &[text]),
            Event::Instruction { target, content } => {
                self.learn_strings(Table::OtherNcName, &[target])?;
                self.learn_strings(Table::OtherString, &[content])
            }
            Event::EntityReference { name, id } => {
                self.learn_strings(Table::OtherNcName, &[name])?;
                self.learn_strings(Table::OtherUri, &[id.system, id.public])
            }
            Event::StartDoctype(id) => self.learn_strings(Table::OtherUri, &[id.system, id.public]),
            Event::End(_) | Event::EndDoctype => Ok(()),
        }
    }

    fn learn_strings(&mut self, table: Table, strings: &[&str]) -> Result<()> {
        for text in strings {
            if !self.0.is_full(table) {
                self.0.intern(table, text)?;
            }
        }
        Ok(())
    }

    fn learn_name(&mut self, role: Role, name: Name<'_>) -> Result<()> {
        if self.0.find_name(role, name).is_none() {
            let name = self.0.intern_parts(name)?;
            self.0.push_name(role, name)?;
        }
        Ok(())
    }

    /// The vocabulary.
    pub fn build(self) -> Vocabulary {
        Vocabulary(Arc::new(self.0.into_own()))
    }
}

impl fmt::Debug for VocabularyBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VocabularyBuilder").finish_non_exhaustive()
    }
}
