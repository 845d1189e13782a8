//! The value of an open type, left encoded.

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
pub struct Any {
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
        Self { bytes: bytes.into(), origin: Origin::new(rules, false) }
    }

    /// As [`Self::new`], for a constant.
    pub const fn from_static(rules: Rules, bytes: &'static [u8]) -> Self {
        Self { bytes: OctetString::from_static(bytes), origin: Origin::new(rules, false) }
    }

    /// Hexadecimal in a text encoding, which does not say what rules made it.
    #[doc(hidden)]
    pub const fn unspecified(bytes: OctetString) -> Self {
        Self { bytes, origin: Origin::UNSPECIFIED }
    }

    #[inline]
    pub(crate) const fn decoded(rules: Rules, bytes: OctetString) -> Self {
        Self { bytes, origin: Origin::new(rules, true) }
    }

    /// The encoding.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub(crate) fn octets(&self) -> &OctetString {
        &self.bytes
    }

    /// The rules of the encoding; `None` if it came as hexadecimal in a text encoding.
    pub fn rules(&self) -> Option<Rules> {
        self.origin.rules()
    }

    /// Whether a decoder has found the bytes to be valid in `rules`.
    #[inline]
    pub(crate) fn is_verified_for(&self, rules: Rules) -> bool {
        self.origin.is_verified()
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
        self.bytes == other.bytes
    }
}

impl Eq for Any {}

impl Hash for Any {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bytes.hash(state);
    }
}

impl fmt::Debug for Any {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Any({:?})", self.bytes)
    }
}
