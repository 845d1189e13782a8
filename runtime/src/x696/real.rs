//! REAL (X.696 12).

use alloc::vec::Vec;

use super::{Reader, Variant, Writer};
use crate::descriptor::RealForm;
use crate::{Error, Real, Result};

/// Of the many patterns for NOT-A-NUMBER, the one that is written: quiet, with no sign or payload.
const NAN_32: u32 = 0x7FC0_0000;
const NAN_64: u64 = 0x7FF8_0000_0000_0000;

impl<V: Variant> Reader<'_, V> {
    pub(super) fn real_in(&mut self, form: RealForm) -> Result<Real> {
        let (value, is_usual_nan) = match form {
            RealForm::Binary32 => {
                let bits = u32::from_be_bytes(self.array()?);
                (Real::from(f32::from_bits(bits)), bits == NAN_32)
            }
            RealForm::Binary64 => {
                let bits = u64::from_be_bytes(self.array()?);
                (Real::from(f64::from_bits(bits)), bits == NAN_64)
            }
            _ => return crate::x690::read_real(self.counted()?, V::IS_CANONICAL),
        };
        if V::IS_CANONICAL && value == Real::NAN && !is_usual_nan {
            return Err(Error::not_canonical(
                "NOT-A-NUMBER must be quiet, with no sign or payload",
            ));
        }
        Ok(value)
    }
}

impl<V: Variant> Writer<'_, V> {
    pub(super) fn real_in(&mut self, form: RealForm, value: &Real) -> Result<()> {
        match form {
            RealForm::Binary32 => {
                let float = value.to_f64() as f32;
                require_exact(value, float.into())?;
                let bits = if float.is_nan() { NAN_32 } else { float.to_bits() };
                self.output.extend_from_slice(&bits.to_be_bytes());
            }
            RealForm::Binary64 => {
                let float = value.to_f64();
                require_exact(value, float)?;
                let bits = if float.is_nan() { NAN_64 } else { float.to_bits() };
                self.output.extend_from_slice(&bits.to_be_bytes());
            }
            _ => {
                let mut contents = Vec::new();
                value.write_contents(&mut contents);
                self.counted(&contents);
            }
        }
        Ok(())
    }
}

fn require_exact(value: &Real, float: f64) -> Result<()> {
    match value.to_base_2() {
        Some(binary) if binary == Real::from(float) => Ok(()),
        _ => Err(Error::inexpressible("the IEEE 754 format of this type cannot hold the number")),
    }
}
