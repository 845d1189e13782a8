//! The constraints in effect on a type, after set arithmetic. They mirror the runtime's
//! `Constraints`, whose fields say what each one means.

use std::sync::Arc;

use asn1c_rs_runtime::__private::{Comparison, RealForm, TimeForm};
use asn1c_rs_runtime::{BitString, Integer, Real};

use super::Ranges;

/// The constraints in effect on a node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Constraints {
    pub(crate) permitted: Bounds,
    pub(crate) per: Bounds,
    pub(crate) per_extensible: bool,
    pub(crate) oer: Bounds,
    pub(crate) per_alphabet: Option<Vec<(u32, u32)>>,
    pub(crate) real: RealForm,
    pub(crate) time: TimeForm,
    pub(crate) predefined: Option<Predefined>,
    /// What `permitted` leaves unsaid about a value without components or items.
    pub(crate) rule: Option<Rule>,
    /// What must hold of the components or items of a SEQUENCE, SET, CHOICE or list.
    pub(crate) inner: Option<Rule>,
}

/// The `identification` of an EMBEDDED PDV or CHARACTER STRING, where visible constraints fix it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Predefined {
    Fixed,
    Syntaxes(Arc<[u8]>, Arc<[u8]>),
}

/// Inclusive bounds on an INTEGER, or on the size of a string or list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) min: Option<Integer>,
    pub(crate) max: Option<Integer>,
}

/// A condition on a value. The runtime's `Rule` says what each one means.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    All(Vec<Rule>),
    Any(Vec<Rule>),
    Not(Box<Rule>),
    /// Holds if it holds of every item of a list.
    Each(Box<Rule>),
    /// Holds if the component at this index is absent, or if it holds of its value.
    Component(usize, Box<Rule>),
    Present(usize),
    Item(usize, Box<Rule>),
    Count(usize, Box<Rule>),
    Boolean(bool),
    Enumerated(String, i64),
    Integer(Ranges),
    Size(Ranges),
    Alphabet(Ranges),
    Bits(BitString),
    Octets(Arc<[u8]>),
    Identifier(Arc<str>, Arc<[u8]>),
    Text(Arc<str>),
    Pattern(Arc<Pattern>),
    Real(Comparison, Real),
    RealParts(u8, Box<[Bounds; 2]>),
    Time(Comparison, Arc<str>),
    Settings(Arc<str>),
    Property(&'static str),
}

/// A regular expression and its automaton.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Pattern {
    pub(crate) source: String,
    pub(crate) runs: Vec<(u32, u16)>,
    pub(crate) table: Vec<u16>,
    pub(crate) accepting: Vec<bool>,
}
