//! Builds a message that is a container of IEs, and reads it as its receiver would:
//!
//!     cargo run -p asn1c-rs-tests --example attach
//!
//! The types are generated from `asn1-modules/signalling.asn`. No id and no criticality is written
//! here: the rows of the tables have them.

use std::error::Error;

use asn1c_rs_runtime::{BitString, aper};
use asn1c_rs_tests::style_2::signalling::*;

fn main() -> Result<(), Box<dyn Error>> {
    let octets = aper::to_vec(&attach_request()?)?;
    println!("{octets:02X?}: {}", receive(&octets)?);
    Ok(())
}

fn attach_request() -> Result<Pdu, Box<dyn Error>> {
    let ies = [
        AttachRequestIesValue::CellId(BitString::from_u64(0x19B, 28)?.into()),
        AttachRequestIesValue::PlmnIdentity([0x00, 0xF1, 0x10].into()),
        AttachRequestIesValue::EnbName("north".parse()?),
    ];
    let request = AttachRequest::new(ies.try_into()?);
    Ok(Pdu::Request(RequestValue::Attach(request).try_into()?))
}

fn receive(octets: &[u8]) -> Result<String, Box<dyn Error>> {
    let Pdu::Request(Request { value: RequestValue::Attach(request), .. }) =
        aper::from_slice(octets)?
    else {
        return Err("this is no attach request".into());
    };
    let ies = request.protocol_ies;
    ies.check(|row| row.presence == Presence::Mandatory)?;
    let cell = ies.cell_id()?.and_then(|cell| cell.to_u64()).ok_or("there is no cell")?;
    let name = ies.enb_name()?.map_or("a nameless station", |name| name.as_str());
    Ok(format!("{name} attaches cell {cell:X}"))
}

#[test]
fn the_rows_give_the_ids_and_criticalities() {
    let octets = aper::to_vec(&attach_request().unwrap()).unwrap();
    let expected = b"\x00\x01\x00\x1C\x00\x03\
        \x00\x01\x00\x04\x00\x00\x19\xB0\x00\x02\x00\x03\x00\xF1\x10\x00\x03\x40\x07\x02\x00north";
    assert_eq!(octets, expected);
    assert_eq!(receive(&octets).unwrap(), "north attaches cell 19B");
}

#[test]
fn a_request_without_its_mandatory_ies_is_refused() {
    let refusal = receive(b"\x00\x01\x00\x02\x00\x00").unwrap_err();
    assert_eq!(refusal.to_string(), "id-cellID is missing; id-pLMNIdentity is missing");
}
