//! PEM, hex and base64, in and out.

use crate::{Outcome, Project};

const DER: &[u8] = b"\x04\x02\xAB\xCD";
const PEM: &str = "-----BEGIN PUBLIC KEY-----\nBAKrzQ==\n-----END PUBLIC KEY-----\n";

fn convert(how: &str, input: impl AsRef<[u8]>) -> Outcome {
    let arguments = format!("convert -s m.asn -t M.PublicKey --from der --to der {how}");
    Project::new("PublicKey ::= OCTET STRING").pipe(&arguments, input.as_ref())
}

#[test]
fn pem_is_detected() {
    assert_eq!(convert("", PEM).quiet(), DER);
    assert_eq!(convert("", format!("\u{FEFF}{}", PEM.trim_end())).quiet(), DER);
    let bundle = format!("Főtanúsítvány\n-----\n{PEM}\n# another\n{PEM}the end");
    for line_end in ["\n", "\r\n", "\r"] {
        let bundle = bundle.replace('\n', line_end);
        assert_eq!(convert("--all", &bundle).quiet(), DER.repeat(2));
        convert("", &bundle).says(1, "line 8: a second block begins; use --all");
    }
    let wrapped = [&[0x04, PEM.len() as u8 + 1, b'\n'], PEM.as_bytes()].concat();
    assert_eq!(convert("", &wrapped).quiet(), wrapped);
    convert("--input-format raw", PEM).says(1, "cannot decode der");
}

#[test]
fn hex_and_base64_are_read_on_request() {
    assert_eq!(convert("--input-format hex", "04 02\r\nab:CD\n").quiet(), DER);
    assert_eq!(convert("--input-format base64", "BAK\nrzQ").quiet(), DER);
}

#[test]
fn faulty_text_is_named_with_its_line() {
    convert("--input-format hex", "04\n0g").says(1, "hex on line 2: expected a digit, found `g`");
    convert("--input-format hex", "040").says(1, "`0` spells no whole octets");
    convert("--input-format base64", "B=Kr").says(1, "`B=Kr` spells no whole octets");
    convert("--input-format pem", "BAKrzQ==").says(1, "no BEGIN line");
    convert("", PEM.replace("END PUBLIC", "END")).says(1, "`-----END PUBLIC KEY-----`");
    convert("", &PEM[..36]).says(1, "`-----END PUBLIC KEY-----`");
    convert("", PEM.replace("BAK", "Proc-Type: 4,ENCRYPTED\nBAK")).says(1, "decrypt it first");
    let outcome = convert("--all", PEM.to_owned() + &PEM.replace("BAK", "B*K"));
    assert_eq!((outcome.status, &outcome.stdout[..]), (1, DER));
    assert!(outcome.stderr.contains("PEM on line 5"), "{outcome:?}");
}

#[test]
fn output_is_spelled_on_request_and_can_be_read_again() {
    for (format, text) in [("hex", "0402ABCD\n"), ("base64", "BAKrzQ==\n"), ("pem", PEM)] {
        let written = convert(&format!("--all --output-format {format}"), DER.repeat(2)).quiet();
        assert_eq!(written, text.repeat(2).as_bytes());
        let read = convert(&format!("--all --input-format {format}"), written).quiet();
        assert_eq!(read, DER.repeat(2));
    }
    let long = convert("--pem-label X", [&[0x04, 60][..], &[0; 60]].concat());
    assert_eq!(long.text().lines().map(str::len).collect::<Vec<_>>(), [17, 64, 20, 15]);
    convert("--pem-label A--B", DER).says(2, "one space or hyphen");
}
