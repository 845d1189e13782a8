//! Passing over a whole element, and keeping it as XML that stands on its own.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use super::scope::Space;
use super::{Next, Reader, Source, escape_attribute, is_ncname, markup};
use crate::{Error, Result};

/// What an element may depend on.
enum Use<'t> {
    Declared(Space),
    /// A word starts with this and a colon, and it is no prefix in scope.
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
    /// declarations from outside that it needs.
    pub(crate) fn capture(&mut self) -> Result<String> {
        let (start, head) = (self.tag.start, "<".len() + self.tag.name.len());
        let (outside, mut needed) = (self.scope.bindings.len(), BTreeSet::new());
        self.walk(&mut |used| {
            if let Use::Declared(Space::Bound(index)) = used
                && index < outside
            {
                needed.insert(index);
            }
        })?;
        let written = self.written_since(start)?;
        let (head, tail) = written.split_at_checked(head).unwrap_or((&written, ""));
        let mut element = String::with_capacity(written.len());
        element.push_str(head);
        let bindings = needed.iter().filter_map(|&index| self.scope.bindings.get(index));
        for binding in bindings.filter(|binding| !binding.uri.is_empty()) {
            element.push_str(if binding.prefix.is_empty() { " xmlns" } else { " xmlns:" });
            element.push_str(&binding.prefix);
            escape_attribute(&mut element, &binding.uri);
        }
        self.spend(element.len() - head.len())?;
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
                    self.find_prefixes(&attribute.value, uses);
                }
            } else if let Some(element) = open.pop() {
                self.close(element)?;
            }
            if open.is_empty() {
                return Ok(());
            }
            let text = self.characters()?;
            self.find_prefixes(&text, uses);
        }
    }

    /// Only a schema knows which words are qualified names, so all that look like one count.
    fn find_prefixes(&self, text: &str, uses: &mut dyn FnMut(Use<'_>)) {
        if text.contains(':') {
            let words = text.split_ascii_whitespace().filter_map(|word| word.split_once(':'));
            let prefixes = words.map(|(prefix, _)| prefix).filter(|prefix| !prefix.is_empty());
            for prefix in prefixes {
                uses(
                    self.scope
                        .find(prefix.as_bytes())
                        .map_or(Use::Undeclared(prefix), Use::Declared),
                );
            }
        }
    }
}
