//! Lowers syntax trees to the model.
//!
//! Lowering is lazy and memoised, since ASN.1 lets any definition depend on any other. So it is one
//! pass: [`Resolver`] holds its state, and each module here adds the methods for one kind of notation.

mod classes;
mod context;
mod definitions;
mod departures;
mod elements;
mod instances;
mod irregular_constraints;
mod limits;
mod macros;
mod names;
mod relations;
mod resolver;
mod set_aside;
mod subtypes;
mod types;
mod unapplied;
mod values;
mod xer;

pub(super) use self::resolver::{Arenas, MAX_DEPTH, Resolver};
