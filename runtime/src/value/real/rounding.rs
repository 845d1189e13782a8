//! Decimal numerals that stand for numbers in base 2.

use super::{Form, Real};
use crate::descriptor::RealForm;

impl Real {
    /// The value that this numeral stands for in a type of `form`, unless it is too large for that.
    ///
    /// People and other software write the shortest digits that round to a number, not its exact
    /// ones. Data, written values and bounds all come this way, so that they agree.
    #[doc(hidden)]
    pub fn in_form(&self, form: RealForm) -> Option<Self> {
        let fits_53_bits = |exact: &Self| {
            matches!(&exact.0, Form::Binary { mantissa, .. }
                if mantissa.magnitude().bit_length() <= f64::MANTISSA_DIGITS.into())
        };
        let Form::Decimal { .. } = self.0 else { return Some(self.clone()) };
        let nearest = match form {
            RealForm::Any | RealForm::Decimal => return Some(self.clone()),
            RealForm::Binary if let Some(exact) = self.to_printable_base_2() => return Some(exact),
            RealForm::Binary53
                if let Some(exact) = self.to_printable_base_2().filter(fits_53_bits) =>
            {
                return Some(exact);
            }
            RealForm::Binary32 => self.to_f32().into(),
            RealForm::Binary | RealForm::Binary53 | RealForm::Binary64 => self.to_f64(),
        };
        nearest.is_finite().then(|| nearest.into())
    }

    /// For a number in base 2, the shortest numeral of the nearest IEEE 754 number, if `read` takes
    /// that back to this value.
    #[cfg(any(feature = "jer", feature = "xer"))]
    pub(crate) fn shortest_numeral(
        &self,
        form: RealForm,
        read: impl FnOnce(&Self) -> Option<Self>,
    ) -> Option<Self> {
        let text = match (&self.0, form) {
            (Form::Binary { .. }, RealForm::Binary32) => alloc::format!("{:e}", self.to_f32()),
            (Form::Binary { .. }, _) => alloc::format!("{:e}", self.to_f64()),
            _ => return None,
        };
        text.parse().ok().filter(|numeral| read(numeral).as_ref() == Some(self))
    }
}
