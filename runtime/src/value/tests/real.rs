use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Ordering::{Equal, Greater, Less};

use super::{Random, hex};
use crate::value::Real;

fn real(text: &str) -> Real {
    text.parse().unwrap()
}

fn binary(mantissa: i128, exponent: i64) -> Real {
    Real::binary(mantissa.into(), exponent).unwrap()
}

fn contents(value: &Real) -> Vec<u8> {
    let mut out = Vec::new();
    value.write_contents(&mut out);
    out
}

#[test]
fn canonical_contents() {
    for (value, expected) in [
        (Real::ZERO, hex("")),
        (Real::INFINITY, hex("40")),
        (Real::NEG_INFINITY, hex("41")),
        (Real::NAN, hex("42")),
        (Real::MINUS_ZERO, hex("43")),
        (binary(10, -6), hex("80FB05")),
        (binary(-255, 128), hex("C10080FF")),
        (binary(1, 1 << 23), hex("83040080000001")),
        (real("0.15625"), b"\x0315625.E-5".into()),
        (real("-7"), b"\x03-7.E+0".into()),
        (real("700"), b"\x037.E2".into()),
    ] {
        assert_eq!(contents(&value), expected);
        assert_eq!(Real::from_contents(&expected, true), Ok(value));
    }
}

#[test]
fn senders_options_are_not_canonical() {
    for (octets, value) in [
        (hex("80FA0A"), binary(5, -5)),
        (hex("ACFE05"), binary(5, -5)),
        (hex("94FE05"), binary(5, -5)),
        (hex("81FFFB05"), binary(5, -5)),
        (hex("8301FB05"), binary(5, -5)),
        (hex("80FB0005"), binary(5, -5)),
        (b"\x01  -120".into(), real("-120")),
        (b"\x02 0,15625".into(), real("0.15625")),
        (b"\x02.5".into(), real("0.5")),
        (b"\x03+1.5625e-1".into(), real("0.15625")),
        (b"\x031.E0".into(), real("1")),
    ] {
        assert_eq!(Real::from_contents(&octets, false), Ok(value));
        assert!(Real::from_contents(&octets, true).is_err());
    }
}

#[test]
fn refuses_malformed_contents() {
    let binary = ["44", "4100", "00", "80", "80FB", "B0FB05", "830005", "8302000105", "800100"];
    let overflowing = ["83087FFFFFFFFFFFFFFF02", "830901000000000000000001"];
    let decimal = ["\x01", "\x011.5", "\x021E1", "\x031.5", "\x031.E", "\x02.", "\x010", "\x011 "];
    for octets in binary.into_iter().chain(overflowing).map(hex).chain(decimal.map(Vec::from)) {
        assert!(Real::from_contents(&octets, false).is_err(), "{octets:02X?}");
    }
}

#[test]
fn text_is_exact() {
    for (value, scientific, plain) in [
        (Real::MINUS_ZERO, "-0", "-0"),
        (binary(5, -5), "1.5625E-1", "0.15625"),
        (binary(-25, 2), "-1.0E2", "-100"),
        (real("0012.50"), "1.25E1", "12.5"),
        (real("1e-3"), "1.0E-3", "0.001"),
    ] {
        let mut out = Vec::new();
        value.write_scientific(&mut out).unwrap();
        value.write_plain(&mut out).unwrap();
        assert_eq!(String::from_utf8(out).unwrap(), [scientific, plain].concat());
        assert_eq!(value.to_string(), plain);
    }
    assert!(binary(1, i64::MIN).write_scientific(&mut Vec::new()).is_err());
    assert!(real("1e99999").write_plain(&mut Vec::new()).is_err());
    assert_eq!(real("1e99999").to_string(), "1.0E99999");
    assert_eq!(binary(-3, 100_000).to_string(), "-3*2^100000");
    for text in ["", "-", ".", "1e", "1,000", "inf", " 1", "1e99999999999999999999"] {
        assert!(text.parse::<Real>().is_err(), "{text}");
    }
}

#[test]
fn agrees_with_f64() {
    let mut random = Random::new();
    let edges = [f64::MAX, f64::MIN_POSITIVE, f64::from_bits(1), -0.0, 1.0, f64::INFINITY];
    let samples = (0..300).map(|_| f64::from_bits(random.next() >> (random.below(4) * 4)));
    let mut previous = 0.0;
    for float in edges.into_iter().chain(samples).filter(|float| !float.is_nan()) {
        let value = Real::from(float);
        let exact = real(&value.to_string());
        assert_eq!(value.to_f64().to_bits(), float.to_bits());
        assert_eq!(exact.to_f64().to_bits(), float.to_bits());
        assert_eq!(exact.numeric_cmp(&value), Some(Equal));
        assert_eq!(exact.numeric_cmp(&previous.into()), float.partial_cmp(&previous));
        assert_eq!(value.numeric_cmp(&previous.into()), float.partial_cmp(&previous));
        assert_eq!(exact.to_base_2().as_ref(), Some(&value));
        assert_eq!(Real::from_contents(&contents(&value), true), Ok(value));
        previous = float;
    }
}

#[test]
fn rounds_to_nearest_even() {
    let mut random = Random::new();
    for _ in 0..1000 {
        let mantissa = random.i128();
        assert_eq!(binary(mantissa, 0).to_f64(), mantissa as f64);
        let tiny = binary(mantissa, -1050 - random.below(150) as i64);
        assert_eq!(Ok(tiny.to_f64()), tiny.to_string().parse());
    }
    assert_eq!(binary(1, -1075).to_f64(), 0.0);
    assert_eq!(binary(3, -1075).to_f64(), f64::from_bits(2));
    assert_eq!(binary((1 << 54) - 1, 970).to_f64(), f64::INFINITY);
    assert_eq!(binary(1, i64::MIN).to_f64(), 0.0);
    assert_eq!(real("-1e9223372036854775807").to_f64(), f64::NEG_INFINITY);
    let above_tie = real(&format!("9007199254740993.{}1", "0".repeat(900)));
    assert_eq!(above_tie.to_f64(), 9_007_199_254_740_994.0);
}

#[test]
fn compares_across_bases() {
    for (left, right, expected) in [
        (real("0.1"), Real::from(0.1), Some(Less)),
        (real("-0.1"), Real::from(-0.1), Some(Greater)),
        (real("0.12"), real("0.119"), Some(Greater)),
        (real("9"), real("10"), Some(Less)),
        (real("1e1000000000000000000"), binary(1, 3_321_928_094_887_362_347), Some(Greater)),
        (real("1e1000000000000000000"), binary(1, 3_321_928_094_887_362_348), Some(Less)),
        (real("1e-9223372036854775808"), binary(1, i64::MIN), Some(Less)),
        (Real::ZERO, Real::MINUS_ZERO, Some(Equal)),
        (Real::NEG_INFINITY, real("-1e999"), Some(Less)),
        (Real::NAN, Real::NAN, None),
    ] {
        assert_eq!(left.numeric_cmp(&right), expected, "{left:?} and {right:?}");
        assert_eq!(right.numeric_cmp(&left), expected.map(|order| order.reverse()));
    }
    for text in ["0.1", "1e-999999999999", "1e999999999999"] {
        assert_eq!(real(text).to_base_2(), None);
    }
}
