//! Constraints on TIME and its subtypes (X.680 38.4.4 and 51.10 to 51.13).

use core::cmp::Ordering;

use crate::Integer;
use crate::value::iso8601::{Interval, Property, Recurrence, TimeValue};

/// The numbers in a time that rules treat as components. Those below 7 are the units of a duration,
/// from years to seconds.
#[derive(Clone, Copy, Debug)]
pub enum TimePart {
    /// The `fractional-part` of a duration, which is only present or absent.
    Fraction = 7,
    /// Its `number-of-digits`.
    FractionDigits,
    /// Its `fractional-value`.
    FractionValue,
    /// How often an interval recurs; absent if without limit.
    Recurrences,
}

impl TimePart {
    pub(super) const NAMES: &'static [&'static str] = &[
        "years",
        "months",
        "weeks",
        "days",
        "hours",
        "minutes",
        "seconds",
        "fractional-part",
        "number-of-digits",
        "fractional-value",
        "recurrences",
    ];
}

/// The part of `time` that has this index, if it is present.
pub fn time_part(time: &str, index: usize) -> Option<Integer> {
    let interval = match time.parse().ok()? {
        TimeValue::Recurring(Recurrence::Limited { count, .. }, _)
            if index == TimePart::Recurrences as usize =>
        {
            return Some(count.into());
        }
        TimeValue::Interval(interval) | TimeValue::Recurring(_, interval) => interval,
        TimeValue::Point(_) => return None,
    };
    let (Interval::Duration(duration)
    | Interval::StartDuration(_, duration)
    | Interval::DurationEnd(duration, _)) = interval
    else {
        return None;
    };
    match (duration.units().get(index), duration.fraction.as_str()) {
        (Some(unit), _) => unit.map(Integer::from),
        (None, digits) if digits.is_empty() || index == TimePart::Recurrences as usize => None,
        (None, digits) if index == TimePart::FractionValue as usize => {
            // Conversion is quadratic, and no constraint tells apart numbers that are longer still.
            const MOST_DIGITS: usize = 1000;
            let from = digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1);
            digits.get(from..digits.len().min(from + MOST_DIGITS))?.parse().ok()
        }
        (None, digits) => Some((digits.len() as u64).into()),
    }
}

/// The order of two times, if one range can hold both.
pub fn compare_times(left: &str, right: &str) -> Option<Ordering> {
    left.parse::<TimeValue>().ok()?.order(right.parse().ok()?)
}

/// Whether `time` has each setting of `list`, or else lacks its property.
pub fn has_time_settings(time: &str, list: &str) -> bool {
    time.parse::<TimeValue>().is_ok_and(|time| time.settings().satisfy(list))
}

/// Whether `time` has the property of this name.
pub fn has_time_property(time: &str, name: &str) -> bool {
    let time = time.parse::<TimeValue>().ok().zip(Property::from_name(name));
    time.is_some_and(|(time, property)| time.settings().get(property).is_some())
}
