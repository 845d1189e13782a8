//! Values, whether written in a module or decoded from data.

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::__private::Text;
use asn1c_rs_runtime::{
    Any, BitString, Containing, Extensions, Integer, ObjectIdentifier, OctetString, Real,
    RelativeOid, Unknown,
};

use super::TypeId;

/// A value and where it is written.
#[derive(Clone, Debug)]
pub(crate) struct WrittenValue {
    pub(crate) value: Value,
    pub(crate) span: Span,
}

/// A value. Its indexes make sense only beside the type that governs it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Boolean(bool),
    Null,
    Integer(Integer),
    /// An index into the enumeration's items.
    Enumerated(usize),
    Real(Real),
    /// Without trailing zeros if the type has named bits.
    Bits(BitString),
    Octets(OctetString),
    ObjectIdentifier(ObjectIdentifier),
    RelativeOid(RelativeOid),
    Text(Text),
    /// A SEQUENCE or SET, with a place for each component. `None` is absent, or at its default.
    Record(Vec<Option<Value>>, Extensions),
    Choice(usize, Box<Value>),
    List(Vec<Value>),
    /// A value of an open type, and its type: that of a variant wherever one is the same type.
    Open(TypeId, Box<Value>),
    /// A value of an open type that stays encoded.
    Encoded(Any),
    Containing(Containing<Value>),
    /// An alternative or enumeration item of a later version.
    Unknown(Unknown),
    /// Stands for what already has a diagnostic. A schema without errors has none.
    Error,
}

impl Value {
    /// Whether `test` holds of this value, or of one within it.
    pub(crate) fn any_part(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Record(slots, _) => slots.iter().flatten().any(|it| it.any_part(test)),
                Self::List(items) => items.iter().any(|it| it.any_part(test)),
                Self::Choice(_, inner) | Self::Open(_, inner) => inner.any_part(test),
                Self::Containing(string) => string.value().is_ok_and(|it| it.any_part(test)),
                _ => false,
            }
    }
}
