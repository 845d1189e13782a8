//! Prints the subject of each certificate in a DER file, or of a bundle of them:
//!
//!     cargo run -p asn1c-rs-tests --example subject < certificate.der
//!
//! The types are generated from `asn1-modules/certificates.asn`.

use std::io;

use asn1c_rs_runtime::{Result, der};
use asn1c_rs_tests::style_2::certificates::*;

fn main() -> Result<()> {
    for certificate in der::records::<Certificate, _>(io::stdin()) {
        println!("{}", describe(&certificate?.body.subject));
    }
    Ok(())
}

fn describe(name: &Name) -> String {
    let parts = name.iter().flatten().map(|part| {
        let label = match part.r#type {
            COMMON_NAME => "CN",
            COUNTRY => "C",
            LOCALITY => "L",
            STATE => "ST",
            ORGANIZATION => "O",
            UNIT => "OU",
            ref other => &other.to_string(),
        };
        match part.value.decode_as::<NameText>() {
            // Quoting keeps a stranger's text from posing as another part, or as an escape sequence.
            Ok(text) => format!("{label}={:?}", text.as_str()),
            Err(_) => format!("{label}={:02X?}", part.value.as_bytes()),
        }
    });
    parts.collect::<Vec<_>>().join(", ")
}

#[test]
fn parts_are_labelled_and_quoted() {
    let name = b"\x30\x19\x31\x0B\x30\x09\x06\x03\x55\x04\x06\x13\x02SE\
        \x31\x0A\x30\x08\x06\x03\x55\x04\x05\x02\x01\x07";
    assert_eq!(describe(&der::from_slice(name).unwrap()), "C=\"SE\", 2.5.4.5=[02, 01, 07]");
}
