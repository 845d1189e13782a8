//! Values as ASN.1 value notation (X.680 17.7), for people to read and write.

mod literal;
mod print;
mod read;
#[cfg(test)]
mod tests;

pub(crate) use self::literal::{is_unsafe_to_show, real};
pub(crate) use self::print::Printer;
pub(crate) use self::read::{Reader, Reading};
