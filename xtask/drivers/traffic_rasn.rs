// rasn's part of `traffic_side.rs`.

include!("schema.rs");

macro_rules! decode {
    ($rules:ident, $ty:ty) => {
        rasn::$rules::decode::<$ty>
    };
}

macro_rules! encode {
    ($rules:ident) => {
        rasn::$rules::encode
    };
}
