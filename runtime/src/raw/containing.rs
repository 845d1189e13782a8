//! A string that holds the encoding of a value (X.682 11).

use alloc::boxed::Box;
use core::fmt;
use core::hash::{Hash, Hasher};

use crate::{BitString, Error, OctetString, Result, Rules};

/// An OCTET STRING or BIT STRING with a CONTAINING constraint: the value, and the octets that it
/// was read from.
///
/// Until the value is changed, the octets are written back as they are: with the same rules, among
/// BER, CER and DER, and with any rules if the schema gives them no type. A fault in them does not
/// stop the enclosing value from being decoded: it shows when [`value`](Self::value) is called. Two
/// are equal if their values are.
#[derive(Clone)]
pub struct Containing<T>(Box<State<T>>);

#[derive(Clone)]
enum State<T> {
    Value(T, Option<Encoding>),
    Fault(Error, Encoding),
}

/// The string, and the rules that made it if they are known.
#[derive(Clone)]
pub(crate) struct Encoding {
    pub(crate) bits: BitString,
    pub(crate) rules: Option<Rules>,
}

impl<T> Containing<T> {
    /// A string that holds `value`, encoded when the enclosing value is.
    pub fn new(value: T) -> Self {
        Self(Box::new(State::Value(value, None)))
    }

    /// A string of these octets, which are written as they are and not decoded.
    pub fn from_octets(octets: impl Into<OctetString>) -> Self {
        Self::undecoded(BitString::from_bytes(octets))
    }

    /// As [`Self::from_octets`], for any number of bits.
    #[doc(hidden)]
    pub fn undecoded(bits: BitString) -> Self {
        let fault = Error::malformed("the contents are octets whose encoding rules are not known");
        Self::decoded(Err(fault), Encoding { bits, rules: None })
    }

    pub(crate) fn decoded(value: Result<T>, encoding: Encoding) -> Self {
        Self(Box::new(match value {
            Ok(value) => State::Value(value, Some(encoding)),
            Err(fault) => State::Fault(fault, encoding),
        }))
    }

    /// The value.
    ///
    /// # Errors
    /// The fault in the octets, if they are not an encoding of a `T`. Its offset counts from the
    /// first of them. There is no offset if they have no fault, but their type or their rules are
    /// not known.
    pub fn value(&self) -> Result<&T> {
        match &*self.0 {
            State::Value(value, _) => Ok(value),
            State::Fault(fault, _) => Err(fault.clone()),
        }
    }

    /// The value, to change. The octets are forgotten.
    ///
    /// # Errors
    /// As for [`value`](Self::value).
    pub fn value_mut(&mut self) -> Result<&mut T> {
        match &mut *self.0 {
            State::Value(value, encoding) => {
                *encoding = None;
                Ok(value)
            }
            State::Fault(fault, _) => Err(fault.clone()),
        }
    }

    /// Takes the value.
    ///
    /// # Errors
    /// As for [`value`](Self::value).
    pub fn into_value(self) -> Result<T> {
        match *self.0 {
            State::Value(value, _) => Ok(value),
            State::Fault(fault, _) => Err(fault),
        }
    }

    /// The octets as they were read; `None` if the value was built, changed or read as text.
    pub fn octets(&self) -> Option<&[u8]> {
        match &*self.0 {
            State::Value(_, encoding) => encoding.as_ref().map(|kept| kept.bits.as_bytes()),
            State::Fault(_, encoding) => Some(encoding.bits.as_bytes()),
        }
    }

    /// The string that the value was read from, and its rules if they are known.
    #[doc(hidden)]
    pub fn source(&self) -> Option<(&BitString, Option<Rules>)> {
        self.parts().ok()?.1.map(|kept| (&kept.bits, kept.rules))
    }

    /// The value and what it was read from, or else the string that holds no value.
    pub(crate) fn parts(&self) -> Result<(&T, Option<&Encoding>), &BitString> {
        match &*self.0 {
            State::Value(value, encoding) => Ok((value, encoding.as_ref())),
            State::Fault(_, encoding) => Err(&encoding.bits),
        }
    }

    /// The value, or else the string that holds none.
    #[doc(hidden)]
    pub fn identity(&self) -> Result<&T, &BitString> {
        self.parts().map(|(value, _)| value)
    }
}

impl<T> From<T> for Containing<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: PartialEq> PartialEq for Containing<T> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl<T: Eq> Eq for Containing<T> {}

impl<T: Hash> Hash for Containing<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for Containing<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Containing");
        match &*self.0 {
            State::Value(value, _) => tuple.field(value),
            State::Fault(fault, encoding) => tuple.field(&encoding.bits).field(fault),
        };
        tuple.finish()
    }
}
