//! From value notation to [`TimeValue`].

use alloc::string::String;
use core::str::FromStr;

use super::{Date, Duration, Interval, Point, Recurrence, Time, TimeValue, Zone};
use crate::value::invalid::ensure;
use crate::value::scanner::{Scanner, number};
use crate::value::{InvalidValue, calendar};

const BAD_DATE: InvalidValue =
    InvalidValue::new("date is not YYC, YYYY[-MM[-DD]], YYYY-DDD or YYYY-Www[-D]");
const BAD_TIME: InvalidValue =
    InvalidValue::new("time is not hh[:mm[:ss]][.f][Z, +hh[:mm] or -hh[:mm]]");
const BAD_DURATION: InvalidValue =
    InvalidValue::new("duration is not P[nY][nM][nD][T[nH][nM][nS]] or PnW");
const TOO_LARGE: InvalidValue = InvalidValue::new("number in a time does not fit 64 bits");

impl FromStr for TimeValue {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let scanner = &mut Scanner::new(text.as_bytes());
        let value = if scanner.eat(b'R') {
            let recurrence = recurrence(scanner)?;
            let Self::Interval(interval) = point_or_interval(scanner)? else {
                return Err(InvalidValue::new("what recurs is not an interval"));
            };
            Self::Recurring(recurrence, interval)
        } else {
            point_or_interval(scanner)?
        };
        ensure(scanner.is_done(), "time is followed by other text")?;
        Ok(value)
    }
}

fn recurrence(scanner: &mut Scanner<'_>) -> Result<Recurrence, InvalidValue> {
    let digits = scanner.digits();
    ensure(scanner.eat(b'/'), "recurrence is not R/ or Rn/")?;
    if digits.is_empty() {
        return Ok(Recurrence::Unlimited);
    }
    Ok(Recurrence::Limited { count: number(digits).ok_or(TOO_LARGE)?, digits: digits.len() })
}

fn point_or_interval(scanner: &mut Scanner<'_>) -> Result<TimeValue, InvalidValue> {
    if scanner.eat(b'P') {
        let duration = duration(scanner)?;
        return Ok(TimeValue::Interval(if scanner.eat(b'/') {
            Interval::DurationEnd(duration, point(scanner)?)
        } else {
            Interval::Duration(duration)
        }));
    }
    let start = point(scanner)?;
    if !scanner.eat(b'/') {
        return Ok(TimeValue::Point(start));
    }
    if scanner.eat(b'P') {
        return Ok(TimeValue::Interval(Interval::StartDuration(start, duration(scanner)?)));
    }
    let end = point(scanner)?;
    ensure(start.has_form_of(&end), "start and end of an interval differ in form")?;
    Ok(TimeValue::Interval(Interval::StartEnd(start, end)))
}

fn point(scanner: &mut Scanner<'_>) -> Result<Point, InvalidValue> {
    // Only an hour and a century start with exactly two digits.
    if scanner.count_digits() == 2 && scanner.rest().get(2) != Some(&b'C') {
        return time(scanner).map(Point::Time);
    }
    let date = date(scanner)?;
    Ok(if scanner.eat(b'T') { Point::DateTime(date, time(scanner)?) } else { Point::Date(date) })
}

fn date(scanner: &mut Scanner<'_>) -> Result<Date, InvalidValue> {
    let sign = scanner.sign();
    let digits = scanner.digits();
    let is_century = scanner.eat(b'C');
    let usual_width = if is_century { 2 } else { 4 };
    let has_width = match sign {
        None => digits.len() == usual_width,
        Some(true) => digits.len() >= usual_width,
        Some(false) => digits.len() > usual_width,
    };
    ensure(has_width, BAD_DATE.reason())?;
    let is_padded = digits.len() > usual_width && digits.starts_with(b"0");
    ensure(!is_padded, "year of more than four digits starts with zero")?;
    let magnitude = number(digits).and_then(|year| i64::try_from(year).ok()).ok_or(TOO_LARGE)?;
    ensure(sign != Some(true) || magnitude != 0, "year zero has a minus sign")?;
    let year = if sign == Some(true) { -magnitude } else { magnitude };
    if is_century {
        return year.checked_mul(100).map(|_| Date::Century(year)).ok_or(TOO_LARGE);
    }
    if !scanner.eat(b'-') {
        return Ok(Date::Year(year));
    }
    if scanner.eat(b'W') {
        return week_date(scanner, year);
    }
    if scanner.count_digits() == 3 {
        let day = number(scanner.digits()).unwrap_or(0) as u16;
        ensure((1..=calendar::days_in_year(year)).contains(&day), "day is not in the year")?;
        return Ok(Date::YearDay(year, day));
    }
    let month = scanner.pair().ok_or(BAD_DATE)?;
    let day = pair_after(scanner, b'-', BAD_DATE)?;
    calendar::check_date(year, month, day.unwrap_or(1))?;
    Ok(day.map_or(Date::YearMonth(year, month), |day| Date::YearMonthDay(year, month, day)))
}

fn week_date(scanner: &mut Scanner<'_>, year: i64) -> Result<Date, InvalidValue> {
    let week = scanner.pair().ok_or(BAD_DATE)?;
    ensure((1..=calendar::weeks_in_year(year)).contains(&week), "week is not in the year")?;
    if !scanner.eat(b'-') {
        return Ok(Date::YearWeek(year, week));
    }
    match scanner.digits() {
        [day @ b'1'..=b'7'] => Ok(Date::YearWeekDay(year, week, day - b'0')),
        _ => Err(InvalidValue::new("day of the week is not 1 to 7")),
    }
}

fn time(scanner: &mut Scanner<'_>) -> Result<Time, InvalidValue> {
    let hour = scanner.pair().ok_or(BAD_TIME)?;
    let minute = pair_after(scanner, b':', BAD_TIME)?;
    let second = pair_after(scanner, b':', BAD_TIME)?;
    let fraction = scanner.fraction()?;
    calendar::check_time([hour, minute.unwrap_or(0), second.unwrap_or(0)], fraction)?;
    let zone = match scanner.sign() {
        Some(negative) => {
            let hours = scanner.pair().ok_or(BAD_TIME)?;
            let minutes = pair_after(scanner, b':', BAD_TIME)?;
            Zone::Offset(calendar::offset(negative, hours, minutes.unwrap_or(0))?)
        }
        None if scanner.eat(b'Z') => Zone::Utc,
        None => Zone::Local,
    };
    Ok(Time { hour, minute, second, fraction: digit_string(fraction), zone })
}

/// Reads what follows the `P`.
fn duration(scanner: &mut Scanner<'_>) -> Result<Duration, InvalidValue> {
    let mut duration = Duration::default();
    // The units that may still come.
    let mut allowed = 0..Duration::FIRST_TIME_UNIT;
    loop {
        if allowed.end == Duration::FIRST_TIME_UNIT && scanner.eat(b'T') {
            allowed = Duration::FIRST_TIME_UNIT..Duration::DESIGNATORS.len();
        }
        ensure(scanner.count_digits() > 0, BAD_DURATION.reason())?;
        let count = number(scanner.digits()).ok_or(TOO_LARGE)?;
        duration.fraction = digit_string(scanner.fraction()?);
        let unit = allowed.find(|&unit| scanner.eat(Duration::DESIGNATORS[unit]));
        *duration.units_mut()[unit.ok_or(BAD_DURATION)?] = Some(count);
        if matches!(scanner.rest(), [] | [b'/', ..]) {
            break;
        }
        ensure(duration.fraction.is_empty(), "only a duration's last unit may have a fraction")?;
    }
    let unit_count = duration.units().iter().flatten().count();
    ensure(duration.weeks.is_none() || unit_count == 1, BAD_DURATION.reason())?;
    Ok(duration)
}

/// The two digits that must follow `separator`, if that is next.
fn pair_after(
    scanner: &mut Scanner<'_>,
    separator: u8,
    error: InvalidValue,
) -> Result<Option<u8>, InvalidValue> {
    scanner.eat(separator).then(|| scanner.pair().ok_or(error)).transpose()
}

fn digit_string(digits: &[u8]) -> String {
    digits.iter().copied().map(char::from).collect()
}
