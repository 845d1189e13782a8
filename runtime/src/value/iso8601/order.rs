//! The order of times in a range (X.680 51.11 and 51.12).

use core::cmp::Ordering;
use core::mem::discriminant;

use super::{Date, Duration, Interval, Point, TimeValue, Zone};
use crate::value::calendar::days_from_epoch;

impl TimeValue {
    /// Orders points that have the same form, and durations that differ only in the count of their
    /// last unit. Other values are equal or have no order.
    pub(crate) fn order(self, other: Self) -> Option<Ordering> {
        match (self.canonical(), other.canonical()) {
            (Self::Point(left), Self::Point(right)) => {
                let zone = |point: &Point| point.time().map(|time| discriminant(&time.zone));
                (left.has_form_of(&right) && zone(&left) == zone(&right))
                    .then(|| left.position().cmp(&right.position()))
            }
            (
                Self::Interval(Interval::Duration(left)),
                Self::Interval(Interval::Duration(right)),
            ) => {
                let ((left_form, left), (right_form, right)) = (left.split(), right.split());
                (left_form == right_form).then(|| left.cmp(&right))
            }
            (left, right) => (left == right).then_some(Ordering::Equal),
        }
    }
}

impl Point {
    /// The minute, the second and the digits of the fraction.
    fn position(&self) -> (i128, Option<u8>, &str) {
        let midnight = self.date().map_or(0, Date::first_day) * 24 * 60;
        let Some(time) = self.time() else { return (midnight, None, "") };
        let offset = if let Zone::Offset(minutes) = time.zone { minutes } else { 0 };
        let minutes = i16::from(time.hour) * 60 + i16::from(time.minute.unwrap_or(0)) - offset;
        (midnight + i128::from(minutes), time.second, &time.fraction)
    }
}

impl Date {
    /// Days from 1970-01-01.
    fn first_day(&self) -> i128 {
        // The calendar repeats after 400 years.
        let cycles = i128::from(self.year().div_euclid(400)) * 146_097;
        let day = |month, day| days_from_epoch(self.year().rem_euclid(400), month, day);
        // Week 1 has January 4, and 1970-01-01 is three days after a Monday.
        let monday =
            |week: u8| day(1, 4) - (day(1, 4) + 3).rem_euclid(7) + (i64::from(week) - 1) * 7;
        let days = match *self {
            Self::Century(_) | Self::Year(_) => day(1, 1),
            Self::YearMonth(_, month) => day(month, 1),
            Self::YearMonthDay(_, month, date) => day(month, date),
            Self::YearDay(_, ordinal) => day(1, 1) + i64::from(ordinal) - 1,
            Self::YearWeek(_, week) => monday(week),
            Self::YearWeekDay(_, week, weekday) => monday(week) + i64::from(weekday) - 1,
        };
        cycles + i128::from(days)
    }
}

/// The units with the last one set to zero, and the number of digits in its fraction.
type Form = ([Option<u64>; 7], usize);

impl Duration {
    /// The form, and the count of the last unit with the digits of its fraction.
    fn split(&self) -> (Form, (u64, &str)) {
        let mut units = self.units();
        let last = units.iter_mut().flatten().next_back().map_or(0, core::mem::take);
        ((units, self.fraction.len()), (last, &self.fraction))
    }
}
