//! Passes DER records from standard input to standard output without their e-mail addresses. What a
//! later version of the schema has added goes through untouched:
//!
//!     cargo run -p asn1c-rs-tests --example relay < staff.der > public.der
//!
//! The types are generated from `asn1-modules/personnel.asn`.

use std::io::{self, BufWriter, Read, Write};

use asn1c_rs_runtime::der;
use asn1c_rs_tests::style_2::personnel::PersonnelRecord;

fn main() -> io::Result<()> {
    let unknown = relay(io::stdin(), BufWriter::new(io::stdout()))?;
    eprintln!("{unknown} additions of a later version were passed on");
    Ok(())
}

/// Gives the number of unknown additions.
fn relay(input: impl Read, mut output: impl Write) -> io::Result<usize> {
    let (mut buffer, mut unknown) = (Vec::new(), 0);
    for record in der::records(input) {
        let record = PersonnelRecord { email: None, ..record? };
        unknown += record.unknown_extensions.len();
        buffer.clear();
        der::append_to(&record, &mut buffer)?;
        output.write_all(&buffer)?;
    }
    output.flush()?;
    Ok(unknown)
}

#[test]
fn the_address_goes_and_the_addition_stays() {
    let newer = b"\x30\x10\x80\x01A\x81\x01\x07\x83\x03a@b\xA4\x00\x85\x01\xFF";
    let mut output = Vec::new();
    assert_eq!(relay(&newer[..], &mut output).unwrap(), 1);
    assert_eq!(output, b"\x30\x0B\x80\x01A\x81\x01\x07\xA4\x00\x85\x01\xFF");
    let cut = relay(&newer[..5], &mut output).unwrap_err();
    assert_eq!(cut.kind(), io::ErrorKind::UnexpectedEof);
}
