//! The decoder of JSON.

#![no_main]

asn1c_rs_fuzz::decoders!(Jer jer);
