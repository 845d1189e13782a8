//! What is around the document element, and documents that must be rewritten to be read.
//!
//! UTF-8 without a DTD is read where it lies. Anything else becomes that first, and the offsets of
//! errors are traced back.

use alloc::string::String;

use super::budget::{Budget, COPIES_PER_BYTE};
use super::encoding::{Encoding, declaration};
use super::expansion::Expansion;
use super::markup::{self, Kind, Markup};
use super::{Reader, dtd};
use crate::{Error, ErrorKind, Options, Result};

/// Which ways through the reader are open.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Path {
    /// The literal one, and then the general one.
    Literal,
    /// Only the general one, to which the other is compared.
    #[cfg(test)]
    General,
}

/// Reads the document element. It may be called again, on more of the input.
type ReadRoot<'r> = &'r mut dyn FnMut(Reader<'_>) -> Result<usize>;

/// Reads the document at the start of `input`, and gives its length. `read` gives the offset at
/// which its reader has stopped. An error has its offset, line and column. The reader gets
/// `budget`, which keeps what a DTD adds even if the document is refused.
pub(crate) fn read_document(
    input: &[u8],
    options: &Options,
    budget: &mut Budget,
    path: Path,
    read: ReadRoot<'_>,
) -> Result<usize> {
    let (encoding, skipped) = match input {
        [b'<', b'A'..=b'z', ..] => (Encoding::Utf8, 0),
        _ => Encoding::detect(input).map_err(|error| error.at(0).in_text(input))?,
    };
    let text = input.get(skipped..).unwrap_or_default();
    *budget = budget.earn(input.len(), COPIES_PER_BYTE);
    let mut document = Document { options, budget, path, read };
    let length = match encoding {
        Encoding::Utf8 => document.in_place(text).map_err(|error| error.at(0).in_text(text)),
        _ => Ok(None),
    };
    let length = length.transpose().unwrap_or_else(|| document.rewritten(text, encoding));
    length.map(|length| skipped + length).map_err(|error| error.moved(|offset| skipped + offset))
}

struct Document<'r> {
    options: &'r Options,
    budget: &'r mut Budget,
    path: Path,
    read: ReadRoot<'r>,
}

impl Document<'_> {
    /// Gives `None` for a document with a DTD.
    #[inline]
    fn in_place(&mut self, text: &[u8]) -> Result<Option<usize>> {
        let start = after_prolog(text)?;
        if dtd::is_at(text, start) {
            return Ok(None);
        }
        Ok(Some(after_misc(text, self.root(text, start)?).0))
    }

    #[inline]
    fn root(&mut self, text: &[u8], start: usize) -> Result<usize> {
        require_element(text, start)?;
        (self.read)(Reader::new(text, start, self.options, self.path, *self.budget))
    }

    /// Tries ever more of `input`, so that a long stream of short documents is read in linear time.
    #[inline(never)]
    fn rewritten(&mut self, input: &[u8], mut encoding: Encoding) -> Result<usize> {
        const FIRST_WINDOW: usize = 1 << 11;
        const GROWTH: usize = 8;
        // A document inside another is the whole of its string, and attempts would multiply.
        let before = *self.budget;
        let mut window = if before.is_in_document { usize::MAX } else { FIRST_WINDOW };
        let (mut text, mut taken) = (String::new(), 0);
        loop {
            *self.budget = before;
            let more =
                encoding.decode(input.get(taken..window.min(input.len())).unwrap_or_default());
            let is_invalid = more.is_stuck;
            taken += more.length;
            text = if text.is_empty() { more.text } else { text + more.text.as_str() };
            let can_grow = window < input.len() && !is_invalid;
            let in_input = |offset| encoding.length_of(&text[..text.floor_char_boundary(offset)]);
            match self.expanded(&text).map(|end| after_misc(text.as_bytes(), end)) {
                Ok((_, true)) if can_grow => {}
                Ok((end, _)) => return Ok(in_input(end)),
                Err(error) if error.kind() == ErrorKind::Incomplete && can_grow => {}
                Err(mut error) => {
                    if error.kind() == ErrorKind::Incomplete && is_invalid {
                        error = error.caused_by(encoding.fault().at(text.len()));
                    }
                    return Err(error.at(0).in_text(text.as_bytes()).moved(in_input));
                }
            }
            window = window.saturating_mul(GROWTH);
        }
    }

    /// Reads up to the end of the document element, with what a DTD adds to it.
    fn expanded(&mut self, text: &str) -> Result<usize> {
        let octets = text.as_bytes();
        let start = after_prolog(octets)?;
        if !dtd::is_at(octets, start) {
            return self.root(octets, start);
        }
        let mut dtd = dtd::Dtd::new(self.options, self.budget.added);
        let expansion = dtd.read(text, start).and_then(|end| {
            let start = before_element(octets, end)?;
            require_element(octets, start)?;
            Ok(Expansion::new(text, start, &mut dtd))
        });
        self.budget.added = dtd.spent;
        let expansion = expansion?;
        match (self.root(expansion.text.as_bytes(), 0), &expansion.end) {
            (Ok(_), end) => end.clone(),
            (Err(error), Err(fault)) if error.kind() == ErrorKind::Incomplete => {
                Err(error.caused_by(fault.clone()))
            }
            (Err(error), _) => Err(error.moved(|offset| expansion.origin(offset))),
        }
    }
}

#[inline]
fn require_element(text: &[u8], start: usize) -> Result<()> {
    match text.get(start..).unwrap_or_default() {
        [] | [b'<'] => Err(markup::incomplete(text)),
        [b'<', b'!', ..] => Err(Markup::at(text, start)?.ill_formed()),
        [b'<', next, ..] if *next != b'/' => Ok(()),
        _ => Err(Error::malformed("expected the start tag of an XML document").at(start)),
    }
}

/// The offset of the DOCTYPE or else of the document element.
#[inline]
fn after_prolog(text: &[u8]) -> Result<usize> {
    match text {
        [b'<', b'A'..=b'z', ..] => Ok(0),
        _ => before_element(text, declaration(text)?.1),
    }
}

pub(super) fn before_element(text: &[u8], mut offset: usize) -> Result<usize> {
    loop {
        offset = markup::after_space(text, offset);
        match misc_at(text, offset)? {
            Some(end) => offset = end,
            None => return Ok(offset),
        }
    }
}

/// Passes the white space, comments and processing instructions at `offset`. Also tells whether
/// more input might continue them.
#[inline]
fn after_misc(text: &[u8], mut offset: usize) -> (usize, bool) {
    loop {
        offset = markup::after_space(text, offset);
        match misc_at(text, offset) {
            Ok(Some(end)) => offset = end,
            Ok(None) => return (offset, offset + 1 >= text.len()),
            Err(error) => return (offset, error.kind() == ErrorKind::Incomplete),
        }
    }
}

/// The end of the comment or processing instruction at `offset`, if one is there.
#[inline]
fn misc_at(text: &[u8], offset: usize) -> Result<Option<usize>> {
    let Some([b'<', b'!' | b'?', ..]) = text.get(offset..) else { return Ok(None) };
    let markup = Markup::at(text, offset)?;
    match markup.kind {
        Kind::Comment | Kind::Instruction => markup.content().map(|_| Some(markup.end())),
        _ => Ok(None),
    }
}
