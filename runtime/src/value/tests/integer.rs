use alloc::string::{String, ToString};
use alloc::{format, vec};

use super::{Random, hex};
use crate::value::Integer;

#[test]
fn agrees_with_i128() {
    let mut random = Random::new();
    for _ in 0..3000 {
        let (a, b) = (random.i128() >> 1, random.i128() >> 1);
        let (left, right) = (Integer::from(a), Integer::from(b));
        assert_eq!((&left + &right).to_i128(), Some(a + b));
        assert_eq!(&left - &right, (a - b).into());
        assert_eq!(-&left, (-a).into());
        assert_eq!(left.cmp(&right), a.cmp(&b));
        assert_eq!(format!("{left:+045}"), format!("{a:+045}"));
        assert_eq!(a.to_string().parse(), Ok(left.clone()));
        assert_eq!(u64::try_from(&left).ok(), u64::try_from(a).ok());
        assert_eq!(u128::try_from(&left).ok(), u128::try_from(a).ok());
        assert_eq!(left.bit_length(), 128 - a.unsigned_abs().leading_zeros() as usize);
        assert_eq!(format!("{left:x}").trim_start_matches('-'), format!("{:x}", a.unsigned_abs()));
    }
}

#[test]
fn octets_are_minimal() {
    for (text, signed, unsigned) in [
        ("0", "00", Some("00")),
        ("128", "0080", Some("80")),
        ("-128", "80", None),
        ("-129", "FF7F", None),
        ("-9223372036854775808", "8000000000000000", None),
        ("9223372036854775808", "008000000000000000", Some("8000000000000000")),
        ("-9223372036854775809", "FF7FFFFFFFFFFFFFFF", None),
    ] {
        let value: Integer = text.parse().unwrap();
        assert_eq!(value.to_signed_bytes_be(), hex(signed));
        assert_eq!(value.to_unsigned_bytes_be().map(Into::into), unsigned.map(hex));
        assert_eq!(Integer::from_static(hex(signed).leak()), value);
    }
    assert_eq!(Integer::from_signed_bytes_be(&[0xFF; 40]), (-1).into());
    assert_eq!(u128::try_from(Integer::from(u128::MAX)), Ok(u128::MAX));
    assert_eq!(Integer::from(u128::MAX).to_i128(), None);
}

#[test]
fn long_numbers_change_radix() {
    const PRIME: u64 = 1_000_000_007;
    let residue = |digits: &[u8], radix: u64, zero: u8| {
        digits.iter().fold(0, |sum, digit| (sum * radix + u64::from(digit - zero)) % PRIME)
    };
    let mut random = Random::new();
    for len in [287, 288, 289, 700, 2500, 9000] {
        let mixed: String = (0..len).map(|_| char::from(b'1' + random.below(9) as u8)).collect();
        for digits in [mixed, "9".repeat(len), format!("1{}", "0".repeat(len))] {
            let value: Integer = digits.parse().unwrap();
            let octets = value.to_signed_bytes_be();
            assert_eq!(residue(&octets, 256, 0), residue(digits.as_bytes(), 10, b'0'));
            assert_eq!(value.to_string(), digits);
        }
        let ones = Integer::from_unsigned_bytes_be(&vec![0xFF; len]);
        assert_eq!(ones.to_string().parse(), Ok(ones));
    }
}

#[test]
fn refuses_other_text() {
    for text in ["", "-", "+-1", "1 ", "0x1", "1.0", "99999999999999999999a", "٣"] {
        assert!(text.parse::<Integer>().is_err(), "{text}");
    }
}
