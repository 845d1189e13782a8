//! Finding the end of a record that does not decode.
//!
//! The damage may be in the very length or bracket that marks the end, and going on from a false
//! end would make up records. So an end counts only if something else bears it out.

use alloc::vec::Vec;
use core::ops::Range;
use std::io::Read;

use super::{Attempt, Splitter, State, is_text};
use crate::codec::Context;
use crate::descriptor::{Tag, Ty};
use crate::records::Framing;
use crate::records::boundary::{Boundary, End};
use crate::x690::read_header;
use crate::{ErrorKind, Result, Rules};

/// So many records in a row that start alike do not do so by chance.
const LOOK_ALIKES: usize = 8;

/// What is known of the fault in a record.
#[derive(Clone, Copy, Debug)]
pub(super) struct Damage {
    pub(super) kind: ErrorKind,
    /// From the start of the value.
    pub(super) offset: usize,
}

impl Splitter {
    /// After an error, passes the damaged record if its end is known, and tells whether it is.
    pub fn pass_damaged<T>(
        &mut self,
        reader: &mut dyn Read,
        decode: impl Fn(&[u8], Ty, &mut Context) -> Result<(T, usize)>,
    ) -> bool {
        let State::Damaged(damage) = self.state else { return false };
        self.state = State::Failed;
        self.window.rewind();
        let attempt: Attempt<'_> = &mut |input, ty, context| Ok(decode(input, ty, context)?.1);
        let Some(end) = self.known_end(reader, attempt, damage) else { return false };
        self.window.consume(end);
        (self.state, self.count) = (State::Ready, self.count + 1);
        true
    }

    fn known_end(
        &mut self,
        reader: &mut dyn Read,
        attempt: Attempt<'_>,
        damage: Damage,
    ) -> Option<usize> {
        let value = self.claimed_value(reader, 0)?;
        (self.is_evident(&value, damage) || self.is_borne_out(reader, attempt, &value)?)
            .then_some(value.end)
    }

    /// Where the value is of the record that starts `at` bytes into the window, by its own account.
    fn claimed_value(&mut self, reader: &mut dyn Read, at: usize) -> Option<Range<usize>> {
        let limit = self.options.max_record_size;
        let header = self.framing.record_header(&mut self.window, reader, at, limit).ok()?;
        let start = at + header.size;
        if let Some(length) = header.length {
            return self.window.fill(reader, start + length).ok()?.then_some(start..start + length);
        }
        let mut boundary = Boundary::new(self.rules);
        loop {
            let bytes = &self.window.bytes()[start..];
            if boundary.find(bytes) == End::Possible {
                return Some(start..start + boundary.length()?);
            } else if bytes.len() > limit || !self.window.grow(reader).ok()? {
                return None;
            }
        }
    }

    /// Whether the record itself shows that its fault has nothing to do with its end.
    fn is_evident(&self, value: &Range<usize>, damage: Damage) -> bool {
        if self.rules.family() != Rules::Ber {
            return matches!(damage.kind, ErrorKind::Constraint | ErrorKind::NotCanonical);
        }
        // A length that is too short shows as a fault at the end, and almost any octets make a
        // primitive encoding.
        let bytes = &self.window.bytes()[value.clone()];
        let is_constructed = read_header(bytes).is_ok_and(|(header, _)| header.constructed);
        damage.kind == ErrorKind::Constraint && !is_constructed
            || is_constructed && damage.offset < bytes.len() && lengths_add_up(bytes)
    }

    /// Whether the input ends after `value` or a sound record follows, maybe after other damaged
    /// ones that start as this one does.
    fn is_borne_out(
        &mut self,
        reader: &mut dyn Read,
        attempt: Attempt<'_>,
        value: &Range<usize>,
    ) -> Option<bool> {
        let opening = self.opening(0, value).to_vec();
        let mut at = value.end;
        for _ in 0..LOOK_ALIKES {
            if self.file_end == Some(self.window.offset() + at as u64) {
                break;
            }
            at = self.after_gap(reader, at)?;
            if at == self.window.bytes().len() {
                break;
            }
            let next = self.claimed_value(reader, at)?;
            if self.decode(&self.window.bytes()[next.clone()], attempt).is_ok() {
                break;
            } else if self.opening(at, &next) != opening {
                return Some(false);
            }
            at = next.end;
        }
        Some(true)
    }

    /// Where the gap that starts `from` bytes into the window ends.
    fn after_gap(&mut self, reader: &mut dyn Read, from: usize) -> Option<usize> {
        let mut at = from;
        while self.window.fill(reader, at + 1).ok()?
            && self.framing != Framing::Ts32297
            && self.is_gap(self.window.bytes()[at])
        {
            at = Some(at + 1).filter(|at| at - from <= self.options.max_record_size)?;
        }
        Some(at)
    }

    /// The bytes that the record at `start` tends to share with its neighbours.
    fn opening(&self, start: usize, value: &Range<usize>) -> &[u8] {
        let bytes = self.window.bytes();
        let ends_name = |octet: &u8| b" \t\r\n/>".contains(octet);
        match &bytes[value.clone()] {
            // The release, the version, the encoding rules and the specification.
            _ if self.framing == Framing::Ts32297 => &bytes[start + 2..value.start],
            [b'<', tag @ ..] if is_text(self.rules) => tag.split(ends_name).next().unwrap_or(tag),
            [b'-' | b'0'..=b'9', ..] if self.rules == Rules::Jer => b"0",
            value => value.get(..1).unwrap_or_default(),
        }
    }
}

/// Whether `input` is one encoding in BER, with tags and lengths that are sound at every level.
fn lengths_add_up(input: &[u8]) -> bool {
    // Where each open encoding ends, if its length says so.
    let mut ends: Vec<Option<usize>> = Vec::new();
    let mut at = 0;
    while let Some(Ok((header, rest))) = input.get(at..).map(read_header) {
        at = input.len() - rest.len();
        let end = header.length.map(|length| at.saturating_add(length));
        match end {
            _ if header.tag == Tag::NONE && (end != Some(at) || ends.pop() != Some(None)) => break,
            Some(end) if !header.constructed => at = end,
            _ => ends.push(end),
        }
        while ends.last() == Some(&Some(at)) {
            ends.pop();
        }
        if ends.is_empty() {
            return at == input.len();
        }
    }
    false
}
