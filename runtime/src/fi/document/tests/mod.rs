mod bad_input;
mod bytes;
mod quick;
mod random;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::*;
use crate::{Options, Result};

fn hex(digits: &str) -> Vec<u8> {
    digits.split_whitespace().map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
}

/// A document with these octets after its version.
fn document(digits: &str) -> Vec<u8> {
    hex(&format!("E0 00 00 01 {digits}"))
}

fn describe(event: &Event<'_>) -> String {
    format!("{event:?}")
}

fn drain<S>(mut reader: Reader<'_, S>) -> Result<Vec<String>> {
    let mut events = Vec::new();
    while let Some(event) = reader.next_event()? {
        events.push(describe(&event));
    }
    Ok(events)
}

/// The events of `bytes`, which a stream that gives an octet at a time must agree on. That
/// stream takes the general path of the reader, where a slice takes the quick one.
fn read(bytes: &[u8], options: &Options) -> Result<Vec<String>> {
    let events = Reader::new(bytes, options).and_then(drain);
    #[cfg(feature = "std")]
    {
        struct Trickle<'a>(&'a [u8]);
        impl std::io::Read for Trickle<'_> {
            fn read(&mut self, room: &mut [u8]) -> std::io::Result<usize> {
                self.0.read(&mut room[..1])
            }
        }
        assert_eq!(Reader::from_reader(Trickle(bytes), options).and_then(drain), events);
    }
    events
}

fn write(header: &Header, events: &[Event<'_>], options: &Options) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, header, options)?;
    events.iter().try_for_each(|&event| writer.event(event))?;
    writer.finish().map(|()| bytes)
}

const A: Name<'_> = Name::local("a");

/// `events` inside the element `a`.
fn rooted<'a>(events: impl IntoIterator<Item = Event<'a>>) -> Vec<Event<'a>> {
    [Event::Start(A)].into_iter().chain(events).chain([Event::End(A)]).collect()
}
