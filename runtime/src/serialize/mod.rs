//! `Serialize` and `Deserialize` for this crate's types. What comes in passes the checks of the
//! constructors, so that each type still holds only valid values.

mod raw;
mod value;

pub use raw::load_item;

use alloc::string::String;
use core::fmt::Display;

use serde::de::value::UnitDeserializer;
use serde::de::{Deserialize, Deserializer, Error};

/// Reads a string, and gives what `parse` makes of it.
fn parsed<'de, D: Deserializer<'de>, T, E: Display>(
    deserializer: D,
    parse: impl FnOnce(&str) -> Result<T, E>,
) -> Result<T, D::Error> {
    parse(&String::deserialize(deserializer)?).map_err(D::Error::custom)
}

/// An optional NULL as a Boolean, since JSON and its like write `Some(())` as they do `None`.
pub mod presence {
    use super::{Deserialize, Deserializer, UnitDeserializer};

    /// Writes whether there is a value.
    pub fn serialize<T, S: serde::Serializer>(value: &Option<T>, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bool(value.is_some())
    }

    /// Reads whether there is a value.
    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Option<T>, D::Error> {
        bool::deserialize(from)?.then(|| T::deserialize(UnitDeserializer::new())).transpose()
    }
}
