//! `Debug` and `Hash` of generated types, by way of what the codecs use anyway.
//!
//! A derive repeats every field for each trait, which was a sixth of the cost of checking a large
//! schema.

use core::fmt::{self, Debug, DebugStruct, Formatter};
use core::hash::{Hash, Hasher};
use core::str::Split;

use super::{Coded, Components, Enumerated, Visitor};
use crate::descriptor::Shape;
use crate::{Extensions, Result};

/// Prints a struct much as a derive would, but without `unknown` if that is empty. `names` are those of
/// the struct and of its fields in the order of their visit, with spaces between them.
pub fn debug_record(
    record: &impl Components,
    names: &str,
    unknown: &Extensions,
    f: &mut Formatter,
) -> fmt::Result {
    let mut names = names.split(' ');
    let mut fields = Fields { printer: f.debug_struct(names.next().unwrap_or_default()), names };
    record.visit(&mut fields).map_err(|_| fmt::Error)?;
    if !unknown.is_empty() {
        fields.printer.field("unknown_extensions", unknown);
    }
    fields.printer.finish()
}

struct Fields<'a, 'f> {
    printer: DebugStruct<'a, 'f>,
    names: Split<'a, char>,
}

impl Fields<'_, '_> {
    fn print(&mut self, value: &dyn Debug) -> Result<()> {
        self.printer.field(self.names.next().unwrap_or_default(), value);
        Ok(())
    }
}

impl Visitor for Fields<'_, '_> {
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        if shape.fields[index].is_mandatory() {
            self.print(value)
        } else {
            self.print(&Some(value))
        }
    }

    fn absent(&mut self, _: &'static Shape, _: usize) -> Result<()> {
        self.print(&None::<()>)
    }

    fn defaulted<T: Coded>(&mut self, _: &'static Shape, _: usize, value: &T, _: &T) -> Result<()> {
        self.print(value)
    }
}

/// Hashes each component that a struct has, and `unknown`.
pub fn hash_record(record: &impl Components, unknown: &Extensions, mut state: &mut dyn Hasher) {
    // This visitor has no way to fail.
    let _ = record.visit(&mut Hashing(state));
    unknown.hash(&mut state);
}

struct Hashing<'a>(&'a mut dyn Hasher);

impl Visitor for Hashing<'_> {
    fn present<T: Coded>(&mut self, _: &'static Shape, index: usize, value: &T) -> Result<()> {
        (index, value).hash(&mut self.0);
        Ok(())
    }
}

/// Prints an enumeration item as a derive would. `names` are those of [`Enumerated::ALL`].
pub fn debug_item<T: Enumerated>(item: &T, names: &str, f: &mut Formatter) -> fmt::Result {
    match item.place() {
        Ok(place) => f.write_str(names.split(' ').nth(place).unwrap_or_default()),
        Err(unknown) => f.debug_tuple("UnknownExtension").field(unknown).finish(),
    }
}

/// `Debug` and `Hash` for a struct. `$names` are as for [`debug_record`].
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ($name:ident, $names:literal) => {
        $crate::__record!($name, $names, |_record| $crate::__private::NO_EXTENSIONS);
    };
    ($name:ident, $names:literal, extensible) => {
        $crate::__record!($name, $names, |record| &record.unknown_extensions);
    };
    ($name:ident, $names:literal, |$record:ident| $unknown:expr) => {
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let $record = self;
                $crate::__private::debug_record(self, $names, $unknown, f)
            }
        }

        impl ::core::hash::Hash for $name {
            fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                let $record = self;
                $crate::__private::hash_record(self, $unknown, state)
            }
        }
    };
}

/// `Debug` and `TryFrom<i64>` for an enumeration. `$names` are as for [`debug_item`].
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident, $names:literal) => {
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_item(self, $names, f)
            }
        }

        impl ::core::convert::TryFrom<i64> for $name {
            type Error = $crate::InvalidValue;

            #[inline]
            fn try_from(number: i64) -> ::core::result::Result<Self, $crate::InvalidValue> {
                $crate::__private::item_numbered(number)
            }
        }
    };
}
