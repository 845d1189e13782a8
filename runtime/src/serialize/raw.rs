//! Values that keep an encoding. None that comes in counts as verified: encoders check it.

use alloc::vec::Vec;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::raw::ItemBy;
use crate::{
    Any, BitString, Containing, Extensions, Integer, OctetString, Original, Rules, Unknown,
};

/// An addition's slot sets the length of a presence bitmap, so a few digits could ask for gigabytes.
const MAX_SLOTS: u64 = 1 << 16;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Any")]
struct AnyForm {
    rules: Option<Rules>,
    bytes: OctetString,
}

impl Serialize for Any {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        AnyForm { rules: self.rules(), bytes: self.octets().clone() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Any {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match AnyForm::deserialize(deserializer)? {
            AnyForm { rules: Some(rules), bytes } => Self::new(rules, bytes),
            AnyForm { rules: None, bytes } => Self::unspecified(bytes),
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Unknown")]
struct UnknownForm {
    rules: Option<Rules>,
    place: u64,
    bytes: OctetString,
}

impl Serialize for Unknown {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (rules, bytes) = (self.encoding().rules(), self.encoding().octets().clone());
        UnknownForm { rules, place: self.place(), bytes }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Unknown {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let UnknownForm { rules, place, bytes } = UnknownForm::deserialize(deserializer)?;
        let Some(rules) = rules else {
            let item = Integer::from_signed_bytes_be(&bytes).to_i64().map(Self::from_number);
            let item = item.filter(|item| place == 0 && bytes == item.as_bytes());
            return item.ok_or_else(|| D::Error::missing_field("rules"));
        };
        if rules.is_textual() && str::from_utf8(&bytes).is_err() {
            return Err(D::Error::custom(format_args!("an extension in {rules} is not UTF-8")));
        }
        // An addition or an alternative has at least a tag and a length.
        let is_item = rules.family() == Rules::Ber && bytes.len() == 1;
        let unknown = Self::new(place, Any::new(rules, bytes));
        Ok(if is_item { unknown.into_item(ItemBy::Number) } else { unknown })
    }
}

/// Loads an [`Unknown`] that is an enumeration item, which its form does not say.
pub fn load_item<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Unknown, D::Error> {
    let item = Unknown::deserialize(deserializer)?;
    Ok(match item.rules().map(Rules::family) {
        Some(Rules::Ber | Rules::Oer) if !item.as_bytes().is_empty() => {
            item.into_item(ItemBy::Number)
        }
        Some(rules) if rules.is_textual() => item.into_item(ItemBy::Name),
        _ => item,
    })
}

impl Serialize for Extensions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Extensions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let list = Vec::<Unknown>::deserialize(deserializer)?;
        if list.iter().any(|addition| addition.rules().is_none()) {
            return Err(D::Error::missing_field("rules"));
        }
        let has_slot = |addition: &&Unknown| {
            let family = addition.encoding().rules().map(Rules::family);
            matches!(family, Some(Rules::Uper | Rules::Aper | Rules::Oer))
        };
        let slots = list.iter().filter(has_slot).map(Unknown::place);
        if !slots.chain([MAX_SLOTS]).is_sorted_by(|a, b| a < b) {
            let fault = format_args!("the places of additions must ascend, below {MAX_SLOTS}");
            return Err(D::Error::custom(fault));
        }
        Ok(Self::from_vec(list))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Containing", rename_all = "snake_case")]
enum Contents<T, B> {
    Value(T),
    Undecoded(B),
}

impl<T: Serialize> Serialize for Containing<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let contents = self.parts().map_or_else(Contents::Undecoded, |it| Contents::Value(it.0));
        contents.serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Containing<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match Contents::<T, BitString>::deserialize(deserializer)? {
            Contents::Value(value) => Self::new(value),
            Contents::Undecoded(bits) => Self::undecoded(bits),
        })
    }
}

/// Only the value: bytes that came in beside it could be those of another.
impl<T: Serialize> Serialize for Original<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Original<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::new)
    }
}

#[cfg(test)]
mod tests {
    use serde::de::IntoDeserializer;
    use serde::de::value::{Error, SeqDeserializer};

    use super::*;

    /// A field of the stored form.
    enum Part {
        Rules(Option<&'static str>),
        Place,
        Bytes(&'static [u8]),
    }

    impl<'de> Deserializer<'de> for Part {
        type Error = Error;

        fn deserialize_any<V: serde::de::Visitor<'de>>(
            self,
            visitor: V,
        ) -> Result<V::Value, Error> {
            match self {
                Self::Rules(Some(name)) => visitor.visit_some(name.into_deserializer()),
                Self::Rules(None) => visitor.visit_none(),
                Self::Place => visitor.visit_u64(0),
                Self::Bytes(bytes) => visitor.visit_bytes(bytes),
            }
        }

        fn is_human_readable(&self) -> bool {
            false
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
        }
    }

    impl IntoDeserializer<'_> for Part {
        type Deserializer = Self;

        fn into_deserializer(self) -> Self {
            self
        }
    }

    #[test]
    fn a_loaded_item_has_its_number_unless_that_would_be_a_guess() {
        let form = |rules, bytes| {
            SeqDeserializer::new([Part::Rules(rules), Part::Place, Part::Bytes(bytes)].into_iter())
        };
        let number = |loaded: Result<Unknown, Error>| loaded.unwrap().number();
        assert_eq!(number(Unknown::deserialize(form(None, &[5, 0]))), Some(1280));
        assert_eq!(number(Unknown::deserialize(form(Some("der"), &[7]))), Some(7));
        assert_eq!(number(Unknown::deserialize(form(Some("der"), &[5, 0]))), None);
        assert_eq!(number(load_item(form(Some("der"), &[5, 0]))), Some(1280));
        assert!(Unknown::deserialize(form(None, &[0, 7])).is_err());
    }
}
