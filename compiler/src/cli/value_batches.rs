//! Reads a stream of value notation in batches, since each reading resolves the schema.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::ops::Range;

use asn1c_rs_grammar::{ValueLines, value_lines};
use asn1c_rs_runtime::__private::RawRecord;

use super::format::{Fault, Translator, shown};
use super::records::Records;
use crate::model::Value;
use crate::notation::{Reader, Reading};
use crate::source::SourceText;

/// How many bytes are asked for at once. A batch has the values that end in them.
const BLOCK: usize = 256 << 10;
/// How many bytes may be searched in vain for one value, before searches wait for it to double.
const PATIENCE: usize = 8 << 20;
/// Spans have 32 bits.
const LONGEST: usize = 1 << 30;

pub(super) struct Batches<'a> {
    reader: Reader<'a>,
    max_record_size: usize,
    /// What has been read, but for the bytes and lines that were dropped from its start.
    text: Vec<u8>,
    dropped_bytes: u64,
    dropped_lines: usize,
    is_drained: bool,
    /// The values that have been found in `text` and not delivered.
    found: VecDeque<ValueLines>,
    /// What has been made of the first of `found`.
    values: VecDeque<Value>,
    /// How many to read at once. It starts anew at a fault, so that faults do not cost a batch each.
    batch_size: usize,
    /// Where the latest record is in `text`.
    latest: Range<usize>,
    count: u64,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Ready,
    /// The latest record has a fault, but its brackets are in pairs.
    Damaged,
    Failed,
}

impl<'a> Batches<'a> {
    pub(super) fn new(translator: &Translator<'a>) -> Self {
        Self {
            reader: translator.notation,
            max_record_size: translator.options.max_record_size.min(LONGEST),
            text: Vec::new(),
            dropped_bytes: 0,
            dropped_lines: 0,
            is_drained: false,
            found: VecDeque::new(),
            values: VecDeque::new(),
            batch_size: usize::MAX,
            latest: 0..0,
            count: 0,
            state: State::Ready,
        }
    }

    /// Reads until a value is found, or the stream has ended.
    fn find(&mut self, stream: &mut dyn Read) -> Result<(), String> {
        if !self.found.is_empty() || self.is_drained {
            return Ok(());
        }
        let done = self.latest.start;
        self.dropped_lines += count_lines(&self.text[..done]);
        self.dropped_bytes += done as u64;
        self.text.drain(..done);
        self.latest = 0..self.latest.len();
        let (start, mut wasted, mut searched) = (self.latest.end, 0_usize, 0_usize);
        while self.found.is_empty() && !self.is_drained {
            // What follows a value may have to be seen before its end is certain.
            if searched > self.max_record_size.saturating_add(BLOCK) {
                return Err(self.too_large());
            }
            self.grow(stream).map_err(|error| error.to_string())?;
            if self.count == 1 && matches!(self.text[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
                // UTF-16, as some shells write it, is read whole.
                searched = self.text.len();
                if !self.is_drained {
                    continue;
                }
                self.text = SourceText::decode(std::mem::take(&mut self.text)).as_str().into();
            }
            let rest = &self.text[start..];
            if wasted > PATIENCE && rest.len() < 2 * searched && !self.is_drained {
                continue;
            }
            (wasted, searched) = (wasted.saturating_add(rest.len()), rest.len());
            let lines = lines_of(rest, !self.is_drained).into_iter();
            self.found.extend(lines.map(|ValueLines { range, is_whole }| ValueLines {
                range: start + range.start..start + range.end,
                is_whole,
            }));
        }
        Ok(())
    }

    fn grow(&mut self, stream: &mut dyn Read) -> io::Result<()> {
        let length = self.text.len();
        self.text.resize(length + BLOCK, 0);
        let read = loop {
            match stream.read(&mut self.text[length..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => break read,
            }
        };
        self.text.truncate(length + read.as_ref().map_or(0, |count| *count));
        self.is_drained = read? == 0;
        Ok(())
    }

    /// Reads some of `found` into `values`, or else gives the fault of the first.
    fn read_batch(&mut self) -> Result<(), String> {
        let start = self.latest.end;
        while self.values.is_empty() {
            let batch = (self.found.iter().take(self.batch_size))
                .take_while(|it| it.range.len() <= self.max_record_size);
            let (last, ValueLines { range, .. }) =
                batch.enumerate().last().ok_or_else(|| self.too_large())?;
            let text = &self.text[start..range.end];
            let Reading { values, faults } = self.reader.many(text);
            self.batch_size = if faults.is_some() { 1 } else { self.batch_size.saturating_mul(2) };
            match faults {
                Some(faults) if last == 0 && values.is_empty() => {
                    // Blank lines stand for what precedes, so that line numbers are those of the file.
                    let lines = self.dropped_lines + count_lines(&self.text[..start]);
                    let placed = self.reader.many(&[&vec![b'\n'; lines], text].concat());
                    return Err(shown(&placed.faults.unwrap_or(faults)));
                }
                None if values.len() != last + 1 => return Err(UNCLEAR.to_owned()),
                _ => self.values = values.into(),
            }
        }
        Ok(())
    }

    fn indent(&self, offset: usize) -> usize {
        self.text[..offset].iter().rev().take_while(|it| matches!(it, b' ' | b'\t')).count()
    }

    fn too_large(&self) -> String {
        format!("the size of a record is over {} (--max-record-size)", self.max_record_size)
    }

    fn read(&mut self, stream: &mut dyn Read) -> Result<Option<Value>, String> {
        self.state = State::Failed;
        self.find(stream).inspect_err(|_| self.latest.start = self.latest.end)?;
        let read = if self.found.is_empty() { Ok(()) } else { self.read_batch() };
        let Some(ValueLines { range, is_whole }) = self.found.pop_front() else { return Ok(None) };
        self.latest = range;
        self.state = match read {
            Ok(()) => State::Ready,
            Err(_) if is_whole => State::Damaged,
            Err(_) => State::Failed,
        };
        read.map(|()| self.values.pop_front())
    }
}

const UNCLEAR: &str = "it is not clear where each value ends; save the values alone, as UTF-8";

impl Records for Batches<'_> {
    fn next(&mut self, stream: &mut dyn Read) -> Option<Result<Value, Fault>> {
        if self.state != State::Ready {
            return None;
        }
        self.count += 1;
        let numbered = |count, fault| Fault::Notation(format!("record {count}: {fault}"));
        self.read(stream).map_err(|fault| numbered(self.count, fault)).transpose()
    }

    fn pass_damaged(&mut self, stream: &mut dyn Read) -> bool {
        // After a brace too many, the rest of the value would pass for records of its own.
        let indent = self.indent(self.latest.start);
        let is_known = self.state == State::Damaged
            && self.find(stream).is_ok()
            && (self.found.front())
                .is_none_or(|next| next.is_whole && self.indent(next.range.start) <= indent);
        self.state = if is_known { State::Ready } else { State::Failed };
        is_known
    }

    fn latest(&self) -> Option<RawRecord<'_>> {
        Some(RawRecord {
            offset: self.dropped_bytes + self.latest.start as u64,
            bytes: &self.text[self.latest.clone()],
            header_size: 0,
            is_whole: self.state == State::Ready,
        })
    }
}

/// Finds the values in `bytes`, of which the reader will judge any that are not UTF-8.
fn lines_of(bytes: &[u8], may_grow: bool) -> Vec<ValueLines> {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    // DOS ends a file with Ctrl-Z, and some tools pad one with zeros.
    value_lines(text.trim_end_matches(['\x1A', '\0']), may_grow)
}

fn count_lines(text: &[u8]) -> usize {
    let ends = text.iter().filter(|octet| matches!(octet, b'\n' | b'\r')).count();
    ends - text.windows(2).filter(|pair| pair == b"\r\n").count()
}
