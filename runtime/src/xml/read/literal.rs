//! Tags and text that mean just what they say, matched without a tokenizer.
//!
//! Each method either does what the general one would, or changes nothing that matters and says so.

use super::characters::is_space;
use super::plain::plain_length;
use super::{Element, Held, Name, Next, Reader, Tag};

/// What follows `open`, `name` and `>` at the start of `input`.
#[inline(always)]
fn after_tag<'a>(input: &'a [u8], open: &[u8], name: &[u8]) -> Option<&'a [u8]> {
    let (tag, after) = input.split_at_checked(open.len() + name.len() + 1)?;
    (tag.strip_prefix(open)?.strip_suffix(b">")? == name).then_some(after)
}

/// Whether each octet is an ASCII character of a name without a colon.
static IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut octet = 0u8;
    while octet < 0x80 {
        table[octet as usize] =
            octet.is_ascii_alphanumeric() || matches!(octet, b'_' | b'-' | b'.');
        octet += 1;
    }
    table
};

/// Whether `name` is a name without a colon, in ASCII.
#[inline]
pub(crate) fn is_ascii_ncname(name: &[u8]) -> bool {
    name.first().is_some_and(|first| first.is_ascii_alphabetic() || *first == b'_')
        && name.iter().all(|&octet| IN_NAME[usize::from(octet)])
}

/// Splits an ASCII name without a colon from the start of `input`.
#[inline(always)]
fn split_name(input: &[u8]) -> Option<(&[u8], &[u8])> {
    input.first().filter(|first| first.is_ascii_alphabetic())?;
    input.split_at_checked(input.iter().position(|&octet| !IN_NAME[usize::from(octet)])?)
}

impl<'a> Reader<'a> {
    /// Whether `<name>` is the very next thing, and the default namespace is that of `name`.
    #[inline(always)]
    pub(crate) fn is_literally_at(&self, name: Name<'_>) -> bool {
        after_tag(self.rest, b"<", name.local).is_some() && self.scope.is_default(name.namespace)
    }

    /// Whether an end tag is the very next thing.
    #[inline(always)]
    pub(crate) fn is_literally_at_end(&self) -> bool {
        self.rest.starts_with(b"</")
    }

    /// As [`Self::open`], if [`Self::is_literally_at`].
    #[inline(always)]
    pub(crate) fn open_literally(&mut self, name: Name<'_>) -> Option<Element<'a>> {
        if !self.is_literally_at(name) {
            return None;
        }
        let (written, after) = self.rest.get(1..)?.split_at_checked(name.local.len())?;
        self.rest = after.get(1..)?;
        self.depth += 1;
        Some(Element(written))
    }

    /// As [`Self::close`], for an element without attributes that was opened as `name`.
    #[inline(always)]
    pub(crate) fn close_literally(&mut self, element: Element<'a>, name: Name<'_>) -> bool {
        // With the length of its local part, the name has no prefix; `name` is a constant.
        let is_closed = element.0.len() == name.local.len()
            && self.framed != self.depth
            && self.pass_end_tag(name.local);
        if is_closed {
            self.depth -= 1;
        }
        is_closed
    }

    #[inline(always)]
    pub(super) fn pass_end_tag(&mut self, name: &[u8]) -> bool {
        after_tag(self.rest, b"</", name).map(|after| self.rest = after).is_some()
    }

    /// Reads all that is left of the element, if it has no markup, reference or `]`, and `accept`
    /// takes it. That must refuse carriage returns, and whatever is no character of XML.
    pub(crate) fn text_without_markup<T>(
        &mut self,
        accept: impl FnOnce(&[u8]) -> Option<T>,
    ) -> Option<T> {
        let (text, after) =
            self.rest.split_at_checked(memchr::memchr3(b'<', b'&', b']', self.rest)?)?;
        let value = after.starts_with(b"</").then(|| accept(text))??;
        self.rest = after;
        Some(value)
    }

    /// Reads all that is left of the element, if it is text that needs no unescaping, of at most
    /// `most` octets. Gives the input from there on, and the length of the text. The caller checks
    /// that it is UTF-8.
    #[inline(always)]
    pub(crate) fn literal_text(&mut self, most: usize) -> Option<(&'a [u8], usize)> {
        let (input, length) = (self.rest, plain_length(self.rest, most));
        self.rest = input.get(length..).filter(|after| after.starts_with(b"</"))?;
        Some((input, length))
    }

    /// Reads all that is left of the element, if it is a short number without a sign or padding.
    #[inline]
    pub(crate) fn literal_number(&mut self) -> Option<i64> {
        const MOST_DIGITS: usize = 18;
        let (mut number, mut length) = (0, 0);
        for digit in self.rest.iter().take(MOST_DIGITS).take_while(|it| it.is_ascii_digit()) {
            number = number * 10 + i64::from(digit - b'0');
            length += 1;
        }
        if length == 0 || length > 1 && self.rest.starts_with(b"0") {
            return None;
        }
        self.rest = self.rest.get(length..).filter(|after| after.starts_with(b"</"))?;
        Some(number)
    }

    /// As [`Self::peek`], if white space and then a tag without attributes come next.
    #[inline(always)]
    pub(super) fn peek_literally(&mut self) -> Option<Next> {
        let indentation = self.rest.iter().position(|&octet| !is_space(octet))?;
        self.rest = self.rest.get(indentation..)?;
        let written = self.rest.strip_prefix(b"<")?;
        if written.starts_with(b"/") {
            return Some(Next::End);
        }
        let (prefix, (local, after)) = match split_name(written)? {
            (prefix, [b':', after @ ..]) => (prefix, split_name(after)?),
            unprefixed => (&[][..], unprefixed),
        };
        let (is_empty, after_tag) = match after {
            [b'>', after @ ..] => (false, after),
            [b'/', b'>', after @ ..] => (true, after),
            _ => return None,
        };
        self.tag = Tag {
            name: written.get(..written.len() - after.len())?,
            local,
            space: self.scope.find(prefix)?,
            start: self.input.len() - self.rest.len(),
            end: self.input.len() - after_tag.len(),
            is_empty,
        };
        self.written.clear();
        self.hold(Held::Start);
        Some(Next::Start)
    }
}
