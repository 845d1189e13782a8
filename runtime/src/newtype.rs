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
            #[inline]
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

            #[inline]
            fn try_from(text: &str) -> ::core::result::Result<Self, $crate::InvalidValue> {
                text.try_into().map(Self)
            }
        }
    };
}

/// Lets a newtype be parsed as its field is.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_from_str {
    ($name:ident) => {
        impl ::core::str::FromStr for $name {
            type Err = $crate::InvalidValue;

            #[inline]
            fn from_str(text: &::core::primitive::str) -> ::core::result::Result<Self, Self::Err> {
                text.parse().map(Self)
            }
        }
    };
}

/// Lets a newtype be borrowed as the `$target` that its field can be.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_as_ref {
    ($name:ident, $target:ty) => {
        impl ::core::convert::AsRef<$target> for $name {
            #[inline]
            fn as_ref(&self) -> &$target {
                &self.0
            }
        }
    };
}

/// Lets a newtype over a list of `$item` be collected and looped over.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_list {
    ($name:ident, $inner:ty, $item:ty) => {
        impl ::core::iter::FromIterator<$item> for $name {
            fn from_iter<__I: ::core::iter::IntoIterator<Item = $item>>(items: __I) -> Self {
                Self(::core::iter::FromIterator::from_iter(items))
            }
        }

        impl ::core::iter::IntoIterator for $name {
            type Item = $item;
            type IntoIter = <$inner as ::core::iter::IntoIterator>::IntoIter;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }

        impl<'a> ::core::iter::IntoIterator for &'a $name {
            type Item = &'a $item;
            type IntoIter = ::core::slice::Iter<'a, $item>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.0.iter()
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
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

/// Lets a newtype be unwrapped with `From`.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_into_inner {
    ($name:ident, $inner:ty) => {
        impl ::core::convert::From<$name> for $inner {
            #[inline]
            fn from(outer: $name) -> Self {
                outer.0
            }
        }
    };
}

/// Lets a newtype over a list or a string of `$item` be made from an array.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_from_array {
    ($name:ident, $item:ty) => {
        impl<const __N: usize> ::core::convert::From<[$item; __N]> for $name {
            #[inline]
            fn from(items: [$item; __N]) -> Self {
                Self(items.into())
            }
        }
    };
}
