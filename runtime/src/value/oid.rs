//! OBJECT IDENTIFIER and RELATIVE-OID, kept as the contents octets of X.690 8.19 and 8.20.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::str::FromStr;

use super::inline::{Inline, each};
use super::invalid::ensure;
use super::natural::Binary;
use super::octet_string::Storage;
use super::{Integer, InvalidValue, OctetString};

/// Marks every octet of a subidentifier but the last.
const MORE: u8 = 0x80;

/// Where the arcs start. From the root, the first two share a subidentifier (X.690 8.19.4).
#[derive(Clone, Copy)]
enum Origin {
    Root,
    Relative,
}

/// Contents octets in the one form that each value has, so that a constant can be a pattern.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Contents {
    /// All that fit.
    Short(Inline),
    /// These have two forms, but rustc refuses a pattern that holds a `Cow`.
    Long(Cow<'static, [u8]>),
}

impl Contents {
    #[inline(always)]
    fn new(octets: OctetString) -> Self {
        let octets = match octets.into_storage() {
            Storage::Inline(octets) => return Self::Short(octets),
            Storage::Static(octets) => Cow::Borrowed(octets),
            Storage::Heap(octets) => Cow::Owned(octets),
        };
        match Inline::from_prefix(&octets, octets.len()) {
            Some(short) => Self::Short(short),
            None => Self::Long(octets),
        }
    }
}

macro_rules! identifier {
    ($(#[$doc:meta])* $name:ident, $origin:expr) => {
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq, Hash)]
        pub struct $name(Contents);

        impl $name {
            /// Refers to contents octets that the compiler has checked.
            #[doc(hidden)]
            pub const fn from_static(contents: &'static [u8]) -> Self {
                match Inline::new(contents) {
                    Some(short) => Self(Contents::Short(short)),
                    None => Self(Contents::Long(Cow::Borrowed(contents))),
                }
            }

            /// Reads a literal in dotted notation, for a `const`. Use `parse` for other text.
            ///
            /// # Panics
            ///
            /// If the text is invalid, an arc exceeds `u128`, or the encoding exceeds 32 octets.
            /// In a `const`, the build fails instead.
            pub const fn from_dotted(text: &str) -> Self {
                match encode_dotted(text.as_bytes(), $origin) {
                    Some(contents) => Self(Contents::Short(contents)),
                    None => panic!("identifier is invalid, or too long for a literal"),
                }
            }

            /// Whether `from_dotted` accepts `text`.
            #[doc(hidden)]
            pub const fn fits_from_dotted(text: &str) -> bool {
                encode_dotted(text.as_bytes(), $origin).is_some()
            }

            /// Takes the contents octets of a BER encoding.
            ///
            /// # Errors
            ///
            /// If there are none, or a subidentifier is padded or unfinished.
            #[inline]
            pub fn from_contents(contents: impl Into<OctetString>) -> Result<Self, InvalidValue> {
                let contents = contents.into();
                check_contents(&contents)?;
                Ok(Self::from_checked(contents))
            }

            /// Joins arcs.
            ///
            /// # Errors
            ///
            /// If there are too few, or one is out of range.
            pub fn from_arcs(
                arcs: impl IntoIterator<Item: Into<Integer>>,
            ) -> Result<Self, InvalidValue> {
                encode_arcs(&mut arcs.into_iter().map(Into::into), $origin).map(Self::from_checked)
            }

            /// The contents octets of the BER encoding.
            #[inline]
            pub const fn contents(&self) -> &[u8] {
                match &self.0 {
                    Contents::Short(octets) => octets.as_slice(),
                    Contents::Long(Cow::Borrowed(octets)) => octets,
                    Contents::Long(Cow::Owned(octets)) => octets.as_slice(),
                }
            }

            #[inline(always)]
            pub(crate) fn from_checked(contents: OctetString) -> Self {
                Self(Contents::new(contents))
            }

            #[inline]
            pub(crate) fn octets(&self) -> OctetString {
                match &self.0 {
                    Contents::Short(octets) => OctetString::from_inline(*octets),
                    Contents::Long(octets) => OctetString::from(&**octets),
                }
            }

            /// The arcs, in order.
            pub fn arcs(&self) -> impl Iterator<Item = Integer> + '_ {
                decode_arcs(self.contents(), $origin)
            }

            /// Whether the first arcs are those of `prefix`.
            pub fn starts_with(&self, prefix: &Self) -> bool {
                self.contents().starts_with(prefix.contents())
            }
        }

        impl FromStr for $name {
            type Err = InvalidValue;

            fn from_str(text: &str) -> Result<Self, InvalidValue> {
                parse_dotted(text, $origin).map(Self::from_checked)
            }
        }

        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        /// Compares arc by arc.
        impl Ord for $name {
            fn cmp(&self, other: &Self) -> Ordering {
                let by_value = |octets| (<[u8]>::len(octets), octets);
                let others = subidentifiers(other.contents()).map(by_value);
                subidentifiers(self.contents()).map(by_value).cmp(others)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.arcs().enumerate().try_for_each(|(index, arc)| {
                    write!(f, "{}{arc}", if index == 0 { "" } else { "." })
                })
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

identifier! {
    /// An OBJECT IDENTIFIER: two or more arcs of any size. It prints and parses in dotted notation.
    ///
    /// ```
    /// # use asn1c_rs_runtime::ObjectIdentifier;
    /// const PKCS: ObjectIdentifier = ObjectIdentifier::from_dotted("1.2.840.113549.1");
    /// let rsa: ObjectIdentifier = "1.2.840.113549.1.1.1".parse()?;
    /// assert!(rsa.starts_with(&PKCS));
    /// # Ok::<(), asn1c_rs_runtime::InvalidValue>(())
    /// ```
    ///
    /// A constant can be a pattern in a `match`, unless its encoding exceeds 32 octets. Then the
    /// build fails, and a guard with `==` does the job.
    ///
    /// ```compile_fail
    /// # use asn1c_rs_runtime::ObjectIdentifier;
    /// const LONG: ObjectIdentifier = ObjectIdentifier::from_static(&[1; 33]);
    /// matches!(LONG, LONG);
    /// ```
    ObjectIdentifier, Origin::Root
}

identifier! {
    /// A RELATIVE-OID: one or more arcs of any size. It prints and parses in dotted notation.
    RelativeOid, Origin::Relative
}

/// X.690 8.19.2.
#[inline]
pub(crate) fn check_contents(contents: &[u8]) -> Result<(), InvalidValue> {
    ensure(!contents.is_empty(), "identifier has no arcs")?;
    let mut previous = 0;
    for &octet in contents {
        ensure(octet != MORE || previous >= MORE, "subidentifier starts with a padding octet")?;
        previous = octet;
    }
    ensure(previous < MORE, "last subidentifier is unfinished")
}

/// The first `len` octets of `input`, if they pass [`check_contents`], and else what `otherwise`
/// makes of them. It is quickest when more input follows them.
#[inline(always)]
pub(crate) fn checked_prefix<E>(
    input: &[u8],
    len: usize,
    otherwise: impl FnOnce(&[u8], InvalidValue) -> Result<Vec<u8>, E>,
) -> Result<OctetString, E> {
    let contents = input.get(..len).unwrap_or(input);
    let is_more = |word: u64| (word ^ each(MORE)).wrapping_sub(each(1)) & word & each(0x80);
    match Inline::from_prefix(input, contents.len()) {
        Some(octets) if octets.has_none(is_more) && contents.last().is_some_and(|&o| o < MORE) => {
            Ok(OctetString::from_inline(octets))
        }
        _ => match check_contents(contents) {
            Ok(()) => Ok(OctetString::from_prefix(input, len)),
            Err(invalid) => otherwise(contents, invalid).map(OctetString::from),
        },
    }
}

/// `contents` without the padding before any subidentifier, if they have no other fault.
#[cold]
pub(crate) fn unpadded_arcs(contents: &[u8]) -> Option<Vec<u8>> {
    let arcs = subidentifiers(contents).map(|arc| arc.iter().skip_while(|&&octet| octet == MORE));
    let is_finished = contents.last().is_some_and(|&last| last < MORE);
    is_finished.then(|| arcs.flatten().copied().collect())
}

/// How many octets the longest subidentifier has.
#[cold]
pub(crate) fn longest_arc(contents: &[u8]) -> usize {
    subidentifiers(contents).map(<[u8]>::len).max().unwrap_or(0)
}

fn subidentifiers(contents: &[u8]) -> impl Iterator<Item = &[u8]> {
    contents.split_inclusive(|&octet| octet < MORE)
}

fn decode_arcs(contents: &[u8], origin: Origin) -> impl Iterator<Item = Integer> {
    let mut values = subidentifiers(contents).map(|octets| match octets.len() {
        ..=9 => octets.iter().fold(0, |value, octet| value << 7 | i64::from(octet & !MORE)).into(),
        _ => Integer::from_magnitude(false, &Binary::from_be_digits(octets, 7)),
    });
    let first_two = match origin {
        Origin::Root => values.next().map(|joined: Integer| {
            let first = joined.to_i64().map_or(2, |joined| (joined / 40).min(2));
            [first.into(), &joined - &(first * 40).into()]
        }),
        Origin::Relative => None,
    };
    first_two.into_iter().flatten().chain(values)
}

const fn may_start(first: u128, second: u128) -> bool {
    first == 2 || first < 2 && second < 40
}

fn encode_arcs(
    arcs: &mut dyn Iterator<Item = Integer>,
    origin: Origin,
) -> Result<OctetString, InvalidValue> {
    const NEGATIVE: &str = "arc is negative";
    let mut head = arcs.next().ok_or(InvalidValue::new("identifier has no arcs"))?;
    if let Origin::Root = origin {
        let second = arcs.next().ok_or(InvalidValue::new("object identifier has only one arc"))?;
        ensure(!second.is_negative(), NEGATIVE)?;
        let first = u8::try_from(&head).unwrap_or(u8::MAX);
        ensure(first <= 2, "first arc is not 0, 1 or 2")?;
        let is_valid = may_start(first.into(), u128::try_from(&second).unwrap_or(u128::MAX));
        ensure(is_valid, "second arc is above 39 under arc 0 or 1")?;
        head = &second + &(first * 40).into();
    }
    let mut contents = Vec::new();
    for value in core::iter::once(head).chain(arcs) {
        ensure(!value.is_negative(), NEGATIVE)?;
        contents.extend(value.magnitude().to_be_digits(7).iter().map(|digit| digit | MORE));
        if let Some(last) = contents.last_mut() {
            *last &= !MORE;
        }
    }
    Ok(contents.into())
}

fn parse_dotted(text: &str, origin: Origin) -> Result<OctetString, InvalidValue> {
    if let Some(contents) = encode_dotted(text.as_bytes(), origin) {
        return Ok(OctetString::from_inline(contents));
    }
    let parse_arc = |arc: &str| {
        let is_number = !arc.is_empty() && arc.bytes().all(|digit| digit.is_ascii_digit());
        ensure(is_number, "arc is not a decimal number")?;
        ensure(arc == "0" || !arc.starts_with('0'), "arc has a leading zero")?;
        arc.parse()
    };
    let arcs = text.split('.').map(parse_arc).collect::<Result<Vec<Integer>, _>>()?;
    encode_arcs(&mut arcs.into_iter(), origin)
}

/// Encodes dotted notation without allocating, if it is valid and small enough.
const fn encode_dotted(mut text: &[u8], origin: Origin) -> Option<Inline> {
    let mut contents = Inline::EMPTY;
    let mut first = None;
    if let Origin::Root = origin {
        let Some((arc, [b'.', rest @ ..])) = split_arc(text) else { return None };
        (first, text) = (Some(arc), rest);
    }
    loop {
        let Some((mut value, rest)) = split_arc(text) else { return None };
        if let Some(first) = first.take() {
            if !may_start(first, value) || value > u128::MAX - 80 {
                return None;
            }
            value += first * 40;
        }
        let mut remaining = (value | 1).ilog2() / 7 + 1;
        while remaining > 0 {
            remaining -= 1;
            let digit = (value >> (7 * remaining)) as u8 & !MORE;
            if !contents.push(if remaining > 0 { digit | MORE } else { digit }) {
                return None;
            }
        }
        match rest {
            [] => return Some(contents),
            [b'.', rest @ ..] => text = rest,
            _ => return None,
        }
    }
}

/// The number at the start of `text`, and what follows it.
const fn split_arc(mut text: &[u8]) -> Option<(u128, &[u8])> {
    match text {
        [b'0', rest @ ..] => return Some((0, rest)),
        [b'1'..=b'9', ..] => {}
        _ => return None,
    }
    let mut arc: u128 = 0;
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        let Some(tens) = arc.checked_mul(10) else { return None };
        let Some(sum) = tens.checked_add((*digit - b'0') as u128) else { return None };
        (arc, text) = (sum, rest);
    }
    Some((arc, text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_are_patterns_however_a_value_was_made() {
        #[derive(PartialEq)]
        struct Id(ObjectIdentifier);
        const DOTTED: ObjectIdentifier = ObjectIdentifier::from_dotted("2.5.29.15");
        const WRAPPED: Id = Id(ObjectIdentifier::from_static(&[0x55, 29, 15]));
        let mut input = [0x7F; 50];
        input[..5].copy_from_slice(&[6, 3, 0x55, 29, 15]);
        for oid in &[
            crate::der::from_prefix(&input).unwrap().0,
            "2.5.29.15".parse().unwrap(),
            ObjectIdentifier::from_arcs([2, 5, 29, 15]).unwrap(),
            ObjectIdentifier::from_contents(OctetString::from_static(&[0x55, 29, 15])).unwrap(),
        ] {
            assert!(matches!(*oid, DOTTED));
            assert!(matches!(Id(oid.clone()), WRAPPED));
        }
        assert!(!matches!("2.5.29.15.0".parse(), Ok(DOTTED)));

        const FULL: RelativeOid = RelativeOid::from_static(&[1; 32]);
        assert!(matches!(RelativeOid::from_arcs([1; 32]), Ok(FULL)));
        assert!(!matches!(RelativeOid::from_arcs([1; 33]), Ok(FULL)));
        assert_eq!(RelativeOid::from_arcs([1; 33]), Ok(RelativeOid::from_static(&[1; 33])));
    }
}
