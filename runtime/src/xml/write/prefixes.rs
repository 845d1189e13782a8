//! Gives each namespace one prefix for a whole document, and knows where it is declared.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Namespace;

/// The namespace that the prefix `xml` has without a declaration.
const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// Up to this many namespaces are found by a scan. Data can bring any number more.
const FEW: usize = 8;

/// The namespaces of one document.
#[derive(Debug, Default)]
pub(crate) struct Prefixes {
    bindings: Vec<Binding>,
    /// The indexes of the bindings after the first few, by namespace name.
    later: BTreeMap<String, usize>,
    /// The prefixes of those, and any that are reserved.
    later_prefixes: BTreeSet<String>,
    /// How many prefixes have been made up.
    invented: usize,
    /// The depth of each declaration in scope and the index of its binding, innermost last.
    scope: Vec<(usize, usize)>,
}

#[derive(Debug)]
struct Binding {
    uri: String,
    prefix: String,
    is_in_scope: bool,
}

impl Prefixes {
    /// The prefix of a namespace that the element at `depth` uses, and whether that element has to
    /// declare it.
    pub(crate) fn bind(&mut self, namespace: Namespace<'_>, depth: usize) -> (&str, bool) {
        let index = self.index_of(namespace);
        let binding = &mut self.bindings[index];
        let is_new = !core::mem::replace(&mut binding.is_in_scope, true);
        if is_new {
            self.scope.push((depth, index));
        }
        (&binding.prefix, is_new)
    }

    /// Forgets what the element at `depth` declared, and tells whether there was anything.
    pub(crate) fn leave(&mut self, depth: usize) -> bool {
        let before = self.scope.len();
        while let Some((_, index)) = self.scope.pop_if(|(declared, _)| *declared == depth) {
            self.bindings[index].is_in_scope = false;
        }
        self.scope.len() < before
    }

    fn index_of(&mut self, namespace: Namespace<'_>) -> usize {
        let early = self.bindings.iter().take(FEW).position(|other| other.uri == namespace.uri);
        early
            .or_else(|| self.later.get(namespace.uri).copied())
            .unwrap_or_else(|| self.add(namespace))
    }

    #[inline(never)]
    fn add(&mut self, Namespace { uri, prefix }: Namespace<'_>) -> usize {
        let prefix = match prefix {
            _ if uri == XML => "xml".into(),
            Some(prefix) if self.is_free(prefix) => prefix.into(),
            _ => self.invent(),
        };
        let index = self.bindings.len();
        if index >= FEW {
            self.later.insert(uri.into(), index);
            self.later_prefixes.insert(prefix.clone());
        }
        self.bindings.push(Binding { uri: uri.into(), prefix, is_in_scope: uri == XML });
        index
    }

    fn invent(&mut self) -> String {
        loop {
            self.invented += 1;
            let prefix = format!("ns{}", self.invented);
            if self.is_free(&prefix) {
                return prefix;
            }
        }
    }

    /// Keeps `prefixes` from being given to any namespace.
    pub(crate) fn reserve(&mut self, prefixes: &[String]) {
        self.later_prefixes.extend(prefixes.iter().cloned());
    }

    /// Whether a further namespace could have `prefix`.
    pub(crate) fn is_free(&self, prefix: &str) -> bool {
        !matches!(prefix, "" | "xml" | "xmlns")
            && self.bindings.iter().take(FEW).all(|other| other.prefix != prefix)
            && !self.later_prefixes.contains(prefix)
    }
}
