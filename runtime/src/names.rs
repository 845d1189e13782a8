//! Prints and parses values by the names that a module gives them, for generated code.

use core::fmt::{self, Display, Formatter};

use crate::descriptor::Type;
use crate::{Enumerated, Integer, InvalidValue, NamedBits};

/// The most that the number of a bit can be, as the compiler has it.
const MAX_BIT: usize = u16::MAX as usize;

/// Prints the identifier of an enumeration item.
pub fn display_item<T: Enumerated>(item: &T, f: &mut Formatter) -> fmt::Result {
    match item.place() {
        Ok(place) => f.pad(T::ITEMS.items[place].0),
        Err(unknown) => Display::fmt(unknown, f),
    }
}

/// The enumeration item with this identifier.
pub fn parse_item<T: Enumerated>(text: &str) -> Result<T, InvalidValue> {
    T::from_name(text).ok_or(InvalidValue::new("the enumeration has no item with this name"))
}

/// Prints the name that `ty` gives `number`, or else its digits.
pub fn display_number(ty: &Type, number: impl Into<Integer>, f: &mut Formatter) -> fmt::Result {
    let number = number.into();
    match ty.name_of(&number) {
        Some(name) => f.pad(name),
        None => Display::fmt(&number, f),
    }
}

/// Reads what [`display_number`] prints.
pub fn parse_number<N: TryFrom<Integer>>(ty: &Type, text: &str) -> Result<N, InvalidValue> {
    let number =
        number_of(ty, text).ok_or(InvalidValue::new("this is no number, and no name of one"))?;
    N::try_from(number).map_err(|_| InvalidValue::new("the number is out of range"))
}

fn number_of(ty: &Type, text: &str) -> Option<Integer> {
    let named = ty.names.iter().find(|named| named.0 == text);
    named.map(|named| named.1.into()).or_else(|| text.parse().ok())
}

/// Prints the bits that are set, as in `{sign, encrypt, 9}`.
pub fn display_bits(ty: &Type, bits: &NamedBits, f: &mut Formatter) -> fmt::Result {
    f.write_str("{")?;
    for (count, bit) in bits.ones().enumerate() {
        f.write_str(if count == 0 { "" } else { ", " })?;
        match ty.names.iter().find(|named| usize::try_from(named.1) == Ok(bit)) {
            Some((name, _)) => f.write_str(name)?,
            None => write!(f, "{bit}")?,
        }
    }
    f.write_str("}")
}

/// Reads what [`display_bits`] prints, with or without the braces.
pub fn parse_bits(ty: &Type, text: &str) -> Result<NamedBits, InvalidValue> {
    let text = text.trim();
    let list =
        text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text).trim();
    let bit = |word: &str| {
        let number = number_of(ty, word.trim()).and_then(|it| usize::try_from(&it).ok());
        number.filter(|&bit| bit <= MAX_BIT).ok_or(InvalidValue::new("the type has no such bit"))
    };
    list.split(',').filter(|_| !list.is_empty()).map(bit).collect()
}

/// `Display` and `FromStr`, by the functions of this module.
#[doc(hidden)]
#[macro_export]
macro_rules! __as_text {
    ($name:ident, |$value:ident, $f:ident| $display:expr, |$text:ident| $parse:expr) => {
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, $f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let $value = self;
                $display
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::InvalidValue;

            #[inline]
            fn from_str(
                $text: &::core::primitive::str,
            ) -> ::core::result::Result<Self, $crate::InvalidValue> {
                $parse
            }
        }
    };
}

/// Lets an enumeration be printed and parsed.
#[doc(hidden)]
#[macro_export]
macro_rules! __item_names {
    ($name:ident) => {
        $crate::__as_text!($name, |item, f| $crate::__private::display_item(item, f), |text| {
            $crate::__private::parse_item(text)
        });
    };
}

/// Lets `Debug` of a newtype show what its `Display` does.
#[doc(hidden)]
#[macro_export]
macro_rules! __debug_by_name {
    ($name:ident) => {
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::write!(f, "{}({})", ::core::stringify!($name), self)
            }
        }
    };
}

/// Lets a newtype over an INTEGER with named numbers be printed and parsed.
#[doc(hidden)]
#[macro_export]
macro_rules! __number_names {
    ($name:ident) => {
        $crate::__debug_by_name!($name);
        $crate::__as_text!(
            $name,
            |it, f| $crate::__private::display_number(
                &<$name as $crate::__private::Coded>::TYPE,
                $crate::__private::copy(&it.0),
                f
            ),
            |text| $crate::__private::parse_number(
                &<$name as $crate::__private::Coded>::TYPE,
                text
            )
            .map($name)
        );
    };
}

/// Lets a newtype over named bits be printed and parsed.
#[doc(hidden)]
#[macro_export]
macro_rules! __bit_names {
    ($name:ident) => {
        $crate::__debug_by_name!($name);
        $crate::__as_text!(
            $name,
            |it, f| $crate::__private::display_bits(
                &<$name as $crate::__private::Coded>::TYPE,
                &it.0,
                f
            ),
            |text| $crate::__private::parse_bits(&<$name as $crate::__private::Coded>::TYPE, text)
                .map($name)
        );
    };
}

/// Lets a CHOICE of strings be printed.
#[doc(hidden)]
#[macro_export]
macro_rules! __display_as_str {
    ($name:ident) => {
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }
    };
}
