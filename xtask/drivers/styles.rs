//! Relays samples through the code of both styles, which must write each back as it came.
//!
//! The argument is a file with a line for each sample: an index into `TYPES`, and BER in hex.

use std::error::Error;
use std::{env, fs};

use asn1c_rs_runtime::{Asn1Type, ber};

mod style_1 {
    include!("style_1.rs");
}

mod style_2 {
    include!("style_2.rs");
}

type Relay = fn(&[u8]) -> asn1c_rs_runtime::Result<Vec<u8>>;

const TYPES: &[(&str, Relay, Relay)] = include!("types.rs");

fn relay<T: Asn1Type>(octets: &[u8]) -> asn1c_rs_runtime::Result<Vec<u8>> {
    ber::to_vec(&ber::from_slice::<T>(octets)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in fs::read_to_string(env::args().nth(1).ok_or("no file")?)?.lines() {
        let (at, hex) = line.split_once(' ').ok_or("a line has no sample")?;
        let octets = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16));
        let octets = octets.collect::<Result<Vec<_>, _>>()?;
        let (name, first, second) = TYPES[at.parse::<usize>()?];
        for (style, result) in [(1, first(&octets)), (2, second(&octets))] {
            if result.as_ref() != Ok(&octets) {
                return Err(format!("{name} in style {style}: {hex} gives {result:02X?}").into());
            }
        }
    }
    Ok(())
}
