// hampi's part of `traffic_side.rs`.

#[rustfmt::skip]
mod schema;
use asn1_codecs::PerCodecData;
use asn1_codecs::aper::AperCodec;
use asn1_codecs::uper::UperCodec;
use schema::*;

macro_rules! decode {
    (aper, $ty:ty) => {
        |octets| <$ty>::aper_decode(&mut PerCodecData::from_slice_aper(octets))
    };
    (uper, $ty:ty) => {
        |octets| <$ty>::uper_decode(&mut PerCodecData::from_slice_uper(octets))
    };
}

macro_rules! encode {
    (aper) => {
        encode!(new_aper, aper_encode)
    };
    (uper) => {
        encode!(new_uper, uper_encode)
    };
    ($new:ident, $encode:ident) => {
        |value| {
            let mut output = PerCodecData::$new();
            value.$encode(&mut output).map(|()| output.into_bytes())
        }
    };
}
