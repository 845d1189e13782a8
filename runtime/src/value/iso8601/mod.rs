//! The values of TIME and its subtypes: the forms of ISO 8601 that X.680 38 allows.
//!
//! [`TimeValue`] parses from and prints as value notation. Printing checks nothing, so a value
//! that is built from numbers is valid only if its text parses.

mod display;
mod order;
mod parse;
mod settings;

use alloc::string::String;

pub use self::settings::{Property, Settings};

/// A value of the type TIME.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TimeValue {
    /// `2024-01-31T13:05Z`
    Point(Point),
    /// `2024-01-31/P1M`
    Interval(Interval),
    /// `R12/2024-01-31/P1M`
    Recurring(Recurrence, Interval),
}

/// A point in time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Point {
    /// `2024-01-31`
    Date(Date),
    /// `13:05`
    Time(Time),
    /// `2024-01-31T13:05`
    DateTime(Date, Time),
}

/// A date. Years are astronomical: year 0 precedes year 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Date {
    /// `20C`: the years whose digits start so.
    Century(i64),
    /// `2024`
    Year(i64),
    /// `2024-01`
    YearMonth(i64, u8),
    /// `2024-01-31`
    YearMonthDay(i64, u8, u8),
    /// `2024-031`
    YearDay(i64, u16),
    /// `2024-W05`
    YearWeek(i64, u8),
    /// `2024-W05-3`
    YearWeekDay(i64, u8, u8),
}

/// A time of day.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Time {
    /// From 0 to 24.
    pub hour: u8,
    /// From 0 to 59.
    pub minute: Option<u8>,
    /// From 0 to 60, and present only with a minute.
    pub second: Option<u8>,
    /// The digits of a fraction of the last unit. Their number is part of the value.
    pub fraction: String,
    /// How the time relates to UTC.
    pub zone: Zone,
}

/// How a time relates to UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Zone {
    /// Not stated.
    Local,
    /// `Z`
    Utc,
    /// `+05:30`, as minutes ahead of UTC.
    Offset(i16),
}

/// A time interval.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Interval {
    /// `2024-01/2024-03`. An end that states no difference from UTC has that of the start.
    StartEnd(Point, Point),
    /// `P2M`
    Duration(Duration),
    /// `2024-01/P2M`
    StartDuration(Point, Duration),
    /// `P2M/2024-03`
    DurationEnd(Duration, Point),
}

/// A duration. It has at least one unit, and weeks only alone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Duration {
    /// `nY`
    pub years: Option<u64>,
    /// `nM`
    pub months: Option<u64>,
    /// `nW`
    pub weeks: Option<u64>,
    /// `nD`
    pub days: Option<u64>,
    /// `TnH`
    pub hours: Option<u64>,
    /// `TnM`
    pub minutes: Option<u64>,
    /// `TnS`
    pub seconds: Option<u64>,
    /// The digits of a fraction of the last unit. Their number is part of the value.
    pub fraction: String,
}

/// How often an interval recurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Recurrence {
    /// `R`
    Unlimited,
    /// `R012`
    Limited {
        /// The number of recurrences.
        count: u64,
        /// The number of digits that it is written with.
        digits: usize,
    },
}

impl TimeValue {
    /// The value that prints as X.690 11.9 requires: without an end's difference from UTC that
    /// repeats the start's, and without zero units in a duration, but for the last.
    #[must_use]
    pub fn canonical(mut self) -> Self {
        let (Self::Interval(interval) | Self::Recurring(_, interval)) = &mut self else {
            return self;
        };
        match interval {
            Interval::StartEnd(start, Point::Time(end) | Point::DateTime(_, end)) => {
                let repeats = start.time().is_some_and(|start| start.zone == end.zone);
                if repeats && matches!(end.zone, Zone::Offset(_)) {
                    end.zone = Zone::Local;
                }
            }
            Interval::StartEnd(..) => {}
            Interval::Duration(duration)
            | Interval::StartDuration(_, duration)
            | Interval::DurationEnd(duration, _) => *duration = duration.canonical(),
        }
        self
    }
}

impl Point {
    /// The date, if there is one.
    pub fn date(&self) -> Option<&Date> {
        match self {
            Self::Date(date) | Self::DateTime(date, _) => Some(date),
            Self::Time(_) => None,
        }
    }

    /// The time of day, if there is one.
    pub fn time(&self) -> Option<&Time> {
        match self {
            Self::Time(time) | Self::DateTime(_, time) => Some(time),
            Self::Date(_) => None,
        }
    }
}

impl Date {
    /// The year, or for a century the one of its years that is nearest to year 0.
    pub fn year(&self) -> i64 {
        match *self {
            Self::Century(century) => century.saturating_mul(100),
            Self::Year(year)
            | Self::YearMonth(year, _)
            | Self::YearMonthDay(year, ..)
            | Self::YearDay(year, _)
            | Self::YearWeek(year, _)
            | Self::YearWeekDay(year, ..) => year,
        }
    }
}

impl Duration {
    /// The letter that follows each of [`Self::units`].
    const DESIGNATORS: [u8; 7] = *b"YMWDHMS";

    /// The index of the first unit that follows the `T`.
    const FIRST_TIME_UNIT: usize = 4;

    /// The units, from years to seconds.
    pub fn units(&self) -> [Option<u64>; 7] {
        [self.years, self.months, self.weeks, self.days, self.hours, self.minutes, self.seconds]
    }

    /// The units, from years to seconds.
    pub fn units_mut(&mut self) -> [&mut Option<u64>; 7] {
        let Self { years, months, weeks, days, hours, minutes, seconds, fraction: _ } = self;
        [years, months, weeks, days, hours, minutes, seconds]
    }

    /// The same without zero units, but for the last.
    pub(crate) fn canonical(&self) -> Self {
        let mut duration = self.clone();
        let present = duration.units_mut().into_iter().filter(|unit| unit.is_some());
        present.rev().skip(1).for_each(|unit| *unit = unit.filter(|&count| count != 0));
        duration
    }
}
