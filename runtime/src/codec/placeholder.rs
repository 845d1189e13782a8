//! What text rules write in place of a value that was kept in other rules.

use alloc::format;
use alloc::string::String;
use core::fmt::Write;

use crate::{Any, Rules, Unknown};
#[cfg(any(feature = "jer", feature = "xer"))]
use crate::{Error, Result, descriptor::Ty};

/// The name of a placeholder's element in XML and of its first member in JSON. No ASN.1 name starts
/// with a low line, and the decoders refuse this one.
#[cfg(any(feature = "jer", feature = "xer"))]
pub(crate) const PLACEHOLDER: &str = "_placeholder";

/// Something whose type this version of the schema does not give.
#[derive(Clone, Copy, Debug)]
pub enum Untyped<'a> {
    /// An alternative of a later version.
    Alternative(&'a Unknown),
    /// An enumeration item of a later version.
    Item(&'a Unknown),
    /// The value of an open type.
    Value(&'a Any),
}

impl Untyped<'_> {
    /// All that is known of it, in printable ASCII.
    pub fn describe(self) -> String {
        let (what, encoding, place) = match self {
            Self::Alternative(it) => ("unknown alternative", it.encoding(), Some(it.place())),
            Self::Item(it) => ("unknown item", it.encoding(), Some(it.place())),
            Self::Value(it) => ("value of unknown type", it, None),
        };
        let (rules, octets) = (encoding.rules(), encoding.as_bytes());
        let mut text = format!("{what}, read as {}", rules.map_or("octets", Rules::name));
        // Writing to a `String` cannot fail.
        if let (Some(Rules::Uper | Rules::Aper), Some(index)) = (rules, place) {
            let _ = write!(text, ", extension index {index}");
        }
        if rules.is_some_and(Rules::is_textual) {
            let _ = write!(text, ": {}", octets.escape_ascii());
        } else if !octets.is_empty() {
            text.push_str(": ");
            let _ = octets.iter().try_for_each(|octet| write!(text, "{octet:02X}"));
        }
        text
    }
}

#[cfg(any(feature = "jer", feature = "xer"))]
impl super::Context {
    /// Reports that a placeholder stands for a value of `ty`, or else fails with `refusal`.
    #[cold]
    pub(crate) fn allow_placeholder(&mut self, ty: Ty, refusal: Error) -> Result<()> {
        let is_allowed = self.options.write_placeholders;
        let Some(reports) = self.reports() else { return Err(refusal) };
        let refusal = refusal.accepted_by("write_placeholders");
        if !is_allowed {
            return Err(refusal);
        }
        reports.push(refusal.in_field(ty.name));
        Ok(())
    }
}

/// The error of a decoder that meets a placeholder.
#[cfg(any(feature = "jer", feature = "xer"))]
#[cold]
pub(crate) fn placeholder_in_input() -> Error {
    Error::malformed("this is a placeholder for a value that could not be converted")
}
