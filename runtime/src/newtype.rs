//! The conversions that every generated newtype has.

/// Lets `$name(pub $inner)` stand in for its field, and convert to and from it.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype {
    ($name:ident, $inner:ty) => {
        impl ::core::ops::Deref for $name {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::ops::DerefMut for $name {
            #[inline]
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }

        impl ::core::convert::From<$inner> for $name {
            #[inline]
            fn from(inner: $inner) -> Self {
                Self(inner)
            }
        }
    };
}

/// Lets a newtype be made from `$source` as its field can.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_from {
    ($name:ident, $source:ty) => {
        impl ::core::convert::From<$source> for $name {
            fn from(source: $source) -> Self {
                Self(source.into())
            }
        }
    };
}

/// Lets a newtype over text be made from the strings that its field takes.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_try_from_str {
    ($name:ident) => {
        impl ::core::convert::TryFrom<&str> for $name {
            type Error = $crate::InvalidValue;

            fn try_from(text: &str) -> ::core::result::Result<Self, $crate::InvalidValue> {
                text.try_into().map(Self)
            }
        }
    };
}

/// Lets a newtype be printed as its field is.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_display {
    ($name:ident) => {
        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}
