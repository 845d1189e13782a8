//! Input that is over each limit, and input that is just within it.

use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};

use asn1c_rs_runtime::{
    Any, Asn1Type, Containing, Error, ErrorKind, Integer, ObjectIdentifier, OctetString, Options,
    Real, Result, Rules, ber, der, jer, oer, uper, xer,
};
use asn1c_rs_tests::hostile::{
    Bulky, Chain, Flags, Grows, Lists, Nest, Nulls, Reals, Stock, Wrapped,
};

use crate::support::hex;

#[track_caller]
fn assert_over<T>(result: Result<T>, option: &str) {
    let error = result.err().unwrap_or_else(|| panic!("{option} is not passed"));
    assert_eq!((error.kind(), error.option()), (ErrorKind::Limit, Some(option)), "{error}");
    assert!(error.to_string().contains(option));
}

fn on_stack<T: Send>(mebibytes: usize, work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(mebibytes << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// Reads `levels` of nesting on a small stack, and does with the value all that a user might.
fn nested<T>(rules: Rules, levels: usize, wrap: fn(Option<T>) -> T) -> Option<Error>
where
    T: Asn1Type + Clone + Debug + Eq + Hash,
{
    let build = || (1..levels).fold(wrap(None), |inner, _| wrap(Some(inner)));
    let bytes = on_stack(256, || rules.encode(&build()).unwrap());
    let use_fully = |value: T| {
        assert_eq!(rules.encode(&value).as_ref(), Ok(&bytes));
        assert!(value.clone() == value && format!("{value:?}").len() > levels);
        RandomState::new().hash_one(value)
    };
    on_stack(2, || rules.decode::<T>(&bytes).map(use_fully).err())
}

/// `deepest` levels of the type are as many as the default allows.
fn assert_depth<T>(deepest: usize, wrap: fn(Option<T>) -> T)
where
    T: Asn1Type + Clone + Debug + Eq + Hash,
{
    for &rules in Rules::ALL {
        assert_eq!(nested(rules, deepest, wrap), None, "{rules}");
        for levels in [deepest + 1, 1000] {
            assert_over(nested(rules, levels, wrap).map_or(Ok(()), Err), "max_depth");
        }
    }
}

#[test]
fn the_deepest_values_fit_a_small_stack() {
    assert_depth(100, |next: Option<Chain>| Chain { next: next.map(Box::new) });
    assert_depth(100, |next: Option<Grows>| Grows { next: next.map(Box::new), ..Grows::new() });
    assert_depth(100, |inner| inner.map_or(Nest::End(()), |it| Nest::Deeper(Box::new(it))));
    assert_depth(100, |inner| Lists(Vec::from_iter(inner)));
    assert_depth(50, |inner: Option<Wrapped>| Wrapped { inner: inner.map(Containing::new) });
}

#[test]
fn a_wide_type_stops_before_the_stack_does() {
    let wrap = |next: Option<Bulky>| Bulky { next: next.map(Box::new), ..Bulky::new() };
    for &rules in Rules::ALL {
        // How far it gets depends on the build.
        if let Some(error) = nested(rules, 100, wrap) {
            assert_over::<()>(Err(error), "max_stack");
        }
    }
    let mut options = Options::new();
    options.max_stack = 1000;
    let bytes = der::to_vec(&(0..50).fold(wrap(None), |inner, _| wrap(Some(inner)))).unwrap();
    assert_over(der::from_slice_with::<Bulky>(&bytes, &options), "max_stack");
}

#[test]
fn nesting_without_a_type_counts_too() {
    assert_over(ber::from_slice::<OctetString>(&hex("2480").repeat(5000)), "max_depth");
    assert_over(ber::from_slice::<Any>(&hex("3080").repeat(5000)), "max_depth");
    assert_over(
        ber::from_slice::<Grows>(&hex(&format!("3080{}", "A580".repeat(5000)))),
        "max_depth",
    );
    let unknown = format!("<Grows>{}", "<x>".repeat(5000));
    assert_over(xer::from_slice::<Grows>(unknown.as_bytes()), "max_depth");
    let unknown = format!("{{\"x\":{}", "[".repeat(5000));
    assert_over(jer::from_slice::<Grows>(unknown.as_bytes()), "max_depth");
}

#[test]
fn numbers_have_a_size() {
    let integer = |size| Integer::from_signed_bytes_be(&vec![1; size]);
    for rules in [Rules::Ber, Rules::Der, Rules::Uper, Rules::Aper, Rules::Oer] {
        let read = |size| rules.decode::<Integer>(&rules.encode(&integer(size)).unwrap());
        assert!(read(1 << 16).is_ok());
        assert_over(read((1 << 16) + 1), "max_integer_size");
        let real = Real::binary(integer(70_000), 0).unwrap();
        assert_over(rules.decode::<Real>(&rules.encode(&real).unwrap()), "max_integer_size");
    }
    let digits = "7".repeat(5_000_000);
    let element =
        |name: &str, start: &str| format!("<{name}>{start}{digits}</{name}>").into_bytes();
    assert_over(xer::from_slice::<Integer>(&element("INTEGER", "")), "max_integer_size");
    assert_over(xer::from_slice::<Real>(&element("REAL", "0.")), "max_integer_size");
    let oid = element("OBJECT_IDENTIFIER", "1.2.");
    assert_over(xer::from_slice::<ObjectIdentifier>(&oid), "max_integer_size");
    assert_over(jer::from_slice::<Integer>(digits.as_bytes()), "max_integer_size");
    assert_over(jer::from_slice::<Real>(digits.as_bytes()), "max_integer_size");

    let oid: ObjectIdentifier = format!("1.2.{}", &digits[..2200]).parse().unwrap();
    for &rules in Rules::ALL {
        assert_over(rules.decode::<ObjectIdentifier>(&rules.encode(&oid).unwrap()), "max_arc_size");
    }
    let tag = ber::from_slice::<Any>(&hex("1F FF FF FF FF 7F 00")).unwrap_err();
    assert_eq!(tag.kind(), ErrorKind::Limit);
}

#[test]
fn exponents_cannot_ask_for_endless_digits() {
    let far = Real::binary(1.into(), 1 << 40).unwrap();
    assert_over(der::from_slice::<Real>(&der::to_vec(&far).unwrap()), "max_real_exponent");
    assert_over(xer::from_slice::<Real>(b"<REAL>1E9999999999</REAL>"), "max_real_exponent");

    let mut options = Options::new();
    options.max_real_digits = 10_000;
    let many = |exponent| Reals(vec![Real::binary(1.into(), exponent).unwrap(); 20]);
    assert!(xer::to_vec_with(&many(-1074), &options).is_ok());
    assert!(der::to_vec_with(&many(2000), &options).is_ok());
    assert_over(xer::to_vec_with(&many(2000), &options), "max_real_digits");
    let list = format!("[{}0]", "1e2000,".repeat(20));
    assert_over(jer::from_slice_with::<Reals>(list.as_bytes(), &options), "max_real_digits");
}

#[test]
fn items_that_take_no_room_are_counted_across_lists() {
    let packed = [vec![100], hex("BFFF").repeat(100)].concat();
    assert_over(uper::from_slice::<Nulls>(&packed), "max_empty_items");
    assert_over(oer::from_slice::<Nulls>(&hex("01 01 04 7FFFFFFF")), "max_empty_items");
}

#[test]
fn a_promise_of_more_than_there_is_reserves_nothing() {
    let table = [
        der::from_slice::<OctetString>(&hex("04 88 3FFFFFFFFFFFFFFF")).err(),
        oer::from_slice::<OctetString>(&hex("88 3FFFFFFFFFFFFFFF")).err(),
        oer::from_slice::<Vec<Bulky>>(&hex("08 3FFFFFFFFFFFFFFF")).err(),
        uper::from_slice::<Vec<Bulky>>(&hex("C4")).err(),
    ];
    assert_eq!(table.map(|error| error.map(|it| it.kind())), [Some(ErrorKind::Incomplete); 4]);
}

#[test]
fn a_few_bits_cannot_stand_for_much_memory() {
    let mut options = Options::new();
    options.max_item_memory = 100_000;
    let packed = uper::to_vec(&vec![Bulky::new(); 100]).unwrap();
    assert_over(uper::from_slice_with::<Vec<Bulky>>(&packed, &options), "max_item_memory");
    let packed = uper::to_vec(&vec![Stock::new(); 500]).unwrap();
    assert_over(uper::from_slice_with::<Vec<Stock>>(&packed, &options), "max_item_memory");
    assert_over(oer::to_vec_with(&vec![Flags::default(); 500], &options), "max_item_memory");
    options.max_item_memory = 0;
    let numbers = uper::to_vec(&vec![7u8; 100]).unwrap();
    assert!(uper::from_slice_with::<Vec<u8>>(&numbers, &options).is_ok());
}

#[test]
fn a_number_that_is_too_large_in_a_string_spares_the_enclosing_value() {
    let wide_tag: Containing<Any> = der::from_slice(&hex("04 07 1F FF FF FF FF 7F 00")).unwrap();
    // Contents of no type are only octets, so they pass no limit.
    assert_eq!(wide_tag.value().unwrap_err().kind(), ErrorKind::Inexpressible);
    let far = der::to_vec(&Containing::new(Real::binary(1.into(), 1 << 40).unwrap())).unwrap();
    assert_over(der::from_slice::<Containing<Real>>(&far).unwrap().value(), "max_real_exponent");
}
