//! What the tests share.

use std::fmt::Debug;

use asn1c_rs_runtime::{Asn1Type, Rules};

#[track_caller]
pub(crate) fn assert_round_trips<T: Asn1Type + PartialEq + Debug>(value: &T) {
    for &rules in Rules::ALL {
        let bytes = rules.encode(value).unwrap_or_else(|error| panic!("{rules}: {error}"));
        assert_eq!(rules.decode::<T>(&bytes).as_ref(), Ok(value), "{rules}");
    }
}

/// The octets that pairs of hexadecimal digits spell; spaces are ignored.
pub(crate) fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}
