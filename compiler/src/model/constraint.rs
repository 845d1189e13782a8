//! The constraints in effect on a type, after set arithmetic. They mirror the runtime's
//! `Constraints`, whose fields say what each one means.

use asn1c_rs_runtime::__private::RealForm;
use asn1c_rs_runtime::Integer;

/// The constraints in effect on a node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Constraints {
    pub(crate) permitted: Bounds,
    pub(crate) per: Bounds,
    pub(crate) per_extensible: bool,
    pub(crate) oer: Bounds,
    pub(crate) per_alphabet: Option<Vec<(u32, u32)>>,
    pub(crate) real: RealForm,
    /// What `permitted` leaves unsaid about a value without components or items.
    pub(crate) rule: Option<Rule>,
    /// What must hold of the components or items of a SEQUENCE, SET, CHOICE or list.
    pub(crate) inner: Option<Rule>,
}

/// Inclusive bounds on an INTEGER, or on the size of a string or list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) min: Option<Integer>,
    pub(crate) max: Option<Integer>,
}

/// A condition on a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    All(Vec<Rule>),
    /// Holds if it holds of every item of a list.
    Each(Box<Rule>),
    /// Holds if the component at this index is absent, or if it holds of its value.
    Component(usize, Box<Rule>),
}
