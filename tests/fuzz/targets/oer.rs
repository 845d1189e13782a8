//! The decoders of OER.

#![no_main]

asn1c_rs_fuzz::decoders!(Oer oer, Coer coer);
