//! The values of ASN.1's built-in types. Each type holds only valid values, and compares and
//! hashes by content, however it is stored.

mod arc_names;
mod bit_string;
mod calendar;
mod inline;
mod integer;
mod invalid;
#[doc(hidden)]
pub mod iso8601;
mod named_bits;
mod natural;
mod no_value;
mod octet_string;
mod oid;
mod real;
mod scanner;
mod set_of;
#[cfg(test)]
mod tests;
mod text;
mod timestamp;

pub use arc_names::well_known_arc;
pub use bit_string::BitString;
pub use integer::Integer;
pub use invalid::InvalidValue;
pub use named_bits::NamedBits;
pub use no_value::NoValue;
pub use octet_string::OctetString;
pub use oid::{ObjectIdentifier, RelativeOid};
pub(crate) use oid::{checked_prefix as checked_oid_prefix, longest_arc, unpadded_arcs};
pub use real::Real;
pub use set_of::SetOf;
pub use text::{
    BmpString, Date, DateTime, Duration, GeneralString, GeneralizedTime, GraphicString, Ia5String,
    NumericString, ObjectDescriptor, OidIri, PrintableString, RelativeOidIri, TeletexString, Text,
    TextKind, Time, TimeOfDay, UniversalString, UtcTime, Utf8String, VideotexString, VisibleString,
};
pub(crate) use text::{Checker, Faulty, TextType, Undecodable};
