//! Cutting a stream into records, for any type and rules.

use alloc::vec::Vec;
use std::io::Read;

use super::boundary::{Boundary, End};
use super::utf16::Utf16;
use super::window::Window;
use crate::codec::Context;
use crate::descriptor::{Class, Kind, Tag, Ty};
use crate::{Error, ErrorKind, Options, Result, Rules};

/// How many bytes may be decoded in vain for one record, before attempts wait for it to double.
const PATIENCE: usize = 32 << 20;

/// Decodes the record at the start of some bytes, and gives its length.
type Attempt<'a> = &'a mut dyn FnMut(&[u8], Ty, &mut Context) -> Result<usize>;

/// The state of [`Records`](super::Records), less the reader and the decoder.
#[derive(Debug)]
pub struct Splitter {
    rules: Rules,
    ty: Ty,
    options: Options,
    filler: Vec<u8>,
    window: Window,
    /// How many records have been delivered.
    count: u64,
    has_failed: bool,
    /// Present if the latest record is XML in UTF-16, as is the gap after it.
    utf16: Option<Utf16>,
}

impl Splitter {
    /// The state at the start of a stream of values of `ty`.
    pub fn new(rules: Rules, ty: Ty, options: &Options) -> Self {
        let (filler, window) = (natural_filler(rules, ty).into(), Window::new(is_text(rules)));
        Self {
            rules,
            ty,
            options: options.clone(),
            filler,
            window,
            count: 0,
            has_failed: false,
            utf16: None,
        }
    }

    /// Says which octets to skip between records.
    pub fn set_filler(&mut self, octets: &[u8]) {
        self.filler = octets.into();
    }

    /// How many bytes of the stream have been used.
    pub fn offset(&self) -> u64 {
        self.window.offset()
    }

    /// Reads the next record with `decode`, which is [`Codec::decode`](crate::codec::Codec::decode).
    pub fn next_record<T>(
        &mut self,
        reader: &mut dyn Read,
        decode: impl Fn(&[u8], Ty, &mut Context) -> Result<(T, usize)>,
    ) -> Option<Result<T>> {
        let mut record = None;
        let outcome = self.advance(reader, &mut |input, ty, context| {
            let (value, length) = decode(input, ty, context)?;
            record = Some(value);
            Ok(length)
        });
        outcome.map(|()| record).transpose()
    }

    /// Makes no attempt if the stream has ended.
    fn advance(&mut self, reader: &mut dyn Read, attempt: Attempt<'_>) -> Result<()> {
        if self.has_failed {
            return Ok(());
        }
        let outcome = self.skip_gap(reader).and_then(|()| self.read(reader, attempt));
        self.has_failed = outcome.is_err();
        outcome.map_err(|error| self.window.locate(error).in_record(self.count + 1))
    }

    fn read(&mut self, reader: &mut dyn Read, attempt: Attempt<'_>) -> Result<()> {
        let limit = self.options.max_record_size;
        let mut boundary = Boundary::new(self.rules);
        let mut wasted = 0_usize;
        while let tried @ 1.. = self.window.bytes().len() {
            match self.try_decoding(attempt)? {
                Some(0) => return Err(Error::new(ErrorKind::TrailingData, NO_PROGRESS)),
                Some(length) if length <= limit => {
                    if matches!(self.rules, Rules::Xer | Rules::Exer) {
                        self.utf16 = Utf16::of(self.window.bytes());
                    }
                    self.window.consume(length);
                    self.count += 1;
                    break;
                }
                None if tried <= limit => wasted = wasted.saturating_add(tried),
                _ => return Err(Error::limit("the size of a record", "max_record_size", limit)),
            }
            // An attempt at each doubling costs linear time, and finds a fault before the end does.
            let enough = tried.saturating_mul(2).min(limit.saturating_add(1));
            while self.window.grow(reader)?
                && self.window.bytes().len() < enough
                && (wasted > PATIENCE && !boundary.is_searching()
                    || boundary.find(self.window.bytes()) == End::Ahead)
            {}
        }
        Ok(())
    }

    /// The length of the record, or `None` if bytes are yet to come that may belong to it.
    fn try_decoding(&self, attempt: Attempt<'_>) -> Result<Option<usize>> {
        let (input, may_grow) = (self.window.bytes(), !self.window.is_drained());
        if may_grow && self.rules == Rules::Jer && may_be_one_number(input) {
            return Ok(None);
        }
        let mut context = Context::new(&self.options);
        context.allow_for(input.len());
        match attempt(input, self.ty, &mut context) {
            Ok(length) => Ok(Some(length)),
            Err(error) if may_grow && error.kind() == ErrorKind::Incomplete => Ok(None),
            Err(error) => Err(error.in_field(self.ty.name)),
        }
    }

    /// Passes what lies between records. The window is empty only if the stream has ended.
    fn skip_gap(&mut self, reader: &mut dyn Read) -> Result<()> {
        if let Some(utf16) = self.utf16 {
            utf16.skip_gap(&mut self.window, reader)?;
        }
        let is_text = is_text(self.rules);
        // The end of a document may have comments and processing instructions (XML 1.0 2.1).
        let follows_xml = self.count != 0 && matches!(self.rules, Rules::Xer | Rules::Exer);
        loop {
            let is_gap =
                |octet: &&u8| self.filler.contains(octet) || is_text && b" \t\r\n".contains(octet);
            let length = self.window.bytes().iter().take_while(is_gap).count();
            self.window.consume(length);
            let may_be_gap = match self.window.bytes() {
                [] => true,
                _ if !follows_xml => false,
                [b'<', b'?', b'x', b'm', b'l', b' ' | b'\t' | b'\r' | b'\n', ..] => false,
                bytes if b"<?xml".starts_with(bytes) || b"<!-".starts_with(bytes) => true,
                [b'<', b'!', b'-', b'-', ..] => {
                    self.window.skip_markup(reader, b"<!--", b"-->", 1)?;
                    continue;
                }
                [b'<', b'?', ..] => {
                    self.window.skip_markup(reader, b"<?", b"?>", 1)?;
                    continue;
                }
                _ => false,
            };
            if !may_be_gap || !self.window.grow(reader)? {
                return Ok(());
            }
        }
    }
}

const NO_PROGRESS: &str = "a value of this type takes no bytes, so these belong to no record";

/// Whether all of `json` may be the start of one number. It looks no further than the next record.
fn may_be_one_number(json: &[u8]) -> bool {
    // A minus sign that follows no `e` starts another number.
    let previous = core::iter::once(&b'e').chain(json);
    previous.zip(json).all(|pair| {
        matches!(pair, (_, b'0'..=b'9' | b'.' | b'e' | b'E') | (b'e' | b'E', b'+' | b'-'))
    })
}

fn is_text(rules: Rules) -> bool {
    rules.is_textual() && rules != Rules::Fi
}

/// The usual filler octets that cannot start an encoding of `ty`.
fn natural_filler(rules: Rules, ty: Ty) -> &'static [u8] {
    // No value has the tag 00, and FF starts a PRIVATE tag over 30 (X.690 8.1.2.4).
    let needs_ff = |tag: &Tag| tag.class() == Class::Private && tag.number() > 30;
    let may_start_with_ff = match ty.wrappers.first() {
        Some(outermost) => needs_ff(outermost),
        None => ty.kind == Kind::Open || needs_ff(&ty.tag) || ty.alternatives.iter().any(needs_ff),
    };
    match rules.family() {
        Rules::Ber if may_start_with_ff => &[0x00],
        Rules::Ber => &[0x00, 0xFF],
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::may_be_one_number;

    #[test]
    fn a_number_ends_where_the_next_starts() {
        for json in ["-", "12", "-1.5e", "1E-", "1e+3"] {
            assert!(may_be_one_number(json.as_bytes()), "{json}");
        }
        for json in ["1 ", "1-", "-1-1", "1e-1-1", "[1"] {
            assert!(!may_be_one_number(json.as_bytes()), "{json}");
        }
    }
}
