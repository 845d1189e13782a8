//! Exact octets.

use super::super::forms::*;
use super::*;

#[test]
fn integers_at_both_ends_of_each_range() {
    #[rustfmt::skip]
    let forms: [(Form, &[(u64, &str)]); 7] = [
        (COUNT, &[(1, "00"), (128, "7F"), (129, "80 00 00"), (1 << 20, "8F FF 7F")]),
        (LENGTH_2, &[(1, "00"), (64, "3F"), (65, "40 00"), (320, "40 FF"),
            (321, "60 00 00 00 00"), (1 << 32, "60 FF FF FE BF")]),
        (LENGTH_5, &[(1, "00"), (8, "07"), (9, "08 00"), (264, "08 FF"),
            (265, "0C 00 00 00 00"), (1 << 32, "0C FF FF FE F7")]),
        (LENGTH_7, &[(1, "00"), (2, "01"), (3, "02 00"), (258, "02 FF"),
            (259, "03 00 00 00 00"), (1 << 32, "03 FF FF FE FD")]),
        (INDEX_2, &[(1, "00"), (64, "3F"), (65, "40 00"), (8256, "5F FF"),
            (8257, "60 00 00"), (1 << 20, "6F DF BF")]),
        (INDEX_3, &[(1, "00"), (32, "1F"), (33, "20 00"), (2080, "27 FF"), (2081, "28 00 00"),
            (526_368, "2F FF FF"), (526_369, "30 00 00 00"), (1 << 20, "30 07 F7 DF")]),
        (INDEX_4, &[(1, "00"), (16, "0F"), (17, "10 00"), (1040, "13 FF"), (1041, "14 00 00"),
            (263_184, "17 FF FF"), (263_185, "18 00 00 00"), (1 << 20, "18 0B FB EF")]),
    ];
    for (form, rows) in forms {
        let read = |octets: &[u8]| {
            let mut rest = octets[1..].iter();
            form.read(octets[0], || Ok(*rest.next().unwrap()))
        };
        let mut out = Vec::new();
        for &(value, digits) in rows {
            out.clear();
            form.write(&mut out, 0, value).unwrap();
            assert_eq!((&out, read(&out)), (&hex(digits), Ok(value)));
        }
        *out.last_mut().unwrap() += 1;
        assert!(read(&out).is_err());
        assert!(form.write(&mut out, 0, rows.last().unwrap().0 + 1).is_err());
    }
}

struct Reverse;

impl Algorithm for Reverse {
    fn encode(&self, text: &str, octets: &mut Vec<u8>) -> Result<(), String> {
        octets.extend(text.bytes().rev());
        Ok(())
    }

    fn decode(&self, octets: &[u8], text: &mut String) -> Result<(), String> {
        text.extend(octets.iter().rev().copied().map(char::from));
        Ok(())
    }
}

#[test]
fn compact_forms() {
    let wide: String = ('\u{100}'..'\u{300}').collect();
    let mut builder = Vocabulary::builder();
    assert_eq!(builder.push(Table::Alphabet, "ACGT"), Ok(16));
    assert_eq!(builder.push(Table::Alphabet, &wide), Ok(17));
    for index in 32..256 {
        assert_eq!(builder.push(Table::Algorithm, "urn:other"), Ok(index));
    }
    assert_eq!(builder.push(Table::Algorithm, "urn:reverse"), Ok(256));
    assert!(builder.push(Table::Algorithm, "urn:more").is_err());
    let mut options = Options::new();
    options.fi.encode_with("v", builder.build()).register_algorithm("urn:reverse", Reverse);
    let uuid = "abababab-abab-abab-abab-abababababab";
    for (data, text, start) in [
        (Data::Hex(&[0xAB, 1]), "AB01", "8C 01 AB 01"),
        (Data::Base64(b"a"), "YQ==", "8C 04 61"),
        (Data::Shorts(&[-2]), "-2", "8C 09 FF FE"),
        (Data::Ints(&[1, 2]), "1 2", "8C 0E 05 00 00 00 01"),
        (Data::Longs(&[i64::MIN]), "-9223372036854775808", "8C 12 05 80"),
        (Data::Booleans(&[true, false]), "true false", "8C 14 28"),
        (Data::Booleans(&[true; 5]), "true true true true true", "8C 15 7F 80"),
        (Data::Floats(&[1.0, 0.1, -0.0]), "1.0E0 1.0E-1 -0.0E0", "8C 1A 09 3F 80"),
        (Data::Doubles(&[-125.0, f64::NAN, f64::NEG_INFINITY]), "-1.25E2 NaN -INF", "8C 1E"),
        (Data::Uuids(&[[0xAB; 16]]), uuid, "8C 22 0D AB"),
        (Data::Numeric("1.5"), "1.5", "98 01 1C 5F"),
        (Data::Numeric("1e5"), "1e5", "92 00 31 65 35"),
        (Data::DateTime("1T"), "1T", "98 04 1C"),
        (Data::Alphabet { alphabet: "ACGT", text: "TC" }, "TC", "98 3C 67"),
        (Data::Alphabet { alphabet: "ACGT", text: "U" }, "U", "90 55"),
        (Data::Alphabet { alphabet: &wide, text: "\u{101}" }, "\u{101}", "98 41 00 7F"),
        (Data::Application { uri: "urn:reverse", text: "ab" }, "ab", "8F FD 62 61"),
    ] {
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes, &Header::default(), &options).unwrap();
        writer.start(A).and_then(|()| writer.data(data)).unwrap();
        writer.start(A).and_then(|()| writer.attribute_data(A, data)).unwrap();
        writer.end().and_then(|()| writer.end()).and_then(|()| writer.finish()).unwrap();
        let start = document(&format!("20 10 00 00 76 3C 00 61 {start}"));
        assert_eq!(bytes[..start.len()], start, "{data:?}");
        let events = read(&bytes, &options).unwrap();
        assert_eq!(events[1], describe(&Event::Text(text)));
        assert_eq!(events[3], describe(&Event::Attribute { name: A, value: text }));
    }
    let exponent = read(&document("00 3C 00 61 88 01 1D 5F FF"), &options).unwrap();
    assert_eq!(exponent[1], describe(&Event::Text("1e5")));
}

#[test]
fn events_have_offsets() {
    let events = rooted([Event::Attribute { name: Name::local("x"), value: "1" }]);
    let bytes = write(&Header::default(), &events, &Options::new()).unwrap();
    assert_eq!(bytes, document("00 7C 00 61 78 00 78 40 31 FF F0"));
    let mut reader = Reader::new(&bytes, &Options::new()).unwrap();
    for expected in [5, 8, 13].into_iter().zip(events) {
        assert_eq!(reader.next_with_offset(), Ok(Some(expected)));
    }
    assert_eq!(reader.next_event(), Ok(None));
    assert_eq!(reader.offset(), bytes.len());
}

#[test]
fn equal_literals_take_two_entries_and_are_one_prefix() {
    let bytes = document("00 38 CF 00 70 00 75 F0 3F 00 70 00 75 00 61 3F 82 82 80 FF F0");
    let events = read(&bytes, &Options::new()).unwrap();
    assert_eq!(events[2], describe(&Event::Start(Name::new("p", "u", "a"))));
}

#[test]
fn values_stop_entering_the_tables_at_the_memory_limit() {
    let mut options = Options::new();
    options.max_table_memory = 1000;
    let texts: Vec<_> = (0..200).map(|number| format!("{number}")).collect();
    let events = rooted(texts.iter().map(|text| Event::Text(text)));
    let bytes = write(&Header::default(), &events, &options).unwrap();
    assert_eq!(read(&bytes, &options), Ok(events.iter().map(describe).collect()));
}

#[test]
fn a_full_table_takes_no_more() {
    let mut builder = Vocabulary::builder();
    for table in [Table::LocalName, Table::Chunk] {
        while builder.push(table, "z").is_ok() {}
    }
    let mut options = Options::new();
    options.fi.encode_with("v", builder.build());
    let events = rooted(rooted([Event::Text("t"), Event::Text("t")]));
    let bytes = write(&Header::default(), &events, &options).unwrap();
    assert_eq!(bytes, document("20 10 00 00 76 3C 00 61 3C 00 61 80 74 80 74 FF F0"));
    assert_eq!(read(&bytes, &options), Ok(events.iter().map(describe).collect()));
}

#[cfg(feature = "std")]
#[test]
fn a_stream_gets_the_same_octets_and_reports_failure() {
    let (header, options) = (Header::default(), Options::new());
    let child = rooted([Event::Attribute { name: A, value: "v" }, Event::Text("t")]);
    let events = rooted(child.repeat(20_000));
    let stream = |room: &mut [u8]| {
        let mut writer = Writer::from_writer(room, &header, &options)?;
        events.iter().try_for_each(|&event| writer.event(event))?;
        writer.finish()
    };
    let bytes = write(&header, &events, &options).unwrap();
    let mut room = alloc::vec![0; bytes.len()];
    stream(&mut room).unwrap();
    assert!(room == bytes);
    assert_eq!(stream(&mut room[1..]).unwrap_err().kind(), crate::ErrorKind::Io);
}
