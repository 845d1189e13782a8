//! Reads a stream of value notation in batches, since each reading resolves the schema.

use std::io::{BufReader, Read};

use super::format::{Translator, shown};
use super::value_lines::next_value;
use crate::model::Value;
use crate::notation::{Reader, Reading};
use crate::report::Report;

/// A batch ends with the value that brings it to this many bytes, or with the input at hand.
const BATCH: usize = 256 << 10;

pub(super) struct Batches<'a, R> {
    reader: Reader<'a>,
    stream: BufReader<R>,
    max_record_size: usize,
    values: std::vec::IntoIter<Value>,
    /// What follows `values`, unless that is another batch.
    end: Option<End>,
    records: u64,
    lines: usize,
}

enum End {
    Done,
    Unreadable(String),
    Faulty(Report),
}

impl<'a, R: Read> Batches<'a, R> {
    pub(super) fn new(translator: &Translator<'a>, stream: R) -> Self {
        Self {
            reader: translator.notation,
            stream: BufReader::with_capacity(BATCH, stream),
            max_record_size: translator.options.max_record_size,
            values: Vec::new().into_iter(),
            end: None,
            records: 0,
            lines: 0,
        }
    }

    fn read_batch(&mut self) {
        let (mut batch, limit) = (Vec::new(), self.max_record_size);
        while self.end.is_none()
            && (batch.is_empty() || batch.len() < BATCH && !self.stream.buffer().is_empty())
        {
            match next_value(&mut self.stream, limit) {
                Ok(text) if text.is_empty() => self.end = Some(End::Done),
                Ok(text) if text.len() > limit => {
                    let fault = format!("the size of a record is over {limit} (--max-record-size)");
                    self.end = Some(End::Unreadable(fault));
                }
                Ok(text) => batch.extend(text),
                Err(error) => self.end = Some(End::Unreadable(error.to_string())),
            }
        }
        let Reading { values, mut faults } = self.reader.many(&batch);
        if faults.is_some() && self.lines != 0 {
            // Blank lines stand for the earlier batches, so that line numbers are those of the file.
            faults = self
                .reader
                .many(&[&vec![b'\n'; self.lines][..], &batch].concat())
                .faults
                .or(faults);
        }
        self.end = faults.map(End::Faulty).or(self.end.take());
        self.values = values.into_iter();
        self.lines += batch.iter().filter(|&&octet| octet == b'\n').count();
    }
}

impl<R: Read> Iterator for Batches<'_, R> {
    type Item = Result<Value, String>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.values.as_slice().is_empty() && self.end.is_none() {
            self.read_batch();
        }
        self.records += 1;
        if let Some(value) = self.values.next() {
            return Some(Ok(value));
        }
        let fault = match self.end.replace(End::Done)? {
            End::Done => return None,
            End::Unreadable(fault) => format!("after line {}: {fault}", self.lines),
            End::Faulty(faults) => shown(&faults),
        };
        Some(Err(format!("record {}: {fault}", self.records)))
    }
}
