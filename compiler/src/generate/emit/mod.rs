//! Turns the model and the plan into tokens. Each file makes one kind of thing, through a
//! [`Scope`](super::Scope).

mod attributes;
mod choice;
mod constraints;
mod descriptor;
pub(super) mod docs;
mod enumerated;
mod item;
mod member;
mod newtype;
mod notes;
mod open;
mod record;
mod relation;
mod rust_type;
pub(super) mod value;
pub(super) mod xml;
