//! Tables that are agreed before a document is written (X.891 7.2.13).
#![allow(unused_variables, dead_code)]
use super::{Event, Header, Name};
use crate::{Error, Options, Result};

pub(super) fn pending<T>() -> Result<T> {
    Err(Error::inexpressible("Fast Infoset is not implemented yet"))
}

/// A table of strings (X.891 8).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Table {
    /// Prefixes, from index 2.
    Prefix,
    /// Namespace names, from index 2.
    NamespaceName,
    /// The local names of elements and attributes.
    LocalName,
    /// The targets of processing instructions, and the names of entities and notations.
    OtherNcName,
    /// System and public identifiers.
    OtherUri,
    /// Attribute values.
    AttributeValue,
    /// Chunks of text.
    Chunk,
    /// Comments, the content of processing instructions, and the XML version.
    OtherString,
    /// Restricted alphabets, each as its characters in order, from index 16.
    Alphabet,
    /// The URIs of encoding algorithms, from index 32.
    Algorithm,
}

/// A full set of tables. Clones share them.
#[derive(Clone, Debug)]
pub struct Vocabulary(());

impl Vocabulary {
    /// Starts with the built-in entries.
    pub fn builder() -> VocabularyBuilder {
        VocabularyBuilder(())
    }
    /// The final tables of a Fast Infoset document that has no external vocabulary (7.2.14 a).
    pub fn from_document(document: &[u8], options: &Options) -> Result<Self> {
        pending()
    }
}

/// Makes a [`Vocabulary`].
#[derive(Debug)]
pub struct VocabularyBuilder(());

impl VocabularyBuilder {
    /// Appends an entry, even if there is an equal one, and gives its index.
    pub fn push(&mut self, table: Table, entry: &str) -> Result<u32> {
        pending()
    }
    /// Appends an element name, and those of its parts that are new. Gives its index.
    pub fn push_element(&mut self, name: Name<'_>) -> Result<u32> {
        pending()
    }
    /// Appends an attribute name, and those of its parts that are new. Gives its index.
    pub fn push_attribute(&mut self, name: Name<'_>) -> Result<u32> {
        pending()
    }
    /// Adds whatever is new in the header of a sample document. Call it before `learn`.
    pub fn learn_header(&mut self, header: &Header) -> Result<()> {
        pending()
    }
    /// Adds whatever is new in an event of a sample document (7.2.14 b).
    pub fn learn(&mut self, event: Event<'_>) -> Result<()> {
        pending()
    }
    /// The vocabulary.
    pub fn build(self) -> Vocabulary {
        Vocabulary(())
    }
}
