//! Decoding and encoding with rules that are chosen at run time.

use alloc::vec::Vec;

use crate::__with_codec as with_codec;
use crate::codec::{Context, decode_whole, decode_with_faults, encode_whole};
use crate::{Any, Asn1Type, Error, Faults, Options, Result, Rules};

/// Evaluates `$body`, a `Result`, with `$codec` as the type for `$rules`.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_codec {
    ($rules:expr, $codec:ident => $body:expr) => {
        $crate::__with_codec!($rules, $codec => $body; Ber Cer Der Xer Cxer Exer Fi Uper Aper Oer Coer Jer)
    };
    ($rules:expr, $codec:ident => $body:expr; $($name:ident)*) => {
        match $rules {
            $($crate::Rules::$name => {
                type $codec = $crate::__private::$name;
                $body
            })*
            #[allow(unreachable_patterns, reason = "other crates cannot know that it is")]
            other => Err($crate::Error::new($crate::ErrorKind::Inexpressible, other)),
        }
    };
}

/// These compile every codec whose feature is on for `T`. Where the rules are fixed, their module
/// builds faster.
///
/// ```
/// let rules: asn1c_rs_runtime::Rules = "der".parse()?;
/// assert!(rules.decode::<bool>(&rules.encode(&true)?)?);
/// # Ok::<(), asn1c_rs_runtime::Error>(())
/// ```
impl Rules {
    /// `from_slice` of the module for these rules.
    ///
    /// # Errors
    /// As for [`der::from_slice`](crate::der::from_slice); also if their feature is off.
    pub fn decode<T: Asn1Type>(self, input: &[u8]) -> Result<T> {
        self.decode_with(input, &Options::new())
    }

    /// As [`Self::decode`], with `options`.
    ///
    /// # Errors
    /// As for [`Self::decode`].
    pub fn decode_with<T: Asn1Type>(self, input: &[u8], options: &Options) -> Result<T> {
        let context = &mut Context::new(options);
        with_codec!(self, C => decode_whole::<C, T>(input, &T::TYPE, context))
    }

    /// `from_slice_with_faults` of the module for these rules.
    ///
    /// # Errors
    /// As for [`Self::decode`].
    pub fn decode_with_faults<T: Asn1Type>(
        self,
        input: &[u8],
        options: &Options,
    ) -> Result<(T, Faults)> {
        decode_with_faults(
            options,
            &mut |context| with_codec!(self, C => decode_whole::<C, T>(input, &T::TYPE, context)),
        )
    }

    /// `to_vec` of the module for these rules.
    ///
    /// # Errors
    /// As for [`der::to_vec`](crate::der::to_vec); also if their feature is off.
    pub fn encode<T: Asn1Type>(self, value: &T) -> Result<Vec<u8>> {
        self.encode_with(value, &Options::new())
    }

    /// As [`Self::encode`], with `options`.
    ///
    /// # Errors
    /// As for [`Self::encode`].
    pub fn encode_with<T: Asn1Type>(self, value: &T, options: &Options) -> Result<Vec<u8>> {
        let context = &mut Context::new(options);
        with_codec!(self, C => encode_whole::<C, T>(value, &T::TYPE, context))
    }
}

impl Any {
    /// Decodes the value as a `T`, with the rules that it was read with, as [`Rules::decode`] does.
    /// That compiles every enabled codec; [`der::from_any`](crate::der::from_any) and its like
    /// compile one.
    ///
    /// ```
    /// use asn1c_rs_runtime::{Any, PrintableString, der};
    ///
    /// let any: Any = der::from_slice(b"\x13\x02SE")?;
    /// assert_eq!(any.decode_as::<PrintableString>()?, "SE");
    /// assert!(any.decode_as::<bool>().is_err());
    /// assert_eq!(der::from_any::<PrintableString>(&any)?, "SE");
    /// # Ok::<(), asn1c_rs_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not an encoding of a `T`, or if its [rules](Self::rules) are not known.
    pub fn decode_as<T: Asn1Type>(&self) -> Result<T> {
        self.decode_as_with(&Options::new())
    }

    /// As [`Self::decode_as`], with `options`.
    ///
    /// # Errors
    /// As for [`Self::decode_as`].
    pub fn decode_as_with<T: Asn1Type>(&self, options: &Options) -> Result<T> {
        match self.rules() {
            // What is kept of Fast Infoset is XML text.
            Some(Rules::Fi) => Rules::Exer.decode_with(self.as_bytes(), options),
            Some(rules) => rules.decode_with(self.as_bytes(), options),
            None => Err(Error::malformed("the value is octets whose encoding rules are not known")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ErrorKind, OctetString, ber, der};

    #[test]
    fn one_codec_reads_a_raw_value_of_its_family() {
        let loose = Any::new(Rules::Ber, [1, 1, 1]);
        assert_eq!(ber::from_any(&loose), Ok(true));
        assert_eq!(der::from_any::<bool>(&loose).unwrap_err().kind(), ErrorKind::NotCanonical);

        let foreign = Any::new(Rules::Uper, [1, 1, 0xFF]);
        assert_eq!(der::from_any::<bool>(&foreign).unwrap_err().kind(), ErrorKind::Inexpressible);

        // Hexadecimal does not say what rules made it, so the caller does.
        let padded = Any::unspecified(OctetString::from([2, 2, 0, 7]));
        assert!(der::from_any::<u8>(&padded).is_err());
        assert_eq!(der::from_any_with(&padded, &Options::lenient()), Ok(7_u8));
    }

    #[cfg(feature = "fi")]
    #[test]
    fn a_raw_value_of_fast_infoset_is_read_as_xml() {
        assert_eq!(crate::fi::from_any(&Any::new(Rules::Fi, *b"<INTEGER>7</INTEGER>")), Ok(7_u8));
    }
}
