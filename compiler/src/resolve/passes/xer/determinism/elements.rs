//! Sets of elements that may come next.

use std::collections::BTreeMap;
use std::sync::Arc;

use asn1c_rs_grammar::Span;

use crate::model::{BYTES_IN_ITEM, Start, Wildcard, XmlName};

/// Where an element comes from.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The component or item that is the element.
    pub(super) element: Span,
    /// The component that holds it, in the type at hand.
    pub(super) component: Span,
    /// The index of that component.
    pub(super) index: usize,
}

/// What stands for more than one name.
#[derive(Clone, PartialEq)]
pub(super) enum Unnamed {
    /// ANY-ELEMENT.
    Any(Arc<Wildcard>),
    /// The value of an untagged open type, whatever its constraints (X.693 10.2.12).
    Open,
    /// An addition of a later version, whose name is none that this one knows.
    Addition,
}

/// A set of elements, each with the first place that gives it.
#[derive(Clone, Default)]
pub(super) struct Elements {
    pub(super) named: BTreeMap<XmlName, Place>,
    pub(super) unnamed: Vec<(Unnamed, Place)>,
}

/// How two places compete for an element, the gravest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rivalry<'a> {
    Name(&'a XmlName),
    Wildcards,
    /// One place is a wildcard, whose values are to avoid the name (X.693 19.2.7).
    Shadowed(&'a XmlName),
    Additions,
}

/// Two places that can take the same element.
pub(super) struct Clash<'a> {
    pub(super) rivalry: Rivalry<'a>,
    pub(super) earlier: Place,
    pub(super) later: Place,
}

impl Elements {
    pub(super) fn len(&self) -> usize {
        self.named.len() + self.unnamed.len()
    }

    pub(super) fn has_wildcard(&self) -> bool {
        self.unnamed.iter().any(|it| it.0 != Unnamed::Addition)
    }

    /// What a copy costs, in items.
    pub(super) fn size(&self) -> usize {
        let bytes =
            |name: &XmlName| name.local.len() + name.namespace.as_ref().map_or(0, String::len);
        self.len() + self.named.keys().map(bytes).sum::<usize>() / BYTES_IN_ITEM
    }

    pub(super) fn add(&mut self, other: &Self) {
        for (name, place) in &other.named {
            self.named.entry(name.clone()).or_insert(*place);
        }
        for (unnamed, place) in &other.unnamed {
            if self.unnamed.iter().all(|(known, _)| known != unnamed) {
                self.unnamed.push((unnamed.clone(), *place));
            }
        }
    }

    /// Notes that all of the elements are within one component.
    pub(super) fn move_to(&mut self, component: Span, index: usize) {
        for place in self.named.values_mut().chain(self.unnamed.iter_mut().map(|it| &mut it.1)) {
            *place = Place { component, index, ..*place };
        }
    }

    /// Each element of `later` that one of these can be too.
    pub(super) fn clashes<'a>(&'a self, later: &'a Self) -> Vec<Clash<'a>> {
        let mut clashes = Vec::new();
        for (name, &later) in &later.named {
            let wildcards = self.unnamed.iter().filter(|it| it.0.allows(name)).map(|it| &it.1);
            let rivals = self.named.get(name).into_iter().chain(wildcards);
            let rivalry = Rivalry::Name(name);
            clashes.extend(rivals.map(|&earlier| Clash { rivalry, earlier, later }));
        }
        for (unnamed, later) in &later.unnamed {
            let names = self.named.iter().filter(|it| unnamed.allows(it.0));
            let names = names.map(|(name, place)| match unnamed {
                Unnamed::Open => (Rivalry::Name(name), place),
                _ => (Rivalry::Shadowed(name), place),
            });
            let others = self.unnamed.iter().filter_map(|it| Some((it.0.rivalry(unnamed)?, &it.1)));
            let rivals = names.chain(others);
            clashes.extend(rivals.map(|(rivalry, &earlier)| Clash {
                rivalry,
                earlier,
                later: *later,
            }));
        }
        clashes
    }

    /// As [`Self::clashes`], where a decoder prefers a name to ANY-ELEMENT, whichever comes first.
    pub(super) fn clashes_by_name<'a>(&'a self, later: &'a Self) -> Vec<Clash<'a>> {
        let mut clashes = self.clashes(later);
        let is_open = self.unnamed.iter().any(|it| it.0 == Unnamed::Open);
        for clash in &mut clashes {
            if let Rivalry::Name(name) = clash.rivalry
                && !is_open
                && !self.named.contains_key(name)
            {
                clash.rivalry = Rivalry::Shadowed(name);
            }
        }
        clashes
    }

    /// The elements that a decoder knows.
    pub(super) fn starts(&self) -> Vec<Start> {
        let wildcards = self.unnamed.iter().filter_map(|(unnamed, _)| match unnamed {
            Unnamed::Any(wildcard) => Some(wildcard.clone()),
            Unnamed::Open => Some(Arc::new(Wildcard { except: true, uris: Vec::new() })),
            Unnamed::Addition => None,
        });
        self.named.keys().cloned().map(Start::Name).chain(wildcards.map(Start::Any)).collect()
    }
}

impl Unnamed {
    fn allows(&self, name: &XmlName) -> bool {
        match self {
            Self::Any(wildcard) => allows(wildcard, &name.namespace),
            Self::Open => true,
            Self::Addition => false,
        }
    }

    fn rivalry(&self, other: &Self) -> Option<Rivalry<'static>> {
        match (self, other) {
            (Self::Addition, Self::Addition) => Some(Rivalry::Additions),
            (Self::Addition, _) | (_, Self::Addition) => None,
            (Self::Any(a), Self::Any(b)) => overlap(a, b).then_some(Rivalry::Wildcards),
            _ => Some(Rivalry::Wildcards),
        }
    }
}

fn allows(wildcard: &Wildcard, namespace: &Option<String>) -> bool {
    wildcard.uris.contains(namespace) != wildcard.except
}

fn overlap(a: &Wildcard, b: &Wildcard) -> bool {
    let (listed, other) = if a.except { (b, a) } else { (a, b) };
    listed.except || listed.uris.iter().any(|uri| allows(other, uri))
}
