//! A streamed, signed message through the code for RFC 5652.
//!
//! Arguments: the message, the content that it signs, and a file for the message in DER.

use std::error::Error;
use std::{env, fs};

use asn1c_rs_runtime::{Any, Rules, ber, der};

include!("schema.rs");

use cryptographic_message_syntax2004::{ContentInfo, SignedData};

fn main() -> Result<(), Box<dyn Error>> {
    let [message, content, output] = env::args_os()
        .skip(1)
        .collect::<Vec<_>>()
        .try_into()
        .map_err(|_| "three files are needed")?;
    let message = fs::read(message)?;
    assert!(message.starts_with(&[0x30, 0x80]), "the message has a definite length");
    assert!(der::from_slice::<ContentInfo>(&message).is_err(), "DER takes an indefinite length");

    let mut info: ContentInfo = ber::from_slice(&message)?;
    assert_eq!(info.content_type.to_string(), "1.2.840.113549.1.7.2");
    let signed: SignedData = ber::from_slice(info.content.as_bytes())?;
    let carried = signed.encap_content_info.e_content.as_ref().ok_or("there is no content")?;
    assert!(carried[..] == fs::read(content)?, "the content differs");
    assert_eq!(signed.signer_infos.len(), 1);
    assert_eq!(signed.certificates.as_ref().map(|set| set.len()), Some(1));
    println!("the streamed message decodes, with its {} octets of content", carried.len());

    info.content = Any::new(Rules::Der, der::to_vec(&signed)?);
    Ok(fs::write(output, der::to_vec(&info)?)?)
}
