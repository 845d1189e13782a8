use alloc::string::ToString;

use super::hex;
use crate::value::{ObjectIdentifier, RelativeOid};

#[test]
fn notations_agree() {
    for (dotted, contents, is_literal) in [
        ("0.0", "00", true),
        ("1.39", "4F", true),
        ("2.0", "50", true),
        ("2.999.3", "883703", true),
        ("1.2.840.113549", "2A864886F70D", true),
        ("1.2.9223372036854775808", "2A81808080808080808000", true),
        (
            "2.25.340282366920938463463374607431768211455",
            "6983FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF7F",
            true,
        ),
        (
            "2.340282366920938463463374607431768211456",
            "84808080808080808080808080808080808050",
            false,
        ),
    ] {
        let oid = ObjectIdentifier::from_contents(hex(contents)).unwrap();
        assert_eq!(oid.to_string(), dotted);
        assert_eq!(dotted.parse(), Ok(oid.clone()));
        assert_eq!(ObjectIdentifier::from_arcs(oid.arcs()), Ok(oid));
        assert_eq!(ObjectIdentifier::fits_from_dotted(dotted), is_literal);
    }
    const RELATIVE: RelativeOid = RelativeOid::from_dotted("8571.3.2");
    assert_eq!(RELATIVE.contents(), hex("C27B0302"));
    assert_eq!(RelativeOid::from_arcs([8571, 3, 2]), Ok(RELATIVE));
}

#[test]
fn literals_hold_32_octets() {
    let dotted = |arcs| alloc::vec!["1"; arcs].join(".");
    assert!(RelativeOid::fits_from_dotted(&dotted(32)));
    assert!(!RelativeOid::fits_from_dotted(&dotted(33)));
    assert_eq!(dotted(33).parse::<RelativeOid>().unwrap().contents(), [1; 33]);
}

#[test]
fn refuses_what_is_malformed() {
    for text in ["", "1", "3.1", "1.40", "1..2", "1.2.", ".1.2", "1.02", "1.-2", "1.+2", "1.2 "] {
        assert!(text.parse::<ObjectIdentifier>().is_err(), "{text}");
    }
    for contents in ["", "80", "8001", "2A8001", "2A86"] {
        assert!(ObjectIdentifier::from_contents(hex(contents)).is_err(), "{contents}");
    }
    assert!(ObjectIdentifier::from_arcs([2, -1]).is_err());
    assert!(RelativeOid::from_arcs([1, -1]).is_err());
}

#[test]
fn order_is_that_of_the_arcs() {
    let oids = ["1.2", "1.2.3", "1.2.16383", "1.2.16384", "2.0"].map(ObjectIdentifier::from_dotted);
    assert!(oids.is_sorted_by(|left, right| left < right));
}
