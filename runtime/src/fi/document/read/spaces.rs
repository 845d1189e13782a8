//! The namespaces of a document that is [skimmed](super::skim).
//!
//! A space is a prefix with a namespace name. Each has a small number, so that one bit can tell
//! whether the declarations in scope allow it.

use alloc::vec::Vec;

use crate::fi::document::Table;

/// A set of spaces.
type Set = u64;

pub(super) struct Spaces<'a> {
    /// Prefixes and namespace names. The recording has no space 0.
    list: Vec<(&'a str, &'a str)>,
    bound: Set,
    /// Those that the latest element with declarations has declared.
    declared: Set,
    /// The depth of the innermost element with declarations, or 0.
    floor: usize,
    /// For each open element with declarations, `floor` and `bound` outside it.
    outer: Vec<(usize, Set)>,
}

impl<'a> Spaces<'a> {
    /// Neither a prefix nor a namespace.
    pub(super) const NONE: u8 = 1;
    /// What the name of a declaration with a prefix is recorded in.
    pub(super) const XMLNS: u8 = 2;
    const XML: u8 = 3;

    pub(super) fn new() -> Self {
        let xml = Table::NamespaceName.built_in().unwrap_or_default();
        let mut list = Vec::with_capacity(8);
        list.extend([("", ""), ("", ""), ("xmlns", ""), ("xml", xml)]);
        let bound = 1 << Self::NONE | 1 << Self::XML;
        Self { list, bound, declared: 0, floor: 0, outer: Vec::new() }
    }

    pub(super) fn into_list(self) -> Vec<(&'a str, &'a str)> {
        self.list
    }

    /// The number of a space, unless there are too many.
    pub(super) fn number(&mut self, space: (&'a str, &'a str)) -> Option<u8> {
        let number = self.list.iter().rposition(|other| *other == space).unwrap_or_else(|| {
            self.list.push(space);
            self.list.len() - 1
        });
        (number < Set::BITS as usize).then_some(number as u8)
    }

    #[inline(always)]
    pub(super) fn get(&self, space: u8) -> Option<(&'a str, &'a str)> {
        self.list.get(usize::from(space)).copied()
    }

    #[inline(always)]
    pub(super) fn is_bound(&self, space: u8) -> bool {
        self.bound.wrapping_shr(space.into()) & 1 != 0
    }

    /// The namespace name of an attribute, if it may be in `space`.
    pub(super) fn of_attribute(&self, space: u8) -> Option<&'a str> {
        let (prefix, uri) = self.get(space)?;
        (if prefix.is_empty() { uri.is_empty() } else { self.is_bound(space) }).then_some(uri)
    }

    pub(super) fn begin_declarations(&mut self, depth: usize) {
        self.outer.push((self.floor, self.bound));
        (self.floor, self.declared) = (depth, 0);
    }

    /// Binds `space` and gives it, unless it is reserved, repeated or only for XML 1.1.
    pub(super) fn declare(&mut self, space: u8) -> Option<(&'a str, &'a str)> {
        let ((prefix, uri), (_, xml)) = (self.get(space)?, self.get(Self::XML)?);
        let rivals = self.list.iter().rfold(0, |set, it| set << 1 | Set::from(it.0 == prefix));
        if matches!(prefix, "xml" | "xmlns")
            || uri == xml
            || uri == "http://www.w3.org/2000/xmlns/"
            || uri.is_empty() && !prefix.is_empty()
            || self.declared & rivals != 0
        {
            return None;
        }
        self.declared |= 1 << space;
        self.bound = self.bound & !rivals | 1 << space;
        Some((prefix, uri))
    }

    /// Undoes the declarations of the element at `depth`.
    #[inline(always)]
    pub(super) fn leave(&mut self, depth: usize) {
        if self.floor == depth
            && let Some(outer) = self.outer.pop()
        {
            (self.floor, self.bound) = outer;
        }
    }
}
