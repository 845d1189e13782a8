//! A value with the bytes that it was read from, so that a signature over them can be verified.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut};

use crate::codec::{Codec, Coded, Context, Decoder, Encoder, Outline};
use crate::descriptor::{Ty, Type};
use crate::{OctetString, Result, Rules};

/// A component that remembers its encoding. The compiler's option `keep_bytes` asks for it.
///
/// It dereferences to the value. The bytes are written back unchanged for as long as the value,
/// the rules and the component stay the same; any mutable access forgets them. Two are equal if
/// their values are.
///
/// ```
/// use asn1c_rs_runtime::{Original, ber};
///
/// let mut flag: Original<bool> = ber::from_slice(&[0x01, 0x01, 0x2A])?;
/// assert!(*flag);
/// assert_eq!(flag.original_bytes(), Some(&[0x01, 0x01, 0x2A][..]));
/// *flag = true;
/// assert_eq!(flag.original_bytes(), None);
/// # Ok::<(), asn1c_rs_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Original<T> {
    value: T,
    source: Option<Source>,
}

#[derive(Clone)]
struct Source {
    bytes: OctetString,
    rules: Rules,
    /// Where the value stood. Another place may have another tag or size.
    ty: Ty,
}

impl<T> Original<T> {
    /// A value that has no bytes yet.
    pub const fn new(value: T) -> Self {
        Self { value, source: None }
    }

    /// The encoding as it was read with BER, CER, DER, OER or COER: with the value's own tag and
    /// length, and without the explicit tags or the open type around it.
    ///
    /// `None` if the value was built, changed, or read with other rules.
    pub fn original_bytes(&self) -> Option<&[u8]> {
        self.source.as_ref().map(|source| source.bytes.as_slice())
    }

    /// Takes the value.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T: Coded> Original<T> {
    fn read<D: Decoder>(decoder: &mut D, ty: Ty) -> Result<Self> {
        let rules = D::Codec::RULES;
        // With the other rules a mark has a cost, and gives nothing.
        let start = matches!(rules.family(), Rules::Ber | Rules::Oer).then(|| decoder.mark());
        let value = T::decode(decoder, ty)?;
        let bytes = start.and_then(|start| decoder.read_since(start));
        Ok(Self { value, source: bytes.map(|bytes| Source { bytes: bytes.into(), rules, ty }) })
    }

    fn write<E: Encoder>(&self, encoder: &mut E, ty: Ty) -> Result<()> {
        if let Some(source) = &self.source
            && source.rules == E::Codec::RULES
            && is_same_place(source.ty, ty)
            && encoder.verbatim(&source.bytes)
        {
            return Ok(());
        }
        self.value.encode(encoder, ty)
    }
}

/// Whether a value has the same encoding in two places. One constant can have several addresses.
fn is_same_place(a: Ty, b: Ty) -> bool {
    let form = |ty: Ty| {
        let limits = ty.constraints;
        (ty.kind, ty.tag, limits.permitted, limits.oer, limits.real, limits.time.oer)
    };
    form(a) == form(b)
        && match (a.item, b.item) {
            (Some(a), Some(b)) => a.ty.wrappers == b.ty.wrappers && is_same_place(a.ty, b.ty),
            (a, b) => a.is_none() && b.is_none(),
        }
}

impl<T: Coded> Coded for Original<T> {
    const TYPE: Type = T::TYPE;

    fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        self.write(encoder, ty)
    }

    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self> {
        Self::read(decoder, ty)
    }

    fn outline(ty: Ty) -> Outline {
        T::outline(ty)
    }

    fn stays_raw(context: &Context, ty: Ty) -> bool {
        T::stays_raw(context, ty)
    }

    fn check_selection(&self, context: &Context, ty: Ty) -> Result<()> {
        self.value.check_selection(context, ty)
    }
}

impl<T> Deref for Original<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Original<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.source = None;
        &mut self.value
    }
}

impl<T> From<T> for Original<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default> Default for Original<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: PartialEq> PartialEq for Original<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Original<T> {}

impl<T: Hash> Hash for Original<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for Original<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
