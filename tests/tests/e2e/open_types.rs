//! Open types and CONTAINING.

use asn1c_rs_runtime::{Any, Containing, ErrorKind, Rules, SetOf, ber, cer, der, jer, uper, xer};
use asn1c_rs_tests::messages::*;

use crate::support::{assert_round_trips, hex};

pub(crate) fn hello() -> Hello {
    let port = FieldHelloFields::new(2, false, FieldHelloFieldsValue::Port(Port(443)));
    let host = FieldHelloFields::new(
        1,
        true,
        FieldHelloFieldsValue::Host("a.example".try_into().unwrap()),
    );
    let nested =
        FieldHelloFields::new(3, false, FieldHelloFieldsValue::Hello(Hello::new(vec![port])));
    let fallback = Extension::new(ID_FALLBACK, ExtensionValue::Port(Port(80)).into());
    Hello { extensions: Some(vec![fallback]), ..Hello::new(vec![host, nested]) }
}

#[test]
fn identifiers_select_types() {
    assert_round_trips(&hello());
    assert_round_trips(&Attribute::new(
        SetOf::one(AttributeValuesItem::Port(Port(1))),
        ID_FALLBACK,
    ));
}

#[test]
fn an_identifier_outside_the_table_keeps_its_value_raw() {
    let bytes = hex("30 0B 80 01 09 81 01 00 A2 03 01 01 FF");
    let field: FieldHelloFields = der::from_slice(&bytes).unwrap();
    assert_eq!(field.value, FieldHelloFieldsValue::Raw(Any::new(Rules::Der, hex("01 01 FF"))));
    assert_eq!(der::to_vec(&field).unwrap(), bytes);
}

#[test]
fn identifier_and_value_must_agree() {
    let raw = FieldHelloFieldsValue::Raw(Any::new(Rules::Der, hex("05 00")));
    for (id, value) in [
        (1, FieldHelloFieldsValue::Port(Port(1))),
        (9, FieldHelloFieldsValue::Port(Port(1))),
        (2, raw),
    ] {
        let error = der::to_vec(&FieldHelloFields::new(id, false, value)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Constraint, "{error}");
    }

    let mut decoded: Hello = der::from_slice(&der::to_vec(&hello()).unwrap()).unwrap();
    decoded.extensions.as_mut().unwrap()[0].id = ID_FEATURES;
    assert_eq!(der::to_vec(&decoded).unwrap_err().path(), "Hello.extensions[0].value");
}

#[test]
fn a_fault_in_contents_shows_only_when_they_are_asked_for() {
    // The named bits have a trailing zero, which DER forbids.
    let bytes = hex("30 0C 80 04 88 37 02 01 81 04 03 02 06 80");
    let extension: Extension = der::from_slice(&bytes).unwrap();
    assert_eq!(extension.value.value().unwrap_err().kind(), ErrorKind::NotCanonical);
    assert_eq!(extension.value.octets(), Some(&bytes[10..]));
    assert_eq!(der::to_vec(&extension).unwrap(), bytes);
}

#[test]
fn the_default_of_an_open_type_need_not_suit_its_identifier() {
    assert_round_trips(&Flag::new(ID_FALLBACK));
}

#[test]
fn hexadecimal_under_a_known_identifier_has_no_json() {
    let xml = b"<Flag><id>2.999.2.2</id><value>020150</value></Flag>";
    let flag: Flag = xer::from_slice(xml).unwrap();
    assert!(der::to_vec(&flag).is_ok());
    assert_eq!(jer::to_vec(&flag).unwrap_err().kind(), ErrorKind::Constraint);
}

#[test]
fn encoded_by_fixes_the_rules_of_the_contents() {
    let sealed = Sealed(Containing::new(Port(258)));
    assert_eq!(cer::to_vec(&sealed).unwrap(), hex("04 04 02 02 01 02"));
    assert_round_trips(&sealed);
}

#[test]
fn contents_keep_their_octets_among_ber_cer_and_der_until_they_are_edited() {
    // The length of the port is in the long form.
    let bytes = hex("30 0C 80 04 88 37 02 02 81 04 02 81 01 50");
    let mut extension: Extension = ber::from_slice(&bytes).unwrap();
    assert_eq!(der::to_vec(&extension).unwrap(), bytes);
    assert!(cer::to_vec(&extension).unwrap().ends_with(&hex("02 81 01 50 00 00")));
    extension.value.value_mut().unwrap();
    assert!(der::to_vec(&extension).unwrap().ends_with(&hex("81 03 02 01 50")));
}

#[test]
fn contents_of_no_type_are_octets_in_all_rules() {
    for (contents, is_one_value) in [("30 80 00 00", true), ("9C 84 FF FF", false)] {
        let bytes = hex(&format!("30 0C 80 04 88 37 02 09 81 04 {contents}"));
        let extension: Extension = ber::from_slice(&bytes).unwrap();
        match extension.value.value() {
            Ok(value) => assert!(is_one_value && matches!(value, ExtensionValue::Raw(_))),
            Err(error) => assert!(!is_one_value && error.message().contains("no type"), "{error}"),
        }
        let json: Extension = jer::from_slice(&jer::to_vec(&extension).unwrap()).unwrap();
        assert_eq!(json, extension);
        let xml = xer::from_slice(&xer::to_vec(&extension).unwrap()).unwrap();
        let packed = uper::from_slice(&uper::to_vec(&extension).unwrap()).unwrap();
        for back in [extension, json, xml, packed] {
            assert_eq!(der::to_vec(&back).unwrap(), bytes);
        }
    }
}
