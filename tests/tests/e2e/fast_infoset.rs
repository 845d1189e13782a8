//! Typed values in Fast Infoset.

use asn1c_rs_runtime::fi::document::{Event, Header, Name, Reader, Table, Vocabulary, Writer};
use asn1c_rs_runtime::{Asn1Type, ErrorKind, OctetString, Options, exer, fi};
use asn1c_rs_tests::extended_input::Evolving;
use asn1c_rs_tests::xer_instructions::{Annotated, Parcel, Reading, Series, Shelf, Wrapper};
use asn1c_rs_tests::{new, old};

use crate::support::hex;
use crate::versions::newer;

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

fn parse<T: Asn1Type>(xml: &str) -> T {
    exer::from_slice(xml.as_bytes()).unwrap()
}

fn document(events: &[Event<'_>]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, &Header::default(), &Options::new()).unwrap();
    events.iter().for_each(|&event| writer.event(event).unwrap());
    writer.finish().unwrap();
    bytes
}

fn encoding_with(vocabulary: Vocabulary) -> Options {
    let mut options = Options::new();
    options.fi.encode_with("u", vocabulary);
    options
}

#[track_caller]
fn assert_has(bytes: &[u8], digits: &str) {
    let part = hex(digits);
    assert!(bytes.windows(part.len()).any(|window| window == part), "{digits} in {bytes:02X?}");
}

#[test]
fn algorithms_are_used_where_they_are_smaller() {
    let octets = |octets: &[u8]| fi::to_vec(&OctetString::from(octets)).unwrap();
    assert_has(&octets(&[0xCA, 0xFE]), "8C 01 CAFE FF");
    assert_has(&octets(&[0xCA]), "91 4341 FF");
    for (numbers, chunk) in [
        ("1 2", "92 00 312032"),
        ("1000 -2000", "8C 0A 01 03E8 F830"),
        ("100000 200000", "8C 0E 05 000186A0 00030D40"),
        ("10000000000", "8C 12 05 00000002540BE400"),
    ] {
        let rest = "<flags>true false true</flags><words/><limits/>";
        let series: Series = parse(&format!("<Series><numbers>{numbers}</numbers>{rest}</Series>"));
        let bytes = fi::to_vec(&series).unwrap();
        assert_has(&bytes, chunk);
        assert_has(&bytes, "8C 14 1A");
        assert_eq!(fi::from_slice(&bytes), Ok(series));
    }
}

#[test]
fn text_may_be_cut_anywhere() {
    let name = Name::local("INTEGER");
    let (comment, text) = (Event::Comment("c"), Event::Text);
    let content = [text(" 1"), Event::Cdata("2"), comment, text("3 ")];
    let events = [&[comment, Event::Start(name)][..], &content, &[Event::End(name), comment]];
    let bytes = [document(&events.concat()), vec![7]].concat();
    assert_eq!(fi::from_prefix::<i64>(&bytes), Ok((123, &[7][..])));
    assert_eq!(fi::from_slice::<i64>(&bytes).unwrap_err().kind(), ErrorKind::TrailingData);
}

#[test]
fn comments_and_instructions_are_written() {
    let value: Annotated = parse("<Annotated id='1'><value>2</value></Annotated>");
    let bytes = fi::to_vec(&value).unwrap();
    let (mut reader, mut markup) = (Reader::new(&bytes, &Options::new()).unwrap(), Vec::new());
    while let Some(event) = reader.next_event().unwrap() {
        if let Event::Comment(text) | Event::Instruction { target: text, .. } = event {
            markup.push(text.to_owned());
        }
    }
    assert_eq!(markup, ["style", "first", "metres", "checked", "last"]);
}

#[test]
fn any_element_keeps_its_infoset() {
    let written = "<p:a b='&lt;&#9;' xmlns:p='urn:example:payload'>x<![CDATA[&]]>&#13;<!--c-->\
                   <?t i?><c xmlns='u'><d></d></c></p:a>";
    let kept = "<p:a xmlns:p=\"urn:example:payload\" b=\"&lt;&#9;\">x&amp;&#13;<!--c-->\
                <?t i?><c xmlns=\"u\"><d/></c></p:a>";
    let [written, kept] =
        [written, kept].map(|it| parse::<Wrapper>(&format!("<Wrapper>{it}</Wrapper>")));
    assert_eq!(fi::from_slice(&fi::to_vec(&written).unwrap()), Ok(kept));
}

#[test]
fn unknown_extensions_pass_between_exer_and_fi() {
    let (xml, bytes) = (exer::to_vec(&newer()).unwrap(), fi::to_vec(&newer()).unwrap());
    let older: old::Report = fi::from_slice(&bytes).unwrap();
    assert_eq!(exer::from_slice(&xml).as_ref(), Ok(&older));
    assert_eq!(exer::to_vec(&older), Ok(xml));
    assert_eq!(fi::from_slice::<new::Report>(&fi::to_vec(&older).unwrap()), Ok(newer()));
}

#[test]
fn errors_have_an_offset_and_a_path_but_no_line() {
    let (list, item) = (Name::local("SEQUENCE_OF"), Name::local("INTEGER"));
    let entry = |text| [Event::Start(item), Event::Text(text), Event::End(item)];
    let events = [&[Event::Start(list)][..], &entry("1"), &entry("x"), &[Event::End(list)]];
    let bytes = document(&events.concat());
    let error = fi::from_slice::<Vec<i64>>(&bytes).unwrap_err();
    let second = bytes.iter().position(|&octet| octet == b'x').unwrap() - 2;
    assert_eq!((error.offset(), error.line()), (Some(second), None));
    assert_eq!(error.path(), "SEQUENCE_OF[1]");

    let mut broken = bytes;
    broken[second + 2] = 0xFF;
    let error = fi::from_slice::<Vec<i64>>(&broken).unwrap_err();
    assert_eq!((error.kind(), &*error.path()), (ErrorKind::Malformed, "SEQUENCE_OF[1]"));
}

#[test]
fn a_cut_document_is_incomplete_and_a_changed_one_never_panics() {
    let bytes = fi::to_vec(&newer()).unwrap();
    for at in 0..bytes.len() {
        let error = fi::from_prefix::<old::Report>(&bytes[..at]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Incomplete, "{at}: {error}");
        for bit in 0..8 {
            let mut changed = bytes.clone();
            changed[at] ^= 1 << bit;
            if let Err(error) = fi::from_slice::<old::Report>(&changed) {
                assert!(error.offset().is_some_and(|offset| offset <= bytes.len()), "{error}");
            }
        }
    }
}

#[test]
fn expansion_is_bounded() {
    let bytes = fi::to_vec(&vec![(); 1000]).unwrap();
    let mut options = Options::new();
    (options.max_expansion, options.max_index_expansion) = (100, 1);
    assert_eq!(
        fi::from_slice_with::<Vec<()>>(&bytes, &options).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

/// Stored documents depend on these indexes.
#[test]
fn the_vocabulary_of_a_type_is_sorted() {
    let options = encoding_with(fi::vocabulary_of::<Parcel>().unwrap());
    let parcel: Parcel = parse("<parcel id='7' fragile='true'><inside>x</inside></parcel>");
    let bytes = fi::to_vec_with(&parcel, &options).unwrap();
    assert_eq!(bytes, hex("E0000001 20 1000 0075  41 01 4037 00 81 F0  00 9078 FF F0"));
    assert_eq!(fi::from_slice_with(&bytes, &options), Ok(parcel));
    assert!(fi::from_slice::<Parcel>(&bytes).is_err());

    let options = encoding_with(fi::vocabulary_of::<Reading>().unwrap());
    let nil: Reading = parse(&format!("<Reading xmlns:x='{XSI}' unit='m' x:nil='true'/>"));
    let expected = "E0000001 20 1000 0075  78 CF8181 F0 00  00 406D 01 4374727565 FF F0";
    assert_eq!(fi::to_vec_with(&nil, &options), Ok(hex(expected)));
}

#[test]
fn the_vocabulary_of_a_type_has_these_entries() {
    let mut expected = Vocabulary::builder();
    let texts = ["Low", "Very high"];
    for (table, entries) in [
        (Table::LocalName, &["Shelf", "label", "mark", "type"][..]),
        (Table::AttributeValue, &texts),
        (Table::Chunk, &texts),
    ] {
        for entry in entries {
            expected.push(table, entry).unwrap();
        }
    }
    let (shelf, label) = (Name::local("Shelf"), Name::local("label"));
    let attributes = [Name::local("mark"), Name::new("xsi", XSI, "type")];
    assert_eq!([shelf, label].map(|name| expected.push_element(name)), [Ok(1), Ok(2)]);
    assert_eq!(attributes.map(|name| expected.push_attribute(name)), [Ok(1), Ok(2)]);

    // New entries come after the last of each table, so a repeat shows how long that is.
    let write = |vocabulary| {
        let mut bytes = Vec::new();
        let options = encoding_with(vocabulary);
        let mut writer = Writer::new(&mut bytes, &Header::default(), &options).unwrap();
        writer.namespace("xsi", XSI).unwrap();
        writer.start(shelf).unwrap();
        for (local, text) in [("label", "Low"), ("mark", "Very high"), ("n", "n"), ("n", "n")] {
            writer.start(Name::local(local)).unwrap();
            for name in [attributes[0], attributes[1], Name::local("n")] {
                writer.attribute(name, text).unwrap();
            }
            writer.text(text).unwrap();
            writer.end().unwrap();
        }
        writer.end().unwrap();
        writer.finish().unwrap();
        bytes
    };
    assert_eq!(write(fi::vocabulary_of::<Shelf>().unwrap()), write(expected.build()));
}

#[test]
fn kept_markup_is_as_its_xml_text_reads() {
    let name = Name::local("new");
    let markup =
        [Event::Comment("a\r\nb\r"), Event::Instruction { target: "p", content: " \rq\r" }];
    let root = Name::local("Evolving");
    let size = Name::local("size");
    let head = [
        Event::Start(root),
        Event::Attribute { name: Name::local("id"), value: "1" },
        Event::Start(size),
        Event::Text("2"),
        Event::End(size),
        Event::Start(name),
    ];
    let bytes = document(&[&head[..], &markup, &[Event::End(name), Event::End(root)]].concat());
    let value: Evolving = fi::from_slice(&bytes).unwrap();
    assert_eq!(fi::from_slice(&fi::to_vec(&value).unwrap()), Ok(value));
}
