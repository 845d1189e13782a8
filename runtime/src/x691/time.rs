//! TIME and the useful time types (X.691 32).
//!
//! A time is sent as the value of a type that table 2 selects. Those types come down to a series of
//! integers, since a presence bit or a CHOICE index is encoded as a constrained INTEGER is.
//! [`crate::codec::time`] says which spellings are lost. `-00:00` is kept, as the sign is sent apart.

use alloc::format;
use alloc::string::{String, ToString};

use crate::codec::time::{
    DAY, DurationTypes, MONTH, Source, Target, YEAR, difference, form, number, other_settings,
    presence,
};
use crate::codec::{Decoder, Encoder};
use crate::descriptor::{Constraints, TimeForm, TimeRows, Ty};
use crate::value::iso8601::{Date, Duration, Interval, Point, Recurrence, Time, TimeValue, Zone};
use crate::value::{Text, TextKind};
use crate::{Error, Result};

const BIT: Ty = &number("bit", &Constraints::range(0, 1));
const MAIN_ROW: Ty = &number("form", &Constraints::range(1, 53));
const DATE_ROW: Ty = &number("form of date", &Constraints::range(1, 14));
const TIME_ROW: Ty = &number("form of time of day", &Constraints::range(15, 32));
const DIGITS: Ty = &number("number of digits", &Constraints::at_least(1));
const CENTURY: Ty = &number("century", &Constraints::range(0, 99));
const YEAR_RANGE: Ty = &number("range of years", &Constraints::range(0, 3));
/// The alternatives of `YEAR-ENCODING`. A year takes the first that has it.
const YEARS: [Ty; 4] = [
    &number("year", &Constraints::range(2005, 2020)),
    &number("year", &Constraints::range(2021, 2276)),
    &number("year", &Constraints::range(1749, 2004)),
    YEAR,
];
const DAY_OF_YEAR: Ty = &number("day", &Constraints::range(1, 366));
const WEEK: Ty = &number("week", &Constraints::range(1, 53));
const WEEKDAY: Ty = &number("day", &Constraints::range(1, 7));
const FRACTION: Ty = &number("fraction", &Constraints::extensible(0, 999));
const ZONE_HOURS: Ty = &number("hours from UTC", &Constraints::range(0, 15));
const ZONE_MINUTES: Ty = &number("minutes from UTC", &Constraints::range(1, 59));
const RECURRENCES: Ty = &number("number of recurrences", &Constraints::NONE);
const DURATION: DurationTypes = DurationTypes {
    units: [
        &number("number of years", &Constraints::extensible(0, 31)),
        &number("number of months", &Constraints::extensible(0, 15)),
        &number("number of weeks", &Constraints::extensible(0, 63)),
        &number("number of days", &Constraints::extensible(0, 31)),
        &number("number of hours", &Constraints::extensible(0, 31)),
        &number("number of minutes", &Constraints::extensible(0, 63)),
        &number("number of seconds", &Constraints::extensible(0, 63)),
    ],
    digits: &number("number of digits", &Constraints::extensible(1, 3)),
    fraction: FRACTION,
};

/// The first row whose times have a fraction.
const FRACTIONAL: u8 = TimeRows::time_row(0, true, 0);
/// Where each type of interval starts among the rows of intervals. All but a duration alone have a
/// row for dates, one for times of day and one for both.
const START_END: u8 = 0;
const DURATION_ALONE: u8 = 3;
const START_DURATION: u8 = 4;
const DURATION_END: u8 = 7;

pub(super) fn decode(decoder: &mut impl Decoder, ty: Ty, kind: TextKind) -> Result<Text> {
    let source = Source(&mut |ty| decoder.integer(ty));
    let text = Reader { source, form: form(ty, kind), difference: String::new() }.value()?;
    decoder.context().text(kind, text.as_bytes(), text.len())
}

pub(super) fn encode(
    encoder: &mut impl Encoder,
    ty: Ty,
    kind: TextKind,
    text: &Text,
) -> Result<()> {
    let target = Target(&mut |ty, value| encoder.integer(ty, value));
    Writer { target, shared: form(ty, kind).per }.value(text.as_str())
}

/// Reads a time as value notation.
struct Reader<'a> {
    source: Source<'a>,
    form: TimeForm,
    /// The last difference from UTC. The end of an interval that states none has that of its start.
    difference: String,
}

impl Reader<'_> {
    fn bit(&mut self) -> Result<bool> {
        Ok(self.source.get::<u8>(BIT)? == 1)
    }

    fn value(&mut self) -> Result<String> {
        let main = self.form.per.map_or_else(|| self.source.get(MAIN_ROW), |rows| Ok(rows.main))?;
        match main {
            ..15 => self.date(TimeRows { date: main, ..TimeRows::default() }),
            15..TimeRows::DATE_TIME => {
                let digits = match self.form.per {
                    Some(rows) => rows.digits,
                    None if main >= FRACTIONAL => self.source.get(DIGITS)?,
                    None => 0,
                };
                self.time(TimeRows { time: main, digits, ..TimeRows::default() })
            }
            TimeRows::DATE_TIME => self.point(2),
            TimeRows::INTERVAL..TimeRows::RECURRING => self.interval(main - TimeRows::INTERVAL),
            TimeRows::RECURRING.. => {
                let recurrence = match self.bit()? {
                    true => Recurrence::Limited {
                        count: self.source.get(RECURRENCES)?,
                        digits: self.form.recurrence_digits,
                    },
                    false => Recurrence::Unlimited,
                };
                Ok(format!("{recurrence}/{}", self.interval(main - TimeRows::RECURRING)?))
            }
        }
    }

    fn interval(&mut self, row: u8) -> Result<String> {
        let (first, second) = match row {
            START_END..DURATION_ALONE => (self.point(row)?, self.point(row)?),
            DURATION_ALONE => return self.duration(),
            START_DURATION..DURATION_END => (self.point(row - START_DURATION)?, self.duration()?),
            DURATION_END.. => (self.duration()?, self.point(row - DURATION_END)?),
        };
        Ok(format!("{first}/{second}"))
    }

    /// Reads the point that has this [`point_index`].
    fn point(&mut self, index: u8) -> Result<String> {
        match index {
            0 => self.date_type(),
            1 => self.time_type(),
            _ => Ok(format!("{}T{}", self.date_type()?, self.time_type()?)),
        }
    }

    /// A date of the shared row, or else `DATE-TYPE` (32.11.7).
    fn date_type(&mut self) -> Result<String> {
        let date = self.form.per.map_or_else(|| self.source.get(DATE_ROW), |rows| Ok(rows.date))?;
        self.date(TimeRows { date, ..TimeRows::default() })
    }

    /// A time of the shared row, or else `TIME-TYPE` (32.11.8).
    fn time_type(&mut self) -> Result<String> {
        if let Some(rows) = self.form.per {
            return self.time(rows);
        }
        let digits = if self.bit()? { self.source.get(DIGITS)? } else { 0 };
        let time = self.source.get(TIME_ROW)?;
        if (digits > 0) != (time >= FRACTIONAL) {
            return Err(Error::malformed("a number of digits goes with a fraction, and only so"));
        }
        self.time(TimeRows { time, digits, ..TimeRows::default() })
    }

    fn date(&mut self, rows: TimeRows) -> Result<String> {
        let (source, form) = (&mut self.source, rows.date_form());
        let year = match (rows.date == TimeRows::date_row(form, true), form) {
            (true, _) => YEAR,
            (false, 0) => CENTURY,
            (false, _) => YEARS.get(usize::from(source.get::<u8>(YEAR_RANGE)?)).unwrap_or(&YEAR),
        };
        let year = source.get(year)?;
        let date = match form {
            0 => Date::Century(year),
            1 => Date::Year(year),
            2 => Date::YearMonth(year, source.get(MONTH)?),
            3 => Date::YearMonthDay(year, source.get(MONTH)?, source.get(DAY)?),
            4 => Date::YearDay(year, source.get(DAY_OF_YEAR)?),
            5 => Date::YearWeek(year, source.get(WEEK)?),
            _ => Date::YearWeekDay(year, source.get(WEEK)?, source.get(WEEKDAY)?),
        };
        Ok(date.to_string())
    }

    fn time(&mut self, rows: TimeRows) -> Result<String> {
        let clock = self.source.clock(rows, FRACTION)?.to_string();
        match rows.zone() {
            0 => return Ok(clock + self.difference.as_str()),
            1 => return Ok(clock),
            _ => {}
        }
        let (has_minutes, is_negative) = (self.bit()?, self.bit()?);
        let hours: u16 = self.source.get(ZONE_HOURS)?;
        let minutes = if has_minutes { self.source.get(ZONE_MINUTES)? } else { 0 };
        self.difference = difference(is_negative, hours * 60 + minutes);
        Ok(clock + self.difference.as_str())
    }

    fn duration(&mut self) -> Result<String> {
        let present =
            (0..8).try_fold(0, |bits, _| self.bit().map(|it| bits << 1 | u8::from(it)))?;
        Ok(self.source.duration(present, &DURATION)?.canonical().to_string())
    }
}

struct Writer<'a> {
    target: Target<'a>,
    /// The rows that the type fixes, which are then not sent.
    shared: Option<TimeRows>,
}

impl Writer<'_> {
    fn bit(&mut self, bit: bool) -> Result<()> {
        self.target.put(BIT, u8::from(bit))
    }

    /// Sends `row`, unless it is the one that `of` takes from the shared rows.
    fn row(&mut self, ty: Ty, row: u8, of: fn(TimeRows) -> u8) -> Result<()> {
        match self.shared {
            None => self.target.put(ty, row),
            Some(rows) if of(rows) == row => Ok(()),
            Some(_) => Err(other_settings()),
        }
    }

    fn value(&mut self, text: &str) -> Result<()> {
        let value = text.parse::<TimeValue>()?;
        self.row(MAIN_ROW, main_row(&value), |rows| rows.main)?;
        match &value {
            TimeValue::Point(Point::Date(date)) => self.date(date, date_row(date)),
            TimeValue::Point(Point::Time(time)) => {
                if self.shared.is_none() && !time.fraction.is_empty() {
                    self.target.put(DIGITS, time.fraction.len() as u64)?;
                }
                self.time(time, text)
            }
            TimeValue::Point(point) => self.point(point, text),
            TimeValue::Interval(interval) => self.interval(interval, text),
            TimeValue::Recurring(recurrence, interval) => {
                self.bit(*recurrence != Recurrence::Unlimited)?;
                if let Recurrence::Limited { count, .. } = *recurrence {
                    self.target.put(RECURRENCES, count)?;
                }
                self.interval(interval, text)
            }
        }
    }

    fn interval(&mut self, interval: &Interval, text: &str) -> Result<()> {
        let to_start = text.rsplit_once('/').map_or(text, |(start, _)| start);
        match interval {
            Interval::StartEnd(start, end) => {
                self.point(start, to_start)?;
                let (mut end, mut to_end) = (end.clone(), text);
                if let (Some(start), Point::Time(end) | Point::DateTime(_, end)) =
                    (start.time(), &mut end)
                    && let (Zone::Offset(_), Zone::Local) = (start.zone, end.zone)
                {
                    (end.zone, to_end) = (start.zone, to_start);
                }
                self.point(&end, to_end)
            }
            Interval::Duration(duration) => self.duration(duration),
            Interval::StartDuration(start, duration) => {
                self.point(start, to_start)?;
                self.duration(duration)
            }
            Interval::DurationEnd(duration, end) => {
                self.duration(duration)?;
                self.point(end, text)
            }
        }
    }

    /// `text` ends as the point does.
    fn point(&mut self, point: &Point, text: &str) -> Result<()> {
        if let Some(date) = point.date() {
            // An end's year may be in another range than the start's, and either encoding has it.
            let row = self.shared.map_or(date_row(date), |rows| rows.date);
            self.row(DATE_ROW, row, |rows| rows.date)?;
            self.date(date, row)?;
        }
        let Some(time) = point.time() else { return Ok(()) };
        if self.shared.is_none() {
            self.bit(!time.fraction.is_empty())?;
            if !time.fraction.is_empty() {
                self.target.put(DIGITS, time.fraction.len() as u64)?;
            }
        }
        self.row(TIME_ROW, time.row(), |rows| rows.time)?;
        self.time(time, text)
    }

    fn date(&mut self, date: &Date, row: u8) -> Result<()> {
        if date.form_index() != (TimeRows { date: row, ..TimeRows::default() }).date_form() {
            return Err(other_settings());
        }
        let target = &mut self.target;
        match (*date, row == TimeRows::date_row(date.form_index(), true)) {
            (Date::Century(century), true) => target.put(YEAR, century)?,
            (Date::Century(century), false) => target.put(CENTURY, century)?,
            (_, true) => target.put(YEAR, date.year())?,
            (_, false) => {
                let has_year = |ty: Ty| ty.constraints.permitted.contains(date.year().into());
                let found = (0u8..).zip(YEARS).find(|&(_, ty)| has_year(ty));
                let (index, ty) = found.unwrap_or((3, YEAR));
                target.put(YEAR_RANGE, index)?;
                target.put(ty, date.year())?;
            }
        }
        match *date {
            Date::Century(_) | Date::Year(_) => Ok(()),
            Date::YearMonth(_, month) => target.put(MONTH, month),
            Date::YearMonthDay(_, month, day) => {
                target.put(MONTH, month).and_then(|()| target.put(DAY, day))
            }
            Date::YearDay(_, day) => target.put(DAY_OF_YEAR, day),
            Date::YearWeek(_, week) => target.put(WEEK, week),
            Date::YearWeekDay(_, week, day) => {
                target.put(WEEK, week).and_then(|()| target.put(WEEKDAY, day))
            }
        }
    }

    /// `text` ends as the time does, and so has the sign of a difference of zero.
    fn time(&mut self, time: &Time, text: &str) -> Result<()> {
        if self.shared.is_some_and(|rows| rows.digits != time.fraction.len()) {
            return Err(other_settings());
        }
        self.target.clock(time, FRACTION)?;
        let Zone::Offset(offset) = time.zone else { return Ok(()) };
        let (hours, minutes) = (offset.unsigned_abs() / 60, offset.unsigned_abs() % 60);
        self.bit(minutes != 0)?;
        self.bit(offset < 0 || text.ends_with("-00:00") || text.ends_with("-00"))?;
        self.target.put(ZONE_HOURS, hours)?;
        if minutes == 0 { Ok(()) } else { self.target.put(ZONE_MINUTES, minutes) }
    }

    fn duration(&mut self, duration: &Duration) -> Result<()> {
        let duration = &duration.canonical();
        let present = presence(duration);
        (0..8).try_for_each(|index| self.bit(present & (0x80 >> index) != 0))?;
        self.target.duration(duration, &DURATION)
    }
}

/// 32.11.1.
fn main_row(value: &TimeValue) -> u8 {
    let (first, interval) = match value {
        TimeValue::Point(Point::Date(date)) => return date_row(date),
        TimeValue::Point(Point::Time(time)) => return time.row(),
        TimeValue::Point(Point::DateTime(..)) => return TimeRows::DATE_TIME,
        TimeValue::Interval(interval) => (TimeRows::INTERVAL, interval),
        TimeValue::Recurring(_, interval) => (TimeRows::RECURRING, interval),
    };
    first
        + match interval {
            Interval::StartEnd(start, _) => START_END + point_index(start),
            Interval::Duration(_) => DURATION_ALONE,
            Interval::StartDuration(start, _) => START_DURATION + point_index(start),
            Interval::DurationEnd(_, end) => DURATION_END + point_index(end),
        }
}

fn date_row(date: &Date) -> u8 {
    TimeRows::date_row(date.form_index(), !(0..=9999).contains(&date.year()))
}

/// The place of a point's row among the three of its type of interval.
fn point_index(point: &Point) -> u8 {
    match point {
        Point::Date(_) => 0,
        Point::Time(_) => 1,
        Point::DateTime(..) => 2,
    }
}
