//! Which encodings the visible property settings of a time select (X.691 32.1, X.696 29).

use asn1c_rs_runtime::__private::iso8601::Property;
use asn1c_rs_runtime::__private::{TimeForm, TimeRows};

use super::visible::{Dimension, Visible};
use crate::model::{Bounds, Ranges};

/// What encodings see of a valid list of settings.
pub(super) fn visible_settings(list: &str) -> Visible {
    Visible::new(list.split_whitespace().filter_map(|pair| {
        let (name, setting) = pair.split_once('=')?;
        let property = Property::from_name(name)?;
        let code = code(property, setting)?;
        Some((Dimension::Setting(property), Ranges::from(Bounds::between(code, code))))
    }))
}

/// A number for a setting, in the order of X.691 table 2. Settings that share a row share it.
fn code(property: Property, setting: &str) -> Option<i64> {
    let place = |word: &str, words: &[&str]| Some(words.iter().position(|it| *it == word)? as i64);
    match property {
        Property::Basic | Property::SePoint => {
            place(setting, &["Date", "Time", "Date-Time", "Interval", "Rec-Interval"])
        }
        Property::Date => place(setting, &["C", "Y", "YM", "YMD", "YD", "YW", "YWD"]),
        Property::Year => Some((!matches!(setting, "Basic" | "Proleptic")).into()),
        Property::Time => {
            let (units, digits) = setting.split_once('F').unwrap_or((setting, "0"));
            Some(3 * i64::from(digits.parse::<u32>().ok()?) + place(units, &["H", "HM", "HMS"])?)
        }
        Property::LocalOrUtc => place(setting, &["L", "Z", "LD"]),
        Property::IntervalType => place(setting, &["SE", "D", "SD", "DE"]),
        Property::Recurrence if setting == "Unlimited" => Some(0),
        Property::Recurrence => setting.strip_prefix('R')?.parse::<u16>().ok().map(i64::from),
        Property::Midnight => None,
    }
}

pub(super) fn time_form(visible: &Visible) -> TimeForm {
    let codes = |property| visible.get(Dimension::Setting(property)).map(|it| &it.firm);
    let shared = |property| usize::try_from(&visible.sole(Dimension::Setting(property))?).ok();
    let least_digits = || {
        let limited = codes(Property::Recurrence).filter(|it| **it != Ranges::all())?;
        usize::try_from(&limited.and(&Bounds::at_least(1).into()).hull()?.min?).ok()
    };
    let of_any_year =
        rows(|property| if property == Property::Year { Some(0) } else { shared(property) });
    TimeForm {
        per: rows(shared),
        oer: of_any_year.filter(is_optimized_in_oer),
        recurrence_digits: least_digits().unwrap_or(0),
    }
}

/// The rows of X.691 table 2, if `shared` gives the [`code`] of each setting that they depend on.
fn rows(shared: impl Fn(Property) -> Option<usize>) -> Option<TimeRows> {
    let small = |property| u8::try_from(shared(property)?).ok();
    let basic = small(Property::Basic)?;
    let (interval, point) = match basic {
        0..=2 => (None, basic),
        _ => {
            let first = if basic == 3 { TimeRows::INTERVAL } else { TimeRows::RECURRING };
            let offset = match small(Property::IntervalType)? {
                0 => 0,
                1 => return Some(TimeRows { main: first + 3, ..TimeRows::default() }),
                2 => 4,
                _ => 7,
            };
            let point = small(Property::SePoint)?;
            (Some(first + offset + point), point)
        }
    };
    let mut rows = TimeRows::default();
    if point != 1 {
        // Only a date that names a day has a row together with a time of day.
        let form = small(Property::Date).filter(|form| point == 0 || matches!(form, 3 | 4 | 6))?;
        rows.date = TimeRows::date_row(form, small(Property::Year)? == 1);
    }
    if point != 0 {
        let (time, zone) = (shared(Property::Time)?, small(Property::LocalOrUtc)?);
        rows.digits = time / 3;
        rows.time = TimeRows::time_row((time % 3) as u8, rows.digits > 0, zone);
    }
    rows.main = interval.unwrap_or(match point {
        0 => rows.date,
        1 => rows.time,
        _ => TimeRows::DATE_TIME,
    });
    Some(rows)
}

/// OER optimizes durations, calendar dates, and times that have no fraction but of a second.
fn is_optimized_in_oer(rows: &TimeRows) -> bool {
    let is_point = rows.main <= TimeRows::DATE_TIME;
    rows.main == TimeRows::DURATION
        || is_point && matches!(rows.date, 0 | 3 | 5 | 7) && !matches!(rows.time, 24..=29)
}
