//! What a later version of a schema adds, kept so that it can be passed on (X.680 52).

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::{fmt, slice};

use crate::{Any, Error, Integer, Result, Rules};

/// An extension addition, alternative or enumeration item that this version of the schema lacks.
///
/// It is written back with the rules that it was read with, and their relatives. Other rules
/// cannot express it.
///
/// Two are equal if their bytes and their indexes, if any, are. Items that were read with the
/// same binary rules are ordered by number, or in PER by index.
#[derive(Clone, Debug)]
pub struct Unknown(Box<Kept>);

#[derive(Clone, Debug)]
struct Kept {
    /// What the rules need beside the bytes to put it back, such as an index in PER.
    place: u64,
    /// It has no rules if it is from [`Unknown::from_number`].
    encoding: Any,
    /// It is no part of the value, since serde's form lacks it.
    item: Option<ItemBy>,
}

/// What tells an unknown enumeration item from others.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(all(feature = "per", feature = "xer")), allow(dead_code))]
pub(crate) enum ItemBy {
    /// The bytes, in two's complement.
    Number,
    /// The bytes, in decimal digits.
    Numeral,
    /// The bytes, as text.
    Name,
    /// The place, among the additions.
    Index,
}

impl Unknown {
    pub(crate) fn new(place: u64, encoding: Any) -> Self {
        Self(Box::new(Kept { place, encoding, item: None }))
    }

    pub(crate) fn into_item(mut self, by: ItemBy) -> Self {
        self.0.item = Some(by);
        self
    }

    /// The enumeration item with this number. It equals one that was read with it in BER or OER.
    ///
    /// BER, OER, their relatives and EXTENDED-XER with USE-NUMBER can write it; other rules fail
    /// with [`Inexpressible`](crate::ErrorKind::Inexpressible). If the type has an item with the
    /// number, that is what a decoder then reads.
    pub fn from_number(number: i64) -> Self {
        let octets = Integer::from_i64(number).to_signed_bytes_be();
        Self::new(0, Any::unspecified(octets)).into_item(ItemBy::Number)
    }

    /// The number of an enumeration item, if it is known and fits.
    ///
    /// BER, OER, their relatives and EXTENDED-XER with USE-NUMBER carry it. PER carries only an
    /// [index](Self::extension_index), and the other text rules only a name, which `Display`
    /// shows. An addition or an alternative has no number.
    ///
    /// Serde's form does not say what is an item. So one that was decoded, stored and loaded by
    /// itself has a number only if it is from BER, CER or DER and between -128 and 127.
    pub fn number(&self) -> Option<i64> {
        match self.0.item? {
            ItemBy::Number => Integer::from_signed_bytes_be(self.as_bytes()).to_i64(),
            ItemBy::Numeral => str::from_utf8(self.as_bytes()).ok()?.trim().parse().ok(),
            ItemBy::Name | ItemBy::Index => None,
        }
    }

    /// Which addition to its enumeration an item is, from 0, if it was read with PER. Serde's form
    /// does not keep it apart from other indexes, so one that was loaded gives `None`.
    pub fn extension_index(&self) -> Option<u64> {
        (self.0.item == Some(ItemBy::Index)).then_some(self.0.place)
    }

    /// The number that [`Self::from_number`] was given.
    pub(crate) fn given_number(&self) -> Option<i64> {
        self.number().filter(|_| self.rules().is_none())
    }

    /// What is compared. The signed length puts numbers in two's complement in order.
    fn key(&self) -> (u64, isize, &[u8]) {
        let bytes = self.as_bytes();
        let sign = if matches!(bytes, [0x80..=0xFF, ..]) { -1 } else { 1 };
        (self.0.place, sign * bytes.len().cast_signed(), bytes)
    }

    /// The item's number in two's complement, if `rules`, which write that, can write this item.
    pub(crate) fn number_in(&self, rules: Rules) -> Result<&[u8]> {
        if self.given_number().is_none() {
            self.require_family_of(rules)?;
        }
        Ok(self.as_bytes())
    }

    /// The encoding as it was read. For an enumeration item that is its number or its name.
    pub fn as_bytes(&self) -> &[u8] {
        self.0.encoding.as_bytes()
    }

    /// The rules that it was read with; `None` if it is from [`Self::from_number`].
    pub fn rules(&self) -> Option<Rules> {
        self.0.encoding.rules()
    }

    pub(crate) fn place(&self) -> u64 {
        self.0.place
    }

    pub(crate) fn encoding(&self) -> &Any {
        &self.0.encoding
    }

    /// Fails unless `rules` can write it.
    pub(crate) fn require_family_of(&self, rules: Rules) -> Result<()> {
        match self.0.encoding.rules() {
            Some(own) if own.family() != rules.family() => Err(Error::inexpressible(format_args!(
                "an unknown extension that was read as {own} has no encoding in {rules}"
            ))),
            Some(_) => Ok(()),
            None => Err(Error::inexpressible(format_args!(
                "an unknown item that has only a number has no encoding here in {rules}"
            ))),
        }
    }
}

impl PartialEq for Unknown {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Unknown {}

impl Hash for Unknown {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl PartialOrd for Unknown {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Unknown {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

/// An item's name if it was read as one, else its number, else a short description.
impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.item, self.number(), str::from_utf8(self.as_bytes())) {
            (_, Some(number), _) => number.fmt(f),
            (Some(ItemBy::Name | ItemBy::Numeral), _, Ok(name)) => f.pad(name),
            (Some(ItemBy::Index), ..) => {
                f.pad(&alloc::format!("unknown extension {}", self.place()))
            }
            _ => f.pad("unknown extension"),
        }
    }
}

/// The extension additions of a SEQUENCE or SET that this version of the schema lacks.
///
/// It is the size of a pointer, and allocates nothing while it is empty.
#[derive(Clone, Default)]
pub struct Extensions(Option<Box<Additions>>);

#[derive(Clone)]
struct Additions {
    list: Vec<Unknown>,
    /// The length of the sender's presence bitmap in PER or OER, or 0. It is no part of the value.
    #[cfg_attr(not(any(feature = "oer", feature = "per")), expect(dead_code))]
    slots: usize,
}

impl Extensions {
    /// None.
    pub const fn new() -> Self {
        Self(None)
    }

    pub(crate) fn from_vec(list: Vec<Unknown>) -> Self {
        Self((!list.is_empty()).then(|| Box::new(Additions { list, slots: 0 })))
    }

    /// The additions of a sender that has `slots` of them where this version has `known`. Each one's
    /// place is its slot.
    #[cfg(any(feature = "oer", feature = "per"))]
    pub(crate) fn in_slots(list: Vec<Unknown>, slots: usize, known: usize) -> Self {
        Self((slots != known).then(|| Box::new(Additions { list, slots })))
    }

    /// How long a presence bitmap to write, if the last addition present is in slot `needed - 1`:
    /// the sender's, so that relaying changes nothing, or else this version's.
    #[cfg(any(feature = "oer", feature = "per"))]
    pub(crate) fn slots(&self, needed: usize, known: usize) -> usize {
        let senders = self.0.as_ref().map(|additions| additions.slots);
        senders.filter(|&slots| slots >= needed).unwrap_or(known.max(needed))
    }

    /// The additions, in the order in which they were read.
    #[inline]
    pub fn as_slice(&self) -> &[Unknown] {
        self.0.as_ref().map_or(&[], |additions| &additions.list)
    }

    /// Each of [`Self::as_slice`].
    pub fn iter(&self) -> slice::Iter<'_, Unknown> {
        self.as_slice().iter()
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.as_slice().len()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.as_slice().is_empty()
    }

    /// Discards them.
    pub fn clear(&mut self) {
        self.0 = None;
    }
}

impl<'a> IntoIterator for &'a Extensions {
    type Item = &'a Unknown;
    type IntoIter = slice::Iter<'a, Unknown>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Extensions {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl Eq for Extensions {}

impl Hash for Extensions {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_slice().hash(state);
    }
}

impl fmt::Debug for Extensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}

#[cfg(all(test, feature = "jer", feature = "oer", feature = "per", feature = "xer"))]
mod tests {
    use alloc::string::ToString;

    use super::*;
    use crate::codec::{Coded, Decoder, Encoder, Pick};
    use crate::descriptor::{Items, Kind, Ty, Type};
    use crate::{ErrorKind, der, jer, oer, uper, xer};

    /// An unknown item of `ENUMERATED { a, ... }`.
    #[derive(Clone, Debug, PartialEq, Hash)]
    struct Later(Unknown);

    const ITEMS: &Items = &Items::new(&[("a", 0)]).extensible(1);

    impl Coded for Later {
        const TYPE: Type = Type::new(Kind::Enumerated).named("E");

        fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
            encoder.unknown_item(ty, ITEMS, &self.0)
        }

        fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self> {
            let Pick::Unknown(item) = decoder.enumerated(ty, ITEMS)? else { panic!("known") };
            Ok(Self(item))
        }
    }

    #[test]
    fn a_number_goes_through_the_rules_that_carry_one() {
        let numbers = [i64::MIN, -129, -128, -1, 7, 127, 128, 256, i64::MAX];
        assert!(numbers.map(Unknown::from_number).is_sorted_by(|a, b| a < b));
        for number in numbers {
            let item = Later(Unknown::from_number(number));
            let from_der: Later = der::from_slice(&der::to_vec(&item).unwrap()).unwrap();
            let from_oer: Later = oer::from_slice(&oer::to_vec(&item).unwrap()).unwrap();
            for read in [from_der, from_oer] {
                assert_eq!((read.0.number(), &read), (Some(number), &item));
                assert_eq!(read.0.to_string(), number.to_string());
            }
            for refusal in [uper::to_vec(&item), jer::to_vec(&item), xer::to_vec(&item)] {
                assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Inexpressible);
            }
        }
    }

    #[test]
    fn other_rules_give_an_index_or_a_name() {
        let Later(item) = uper::from_slice(&[0x82]).unwrap();
        assert_eq!((item.number(), item.extension_index()), (None, Some(2)));
        for read in [jer::from_str("\"b\""), xer::from_str("<E><b/></E>")] {
            let Later(item) = read.unwrap();
            assert_eq!((item.number(), item.to_string().as_str()), (None, "b"));
        }
        assert_eq!(Unknown::new(0, Any::new(Rules::Der, [5, 0])).number(), None);
    }
}
