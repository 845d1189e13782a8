//! The open elements and their namespaces, with the constraints of Namespaces in XML.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::legal::excerpt;
use super::surrogate::Surrogate;
use super::tables::{ENTRY_COST, Table, Tables};
use crate::{Error, Result};

/// The index of the prefix `xml`, and of its namespace name.
const XML: u32 = 1;
/// Up to this many attributes, a scan finds a repeat faster than a tree.
const FEW: usize = 16;

#[derive(Clone, Copy, Default)]
struct Binding {
    namespace: u32,
    /// Of the element that declares it; the root is at 1.
    depth: usize,
}

pub(super) struct Scope {
    open: Vec<Surrogate>,
    /// By the index of the prefix; the default namespace is first.
    bindings: Vec<Binding>,
    /// For each declaration in force: its depth, its prefix, and the binding that it hides.
    hidden: Vec<(usize, u32, Binding)>,
    /// The expanded names of the attributes of the latest element.
    first_attributes: Vec<(u32, u32)>,
    more_attributes: BTreeSet<(u32, u32)>,
    max_depth: usize,
    pub(super) is_xml_1_1: bool,
}

impl Scope {
    pub(super) fn new(max_depth: usize) -> Self {
        Self {
            open: Vec::new(),
            bindings: Vec::new(),
            hidden: Vec::new(),
            first_attributes: Vec::new(),
            more_attributes: BTreeSet::new(),
            max_depth,
            is_xml_1_1: false,
        }
    }

    #[inline]
    pub(super) fn is_outside(&self) -> bool {
        self.open.is_empty()
    }

    /// Binds a prefix for the element that is entered next.
    pub(super) fn declare(&mut self, tables: &Tables, prefix: u32, namespace: u32) -> Result<()> {
        let text = tables.text(Table::Prefix, prefix);
        let refuse = |fault: &str| {
            let colon = if prefix == 0 { "" } else { ":" };
            let name = excerpt(format_args!("xmlns{colon}{text}"));
            Err(Error::malformed(format_args!("the declaration {name} {fault}")))
        };
        if (prefix == XML) != (namespace == XML)
            || text == "xmlns"
            || tables.text(Table::NamespaceName, namespace) == "http://www.w3.org/2000/xmlns/"
        {
            return refuse("binds a reserved prefix or namespace name");
        }
        if prefix != 0 && namespace == 0 && !self.is_xml_1_1 {
            return refuse("is empty, which only XML 1.1 allows");
        }
        tables.check_room(self.hidden.len() * ENTRY_COST)?;
        if self.bindings.len() <= prefix as usize {
            self.bindings.resize(prefix as usize + 1, Binding::default());
        }
        let (depth, binding) = (self.open.len() + 1, &mut self.bindings[prefix as usize]);
        if binding.depth == depth {
            return refuse("is repeated");
        }
        self.hidden.push((depth, prefix, *binding));
        *binding = Binding { namespace, depth };
        Ok(())
    }

    #[inline(always)]
    fn namespace(&self, prefix: u32) -> u32 {
        if prefix == XML {
            XML
        } else {
            self.bindings.get(prefix as usize).map_or(0, |it| it.namespace)
        }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, tables: &Tables, name: Surrogate) -> Result<()> {
        let bound = self.namespace(name.prefix());
        if bound != name.namespace() {
            return Err(mismatch(tables, name, bound));
        }
        if self.open.len() >= self.max_depth {
            return Err(Error::limit("the depth of elements", "max_element_depth", self.max_depth));
        }
        self.open.push(name);
        self.first_attributes.clear();
        Ok(())
    }

    #[inline(always)]
    pub(super) fn has_attributes(&self) -> bool {
        !self.first_attributes.is_empty()
    }

    #[inline(always)]
    pub(super) fn attribute(&mut self, tables: &Tables, name: Surrogate) -> Result<()> {
        let bound = if name.prefix() == 0 { 0 } else { self.namespace(name.prefix()) };
        if bound != name.namespace() {
            return Err(mismatch(tables, name, bound));
        }
        if name.length() == 5
            && name.prefix() == 0
            && tables.text(Table::LocalName, name.local()) == "xmlns"
        {
            return Err(Error::malformed("`xmlns` is a namespace declaration, not an attribute"));
        }
        let key = (name.namespace(), name.local());
        if self.first_attributes.contains(&key) {
            return Err(repeated(tables, name));
        }
        if self.first_attributes.len() < FEW {
            self.first_attributes.push(key);
            if self.first_attributes.len() == FEW {
                self.more_attributes.clear();
            }
            return Ok(());
        }
        self.further_attribute(tables, name)
    }

    #[inline(never)]
    fn further_attribute(&mut self, tables: &Tables, name: Surrogate) -> Result<()> {
        tables.check_room(self.more_attributes.len() * ENTRY_COST)?;
        let is_new = self.more_attributes.insert((name.namespace(), name.local()));
        if is_new { Ok(()) } else { Err(repeated(tables, name)) }
    }

    /// Ends the innermost element, if there is one.
    #[inline(always)]
    pub(super) fn leave(&mut self) -> Option<Surrogate> {
        let depth = self.open.len();
        while let Some((_, prefix, binding)) = self.hidden.pop_if(|it| it.0 == depth) {
            self.bindings[prefix as usize] = binding;
        }
        self.open.pop()
    }
}

#[cold]
fn repeated(tables: &Tables, name: Surrogate) -> Error {
    Error::malformed(format_args!("the attribute {} is repeated", excerpt(tables.spell(name))))
}

#[cold]
fn mismatch(tables: &Tables, name: Surrogate, bound: u32) -> Error {
    let name = tables.spell(name);
    if bound == 0 && !name.prefix.is_empty() {
        return Error::malformed(format_args!("the prefix of {} is not declared", excerpt(name)));
    }
    Error::malformed(format_args!(
        "{} has the namespace name {}, but the declarations in scope give it {}",
        excerpt(name),
        excerpt(name.namespace),
        excerpt(tables.text(Table::NamespaceName, bound)),
    ))
}
