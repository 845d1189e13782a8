//! From [`TimeValue`] to value notation, with full stops as decimal signs and without the minutes
//! of a difference from UTC that is whole hours (X.690 11.9).

use core::fmt::{Display, Formatter, Result, Write};

use super::{Date, Duration, Interval, Point, Recurrence, Time, TimeValue, Zone};

impl Display for TimeValue {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Point(point) => point.fmt(f),
            Self::Interval(interval) => interval.fmt(f),
            Self::Recurring(recurrence, interval) => write!(f, "{recurrence}/{interval}"),
        }
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Date(date) => date.fmt(f),
            Self::Time(time) => time.fmt(f),
            Self::DateTime(date, time) => write!(f, "{date}T{time}"),
        }
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match (*self, self.year()) {
            (Self::Century(century @ 0..=99), _) => write!(f, "{century:02}"),
            (Self::Century(century), _) => write!(f, "{century:+03}"),
            (_, year @ 0..=9999) => write!(f, "{year:04}"),
            (_, year) => write!(f, "{year:+05}"),
        }?;
        match self {
            Self::Century(_) => f.write_char('C'),
            Self::Year(_) => Ok(()),
            Self::YearMonth(_, month) => write!(f, "-{month:02}"),
            Self::YearMonthDay(_, month, day) => write!(f, "-{month:02}-{day:02}"),
            Self::YearDay(_, day) => write!(f, "-{day:03}"),
            Self::YearWeek(_, week) => write!(f, "-W{week:02}"),
            Self::YearWeekDay(_, week, day) => write!(f, "-W{week:02}-{day}"),
        }
    }
}

impl Display for Time {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{:02}", self.hour)?;
        self.minute.iter().chain(&self.second).try_for_each(|unit| write!(f, ":{unit:02}"))?;
        write_fraction(f, &self.fraction)?;
        self.zone.fmt(f)
    }
}

impl Display for Zone {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match *self {
            Self::Local => Ok(()),
            Self::Utc => f.write_char('Z'),
            Self::Offset(offset) => {
                let sign = if offset < 0 { '-' } else { '+' };
                match (offset.unsigned_abs() / 60, offset.unsigned_abs() % 60) {
                    (hours, 0) => write!(f, "{sign}{hours:02}"),
                    (hours, minutes) => write!(f, "{sign}{hours:02}:{minutes:02}"),
                }
            }
        }
    }
}

impl Display for Interval {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::StartEnd(start, end) => write!(f, "{start}/{end}"),
            Self::Duration(duration) => duration.fmt(f),
            Self::StartDuration(start, duration) => write!(f, "{start}/{duration}"),
            Self::DurationEnd(duration, end) => write!(f, "{duration}/{end}"),
        }
    }
}

impl Display for Duration {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let units = self.units();
        let last = units.iter().rposition(Option::is_some).unwrap_or(0);
        f.write_char('P')?;
        for (index, (count, designator)) in (0..=last).zip(units.iter().zip(Self::DESIGNATORS)) {
            if index == Self::FIRST_TIME_UNIT {
                f.write_char('T')?;
            }
            if let Some(count) = count {
                write!(f, "{count}")?;
                write_fraction(f, if index == last { &self.fraction } else { "" })?;
                f.write_char(designator.into())?;
            }
        }
        Ok(())
    }
}

impl Display for Recurrence {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_char('R')?;
        let Self::Limited { count, digits } = *self else { return Ok(()) };
        // A formatting width panics above `u16::MAX`, so the zeros are written one by one.
        ((count.max(1).ilog10() as usize + 1)..digits).try_for_each(|_| f.write_char('0'))?;
        write!(f, "{count}")
    }
}

fn write_fraction(f: &mut Formatter<'_>, digits: &str) -> Result {
    if digits.is_empty() { Ok(()) } else { write!(f, ".{digits}") }
}
