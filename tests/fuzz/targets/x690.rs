//! The decoders of BER, CER and DER.

#![no_main]

asn1c_rs_fuzz::decoders!(Ber ber, Cer cer, Der der);
