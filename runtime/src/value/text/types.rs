//! The public text types.

use alloc::string::String;
use core::borrow::Borrow;
use core::fmt;
use core::ops::Deref;
use core::str::FromStr;

use super::{Text, TextKind, TextType};
use crate::value::InvalidValue;

/// Defines types that take `any` string or only a `checked` one, with the traits in brackets.
macro_rules! text_types {
    ($conversion:ident $derives:tt $($(#[$doc:meta])* $name:ident: $kind:ident,)*) => {$(
        text_types!(@define $(#[$doc])* $name $kind $derives);
        text_types!(@$conversion $name);
    )*};

    (@define $(#[$doc:meta])* $name:ident $kind:ident [$($derive:ident),*]) => {
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq, Hash, $($derive),*)]
        pub struct $name(Text);

        impl $name {
            /// Refers to text that the compiler has checked.
            #[doc(hidden)]
            pub const fn from_static(text: &'static str) -> Self {
                Self(Text::from_static(text))
            }

            /// The text.
            #[inline]
            pub fn as_str(&self) -> &str {
                self.0.as_str()
            }

            /// Whether the text is a value of this type. It always is, unless an `accept_` field of
            /// [`Options`](crate::Options) has let a fault pass.
            pub fn is_well_formed(&self) -> bool {
                self.0.undecodable_octets().is_none() && Self::KIND.has(&self.0)
            }

            /// The octets that the text was read from, if some of them are no characters. See
            /// [`Options::accept_undecodable_strings`](crate::Options).
            pub fn undecodable_octets(&self) -> Option<&[u8]> {
                self.0.undecodable_octets()
            }
        }

        impl TextType for $name {
            const KIND: TextKind = TextKind::$kind;

            #[inline]
            fn from_text(text: Text) -> Self {
                Self(text)
            }

            #[inline]
            fn text(&self) -> &Text {
                &self.0
            }
        }

        impl Deref for $name {
            type Target = str;

            #[inline]
            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                self
            }
        }

        impl FromStr for $name {
            type Err = InvalidValue;

            #[inline]
            fn from_str(text: &str) -> Result<Self, InvalidValue> {
                Self::KIND.check_str(text).map(|()| Self(text.into()))
            }
        }

        impl From<$name> for String {
            #[inline]
            fn from(text: $name) -> Self {
                text.0.into()
            }
        }

        impl fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }

        impl fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&self.0, f)
            }
        }

        text_types!(@compare $name: str, &str, String);
    };

    (@compare $name:ident: $($other:ty),*) => {$(
        impl PartialEq<$other> for $name {
            #[inline]
            fn eq(&self, other: &$other) -> bool {
                self.0.as_bytes() == other.as_bytes()
            }
        }
    )*};

    (@any $name:ident) => {
        impl From<&str> for $name {
            #[inline]
            fn from(text: &str) -> Self {
                Self(text.into())
            }
        }

        impl From<String> for $name {
            #[inline]
            fn from(text: String) -> Self {
                Self(text.into())
            }
        }
    };

    (@checked $name:ident) => {
        impl TryFrom<&str> for $name {
            type Error = InvalidValue;

            #[inline]
            fn try_from(text: &str) -> Result<Self, InvalidValue> {
                text.parse()
            }
        }

        impl TryFrom<String> for $name {
            type Error = InvalidValue;

            #[inline]
            fn try_from(text: String) -> Result<Self, InvalidValue> {
                Self::KIND.check_str(&text).map(|()| Self(text.into()))
            }
        }
    };
}

/// Defines character string types, which may be empty and which order and hash as `str` does.
macro_rules! string_types {
    ($conversion:ident $($(#[$doc:meta])* $name:ident: $kind:ident,)*) => {$(
        text_types!($conversion [Default, PartialOrd, Ord] $(#[$doc])* $name: $kind,);

        impl Borrow<str> for $name {
            #[inline]
            fn borrow(&self) -> &str {
                self
            }
        }
    )*};
}

string_types! { any
    /// A UTF8String: any text.
    Utf8String: Utf8,
    /// A UniversalString: any text.
    UniversalString: Universal,
}

string_types! { checked
    /// A NumericString: digits and spaces.
    NumericString: Numeric,
    /// A PrintableString: ASCII letters, digits, spaces and `'()+,-./:=?`.
    PrintableString: Printable,
    /// An IA5String: ASCII.
    Ia5String: Ia5,
    /// A VisibleString or ISO646String: ASCII without control characters.
    VisibleString: Visible,
    /// A BMPString: characters up to U+FFFF.
    BmpString: Bmp,
    /// A TeletexString or T61String. Each octet is kept as the character from U+0000 to U+00FF
    /// that has its code, so nothing is lost; escape sequences are not interpreted.
    TeletexString: Teletex,
    /// A VideotexString, with one character for each octet as in [`TeletexString`].
    VideotexString: Videotex,
    /// A GraphicString, with one character for each octet as in [`TeletexString`].
    GraphicString: Graphic,
    /// A GeneralString, with one character for each octet as in [`TeletexString`].
    GeneralString: General,
    /// An ObjectDescriptor, with one character for each octet as in [`TeletexString`].
    ObjectDescriptor: ObjectDescriptor,
}

text_types! { checked [PartialOrd, Ord]
    /// A DATE from the year 1582 on, such as `2024-01-31`.
    Date: Date,
    /// A TIME-OF-DAY in local time, such as `13:05:00`.
    TimeOfDay: TimeOfDay,
    /// A DATE-TIME in local time, such as `2024-01-31T13:05:00`.
    DateTime: DateTime,
    /// An OID-IRI, such as `/ISO/Registration_Authority/19785.CBEFF`.
    OidIri: OidIri,
    /// A RELATIVE-OID-IRI, such as `Registration_Authority/19785.CBEFF`.
    RelativeOidIri: RelativeOidIri,
}

text_types! { checked []
    /// A UTCTime, such as `240131130500Z`. Years 50 to 99 are 1950 to 1999, as in RFC 5280.
    /// It keeps the text that it was given, and `==` compares that text.
    ///
    /// ```
    /// # use asn1c_rs_runtime::UtcTime;
    /// let time: UtcTime = "7001010100+0100".parse()?;
    /// assert_eq!((time.year(), time.unix_timestamp()), (1970, 0));
    /// # Ok::<(), asn1c_rs_runtime::InvalidValue>(())
    /// ```
    UtcTime: UtcTime,
    /// A GeneralizedTime, such as `20240131130500.25Z`. It keeps the text that it was given, and
    /// `==` compares that text.
    GeneralizedTime: GeneralizedTime,
    /// A TIME: a date, a time of day, both, an interval or a recurring interval, in the extended
    /// format of ISO 8601 (X.680 38). It keeps the text that it was given.
    Time: Time,
    /// A DURATION, such as `P1Y2M10DT2H30M`. It keeps the text that it was given.
    Duration: Duration,
}
