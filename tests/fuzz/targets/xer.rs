//! The decoders of XML.

#![no_main]

asn1c_rs_fuzz::decoders!(Xer xer, Cxer cxer, Exer exer);
