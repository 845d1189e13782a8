//! Passing over a whole element, and keeping it as XML that stands on its own.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use xmlparser::XmlCharExt;

use super::scope::Space;
use super::{Element, Next, Reader, Source, escape_attribute, is_ncname, markup};
use crate::{Error, Result};

/// What an element may depend on.
enum Use<'t> {
    Declared(Space),
    /// This looks like a prefix, and is none in scope.
    Undeclared(&'t str),
}

impl<'a> Reader<'a> {
    /// Passes the element that [`Self::peek`] has found.
    pub(crate) fn skip_element(&mut self) -> Result<()> {
        self.walk(&mut |_| {})
    }

    /// As [`Self::skip_element`], and gives what its text and values may mean as prefixes, though
    /// nothing declares them.
    pub(crate) fn undeclared_prefixes(&mut self) -> Result<BTreeSet<String>> {
        let mut prefixes = BTreeSet::new();
        self.walk(&mut |used| {
            if let Use::Undeclared(prefix) = used
                && is_ncname(prefix)
            {
                prefixes.insert(prefix.into());
            }
        })?;
        Ok(prefixes)
    }

    /// Reads the element that [`Self::peek`] has found, as it is written. Its start tag gains the
    /// declarations in scope (X.693 19.3.4), but for a prefix that only serves an enclosing tag.
    /// An encoder has to declare such a one, so no value would read back as itself.
    pub(crate) fn capture(&mut self) -> Result<String> {
        let (start, (prefix, local)) = (self.tag.start, self.name_in_tag(Element(self.tag.name)));
        let head = "<".len() + prefix.len() + usize::from(!prefix.is_empty()) + local.len();
        let own: BTreeSet<_> = self.written.iter().filter_map(|it| it.declared_prefix()).collect();
        let (outside, mut mentioned) = (self.scope.bindings.len(), BTreeSet::new());
        self.walk(&mut |used| {
            if let Use::Declared(Space::Bound(index)) = used
                && index < outside
            {
                mentioned.insert(index);
            }
        })?;
        let written = self.written_since(start)?;
        let (head, tail) = written.split_at_checked(head).unwrap_or((&written, ""));
        let mut element = String::with_capacity(written.len());
        element.push_str(head);
        for (index, binding) in self.scope.in_force() {
            let is_wanted = !binding.serves_its_tag || mentioned.contains(&index);
            if is_wanted && !binding.uri.is_empty() && !own.contains(&*binding.prefix) {
                element.push_str(if binding.prefix.is_empty() { " xmlns" } else { " xmlns:" });
                element.push_str(&binding.prefix);
                escape_attribute(&mut element, &binding.uri);
            }
        }
        self.spend(outside + element.len() - head.len())?;
        element.push_str(tail);
        Ok(element)
    }

    /// The XML text from `start` up to where the reader is.
    fn written_since(&self, start: usize) -> Result<Cow<'a, str>> {
        let end = self.offset();
        match self.source {
            Source::Text(_) => markup::utf8(self.input.get(start..end).unwrap_or_default(), start)
                .map(Cow::Borrowed),
            Source::Recording(recording) => recording.spell(start, end).map(Cow::Owned),
        }
    }

    /// Reads an element, and tells `uses` of each namespace that it may depend on.
    fn walk(&mut self, uses: &mut dyn FnMut(Use<'_>)) -> Result<()> {
        let mut open = Vec::new();
        loop {
            if self.peek()? == Next::Start {
                let limit = self.options.max_depth;
                if open.len() >= limit {
                    let error = Error::limit("the depth of nesting", "max_depth", limit);
                    return Err(error.at(self.offset()));
                }
                uses(Use::Declared(self.tag.space));
                open.push(self.enter()?);
                for attribute in self.attributes() {
                    uses(Use::Declared(attribute.space));
                    // A value may list prefixes without colons, as XSLT and XML Signature do.
                    let words = names(&attribute.value).map(|name| name.trim_end_matches(':'));
                    self.find_prefixes(words, uses);
                }
            } else if let Some(element) = open.pop() {
                self.close(element)?;
            }
            if open.is_empty() {
                return Ok(());
            }
            let text = self.characters()?;
            self.find_prefixes(prefixes(&text), uses);
        }
    }

    fn find_prefixes<'t>(
        &self,
        words: impl Iterator<Item = &'t str>,
        uses: &mut dyn FnMut(Use<'_>),
    ) {
        for word in words.filter(|word| !word.is_empty()) {
            uses(self.scope.find(word.as_bytes()).map_or(Use::Undeclared(word), Use::Declared));
        }
    }
}

/// The names in `text`, each with any colon after it. Only a schema knows which of them are
/// prefixes, as in a qualified name or an XPath.
fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|it: char| !it.is_xml_name()).flat_map(|it| it.split_inclusive(':'));
    words.map(|word| word.trim_start_matches(|it: char| !it.is_xml_name_start()))
}

/// The names in `text` that a colon follows.
pub(super) fn prefixes(text: &str) -> impl Iterator<Item = &str> {
    names(if text.contains(':') { text } else { "" }).filter_map(|name| name.strip_suffix(':'))
}
