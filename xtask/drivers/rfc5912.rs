//! Root certificates through the code for RFC 5912, in which extensions have types.
//!
//! Arguments: the bundle of roots, and a certificate with explicit curve parameters.

mod roots;

use std::error::Error;
use std::{env, fs};

use asn1c_rs_runtime::{Options, der};

include!("schema.rs");

use pkix_common_types_2009::ExtensionCertExtensionsExtnValue as Value;
use pkix1_explicit_2009::Certificate;

const KEY_USAGE: &str = "2.5.29.15";
/// The extensions of RFC 5280 4.2 that the roots have. Any other may stay encoded.
const TYPED: &[&str] = &[
    "2.5.29.14",
    KEY_USAGE,
    "2.5.29.16",
    "2.5.29.17",
    "2.5.29.19",
    "2.5.29.31",
    "2.5.29.32",
    "2.5.29.35",
    "1.3.6.1.5.5.7.1.1",
];

fn main() -> Result<(), Box<dyn Error>> {
    let (mut typed, mut encoded, mut authorities, mut not_der) = (0, 0, 0, 0);
    roots::for_each(|certificate: &Certificate, _| {
        for extension in certificate.to_be_signed.extensions.iter().flat_map(|it| it.iter()) {
            let id = extension.extn_id.to_string();
            match extension.extn_value.value() {
                Ok(Value::Raw(_)) if TYPED.contains(&id.as_str()) => {
                    return Err(format!("extension {id} has no type").into());
                }
                Ok(Value::Raw(_)) => encoded += 1,
                Ok(value) => {
                    typed += 1;
                    authorities +=
                        usize::from(matches!(value, Value::BasicConstraints(it) if it.c_a));
                }
                Err(error) if id == KEY_USAGE => {
                    println!("a KeyUsage is refused when it is asked for: {error}");
                    not_der += 1;
                }
                Err(error) => return Err(format!("extension {id}: {error}").into()),
            }
        }
        Ok(())
    })?;
    assert_eq!(authorities, roots::COUNT, "each root says that it is a CA");
    assert_eq!(not_der, 2, "two roots have a KeyUsage with trailing zero bits");
    println!("{typed} extensions are typed, and {encoded} that the modules lack stay encoded");
    check_explicit_curve(&fs::read(env::args_os().nth(2).ok_or("no certificate is given")?)?)
}

fn check_explicit_curve(encoding: &[u8]) -> Result<(), Box<dyn Error>> {
    let refusal = der::from_slice::<Certificate>(encoding).err();
    let refusal = refusal.ok_or("strict decoding takes explicit curve parameters")?;
    assert!(
        refusal.option().is_some_and(|option| !option.starts_with("max_")),
        "the refusal names no lenient option: {refusal}"
    );
    let certificate: Certificate = der::from_slice_with(encoding, &Options::lenient())?;
    let written = der::to_vec_with(&certificate, &Options::lenient())?;
    assert!(written == encoding, "explicit curve parameters are written back with other bytes");
    println!("generated code keeps explicit curve parameters, if it is lenient");
    Ok(())
}
