//! Holds the paths for typed values to what the general reader and writer do.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::sink::DocumentSink;
use super::source::{read_document, record};
use crate::digits::Radix;
use crate::fi::document::{Indexing, Vocabulary, skim};
use crate::fi::text;
use crate::xml::read::{Budget, Name as Expected, Reader, Recording};
use crate::xml::write::{Name, Namespace, Sink, TextSink};
use crate::{Options, Result, Utf8String, fi};

const SAMPLE: &str = "<p:a xmlns:p='urn:p' xmlns='urn:d' x='1' p:x=''><b>one</b><b x='1'>one</b>\
    <c xmlns='' xml:lang='é'><p:a/></c><p:a xmlns:p='urn:q'>two\n<b><b y='z'/></b></p:a></p:a>";

fn encoded(xml: &str, options: &Options) -> Result<Vec<u8>> {
    let mut document = Vec::new();
    text::encode(xml.as_bytes(), &mut document, options).map(|_| document)
}

fn with_vocabulary(xml: &str) -> Options {
    let mut options = Options::new();
    options.fi.encode_with("v", Vocabulary::from_xml(xml.as_bytes(), &options.clone()).unwrap());
    options
}

fn captured(mut reader: Reader<'_>) -> Result<String> {
    reader.peek()?;
    reader.capture()
}

/// Checks that a document reads as the general reader has it, and tells whether it is skimmed.
fn is_skimmed(document: &[u8], options: &Options) -> bool {
    let empty = || Recording::new(document.len(), options, Budget::default());
    let mut recording = empty();
    let expected = record(document, options, &mut recording)
        .and_then(|length| Ok((recording.play(options, captured)?, length)));
    let read = read_document(document, options, Budget::default(), captured);
    assert_eq!(read, expected, "{document:02X?}");
    skim(document, options, &mut empty()).is_some()
}

#[test]
fn a_changed_document_reads_as_with_the_general_reader() {
    for options in [Options::new(), with_vocabulary("<p:a xmlns:p='urn:p' x='1'>one<b/></p:a>")] {
        let document = encoded(SAMPLE, &options).unwrap();
        assert!(is_skimmed(&document, &options));
        for at in 0..document.len() {
            assert!(!is_skimmed(&document[..at], &options));
            let flipped = (0..8).map(|bit| document[at] ^ 1 << bit);
            for octet in flipped.chain([0, 1, 0x38, 0x80, 0x81, 0xCF, 0xF0, 0xFF]) {
                let mut changed = document.clone();
                changed[at] = octet;
                is_skimmed(&changed, &options);
            }
        }
    }
}

#[test]
fn skimming_keeps_to_each_limit() {
    let document = encoded(SAMPLE, &Options::new()).unwrap();
    let limits: [fn(&mut Options, usize); 4] = [
        |options, limit| options.max_element_depth = limit,
        |options, limit| options.max_table_memory = limit * 8,
        |options, limit| (options.max_expansion, options.max_index_expansion) = (limit * 2, 0),
        |options, limit| (options.max_expansion, options.max_index_expansion) = (limit, 1),
    ];
    for set in limits {
        let mut options = Options::new();
        let skimmed = (0..200).filter(|&limit| {
            set(&mut options, limit);
            is_skimmed(&document, &options)
        });
        assert!(skimmed.count() > 0);
    }
}

#[test]
fn what_is_unusual_goes_to_the_general_reader() {
    let options = Options::new();
    let attributes: String = (0..20).map(|at| format!(" a{at}=''")).collect();
    let spaces: String = (0..70).map(|at| format!("<b xmlns='urn:{at}'/>")).collect();
    for content in
        [">t<!--c-->t", "><![CDATA[t]]>", &format!("{attributes}>"), &format!(">{spaces}")]
    {
        assert!(!is_skimmed(&encoded(&format!("<a{content}</a>"), &options).unwrap(), &options));
    }
}

#[test]
fn a_lent_name_must_match_in_both_parts() {
    let options = Options::new();
    let document = encoded("<a xmlns='urn:a'><bb/></a>", &options).unwrap();
    let read = read_document(&document, &options, Budget::default(), |mut reader| {
        assert!(reader.open(Expected::new(Some("urn:a"), "a"))?.is_some());
        for (uri, local) in [(None, "bb"), (Some("urn:b"), "bb"), (Some("urn:a"), "bc")] {
            assert!(reader.open(Expected::new(uri, local))?.is_none());
        }
        let element = reader.open(Expected::new(Some("urn:a"), "bb"))?;
        Ok(element.map(|element| reader.name_in_tag(element).1.to_vec()))
    });
    assert_eq!(read, Ok((Some(b"bb".to_vec()), document.len())));
}

#[test]
fn a_bad_character_is_found_in_a_string_of_any_length() {
    for length in [3, 40, 300, 9000] {
        let value: Utf8String = "x".repeat(length).parse().unwrap();
        let document = fi::to_vec(&value).unwrap();
        assert_eq!(fi::from_slice(&document), Ok(value));
        for (octet, message) in [(1, "U+0001"), (0xFF, "not UTF-8")] {
            let mut changed = document.clone();
            changed[document.len() - 2] = octet;
            let error = fi::from_slice::<Utf8String>(&changed).unwrap_err();
            assert!(error.message().contains(message), "{error}");
        }
    }
}

/// Runs steps: `p:a` starts an element, `/` ends one, `@p:a` is an attribute, `=t` is text, `!` is
/// an empty element, and `+xml` is relayed. Each prefix is that of the namespace with the same name.
fn run(steps: &'static str, sink: &mut impl Sink) {
    let name = |step| match str::split_once(step, ':') {
        Some((uri, local)) => Name { namespace: Some(Namespace { uri, prefix: Some(uri) }), local },
        None => Name::unqualified(step),
    };
    let mut open = Vec::new();
    for step in steps.split(' ') {
        match step.split_at(1) {
            ("/", _) => sink.end(open.pop().unwrap()),
            ("=", text) => sink.characters(text.as_bytes()).unwrap(),
            ("@", step) => sink.attribute(name(step), b"v").unwrap(),
            ("!", _) => sink.symbol("a"),
            ("+", xml) => sink.relay(xml),
            _ => {
                open.push(name(step));
                sink.start(name(step));
            }
        }
    }
}

#[test]
fn the_sink_writes_the_octets_of_the_general_writer() {
    let many: String = (0..300).map(|at| format!("p:n{at} =t{} / ", at % 70)).collect();
    let long = "é".repeat(1 << 19);
    let documents = [
        "p:a @q:x @r:y p:b =t / p:b @s:x =t / b ! / q:b =é / p:a a a / / / / ".into(),
        "a b @p:x p:b / / p:b =t / p:b @x / +<b>t<p:c\txmlns:p='o'\tx=''/></b> b =t / /".into(),
        format!("p:a {many}{many}/"),
        format!("a b ={long}t / b =t / b ={} / /", "x".repeat(40)),
    ];
    let mut options = vec![Options::new(); 4];
    options[0].fi.set_utf16(true);
    options[1].fi.set_indexing(Indexing::under(2));
    options[2].max_table_memory = 40_000;
    options.push(with_vocabulary("<p:a xmlns:p='p'><b>t</b><p:n1>t1</p:n1></p:a>"));
    for steps in documents {
        let steps = String::leak(steps).trim_end();
        let mut sink = TextSink::new(Vec::new(), 0);
        run(steps, &mut sink);
        let xml = String::from_utf8(sink.finish()).unwrap();
        for options in &options {
            let mut document = Vec::new();
            let mut sink = DocumentSink::new(&mut document, options).unwrap();
            run(steps, &mut sink);
            sink.finish().unwrap();
            if xml.len() < long.len() {
                assert!(document == encoded(&xml, options).unwrap(), "{xml:.200}");
            } else {
                // XML text is cut into other chunks.
                let read = read_document(&document, options, Budget::default(), captured);
                assert!(read.unwrap().0 == xml);
            }
        }
    }
}

#[test]
fn a_name_is_found_again_by_its_address() {
    let names: Vec<&'static str> = (0..200).map(|at| &*format!("n{at}").leak()).collect();
    let (options, mut document) = (Options::new(), Vec::new());
    let (mut sink, mut xml) = (DocumentSink::new(&mut document, &options).unwrap(), String::new());
    sink.start(Name::unqualified("a"));
    for &local in names.iter().flat_map(|name| [name, &names[7], name]) {
        // The same text, and a part of it at the same address.
        for local in [local, &local[..1]] {
            sink.symbol("s");
            sink.start(Name::unqualified(local));
            sink.end(Name::unqualified(local));
            xml += &format!("<s/><{local}/>");
        }
    }
    sink.end(Name::unqualified("a"));
    sink.finish().unwrap();
    assert!(document == encoded(&format!("<a>{xml}</a>"), &options).unwrap());
}

#[test]
fn octets_are_skimmed_between_lent_texts() {
    let (options, mut document) = (Options::new(), Vec::new());
    let mut sink = DocumentSink::new(&mut document, &options).unwrap();
    sink.start(Name::unqualified("a"));
    for radix in [Radix::Hex, Radix::Base64] {
        sink.characters(b"-").unwrap();
        sink.octets(&[0xAB; 9], radix);
    }
    sink.end(Name::unqualified("a"));
    sink.finish().unwrap();
    assert!(is_skimmed(&document, &options));
}

#[test]
fn the_sink_keeps_to_each_limit() {
    for (depth, memory, limit) in [(2, 1000, "max_element_depth"), (9, 150, "max_table_memory")] {
        let (mut options, mut document) = (Options::new(), Vec::new());
        (options.max_element_depth, options.max_table_memory) = (depth, memory);
        let mut sink = DocumentSink::new(&mut document, &options).unwrap();
        run("a b c @p:x =t / / /", &mut sink);
        let error = sink.finish().unwrap_err();
        assert!(format!("{error}").contains(limit), "{error}");
    }
}

#[test]
fn many_adjacent_chunks_go_to_the_general_reader() {
    const FIRST_CHUNK: u8 = 0xA0;
    let options = Options::new();
    let document = encoded("<a>x</a>", &options).unwrap();
    let end = document.iter().position(|&octet| octet == b'x').unwrap() + 1;
    for (repeats, expected) in [(10, true), (2000, false)] {
        let repeated = [&document[..end], &vec![FIRST_CHUNK; repeats], &document[end..]].concat();
        assert_eq!(is_skimmed(&repeated, &options), expected);
    }
}
