//! What `permissive` makes of modules with errors: the rest works, and keeps its encoding.

#[path = "../damage.rs"]
mod damage;

use asn1c_rs::workbench::Schema;
use asn1c_rs_runtime::__private::Kind;
use asn1c_rs_runtime::{ErrorKind, Rules, der, uper};
use asn1c_rs_tests::flawed::shop::*;

#[test]
fn a_message_fails_only_if_it_uses_a_broken_definition() {
    let order = Order::new(5, Payment::Card(true));
    assert_eq!(uper::to_vec(&order).unwrap(), [0x5A]);
    assert_eq!(uper::from_slice(&[0x5A]), Ok(order));
    for (error, path, name) in [
        (uper::from_slice::<Order>(&[0xD0]), "Order.coupon", "Coupon"),
        (uper::from_slice(&[0x54]), "Order.pay.voucher", "Voucher"),
        (
            der::from_slice(b"\x30\x08\x80\x01\x05\xA2\x03\x81\x01\x01"),
            "Order.pay.voucher",
            "Voucher",
        ),
    ] {
        let error = error.unwrap_err();
        assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::SetAside, path));
        assert!(error.message().contains(name), "{error}");
    }
}

#[test]
fn the_value_of_a_broken_row_is_raw() {
    for (id, is_raw) in [(1, false), (2, true), (3, true)] {
        let input = [0x30, 0x08, 0x80, 0x01, id, 0xA1, 0x03, 0x01, 0x01, 0xFF];
        let extra: Extra = der::from_slice(&input).unwrap();
        assert_eq!(matches!(extra.value, ExtraValue::Raw(_)), is_raw);
        assert_eq!(der::to_vec(&extra).unwrap(), input);
    }
}

/// The build script compiles the code for one seed, which shows that it builds.
#[test]
fn values_that_avoid_a_typo_keep_their_octets() {
    let modules = include_str!(concat!(env!("OUT_DIR"), "/random.asn"));
    let intact = Schema::permissive(modules).unwrap();
    let (intact_types, mut before) = (intact.types(), intact.workbench());
    let (mut compared, mut without_values) = (0, 0);
    for seed in 0..12 {
        let text = damage::damaged(modules, seed);
        let damaged = Schema::permissive(&text).unwrap();
        let mut after = damaged.workbench();
        for ty in damaged.types() {
            // Stray text can look like a definition of its own.
            let Some(original) = intact_types.iter().find(|it| it.name == ty.name) else {
                continue;
            };
            for rules in [Rules::Der, Rules::Uper, Rules::Coer, Rules::Jer] {
                let Some(value) = after.sample(&ty, rules, seed) else {
                    without_values += 1;
                    continue;
                };
                // An open value names its type by a number, which is another in each schema.
                if after.has_part(&ty, &value, |part| part.kind() == Kind::Open) {
                    continue;
                }
                let octets = after.encode(&ty, rules, &value).unwrap();
                let expected = before.encode(original, rules, &value);
                assert_eq!(Ok(octets), expected, "{} in {rules}: {value:?}\n{text}", ty.name);
                compared += 1;
            }
        }
    }
    assert!(compared > without_values && without_values > 0, "{compared} {without_values}");
}
