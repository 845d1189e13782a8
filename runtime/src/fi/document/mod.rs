//! Fast Infoset documents without a schema: a pull [`Reader`] and its mirror, the [`Writer`].
//!
//! Both refuse what is not a well-formed document with namespaces.
//!
//! ```
//! use asn1c_rs_runtime::Options;
//! use asn1c_rs_runtime::fi::document::{Event, Header, Name, Reader, Writer};
//!
//! let (options, mut bytes) = (Options::new(), Vec::new());
//! let mut writer = Writer::new(&mut bytes, &Header::default(), &options)?;
//! writer.start(Name::local("greeting"))?;
//! writer.text("hello")?;
//! writer.end()?;
//! writer.finish()?;
//!
//! let mut reader = Reader::new(&bytes, &options)?;
//! assert_eq!(reader.next_event()?, Some(Event::Start(Name::local("greeting"))));
//! assert_eq!(reader.next_event()?, Some(Event::Text("hello")));
//! # Ok::<(), asn1c_rs_runtime::Error>(())
//! ```

mod algorithms;
mod alphabet;
mod data;
mod event;
mod forms;
mod header;
mod index;
mod kinds;
mod layer;
mod legal;
mod read;
mod scope;
mod settings;
mod spelled;
mod surrogate;
mod tables;
#[cfg(test)]
mod tests;
mod vocabulary;
mod write;

pub use self::data::{Algorithm, Data};
pub use self::event::{Event, ExternalId, Name};
pub use self::header::{AdditionalData, Declaration, Header, Notation, UnparsedEntity, XmlVersion};
pub use self::kinds::Table;
pub use self::read::Reader;
pub(crate) use self::read::skim;
pub use self::settings::{Indexing, Settings};
pub use self::vocabulary::{Vocabulary, VocabularyBuilder};
pub use self::write::Writer;
pub(crate) use self::write::{SchemaWriter, StaticName};
