//! Values that keep an encoding. None that comes in counts as verified: encoders check it.

use alloc::vec::Vec;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Any, BitString, Containing, Extensions, OctetString, Original, Rules, Unknown};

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
        let rules = rules.ok_or_else(|| D::Error::missing_field("rules"))?;
        if rules.is_textual() && str::from_utf8(&bytes).is_err() {
            return Err(D::Error::custom(format_args!("an extension in {rules} is not UTF-8")));
        }
        Ok(Self::new(place, Any::new(rules, bytes)))
    }
}

impl Serialize for Extensions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Extensions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let list = Vec::<Unknown>::deserialize(deserializer)?;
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
