//! The input of `convert --all`, a value at a time.

use std::io::{self, Read};

use asn1c_rs_runtime::__private::{RawRecord, Splitter};
use asn1c_rs_runtime::{Faults, Rules};

use super::format::{Fault, Format, Translator};
use super::layout::Layout;
use super::value_batches::Batches;
use crate::dynamic::Codec;
use crate::model::Value;

/// The values in a stream, which is the same in every call.
pub(super) trait Records {
    /// The next value. A fault names its record, and is the last item unless that is passed.
    fn next(&mut self, stream: &mut dyn Read) -> Option<Result<Value, Fault>>;

    /// After a fault, passes the damaged record if its end is known, and tells whether it is.
    fn pass_damaged(&mut self, stream: &mut dyn Read) -> bool;

    /// The record of the latest item.
    fn latest(&self) -> Option<RawRecord<'_>>;

    /// What the decoder has let pass in that record, with up to `most_listed` of each kind listed.
    fn faults(&self, _most_listed: usize) -> Faults {
        Faults::default()
    }
}

pub(super) fn open<'a>(
    translator: &Translator<'a>,
    format: Format,
    layout: Layout,
) -> Box<dyn Records + 'a> {
    let Format::Encoded(rules) = format else { return Box::new(Batches::new(translator)) };
    let mut splitter = translator.splitter(rules);
    layout.apply(&mut splitter);
    Box::new(Encodings { codec: translator.codec, rules, splitter })
}

struct Encodings {
    codec: Codec,
    rules: Rules,
    splitter: Splitter,
}

impl Records for Encodings {
    fn next(&mut self, stream: &mut dyn Read) -> Option<Result<Value, Fault>> {
        let record = self.splitter.next_record(stream, self.codec.decoder(self.rules))?;
        Some(record.map_err(Fault::Encoding))
    }

    fn pass_damaged(&mut self, stream: &mut dyn Read) -> bool {
        self.splitter.pass_damaged(stream, self.codec.decoder(self.rules))
    }

    fn latest(&self) -> Option<RawRecord<'_>> {
        self.splitter.latest()
    }

    fn faults(&self, most_listed: usize) -> Faults {
        self.splitter.faults(Some(most_listed), self.codec.decoder(self.rules))
    }
}

/// Stands for a stream that is not worth waiting for.
pub(super) struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::WouldBlock.into())
    }
}
