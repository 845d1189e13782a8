//! The syntax and meaning of GeneralizedTime and UTCTime (X.680 46 and 47).

use alloc::format;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::invalid::ensure;
use super::scanner::Scanner;
use super::{GeneralizedTime, InvalidValue, Text, TextType, UtcTime, calendar};

const SECONDS_PER_DAY: i64 = 86_400;

/// Which of the two types a text belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Utc,
    Generalized,
}

/// The fields of a time, with a fraction of an hour or minute spread over the smaller units.
#[derive(Default)]
struct Fields {
    year: u16,
    month: u8,
    day: u8,
    hour: u8,
    minute: u8,
    second: u8,
    /// The ASCII digits of a fraction of a second, without trailing zeros.
    fraction: Vec<u8>,
    /// Minutes ahead of UTC, unless the time is local.
    offset: Option<i16>,
}

impl Syntax {
    #[inline]
    pub(super) fn check(self, text: &[u8]) -> Result<(), InvalidValue> {
        if self.is_usual(text) { Ok(()) } else { self.parse(text).map(drop) }
    }

    /// Recognises a valid time in whole seconds of UTC, which nearly every time is.
    #[inline]
    fn is_usual(self, text: &[u8]) -> bool {
        let (century, digits) = match (self, text) {
            (Self::Utc, [digits @ .., b'Z']) => (*b"20", digits),
            (Self::Generalized, [a, b, digits @ .., b'Z']) => ([*a, *b], digits),
            _ => return false,
        };
        let Ok(digits) = <&[u8; 12]>::try_from(digits) else { return false };
        if !digits.iter().chain(&century).fold(true, |all, digit| all & digit.is_ascii_digit()) {
            return false;
        }
        let pair = |tens: u8, units: u8| (tens & 15) * 10 + (units & 15);
        let field = |index: usize| pair(digits[2 * index], digits[2 * index + 1]);
        // Of the years that UTCTime covers, 19yy and 20yy are leap years alike.
        let year = i64::from(pair(century[0], century[1])) * 100 + i64::from(field(0));
        (field(3) < 24) & (field(4) < 60) & (field(5) < 60)
            && calendar::check_date(year, field(1), field(2)).is_ok()
    }

    #[inline(never)]
    fn parse(self, text: &[u8]) -> Result<Fields, InvalidValue> {
        let malformed = InvalidValue::new(match self {
            Self::Utc => "time is not YYMMDDhhmm[ss] followed by Z, +hhmm or -hhmm",
            Self::Generalized => "time is not YYYYMMDDhh[mm[ss]][.f][Z, +hh[mm] or -hh[mm]]",
        });
        let mut scanner = Scanner::new(text);
        let mut pair = || scanner.pair().ok_or(malformed);
        let year = match (self, u16::from(pair()?)) {
            (Self::Utc, year @ ..50) => 2000 + year,
            (Self::Utc, year) => 1900 + year,
            (Self::Generalized, century) => century * 100 + u16::from(pair()?),
        };
        let (month, day, hour) = (pair()?, pair()?, pair()?);
        let (minute, second) = (scanner.pair(), scanner.pair());
        let mut fraction = scanner.fraction()?.to_vec();
        let (offset, is_full_zone) = match scanner.sign() {
            Some(negative) => {
                let (hours, minutes) = (scanner.pair().ok_or(malformed)?, scanner.pair());
                (Some(calendar::offset(negative, hours, minutes.unwrap_or(0))?), minutes.is_some())
            }
            None if scanner.eat(b'Z') => (Some(0), true),
            None => (None, false),
        };
        let suits_utc_time = minute.is_some() && fraction.is_empty() && is_full_zone;
        ensure(scanner.is_done() && (self != Self::Utc || suits_utc_time), malformed.reason())?;

        let minute = minute.unwrap_or_else(|| take_sixtieths(&mut fraction));
        let second = second.unwrap_or_else(|| take_sixtieths(&mut fraction));
        while fraction.pop_if(|digit| *digit == b'0').is_some() {}
        calendar::check_date(year.into(), month, day)?;
        ensure(self != Self::Utc || second <= 59, "second is not 00 to 59")?;
        calendar::check_time([hour, minute, second], &fraction)?;
        Ok(Fields { year, month, day, hour, minute, second, fraction, offset })
    }

    /// Whether a valid time has the form of X.690 11.7 or 11.8.
    #[inline]
    pub(super) fn is_canonical(self, text: &[u8]) -> bool {
        let year_digits = if self == Self::Utc { 2 } else { 4 };
        match text.get(year_digits + 4..) {
            Some([b'2', b'4', ..]) => false,
            Some([_, _, b'0'..=b'9', _, b'0'..=b'9', _, rest @ ..]) => {
                matches!(rest, [b'Z'] | [b'.', .., b'1'..=b'9', b'Z'])
            }
            _ => false,
        }
    }

    pub(super) fn canonical(self, text: &[u8]) -> Result<Text, InvalidValue> {
        let fields = self.parse(text)?;
        ensure(fields.offset.is_some(), "a local time has no canonical form, which is in UTC")?;
        self.format(fields.unix_minutes(), fields.second, &fields.fraction)
    }

    /// The canonical text. Seconds stay apart from minutes so that a leap second survives.
    fn format(self, unix_minutes: i64, second: u8, fraction: &[u8]) -> Result<Text, InvalidValue> {
        const MINUTES_PER_DAY: i64 = SECONDS_PER_DAY / 60;
        let (year, month, day) =
            calendar::date_from_epoch(unix_minutes.div_euclid(MINUTES_PER_DAY));
        let minutes = unix_minutes.rem_euclid(MINUTES_PER_DAY);
        let (hour, minute) = (minutes / 60, minutes % 60);
        let (year, width) = match (self, year) {
            (Self::Utc, 1950..=2049) => (year % 100, 2),
            (Self::Generalized, 0..=9999) => (year, 4),
            (Self::Utc, _) => return Err(InvalidValue::new("year in UTC is not 1950 to 2049")),
            _ => return Err(InvalidValue::new("year in UTC is not 0000 to 9999")),
        };
        let mut text = format!("{year:0width$}{month:02}{day:02}{hour:02}{minute:02}{second:02}");
        if !fraction.is_empty() {
            text.push('.');
            text.extend(fraction.iter().copied().map(char::from));
        }
        text.push('Z');
        Ok(text.into())
    }
}

/// Multiplies a fraction by 60, and takes the whole part out of it.
fn take_sixtieths(fraction: &mut [u8]) -> u8 {
    fraction.iter_mut().rev().fold(0, |carry, digit| {
        let product = u16::from(*digit - b'0') * 60 + u16::from(carry);
        *digit = b'0' + (product % 10) as u8;
        (product / 10) as u8
    })
}

impl Fields {
    /// Counts a local time as if it were UTC.
    fn unix_minutes(&self) -> i64 {
        if self.month == 0 {
            // A malformed time comes before every other.
            return i64::MIN;
        }
        let days = calendar::days_from_epoch(self.year.into(), self.month, self.day);
        let minutes = (days * 24 + i64::from(self.hour)) * 60 + i64::from(self.minute);
        minutes - i64::from(self.offset.unwrap_or(0))
    }

    fn unix_seconds(&self) -> i64 {
        self.unix_minutes().saturating_mul(60) + i64::from(self.second)
    }
}

/// Saturates far outside the years that either type has.
#[cfg(feature = "std")]
fn unix_timestamp(time: std::time::SystemTime) -> i64 {
    let (sign, seconds) = match time.duration_since(std::time::UNIX_EPOCH) {
        Ok(after) => (1, after.as_secs()),
        Err(error) => {
            let before = error.duration();
            (-1, before.as_secs().saturating_add((before.subsec_nanos() > 0).into()))
        }
    };
    sign * seconds.min(1 << 48) as i64
}

macro_rules! calendar_accessors {
    ($name:ident, $syntax:expr, $years:literal) => {
        impl $name {
            /// The time, in UTC, that lies `seconds` after 1970-01-01T00:00:00Z.
            ///
            /// # Errors
            ///
            #[doc = concat!("If the year is not from ", $years, ".")]
            pub fn from_unix_timestamp(seconds: i64) -> Result<Self, InvalidValue> {
                let (minutes, second) = (seconds.div_euclid(60), seconds.rem_euclid(60) as u8);
                $syntax.format(minutes, second, &[]).map(Self::from_text)
            }

            #[doc = concat!("The year as written, from ", $years, ".")]
            pub fn year(&self) -> u16 {
                self.fields().year
            }

            /// The month as written, from 1 to 12.
            pub fn month(&self) -> u8 {
                self.fields().month
            }

            /// The day of the month as written, from 1 to 31.
            pub fn day(&self) -> u8 {
                self.fields().day
            }

            /// The hour as written, from 0 to 23, or 24 for the end of the day.
            pub fn hour(&self) -> u8 {
                self.fields().hour
            }

            /// The minute of the hour.
            pub fn minute(&self) -> u8 {
                self.fields().minute
            }

            /// The second of the minute.
            pub fn second(&self) -> u8 {
                self.fields().second
            }

            fn fields(&self) -> Fields {
                // Only a lenient decoder gives text that does not parse.
                $syntax.parse(self.text().as_bytes()).unwrap_or_default()
            }
        }

        /// The time in UTC, rounded down to a whole second.
        #[cfg(feature = "std")]
        impl TryFrom<std::time::SystemTime> for $name {
            type Error = InvalidValue;

            fn try_from(time: std::time::SystemTime) -> Result<Self, InvalidValue> {
                Self::from_unix_timestamp(unix_timestamp(time))
            }
        }

        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        /// Compares by instant, with a local time counted as UTC, and then by text.
        impl Ord for $name {
            fn cmp(&self, other: &Self) -> Ordering {
                let instant = |time: Fields| (time.unix_minutes(), time.second, time.fraction);
                let by_instant = instant(self.fields()).cmp(&instant(other.fields()));
                by_instant.then_with(|| self.text().cmp(other.text()))
            }
        }
    };
}

calendar_accessors!(UtcTime, Syntax::Utc, "1950 to 2049");
calendar_accessors!(GeneralizedTime, Syntax::Generalized, "0 to 9999");

impl UtcTime {
    /// The minutes by which the time as written is ahead of UTC.
    pub fn offset_minutes(&self) -> i16 {
        self.fields().offset.unwrap_or(0)
    }

    /// The seconds since 1970-01-01T00:00:00Z, or `i64::MIN` for a time that is not
    /// [well formed](Self::is_well_formed). The other parts of such a time are 0.
    pub fn unix_timestamp(&self) -> i64 {
        self.fields().unix_seconds()
    }
}

impl GeneralizedTime {
    /// The fraction of the second, rounded down to nanoseconds.
    pub fn nanosecond(&self) -> u32 {
        let digits = self.fields().fraction.into_iter().chain(core::iter::repeat(b'0'));
        digits.take(9).fold(0, |value, digit| value * 10 + u32::from(digit - b'0'))
    }

    /// The minutes by which the time as written is ahead of UTC, unless it is a local time.
    pub fn offset_minutes(&self) -> Option<i16> {
        self.fields().offset
    }

    /// The whole seconds since 1970-01-01T00:00:00Z, unless it is a local time or is not
    /// [well formed](Self::is_well_formed). The other parts of a malformed time are 0.
    pub fn unix_timestamp(&self) -> Option<i64> {
        let fields = self.fields();
        fields.offset.map(|_| fields.unix_seconds())
    }
}
