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
/// The depth that there is room for from the start.
const USUAL_DEPTH: usize = 16;

#[derive(Clone, Copy, Default)]
struct Binding {
    namespace: u32,
    /// Of the element that declares it; the root is at 1.
    depth: usize,
}

pub(super) struct Scope {
    /// The first `depth` are open. There are never more than `max_depth`.
    open: Vec<Surrogate>,
    depth: usize,
    /// By the index of the prefix; the default namespace is first.
    bindings: Vec<Binding>,
    /// For each declaration in force: its depth, its prefix, and the binding that it hides.
    hidden: Vec<(usize, u32, Binding)>,
    /// The depth of the last of them, or else of the root. Deeper elements have nothing to undo.
    floor: usize,
    /// The expanded names of the attributes of the latest element.
    first_attributes: [u64; FEW],
    more_attributes: BTreeSet<u64>,
    attribute_count: usize,
    max_depth: usize,
    pub(super) is_xml_1_1: bool,
}

impl Scope {
    pub(super) fn new(max_depth: usize) -> Self {
        Self {
            open: alloc::vec![Surrogate::new([0; 3]); max_depth.min(USUAL_DEPTH)],
            depth: 0,
            bindings: [0, XML].map(|namespace| Binding { namespace, depth: 0 }).into(),
            hidden: Vec::new(),
            floor: 1,
            first_attributes: [0; FEW],
            more_attributes: BTreeSet::new(),
            attribute_count: 0,
            max_depth,
            is_xml_1_1: false,
        }
    }

    #[inline]
    pub(super) fn is_outside(&self) -> bool {
        self.depth == 0
    }

    /// Whether the strings of `table` may have the control characters of XML 1.1.
    #[inline]
    pub(super) fn allows_controls(&self, table: Table) -> bool {
        self.is_xml_1_1 && table != Table::OtherString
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
        let (depth, binding) = (self.depth + 1, &mut self.bindings[prefix as usize]);
        if binding.depth == depth {
            return refuse("is repeated");
        }
        self.hidden.push((depth, prefix, *binding));
        *binding = Binding { namespace, depth };
        self.floor = depth;
        Ok(())
    }

    #[inline(always)]
    fn namespace(&self, prefix: u32) -> u32 {
        self.bindings.get(prefix as usize).map_or(0, |it| it.namespace)
    }

    #[inline(always)]
    fn attribute_namespace(&self, prefix: u32) -> u32 {
        if prefix == 0 { 0 } else { self.namespace(prefix) }
    }

    /// Starts an element, if it is allowed and there is room for its depth.
    #[inline(always)]
    pub(super) fn try_enter(&mut self, name: &Surrogate) -> Option<()> {
        self.bindings.get(name.prefix as usize).filter(|it| it.namespace == name.namespace)?;
        let depth = self.depth;
        *self.open.get_mut(depth)? = *name;
        (self.depth, self.attribute_count) = (depth + 1, 0);
        Some(())
    }

    pub(super) fn enter(&mut self, tables: &Tables, name: Surrogate) -> Result<()> {
        if self.depth == self.open.len() && self.depth < self.max_depth {
            self.open.push(name);
        }
        self.try_enter(&name).ok_or_else(|| match self.namespace(name.prefix) {
            bound if bound != name.namespace => mismatch(tables, name, bound),
            _ => Error::limit("the depth of elements", "max_element_depth", self.max_depth),
        })
    }

    #[inline(always)]
    pub(super) fn has_attributes(&self) -> bool {
        self.attribute_count != 0
    }

    /// Adds an attribute, if it is allowed and among the first few. The name must have passed
    /// [`attribute`](Self::attribute) before, so that it is not `xmlns`.
    #[inline(always)]
    pub(super) fn try_attribute(&mut self, name: &Surrogate) -> Option<()> {
        let (count, key) = (self.attribute_count, expanded(name));
        if count >= FEW || self.attribute_namespace(name.prefix) != name.namespace {
            return None;
        }
        // `contains` is made for longer lists.
        self.first_attributes[..count].iter().all(|&other| other != key).then(|| {
            self.first_attributes[count] = key;
            self.attribute_count = count + 1;
        })
    }

    pub(super) fn attribute(&mut self, tables: &Tables, name: Surrogate) -> Result<()> {
        let bound = self.attribute_namespace(name.prefix);
        if bound != name.namespace {
            return Err(mismatch(tables, name, bound));
        }
        if name.prefix == 0 && tables.text(Table::LocalName, name.local) == "xmlns" {
            return Err(Error::malformed("`xmlns` is a namespace declaration, not an attribute"));
        }
        if self.try_attribute(&name).is_some() {
            return Ok(());
        }
        if self.attribute_count < FEW || self.first_attributes.contains(&expanded(&name)) {
            return Err(repeated(tables, name));
        }
        if self.attribute_count == FEW {
            self.more_attributes.clear();
        }
        tables.check_room(self.more_attributes.len() * ENTRY_COST)?;
        self.attribute_count += 1;
        if self.more_attributes.insert(expanded(&name)) {
            Ok(())
        } else {
            Err(repeated(tables, name))
        }
    }

    /// How many elements are open.
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    pub(super) fn innermost(&self) -> Option<&Surrogate> {
        self.open.get(self.depth.checked_sub(1)?)
    }

    /// Goes back to before the element just entered, which keeps its declarations and may get more.
    pub(super) fn step_out(&mut self) {
        self.depth -= 1;
    }

    /// Undoes [`step_out`](Self::step_out).
    pub(super) fn step_in(&mut self) {
        self.depth += 1;
    }

    /// The innermost element, unless it is the root or declares a namespace.
    #[inline(always)]
    pub(super) fn plain_innermost(&self) -> Option<&Surrogate> {
        if self.depth > self.floor { self.open.get(self.depth - 1) } else { None }
    }

    /// Ends the element that [`plain_innermost`](Self::plain_innermost) has given.
    #[inline(always)]
    pub(super) fn leave_plain(&mut self) {
        self.depth -= 1;
    }

    /// Ends the innermost element, unless it is the root or declares a namespace.
    #[inline(always)]
    pub(super) fn try_leave_plain(&mut self) -> Option<()> {
        (self.depth > self.floor).then(|| self.leave_plain())
    }

    /// Ends the innermost element, if there is one.
    pub(super) fn leave(&mut self) -> Option<Surrogate> {
        let depth = self.depth;
        self.depth = depth.checked_sub(1)?;
        while let Some((_, prefix, binding)) = self.hidden.pop_if(|it| it.0 == depth) {
            self.bindings[prefix as usize] = binding;
        }
        self.floor = self.hidden.last().map_or(1, |it| it.0);
        self.open.get(self.depth).copied()
    }
}

/// The namespace name and the local name, as one number.
#[inline(always)]
fn expanded(name: &Surrogate) -> u64 {
    u64::from(name.local) << 32 | u64::from(name.namespace)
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
