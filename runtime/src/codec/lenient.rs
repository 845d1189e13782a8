//! The faults of real data that [`Options`](crate::Options) can let pass. Each is looked at only
//! once the strict check has failed, and the strict error names its option.

use super::Context;
use crate::value::{Text, TextKind};
use crate::{Error, InvalidValue, Result};

impl Context {
    /// The first `length` octets of `input` as a value of `kind`; see [`Text::checked_prefix`].
    #[inline(always)]
    pub(crate) fn text(&self, kind: TextKind, input: &[u8], length: usize) -> Result<Text> {
        Text::checked_prefix_or(kind, input, length, |utf8, invalid| {
            self.foreign_text(kind, utf8, invalid)
        })
    }

    #[cold]
    fn foreign_text(&self, kind: TextKind, utf8: &[u8], invalid: InvalidValue) -> Result<()> {
        use TextKind::{Ia5, Numeric, Printable, Visible};
        match kind {
            Numeric | Printable | Ia5 | Visible if str::from_utf8(utf8).is_ok() => {
                let error = || Error::from(invalid).accepted_by("accept_foreign_characters");
                self.options.accept_foreign_characters.then_some(()).ok_or_else(error)
            }
            _ => Err(invalid.into()),
        }
    }

    /// The contents of an integer that is not in the fewest octets, less its padding.
    #[cold]
    pub(crate) fn padded_integer<'a>(&self, mut contents: &'a [u8]) -> Result<&'a [u8]> {
        if !self.options.accept_padded_integers {
            let error = Error::malformed("an integer is not in the fewest octets (X.690 8.3.2)");
            return Err(error.accepted_by("accept_padded_integers"));
        }
        while let [0x00, 0x00..=0x7F, ..] | [0xFF, 0x80..=0xFF, ..] = contents {
            contents = &contents[1..];
        }
        Ok(contents)
    }

    /// Fails with `violation` of a subtype constraint, unless those are accepted.
    #[cold]
    pub(crate) fn violated(&self, violation: Error) -> Result<()> {
        match violation.kind() {
            crate::ErrorKind::Constraint if self.options.accept_constraint_violations => Ok(()),
            crate::ErrorKind::Constraint => {
                Err(violation.accepted_by("accept_constraint_violations"))
            }
            _ => Err(violation),
        }
    }
}

impl Text {
    /// `text` as a value of `kind`, if a decoder with [`Options::lenient`](crate::Options::lenient)
    /// would take it.
    pub fn lenient(kind: TextKind, text: &str) -> Option<Self> {
        Context::new(&crate::Options::lenient()).text(kind, text.as_bytes(), text.len()).ok()
    }
}
