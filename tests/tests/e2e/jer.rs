//! JER: exact texts, other spellings and refusals.

use std::fmt::Debug;

use asn1c_rs_runtime::ErrorKind::{Constraint, Incomplete, Inexpressible, Limit, Malformed};
use asn1c_rs_runtime::*;
use asn1c_rs_tests::json::*;
use asn1c_rs_tests::{messages, old};

#[track_caller]
fn read<T: Asn1Type>(json: &str) -> T {
    jer::from_slice(json.as_bytes()).unwrap()
}

#[track_caller]
fn write<T: Asn1Type>(value: &T) -> String {
    String::from_utf8(jer::to_vec(value).unwrap()).unwrap()
}

#[track_caller]
fn exact<T: Asn1Type + PartialEq + Debug>(value: T, json: &str) {
    assert_eq!(write(&value), json);
    assert_eq!(read::<T>(json), value);
}

#[track_caller]
fn rewrites<T: Asn1Type>(json: &str, written: &str) {
    assert_eq!(write(&read::<T>(json)), written);
}

#[track_caller]
fn refuses<T: Asn1Type + Debug>(texts: &[&str]) {
    for json in texts {
        let error = jer::from_slice::<T>(json.as_bytes()).expect_err(json);
        assert_eq!(error.kind(), Malformed, "{json}: {error}");
    }
}

#[test]
fn simple_types() {
    exact(true, "true");
    exact((), "null");
    exact(i64::MIN, "-9223372036854775808");
    let large = "1234567890".repeat(9);
    exact(large.parse::<Integer>().unwrap(), &large);
    exact(OctetString::from([0xAB, 0x01]), r#""AB01""#);
    exact(ObjectIdentifier::from_dotted("2.999.3"), r#""2.999.3""#);
    exact(RelativeOid::from_dotted("8571.3"), r#""8571.3""#);
    exact(Date::from_static("2024-02-29"), r#""2024-02-29""#);
    exact(UtcTime::from_static("2402291200+0100"), r#""2402291200+0100""#);
    exact(GeneralString::from_static("Aé"), r#""41E9""#);
    exact(Utf8String::from("a\"\\/\n\u{1}é😀"), r#""a\"\\/\n\u0001é😀""#);
    rewrites::<Utf8String>(r#""\ud83d\uDE00\/\u0041""#, r#""😀/A""#);
    rewrites::<OctetString>(r#""a\u0062""#, r#""AB""#);
    refuses::<Integer>(&["1.0", "1e2", "01", "+1", "-a", r#""1""#]);
    refuses::<OctetString>(&[r#""A""#, r#""AB CD""#, "12"]);
    refuses::<Utf8String>(&[r#""\ud83d""#, r#""\ude00""#, r#""\x""#, "\"\n\"", "'a'"]);
    refuses::<Ia5String>(&[r#""\u00e9""#]);
    assert_eq!(jer::from_slice::<Utf8String>(b"\"a\xC3\"").unwrap_err().offset(), Some(2));
}

#[test]
fn bit_strings() {
    let bits = BitString::from_static(&[0x55, 0x40], 10);
    exact(Fixed(bits.clone()), r#""5540""#);
    exact(Growing(bits), r#"{"value":"5540","length":10}"#);
    rewrites::<BitString>(r#"{"length":0,"value":""}"#, r#"{"value":"","length":0}"#);
    refuses::<Fixed>(&[r#""55""#, r#""5541""#, r#"{"value":"5540","length":10}"#]);
    refuses::<BitString>(&[
        r#""55""#,
        r#"{"value":"55"}"#,
        r#"{"value":"55","length":9}"#,
        r#"{"value":"55","length":-8}"#,
        r#"{"value":"55","length":8,"length":8}"#,
    ]);
}

#[test]
fn reals() {
    exact(Real::ZERO, "0.0");
    exact(Real::MINUS_ZERO, r#""-0""#);
    exact(Real::NEG_INFINITY, r#""-INF""#);
    exact(Real::NAN, r#""NaN""#);
    exact(Real::from(-14.0), "-14.0");
    exact(Real::from(0.1), "0.1");
    exact(Real::decimal(5.into(), -1).unwrap(), r#"{"base10Value":0.5}"#);
    exact(Price(Real::decimal(15.into(), 400).unwrap()), "1.5E401");
    rewrites::<Real>("0.1000000000000000055511151231257827021181583404541015625", "0.1");
    exact(Real::decimal(1.into(), -1).unwrap(), r#"{"base10Value":0.1}"#);
    assert_eq!(read::<Double>("0.1"), Double(Real::from(0.1)));
    refuses::<Real>(&[r#""1.5""#, ".5", "1.e1", "NaN", r#"{"base10Value":"1"}"#]);
    refuses::<Price>(&[r#"{"base10Value":1}"#]);
}

#[test]
fn members_come_in_any_order_and_null_is_absent() {
    exact(Entry { mark: Some(()), ..Entry::new(1) }, r#"{"id":1,"mark":null}"#);
    let json = "\u{FEFF} {\"shown\" : true,\r\n\t\"label\":null, \"\\u0069d\":1 }\n";
    rewrites::<Entry>(json, r#"{"id":1}"#);
}

#[test]
fn errors_say_where() {
    for (member, kind, column, path) in [
        (r#""id":2"#, Malformed, 1, "Entry.id"),
        (r#""other":2"#, Malformed, 1, "Entry"),
        (r#""label":5"#, Malformed, 9, "Entry.label"),
        (r#""parts":[{"entry":{}}]"#, Malformed, 19, "Entry.parts[0].entry.id"),
        (r#""parts":[{"entry":{"id":100}}]"#, Constraint, 25, "Entry.parts[0].entry.id"),
        (r#""parts":[{"colour":"blue"}]"#, Constraint, 20, "Entry.parts[0].colour"),
        (r#""parts":[{"colour":"red","entry":1}]"#, Malformed, 26, "Entry.parts[0]"),
        (r#""parts":[{},{"colour":red}]"#, Malformed, 23, "Entry.parts[1].colour"),
        (r#""parts":[{},]"#, Malformed, 13, "Entry.parts[1]"),
        (r#""parts":[{} {}]"#, Malformed, 13, "Entry.parts"),
        ("", Malformed, 1, "Entry"),
    ] {
        let json = format!("{{\"id\":1,\n{member}}}");
        let error = jer::from_slice::<Entry>(json.as_bytes()).unwrap_err();
        let found = (error.kind(), error.offset(), error.line(), error.column(), error.path());
        assert_eq!(found, (kind, Some(8 + column), Some(2), Some(column), path.into()), "{member}");
    }
}

#[test]
fn a_prefix_is_one_value() {
    let json = "\u{FEFF}{\"a\":[-1.5e+3,true,null,\"é\\ud83d\\ude00\\n\"],\"b\":{}}".as_bytes();
    for end in 0..json.len() {
        assert_eq!(jer::from_prefix::<Any>(&json[..end]).unwrap_err().kind(), Incomplete, "{end}");
    }
    assert_eq!(jer::from_prefix(b"[1]\n[2"), Ok((vec![1u8], &b"[2"[..])));
    assert_eq!(jer::from_slice::<u8>(b"1 2").unwrap_err().kind(), ErrorKind::TrailingData);
    assert_eq!(jer::from_slice::<Any>(&[b'['; 100_000]).unwrap_err().kind(), Limit);
}

#[test]
fn open_types_and_contents() {
    use messages::{Attribute, Extension, FieldHelloFields, Sealed};
    rewrites::<FieldHelloFields>(
        r#"{"value":"AB","critical":true,"id":1}"#,
        r#"{"id":1,"critical":true,"value":"AB"}"#,
    );
    let json = r#"{"values":[80],"type":"2.999.2.2"}"#;
    let port = messages::AttributeValuesItem::Port(messages::Port(80));
    exact(Attribute::new(SetOf::one(port), messages::ID_FALLBACK), json);
    for value in [r#"{"containing":80}"#, r#""020150""#] {
        let json = format!(r#"{{"id":"2.999.2.2","value":{value}}}"#);
        rewrites::<Extension>(&json, &json);
    }
    for json in [r#"{"containing":{"id":1}}"#, r#"{"value":"80","length":1}"#] {
        rewrites::<Wrapped>(json, json);
    }
    refuses::<Wrapped>(&[r#"{"containing":{"id":1},"length":1}"#]);
    assert_eq!(der::to_vec(&read::<Sealed>(r#""020150""#)).unwrap(), [4, 3, 2, 1, 80]);
}

#[test]
fn raw_values() {
    exact(Any::new(Rules::Der, [1, 1, 0xFF]), r#""0101FF""#);
    exact(Any::new(Rules::Jer, br#""face""#), r#""face""#);
    rewrites::<Any>(r#"{ "a" : [ 1.50, { }, [ ] ] }"#, r#"{"a":[1.50,{},[]]}"#);
    refuses::<Any>(&[r#"[{"a":1,"\u0061":2}]"#]);
    for text in ["1,\"admin\":true", "[", ""] {
        let error = jer::to_vec(&Any::new(Rules::Jer, text.as_bytes())).unwrap_err();
        assert_eq!(error.kind(), Malformed);
    }
    assert_eq!(jer::to_vec(&Any::new(Rules::Xer, b"<a/>")).unwrap_err().kind(), Inexpressible);
}

#[test]
fn unknown_members_are_kept_and_indented() {
    let json = r#"{
  "quiet": true,
  "later": [
    {},
    {
      "a": null
    }
  ]
}"#;
    let (value, mut options) = (read::<old::Options>(json), Options::new());
    options.indent = 2;
    assert_eq!(jer::to_vec_with(&value, &options).unwrap(), json.as_bytes());
    assert_eq!(der::to_vec(&value).unwrap_err().kind(), Inexpressible);
    refuses::<old::Options>(&[r#"{"quiet":true,"a":1,"a":1}"#]);
}
