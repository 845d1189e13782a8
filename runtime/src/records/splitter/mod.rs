//! Cutting a stream into records, for any type and rules.

mod recovery;

use alloc::vec::Vec;
use core::cell::Cell;
use std::io::Read;

use self::recovery::Damage;
use super::boundary::{Boundary, End};
use super::framing::{Framing, cut_short, too_large};
use super::utf16::Utf16;
use super::window::Window;
use crate::codec::{Context, decode_with_faults};
use crate::descriptor::{Class, Kind, Tag, Ty};
use crate::options::Leniency;
use crate::{Error, ErrorKind, Faults, Options, Result, Rules};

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
    /// What the caller has asked for in place of the usual filler.
    filler: Option<Vec<u8>>,
    usual_filler: &'static [u8],
    framing: Framing,
    /// Where the file ends, if its header says so.
    file_end: Option<u64>,
    window: Window,
    /// How many records have been delivered or passed.
    count: u64,
    /// The size of the header of the latest record.
    header_size: usize,
    /// Whether its header gives its length.
    is_framed: bool,
    /// Whether an option may have let a fault of it pass.
    may_have_faults: Cell<bool>,
    state: State,
    /// Present if the latest record is XML in UTF-16, as is the gap after it.
    utf16: Option<Utf16>,
}

#[derive(Clone, Copy, Debug)]
enum State {
    BeforeFile,
    Ready,
    /// The latest record has a fault, and its end has not been looked for.
    Damaged(Damage),
    Failed,
}

/// The bytes of the latest record, sound or not.
#[derive(Clone, Copy, Debug)]
pub struct RawRecord<'a> {
    /// Where it starts in the stream.
    pub offset: u64,
    /// All of it if [`Self::is_whole`], and otherwise what has been read from its start on.
    pub bytes: &'a [u8],
    /// How many of the bytes precede the value.
    pub header_size: usize,
    /// Whether its end is known.
    pub is_whole: bool,
}

impl Splitter {
    /// The state at the start of a stream of values of `ty`.
    pub fn new(rules: Rules, ty: Ty, options: &Options) -> Self {
        Self {
            rules,
            ty,
            options: options.clone(),
            filler: None,
            usual_filler: natural_filler(rules, ty),
            framing: Framing::NONE,
            file_end: None,
            window: Window::new(is_text(rules)),
            count: 0,
            header_size: 0,
            is_framed: false,
            may_have_faults: Cell::new(false),
            state: State::BeforeFile,
            utf16: None,
        }
    }

    /// Says which octets to skip between records.
    pub fn set_filler(&mut self, octets: &[u8]) {
        self.filler = Some(octets.into());
    }

    /// Says which headers the stream has.
    pub fn set_framing(&mut self, framing: Framing) {
        self.framing = framing;
        // A header can start with any octet.
        if framing.has_record_headers() && framing != Framing::Ts32297 {
            self.usual_filler = &[];
        }
    }

    /// The record of the latest item, unless that was a fault outside any record's value.
    pub fn latest(&self) -> Option<RawRecord<'_>> {
        let (offset, bytes) = self.window.marked()?;
        let is_whole = matches!(self.state, State::Ready);
        let unused = if is_whole { self.window.bytes().len() } else { 0 };
        let bytes = &bytes[..bytes.len() - unused];
        Some(RawRecord { offset, bytes, header_size: self.header_size, is_whole })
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

    /// The faults that the options have let pass in the latest record, which is read again with
    /// `decode` if it has any. Up to `most_listed` of each kind are listed.
    pub fn faults<T>(
        &self,
        most_listed: Option<usize>,
        decode: impl Fn(&[u8], Ty, &mut Context) -> Result<(T, usize)>,
    ) -> Faults {
        let record = self.latest().filter(|record| record.is_whole && self.may_have_faults.get());
        let Some(record) = record else { return Faults::default() };
        let (input, mut options) = (&record.bytes[record.header_size..], self.options.clone());
        options.max_listed_faults = most_listed.unwrap_or(options.max_listed_faults);
        let attempt: Attempt<'_> = &mut |input, ty, context| Ok(decode(input, ty, context)?.1);
        let (_, mut faults) =
            decode_with_faults(&options, &mut |context| self.decode_in(context, input, attempt))
                .unwrap_or_default();
        let start = usize::try_from(record.offset).unwrap_or(usize::MAX);
        for fault in &mut faults.listed {
            let offset = fault.offset().and_then(|it| start.checked_add(record.header_size + it));
            *fault = fault.clone().relocated(offset).in_record(self.count);
        }
        faults
    }

    /// Makes no attempt if the stream has ended.
    fn advance(&mut self, reader: &mut dyn Read, attempt: Attempt<'_>) -> Result<()> {
        self.window.unmark();
        if matches!(self.state, State::Damaged(_) | State::Failed) {
            self.state = State::Failed;
            return Ok(());
        }
        self.read(reader, attempt).map_err(|error| {
            let (kind, offset) = (error.kind(), error.offset().unwrap_or(0));
            self.state = match self.window.marked() {
                Some(_) if kind != ErrorKind::Io => State::Damaged(Damage { kind, offset }),
                _ => State::Failed,
            };
            self.window.locate(error).in_record(self.count + 1)
        })
    }

    fn read(&mut self, reader: &mut dyn Read, attempt: Attempt<'_>) -> Result<()> {
        if !self.find_record(reader)? {
            return Ok(());
        }
        let limit = self.options.max_record_size;
        let header = self.framing.record_header(&mut self.window, reader, 0, limit)?;
        self.window.mark();
        self.window.consume(header.size);
        (self.header_size, self.is_framed) = (header.size, header.length.is_some());
        self.may_have_faults.set(false);
        let length = match header.length {
            Some(length) => self.read_framed(reader, attempt, length)?,
            None => self.read_unframed(reader, attempt)?,
        };
        self.window.consume(length);
        self.count += 1;
        Ok(())
    }

    /// Goes to the start of the next record, and tells whether there is one.
    fn find_record(&mut self, reader: &mut dyn Read) -> Result<bool> {
        loop {
            let is_first = matches!(self.state, State::BeforeFile);
            if !is_first && self.file_end != Some(self.window.offset()) {
                break;
            } else if !self.window.fill(reader, 1)? || !is_first && self.is_padding(reader)? {
                return Ok(false);
            }
            self.file_end = self.framing.skip_file_header(&mut self.window, reader)?;
            self.state = State::Ready;
        }
        if self.framing != Framing::Ts32297 {
            self.skip_gap(reader)?;
        }
        let has_record = self.window.fill(reader, 1)?;
        match self.file_end.and_then(|end| end.checked_sub(self.window.offset())) {
            Some(missing) if !has_record => {
                Err(cut_short(format_args!("{missing} more octets, as the file header says")))
            }
            _ => Ok(has_record),
        }
    }

    /// Whether only filler follows the end of a file, rather than another file.
    fn is_padding(&mut self, reader: &mut dyn Read) -> Result<bool> {
        self.window.fill(reader, 50)?;
        if Framing::suggested_by(self.window.bytes()).is_some() {
            return Ok(false);
        }
        self.skip_gap(reader)?;
        match self.window.bytes() {
            [] => Ok(true),
            _ => Err(Error::new(ErrorKind::TrailingData, AFTER_FILE)),
        }
    }

    /// Reads a value whose header gives its `length`.
    fn read_framed(
        &mut self,
        reader: &mut dyn Read,
        attempt: Attempt<'_>,
        length: usize,
    ) -> Result<usize> {
        if length > self.options.max_record_size {
            return Err(too_large(self.options.max_record_size));
        } else if !self.window.fill(reader, length)? {
            return Err(cut_short(format_args!("{length} octets, as the record header says")));
        }
        let frame = &self.window.bytes()[..length];
        self.decode(frame, attempt).map(|_| length).map_err(Error::in_whole_input)
    }

    /// Reads a value whose end the decoder finds, and gives its length.
    fn read_unframed(&mut self, reader: &mut dyn Read, attempt: Attempt<'_>) -> Result<usize> {
        let limit = self.options.max_record_size;
        let mut boundary = Boundary::new(self.rules);
        let mut wasted = 0_usize;
        loop {
            let tried = self.window.bytes().len();
            match self.try_decoding(attempt)? {
                Some(0) if self.header_size == 0 => {
                    return Err(Error::new(ErrorKind::TrailingData, NO_PROGRESS));
                }
                Some(length) if length <= limit => {
                    if matches!(self.rules, Rules::Xer | Rules::Exer) {
                        self.utf16 = Utf16::of(self.window.bytes());
                    }
                    return Ok(length);
                }
                None if tried <= limit => wasted = wasted.saturating_add(tried),
                _ => return Err(too_large(limit)),
            }
            // An attempt at each doubling costs linear time, and finds a fault before the end does.
            let enough = tried.saturating_mul(2).min(limit.saturating_add(1));
            while self.window.grow(reader)?
                && self.window.bytes().len() < enough
                && (wasted > PATIENCE && (!boundary.is_searching() || boundary.is_in_scalar())
                    || boundary.find(self.window.bytes()) == End::Ahead && !boundary.is_in_scalar())
            {
            }
        }
    }

    /// The length of the record, or `None` if bytes are yet to come that may belong to it.
    fn try_decoding(&self, attempt: Attempt<'_>) -> Result<Option<usize>> {
        let (input, may_grow) = (self.window.bytes(), !self.window.is_drained());
        if may_grow && self.rules == Rules::Jer && may_be_one_number(input) {
            return Ok(None);
        }
        match self.decode(input, attempt) {
            Err(error) if may_grow && error.kind() == ErrorKind::Incomplete => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    fn decode(&self, input: &[u8], attempt: Attempt<'_>) -> Result<usize> {
        let mut context = Context::new(&self.options);
        let length = self.decode_in(&mut context, input, attempt);
        self.may_have_faults.update(|before| before || context.has_let_pass);
        length
    }

    /// The one place where the bytes of a record meet the decoder.
    fn decode_in(
        &self,
        context: &mut Context,
        input: &[u8],
        attempt: Attempt<'_>,
    ) -> Result<usize> {
        context.allow_for(input.len());
        let used = attempt(input, self.ty, context).map_err(|it| it.in_field(self.ty.name))?;
        if !self.is_framed || input.iter().skip(used).all(|&octet| self.is_gap(octet)) {
            return Ok(used);
        }
        let length = input.len();
        let message = format_args!("the value ends here, but its header gives {length} octets");
        let fault = Error::new(ErrorKind::TrailingData, message).at(used);
        match self.rules {
            Rules::Uper | Rules::Aper => {
                context.tolerate(Leniency::TrailingBits, fault).map(|()| used)
            }
            _ => Err(fault),
        }
    }

    fn is_gap(&self, octet: u8) -> bool {
        self.filler.as_deref().unwrap_or(self.usual_filler).contains(&octet)
            || is_text(self.rules) && b" \t\r\n".contains(&octet)
    }

    /// Passes what lies between records. The window is empty only if the stream has ended.
    fn skip_gap(&mut self, reader: &mut dyn Read) -> Result<()> {
        if let Some(utf16) = self.utf16 {
            utf16.skip_gap(&mut self.window, reader)?;
        }
        // The end of a document may have comments and processing instructions (XML 1.0 2.1).
        let follows_xml = self.count != 0 && matches!(self.rules, Rules::Xer | Rules::Exer);
        loop {
            let length = self.window.bytes().iter().take_while(|&&it| self.is_gap(it)).count();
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

const AFTER_FILE: &str = "the file ends here, as its header says, and no other file follows";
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
