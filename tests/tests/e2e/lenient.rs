//! The options that let the faults of real data pass.

use std::fmt::Debug;

use asn1c_rs_runtime::{
    Asn1Type, BitString, Integer, Options, PrintableString, ber, der, jer, oer, uper, xer,
};
use asn1c_rs_tests::built_in_types::{Leaf, Strings, Tree, sapling};
use asn1c_rs_tests::messages::Host;

use crate::samples;
use crate::support::hex;

/// The value of `digits`, which only the option `name` lets pass.
#[track_caller]
fn accepted<T: Asn1Type + Debug>(digits: &str, name: &str, set: fn(&mut Options)) -> T {
    let error = ber::from_slice::<T>(&hex(digits)).unwrap_err();
    assert_eq!(error.option(), Some(name));
    assert!(error.to_string().contains(name), "{error}");
    let mut options = Options::new();
    set(&mut options);
    ber::from_slice_with(&hex(digits), &options).unwrap()
}

#[test]
fn each_fault_has_its_option() {
    for digits in ["13 02 2A 40", "33 04 04 02 2A 40"] {
        let name: PrintableString =
            accepted(digits, "accept_foreign_characters", |it| it.accept_foreign_characters = true);
        assert_eq!(der::to_vec(&name).unwrap(), hex("13 02 2A 40"));
    }

    let number: Integer =
        accepted("02 03 FF FF 80", "accept_padded_integers", |it| it.accept_padded_integers = true);
    assert_eq!(number, Integer::from(-128));

    let set = |it: &mut Options| it.accept_constraint_violations = true;
    let option = "accept_constraint_violations";
    assert_eq!(accepted::<Host>("16 00", option, set).as_str(), "");
    assert_eq!(accepted::<Tree>("30 03 80 01 0A", option, set).label, 10);
    assert_eq!(accepted::<Leaf>("30 08 80 01 01 A1 03 80 01 02", option, set).0, sapling());
}

#[test]
fn foreign_characters_are_read_in_other_rules_too() {
    let lenient = Options::lenient();
    let name: PrintableString = jer::from_slice_with(b"\"*\"", &lenient).unwrap();
    assert_eq!(xer::from_slice_with(&xer::to_vec(&name).unwrap(), &lenient).as_ref(), Ok(&name));
    assert_eq!(oer::from_slice_with(&oer::to_vec(&name).unwrap(), &lenient).as_ref(), Ok(&name));
    assert_eq!(uper::from_slice_with(&uper::to_vec(&name).unwrap(), &lenient), Ok(name));
}

#[test]
fn no_option_passes_what_cannot_be_held() {
    let lenient = Options::lenient();
    let error = ber::from_slice_with::<Tree>(&hex("30 04 80 02 01 00"), &lenient).unwrap_err();
    assert_eq!(error.option(), None);

    let short = Strings { mask: BitString::new(), ..samples::strings() };
    assert!(der::to_vec_with(&short, &lenient).is_ok());
    assert!(uper::to_vec_with(&short, &lenient).is_err());
    assert!(oer::to_vec_with(&short, &lenient).is_err());
    assert!(jer::to_vec_with(&short, &lenient).is_err());

    let mut numbers = samples::numbers();
    numbers.natural = Integer::from(-1);
    assert!(uper::to_vec_with(&numbers, &lenient).is_err());
    assert!(oer::to_vec_with(&numbers, &lenient).is_err());
}

#[test]
fn an_encoder_names_the_option_only_if_it_helps() {
    let fitting = Tree { label: 10, ..sapling() };
    assert_eq!(uper::to_vec(&fitting).unwrap_err().option(), Some("accept_constraint_violations"));
    let bytes = uper::to_vec_with(&fitting, &Options::lenient()).unwrap();
    assert_eq!(uper::from_slice_with(&bytes, &Options::lenient()), Ok(fitting));

    assert_eq!(uper::to_vec(&Tree { label: 200, ..sapling() }).unwrap_err().option(), None);
    let short = Strings { mask: BitString::new(), ..samples::strings() };
    assert_eq!(oer::to_vec(&short).unwrap_err().option(), None);
    assert!(der::to_vec(&short).unwrap_err().option().is_some());
}
