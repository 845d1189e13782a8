//! The components that hold an open type, with whatever stands between them and it.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::{Containing, Original, Result, SetOf};

/// The enum of an open type, or something around it.
pub trait Holder {
    /// That enum.
    type Table;

    /// One that holds `value` and no other.
    fn holding(value: Self::Table) -> Self;

    /// Visits each value. It fails for contents that have a fault.
    fn each<'a>(&'a self, visit: &mut dyn FnMut(&'a Self::Table) -> Result<()>) -> Result<()>;
}

macro_rules! holders {
    ($($wrapper:ident: |$inner:ident| $wrap:expr, |$outer:ident| $parts:expr;)*) => {$(
        impl<H: Holder> Holder for $wrapper<H> {
            type Table = H::Table;

            fn holding(value: H::Table) -> Self {
                let $inner = H::holding(value);
                $wrap
            }

            fn each<'a>(&'a self, visit: &mut dyn FnMut(&'a H::Table) -> Result<()>) -> Result<()> {
                let $outer = self;
                $parts.into_iter().try_for_each(|part: &H| part.each(visit))
            }
        }
    )*};
}

holders! {
    Option: |inner| Some(inner), |option| option;
    Box: |inner| Box::new(inner), |boxed| [&**boxed];
    Original: |inner| Original::new(inner), |original| [&**original];
    Containing: |inner| Containing::new(inner), |string| [string.value()?];
    Vec: |inner| Vec::from([inner]), |list| list;
    SetOf: |inner| SetOf::one(inner), |list| list;
}
