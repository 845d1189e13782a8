//! The bundle of root certificates that a driver's first argument names.

use std::error::Error;
use std::{env, fs};

use asn1c_rs_runtime::{Asn1Type, der, xer};

/// How many certificates the bundle holds.
pub const COUNT: usize = 142;

/// Hands each certificate and its encoding to `inspect`, and then wants it to encode to the same
/// bytes, both at once and after a trip through XER.
pub fn for_each<T: Asn1Type>(
    mut inspect: impl FnMut(&T, &[u8]) -> Result<(), Box<dyn Error>>,
) -> Result<(), Box<dyn Error>> {
    let bundle = fs::read(env::args_os().nth(1).ok_or("no bundle is given")?)?;
    let (mut input, mut count) = (bundle.as_slice(), 0);
    while !input.is_empty() {
        count += 1;
        let place = |error: &dyn Error| format!("root {count}: {error}");
        let (certificate, rest) = der::from_prefix::<T>(input).map_err(|error| place(&error))?;
        let encoding = &input[..input.len() - rest.len()];
        inspect(&certificate, encoding).map_err(|error| place(&*error))?;
        let written = der::to_vec(&certificate).map_err(|error| place(&error))?;
        assert!(written == encoding, "root {count} is written back with other bytes");
        let relayed = xer::to_vec(&certificate)
            .and_then(|xml| der::to_vec(&xer::from_slice::<T>(&xml)?))
            .map_err(|error| place(&error))?;
        assert!(relayed == encoding, "root {count} comes back from XER with other bytes");
        input = rest;
    }
    assert_eq!(count, COUNT);
    println!("{count} roots are written back byte for byte, also by way of XER");
    Ok(())
}
