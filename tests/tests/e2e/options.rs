//! Code that `build.rs` generates with the builder's options.

use asn1c_rs_runtime::{
    Any, BitString, Containing, ErrorKind, Extensions, Integer, Original, Real, Rules, ber, der,
};
use asn1c_rs_tests::options::library::*;
use serde_json::{from_value, json, to_value};
use serde_test::{Configure, Token, assert_tokens};

use crate::support::{assert_round_trips, hex};

#[expect(unreachable_pub)]
mod mapped {
    include!(concat!(env!("OUT_DIR"), "/client.rs"));
}

fn permit() -> Permit {
    SignedTerms::new(Terms::new(7, true).into(), [0xAB].into()).into()
}

#[test]
fn derives_reach_inline_types_and_attributes_reach_fields() {
    let [draft, done] = [ReleaseStage::Draft, ReleaseStage::Final].map(|it| Release::new(1, it));
    assert!(draft < done);
    assert_eq!(Release::default(), Release::new(0, ReleaseStage::Draft));
    assert_eq!(to_value(done).unwrap(), json!({ "v": 1, "stage": "final" }));
}

#[test]
fn a_mapped_module_has_the_other_crates_names_and_boxes() {
    let flag = mapped::library::WrapFlag::new(true.into());
    assert_round_trips(&mapped::client::Request::new(permit().0, flag));
    assert_eq!(mapped::client::RAISED, Wrap::new(WrapFlag::new(true)));
    assert_eq!(mapped::client::two_links().next, Some(Box::new(Chain::new())));
}

#[test]
fn a_root_leaves_out_what_it_does_not_need() {
    let rust = include_str!(concat!(env!("OUT_DIR"), "/client.rs"));
    assert_eq!(rust.matches("pub struct").count(), 3, "{rust}");
    assert!(!rust.contains("UNUSED"), "{rust}");
}

#[test]
fn kept_bytes_are_written_back_until_the_value_or_the_rules_change() {
    let body = hex("3080 800107 81012A 0000");
    let bytes = [hex("300F A00A"), body.clone(), hex("0401AB")].concat();
    let mut read: Permit = ber::from_slice(&bytes).unwrap();
    assert_eq!((read.body.original_bytes(), read.body.serial), (Some(&body[..]), 7));
    assert_eq!(ber::to_vec(&read).unwrap(), bytes);
    assert_eq!(der::to_vec(&read), der::to_vec(&permit()));
    read.body.serial = 7;
    assert_eq!(read.body.original_bytes(), None);
    assert_eq!(ber::to_vec(&read), ber::to_vec(&permit()));
}

#[test]
fn bytes_are_kept_in_the_rules_that_sign() {
    for &rules in Rules::ALL {
        let read: Permit = rules.decode(&rules.encode(&permit()).unwrap()).unwrap();
        let keeps =
            matches!(rules, Rules::Ber | Rules::Cer | Rules::Der | Rules::Oer | Rules::Coer);
        let expected = keeps.then(|| rules.encode(&*permit().body).unwrap());
        assert_eq!(read.body.original_bytes(), expected.as_deref(), "{rules}");
        assert_eq!(read, permit());
    }
    let lax: Permit = Rules::Oer.decode(&hex("07 2A 01AB")).unwrap();
    assert_eq!(Rules::Oer.encode(&lax).unwrap(), hex("07 2A 01AB"));
}

#[test]
fn kept_bytes_do_not_follow_a_value_to_another_tag() {
    let mut stamp: Stamp = ber::from_slice(&hex("3003 80012A")).unwrap();
    assert_eq!(stamp.second, Original::new(false));
    stamp.second = stamp.first.clone();
    assert_eq!(ber::to_vec(&stamp).unwrap(), hex("3006 80012A 8101FF"));
}

fn parcel() -> serde_json::Value {
    json!({
        "count": "123456789012345678901234567890", "weight": "3*2^-2", "label": "Box 1",
        "kind": "2.999.1", "data": "00FF", "bits": "'A0'H", "care": "'101'B",
        "sent": "260102030405Z", "stops": [1, 2], "inner": { "value": { "serial": 7, "valid": true } },
        "mark": true, "retries": 3, "foreign": null,
    })
}

#[test]
fn serde_has_readable_forms() {
    let value: Parcel = from_value(parcel()).unwrap();
    assert_eq!((&value.weight, value.mark), (&Real::from(0.75), Some(Mark(()))));
    assert_eq!(value.inner, Containing::new(Terms::new(7, true)));
    assert_eq!(to_value(&value).unwrap(), parcel());

    let mut short = parcel();
    let left_out = ["mark", "retries", "foreign"];
    short.as_object_mut().unwrap().retain(|name, _| !left_out.contains(&name.as_str()));
    assert_eq!(from_value::<Parcel>(short).unwrap(), Parcel { mark: None, ..value });
}

#[test]
fn serde_has_compact_forms() {
    assert_tokens(&Integer::from(256).compact(), &[Token::Bytes(&[1, 0])]);
    let tokens = [Token::Tuple { len: 2 }, Token::Bytes(&[0xA0]), Token::U64(3), Token::TupleEnd];
    assert_tokens(&"101".parse::<BitString>().unwrap().compact(), &tokens);
}

#[test]
fn serde_refuses_what_is_no_value() {
    let table = [
        ("count", "1.5"),
        ("weight", "3*2^x"),
        ("label", "a@b"),
        ("kind", "3.1"),
        ("data", "ABC"),
        ("bits", "'2'B"),
        ("sent", "261302030405Z"),
    ];
    for (field, text) in table {
        let mut parcel = parcel();
        parcel[field] = text.into();
        assert!(from_value::<Parcel>(parcel).is_err(), "{field}");
    }
    let far = json!([{ "rules": "oer", "place": u64::MAX, "bytes": "00" }]);
    assert!(from_value::<Extensions>(far).is_err());
    let cut: Any = from_value(json!({ "rules": "der", "bytes": "0105" })).unwrap();
    assert_eq!(der::to_vec(&cut).unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn unknown_extensions_pass_through_serde() {
    let later = Later { more: Some(true), ..Later::new(1) };
    for rules in [Rules::Der, Rules::Uper, Rules::Aper, Rules::Oer, Rules::Jer] {
        let earlier: Earlier = rules.decode(&rules.encode(&later).unwrap()).unwrap();
        let back: Earlier = from_value(to_value(&earlier).unwrap()).unwrap();
        assert_eq!(rules.decode(&rules.encode(&back).unwrap()), Ok(later.clone()), "{rules}");
    }
}
