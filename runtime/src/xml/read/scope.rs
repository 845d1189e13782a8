//! The attributes and namespace declarations of the open elements (Namespaces in XML 1.0).

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use super::capture::prefixes;
use super::{Attribute, Element, Excerpt, Frame, Name, Reader, is_ncname};
use crate::xml::scan::is_same;
use crate::{Error, Result};

const XML: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

/// Where the namespace name of an element or attribute is kept.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Space {
    #[default]
    None,
    /// That of the prefix `xml`.
    Xml,
    /// In the binding at this index.
    Bound(usize),
    /// In the attribute at this index of a tag that has not been entered.
    Own(usize),
}

/// A namespace declaration.
pub(super) struct Binding<'a> {
    pub(super) prefix: Cow<'a, str>,
    pub(super) uri: Cow<'a, str>,
    /// Whether it has a prefix, which the tag that declares it uses.
    pub(super) serves_its_tag: bool,
    /// What the prefix meant before.
    hidden: Option<usize>,
}

/// The declarations in scope.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) bindings: Vec<Binding<'a>>,
    default: Option<usize>,
    prefixes: BTreeMap<Cow<'a, [u8]>, usize>,
}

impl<'a> Scope<'a> {
    /// Whether a name without a prefix is in `namespace`. It may deny that after `xmlns=""`.
    #[inline(always)]
    pub(super) fn is_default(&self, namespace: Option<&str>) -> bool {
        let Some(uri) = namespace else { return self.default.is_none() };
        let default = self.default.and_then(|at| self.uri(Space::Bound(at)));
        default.is_some_and(|default| is_same(default.as_bytes(), uri.as_bytes()))
    }

    /// What `prefix`, which may be empty, means in the name of an element.
    #[inline(always)]
    pub(super) fn find(&self, prefix: &[u8]) -> Option<Space> {
        match prefix {
            [] => Some(self.default.map_or(Space::None, Space::Bound)),
            b"xml" => Some(Space::Xml),
            _ => self.prefixes.get(prefix).copied().map(Space::Bound),
        }
    }

    pub(super) fn require(&self, prefix: &[u8]) -> Result<Space> {
        self.find(prefix).ok_or_else(|| {
            let prefix = Excerpt(prefix);
            Error::malformed(format_args!("the namespace prefix {prefix} is not declared"))
        })
    }

    #[inline]
    pub(super) fn uri(&self, space: Space) -> Option<&str> {
        match space {
            Space::Xml => Some(XML),
            Space::Bound(at) => Some(&*self.bindings.get(at)?.uri).filter(|uri| !uri.is_empty()),
            Space::None | Space::Own(_) => None,
        }
    }

    /// Adds a declaration of the element whose first binding is at `first`.
    pub(super) fn declare(
        &mut self,
        prefix: Cow<'a, str>,
        uri: Cow<'a, str>,
        first: usize,
    ) -> Result<()> {
        if prefix == "xmlns" || uri == XMLNS || (prefix == "xml") != (uri == XML) {
            return Err(Error::malformed("a reserved prefix or namespace name is declared"));
        }
        if uri.is_empty() && !prefix.is_empty() {
            return Err(Error::malformed("a prefix is declared with an empty namespace name"));
        }
        let hidden = match &*prefix {
            "" => self.default.replace(self.bindings.len()),
            _ => self.prefixes.insert(octets(prefix.clone()), self.bindings.len()),
        };
        self.bindings.push(Binding { prefix, uri, serves_its_tag: false, hidden });
        match hidden {
            Some(index) if index >= first => Err(repeated()),
            _ => Ok(()),
        }
    }

    /// The declarations that no later one hides, in their order and with their indexes.
    pub(super) fn in_force(&self) -> impl Iterator<Item = (usize, &Binding<'a>)> {
        let mut indexes: Vec<_> = self.prefixes.values().copied().chain(self.default).collect();
        indexes.sort_unstable();
        indexes.into_iter().filter_map(|index| Some((index, self.bindings.get(index)?)))
    }

    /// Notes a use of `prefix` in the tag whose first binding is at `first`.
    fn note_use(&mut self, prefix: &[u8], first: usize) {
        let index = self.prefixes.get(prefix).filter(|&&index| index >= first);
        if let Some(binding) = index.and_then(|&index| self.bindings.get_mut(index)) {
            binding.serves_its_tag = true;
        }
    }

    pub(super) fn truncate(&mut self, length: usize) {
        while self.bindings.len() > length
            && let Some(Binding { prefix, hidden, .. }) = self.bindings.pop()
        {
            match (prefix.as_bytes(), hidden) {
                ([], _) => self.default = hidden,
                (_, Some(index)) => drop(self.prefixes.insert(octets(prefix), index)),
                (prefix, None) => drop(self.prefixes.remove(prefix)),
            }
        }
    }
}

fn octets(text: Cow<'_, str>) -> Cow<'_, [u8]> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(text.as_bytes()),
        Cow::Owned(text) => Cow::Owned(text.into_bytes()),
    }
}

#[cold]
fn repeated() -> Error {
    Error::malformed("an attribute occurs twice in one tag")
}

impl<'a> Attribute<'a> {
    /// The prefix, perhaps empty, if this is a namespace declaration.
    pub(super) fn declared_prefix(&self) -> Option<&'a str> {
        match (self.prefix, self.local) {
            ("", "xmlns") => Some(""),
            ("xmlns", prefix) => Some(prefix),
            _ => None,
        }
    }
}

impl<'a> Reader<'a> {
    /// The frame of the innermost element.
    #[inline]
    pub(super) fn frame(&self) -> Option<&Frame> {
        self.frames.last().filter(|frame| frame.depth == self.depth)
    }

    fn push_frame(&mut self) {
        self.framed = self.depth;
        self.frames.push(Frame {
            depth: self.depth,
            first_attribute: self.attributes.len(),
            first_binding: self.scope.bindings.len(),
            is_claimed: false,
            is_mixed: false,
        });
    }

    pub(super) fn drop_frame(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.attributes.truncate(frame.first_attribute);
            self.scope.truncate(frame.first_binding);
        }
        self.framed = self.frames.last().map_or(0, |frame| frame.depth);
    }

    /// Makes what the start tag has written the attributes and declarations of a new element.
    #[inline(never)]
    pub(super) fn adopt_attributes(&mut self) -> Result<()> {
        self.push_frame();
        let (first, first_binding) = (self.attributes.len(), self.scope.bindings.len());
        for attribute in self.written.drain(..) {
            match attribute.declared_prefix() {
                Some(prefix) => (self.scope.declare(prefix.into(), attribute.value, first_binding))
                    .map_err(|error| error.at(attribute.offset))?,
                None => self.attributes.push(attribute),
            }
        }
        for attribute in self.attributes.iter_mut().skip(first) {
            if !attribute.prefix.is_empty() {
                let space = self.scope.require(attribute.prefix.as_bytes());
                attribute.space = space.map_err(|error| error.at(attribute.offset))?;
            }
        }
        if self.scope.bindings.len() > first_binding {
            let (of_tag, _) = self.name_in_tag(Element(self.tag.name));
            let of_attributes = (self.attributes.iter().skip(first))
                .flat_map(|it| prefixes(&it.value).chain([it.prefix]));
            for prefix in of_attributes.map(str::as_bytes).chain([of_tag]) {
                self.scope.note_use(prefix, first_binding);
            }
        }
        self.check_distinct()
    }

    fn check_distinct(&mut self) -> Result<()> {
        const FEW: usize = 8;
        let own = self.attributes();
        let differs = |(at, one): (usize, &Attribute<'_>)| {
            own.iter().take(at).all(|other| other.local != one.local)
        };
        if own.len() <= FEW && own.iter().enumerate().all(differs) {
            return Ok(());
        }
        let mut names: Vec<_> = own.iter().map(|it| (it.local, it.space, it.offset)).collect();
        names.sort_by_key(|name| name.0);
        for alike in names.chunk_by_mut(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
            self.spend(alike.iter().map(|name| self.uri(name.1).map_or(0, str::len)).sum())?;
            alike.sort_by_key(|name| self.uri(name.1));
            if let Some([_, second]) =
                alike.array_windows().find(|[a, b]| self.uri(a.1) == self.uri(b.1))
            {
                return Err(repeated().at(second.2));
            }
        }
        Ok(())
    }

    /// Counts `length` bytes of work on namespace names, which the input pays for only once.
    pub(crate) fn spend(&mut self, length: usize) -> Result<()> {
        self.budget.copy(length, self.options)
    }

    /// The attributes of the innermost element, less namespace declarations.
    #[inline]
    pub(crate) fn attributes(&self) -> &[Attribute<'a>] {
        let own = self.frame().and_then(|frame| self.attributes.get(frame.first_attribute..));
        own.unwrap_or_default()
    }

    /// The expanded name of one of [`Self::attributes`].
    pub(crate) fn name_of(&self, attribute: &Attribute<'a>) -> Name<'_> {
        Name::new(self.uri(attribute.space), attribute.local)
    }

    /// The attribute of the innermost element that has this name.
    pub(crate) fn attribute(&self, name: Name<'_>) -> Option<&Attribute<'a>> {
        self.attributes().iter().find(|attribute| self.name_of(attribute) == name)
    }

    /// Whether the innermost element has attributes that nobody has yet answered for. The caller
    /// now does.
    #[inline(always)]
    pub(crate) fn claim_attributes(&mut self) -> bool {
        self.framed == self.depth
            && self.frames.last_mut().is_some_and(|it| !mem::replace(&mut it.is_claimed, true))
    }

    /// Whether the attributes of the innermost element have been claimed.
    pub(crate) fn is_claimed(&self) -> bool {
        self.frame().is_some_and(|frame| frame.is_claimed)
    }

    /// Goes back to what [`Self::is_claimed`] once said.
    pub(crate) fn set_claimed(&mut self, is_claimed: bool) {
        if let Some(frame) = self.frames.last_mut().filter(|frame| frame.depth == self.depth) {
            frame.is_claimed = is_claimed;
        }
    }

    /// Makes [`Self::peek`] pass all text between the children of the innermost element.
    pub(crate) fn allow_text(&mut self) {
        if self.frame().is_none() {
            self.push_frame();
        }
        if let Some(frame) = self.frames.last_mut() {
            frame.is_mixed = true;
        }
    }

    /// The expanded name that a qualified name stands for in the innermost element.
    pub(crate) fn resolve<'r>(&'r self, name: &'r str) -> Result<Name<'r>> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        if !is_ncname(local) || name.starts_with(':') {
            let found = Excerpt(name.as_bytes());
            return Err(Error::malformed(format_args!("\"{found}\" is not a qualified name")));
        }
        Ok(Name::new(self.uri(self.scope.require(prefix.as_bytes())?), local))
    }

    /// As [`Self::resolve`], with a copy of the namespace name and then of the local name.
    pub(crate) fn resolve_owned(&mut self, name: &str) -> Result<(Option<String>, String)> {
        let uri = self.resolve(name)?.namespace.map(String::from);
        self.spend(uri.as_ref().map_or(0, String::len))?;
        Ok((uri, name.rsplit(':').next().unwrap_or(name).into()))
    }
}
