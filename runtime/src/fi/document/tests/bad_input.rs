//! What the reader and the writer refuse.

use super::*;
use crate::ErrorKind::*;

#[test]
fn faults_have_a_kind_an_offset_and_a_reason() {
    for (digits, kind, offset, reason) in [
        ("80", Malformed, 4, "padding"),
        ("00 F0", Malformed, 5, "no element"),
        ("00 00", Malformed, 5, "ELEMENT NAME table has no entry 1"),
        ("00 31", Malformed, 5, "starts no length or index"),
        ("00 80 61", Malformed, 5, "a child of the document"),
        ("00 3C 80", Malformed, 6, "LOCAL NAME table has no entry 1"),
        ("00 3C 00 31", Malformed, 6, "not an XML name"),
        ("00 3C 01 61 FF", Malformed, 8, "not UTF-8"),
        ("00 3C 60 FF FF 00 00 61", Incomplete, 12, "not finished"),
        ("00 3E 00 70 00 61", Malformed, 5, "no namespace name"),
        ("00 3F 00 70 00 75 00 61", Malformed, 5, "not declared"),
        ("00 3D 00 75 00 61", Malformed, 5, "declarations in scope"),
        ("00 38 CF 00 70 00 75 F0 3F 81 00 76 00 61", Malformed, 12, "declarations in scope"),
        ("00 3C 00 61 38 CF 00 70 00 75 F0 00 F0 3F 81 81 80", Malformed, 17, "not declared"),
        ("00 38 CD 00 75 CD 81", Malformed, 9, "repeated"),
        ("00 38 CD 80", Malformed, 6, "reserved"),
        ("00 38 CE 00 70", Malformed, 6, "XML 1.1"),
        ("00 38 F0", Malformed, 6, "a namespace declaration"),
        ("00 38 CC F0 7C", Malformed, 8, "padding"),
        ("00 7C 00 61 F0", Malformed, 8, "an attribute"),
        ("00 7C 00 61 78 80 FF 78 00 61 FF", Malformed, 11, "repeated"),
        ("00 7C 00 61 78 04 78 6D 6C 6E 73 FF", Malformed, 8, "xmlns"),
        ("00 7C 00 61 78 80 80", Malformed, 10, "ATTRIBUTE VALUE table"),
        ("00 3C 00 61 A0", Malformed, 8, "CHUNK table"),
        ("00 3C 00 61 80 01", Malformed, 8, "U+0001"),
        ("00 3C 00 61 82 00 EF BF BE", Malformed, 8, "U+FFFE"),
        ("00 3C 00 61 85 D8 00", Malformed, 8, "not UTF-16"),
        ("00 3C 00 61 88 08 00", Malformed, 8, "ALPHABET table has no entry 3"),
        ("00 3C 00 61 88 00 F1", Malformed, 8, "padded"),
        ("00 3C 00 61 88 01 11 FF", Malformed, 8, "padded"),
        ("00 3C 00 61 8C 28 00", Malformed, 8, "ALGORITHM table has no entry 11"),
        ("00 3C 00 61 8C 08 00", Malformed, 8, "words of 2"),
        ("00 3C 00 61 8C 14 31", Malformed, 8, "booleans"),
        ("00 3C 00 61 C4", Malformed, 8, "at most one DTD"),
        ("00 3C 00 61 F1", Malformed, 8, "a child of an element"),
        ("00 3C 00 61 F0 00", Malformed, 9, "second root"),
        ("00 3C 00 61 F0 F0", Malformed, 9, "between two terminators"),
        ("00 3C 00 61 F0 E2 FF FF", Malformed, 11, "padding"),
        ("00 3C 00 61 FF 00", TrailingData, 9, "after the document"),
        ("00 E2 01 2D 2D", Malformed, 5, "`--`"),
        ("00 E1 00 61 01 3F 3E", Malformed, 5, "`?>`"),
        ("00 E1 02 58 6D 6C FF", Malformed, 5, "`xml`"),
        ("01 00 22", Malformed, 5, "XML version"),
        ("04 00 22", Malformed, 5, "encoding"),
        ("20 00 00", Malformed, 5, "no component"),
        ("20 10 00 00 76", Malformed, 7, "not registered"),
        ("20 08 00 00 01 61 61", Malformed, 8, "all different"),
        ("20 04 00 00 00 75 3C 00 61 8C 7C 00", Malformed, 13, "not registered"),
        ("20 00 02 00 00 00", Malformed, 8, "LOCAL NAME table"),
    ] {
        let error = read(&document(digits), &Options::new()).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, Some(offset)), "{digits}: {error}");
        assert!(error.message().contains(reason), "{digits}: {error}");
    }
    for other in [&b"<?xml version=\"1.0\"?><a/>"[..], b"text", &hex("E0 00 00 02")] {
        assert_eq!(read(other, &Options::new()).unwrap_err().kind(), Malformed);
    }
}

#[test]
fn limits_name_their_option() {
    let long = "x".repeat(10_000);
    let mut options = Options::new();
    options.fi.set_indexing(Indexing::under(usize::MAX));
    let events = rooted(rooted([Event::Text(&long); 1000]));
    let bytes = write(&Header::default(), &events, &options).unwrap();
    for (options, name) in [
        (Options::new(), "max_index_expansion"),
        (Options { max_element_depth: 1, ..Options::new() }, "max_element_depth"),
        (Options { max_table_memory: 10_000, ..Options::new() }, "max_table_memory"),
    ] {
        let error = read(&bytes, &options).unwrap_err();
        assert!(error.kind() == Limit && error.message().contains(name), "{error}");
    }
}

#[test]
fn the_writer_refuses_what_is_not_well_formed() {
    use Event::*;
    let names: Vec<_> = (0..40).chain([30]).map(|number| format!("n{number}")).collect();
    let many: Vec<_> =
        names.iter().map(|it| Attribute { name: Name::local(it), value: "" }).collect();
    let (attribute, doctype) =
        (Attribute { name: A, value: "" }, StartDoctype(ExternalId::default()));
    let cases: [(&[Event<'_>], &str); 15] = [
        (&[], "end of the document"),
        (&[Start(A)], "end of the document"),
        (&[End(A)], "before the root"),
        (&[Text("t")], "before the root"),
        (&[Start(A), End(A), Start(A)], "after the root"),
        (&[Start(A), End(Name::local("b"))], "does not match"),
        (&[Start(A), Text("t"), attribute], "an attribute cannot"),
        (&[Start(A), attribute, attribute], "repeated"),
        (&rooted(many), "\"n30\" is repeated"),
        (&[Start(A), Namespace { prefix: "", uri: "" }, End(A)], "between namespace"),
        (&[Start(Name::new("p", "u", "a"))], "not declared"),
        (&[Start(Name::local(""))], "empty"),
        (&[Start(A), Cdata("\0")], "U+0000"),
        (&[Comment("-")], "`-`"),
        (&[doctype, EndDoctype, doctype], "at most one DTD"),
    ];
    for (events, reason) in cases {
        let error = write(&Header::default(), events, &Options::new()).unwrap_err();
        assert!(error.kind() == Inexpressible && error.message().contains(reason), "{error}");
    }
}

#[test]
fn an_error_is_final() {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, &Header::default(), &Options::new()).unwrap();
    let error = writer.start(Name::local("1"));
    assert!(error.is_err());
    assert_eq!([writer.start(A), writer.end(), writer.finish()], [(); 3].map(|()| error.clone()));

    let bytes = document("00 00 3C 00 61 FF");
    let mut reader = Reader::new(&bytes, &Options::new()).unwrap();
    let error = reader.next_event().unwrap_err();
    assert_eq!(reader.next_event(), Err(error));
}

#[test]
fn xml_1_1_allows_more() {
    let mut events = rooted([Event::Text("\x01")]);
    events.insert(0, Event::Namespace { prefix: "p", uri: "" });
    let header = Header { version: Some("1.1".into()), ..Header::default() };
    let bytes = write(&header, &events, &Options::new()).unwrap();
    assert_eq!(read(&bytes, &Options::new()), Ok(events.iter().map(describe).collect()));
}
