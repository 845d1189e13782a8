//! Which REAL a JSON number stands for (X.697 23). The encoder asks too, so that all reads back.

use crate::Real;
use crate::check::admits_real;
use crate::descriptor::{RealForm, Ty};

/// The value of `ty` that the bare number `numeral` stands for, unless it is too large.
pub(super) fn bare_value(numeral: &Real, ty: Ty) -> Option<Real> {
    if ty.constraints.real != RealForm::Any {
        return numeral.in_form(ty.constraints.real);
    }
    // A bare number is of base 2. It stays in base 10 where rounding would lose digits, or would
    // take it across a bound.
    let rounded = || {
        let nearest = Real::from(numeral.to_f64());
        nearest
            .shortest_numeral(RealForm::Binary64, |it| (it == numeral).then(|| nearest.clone()))?;
        (admits_real(ty, &nearest) == admits_real(ty, numeral)).then_some(nearest)
    };
    Some(numeral.to_printable_base_2().or_else(rounded).unwrap_or_else(|| numeral.clone()))
}
