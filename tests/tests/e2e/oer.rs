//! OER and its canonical form, octet by octet.

use std::fmt::Debug;

use asn1c_rs_runtime::{
    Any, Asn1Type, BitString, ErrorKind, Integer, ObjectIdentifier, OctetString, Real, Rules, coer,
    der, oer, xer,
};
use asn1c_rs_tests::oer_forms::{
    Bag, Brief, Count, Double, Growing, Loose, Marks, Nothings, Outer, Shade, Shuffled, Signed,
    Single, Sized, Twelve, Unsigned,
};
use asn1c_rs_tests::old;

use crate::support::hex;

/// The value that has this XML inside its element.
#[track_caller]
fn value<T: Asn1Type>(content: &str) -> T {
    xer::from_slice(format!("<{0}>{content}</{0}>", T::TYPE.name).as_bytes()).unwrap()
}

/// Checks both rules in both directions, and that any prefix asks for more.
#[track_caller]
fn exact<T: Asn1Type + PartialEq + Debug>(value: T, digits: &str) {
    let octets = hex(digits);
    assert_eq!(oer::to_vec(&value).as_ref(), Ok(&octets));
    assert_eq!(coer::to_vec(&value).as_ref(), Ok(&octets));
    assert_eq!(oer::from_slice::<T>(&octets).as_ref(), Ok(&value));
    assert_eq!(coer::from_slice::<T>(&octets), Ok(value));
    for length in 0..octets.len() {
        let error = oer::from_slice::<T>(&octets[..length]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Incomplete, "{error}");
    }
}

/// Checks that only BASIC-OER takes `digits`, as the value whose canonical form is `canonical`.
#[track_caller]
fn option<T: Asn1Type + Debug>(digits: &str, canonical: &str) {
    assert_eq!(coer::to_vec(&oer::from_slice::<T>(&hex(digits)).unwrap()), Ok(hex(canonical)));
    assert_eq!(coer::from_slice::<T>(&hex(digits)).unwrap_err().kind(), ErrorKind::NotCanonical);
}

#[track_caller]
fn refused<T: Asn1Type + Debug>(digits: &str, kind: ErrorKind, offset: usize, path: &str) {
    let error = oer::from_slice::<T>(&hex(digits)).unwrap_err();
    assert_eq!(
        (error.kind(), error.offset(), &*error.path()),
        (kind, Some(offset), path),
        "{error}"
    );
}

/// Checks that what CANONICAL-OER takes, of all that differs in one octet, is written back as it is.
#[track_caller]
fn neighbours_are_canonical<T: Asn1Type>(digits: &str) {
    let octets = hex(digits);
    for (at, octet) in (0..octets.len()).flat_map(|at| (0..=255).map(move |octet| (at, octet))) {
        let mut changed = octets.clone();
        changed[at] = octet;
        if let Ok((value, rest)) = coer::from_prefix::<T>(&changed) {
            assert_eq!(coer::to_vec(&value).unwrap(), changed[..changed.len() - rest.len()]);
        }
    }
}

#[test]
fn integers_take_the_word_that_their_bounds_need() {
    exact::<Unsigned>(
        value("<a>255</a><b>1</b><c>2</c><d>18446744073709551615</d><e>128</e>"),
        "FF 0001 00000002 FFFFFFFFFFFFFFFF 0180",
    );
    exact::<Signed>(
        value("<a>-128</a><b>128</b><c>-2</c><d>-1</d><e>9223372036854775808</e>"),
        "80 0080 FFFFFFFE FFFFFFFFFFFFFFFF 09008000000000000000",
    );
    exact::<Count>(value("0"), "0100");
    exact::<Count>(value("18446744073709551615"), "08FFFFFFFFFFFFFFFF");
    exact::<Loose>(value("128"), "020080");
    exact(Integer::from(-129), "02FF7F");
    exact(i64::MIN, "088000000000000000");
}

#[test]
fn enumerations_have_a_short_and_a_long_form() {
    exact(Shade::Plain, "00");
    exact(Shade::Pale, "7F");
    exact(Shade::Bright, "820080");
    exact(Shade::Dark, "81FF");
}

#[test]
fn reals() {
    exact::<Single>(value("-1.5"), "BFC00000");
    exact::<Single>(value("<NOT-A-NUMBER/>"), "7FC00000");
    exact::<Double>(value("0.25"), "3FD0000000000000");
    exact(Real::from(0.75), "0380FE03");
    exact(Real::ZERO, "00");
}

#[test]
fn strings_have_a_length_unless_their_size_is_fixed() {
    exact::<Twelve>(value("101000001111"), "A0F0");
    exact(value::<BitString>("101"), "0205A0");
    exact(BitString::new(), "0100");
    exact::<Marks>(value("1"), "020680");
    exact::<Marks>(value("0000000001"), "03060040");
    exact::<Sized>(
        value(
            "<octets>0102</octets><ascii>hi</ascii><bmp>é</bmp><universal>é</universal>\
             <utf8>é</utf8><loose>x</loose>",
        ),
        "0102 6869 00E9 000000E9 02C3A9 0178",
    );
    exact(OctetString::from(vec![7; 256]), &format!("820100{}", "07".repeat(256)));
    exact(value::<ObjectIdentifier>("2.5.4.3"), "03550403");
}

#[test]
fn additions_follow_the_whole_root() {
    exact::<Growing>(value(""), "00");
    exact::<Growing>(value("<a><true/></a><b>1</b><z><false/></z>"), "70 FF 01 00");
    exact::<Growing>(value("<c>AB</c><z><true/></z>"), "90 FF 020580 0201AB");
    exact::<Growing>(value("<e>3</e><f><true/></f><g/>"), "80 020560 024003 0280FF");
    let long = "07".repeat(127);
    exact::<Growing>(value(&format!("<c>{long}</c>")), &format!("80 020580 8180 7F{long}"));
}

#[test]
fn sets_and_lists() {
    exact::<Shuffled>(value("<c>3</c><a>1</a>"), "40 01 03");
    exact::<Shuffled>(value("<c>3</c><b>2</b><a>1</a>"), "C0 01 02 03");
    exact(vec![true, false], "0102 FF00");
    exact(vec![(); 256], "020100");
    let bag: Bag = value("<INTEGER>2</INTEGER><INTEGER>1</INTEGER>");
    assert_eq!(oer::to_vec(&bag), Ok(hex("0102 0201")));
}

#[test]
fn alternatives_start_with_their_tag() {
    exact::<Outer>(value("<flag><true/></flag>"), "01 FF");
    exact::<Outer>(value("<near/>"), "BE");
    exact::<Outer>(value("<far/>"), "FF3F");
    exact::<Outer>(value("<inner><one>4</one></inner>"), "81 81 04");
    exact::<Outer>(value("<inner><remote/></inner>"), "7F818000 7F818000");
    exact::<Outer>(value("<later>4</later>"), "FF64 01 04");
    exact::<Outer>(value("<nested><last><true/></last></nested>"), "FF8148 04 FF8148 FF");
}

#[test]
fn senders_options_are_not_canonical() {
    option::<bool>("01", "FF");
    option::<OctetString>("8101AB", "01AB");
    option::<OctetString>("8A00000000000000000001AB", "01AB");
    option::<Count>("020080", "0180");
    option::<Integer>("02FFFF", "01FF");
    option::<Shade>("817F", "7F");
    option::<Shade>("83000080", "820080");
    option::<Real>("0380FD06", "0380FE03");
    option::<Single>("FFC00001", "7FC00000");
    option::<Twelve>("A0F1", "A0F0");
    option::<BitString>("0205A1", "0205A0");
    option::<Marks>("020080", "020680");
    option::<Marks>("020780", "020680");
    option::<Bag>("0102 0201", "0102 0102");
    option::<Bag>("020001 07", "0101 07");
    option::<Growing>("01", "00");
    option::<Growing>("20 05", "00");
    option::<Growing>("80 020500", "00");
    option::<Growing>("80 020540 0100", "00");
    option::<Growing>("80 020581 0100", "80 020580 0100");
}

#[test]
fn what_is_canonical_has_no_other_spelling() {
    neighbours_are_canonical::<Growing>("F0 FF 01 00 0205E0 0201AB 02C0FF 0280FF");
    neighbours_are_canonical::<Growing>("80 020560 024003 0280FF 0100");
    neighbours_are_canonical::<Outer>("FF8148 04 FF8148 FF");
    neighbours_are_canonical::<Outer>("7F818000 7F818000");
    neighbours_are_canonical::<Shade>("820080");
    neighbours_are_canonical::<Marks>("03060040");
    neighbours_are_canonical::<Single>("7FC00000");
    neighbours_are_canonical::<Real>("0380FE03");
    neighbours_are_canonical::<Bag>("0103 010203");
}

#[test]
fn faults_have_a_kind_an_offset_and_a_path() {
    use ErrorKind::{Constraint, Limit, Malformed};
    refused::<Growing>("60 FF 0A", Constraint, 2, "Growing.b");
    refused::<Growing>("80 020580 0205AB", Malformed, 5, "Growing.c");
    refused::<Growing>("80 020580 0200AB", Malformed, 6, "Growing.c");
    refused::<Growing>("80 020880", Malformed, 1, "Growing");
    refused::<Outer>("81 7F818000", Malformed, 1, "Outer.inner");
    refused::<Outer>("BF01", Malformed, 0, "Outer");
    refused::<Outer>("FF803F", Malformed, 0, "Outer");
    refused::<Count>("00", Malformed, 0, "Count");
    refused::<Brief>("04AB", Constraint, 0, "Brief");
    refused::<BitString>("0101", Malformed, 0, "BIT_STRING");
    refused::<OctetString>("80", Malformed, 0, "OCTET_STRING");
    refused::<OctetString>("89010000000000000000", Malformed, 0, "OCTET_STRING");
    refused::<Nothings>("04FFFFFFFF", Limit, 0, "Nothings");
    refused::<Vec<bool>>("04FFFFFFFF 00", ErrorKind::Incomplete, 6, "SEQUENCE_OF[1]");
}

#[test]
fn other_versions_are_relayed_as_they_came() {
    for digits in ["80 020780 0201AB", "80 030700 80 01AB", "80 020490 0201AB 00"] {
        let growing: Growing = oer::from_slice(&hex(digits)).unwrap();
        assert_eq!(coer::to_vec(&growing), Ok(hex(digits)));
    }
    let older: old::Report =
        oer::from_slice(&oer::to_vec(&crate::versions::newer()).unwrap()).unwrap();
    assert_eq!(coer::to_vec(&older), coer::to_vec(&crate::versions::newer()));
    assert_eq!(der::to_vec(&older).unwrap_err().kind(), ErrorKind::Inexpressible);
}

#[test]
fn an_open_type_holds_only_octets_of_these_rules() {
    exact(Any::new(Rules::Oer, vec![0xAB]), "01AB");
    let foreign = Any::new(Rules::Der, vec![5, 0]);
    assert_eq!(oer::to_vec(&foreign).unwrap_err().kind(), ErrorKind::Inexpressible);
}
