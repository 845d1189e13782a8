//! The syntax tree.
//!
//! It records what was written and decides nothing that needs a name to be looked up. Notations
//! that look alike share a node: a type and a class reference are both a [`Type`], a value and an
//! object are both a [`Value`], and braces whose meaning depends on a governor are a [`Block`].

mod class;
mod constraint;
mod encoding;
mod module;
mod name;
mod types;
mod value;

pub use class::*;
pub use constraint::*;
pub use encoding::*;
pub use module::*;
pub use name::*;
pub use types::*;
pub use value::*;
