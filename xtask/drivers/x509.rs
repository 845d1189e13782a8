//! Root certificates through the code for RFC 5280, beside `openssl x509`.

mod roots;

use std::error::Error;
use std::io::Write;
use std::process::{Command, Stdio};

include!("schema.rs");

use pkix1_explicit88::{Certificate, Time};

fn main() -> Result<(), Box<dyn Error>> {
    roots::for_each(|certificate: &Certificate, encoding| {
        let (ours, theirs) = (describe(certificate)?, ask_openssl(encoding)?);
        if ours != theirs {
            return Err(format!("we read {ours:?}, and OpenSSL {theirs:?}").into());
        }
        Ok(())
    })?;
    println!("their serial numbers and validity agree with OpenSSL");
    Ok(())
}

fn describe(certificate: &Certificate) -> Result<String, Box<dyn Error>> {
    let body = &certificate.tbs_certificate;
    let serial = body.serial_number.to_unsigned_bytes_be().ok_or("the serial is negative")?;
    let serial: String = serial.iter().map(|octet| format!("{octet:02X}")).collect();
    let (start, end) = (iso_8601(&body.validity.not_before), iso_8601(&body.validity.not_after));
    Ok(format!("serial={serial:0>2}\nnotBefore={start}\nnotAfter={end}\n"))
}

fn iso_8601(time: &Time) -> String {
    macro_rules! show {
        ($it:expr) => {{
            let date = format!("{}-{:02}-{:02}", $it.year(), $it.month(), $it.day());
            format!("{date} {:02}:{:02}:{:02}Z", $it.hour(), $it.minute(), $it.second())
        }};
    }
    match time {
        Time::UtcTime(time) => show!(time),
        Time::GeneralTime(time) => show!(time),
    }
}

fn ask_openssl(certificate: &[u8]) -> Result<String, Box<dyn Error>> {
    let mut openssl = Command::new("openssl")
        .args("x509 -inform DER -noout -serial -dates -dateopt iso_8601".split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    openssl.stdin.take().ok_or("OpenSSL has no input")?.write_all(certificate)?;
    Ok(String::from_utf8(openssl.wait_with_output()?.stdout)?)
}
