//! The information items of a document, in the order of the encoding.

use core::fmt::{self, Display};

/// One step through a document.
///
/// An element is its [`Namespace`](Self::Namespace) declarations, its [`Start`](Self::Start), its
/// [`Attribute`](Self::Attribute)s, its children and its [`End`](Self::End). Strings are the
/// characters themselves, with nothing escaped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A namespace declaration of the element that starts **next**.
    Namespace {
        /// Empty for the default namespace.
        prefix: &'a str,
        /// Empty if the declaration undoes an outer one.
        uri: &'a str,
    },
    /// The start of an element.
    Start(Name<'a>),
    /// An attribute of the element that has just started.
    Attribute {
        /// Its name.
        name: Name<'a>,
        /// Its normalized value.
        value: &'a str,
    },
    /// The end of an element.
    End(Name<'a>),
    /// A chunk of characters. Adjacent chunks are one run of text.
    Text(&'a str),
    /// A chunk that is marked as a CDATA section. It may contain `]]>`.
    Cdata(&'a str),
    /// A comment. It has no `--` and does not end in `-`.
    Comment(&'a str),
    /// A processing instruction.
    Instruction {
        /// A name other than `xml`.
        target: &'a str,
        /// It has no `?>`.
        content: &'a str,
    },
    /// A reference to an entity that was not expanded.
    EntityReference {
        /// The name of the entity.
        name: &'a str,
        /// Where the entity is.
        id: ExternalId<'a>,
    },
    /// The start of the document type declaration, whose name is that of the root element. Only
    /// processing instructions come before its end.
    StartDoctype(ExternalId<'a>),
    /// The end of the document type declaration.
    EndDoctype,
}

/// The qualified name of an element or attribute. A part that is absent is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name<'a> {
    /// The prefix.
    pub prefix: &'a str,
    /// The namespace name.
    pub namespace: &'a str,
    /// The local name.
    pub local: &'a str,
}

impl<'a> Name<'a> {
    /// A name with these parts.
    pub const fn new(prefix: &'a str, namespace: &'a str, local: &'a str) -> Self {
        Self { prefix, namespace, local }
    }

    /// A name in no namespace.
    pub const fn local(local: &'a str) -> Self {
        Self::new("", "", local)
    }

    /// The bytes in all three parts.
    pub(super) const fn length(&self) -> usize {
        self.prefix.len() + self.namespace.len() + self.local.len()
    }
}

/// As in a tag: `prefix:local`.
impl Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.prefix.is_empty() { "" } else { ":" };
        write!(f, "{}{colon}{}", self.prefix, self.local)
    }
}

/// The identifiers of something outside the document, which is never retrieved. One that is absent
/// is empty. They may hold any XML characters, quotation marks included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ExternalId<'a> {
    /// The system identifier.
    pub system: &'a str,
    /// The public identifier.
    pub public: &'a str,
}
