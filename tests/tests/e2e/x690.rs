//! BER, CER and DER: exact octets, sender's options, and what errors say.

use asn1c_rs_runtime::{
    Any, Asn1Type, BitString, Date, Duration, ErrorKind, GeneralizedTime, Integer, OctetString,
    Options, Rules, SetOf, ber, cer, der,
};
use asn1c_rs_tests::built_in_types::*;

use crate::samples;
use crate::support::hex;

fn kind_of<T: Asn1Type>(rules: Rules, digits: &str) -> Option<ErrorKind> {
    rules.decode::<T>(&hex(digits)).err().map(|error| error.kind())
}

#[test]
fn integers_take_the_fewest_octets() {
    let table: &[(i128, &str)] = &[
        (0, "02 01 00"),
        (-128, "02 01 80"),
        (128, "02 02 00 80"),
        (-129, "02 02 FF 7F"),
        (i64::MIN as i128, "02 08 80 00 00 00 00 00 00 00"),
        (1 << 63, "02 09 00 80 00 00 00 00 00 00 00"),
    ];
    for (number, digits) in table {
        assert_eq!(der::to_vec(&Integer::from(*number)).unwrap(), hex(digits));
        assert_eq!(der::from_slice(&hex(digits)), Ok(*number));
    }
}

#[test]
fn lengths_change_form_at_their_boundaries() {
    for (length, header) in
        [(127, "30 7F"), (128, "30 81 80"), (256, "30 82 01 00"), (65_536, "30 83 01 00 00")]
    {
        let mut items = vec![OctetString::new(); length / 2];
        items[0] = vec![0; length % 2].into();
        let bytes = der::to_vec(&items).unwrap();
        assert!(bytes.starts_with(&hex(header)), "{length}");
        assert_eq!(der::from_slice(&bytes), Ok(items));
    }
}

#[test]
fn a_set_is_ordered_by_actual_tag_in_der_and_by_least_tag_in_cer() {
    let settings = Settings::new(1, Outline::Round(2));
    assert_eq!(der::to_vec(&settings).unwrap(), hex("31 06 82 01 01 87 01 02"));
    assert_eq!(cer::to_vec(&settings).unwrap(), hex("31 80 87 01 02 82 01 01 00 00"));
    assert_eq!(ber::from_slice(&hex("31 06 87 01 02 82 01 01")), Ok(settings));
}

#[test]
fn canonical_encoders_canonicalise() {
    let time: GeneralizedTime = "2024010100,5+0100".parse().unwrap();
    assert_eq!(&der::to_vec(&time).unwrap()[2..], b"20231231233000Z");
    assert_eq!(&ber::to_vec(&time).unwrap()[2..], time.as_bytes());
    assert_eq!(der::to_vec(&SetOf::from([2u8, 1])).unwrap(), hex("31 06 02 01 01 02 01 02"));
    let any = Any::new(Rules::Ber, hex("30 80 01 01 01 24 80 04 01 AA 04 01 BB 00 00 00 00"));
    assert_eq!(der::to_vec(&any).unwrap(), hex("30 07 01 01 FF 04 02 AA BB"));
}

#[test]
fn useful_time_types_drop_their_fixed_characters() {
    assert_eq!(
        der::to_vec(&"2024-02-29".parse::<Date>().unwrap()).unwrap(),
        b"\x1F\x1F\x0820240229"
    );
    assert_eq!(der::to_vec(&"P2D".parse::<Duration>().unwrap()).unwrap(), b"\x1F\x22\x022D");
}

#[test]
fn external_has_no_automatic_tags() {
    let external = samples::structures().external.unwrap();
    assert_eq!(der::to_vec(&external).unwrap(), hex("28 09 06 03 88 37 01 81 02 CA FE"));
}

#[test]
fn cer_splits_bit_strings_with_the_initial_octet_counted() {
    let (fits, splits) =
        (BitString::from_bytes(vec![1; 999]), BitString::from_bytes(vec![1; 1000]));
    assert!(cer::to_vec(&fits).unwrap().starts_with(&hex("03 82 03 E8 00")));
    let bytes = cer::to_vec(&splits).unwrap();
    assert!(
        bytes.starts_with(&hex("23 80 03 82 03 E8 00"))
            && bytes.ends_with(&hex("03 02 00 01 00 00"))
    );
    assert_eq!(cer::from_slice(&bytes), Ok(splits));
}

#[test]
fn each_fault_has_its_kind() {
    use ErrorKind::*;
    use Rules::*;
    let table = [
        (kind_of::<bool>(Der, "01 01 01"), NotCanonical),
        (kind_of::<bool>(Ber, "01 01 01 00"), TrailingData),
        (kind_of::<u8>(Ber, "02 02 01 00"), Constraint),
        (kind_of::<u8>(Ber, "02 02 00 01"), Malformed),
        (kind_of::<Vec<u8>>(Der, "30 80 00 00"), NotCanonical),
        (kind_of::<Vec<u8>>(Cer, "30 00"), NotCanonical),
        (kind_of::<Vec<u8>>(Ber, "30 03 02 02 01"), Malformed),
        (kind_of::<Vec<u8>>(Ber, "30 80 02 02 01"), Incomplete),
        (kind_of::<SetOf<u8>>(Der, "31 06 02 01 02 02 01 01"), NotCanonical),
        (kind_of::<OctetString>(Cer, "24 80 04 01 AA 00 00"), NotCanonical),
        (kind_of::<Settings>(Der, "31 08 80 01 FF 81 00 82 01 01"), NotCanonical),
        (kind_of::<Settings>(Ber, "31 04 81 00 81 00"), Malformed),
        (kind_of::<Any>(Der, "30 04 04 81 01 AA"), NotCanonical),
        (kind_of::<Any>(Ber, "00 00"), Malformed),
        (kind_of::<Colour>(Ber, "0A 01 00"), Constraint),
    ];
    for (row, (found, expected)) in table.into_iter().enumerate() {
        assert_eq!(found, Some(expected), "row {row}");
    }
}

#[test]
fn an_error_says_where() {
    let error = der::from_slice::<Tree>(&hex("30 08 80 01 01 A1 03 80 01 0A")).unwrap_err();
    assert_eq!(
        error.to_string(),
        "constraint violated at offset 7 in Tree.left.label: expected 0..9, found 10; \
         Options::accept_constraint_violations lets this pass"
    );
}

#[test]
fn every_truncation_asks_for_more() {
    for rules in [Rules::Cer, Rules::Der] {
        let bytes = rules.encode(&samples::everything()).unwrap();
        for length in 0..bytes.len() {
            let error = rules.decode::<Everything>(&bytes[..length]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Incomplete, "{rules} cut at {length}: {error}");
        }
    }
}

#[test]
fn a_prefix_leaves_the_rest() {
    assert_eq!(der::from_prefix(&hex("02 01 07 FF")), Ok((7u8, &[0xFF][..])));
}

#[test]
fn nesting_has_a_limit() {
    let nested = |header: &str, depth| hex(&(header.repeat(depth) + &"0000".repeat(depth)));
    assert!(ber::from_slice::<Any>(&nested("3080", 50)).is_ok());
    assert_eq!(ber::from_slice::<Any>(&nested("3080", 9999)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(
        ber::from_slice::<OctetString>(&nested("2480", 9999)).unwrap_err().kind(),
        ErrorKind::Limit
    );

    let mut options = Options::new();
    options.max_depth = 1;
    let error =
        der::from_slice_with::<Tree>(&der::to_vec(&sapling()).unwrap(), &options).unwrap_err();
    assert!(error.to_string().contains("max_depth"), "{error}");
}

#[test]
fn a_time_whose_canonical_form_is_the_default_is_left_out() {
    use asn1c_rs_runtime::coer;
    let noon = asn1c_rs_tests::awkward::Noon { at: "2020022913+01".parse().unwrap() };
    let dusk = asn1c_rs_tests::awkward::Dusk { times: vec!["2002291800Z".parse().unwrap()] };
    assert_eq!(der::to_vec(&dusk), Ok(hex("3000")));
    assert_eq!(der::to_vec(&noon), Ok(hex("3000")));
    assert_eq!(coer::to_vec(&noon), Ok(hex("00")));
    assert_eq!(ber::from_slice(&ber::to_vec(&noon).unwrap()), Ok(noon));
}
