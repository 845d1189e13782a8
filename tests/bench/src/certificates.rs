//! The Mozilla root certificates in DER.

#![allow(clippy::result_large_err, reason = "the error of the asn1 crate is not ours to shrink")]

use asn1c_rs_runtime::{Any, der};
use x509_cert::der::{Decode, Encode};
use x509_parser::nom::Parser;
use x509_parser::prelude::X509CertificateParser;

use crate::contest::Contest;
use crate::schema::pkix1_explicit88::Certificate;

pub fn run() {
    let bundle = std::fs::read(crate::shared("vectors/x509/roots.der")).unwrap();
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
    let cert_decode = |bytes: &&[u8]| x509_cert::Certificate::from_der(bytes).unwrap();
    let cert_encode = |value: &x509_cert::Certificate| value.to_der().unwrap();
    let certs: Vec<_> = encodings.iter().map(cert_decode).collect();
    // It writes the times of one certificate in another form.
    assert!(certs.iter().all(|cert| x509_cert::Certificate::from_der(&cert_encode(cert)).is_ok()));
    // With this module we leave the extensions' values encoded too.
    let mut parser = X509CertificateParser::new().with_deep_parse_extensions(false);

    Contest::new("certificate, DER, decode", encodings.len())
        .enter("asn1c-rs", &encodings, decode)
        .enter("rasn-pkix", &encodings, rasn_decode)
        .enter("x509-cert", &encodings, cert_decode)
        .enter("x509-parser (borrows)", &encodings, move |bytes| parser.parse(bytes).unwrap())
        .enter("asn1 (borrows)", &encodings, |bytes| asn1::parse_single::<Borrowed>(bytes).unwrap())
        .enter("a bare walk over the TLVs", &encodings, |bytes| walk(bytes))
        .run();
    Contest::new("certificate, DER, encode", encodings.len())
        .enter("asn1c-rs", &ours, encode)
        .enter("rasn-pkix", &rasns, rasn_encode)
        .enter("x509-cert", &certs, cert_encode)
        .run();
}

/// Counts the encodings in valid DER with short tags, checking nothing: the floor for any decoder.
fn walk(mut rest: &[u8]) -> usize {
    let mut count = 0;
    while let [identifier, first, after @ ..] = rest {
        let (octets, after) = after.split_at(usize::from(first.saturating_sub(0x80)));
        let long = octets.iter().fold(0, |length, &octet| length << 8 | usize::from(octet));
        let length = if *first < 0x80 { usize::from(*first) } else { long };
        rest = if identifier & 0x20 == 0 { &after[length..] } else { after };
        count += 1;
    }
    count
}

/// A certificate for the `asn1` crate, which checks lists but builds none.
#[derive(asn1::Asn1Read)]
#[expect(dead_code, reason = "it is only decoded")]
struct Borrowed<'a> {
    signed: Signed<'a>,
    algorithm: Algorithm<'a>,
    signature: asn1::BitString<'a>,
}

#[derive(asn1::Asn1Read)]
#[expect(dead_code, reason = "it is only decoded")]
struct Signed<'a> {
    #[explicit(0)]
    version: Option<u8>,
    serial: asn1::BigInt<'a>,
    algorithm: Algorithm<'a>,
    issuer: asn1::SequenceOf<'a, asn1::SetOf<'a, Algorithm<'a>>>,
    validity: asn1::SequenceOf<'a, asn1::Choice2<asn1::UtcTime, asn1::X509GeneralizedTime>>,
    subject: asn1::SequenceOf<'a, asn1::SetOf<'a, Algorithm<'a>>>,
    key: Key<'a>,
    #[explicit(3)]
    extensions: Option<asn1::SequenceOf<'a, Extension<'a>>>,
}

/// An identifier and any value, which is the shape of a name's attribute too.
#[derive(asn1::Asn1Read)]
#[expect(dead_code, reason = "it is only decoded")]
struct Algorithm<'a> {
    id: asn1::ObjectIdentifier,
    value: Option<asn1::Tlv<'a>>,
}

#[derive(asn1::Asn1Read)]
#[expect(dead_code, reason = "it is only decoded")]
struct Key<'a> {
    algorithm: Algorithm<'a>,
    bits: asn1::BitString<'a>,
}

#[derive(asn1::Asn1Read)]
#[expect(dead_code, reason = "it is only decoded")]
struct Extension<'a> {
    id: asn1::ObjectIdentifier,
    #[default(false)]
    critical: bool,
    value: &'a [u8],
}
