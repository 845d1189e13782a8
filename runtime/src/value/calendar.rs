//! The proleptic Gregorian calendar and the 24-hour clock.

use super::InvalidValue;
use super::invalid::ensure;

/// The calendar repeats after this many years, and this many days: a whole number of weeks.
const CYCLE_YEARS: i64 = 400;
const CYCLE_DAYS: i64 = 146_097;

/// Days from 0000-01-01 to 1970-01-01.
const EPOCH: i64 = 719_528;

#[inline]
const fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

#[inline]
const fn days_in_month(year: i64, month: u8) -> u8 {
    match month {
        2 => 28 + is_leap(year) as u8,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

pub(super) const fn days_in_year(year: i64) -> u16 {
    365 + is_leap(year) as u16
}

/// An ISO 8601 year has as many weeks as Thursdays.
pub(super) fn weeks_in_year(year: i64) -> u8 {
    let days_after_thursday = days_from_epoch(year.rem_euclid(CYCLE_YEARS), 1, 1).rem_euclid(7);
    52 + u8::from(days_after_thursday == 0 || days_after_thursday == 6 && is_leap(year))
}

#[inline]
pub(super) fn check_date(year: i64, month: u8, day: u8) -> Result<(), InvalidValue> {
    ensure(matches!(month, 1..=12), "month is not 01 to 12")?;
    ensure(day != 0 && (day <= 28 || day <= days_in_month(year, month)), "day is not in the month")
}

/// Allows a leap second, and 24:00:00 for the end of a day.
pub(super) fn check_time(
    [hour, minute, second]: [u8; 3],
    fraction: &[u8],
) -> Result<(), InvalidValue> {
    ensure(hour <= 24, "hour is not 00 to 24")?;
    ensure(minute <= 59, "minute is not 00 to 59")?;
    ensure(second <= 60, "second is not 00 to 60")?;
    let is_on_the_hour = minute == 0 && second == 0 && fraction.iter().all(|&digit| digit == b'0');
    ensure(hour < 24 || is_on_the_hour, "time is past 24:00")
}

/// A difference from UTC, in minutes.
pub(super) fn offset(negative: bool, hours: u8, minutes: u8) -> Result<i16, InvalidValue> {
    ensure(hours <= 23 && minutes <= 59, "difference from UTC is not 00:00 to 23:59")?;
    let total = i16::from(hours) * 60 + i16::from(minutes);
    Ok(if negative { -total } else { total })
}

/// Days from 1970-01-01, for a year from 0 to 9999.
pub(super) fn days_from_epoch(year: i64, month: u8, day: u8) -> i64 {
    let leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
    let months: i64 = (1..month).map(|month| i64::from(days_in_month(year, month))).sum();
    year * 365 + leap_days + months + i64::from(day) - 1 - EPOCH
}

/// The year, month and day that lie `days` after 1970-01-01.
pub(super) fn date_from_epoch(days: i64) -> (i64, u8, u8) {
    let days = days.saturating_add(EPOCH);
    let (mut year, mut month) = (days.div_euclid(CYCLE_DAYS) * CYCLE_YEARS, 1);
    let mut days = days.rem_euclid(CYCLE_DAYS);
    while days >= days_in_year(year).into() {
        days -= i64::from(days_in_year(year));
        year += 1;
    }
    while days >= days_in_month(year, month).into() {
        days -= i64::from(days_in_month(year, month));
        month += 1;
    }
    (year, month, days as u8 + 1)
}
