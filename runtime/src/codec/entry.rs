//! Reading and writing a whole value: the functions that every set of rules offers.

use alloc::vec::Vec;

use super::hint::with_true_hint;
use super::predefined::in_either_form;
use super::{Coded, Context};
use crate::descriptor::Ty;
use crate::message::Plain;
use crate::{BitString, Error, ErrorKind, Options, Result, Rules};

/// A set of encoding rules.
pub trait Codec {
    /// Which rules these are.
    const RULES: Rules;

    /// Reads the complete encoding at the start of `input`, and gives its length too.
    fn decode<T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<(T, usize)>;

    /// Reads an encoding that fills `input`. A codec can spare a large value a move or two.
    #[inline]
    fn decode_all<T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<T> {
        match Self::decode(input, ty, context) {
            Ok((value, length)) if length == input.len() => Ok(value),
            Ok((value, length)) => match context.left_over(Self::RULES, input, length) {
                Ok(()) => Ok(value),
                Err(error) => Err(outermost(in_document(error, input, Self::RULES), ty)),
            },
            Err(error) => Err(outermost(error, ty)),
        }
    }

    /// Appends the complete encoding of `value` to `output`.
    fn encode<T: Coded>(
        value: &T,
        ty: Ty,
        context: &mut Context,
        output: &mut Vec<u8>,
    ) -> Result<()>;

    /// As [`decode`](Self::decode), for the contents of a BIT STRING. The length is in octets.
    fn decode_bits<T: Coded>(
        bits: &BitString,
        ty: Ty,
        context: &mut Context,
    ) -> Result<(T, usize)> {
        Self::decode(bits.as_bytes(), ty, context)
    }

    /// The complete encoding of `value` as the contents of a BIT STRING.
    fn encode_bits<T: Coded>(value: &T, ty: Ty, context: &mut Context) -> Result<BitString> {
        let mut octets = Vec::new();
        Self::encode(value, ty, context, &mut octets).map(|()| BitString::from_bytes(octets))
    }
}

/// Reads the value at the start of `input`, and gives what follows it.
#[inline]
pub fn decode_prefix<'a, C: Codec, T: Coded>(
    input: &'a [u8],
    ty: Ty,
    context: &mut Context,
) -> Result<(T, &'a [u8])> {
    context.allow_for(input.len());
    match C::decode(input, ty, context) {
        Ok((value, length)) => Ok((value, input.get(length..).unwrap_or_default())),
        Err(error) => Err(outermost(error, ty)),
    }
}

/// Reads a value that fills `input`.
#[inline]
pub fn decode_whole<C: Codec, T: Coded>(input: &[u8], ty: Ty, context: &mut Context) -> Result<T> {
    context.allow_for(input.len());
    in_either_form::<C, T>(context, |context| C::decode_all(input, ty, context))
}

/// Completes an error that has come up to the outermost value.
#[cold]
pub(crate) fn outermost(error: Error, ty: Ty) -> Error {
    error.at(0).in_field(ty.name)
}

/// Gives `error` its line and column, if `input` is text in UTF-8.
#[cold]
fn in_document(error: Error, input: &[u8], rules: Rules) -> Error {
    let is_utf8 = || str::from_utf8(input).is_ok_and(|text| !text.contains('\0'));
    if rules.is_textual() && rules != Rules::Fi && is_utf8() { error.in_text(input) } else { error }
}

#[cold]
pub(crate) fn trailing_data(input: &[u8], length: usize) -> Error {
    let whole = Plain(input.len());
    let message = format_args!("the value ends here, but the input has {whole} bytes");
    Error::of(ErrorKind::TrailingData, message).at(length)
}

/// Writes a value into a new buffer.
#[inline]
pub fn encode_whole<C: Codec, T: Coded>(
    value: &T,
    ty: Ty,
    context: &mut Context,
) -> Result<Vec<u8>> {
    // Most messages fit, which spares them the copies of a growing buffer.
    const INITIAL_CAPACITY: usize = 1024;
    let mut output = Vec::with_capacity(INITIAL_CAPACITY);
    append_whole::<C, T>(value, ty, context, &mut output)?;
    Ok(output)
}

/// Writes a value at the end of `output`, or leaves that as it was.
#[inline]
pub(crate) fn append_whole<C: Codec, T: Coded>(
    value: &T,
    ty: Ty,
    context: &mut Context,
    output: &mut Vec<u8>,
) -> Result<()> {
    let start = output.len();
    C::encode(value, ty, context, output).map_err(|error| {
        output.truncate(start);
        with_true_hint::<C, T>(error, value, ty, context).in_field(ty.name)
    })
}

/// An encoding from which some unknown extension additions may be missing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lossy {
    /// The encoding.
    pub bytes: Vec<u8>,
    /// A report of each addition that the rules could not express, and of each placeholder. Only
    /// the latter have an [`option`](Error::option).
    pub dropped: Vec<Error>,
}

/// Writes a value into a new buffer, without the additions that the rules cannot express.
pub fn encode_lossy<C: Codec, T: Coded>(value: &T, ty: Ty, options: &Options) -> Result<Lossy> {
    let mut context = Context::lossy(options);
    let bytes = encode_whole::<C, T>(value, ty, &mut context)?;
    Ok(Lossy { bytes, dropped: context.into_dropped() })
}

/// Defines the public functions of a rules module, so that all have the same shape.
macro_rules! rules_functions {
    ($codec:ty) => {
        $crate::codec::rules_functions!($codec, raw: $codec);
    };
    // `$raw` is the codec of what these rules leave encoded.
    ($codec:ty, raw: $raw:ty) => {
        /// Decodes a value that fills `input`.
        ///
        /// # Errors
        /// If `input` is not exactly one encoding of a `T` in these rules, or passes a limit.
        pub fn from_slice<T: $crate::Asn1Type>(input: &[u8]) -> $crate::Result<T> {
            from_slice_with(input, $crate::Options::DEFAULT)
        }

        /// As [`from_slice`], with `options`.
        ///
        /// # Errors
        /// As for [`from_slice`].
        #[inline]
        pub fn from_slice_with<T: $crate::Asn1Type>(
            input: &[u8],
            options: &$crate::Options,
        ) -> $crate::Result<T> {
            let mut context = $crate::codec::Context::new(options);
            $crate::codec::decode_whole::<$codec, T>(input, &T::TYPE, &mut context)
        }

        /// As [`from_slice_with`], and tells which faults `options` have let pass, and where.
        ///
        /// # Errors
        /// As for [`from_slice`].
        pub fn from_slice_with_faults<T: $crate::Asn1Type>(
            input: &[u8],
            options: &$crate::Options,
        ) -> $crate::Result<(T, $crate::Faults)> {
            $crate::codec::decode_with_faults(options, &mut |context| {
                $crate::codec::decode_whole::<$codec, T>(input, &T::TYPE, context)
            })
        }

        /// Decodes the value at the start of `input`, and gives the bytes after it.
        ///
        /// # Errors
        /// As for [`from_slice`]. The kind is [`Incomplete`](crate::ErrorKind::Incomplete) if more
        /// bytes might complete the value.
        pub fn from_prefix<T: $crate::Asn1Type>(input: &[u8]) -> $crate::Result<(T, &[u8])> {
            from_prefix_with(input, $crate::Options::DEFAULT)
        }

        /// As [`from_prefix`], with `options`.
        ///
        /// # Errors
        /// As for [`from_prefix`].
        #[inline]
        pub fn from_prefix_with<'a, T: $crate::Asn1Type>(
            input: &'a [u8],
            options: &$crate::Options,
        ) -> $crate::Result<(T, &'a [u8])> {
            let mut context = $crate::codec::Context::new(options);
            $crate::codec::decode_prefix::<$codec, T>(input, &T::TYPE, &mut context)
        }

        /// Decodes a value that was left encoded. Unlike [`Any::decode_as`](crate::Any::decode_as),
        /// this compiles only one codec.
        ///
        /// # Errors
        /// As for [`from_slice`]; also if `any` was read with rules that are not these or their
        /// relatives, as BER and CER are of DER.
        pub fn from_any<T: $crate::Asn1Type>(any: &$crate::Any) -> $crate::Result<T> {
            from_any_with(any, $crate::Options::DEFAULT)
        }

        /// As [`from_any`], with `options`.
        ///
        /// # Errors
        /// As for [`from_any`].
        #[inline]
        pub fn from_any_with<T: $crate::Asn1Type>(
            any: &$crate::Any,
            options: &$crate::Options,
        ) -> $crate::Result<T> {
            any.require_family_of(<$codec as $crate::codec::Codec>::RULES)?;
            let mut context = $crate::codec::Context::new(options);
            $crate::codec::decode_whole::<$raw, T>(any.as_bytes(), &T::TYPE, &mut context)
        }

        /// Decodes one value after another from `reader`, which needs no buffer of its own.
        #[cfg(feature = "std")]
        pub fn records<T: $crate::Asn1Type, R: std::io::Read>(reader: R) -> $crate::Records<R, T> {
            records_with(reader, $crate::Options::DEFAULT)
        }

        /// As [`records`], with `options`.
        #[cfg(feature = "std")]
        pub fn records_with<T: $crate::Asn1Type, R: std::io::Read>(
            reader: R,
            options: &$crate::Options,
        ) -> $crate::Records<R, T> {
            $crate::Records::new::<$codec>(reader, options)
        }

        /// Encodes `value`.
        ///
        /// # Errors
        /// If `value` breaks a constraint, or holds something that these rules cannot express.
        pub fn to_vec<T: $crate::Asn1Type>(value: &T) -> $crate::Result<alloc::vec::Vec<u8>> {
            to_vec_with(value, $crate::Options::DEFAULT)
        }

        /// As [`to_vec`], with `options`.
        ///
        /// # Errors
        /// As for [`to_vec`].
        #[inline]
        pub fn to_vec_with<T: $crate::Asn1Type>(
            value: &T,
            options: &$crate::Options,
        ) -> $crate::Result<alloc::vec::Vec<u8>> {
            let mut context = $crate::codec::Context::for_writing(options);
            $crate::codec::encode_whole::<$codec, T>(value, &T::TYPE, &mut context)
        }

        /// Encodes `value` at the end of `output`, which can so be used again.
        ///
        /// # Errors
        /// As for [`to_vec`]. `output` is then as it was.
        pub fn append_to<T: $crate::Asn1Type>(
            value: &T,
            output: &mut alloc::vec::Vec<u8>,
        ) -> $crate::Result<()> {
            append_to_with(value, output, $crate::Options::DEFAULT)
        }

        /// As [`append_to`], with `options`.
        ///
        /// # Errors
        /// As for [`append_to`].
        #[inline]
        pub fn append_to_with<T: $crate::Asn1Type>(
            value: &T,
            output: &mut alloc::vec::Vec<u8>,
            options: &$crate::Options,
        ) -> $crate::Result<()> {
            let mut context = $crate::codec::Context::for_writing(options);
            $crate::codec::append_whole::<$codec, T>(value, &T::TYPE, &mut context, output)
        }

        /// As [`to_vec`], but leaves out the unknown extension additions that these rules cannot
        /// express, and reports each.
        ///
        /// # Errors
        /// As for [`to_vec`]. An unknown alternative or enumeration item cannot be left out, but
        /// see [`write_placeholders`](crate::Options::write_placeholders).
        pub fn to_vec_lossy<T: $crate::Asn1Type>(value: &T) -> $crate::Result<$crate::Lossy> {
            to_vec_lossy_with(value, $crate::Options::DEFAULT)
        }

        /// As [`to_vec_lossy`], with `options`.
        ///
        /// # Errors
        /// As for [`to_vec_lossy`].
        pub fn to_vec_lossy_with<T: $crate::Asn1Type>(
            value: &T,
            options: &$crate::Options,
        ) -> $crate::Result<$crate::Lossy> {
            $crate::codec::encode_lossy::<$codec, T>(value, &T::TYPE, options)
        }
    };
}

pub(crate) use rules_functions;
