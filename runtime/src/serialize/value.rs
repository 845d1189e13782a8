//! The values of built-in types: text where a person may read it, and octets elsewhere.

use alloc::vec::Vec;
use core::fmt;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::parsed;
use crate::{BitString, Integer, InvalidValue, NamedBits, NoValue, OctetString, Real, SetOf};

/// The types that are their `Display` and `FromStr` in every format.
macro_rules! as_text {
    ($($name:ident)*) => {$(
        impl Serialize for crate::$name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for crate::$name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                parsed(deserializer, str::parse)
            }
        }
    )*};
}

as_text! {
    BmpString Date DateTime Duration GeneralString GeneralizedTime GraphicString Ia5String
    NumericString ObjectDescriptor ObjectIdentifier OidIri PrintableString RelativeOid
    RelativeOidIri Rules TeletexString Time TimeOfDay UniversalString UtcTime Utf8String
    VideotexString VisibleString
}

impl Serialize for NoValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit()
    }
}

impl<'de> Deserialize<'de> for NoValue {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(D::Error::custom("the type has no values: its definition has an error"))
    }
}

fn from_hex(digits: &str) -> Result<OctetString, InvalidValue> {
    let digit = |digit: &u8| char::from(*digit).to_digit(16);
    let octets = digits.as_bytes().chunks(2).map(|pair| match pair {
        [high, low] => u8::try_from(digit(high)? << 4 | digit(low)?).ok(),
        _ => None,
    });
    let octets: Option<OctetString> = octets.collect();
    octets.ok_or(InvalidValue::new("octets are not pairs of hexadecimal digits"))
}

impl Serialize for OctetString {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => serializer.collect_str(self),
            false => serializer.serialize_bytes(self),
        }
    }
}

struct Octets;

impl<'de> Visitor<'de> for Octets {
    type Value = OctetString;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("octets")
    }

    fn visit_str<E: Error>(self, digits: &str) -> Result<OctetString, E> {
        from_hex(digits).map_err(E::custom)
    }

    fn visit_bytes<E: Error>(self, octets: &[u8]) -> Result<OctetString, E> {
        Ok(octets.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut octets: A) -> Result<OctetString, A::Error> {
        core::iter::from_fn(|| octets.next_element::<u8>().transpose()).collect()
    }
}

impl<'de> Deserialize<'de> for OctetString {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => deserializer.deserialize_str(Octets),
            false => deserializer.deserialize_byte_buf(Octets),
        }
    }
}

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_i64() {
            _ if !serializer.is_human_readable() => self.to_signed_bytes_be().serialize(serializer),
            Some(small) => serializer.serialize_i64(small),
            None => serializer.collect_str(self),
        }
    }
}

struct Number;

impl Visitor<'_> for Number {
    type Value = Integer;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer, or a string of its decimal digits")
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Integer, E> {
        Ok(number.into())
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Integer, E> {
        Ok(number.into())
    }

    fn visit_str<E: Error>(self, digits: &str) -> Result<Integer, E> {
        digits.parse().map_err(E::custom)
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return deserializer.deserialize_any(Number);
        }
        OctetString::deserialize(deserializer).map(|octets| Self::from_signed_bytes_be(&octets))
    }
}

/// The text shows the base, which `==` heeds.
impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!("{self:?}"))
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parsed(deserializer, |text| {
            let Some((mantissa, exponent)) = text.split_once("*2^") else { return text.parse() };
            let fault = InvalidValue::new("exponent is not an integer of 64 bits");
            Self::binary(mantissa.parse()?, exponent.parse().or(Err(fault))?)
        })
    }
}

impl Serialize for BitString {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => serializer.collect_str(&format_args!("{self:?}")),
            false => (OctetString::from(self.as_bytes()), self.len()).serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for BitString {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            let (octets, length) = <(OctetString, usize)>::deserialize(deserializer)?;
            return Self::from_bytes_with_len(octets, length).map_err(D::Error::custom);
        }
        parsed(deserializer, |text| {
            match text.strip_prefix('\'').and_then(|rest| rest.split_once('\'')) {
                Some((digits, "B")) => digits.parse(),
                Some((digits, "H")) => from_hex(digits).map(Self::from_bytes),
                _ => Err(InvalidValue::new("bits are not written as '101'B or 'A0'H")),
            }
        })
    }
}

impl Serialize for NamedBits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_bit_string().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for NamedBits {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        BitString::deserialize(deserializer).map(Self::from)
    }
}

impl<T: Serialize> Serialize for SetOf<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for SetOf<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from)
    }
}
