//! One side of `traffic.rs` for one protocol: its generated code, and the jobs that are timed.

#![allow(warnings, reason = "most of it is a peer's generated code")]

use std::hint::black_box;

// The macros `decode!` and `encode!`, and the types.
include!("codec.rs");

/// Decodes one message and drops the value; encodes its value and drops the octets.
type Jobs = [Box<dyn Fn()>; 2];

fn jobs<T: 'static, D: ToString, E: ToString>(
    octets: &'static [u8],
    decode: impl Fn(&[u8]) -> Result<T, D> + 'static,
    encode: impl Fn(&T) -> Result<Vec<u8>, E> + 'static,
) -> Result<Jobs, String> {
    let value = decode(octets).map_err(|error| format!("decoding fails: {}", error.to_string()))?;
    let again = encode(&value).map_err(|error| format!("encoding fails: {}", error.to_string()))?;
    if again != octets {
        return Err(format!("its {} octets come back as {} others", octets.len(), again.len()));
    }
    Ok([
        Box::new(move || _ = black_box(&decode(black_box(octets)))),
        Box::new(move || _ = black_box(&encode(black_box(&value)))),
    ])
}

macro_rules! messages {
    ($rules:ident $(, $name:literal => $ty:ident)*) => {
        /// The jobs for a message, if it is encoded again as it came.
        pub fn prepare(type_name: &str, octets: &'static [u8]) -> Result<Jobs, String> {
            match type_name {
                $($name => jobs::<$ty, _, _>(octets, decode!($rules, $ty), encode!($rules)),)*
                _ => Err(format!("there is no type {type_name}")),
            }
        }
    };
}

include!("types.rs");
