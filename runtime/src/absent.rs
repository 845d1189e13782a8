//! Stand-ins for the rules that this build leaves out.
//!
//! ENCODED BY can name any rules. Code generated for it builds whatever the features: the string
//! keeps its octets, and asking for its value names the feature to turn on.

use alloc::vec::Vec;

use crate::codec::{Codec, Coded, Context};
use crate::descriptor::Ty;
use crate::{Error, Result, Rules};

macro_rules! absent {
    ($feature:literal: $($name:ident)*) => {$(
        /// Rules whose feature is off.
        #[derive(Debug)]
        pub enum $name {}

        impl Codec for $name {
            const RULES: Rules = Rules::$name;

            fn decode<T: Coded>(_: &[u8], _: Ty, _: &mut Context) -> Result<(T, usize)> {
                Err(needs(Self::RULES, $feature))
            }

            fn encode<T: Coded>(_: &T, _: Ty, _: &mut Context, _: &mut Vec<u8>) -> Result<()> {
                Err(needs(Self::RULES, $feature))
            }
        }
    )*};
}

#[cfg(not(feature = "xer"))]
absent!("xer": Xer Cxer Exer);
#[cfg(not(feature = "fi"))]
absent!("fi": Fi);
#[cfg(not(feature = "per"))]
absent!("per": Uper Aper);
#[cfg(not(feature = "oer"))]
absent!("oer": Oer Coer);
#[cfg(not(feature = "jer"))]
absent!("jer": Jer);

fn needs(rules: Rules, feature: &str) -> Error {
    Error::inexpressible(format_args!("{rules} needs the feature `{feature}` of asn1c-rs-runtime"))
}
