//! The further functions of the rules whose encodings are text.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Codec, Coded, Context, decode_whole};
use crate::descriptor::Ty;
use crate::{Error, Result, Rules};

/// Reads a value that fills `text`, whatever character encoding that claims to be in.
pub(crate) fn decode_str<C: Codec, T: Coded>(
    text: &str,
    ty: Ty,
    context: &mut Context,
) -> Result<T> {
    const MARK: &str = "\u{FEFF}";
    // A declaration names an encoding, and an early zero suggests UTF-16 (XML 1.0 annex F).
    let may_mislead = text.starts_with("<?xml") || text.bytes().take(2).any(|octet| octet == 0);
    if !may_mislead || !matches!(C::RULES, Rules::Xer | Rules::Exer) {
        return decode_whole::<C, T>(text.as_bytes(), ty, context);
    }
    // A byte-order mark overrules both (RFC 7303 3.2).
    decode_whole::<C, T>([MARK, text].concat().as_bytes(), ty, context)
        .map_err(|error| error.moved(|at| at.saturating_sub(MARK.len())).in_text(text.as_bytes()))
}

pub(crate) fn into_string(encoding: Vec<u8>) -> Result<String> {
    String::from_utf8(encoding).map_err(|_| Error::inexpressible("the encoding is not UTF-8"))
}

/// Defines what the module of text rules has beside the functions of all rules.
macro_rules! text_functions {
    ($codec:ty) => {
        /// As [`from_slice`], for text. An encoding that an XML declaration names has no effect.
        ///
        /// # Errors
        /// As for [`from_slice`].
        pub fn from_str<T: $crate::Asn1Type>(text: &str) -> $crate::Result<T> {
            from_str_with(text, &$crate::Options::new())
        }

        /// As [`from_str`], with `options`.
        ///
        /// # Errors
        /// As for [`from_slice`].
        pub fn from_str_with<T: $crate::Asn1Type>(
            text: &str,
            options: &$crate::Options,
        ) -> $crate::Result<T> {
            let mut context = $crate::codec::Context::new(options);
            $crate::codec::decode_str::<$codec, T>(text, &T::TYPE, &mut context)
        }

        /// As [`to_vec`], but gives text.
        ///
        /// # Errors
        /// As for [`to_vec`].
        pub fn to_string<T: $crate::Asn1Type>(value: &T) -> $crate::Result<alloc::string::String> {
            to_string_with(value, &$crate::Options::new())
        }

        /// As [`to_string`], with `options`.
        ///
        /// # Errors
        /// As for [`to_vec`].
        pub fn to_string_with<T: $crate::Asn1Type>(
            value: &T,
            options: &$crate::Options,
        ) -> $crate::Result<alloc::string::String> {
            to_vec_with(value, options).and_then($crate::codec::into_string)
        }
    };
}

pub(crate) use text_functions;

#[cfg(all(test, feature = "jer", feature = "xer"))]
mod tests {
    use alloc::format;

    use crate::{Utf8String, cxer, exer, jer, xer};

    #[test]
    fn text_comes_back_whatever_it_declares() {
        let value: Utf8String = "é€".parse().unwrap();
        assert_eq!(jer::to_string(&value).unwrap(), "\"é€\"");
        assert_eq!(jer::from_str::<Utf8String>("\"é€\"").unwrap(), value);
        let xml = cxer::to_string(&value).unwrap();
        assert_eq!(cxer::from_str::<Utf8String>(&xml).unwrap(), value);
        for name in ["UTF-8", "ISO-8859-1", "UTF-16", "Shift_JIS"] {
            for mark in ["", "\u{FEFF}"] {
                let text = format!("{mark}<?xml version='1.0' encoding='{name}'?>{xml}");
                assert_eq!(xer::from_str::<Utf8String>(&text).unwrap(), value);
                assert_eq!(exer::from_str::<Utf8String>(&text).unwrap(), value);
            }
        }
    }

    #[test]
    fn an_error_is_placed_in_the_given_text() {
        let text = "<?xml version='1.0'?><BOOLEAN><maybe/></BOOLEAN>";
        let expected = xer::from_slice::<bool>(text.as_bytes()).unwrap_err();
        assert_eq!(format!("{}", xer::from_str::<bool>(text).unwrap_err()), format!("{expected}"));
    }
}
