//! The value of an open type, left encoded.

use alloc::boxed::Box;
use core::fmt;
use core::hash::{Hash, Hasher};

use crate::{Error, OctetString, Result, Rules};

/// The complete encoding of a value whose type the schema does not give: ANY, or an open type
/// whose identifier is not in its table.
///
/// Without the type it cannot be converted, so it can be written only with the rules that it was
/// read with and their relatives, or in hexadecimal in a text encoding. Two are equal if their
/// bytes are.
///
/// ```
/// use asn1c_rs_runtime::{Any, Rules, der};
///
/// let any = Any::new(Rules::Der, der::to_vec(&true)?);
/// assert!(der::from_slice::<bool>(any.as_bytes())?);
/// # Ok::<(), asn1c_rs_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Any(State);

/// A fault is boxed with its value, so that the others are no larger for it.
#[derive(Clone)]
enum State {
    Plain(Encoded),
    Faulty(Box<(Encoded, Error)>),
}

#[derive(Clone)]
struct Encoded {
    bytes: OctetString,
    origin: Origin,
}

/// What is known of the bytes, in one word: narrower stores would stall each move of an [`Any`].
#[derive(Clone, Copy)]
struct Origin(usize);

impl Origin {
    const UNSPECIFIED: Self = Self(usize::MAX - 1);

    /// `verified` is whether a decoder has checked that the bytes are one value in `rules`.
    #[inline(always)]
    const fn new(rules: Rules, verified: bool) -> Self {
        Self((rules as usize) << 1 | verified as usize)
    }

    #[inline]
    fn rules(self) -> Option<Rules> {
        Rules::ALL.get(self.0 >> 1).copied()
    }

    #[inline]
    fn is_verified(self) -> bool {
        self.0 & 1 != 0
    }
}

impl Any {
    /// A value that `bytes` encode with `rules`.
    pub fn new(rules: Rules, bytes: impl Into<OctetString>) -> Self {
        Self::plain(bytes.into(), Origin::new(rules, false))
    }

    /// As [`Self::new`], for a constant.
    pub const fn from_static(rules: Rules, bytes: &'static [u8]) -> Self {
        Self::plain(OctetString::from_static(bytes), Origin::new(rules, false))
    }

    /// Hexadecimal in a text encoding, which does not say what rules made it.
    #[doc(hidden)]
    pub const fn unspecified(bytes: OctetString) -> Self {
        Self::plain(bytes, Origin::UNSPECIFIED)
    }

    #[inline]
    pub(crate) const fn decoded(rules: Rules, bytes: OctetString) -> Self {
        Self::plain(bytes, Origin::new(rules, true))
    }

    #[inline(always)]
    const fn plain(bytes: OctetString, origin: Origin) -> Self {
        Self(State::Plain(Encoded { bytes, origin }))
    }

    pub(crate) fn with_fault(self, fault: Error) -> Self {
        match self.0 {
            State::Plain(encoded) => Self(State::Faulty(Box::new((encoded, fault)))),
            State::Faulty(_) => self,
        }
    }

    #[inline(always)]
    fn encoded(&self) -> &Encoded {
        match &self.0 {
            State::Plain(encoded) => encoded,
            State::Faulty(faulty) => &faulty.0,
        }
    }

    /// Why the value is not of the type that its identifier selects, if it was kept raw for that
    /// reason. See [`Options::accept_mismatched_open_types`](crate::Options).
    ///
    /// The fault's path starts inside this value. Its offset counts from the start of the input, or
    /// of the CONTAINING string that the value is in.
    #[inline]
    pub fn fault(&self) -> Option<&Error> {
        match &self.0 {
            State::Plain(_) => None,
            State::Faulty(faulty) => Some(&faulty.1),
        }
    }

    /// The encoding.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.octets()
    }

    #[inline]
    pub(crate) fn octets(&self) -> &OctetString {
        &self.encoded().bytes
    }

    /// The rules of the encoding; `None` if it came as hexadecimal in a text encoding.
    pub fn rules(&self) -> Option<Rules> {
        self.encoded().origin.rules()
    }

    /// Whether a decoder has found the bytes to be valid in `rules`.
    #[inline]
    pub(crate) fn is_verified_for(&self, rules: Rules) -> bool {
        self.encoded().origin.is_verified()
            && self.rules().is_some_and(|own| own == rules || own.family() == rules)
    }

    /// Fails unless the bytes can stand in an encoding with `rules`.
    pub(crate) fn require_family_of(&self, rules: Rules) -> Result<()> {
        match self.rules() {
            Some(own) if own.family() != rules.family() => Err(Error::inexpressible(format_args!(
                "a value of unknown type that was read as {own} has no encoding in {rules}"
            ))),
            _ => Ok(()),
        }
    }
}

impl AsRef<[u8]> for Any {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl PartialEq for Any {
    fn eq(&self, other: &Self) -> bool {
        self.octets() == other.octets()
    }
}

impl Eq for Any {}

impl Hash for Any {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.octets().hash(state);
    }
}

impl fmt::Debug for Any {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fault() {
            Some(fault) => write!(f, "Any({:?}, {fault})", self.octets()),
            None => write!(f, "Any({:?})", self.octets()),
        }
    }
}
