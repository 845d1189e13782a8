// Our part of `traffic_side.rs`.

include!("schema.rs");

macro_rules! decode {
    ($rules:ident, $ty:ty) => {
        asn1c_rs_runtime::$rules::from_slice::<$ty>
    };
}

macro_rules! encode {
    ($rules:ident) => {
        asn1c_rs_runtime::$rules::to_vec
    };
}
