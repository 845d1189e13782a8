//! What the tests share.

use std::fmt::Debug;

use asn1c_rs_runtime::{
    Asn1Type, Result, Rules, aper, ber, cer, coer, cxer, der, exer, fi, jer, oer, uper, xer,
};

/// The rules that every value is tried with.
pub(crate) const RULES: &[Rules] = &[
    Rules::Ber,
    Rules::Cer,
    Rules::Der,
    Rules::Xer,
    Rules::Cxer,
    Rules::Exer,
    Rules::Fi,
    Rules::Jer,
    Rules::Oer,
    Rules::Coer,
    Rules::Uper,
    Rules::Aper,
];

pub(crate) fn encode<T: Asn1Type>(rules: Rules, value: &T) -> Result<Vec<u8>> {
    match rules {
        Rules::Ber => ber::to_vec(value),
        Rules::Cer => cer::to_vec(value),
        Rules::Der => der::to_vec(value),
        Rules::Xer => xer::to_vec(value),
        Rules::Cxer => cxer::to_vec(value),
        Rules::Exer => exer::to_vec(value),
        Rules::Fi => fi::to_vec(value),
        Rules::Jer => jer::to_vec(value),
        Rules::Oer => oer::to_vec(value),
        Rules::Coer => coer::to_vec(value),
        Rules::Uper => uper::to_vec(value),
        Rules::Aper => aper::to_vec(value),
        other => panic!("{other} is not under test"),
    }
}

pub(crate) fn decode<T: Asn1Type>(rules: Rules, bytes: &[u8]) -> Result<T> {
    match rules {
        Rules::Ber => ber::from_slice(bytes),
        Rules::Cer => cer::from_slice(bytes),
        Rules::Der => der::from_slice(bytes),
        Rules::Xer => xer::from_slice(bytes),
        Rules::Cxer => cxer::from_slice(bytes),
        Rules::Exer => exer::from_slice(bytes),
        Rules::Fi => fi::from_slice(bytes),
        Rules::Jer => jer::from_slice(bytes),
        Rules::Oer => oer::from_slice(bytes),
        Rules::Coer => coer::from_slice(bytes),
        Rules::Uper => uper::from_slice(bytes),
        Rules::Aper => aper::from_slice(bytes),
        other => panic!("{other} is not under test"),
    }
}

#[track_caller]
pub(crate) fn assert_round_trips<T: Asn1Type + PartialEq + Debug>(value: &T) {
    for &rules in RULES {
        let bytes = encode(rules, value).unwrap_or_else(|error| panic!("{rules}: {error}"));
        assert_eq!(decode::<T>(rules, &bytes).as_ref(), Ok(value), "{rules}");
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
