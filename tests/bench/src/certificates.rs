//! The Mozilla root certificates in DER.

use asn1c_rs_runtime::{Any, der};

use crate::contest::Contest;
use crate::schemas::pkix1_explicit88::Certificate;

pub fn run() {
    let bundle = crate::shared("vectors/x509/roots.der");
    let mut encodings: Vec<&[u8]> = Vec::new();
    let mut rest = bundle.as_slice();
    while !rest.is_empty() {
        let (_, after) = der::from_prefix::<Any>(rest).unwrap();
        encodings.push(&rest[..rest.len() - after.len()]);
        rest = after;
    }

    let decode = |bytes: &&[u8]| der::from_slice::<Certificate>(bytes).unwrap();
    let encode = |value: &Certificate| der::to_vec(value).unwrap();
    let rasn_decode = |bytes: &&[u8]| rasn::der::decode::<rasn_pkix::Certificate>(bytes).unwrap();
    let rasn_encode = |value: &rasn_pkix::Certificate| rasn::der::encode(value).unwrap();
    let ours: Vec<_> = encodings.iter().map(decode).collect();
    let rasns: Vec<_> = encodings.iter().map(rasn_decode).collect();
    assert_eq!(ours.iter().flat_map(encode).collect::<Vec<_>>(), bundle);
    assert_eq!(rasns.iter().flat_map(rasn_encode).count(), bundle.len());

    Contest::new("certificate, DER, decode", encodings.len())
        .enter("asn1c-rs", &encodings, decode)
        .enter("rasn-pkix", &encodings, rasn_decode)
        .run();
    Contest::new("certificate, DER, encode", encodings.len())
        .enter("asn1c-rs", &ours, encode)
        .enter("rasn-pkix", &rasns, rasn_encode)
        .run();
}
