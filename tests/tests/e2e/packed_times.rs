//! The time types in PER (X.691 32) and OER (X.696 29).

use std::fmt::Debug;

use asn1c_rs_runtime::{
    Asn1Type, Date, DateTime, Duration, ErrorKind, Options, Time, TimeOfDay, aper, ber, coer, oer,
    uper,
};
use asn1c_rs_tests::packed_times::{
    AncientWeek, AnyMonth, Day, Millis, Month, OpenMonth, Rota, Shift, Stamp,
};

use crate::support::hex;

/// A value of a subtype of TIME.
fn time<T: Asn1Type>(text: &str) -> T {
    ber::from_slice(&[&[14, text.len() as u8], text.as_bytes()].concat()).unwrap()
}

/// The octets that binary digits spell, padded with zeros.
fn bits(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    let octet = |chunk| u8::from_str_radix(&format!("{:0<8}", str::from_utf8(chunk).unwrap()), 2);
    digits.as_bytes().chunks(8).map(|chunk| octet(chunk).unwrap()).collect()
}

macro_rules! assert_encodes {
    ($rules:ident, $value:expr, $octets:expr) => {{
        let (value, octets) = (&$value, $octets);
        assert_eq!($rules::to_vec(value).as_ref(), Ok(&octets), "{value:?}");
        assert_eq!($rules::from_slice(&octets).as_ref(), Ok(value));
    }};
}

#[track_caller]
fn assert_octets<T: Asn1Type + PartialEq + Debug>(
    value: T,
    [unaligned, aligned, octet]: [&str; 3],
) {
    assert_encodes!(uper, value, hex(unaligned));
    assert_encodes!(aper, value, hex(aligned));
    assert_encodes!(oer, value, hex(octet));
    assert_encodes!(coer, value, hex(octet));
}

/// asn1tools gives the same octets.
#[test]
fn dates_and_times_of_day() {
    for (text, octets) in [
        ("2012-04-12", ["1cd6", "1cd6", "0207dc040c"]),
        ("2024-04-12", ["40cd60", "40033580", "0207e8040c"]),
        ("1985-04-12", ["bb0d60", "80ec3580", "0207c1040c"]),
        ("1600-04-12", ["c081900d60", "c00206403580", "020640040c"]),
    ] {
        assert_octets(text.parse::<Date>().unwrap(), octets);
        assert_octets(time::<Day>(text), octets);
    }
    assert_octets("15:27:46".parse::<TimeOfDay>().unwrap(), ["7b7700", "7b7700", "0f1b2e"]);
    let both: DateTime = "2012-04-12T15:27:46".parse().unwrap();
    assert_octets(both, ["1cd6f6ee", "1cd6f6ee", "0207dc040c0f1b2e"]);
}

#[test]
fn durations() {
    let duration = |text: &str| text.parse::<Duration>().unwrap();
    assert_octets(duration("P3W"), ["2006", "2006", "20 0103"]);
    assert_octets(duration("P40Y"), ["80809400", "80800128", "80 0128"]);
    let fractional = duration("P1DT2.05S");
    assert_encodes!(uper, fractional, bits("00010011 0 00001 0 000010 0 01 0 0000000101"));
    assert_encodes!(oer, fractional, hex("13 0101 0102 0102 0105"));
    assert_eq!(uper::to_vec(&duration("P0Y1DT2,05S")), uper::to_vec(&fractional));
}

#[test]
fn shared_settings_select_a_row() {
    assert_encodes!(uper, time::<Month>("2012-04"), bits("00 0111 0011"));
    assert_encodes!(uper, time::<AncientWeek>("-0002-W03"), bits("00000001 11111110 000010"));
    let millis = time::<Millis>("15:27:46.050-03:30");
    assert_encodes!(uper, millis, bits("01111 011011 101110 0 0000110010 1 1 0011 011101"));
    assert_encodes!(oer, millis, hex("0f1b2e 0132 ff2e"));
    let shift = time::<Shift>("08:00+01:00/16:30+01:00");
    assert_encodes!(uper, shift, bits("01000 000000 0 0 0001 10000 011110 0 0 0001"));
    assert_eq!(uper::to_vec(&time::<Shift>("08:00+01/16:30")), uper::to_vec(&shift));
    assert_encodes!(uper, time::<Rota>("R012/P3W"), bits("1 00000001 00001100 00100000 0 000011"));
}

#[test]
fn other_subtypes_say_their_row() {
    assert_encodes!(uper, time::<AnyMonth>("2012-04"), bits("000100 00 0111 0011"));
    assert_encodes!(uper, time::<OpenMonth>("2012-04"), bits("000100 00 0111 0011"));
    assert_encodes!(
        uper,
        time::<Time>("15.5"),
        bits("010111 00000001 00000000 01111 0 0000000101")
    );
    let stamp = "100000 0110 00 0111 0011 01011 0 01000 01111 011011 101110 0 1 0000";
    assert_encodes!(uper, time::<Stamp>("2012-04-12T15:27:46-00:00"), bits(stamp));

    assert_encodes!(oer, time::<AnyMonth>("2012-04"), hex("0207dc 04"));
    assert_encodes!(oer, time::<OpenMonth>("2012-04"), b"\x072012-04".to_vec());
    assert_encodes!(oer, time::<Time>("15,5-00:00"), b"\x0a15,5-00:00".to_vec());
}

#[test]
fn every_row_round_trips() {
    let mut points = vec!["20C".to_owned(), "-01C".to_owned(), "+123C".to_owned()];
    for year in ["0000", "2024", "-0044", "+12345"] {
        let dates = ["", "-02", "-02-28", "-365", "-W52", "-W52-7"];
        points.extend(dates.map(|rest| format!("{year}{rest}")));
    }
    for clock in ["24", "23:59", "23:59:60", "00.0", "00:01.007", "00:00:01.12345678901234567890"] {
        for zone in ["", "Z", "+05:45", "-00:00"] {
            points.extend([format!("{clock}{zone}"), format!("2024-W01-1T{clock}{zone}")]);
        }
    }
    for point in points {
        let intervals =
            [format!("{point}/{point}"), format!("{point}/P1M"), format!("PT0.5S/{point}")];
        let intervals = intervals.into_iter().chain(["P1Y2M3DT4H5M0S".to_owned()]);
        let forms = intervals.flat_map(|it| [format!("R/{it}"), format!("R20/{it}"), it]);
        for value in forms.chain([point]).map(|text| text.parse::<Time>().unwrap()) {
            assert_eq!(uper::from_slice(&uper::to_vec(&value).unwrap()).as_ref(), Ok(&value));
            assert_eq!(aper::from_slice(&aper::to_vec(&value).unwrap()).as_ref(), Ok(&value));
            assert_eq!(oer::from_slice(&oer::to_vec(&value).unwrap()).as_ref(), Ok(&value));
        }
    }
}

#[test]
fn whole_hours_from_utc_are_spelled_as_the_rules_need() {
    let octets = hex("0f1b2e 0100 003c");
    assert_encodes!(oer, time::<Millis>("15:27:46.000+01:00"), octets.clone());
    assert_encodes!(coer, time::<Millis>("15:27:46.000+01"), octets);
}

#[test]
fn what_the_rules_cannot_say_is_refused() {
    let far = time::<Millis>("15:27:46.000+16:00");
    let unlike = time::<Shift>("08:00+01:00/16:30Z");
    for result in [uper::to_vec(&far), oer::to_vec(&far), uper::to_vec(&unlike)] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Inexpressible);
    }
}

#[test]
fn numbers_that_make_no_time_are_refused() {
    for (octets, kind) in [
        ("00", ErrorKind::Malformed),                       // no unit
        ("30 0101 0101", ErrorKind::Malformed),             // weeks and days
        ("03 0101 0101 010a", ErrorKind::Malformed),        // 10 in one digit
        ("03 0101 0100 0100", ErrorKind::Malformed),        // no digits
        ("03 0101 04ffffffff 0100", ErrorKind::Limit),      // four billion digits
        ("02 09 010000000000000000", ErrorKind::Malformed), // beyond 64 bits
    ] {
        assert_eq!(oer::from_slice::<Duration>(&hex(octets)).unwrap_err().kind(), kind, "{octets}");
    }
    let zero_first = coer::from_slice::<Duration>(&hex("06 0100 0101"));
    assert_eq!(zero_first.unwrap_err().kind(), ErrorKind::NotCanonical);
    assert!(uper::from_slice::<Date>(&bits("00 0111 0001 11101")).is_err(), "30 February");
    assert!(uper::from_slice::<Time>(&bits("110101")).is_err(), "row 54");
}

#[test]
fn what_is_read_is_spelled_as_it_is_after_another_trip() {
    let second = "PT1S".parse::<Duration>().unwrap();
    assert_eq!(oer::from_slice(&hex("06 0100 0101")).as_ref(), Ok(&second));
    assert_eq!(uper::from_slice(&bits("00000110 0 000000 0 000001")), Ok(second));

    let local_end = bits("100010 0 00010 01000 0 0 0001 0 00000 10000");
    assert_eq!(uper::from_slice(&local_end), Ok(time::<Time>("08+01:00/16+01:00")));
    for text in ["08-00:00/16+00:00", "08+00:00/16-00:00", "08+01:00/16Z", "08/16+01:00"] {
        let value = time::<Time>(text);
        assert_eq!(uper::from_slice(&uper::to_vec(&value).unwrap()), Ok(value));
    }
}

#[test]
fn a_time_with_other_settings_is_refused_though_constraints_are_not() {
    fn refused<T: Asn1Type>(text: &str) {
        let (octets, options) = ([&[14, text.len() as u8], text.as_bytes()], Options::lenient());
        let value: T = ber::from_slice_with(&octets.concat(), &options).unwrap();
        for result in [uper::to_vec_with(&value, &options), oer::to_vec_with(&value, &options)] {
            assert_eq!(result.unwrap_err().kind(), ErrorKind::Inexpressible, "{text}");
        }
    }
    ["2012-04", "P1D", "12:00", "2012-04-12T12"].into_iter().for_each(refused::<Day>);
    ["15:27:46.5+01", "15:27:46.500Z", "15:27.500+01"].into_iter().for_each(refused::<Millis>);
}
