//! PER: exact octets in both variants, fragmentation, and what errors say.

use std::fmt::Debug;

use asn1c_rs_runtime::associated::{EmbeddedPdv, Identification};
use asn1c_rs_runtime::{Asn1Type, BitString, ErrorKind, Integer, OctetString, Rules, aper, uper};
use asn1c_rs_tests::built_in_types::{
    Colour, Everything, Grown, Outline, Settings, Shape, Signal, Tree,
};
use asn1c_rs_tests::manual::page_per_oer_jer::Payload;
use asn1c_rs_tests::packed::*;

use crate::samples;
use crate::support::{assert_round_trips, hex};

#[track_caller]
fn assert_octets<T: Asn1Type + PartialEq + Debug>(value: &T, unaligned: &str, aligned: &str) {
    for (rules, digits) in [(Rules::Uper, unaligned), (Rules::Aper, aligned)] {
        assert_eq!(rules.encode(value), Ok(hex(digits)), "{rules}");
        assert_eq!(rules.decode(&hex(digits)).as_ref(), Ok(value), "{rules}");
    }
}

/// Reads the unaligned octets as `$ty`, and wants the aligned ones for the same value.
macro_rules! assert_forms {
    ($($ty:ident $value:expr => $unaligned:literal $aligned:literal;)*) => {$({
        let decoded: $ty = uper::from_slice(&hex($unaligned)).unwrap();
        assert_eq!(format!("{:?}", decoded.value), format!("{:?}", $value), stringify!($ty));
        assert_octets(&decoded, $unaligned, $aligned);
    })*};
}

#[test]
fn integers_take_the_form_that_their_range_gives() {
    assert_forms! {
        Fixed 7 => "80" "80";
        Under 1 => "80 80" "80 80";
        Byte 1 => "80 80" "80 01";
        Word 256 => "C0 00" "80 01 00";
        Long 256 => "80 40 00" "A0 01 00";
        Full 1 => "80 00 00 00 00 00 00 00 80" "80 01";
        Far 100000000000000000001u128 => "80 80" "80 01";
        Floor 255 => "81 00 80 00" "80 02 01 00";
        Growing 7 => "B8" "B8";
        Growing 8 => "C0 42 00" "C0 01 08";
    }
}

#[test]
fn strings_are_aligned_only_past_two_octets() {
    assert_forms! {
        TwoOctets OctetString::from([0xFF, 0x00]) => "FF 80 00" "FF 80 00";
        Octets OctetString::from([0xFF]) => "BF E0" "A0 FF";
        Octets OctetString::new() => "80" "80";
        Bits BitString::from_iter([true; 17]) => "FF FF C0" "80 FF FF 80";
        Digits "1 " => "A4 00" "A0 20";
        Letters "cb" => "A4" "A4";
        Letters "c" => "C0 60" "C0 01 80";
        Wide "Я" => "80 82 17 80" "80 01 04 2F";
    }
}

#[test]
fn items_and_alternatives_are_indexed_in_canonical_order() {
    assert_octets(&Colour::Green, "00", "00");
    assert_octets(&Colour::Blue, "80", "80");
    assert_octets(&Signal::Wait, "80", "80");
    assert_octets(&Shape::Group(vec![]), "80 01 00", "80 01 00");
    // `title`, `visible`, `shape` and `width` in the order of their tags.
    assert_octets(&Settings::new(1, Outline::Square(())), "00 02", "00 00 01");
    assert_octets(&(), "00", "00");
}

#[test]
fn additions_follow_the_whole_root() {
    let grown = Grown { third: Some(true), ..Grown::new(true, false) };
    assert_octets(&grown, "C0 50 14 00", "C0 50 01 40");
}

#[test]
fn long_fields_are_fragmented() {
    let bytes = aper::to_vec(&OctetString::from(vec![7; 16_384])).unwrap();
    assert_eq!((bytes[0], bytes.len(), bytes[16_385]), (0xC1, 16_386, 0));
    let bytes = uper::to_vec(&Flags(vec![true; 65_536 + 16_384 + 200])).unwrap();
    assert_eq!((bytes[0], bytes[8193], &bytes[10_242..10_244]), (0xC4, 0xC1, &[0x80, 200][..]));

    for size in [16_383, 16_384, 70_001] {
        let bulk = Some((0..size).map(|count| count as u8).collect::<Vec<_>>().into());
        let padded = Padded { bulk, tail: Some(true), last: Some(true), ..Padded::new(true) };
        assert_round_trips(&padded);
        for rules in [Rules::Uper, Rules::Aper] {
            let bits: BitString = (0..size).map(|count| count % 3 == 0).collect();
            assert_eq!(rules.decode(&rules.encode(&bits).unwrap()), Ok(bits));
        }
    }
}

#[test]
fn a_count_of_zero_width_items_is_limited() {
    let promise = [vec![0xC4; 1000], vec![0]].concat();
    assert_eq!(uper::from_slice::<Nothings>(&promise).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(uper::from_slice::<Same>(&promise).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(uper::from_slice::<Nothings>(&[0xC1, 0]).unwrap().len(), 16_384);
}

#[test]
fn an_error_says_where() {
    assert_eq!(
        uper::from_slice::<Tree>(&hex("84 A0")).unwrap_err().to_string(),
        "constraint violated at offset 1 in Tree.left.label: expected 0..9, found 10; \
         Options::accept_constraint_violations lets this pass"
    );
    assert_eq!(uper::from_slice::<Colour>(&hex("C0")).unwrap_err().kind(), ErrorKind::Constraint);
    assert_eq!(
        aper::from_slice::<Shape>(&hex("80 02 00 00")).unwrap_err().kind(),
        ErrorKind::Malformed
    );
    assert_eq!(
        aper::from_slice::<Shape>(&hex("80 01 01")).unwrap_err().kind(),
        ErrorKind::Malformed
    );
}

#[test]
fn every_truncation_asks_for_more() {
    for rules in [Rules::Uper, Rules::Aper] {
        let bytes = rules.encode(&samples::everything()).unwrap();
        for length in 0..bytes.len() {
            let error = rules.decode::<Everything>(&bytes[..length]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Incomplete, "{rules} cut at {length}: {error}");
        }
    }
}

/// X.691 11.8 binds only the encoder, and asn1tools and pycrate read these too.
#[test]
fn a_padded_integer_is_read_and_written_back_without_padding() {
    for rules in [Rules::Uper, Rules::Aper] {
        for (padded, fewest) in [("02 0001", "01 01"), ("03 FFFF80", "01 80")] {
            let number: Integer = rules.decode(&hex(padded)).unwrap();
            assert_eq!(rules.encode(&number), Ok(hex(fewest)));
        }
    }
}

#[test]
fn a_fixed_identification_is_not_sent() {
    let payload = Payload(EmbeddedPdv::new(Identification::Fixed(()), hex("7E").into()));
    assert_octets(&payload, "017E", "017E");
    assert_eq!(Rules::Oer.encode(&payload), Ok(hex("017E")));
    // The general form, which the first release wrote.
    for (rules, digits) in
        [(Rules::Uper, "A02FC0"), (Rules::Aper, "A0017E"), (Rules::Oer, "85017E")]
    {
        assert_eq!(rules.decode(&hex(digits)).as_ref(), Ok(&payload), "{rules}");
    }
}
