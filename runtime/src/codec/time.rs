//! What PER and OER share in sending a time as a series of integers.
//!
//! Integers keep a value but not its spelling. A decoder gives a full stop as the decimal sign, a
//! difference from UTC with its minutes (`+01:00`, as XML Schema needs; canonical rules give `+01`)
//! at both ends of an interval, no zero unit in a duration but the last, and no leading zeros that
//! the type does not ask for.

use alloc::format;
use alloc::string::{String, ToString};

use crate::descriptor::{Constraints, Kind, TimeForm, TimeRows, Ty, Type};
use crate::value::TextKind;
use crate::value::iso8601::{Date, Duration, Time, Zone};
use crate::{Error, ErrorKind, Integer, Result};

/// A few octets can announce any number of digits, so there has to be a limit.
const MAX_FRACTION_DIGITS: usize = 1000;

/// An INTEGER with these constraints, whose name says in errors what it stands for.
pub(crate) const fn number(name: &'static str, constraints: &'static Constraints) -> Type {
    Type::new(Kind::Integer).named(name).constrained(constraints)
}

pub(crate) const YEAR: Ty = &number("year", &Constraints::NONE);
pub(crate) const MONTH: Ty = &number("month", &Constraints::range(1, 12));
pub(crate) const DAY: Ty = &number("day", &Constraints::range(1, 31));
const HOUR: Ty = &number("hour", &Constraints::range(0, 24));
const MINUTE: Ty = &number("minute", &Constraints::range(0, 59));
const SECOND: Ty = &number("second", &Constraints::range(0, 60));

/// The encodings of `ty`. The useful time types have their settings by definition (X.680 38.4).
pub(crate) fn form(ty: Ty, kind: TextKind) -> TimeForm {
    let (date, time) = (TimeRows::date_row(3, false), TimeRows::time_row(2, false, 0));
    let (main, date, time) = match kind {
        TextKind::Date => (date, date, 0),
        TextKind::TimeOfDay => (time, 0, time),
        TextKind::DateTime => (TimeRows::DATE_TIME, date, time),
        TextKind::Duration => (TimeRows::DURATION, 0, 0),
        _ => return *ty.constraints.time,
    };
    let rows = Some(TimeRows { main, date, time, digits: 0 });
    TimeForm { per: rows, oer: rows, ..TimeForm::ANY }
}

impl TimeRows {
    /// The `form` of [`Self::date_row`].
    pub(crate) fn date_form(self) -> u8 {
        self.date.saturating_sub(1) / 2
    }

    /// The `zone` of [`Self::time_row`].
    pub(crate) fn zone(self) -> u8 {
        self.time % 3
    }

    /// The `units` of [`Self::time_row`].
    fn units(self) -> u8 {
        self.time.saturating_sub(15) / 3 % 3
    }
}

impl Date {
    /// The `form` of [`TimeRows::date_row`].
    pub(crate) fn form_index(&self) -> u8 {
        match self {
            Self::Century(_) => 0,
            Self::Year(_) => 1,
            Self::YearMonth(..) => 2,
            Self::YearMonthDay(..) => 3,
            Self::YearDay(..) => 4,
            Self::YearWeek(..) => 5,
            Self::YearWeekDay(..) => 6,
        }
    }
}

impl Time {
    /// The row of X.691 table 2.
    pub(crate) fn row(&self) -> u8 {
        let zone = match self.zone {
            Zone::Local => 0,
            Zone::Utc => 1,
            Zone::Offset(_) => 2,
        };
        let units = u8::from(self.minute.is_some()) + u8::from(self.second.is_some());
        TimeRows::time_row(units, !self.fraction.is_empty(), zone)
    }
}

/// Reads integers with any rules, so that the code for times is compiled once.
pub(crate) struct Source<'a>(pub(crate) &'a mut dyn FnMut(Ty) -> Result<Integer>);

impl Source<'_> {
    pub(crate) fn get<N: for<'n> TryFrom<&'n Integer>>(&mut self, ty: Ty) -> Result<N> {
        let value = (self.0)(ty)?;
        let narrow =
            N::try_from(&value).ok().filter(|_| ty.constraints.permitted.contains_integer(&value));
        narrow.ok_or_else(|| out_of_range(ty))
    }

    /// Reads the `digits` digits of a fraction.
    pub(crate) fn fraction(&mut self, ty: Ty, digits: usize) -> Result<String> {
        check_digits(digits)?;
        let value = (self.0)(ty)?;
        let is_plausible = digits > 0 && !value.is_negative() && value.bit_length() <= 4 * digits;
        let text = is_plausible.then(|| format!("{:0>digits$}", value.to_string()));
        text.filter(|text| text.len() == digits).ok_or_else(|| {
            Error::malformed(format_args!("the fraction is not a number of {digits} digits"))
        })
    }

    /// Reads a time of day, up to its difference from UTC.
    pub(crate) fn clock(&mut self, rows: TimeRows, fraction: Ty) -> Result<Time> {
        Ok(Time {
            hour: self.get(HOUR)?,
            minute: (rows.units() >= 1).then(|| self.get(MINUTE)).transpose()?,
            second: (rows.units() >= 2).then(|| self.get(SECOND)).transpose()?,
            fraction: match rows.digits {
                0 => String::new(),
                digits => self.fraction(fraction, digits)?,
            },
            zone: if rows.zone() == 1 { Zone::Utc } else { Zone::Local },
        })
    }

    /// Reads the parts of a duration that `present` has a bit for, the first part's being highest.
    pub(crate) fn duration(&mut self, present: u8, types: &DurationTypes) -> Result<Duration> {
        let mut duration = Duration::default();
        for (index, (unit, ty)) in duration.units_mut().into_iter().zip(types.units).enumerate() {
            *unit = (present & (0x80 >> index) != 0).then(|| self.get(ty)).transpose()?;
        }
        if present & 1 != 0 {
            let digits = self.get(types.digits)?;
            duration.fraction = self.fraction(types.fraction, digits)?;
        }
        Ok(duration)
    }
}

/// Writes integers with any rules.
pub(crate) struct Target<'a>(pub(crate) &'a mut dyn FnMut(Ty, &Integer) -> Result<()>);

impl Target<'_> {
    pub(crate) fn put(&mut self, ty: Ty, value: impl Into<Integer>) -> Result<()> {
        let (value, range) = (value.into(), &ty.constraints.permitted);
        if !range.contains_integer(&value) {
            let message = format_args!("these rules need the {} in {range}, not {value}", ty.name);
            return Err(Error::inexpressible(message));
        }
        (self.0)(ty, &value)
    }

    fn fraction(&mut self, ty: Ty, digits: &str) -> Result<()> {
        check_digits(digits.len())?;
        self.put(ty, digits.parse::<Integer>()?)
    }

    /// Writes a time of day, up to its difference from UTC.
    pub(crate) fn clock(&mut self, time: &Time, fraction: Ty) -> Result<()> {
        for (ty, unit) in [(HOUR, Some(time.hour)), (MINUTE, time.minute), (SECOND, time.second)] {
            unit.map_or(Ok(()), |unit| self.put(ty, unit))?;
        }
        if time.fraction.is_empty() { Ok(()) } else { self.fraction(fraction, &time.fraction) }
    }

    /// Writes the parts that a duration has.
    pub(crate) fn duration(&mut self, duration: &Duration, types: &DurationTypes) -> Result<()> {
        for (unit, ty) in duration.units().into_iter().zip(types.units) {
            unit.map_or(Ok(()), |unit| self.put(ty, unit))?;
        }
        if duration.fraction.is_empty() {
            return Ok(());
        }
        self.put(types.digits, duration.fraction.len() as u64)?;
        self.fraction(types.fraction, &duration.fraction)
    }
}

/// The components of `DURATION-INTERVAL-ENCODING`.
pub(crate) struct DurationTypes {
    pub(crate) units: [Ty; 7],
    pub(crate) digits: Ty,
    pub(crate) fraction: Ty,
}

/// A bit for each part that `duration` has, the first part's being highest.
pub(crate) fn presence(duration: &Duration) -> u8 {
    let parts = duration.units().map(|unit| unit.is_some());
    let parts = parts.into_iter().chain([!duration.fraction.is_empty()]);
    parts.fold(0, |bits, is_present| bits << 1 | u8::from(is_present))
}

/// A difference from UTC, with its minutes.
pub(crate) fn difference(is_negative: bool, minutes: u16) -> String {
    format!("{}{:02}:{:02}", if is_negative { '-' } else { '+' }, minutes / 60, minutes % 60)
}

/// Constraints see only the start of an interval, so its end may not fit the encoding. Nor may a
/// value whose violation of them is accepted.
#[cold]
pub(crate) fn other_settings() -> Error {
    Error::inexpressible("a part of the time lacks the property settings that its encoding needs")
}

#[cold]
fn out_of_range(ty: Ty) -> Error {
    Error::malformed(format_args!("the {} of the time is out of range", ty.name))
}

fn check_digits(digits: usize) -> Result<()> {
    if digits > MAX_FRACTION_DIGITS {
        let message = format_args!("a fraction has more than {MAX_FRACTION_DIGITS} digits");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(())
}
