//! The part of [`Options`](crate::Options) that only Fast Infoset has.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;

use super::legal::excerpt;
use super::{Algorithm, Vocabulary};
use crate::{Error, Result};

/// Which strings a writer adds to its tables, so that a repeat costs only an index (X.891 7.14).
///
/// A string is added if it has fewer UTF-16 code units than the limit for its kind, until the table
/// has 2<sup>20</sup> entries or the tables take half of
/// [`Options::max_table_memory`](crate::Options::max_table_memory). Names are always added, and
/// the data of algorithms never is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Indexing {
    /// The limit for attribute values.
    pub attribute_values: usize,
    /// The limit for chunks of text.
    pub text: usize,
    /// The limit for comments, the content of processing instructions, and the XML version.
    pub other_strings: usize,
}

impl Indexing {
    /// Attribute values under 64, and other strings under 32.
    pub const DEFAULT: Self = Self { attribute_values: 64, ..Self::under(32) };
    /// The policy of the example in X.891 Annex D.
    pub const ANNEX_D: Self = Self::under(6);
    /// The default policy of the Java reference implementation.
    pub const JAVA: Self = Self::under(32);

    /// The same limit for every kind of string.
    pub const fn under(limit: usize) -> Self {
        Self { attribute_values: limit, text: limit, other_strings: limit }
    }
}

impl Default for Indexing {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Vocabularies, algorithms and a writer's choices: the field `fi` of [`Options`](crate::Options).
// One pointer, since every codec clones the options for every value.
#[derive(Clone, Default)]
pub struct Settings(Option<Arc<Chosen>>);

#[derive(Clone, Default)]
struct Chosen {
    vocabularies: BTreeMap<String, Vocabulary>,
    algorithms: BTreeMap<String, Arc<dyn Algorithm>>,
    external: Option<(String, Vocabulary)>,
    indexing: Indexing,
    utf16: bool,
}

impl Settings {
    /// Nothing registered, [`Indexing::DEFAULT`] and UTF-8.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Lets a reader read documents whose external vocabulary is `uri`. No URI is ever retrieved.
    pub fn register(&mut self, uri: impl Into<String>, vocabulary: Vocabulary) -> &mut Self {
        self.change().vocabularies.insert(uri.into(), vocabulary);
        self
    }

    /// Registers `vocabulary`, and makes it the external vocabulary of the documents written.
    pub fn encode_with(&mut self, uri: impl Into<String>, vocabulary: Vocabulary) -> &mut Self {
        let uri = uri.into();
        self.change().external = Some((uri.clone(), vocabulary.clone()));
        self.register(uri, vocabulary)
    }

    /// Supplies the algorithm that vocabularies name `uri`.
    pub fn register_algorithm(
        &mut self,
        uri: impl Into<String>,
        algorithm: impl Algorithm + 'static,
    ) -> &mut Self {
        self.change().algorithms.insert(uri.into(), Arc::new(algorithm));
        self
    }

    /// Chooses which strings a writer adds to its tables.
    pub fn set_indexing(&mut self, indexing: Indexing) -> &mut Self {
        self.change().indexing = indexing;
        self
    }

    /// Chooses UTF-16 rather than UTF-8 for the strings that may have either.
    pub fn set_utf16(&mut self, utf16: bool) -> &mut Self {
        self.change().utf16 = utf16;
        self
    }

    fn change(&mut self) -> &mut Chosen {
        Arc::make_mut(self.0.get_or_insert_default())
    }

    pub(super) fn vocabulary(&self, uri: &str) -> Option<&Vocabulary> {
        self.0.as_ref()?.vocabularies.get(uri)
    }

    pub(super) fn algorithm(&self, uri: &str) -> Result<&dyn Algorithm> {
        let algorithm = self.0.as_ref().and_then(|chosen| chosen.algorithms.get(uri));
        algorithm.map(Arc::as_ref).ok_or_else(|| {
            Error::malformed(format_args!("the algorithm {} is not registered", excerpt(uri)))
        })
    }

    pub(super) fn external(&self) -> Option<&(String, Vocabulary)> {
        self.0.as_ref()?.external.as_ref()
    }

    pub(super) fn indexing(&self) -> Indexing {
        self.0.as_ref().map_or(Indexing::DEFAULT, |chosen| chosen.indexing)
    }

    pub(super) fn is_utf16(&self) -> bool {
        self.0.as_ref().is_some_and(|chosen| chosen.utf16)
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Settings");
        if let Some(chosen) = &self.0 {
            fields.field("vocabularies", &chosen.vocabularies.keys());
            fields.field("algorithms", &chosen.algorithms.keys());
            fields.field("external", &chosen.external.as_ref().map(|(uri, _)| uri));
        }
        fields.field("indexing", &self.indexing()).field("utf16", &self.is_utf16()).finish()
    }
}
