//! The decoder of Fast Infoset.

#![no_main]

asn1c_rs_fuzz::decoders!(Fi fi);
