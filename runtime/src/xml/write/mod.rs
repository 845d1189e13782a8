//! Writing an XML infoset: what an encoder asks for, and its form as XML text.

mod buffer;
mod escape;
mod prefixes;
mod recent;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use self::prefixes::Prefixes;
pub(crate) use self::text::TextSink;
use crate::digits::{self, Radix};

/// The name of an element or attribute. The local name is an NCName.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'a> {
    pub(crate) namespace: Option<Namespace<'a>>,
    pub(crate) local: &'a str,
}

/// A namespace name, and the prefix to give it if that is free.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Namespace<'a> {
    pub(crate) uri: &'a str,
    pub(crate) prefix: Option<&'a str>,
}

impl<'a> Name<'a> {
    /// A name in no namespace.
    #[inline(always)]
    pub(crate) const fn unqualified(local: &'a str) -> Self {
        Self { namespace: None, local }
    }

    /// The namespace name.
    #[inline(always)]
    pub(crate) fn uri(&self) -> Option<&'a str> {
        self.namespace.map(|namespace| namespace.uri)
    }
}

/// Text has a character that XML 1.0 lacks. Nothing of it was written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ForeignCharacter;

/// Whether XML 1.0 has this character (XML 1.0, 2.2).
pub(crate) const fn is_character(character: char) -> bool {
    !matches!(character, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

/// Takes the items of one document in order.
///
/// A sink picks the prefixes and declares the namespaces. It never declares a default namespace, so
/// that a name without a prefix, in a tag or in text, is in none.
pub(crate) trait Sink {
    /// Starts an element.
    fn start(&mut self, name: Name<'static>);

    /// Ends the innermost element, which has this name.
    fn end(&mut self, name: Name<'_>);

    /// Adds an attribute to the element just started, which has no content yet.
    fn attribute(&mut self, name: Name<'_>, utf8: &[u8]) -> Result<(), ForeignCharacter>;

    /// The prefix of a namespace, for a qualified name in text. If need be it is declared on the
    /// element just started, which has no content yet.
    fn prefix(&mut self, namespace: Namespace<'_>) -> &str;

    /// The prefixes of the document.
    fn prefixes(&mut self) -> &mut Prefixes;

    /// Adds character data.
    fn characters(&mut self, utf8: &[u8]) -> Result<(), ForeignCharacter>;

    /// As [`Self::characters`]. `is_plain` tells whether they are only line feeds and ASCII from the
    /// space on, which may be known without a look at them.
    #[inline(always)]
    fn string(
        &mut self,
        utf8: &[u8],
        _is_plain: impl FnOnce() -> bool,
    ) -> Result<(), ForeignCharacter> {
        self.characters(utf8)
    }

    /// Adds a comment with this valid content.
    fn comment(&mut self, content: &str);

    /// Adds a processing instruction with this valid target and content.
    fn instruction(&mut self, target: &str, content: &str);

    /// Adds the element that `xml` spells, which is well-formed and declares what it uses.
    fn relay(&mut self, xml: &str);

    /// Whether the innermost element has no content yet.
    fn is_empty(&self) -> bool;

    /// Adds character data that is ASCII, and has neither markup nor control characters.
    fn token(&mut self, ascii: &[u8]);

    /// Adds an empty element that stands for a value or a character, so that no layout may go
    /// around it.
    fn symbol(&mut self, local: &str);

    /// Says that white space between the children of the innermost element would be data.
    fn mixed_content(&mut self) {}

    /// Adds octets as character data.
    fn octets(&mut self, octets: &[u8], radix: Radix) {
        radix.spell(octets, |digits| self.token(digits));
    }

    /// Adds numbers as character data, with a space between each two.
    fn integers(&mut self, numbers: &[i64]) {
        for (index, &number) in numbers.iter().enumerate() {
            self.token(if index == 0 { b"" } else { b" " });
            self.token(digits::decimal(number, &mut [0; _]));
        }
    }

    /// Adds `true` or `false` for each value, with a space between each two.
    fn booleans(&mut self, values: &[bool]) {
        for (index, &value) in values.iter().enumerate() {
            self.token(if index == 0 { b"" } else { b" " });
            self.token(if value { b"true" } else { b"false" });
        }
    }

    /// This sink, if it writes XML text: canonical order is an order of texts.
    #[inline(always)]
    fn as_text(&mut self) -> Option<&mut TextSink> {
        None
    }
}
