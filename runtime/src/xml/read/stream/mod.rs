//! Reports all the information items of XML text, with the prefixes, comments and processing
//! instructions that the pull reader hides. A document may come from a stream, and have any size.

mod content;
#[cfg(feature = "std")]
mod whole;
#[cfg(feature = "std")]
mod window;

use alloc::borrow::Cow;

use self::content::Content;
#[cfg(feature = "std")]
pub(crate) use self::whole::{Prolog, Stream};
pub(crate) use super::outline::{ExternalId, Outline};
use crate::{Options, Result};

/// The least that is read at a time, and the length from which text is reported in parts.
const BLOCK: usize = 1 << 16;

/// The name of an element or attribute. What it lacks is empty.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) prefix: &'a str,
    pub(crate) namespace: &'a str,
    pub(crate) local: &'a str,
}

/// An information item, or the end of one.
pub(crate) enum Item<'a> {
    /// The place of the declaration that `Prolog::outline` describes.
    Doctype,
    Start {
        name: Name<'a>,
        /// Prefixes with their namespace names.
        declarations: &'a [(&'a str, Cow<'a, str>)],
        attributes: &'a [(Name<'a>, &'a str)],
    },
    End(Name<'a>),
    /// Some character data. A long run comes in parts.
    Text(&'a str),
    /// A CDATA section. A long one comes in parts.
    Cdata(&'a str),
    Comment(&'a str),
    Instruction(&'a str, &'a str),
    /// A reference to an entity that is not read.
    Reference(&'a str, &'a ExternalId),
}

/// Takes each item, and checks that the attributes of a tag differ. An error from it is given the
/// place of the item.
pub(crate) type Sink<'s> = &'s mut dyn FnMut(Item<'_>) -> Result<()>;

/// Reports the items of the element that `xml` starts with.
pub(crate) fn read_element(mut xml: &str, options: &Options, sink: Sink<'_>) -> Result<()> {
    let mut content = Content::new(None, None, options);
    while !content.is_over() {
        xml = xml.get(content.advance(xml, sink)?..).unwrap_or_default();
    }
    Ok(())
}
