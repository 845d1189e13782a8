//! The properties of time values and their settings (X.680 38.2, table 6).

use alloc::borrow::Cow;
use alloc::format;
use alloc::vec::Vec;
use core::fmt;

use super::{Date, Interval, Point, Recurrence, Time, TimeValue, Zone};
use crate::value::invalid::ensure;
use crate::value::{InvalidValue, TextKind};

/// A property that time values may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Property {
    /// `Date`, `Time`, `Date-Time`, `Interval` or `Rec-Interval`.
    Basic,
    /// `C`, `Y`, `YM`, `YMD`, `YD`, `YW` or `YWD`.
    Date,
    /// `Basic`, `Proleptic`, `Negative`, or `L5`, `L6` and so on.
    Year,
    /// `H`, `HM` or `HMS`, alone or followed by `F1`, `F2` and so on.
    Time,
    /// `L`, `Z` or `LD`.
    LocalOrUtc,
    /// `SE`, `D`, `SD` or `DE`.
    IntervalType,
    /// `Date`, `Time` or `Date-Time`.
    SePoint,
    /// `Unlimited`, or `R1`, `R2` and so on.
    Recurrence,
    /// `Start` or `End`.
    Midnight,
}

impl Property {
    /// Every property.
    pub const ALL: [Self; 9] = [
        Self::Basic,
        Self::Date,
        Self::Year,
        Self::Time,
        Self::LocalOrUtc,
        Self::IntervalType,
        Self::SePoint,
        Self::Recurrence,
        Self::Midnight,
    ];

    /// The property's name in a SETTINGS constraint.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Basic => "Basic",
            Self::Date => "Date",
            Self::Year => "Year",
            Self::Time => "Time",
            Self::LocalOrUtc => "Local-or-UTC",
            Self::IntervalType => "Interval-type",
            Self::SePoint => "SE-point",
            Self::Recurrence => "Recurrence",
            Self::Midnight => "Midnight",
        }
    }

    /// The property that has this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|property| property.name() == name)
    }
}

/// The settings of the properties that a value has. They print as in a SETTINGS constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings(Vec<(Property, Cow<'static, str>)>);

impl Settings {
    /// The setting of `property`, if the value has that property.
    pub fn get(&self, property: Property) -> Option<&str> {
        self.0.iter().find(|(own, _)| *own == property).map(|(_, setting)| &**setting)
    }

    /// Whether the value is one that `SETTINGS "list"` selects: each property in the list has that
    /// setting, or is one that the value lacks (X.680 51.10). A malformed list selects nothing.
    pub fn satisfy(&self, list: &str) -> bool {
        list.split_ascii_whitespace().all(|pair| {
            let Some((name, setting)) = pair.split_once('=') else { return false };
            Property::from_name(name)
                .is_some_and(|property| self.get(property).is_none_or(|own| own == setting))
        })
    }

    fn add(&mut self, property: Property, setting: impl Into<Cow<'static, str>>) {
        self.0.push((property, setting.into()));
    }

    fn add_point(&mut self, point: &Point) {
        if let Some(date) = point.date() {
            self.add(Property::Date, date.form());
            self.add(Property::Year, year_setting(date.year()));
        }
        if let Some(time) = point.time() {
            self.add(Property::Time, time.form());
            let zone = match time.zone {
                Zone::Local => "L",
                Zone::Utc => "Z",
                Zone::Offset(_) => "LD",
            };
            self.add(Property::LocalOrUtc, zone);
            if let Some(midnight) = time.midnight() {
                self.add(Property::Midnight, midnight);
            }
        }
    }

    fn add_interval(&mut self, interval: &Interval) {
        let (form, point) = match interval {
            Interval::StartEnd(start, _) => ("SE", Some(start)),
            Interval::Duration(_) => ("D", None),
            Interval::StartDuration(start, _) => ("SD", Some(start)),
            Interval::DurationEnd(_, end) => ("DE", Some(end)),
        };
        self.add(Property::IntervalType, form);
        if let Some(point) = point {
            self.add(Property::SePoint, point.form());
            self.add_point(point);
        }
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, (property, setting))| {
            write!(f, "{}{}={setting}", if index == 0 { "" } else { " " }, property.name())
        })
    }
}

impl TimeValue {
    /// The value's settings. Of an interval's start and end, the start gives them.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings(Vec::with_capacity(Property::ALL.len()));
        match self {
            Self::Point(point) => {
                settings.add(Property::Basic, point.form());
                settings.add_point(point);
            }
            Self::Interval(interval) => {
                settings.add(Property::Basic, "Interval");
                settings.add_interval(interval);
            }
            Self::Recurring(recurrence, interval) => {
                settings.add(Property::Basic, "Rec-Interval");
                let setting: Cow<'_, str> = match recurrence {
                    Recurrence::Unlimited => "Unlimited".into(),
                    Recurrence::Limited { digits, .. } => format!("R{digits}").into(),
                };
                settings.add(Property::Recurrence, setting);
                settings.add_interval(interval);
            }
        }
        settings
    }

    /// Checks the settings that define the useful time types.
    pub(in crate::value) fn check_kind(&self, kind: TextKind) -> Result<(), InvalidValue> {
        kind.settings()
            .map_or(Ok(()), |(list, reason)| ensure(self.settings().satisfy(list), reason))
    }
}

impl TextKind {
    /// The settings that define a useful time type (X.680 38.4), and the fault of a value without.
    pub const fn settings(self) -> Option<(&'static str, &'static str)> {
        Some(match self {
            Self::Date => {
                ("Basic=Date Date=YMD Year=Basic", "DATE is not YYYY-MM-DD from the year 1582 on")
            }
            Self::TimeOfDay => {
                ("Basic=Time Time=HMS Local-or-UTC=L", "TIME-OF-DAY is not hh:mm:ss")
            }
            Self::DateTime => (
                "Basic=Date-Time Date=YMD Year=Basic Time=HMS Local-or-UTC=L",
                "DATE-TIME is not YYYY-MM-DDThh:mm:ss from the year 1582 on",
            ),
            Self::Duration => {
                ("Basic=Interval Interval-type=D", "DURATION is not a duration alone")
            }
            _ => return None,
        })
    }
}

impl Point {
    fn form(&self) -> &'static str {
        match self {
            Self::Date(_) => "Date",
            Self::Time(_) => "Time",
            Self::DateTime(..) => "Date-Time",
        }
    }

    /// Whether both points have the same settings of the properties Date and Time.
    pub(super) fn has_form_of(&self, other: &Self) -> bool {
        self.date().map(Date::form) == other.date().map(Date::form)
            && self.time().map(Time::form) == other.time().map(Time::form)
    }
}

impl Date {
    fn form(&self) -> &'static str {
        match self {
            Self::Century(_) => "C",
            Self::Year(_) => "Y",
            Self::YearMonth(..) => "YM",
            Self::YearMonthDay(..) => "YMD",
            Self::YearDay(..) => "YD",
            Self::YearWeek(..) => "YW",
            Self::YearWeekDay(..) => "YWD",
        }
    }
}

fn year_setting(year: i64) -> Cow<'static, str> {
    match year {
        1582..=9999 => "Basic".into(),
        0..=1581 => "Proleptic".into(),
        -9999..=-1 => "Negative".into(),
        _ => format!("L{}", year.unsigned_abs().ilog10() + 1).into(),
    }
}

impl Time {
    fn form(&self) -> Cow<'static, str> {
        let units = match (self.minute, self.second) {
            (None, _) => "H",
            (Some(_), None) => "HM",
            (Some(_), Some(_)) => "HMS",
        };
        match self.fraction.len() {
            0 => units.into(),
            digits => format!("{units}F{digits}").into(),
        }
    }

    fn midnight(&self) -> Option<&'static str> {
        let is_on_the_hour = self.minute.iter().chain(&self.second).all(|&unit| unit == 0)
            && self.fraction.bytes().all(|digit| digit == b'0');
        match self.hour {
            0 if is_on_the_hour => Some("Start"),
            24 => Some("End"),
            _ => None,
        }
    }
}
