//! Builds a message, and sends it as EXTENDED-XER to a TCP address or else to standard output:
//!
//!     cargo run -p asn1c-rs-tests --example warning -- [HOST:PORT]
//!
//! The types are generated from `asn1-modules/warnings.asn`.

use std::error::Error;
use std::io::{self, Write};
use std::net::TcpStream;
use std::time::SystemTime;

use asn1c_rs_runtime::{GeneralizedTime, exer};
use asn1c_rs_tests::style_2::warnings::{Area, Severity, Warning};

fn main() -> Result<(), Box<dyn Error>> {
    let warning = gale(SystemTime::now().try_into()?);
    match std::env::args().nth(1) {
        Some(address) => send(&warning, TcpStream::connect(address)?)?,
        None => send(&warning, io::stdout())?,
    }
    Ok(())
}

fn gale(issued: GeneralizedTime) -> Warning {
    let areas = ["North coast", "Outer islands"].map(Area::from).into();
    let headline = "Gales & high water".into();
    Warning { severity: Severity::Severe, ..Warning::new(17, issued, headline, areas) }
}

fn send(warning: &Warning, mut output: impl Write) -> io::Result<()> {
    let mut document = br#"<?xml version="1.0" encoding="UTF-8"?>"#.to_vec();
    exer::append_to(warning, &mut document)?;
    output.write_all(&document)
}

#[test]
fn what_is_sent_reads_back() {
    let (warning, mut sent) = (gale(SystemTime::UNIX_EPOCH.try_into().unwrap()), Vec::new());
    send(&warning, &mut sent).unwrap();
    let text = str::from_utf8(&sent).unwrap();
    assert!(text.contains("<issued>19700101000000Z</issued><headline>Gales &amp; high"), "{text}");
    assert_eq!(exer::from_slice(&sent), Ok(warning));
}
