//! A 10 MB document of records, between Fast Infoset and events.

use asn1c_rs_runtime::fi::document::{Event, Header, Name, Reader, Writer};
use asn1c_rs_runtime::{Options, fi};

use crate::contest::{Contest, is_selected};
use crate::foreign::Peer;

const DECODE: &str = "10 MB document, Fast Infoset, decode";
const ENCODE: &str = "10 MB document, Fast Infoset, encode";

pub fn run() {
    if !is_selected(DECODE) && !is_selected(ENCODE) {
        return;
    }
    let mut document = Vec::new();
    fi::text::encode(crate::orders::records().as_bytes(), &mut document, &Options::new()).unwrap();
    let mut events = Vec::new();
    read(&document, |event| events.push(recorded(*event)));
    assert_eq!(write(&events), document);
    assert_eq!(measure(&document), events.iter().map(length).sum::<usize>());

    let (java, documents, recordings) = (Peer::java(&document), [document], [events]);
    Contest::new(DECODE, 1)
        .enter("asn1c-rs", &documents, |document| measure(document))
        .enter_timed("Java", || java.time("decode"))
        .run();
    Contest::new(ENCODE, 1)
        .enter("asn1c-rs", &recordings, |events| write(events))
        .enter_timed("Java", || java.time("encode"))
        .run();
}

fn read(document: &[u8], mut handle: impl FnMut(&Event<'_>)) {
    let mut reader = Reader::new(document, &Options::new()).unwrap();
    while let Some(event) = reader.next_event().unwrap() {
        handle(&event);
    }
}

/// Adds up the lengths of the strings in a document, as Java's handler does.
fn measure(document: &[u8]) -> usize {
    let mut total = 0;
    read(document, |event| total += length(event));
    total
}

fn length(event: &Event<'_>) -> usize {
    match event {
        Event::Start(name) | Event::End(name) => name.namespace.len() + name.local.len(),
        Event::Attribute { name, value } => name.namespace.len() + name.local.len() + value.len(),
        Event::Text(text) => text.len(),
        _ => 0,
    }
}

fn write(events: &[Event<'_>]) -> Vec<u8> {
    let mut output = Vec::new();
    let mut writer = Writer::new(&mut output, &Header::default(), &Options::new()).unwrap();
    events.iter().for_each(|&event| writer.event(event).unwrap());
    writer.finish().unwrap();
    output
}

/// A copy that outlives the reader. Names are interned, as those of Java's events are.
fn recorded(event: Event<'_>) -> Event<'static> {
    thread_local!(static NAMES: std::cell::RefCell<Vec<&'static str>> = Default::default());
    let text = |text: &str| -> &'static str { text.to_owned().leak() };
    let word = |word: &str| {
        NAMES.with_borrow_mut(|names| {
            names.iter().copied().find(|&name| name == word).unwrap_or_else(|| {
                names.push(text(word));
                names[names.len() - 1]
            })
        })
    };
    let name =
        |name: Name<'_>| Name::new(word(name.prefix), word(name.namespace), word(name.local));
    match event {
        Event::Namespace { prefix, uri } => {
            Event::Namespace { prefix: word(prefix), uri: word(uri) }
        }
        Event::Start(element) => Event::Start(name(element)),
        Event::Attribute { name: own, value } => {
            Event::Attribute { name: name(own), value: text(value) }
        }
        Event::End(element) => Event::End(name(element)),
        Event::Text(chunk) => Event::Text(text(chunk)),
        other => panic!("the document has no {other:?}"),
    }
}
