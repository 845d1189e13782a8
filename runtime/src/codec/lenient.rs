//! The faults of real data that [`Options`](crate::Options) can let pass. Each is looked at only
//! once the strict check has failed, and the strict error names its option.

use alloc::boxed::Box;

use super::{Context, trailing_data};
use crate::descriptor::Items;
use crate::options::Leniency;
use crate::value::{
    Checker, Faulty, Text, TextKind, Undecodable, checked_oid_prefix, unpadded_arcs,
};
use crate::{Error, ErrorKind, InvalidValue, OctetString, Result, Rules};

impl Context {
    /// Whether the faults of this kind are let pass here.
    #[inline]
    pub(crate) fn accepts(&self, leniency: Leniency) -> bool {
        self.options.accepts(leniency) && !self.is_strict
    }

    /// Fails with `fault`, unless the option for its kind is on.
    #[cold]
    pub(crate) fn tolerate(&mut self, leniency: Leniency, fault: Error) -> Result<()> {
        if !self.accepts(leniency) {
            // An option that the fault names already is the narrower way through.
            let option = fault.option().unwrap_or(leniency.option());
            return Err(fault.accepted_by(option));
        }
        self.has_let_pass = true;
        match &mut *self.faults {
            // What a preview or a check of constraints meets is met in the reading itself too.
            Some(log) if !self.previewing && !self.verifying => (log.note)(log, leniency, fault),
            _ => Ok(()),
        }
    }

    /// Fails with `violation` of a subtype constraint, unless those are accepted.
    #[cold]
    pub(crate) fn violated(&mut self, violation: Error) -> Result<()> {
        match violation.kind() {
            ErrorKind::Constraint => self.tolerate(Leniency::ConstraintViolations, violation),
            _ => Err(violation),
        }
    }

    /// The first `length` octets of `input` as a value of `kind`; see [`Text::checked_prefix`].
    #[inline(always)]
    pub(crate) fn text(&mut self, kind: TextKind, input: &[u8], length: usize) -> Result<Text> {
        self.checked_text(kind.checker(), input, length)
    }

    /// As [`Self::text`], for a caller in which the kind is no constant.
    #[inline(always)]
    pub(crate) fn checked_text(
        &mut self,
        checker: Checker,
        input: &[u8],
        length: usize,
    ) -> Result<Text> {
        Text::checked_prefix_or(checker, input, length, |octets, invalid| {
            self.invalid_text(checker.kind, octets, invalid)
        })
    }

    /// Judges `octets` that are no value of `kind`, and gives what to keep.
    #[cold]
    fn invalid_text(
        &mut self,
        kind: TextKind,
        octets: &[u8],
        invalid: InvalidValue,
    ) -> Result<Box<Faulty>> {
        use TextKind::{Ia5, Numeric, Printable, Utf8, Visible};
        let text = str::from_utf8(octets);
        let leniency = match kind {
            Numeric | Printable | Ia5 | Visible if text.is_ok() => Leniency::ForeignCharacters,
            Numeric | Printable | Ia5 | Visible | Utf8 => Leniency::UndecodableStrings,
            _ if kind.is_time() && crate::x690::text::keeps(kind, octets) => {
                Leniency::MalformedTimes
            }
            _ => return Err(invalid.into()),
        };
        self.tolerate(leniency, invalid.into())?;
        Ok(Box::new(match text {
            Ok(text) => Faulty::Text(text.into()),
            Err(_) => Faulty::Undecodable(Undecodable::in_utf8(octets)),
        }))
    }

    /// The first `length` octets of `input` as the contents of an object identifier.
    #[inline(always)]
    pub(crate) fn oid(&mut self, input: &[u8], length: usize) -> Result<OctetString> {
        checked_oid_prefix(input, length, |contents, invalid| {
            let unpadded = unpadded_arcs(contents).ok_or(invalid)?;
            self.tolerate(Leniency::PaddedArcs, invalid.into()).map(|()| unpadded)
        })
    }

    /// Fails with `fault`, about an item that an enumeration without a marker lacks, unless the
    /// value has room for it and it is accepted.
    #[cold]
    pub(crate) fn undeclared_item(&mut self, items: &Items, fault: Error) -> Result<()> {
        match items.holds_undeclared {
            true => self.tolerate(Leniency::UndeclaredItems, fault),
            false => Err(fault),
        }
    }

    /// Judges what follows a value that takes only `length` octets of `input`.
    #[cold]
    pub(crate) fn left_over(&mut self, rules: Rules, input: &[u8], length: usize) -> Result<()> {
        let fault = trailing_data(input, length);
        match rules {
            Rules::Uper | Rules::Aper => self.tolerate(Leniency::TrailingBits, fault),
            _ => Err(fault),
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
