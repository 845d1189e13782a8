//! Each fault of real senders: the strict error names its option, that option alone lets it pass,
//! and the program can learn of it.

use std::fmt::Debug;

use asn1c_rs_runtime::Rules::{Aper, Ber, Cer, Der, Exer, Fi, Jer, Oer, Uper, Xer};
use asn1c_rs_runtime::{
    Any, Asn1Type, BmpString, Date, Error, ErrorKind, Ia5String, Integer, ObjectIdentifier,
    Options, Rules, UtcTime, Utf8String, ber, der, jer,
};
use asn1c_rs_tests::faults::*;
use asn1c_rs_tests::messages::{Extension, FieldHelloFields, FieldHelloFieldsValue, Hello, Port};

use crate::support::hex;

/// The name of an option, and options in which only that one is on.
macro_rules! only {
    ($field:ident) => {{
        let mut options = Options::new();
        options.$field = true;
        (stringify!($field), options)
    }};
}

/// The value of `input`, which has one fault, and the report of that fault.
#[track_caller]
fn accepted<T: Asn1Type + Debug + PartialEq>(
    rules: Rules,
    input: &[u8],
    (name, options): (&str, Options),
) -> (T, Error) {
    let refusal = rules.decode::<T>(input).unwrap_err();
    assert_eq!(refusal.option(), Some(name), "{rules}: {refusal}");
    let (value, mut faults) = rules.decode_with_faults::<T>(input, &options).unwrap();
    assert_eq!(rules.decode_with(input, &Options::lenient()).as_ref(), Ok(&value));
    assert_eq!((faults.listed.len(), faults.unlisted.len()), (1, 0), "{faults:?}");
    let fault = faults.listed.remove(0);
    assert_eq!(fault.option(), Some(name));
    (value, fault)
}

#[track_caller]
fn assert_hopeless<T: Asn1Type + Debug>(rules: Rules, input: &[u8]) {
    assert_eq!(rules.decode::<T>(input).unwrap_err().option(), None);
    assert!(rules.decode_with::<T>(input, &Options::lenient()).is_err());
}

fn place(fault: &Error) -> (String, Option<usize>) {
    (fault.path(), fault.offset())
}

fn meter() -> Meter {
    Meter { room: Some("B".try_into().unwrap()), floor: 4, ..Meter::new(7, true) }
}

#[test]
fn bits_may_follow_a_per_value() {
    for rules in [Uper, Aper] {
        let input = [rules.encode(&meter()).unwrap(), vec![0xA5, 0x01]].concat();
        let (value, fault) = accepted::<Meter>(rules, &input, only!(accept_trailing_bits));
        assert_eq!((value, fault.offset()), (meter(), Some(input.len() - 2)));
    }
    assert_hopeless::<bool>(Ber, &hex("01 01 FF 05 00"));

    let input = hex("03 09 AA BB");
    let fault = Uper.decode::<Boxed>(&input).unwrap().reading.into_value().unwrap_err();
    assert_eq!(fault.option(), Some("accept_trailing_bits"));
    let (boxed, faults) =
        Uper.decode_with_faults::<Boxed>(&input, &only!(accept_trailing_bits).1).unwrap();
    assert_eq!(boxed.reading.value(), Ok(&Reading::new(9)));
    assert_eq!(place(&faults.listed[0]), ("Boxed.reading".into(), Some(0)));
}

#[test]
fn an_open_type_field_may_be_longer_than_its_value() {
    let port = FieldHelloFields::new(2, false, FieldHelloFieldsValue::Port(Port(2)));
    for (rules, digits) in [(Aper, "02 00 03 00 01 EE"), (Oer, "02 00 03 00 02 EE")] {
        let (value, _) =
            accepted::<FieldHelloFields>(rules, &hex(digits), only!(accept_long_open_types));
        assert_eq!(value, port);
    }
}

#[test]
fn a_value_that_does_not_suit_its_row_stays_raw() {
    let field = |id, value| FieldHelloFields::new(id, false, value);
    let port = field(2, FieldHelloFieldsValue::Port(Port(443)));
    for &rules in Rules::ALL {
        // The identifier 3 stands for a message, and these are none.
        let raw = match rules {
            Uper | Aper | Oer | Rules::Coer => Any::new(rules, [0xFF]),
            Ber | Cer | Der => Any::new(rules, *b"\x16\x01h"),
            Jer => Any::new(rules, *br#"{"fields":[{"id":1}]}"#),
            Fi => Any::new(Exer, *b"<Hello><fields><x/></fields></Hello>"),
            _ => Any::new(rules, *b"<Hello><fields><x/></fields></Hello>"),
        };
        let sent = Hello::new(vec![field(3, FieldHelloFieldsValue::Raw(raw)), port.clone()]);
        let (name, options) = only!(accept_mismatched_open_types);
        let input = rules.encode_with(&sent, &options).unwrap();

        let refusal = rules.decode::<Hello>(&input).unwrap_err();
        assert!(refusal.to_string().contains("read as Hello, because id is 3"), "{refusal}");
        assert!(refusal.option().is_some(), "{refusal}");
        let (value, faults) = rules.decode_with_faults::<Hello>(&input, &options).unwrap();
        assert_eq!(value.fields[1], port, "{rules}");
        assert_eq!(faults.listed.len(), 1, "{rules}");
        assert_eq!(faults.listed[0].option(), Some(name));
        assert!(faults.listed[0].path().starts_with("Hello.fields[0].value"));
        let FieldHelloFieldsValue::Raw(kept) = &value.fields[0].value else { panic!() };
        assert_eq!(kept.fault().map(Error::message), Some(refusal.message()));
        assert_eq!(rules.encode(&value).unwrap(), input, "{rules}");
    }
}

#[test]
fn a_mismatched_value_may_have_any_contents() {
    let input = hex("30 0D 80 01 03 81 01 00 A2 05 30 03 A0 7F 00");
    let (field, _) = accepted::<FieldHelloFields>(Ber, &input, only!(accept_mismatched_open_types));
    assert_eq!(der::to_vec(&field).unwrap(), input);
    // Its own length must be sound.
    assert_hopeless::<FieldHelloFields>(Ber, &hex("30 0A 80 01 03 81 01 00 A2 02 30 7F"));
}

#[test]
fn mismatched_contents_of_a_string_stay_its_octets() {
    let input = hex("30 0B 80 04 88 37 02 02 81 03 01 01 01");
    let extension: Extension = der::from_slice_with(&input, &Options::lenient()).unwrap();
    assert_eq!(extension.value.value().unwrap_err().option(), None);
    let through_text: Extension = jer::from_slice(&jer::to_vec(&extension).unwrap()).unwrap();
    assert_eq!(der::to_vec(&through_text).unwrap(), input);
}

#[test]
fn an_option_refuses_nothing_that_strict_decoding_takes() {
    let input = hex("30 08 80 01 00 85 00 82 01 FF");
    let strict = ber::from_slice::<Tariff>(&input).unwrap();
    assert_eq!(ber::from_slice_with(&input, &only!(accept_padded_tags).1), Ok(strict));
}

#[test]
fn a_raw_value_is_judged_by_its_tags_and_lengths() {
    let input = hex("30 80 01 02 FF FF 10 00 00 00");
    let (any, fault) = accepted::<Any>(Ber, &input, only!(accept_malformed_raw_values));
    assert_eq!((any.as_bytes(), fault.offset()), (&input[..], Some(2)));
    assert_eq!(der::to_vec(&any).unwrap_err().option(), Some("accept_malformed_raw_values"));
    let definite = der::to_vec_with(&any, &Options::lenient()).unwrap();
    assert_eq!(definite, hex("30 06 01 02 FF FF 10 00"));
    assert_hopeless::<Any>(Ber, &hex("30 03 01 02 FF"));
}

#[test]
fn an_undeclared_component_is_left_out() {
    let option = || only!(accept_undeclared_components);
    let parts = ["80 01 07", "81 01 42", "82 01 04", "83 01 FF"];
    for at in 0..=parts.len() {
        let contents = [&parts[..at], &["A9 02 05 00"], &parts[at..]].concat().join("");
        for input in [format!("30 10 {contents}"), format!("30 80 {contents} 00 00")] {
            let (value, fault) = accepted::<Meter>(Ber, &hex(&input), option());
            assert_eq!((value, place(&fault)), (meter(), ("Meter".into(), Some(2 + 3 * at))));
        }
    }
    for (rules, input) in [
        (Der, hex("31 06 80 01 09 85 01 00")),
        (Jer, br#"{"unit":[1],"value":9}"#.to_vec()),
        (Xer, b"<Reading><unit><a/></unit><value>9</value></Reading>".to_vec()),
        (Exer, b"<Reading><value>9</value> <unit/> </Reading>".to_vec()),
    ] {
        assert_eq!(accepted::<Reading>(rules, &input, option()).0, Reading::new(9), "{rules}");
    }
    let parts =
        ["<serial>7</serial>", "<room>B</room>", "<floor>4</floor>", "<sealed><true/></sealed>"];
    for at in 0..=parts.len() {
        let content = [&parts[..at], &["<unit>kWh</unit>"], &parts[at..]].concat().join("\n");
        let input = format!("<Meter>{content}</Meter>");
        assert_eq!(accepted::<Meter>(Xer, input.as_bytes(), option()).0, meter());
    }
}

#[test]
fn a_generated_enumeration_has_no_room_for_an_undeclared_item() {
    assert_hopeless::<Phase>(Ber, &hex("0A 01 03"));
    assert_hopeless::<Phase>(Uper, &hex("C0"));
}

#[test]
fn components_may_come_in_any_order_that_their_tags_undo() {
    let parts = ["80 01 07", "81 01 42", "82 01 04", "83 01 FF"];
    let (name, options) = only!(accept_reordered_components);
    for code in 0..256_usize {
        let order = [6, 4, 2, 0].map(|shift| code >> shift & 3);
        let record = format!("30 0C {}", order.map(|index| parts[index]).join(""));
        let input = hex(&format!("30 1C {record} {record}"));
        if (0..4).any(|index| !order.contains(&index)) {
            assert_hopeless::<Meters>(Ber, &input);
        } else if !order.is_sorted() {
            assert_eq!(ber::from_slice::<Meters>(&input).unwrap_err().option(), Some(name));
            let meters: Meters = ber::from_slice_with(&input, &options).unwrap();
            assert_eq!(meters.0, [meter(), meter()]);
        }
    }

    let input = hex("30 0B 81 01 FF 80 01 00 82 01 FF 85 00");
    let (tariff, fault) = accepted::<Tariff>(Der, &input, only!(accept_reordered_components));
    assert_eq!(place(&fault), ("Tariff.day".into(), Some(5)));
    assert_eq!(der::to_vec(&tariff).unwrap(), hex("30 0B 80 01 00 81 01 FF 82 01 FF 85 00"));

    // Only their order tells the two numbers apart.
    assert_hopeless::<Span>(Ber, &hex("30 09 01 01 FF 02 01 01 02 01 02"));
}

#[test]
fn what_follows_an_unknown_addition_is_one_too_with_any_options() {
    let input = hex("30 08 80 01 00 85 00 81 01 FF");
    let strict = ber::from_slice::<Tariff>(&input);
    assert!(strict.as_ref().is_ok_and(|tariff| tariff.night.is_none()), "{strict:?}");
    assert_eq!(ber::from_slice_with(&input, &Options::lenient()), strict);
}

#[test]
fn an_error_names_no_option_that_is_on() {
    let input = hex("30 08 83 01 FF 80 01 07 89 00");
    let (reordered, undeclared) =
        (only!(accept_reordered_components), only!(accept_undeclared_components));
    for ((_, on), (missing, _)) in [(&reordered, &undeclared), (&undeclared, &reordered)] {
        assert_eq!(ber::from_slice_with::<Meter>(&input, on).unwrap_err().option(), Some(*missing));
    }
    accepted::<Any>(Der, &hex("17 03 31 34 39"), only!(accept_malformed_raw_values));
}

#[test]
fn octets_that_are_no_characters_are_kept() {
    let option = || only!(accept_undecodable_strings);
    for length in [3, 40] {
        let octets = [&vec![b'a'; length - 2][..], &[0xE9, 0xFF]].concat();
        for (rules, head) in [(Der, vec![0x16]), (Aper, vec![]), (Oer, vec![])] {
            let input = [head, vec![length as u8], octets.clone()].concat();
            let (text, _) = accepted::<Ia5String>(rules, &input, option());
            assert!(text.ends_with("a\u{FFFD}\u{FFFD}") && !text.is_well_formed());
            assert_eq!(text.undecodable_octets(), Some(&octets[..]));
            assert_eq!(rules.encode(&text).unwrap(), input);
        }
    }
    let (text, _) = accepted::<Utf8String>(Ber, &hex("0C 03 C3 A9 C3"), option());
    assert_eq!(jer::to_vec(&text).unwrap_err().kind(), ErrorKind::Inexpressible);
    let lossy = jer::to_vec_lossy(&text).unwrap();
    assert_eq!((&lossy.bytes[..], lossy.dropped.len()), ("\"\u{E9}\u{FFFD}\"".as_bytes(), 1));

    let input = hex("1E 05 00 41 D8 00 00");
    let (text, _) = accepted::<BmpString>(Ber, &input, option());
    assert_eq!((text.as_str(), der::to_vec(&text).unwrap()), ("A\u{FFFD}\u{FFFD}", input));
}

#[test]
fn integers_may_be_empty_or_unsigned() {
    let (zero, _) = accepted::<Integer>(Ber, &hex("02 00"), only!(accept_empty_integers));
    assert_eq!(zero, Integer::from(0));
    for (digits, serial) in [("80 00 00 01", 0x8000_0001), ("FF FF FF FF", u32::MAX)] {
        let input = hex(&format!("30 09 80 04 {digits} 83 01 FF"));
        let (value, fault) = accepted::<Meter>(Ber, &input, only!(accept_unsigned_integers));
        assert_eq!((value.serial, place(&fault)), (serial, ("Meter.serial".into(), Some(2))));
    }
    // Neither -56 nor 200 is a value of the type.
    assert_hopeless::<Reading>(Ber, &hex("31 03 80 01 C8"));
    assert_eq!(ber::from_slice_with(&hex("02 01 C8"), &Options::lenient()), Ok(-56_i64));
}

#[test]
fn arcs_and_tags_may_be_padded() {
    for (rules, digits) in [(Ber, "06 05 2A 80 80 81 00"), (Uper, "05 2A 80 80 81 00")] {
        let (oid, _) = accepted::<ObjectIdentifier>(rules, &hex(digits), only!(accept_padded_arcs));
        assert_eq!(oid.to_string(), "1.2.128");
    }
    assert_hopeless::<ObjectIdentifier>(Ber, &hex("06 02 2A 80"));

    for digits in [
        "3F 10 0C 80 01 07 81 01 42 82 01 04 83 01 FF",
        "30 0D 9F 00 01 07 81 01 42 82 01 04 83 01 FF",
        "30 0D 80 01 07 9F 01 01 42 82 01 04 83 01 FF",
        "30 0E 80 01 07 81 01 42 9F 80 02 01 04 83 01 FF",
    ] {
        assert_eq!(accepted::<Meter>(Ber, &hex(digits), only!(accept_padded_tags)).0, meter());
    }
}

#[test]
fn a_malformed_time_is_kept_as_its_text() {
    let option = || only!(accept_malformed_times);
    let input = b"\x17\x0C311305101500";
    let (time, _) = accepted::<UtcTime>(Der, input, option());
    assert!(time == "311305101500" && !time.is_well_formed());
    assert_eq!((time.month(), time.unix_timestamp()), (0, i64::MIN));
    for &rules in Rules::ALL {
        let encoding = rules.encode(&time).unwrap();
        assert_eq!(accepted::<UtcTime>(rules, &encoding, option()).0, time, "{rules}");
    }

    let input = b"\x1F\x1F\x0820310230";
    let (date, _) = accepted::<Date>(Ber, input, option());
    assert_eq!((date.as_str(), &der::to_vec(&date).unwrap()[..]), ("2031-02-30", &input[..]));
}

#[test]
fn faults_past_the_limit_are_counted() {
    let mut options = Options::lenient();
    options.max_listed_faults = 2;
    let input = hex("30 10 02 00 02 02 00 01 02 00 02 00 02 00 02 02 00 02");
    let (value, faults) = ber::from_slice_with_faults::<Vec<u8>>(&input, &options).unwrap();
    assert_eq!(value, [0, 1, 0, 0, 0, 2]);
    let offsets: Vec<_> = faults.listed.iter().filter_map(Error::offset).collect();
    assert_eq!(offsets, [2, 4, 8, 14]);
    assert_eq!(faults.unlisted, [("accept_empty_integers", 2)]);
}

#[test]
fn errors_name_built_in_types() {
    let error = ber::from_slice::<Meter>(&hex("31 00")).unwrap_err();
    assert_eq!(error.message(), "expected SEQUENCE, found SET");
}

#[test]
fn records_tell_of_their_faults() {
    let input = hex("02 01 07 00 02 02 00 08 02 01 09");
    let mut records = ber::records_with::<u8, _>(&input[..], &Options::lenient());
    let mut places = Vec::new();
    while let Some(number) = records.next() {
        let faults = records.faults().listed;
        places.push((number.unwrap(), faults.first().map(|it| (it.record(), it.offset()))));
    }
    assert_eq!(places, [(7, None), (8, Some((Some(2), Some(4)))), (9, None)]);
}
