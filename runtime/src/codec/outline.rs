//! The way from a type to the types inside it, which descriptors lack, for walking a schema
//! without a value.

use super::Coded;
use crate::descriptor::{Field, Items, Shape, Ty};

/// [`Coded::outline`] of some type.
pub type Outliner = fn(Ty) -> Outline;

/// What is directly inside a type.
#[derive(Clone, Copy, Debug)]
pub enum Outline {
    /// No other type, and no enumeration item.
    Simple,
    /// The items of an ENUMERATED type.
    Enumeration(&'static Items),
    /// The item of a list, or the value that a string contains in the enclosing rules.
    Item(&'static Field, Outliner),
    /// Components, alternatives or the variants of an open type. There is an outliner for each, or
    /// else one for all.
    Fields(&'static Shape, &'static [Outliner]),
}

impl Outline {
    /// For a list or string with a name of its own, which keeps its item apart from its descriptor.
    pub fn with_item(self, item: &'static Field) -> Self {
        match self {
            Self::Item(_, outliner) => Self::Item(item, outliner),
            other => other,
        }
    }
}

/// The [`Outliner`] of `T`.
pub fn outline<T: Coded>(ty: Ty) -> Outline {
    T::outline(ty)
}

/// The [`Outliner`] of every type that has nothing inside it.
pub fn simple_outline(_: Ty) -> Outline {
    Outline::Simple
}
