//! The decoders of PER.

#![no_main]

asn1c_rs_fuzz::decoders!(Uper uper, Aper aper);
