//! The types whose values are text: character strings, times and IRIs.

mod ascii;
mod iri;
mod kind;
mod types;
mod undecodable;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
#[cfg(not(feature = "xer"))]
use core::str::from_utf8;

// XML carries whole files as text, and this checks those five times as fast as `core` does.
#[cfg(feature = "xer")]
use simdutf8::basic::from_utf8;

pub(crate) use self::kind::Checker;
pub use self::kind::TextKind;
pub use self::types::*;
pub(crate) use self::undecodable::Undecodable;
use super::InvalidValue;
use super::inline::Inline;

const NOT_UTF8: InvalidValue = InvalidValue::new("text is not valid UTF-8");

/// What the codecs need from each of the public text types.
pub(crate) trait TextType {
    const KIND: TextKind;

    /// Wraps text that is valid for [`Self::KIND`].
    fn from_text(text: Text) -> Self;

    fn text(&self) -> &Text;
}

/// The storage of the text types: UTF-8, of which up to 32 octets need no allocation.
#[doc(hidden)]
#[derive(Clone)]
pub struct Text(Storage);

#[derive(Clone)]
enum Storage {
    /// Always UTF-8.
    Inline(Inline),
    Static(&'static str),
    Heap(String, Known),
    Undecodable(Undecodable),
}

/// What a scan of a text has shown, so that the next check need not read it again. It takes a
/// whole word, or each move of a text would be split around it.
#[derive(Clone, Copy)]
#[repr(usize)]
enum Known {
    Nothing,
    #[cfg_attr(not(feature = "xer"), expect(dead_code))]
    PlainAscii,
}

/// What a lenient decoder keeps of octets that are no value of their kind.
pub(crate) enum Faulty {
    Text(String),
    Undecodable(Undecodable),
}

/// A box comes back in registers, where a `String` would come back through memory.
#[inline(never)]
fn boxed(checker: Checker, utf8: &[u8]) -> Option<Box<str>> {
    from_utf8(utf8).ok().filter(|_| checker.check_utf8(utf8).is_ok()).map(Into::into)
}

impl Text {
    /// Refers to `text` without copying it.
    #[inline]
    pub const fn from_static(text: &'static str) -> Self {
        Self(Storage::Static(text))
    }

    /// Copies `utf8` if it is a value of the type `kind`.
    #[inline]
    pub fn checked(kind: TextKind, utf8: &[u8]) -> Result<Self, InvalidValue> {
        Self::checked_prefix(kind, utf8, utf8.len())
    }

    /// As [`Self::checked`] on the first `len` octets, and quickest when more input follows them.
    #[inline]
    pub(crate) fn checked_prefix(
        kind: TextKind,
        input: &[u8],
        len: usize,
    ) -> Result<Self, InvalidValue> {
        Self::checked_prefix_or(kind.checker(), input, len, |_, invalid| Err(invalid))
    }

    /// As [`Self::checked_prefix`], but `otherwise` judges what is no value of the kind. It gives
    /// what it keeps in a box, so that no call gets the address of the result.
    #[inline(always)]
    pub(crate) fn checked_prefix_or<E>(
        checker: Checker,
        input: &[u8],
        len: usize,
        otherwise: impl FnOnce(&[u8], InvalidValue) -> Result<Box<Faulty>, E>,
    ) -> Result<Self, E> {
        let utf8 = input.get(..len).unwrap_or(input);
        let invalid = match Inline::from_prefix(input, utf8.len()) {
            Some(text) => {
                let is_sure = checker.kind.surely_has(&text);
                match if is_sure { Ok(()) } else { checker.check(utf8) } {
                    Ok(()) => return Ok(Self(Storage::Inline(text))),
                    Err(invalid) => invalid,
                }
            }
            None => match boxed(checker, utf8) {
                Some(text) => return Ok(Self(Storage::Heap(text.into_string(), Known::Nothing))),
                None => checker.fault_in(utf8),
            },
        };
        // Building the value here, not in the cold call, lets the optimiser see that it is `Ok`.
        Ok(match *otherwise(utf8, invalid)? {
            Faulty::Text(text) => text.into(),
            Faulty::Undecodable(string) => string.into(),
        })
    }

    /// The text. Safe code has to validate a short one again; [`Self::as_bytes`] does not.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Storage::Inline(text) => str::from_utf8(text.as_slice()).unwrap_or_default(),
            Storage::Static(text) => text,
            Storage::Heap(text, _) => text,
            Storage::Undecodable(string) => str::from_utf8(string.text()).unwrap_or_default(),
        }
    }

    /// The octets that the text was read from, if some of them are no characters.
    #[inline]
    pub fn undecodable_octets(&self) -> Option<&[u8]> {
        match &self.0 {
            Storage::Undecodable(string) => Some(string.octets()),
            _ => None,
        }
    }

    /// What binary rules write for a type that they hold as UTF-8.
    #[inline]
    pub(crate) fn octets(&self) -> &[u8] {
        self.undecodable_octets().unwrap_or_else(|| self.as_bytes())
    }

    /// The text as UTF-8.
    #[inline]
    pub const fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Storage::Inline(text) => text.as_slice(),
            Storage::Static(text) => text.as_bytes(),
            Storage::Heap(text, _) => text.as_bytes(),
            Storage::Undecodable(string) => string.text(),
        }
    }

    /// The number of characters, which is what a SIZE constraint counts.
    #[inline]
    pub fn char_count(&self) -> usize {
        self.as_bytes().iter().filter(|&&octet| octet & 0xC0 != 0x80).count()
    }

    /// Appends [`Self::as_bytes`].
    #[cfg(feature = "jer")]
    #[inline]
    pub(crate) fn append_to(&self, out: &mut Vec<u8>) {
        match &self.0 {
            Storage::Undecodable(_) => out.extend_from_slice(self.as_bytes()),
            _ => self.append_octets_to(out),
        }
    }

    /// Appends [`Self::octets`].
    #[inline]
    pub(crate) fn append_octets_to(&self, out: &mut Vec<u8>) {
        match &self.0 {
            Storage::Inline(text) => text.append_to(out),
            _ => out.extend_from_slice(self.octets()),
        }
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::from_static("")
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        let inline = Inline::new(text.as_bytes());
        Self(inline.map_or_else(|| Storage::Heap(text.into(), Known::Nothing), Storage::Inline))
    }
}

impl From<String> for Text {
    #[inline]
    fn from(text: String) -> Self {
        Self(Storage::Heap(text, Known::Nothing))
    }
}

impl From<Undecodable> for Text {
    #[inline]
    fn from(string: Undecodable) -> Self {
        Self(Storage::Undecodable(string))
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        match text.0 {
            Storage::Heap(text, _) => text,
            _ => text.as_str().into(),
        }
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.as_bytes() == other.as_bytes()
            && self.undecodable_octets() == other.undecodable_octets()
    }
}

impl Eq for Text {}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Text {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.as_bytes(), self.undecodable_octets())
            .cmp(&(other.as_bytes(), other.undecodable_octets()))
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
